# The busy flag and execution times. "In time" is the table's figure on the slowest legal oscillator, 470 kHz.
# A part may be much faster, so only Clear is ever expected to show as busy.
format: 1
controller: st7920
cases:
  - id: st7920.busy.flag
    title: BF is 1 just after Clear, and 0 once it is done
    clauses: [st7920.busy-flag]
    steps:
      - clear
      # Even at one clock for each word, Clear would take 100 us.
      - status: { mask: 0x80, equals: 0x80, after: 5us }
      - wait: 2ms
      - status: { equals: 0x00, after: 2ms }

  - id: st7920.busy.status-takes-no-time
    title: A status read leaves the chip ready and AC where it was
    clauses: [st7920.status-takes-no-time]
    steps:
      - set-ddram-address: 0x15
      - status: { equals: 0x15 }
      - ready: none
      - repeat: { times: 3, steps: [{ status: { equals: 0x15, after: 0us } }] }
      - set-ddram-address: 0x2A
      - ready: poll
      - status: { equals: 0x2A }

  - id: st7920.busy.refuses
    title: A function set sent during Clear is not run, then or later
    clauses: [st7920.busy-refuses]
    # What a refused strobe does to the pairing of nibbles is not documented.
    interfaces: [8bit]
    breaks: [exec-time]
    steps:
      - clear
      - ready: none
      - wait: 5us
      - function-set: { re: 1 }
      - wait: 2ms
      - ready: poll
      # With RE=1, these would not move a DDRAM address.
      - set-ddram-address: 0x15
      - shift: { sc: 0, rl: 1 }
      - status: { equals: 0x16 }

  - id: st7920.busy.refuses-glass
    title: A Display Control sent during Clear is not run, then or later
    clauses: [st7920.busy-refuses]
    interfaces: [8bit, serial]
    breaks: [exec-time]
    glass: { least-width: 80 }
    steps:
      - clear
      - ready: none
      - wait: 5us
      - display-control: { d: 0 }
      - wait: 2ms
      - ready: delay
      - set-ddram-address: 0
      - write: { text: "still on" }
      - text: ["still on", ""]

  - id: st7920.timing.exec-time.clear
    title: Clear is done in time
    clauses: [st7920.exec-time-clear, st7920.busy-flag]
    steps:
      - write: [0x41, 0x42]
      - clear
      - status: { mask: 0x80, equals: 0, after: slowest }

  - id: st7920.timing.exec-time.basic
    title: Each other basic instruction is done in time
    clauses: [st7920.exec-time-basic]
    steps:
      - home
      - status: { mask: 0x80, equals: 0, after: slowest }
      - entry-mode: { id: 1 }
      - status: { mask: 0x80, equals: 0, after: slowest }
      - display-control: { d: 1 }
      - status: { mask: 0x80, equals: 0, after: slowest }
      - shift: { sc: 0, rl: 1 }
      - status: { mask: 0x80, equals: 0, after: slowest }
      - shift: { sc: 0, rl: 0 }
      - status: { mask: 0x80, equals: 0, after: slowest }
      - shift: { sc: 1, rl: 1 }
      - status: { mask: 0x80, equals: 0, after: slowest }
      - shift: { sc: 1, rl: 0 }
      - status: { mask: 0x80, equals: 0, after: slowest }
      - function-set: { re: 0 }
      - status: { mask: 0x80, equals: 0, after: slowest }
      - set-cgram-address: 0x3F
      - status: { mask: 0x80, equals: 0, after: slowest }
      - set-ddram-address: 0x3F
      - status: { mask: 0x80, equals: 0, after: slowest }

  - id: st7920.timing.exec-time.extended
    title: Each extended instruction is done in time
    clauses: [st7920.exec-time-extended]
    steps:
      - function-set: { re: 1 }
      - status: { mask: 0x80, equals: 0, after: slowest }
      - function-set: { re: 1, g: 1 }
      - status: { mask: 0x80, equals: 0, after: slowest }
      - scroll-select: 1
      - status: { mask: 0x80, equals: 0, after: slowest }
      - set-scroll-address: 0
      - status: { mask: 0x80, equals: 0, after: slowest }
      - scroll-select: 0
      - status: { mask: 0x80, equals: 0, after: slowest }
      - reverse: 0
      - status: { mask: 0x80, equals: 0, after: slowest }
      - reverse: 0
      - status: { mask: 0x80, equals: 0, after: slowest }
      # The two halves of a GDRAM address.
      - command: 0x85
      - status: { mask: 0x80, equals: 0, after: slowest }
      - command: 0x83
      - status: { mask: 0x80, equals: 0, after: slowest }
      - standby
      - status: { mask: 0x80, equals: 0, after: slowest }

  - id: st7920.timing.exec-time.data
    title: Each byte written or read is done in time, in each memory
    clauses: [st7920.exec-time-data]
    steps:
      - set-ddram-address: 2
      - repeat: { times: 2, steps: [{ write: 0x5A }, { status: { mask: 0x80, equals: 0, after: slowest } }] }
      - set-ddram-address: 2
      - repeat: { times: 3, steps: [{ read: any }, { status: { mask: 0x80, equals: 0, after: slowest } }] }
      - set-cgram-address: 2
      - repeat: { times: 2, steps: [{ write: 0x5A }, { status: { mask: 0x80, equals: 0, after: slowest } }] }
      - set-cgram-address: 2
      - repeat: { times: 3, steps: [{ read: any }, { status: { mask: 0x80, equals: 0, after: slowest } }] }
      - function-set: { re: 1 }
      - set-gdram-address: { y: 2, x: 2 }
      - repeat: { times: 2, steps: [{ write: 0x5A }, { status: { mask: 0x80, equals: 0, after: slowest } }] }
      - set-gdram-address: { y: 2, x: 2 }
      - repeat: { times: 3, steps: [{ read: any }, { status: { mask: 0x80, equals: 0, after: slowest } }] }

  - id: st7920.timing.exec-time.second-chip
    title: The chip on E2 is done in time
    clauses: [st7920.exec-time-clear, st7920.exec-time-basic, st7920.exec-time-data]
    hardware: { chips: 2 }
    steps:
      - chip: 2
      - clear
      - status: { mask: 0x80, equals: 0, after: slowest }
      - write: 0x41
      - status: { mask: 0x80, equals: 0, after: slowest }
      - write: 0x42
      - status: { mask: 0x80, equals: 0, after: slowest }
      - set-ddram-address: 0
      - status: { mask: 0x80, equals: 0, after: slowest }
      - read: any
      - status: { mask: 0x80, equals: 0, after: slowest }
      - read: 0x41
      - status: { mask: 0x80, equals: 0, after: slowest }
      - read: 0x42
      - status: { mask: 0x80, equals: 0, after: slowest }

  - id: st7920.timing.exec-time.no-polling
    title: Transfers one execution time apart all land
    clauses: [st7920.delay-replaces-poll, st7920.exec-time-clear, st7920.exec-time-basic, st7920.exec-time-data]
    steps:
      - ready: delay
      - write: [0x58, 0x58, 0x58, 0x58]
      - clear
      - set-ddram-address: 1
      - shift: { sc: 0, rl: 1 }
      - write: { count: 6, from: 0x41 }
      - home
      - write: [0x61, 0x62]
      - set-ddram-address: 0
      - read: [any, 0x61, 0x62, 0x20, 0x20, { count: 6, from: 0x41 }]

  - id: st7920.timing.exec-time.serial
    title: Frames one execution time apart all land
    clauses: [st7920.delay-replaces-poll, st7920.exec-time-clear, st7920.exec-time-basic, st7920.exec-time-data]
    interfaces: [serial]
    glass: { least-width: 80 }
    steps:
      - write: { text: "XXXX" }
      - clear
      - set-ddram-address: 1
      - shift: { sc: 0, rl: 1 }
      - write: { text: "ABCDEF" }
      - home
      - write: { text: "ab" }
      - text: ["ab  ABCDEF", ""]

  - id: st7920.busy.ready-means-ready
    title: Transfers sent the moment that BF is 0 all land
    clauses: [st7920.busy-flag]
    steps:
      - ready: eager
      - write: [0x58, 0x58, 0x58, 0x58]
      - clear
      - set-ddram-address: 1
      - shift: { sc: 0, rl: 1 }
      - write: { count: 4, from: 0x41 }
      - home
      - write: [0x61, 0x62]
      - function-set: { re: 1 }
      - set-gdram-address: { y: 1, x: 2 }
      - write: [0x00, 0x00]
      - set-gdram-address: { y: 1, x: 2 }
      - write: [0x7B, 0xC4]
      - set-gdram-address: { y: 1, x: 2 }
      - read: [any, 0x7B, 0xC4]
      - function-set: { re: 0 }
      - set-ddram-address: 0
      - read: [any, 0x61, 0x62, 0x20, 0x20, { count: 4, from: 0x41 }]
