# The serial bus. It cannot read, so the glass judges every case.
format: 1
controller: st7920
cases:
  - id: st7920.serial.frame
    title: Frames spelt out bit by bit set an address and write two characters
    clauses: [st7920.serial-frame, st7920.psb-selects-interface]
    interfaces: [serial]
    glass: { least-width: 80 }
    steps:
      - wait: 100us
      - bits: "11111000 10010000 00010000"
      - wait: 100us
      - bits: "11111010 01000000 10000000"
      - wait: 100us
      - bits: "11111010 01100000 10010000"
      - wait: 100us
      - text: ["", "  Hi"]

  - id: st7920.serial.idle-low
    title: SCLK may rest low
    clauses: [st7920.serial-rising-edge]
    interfaces: [serial]
    glass: { least-width: 80 }
    steps:
      - serial: { idle: low }
      - set-ddram-address: 0x11
      - write: { text: "U*mode 0" }
      - text: ["", "  U*mode 0"]

  - id: st7920.serial.idle-high
    title: SCLK may rest high
    clauses: [st7920.serial-rising-edge]
    interfaces: [serial]
    glass: { least-width: 80 }
    steps:
      - serial: { idle: high }
      - set-ddram-address: 0x11
      - write: { text: "U*mode 3" }
      - text: ["", "  U*mode 3"]

  - id: st7920.serial.cs-held
    title: Frames follow each other with CS always high
    clauses: [st7920.serial-cs-tied-high]
    interfaces: [serial]
    glass: { least-width: 80 }
    steps:
      - serial: { select: held }
      - write: { text: "CS" }
      - set-ddram-address: 0x10
      - write: { text: "held" }
      - text: ["CS", "held"]

  - id: st7920.serial.many-data-bytes
    title: One sync byte carries a run of data, even of FFh
    clauses: [st7920.serial-many-bytes]
    interfaces: [serial]
    glass: { least-width: 128 }
    steps:
      - serial: { sync: once, select: held }
      - write: [0x00, 0x00, { text: "one sync byte." }]
      - set-cgram-address: 0
      - write: { times: 32, bytes: [0x00] }
      - frame: { x: 0, y: 0, width: 16, height: 16, all: "." }
      - set-cgram-address: 0
      - write: { times: 32, bytes: [0xFF] }
      - frame: { x: 0, y: 0, width: 16, height: 16, all: "#" }
      - text: ["□one sync byte."]

  - id: st7920.serial.many-instructions
    title: One sync byte carries a run of instructions
    clauses: [st7920.serial-many-bytes]
    interfaces: [serial]
    glass: { least-width: 80 }
    steps:
      - serial: { sync: once, select: held }
      # Address 10h, then the cursor twice to the right.
      - command: [0x90, 0x14, 0x14]
      - write: { text: "here" }
      - text: ["", "    here"]

  - id: st7920.serial.resync
    title: A sync byte recovers from a frame cut off at an odd bit, with CS held high
    clauses: [st7920.serial-resync]
    interfaces: [serial]
    breaks: [serial-framing]
    glass: { least-width: 80 }
    steps:
      # Each stump ends in a 0, so that it cannot lengthen the run of 1s that follows.
      - serial: { select: held }
      - wait: 100us
      - bits: "11111010 010"
      - write: { text: "ab" }
      - wait: 100us
      - bits: "11111000 0000"
      - write: { text: "cd" }
      - wait: 100us
      - bits: "1110"
      - write: { text: "ef" }
      - text: ["abcdef", ""]

  - id: st7920.serial.resync-after-high-nibble
    title: A sync byte recovers from a frame that lacks its low nibble
    clauses: [st7920.serial-resync]
    interfaces: [serial]
    breaks: [serial-framing]
    glass: { least-width: 80 }
    steps:
      - serial: { select: held }
      - wait: 100us
      - bits: "11111000 10000000"
      # A part may finish the stump as 8Fh with the sync's first 1s, and be busy for that frame. So it goes twice.
      - set-ddram-address: 0x10
      - set-ddram-address: 0x10
      - write: { text: "in" }
      - text: ["", "in"]

  - id: st7920.serial.cs-discards
    title: CS low discards half a byte, and the other half alone does nothing
    clauses: [st7920.serial-cs-resets]
    interfaces: [serial]
    breaks: [serial-framing]
    glass: { least-width: 80 }
    steps:
      # Were CS ignored, these would be two whole frames that write "XX".
      - repeat:
          times: 2
          steps:
            - wait: 100us
            - bits: "11111010 01010000"
            - pins: { CS: 0 }
            - bits: "10000000"
            - pins: { CS: 0 }
      - wait: 100us
      - write: { text: "ok" }
      - text: ["ok", ""]

  - id: st7920.serial.any-dl
    title: DL changes nothing on the serial bus
    clauses: [st7920.serial-any-dl]
    interfaces: [serial]
    glass: { least-width: 80 }
    steps:
      - command: 0x20
      - write: { text: "DL=0" }
      - command: 0x30
      - write: { text: " DL=1 " }
      - text: ["DL=0 DL=1", ""]
