# Reset values and the start-up flow. RAM and AC are not defined after a reset, so each case sets what it needs.
# No recovery time is documented either, so each waits the 40 ms that power-on is given.
format: 1
controller: st7920
cases:
  - id: st7920.reset.entry-mode
    title: After a reset AC counts up
    clauses: [st7920.reset-entry-mode]
    steps:
      - entry-mode: { id: 0 }
      - set-ddram-address: 5
      - write: [0x41, 0x42]
      - status: { equals: 0x04 }
      - reset: default
      - wait: 40ms
      - set-ddram-address: 5
      - write: [0x43, 0x44]
      - status: { equals: 0x06 }

  - id: st7920.reset.entry-mode-glass
    title: After a reset text runs rightwards and the display does not shift
    clauses: [st7920.reset-entry-mode]
    glass: { least-width: 80 }
    steps:
      - entry-mode: { id: 0, s: 1 }
      - wait: 100us
      - reset: default
      - wait: 40ms
      - display-control: { d: 1 }
      - set-ddram-address: 0
      - write: { text: "ABCDEF" }
      - text: { row: 0, equals: "ABCDEF" }

  - id: st7920.reset.display-off
    title: After a reset nothing shows until the display is switched on
    clauses: [st7920.reset-display-off]
    glass: { least-width: 80 }
    steps:
      - display-control: { d: 1, c: 1, b: 1 }
      - wait: 100us
      - reset: default
      - wait: 40ms
      - clear
      - write: { text: "dark" }
      - frame: { x: 0, y: 0, all: "." }
      - display-control: { d: 1 }
      - text: ["dark", ""]

  - id: st7920.reset.basic-set
    title: After a reset 01h is Clear
    clauses: [st7920.reset-basic-set]
    steps:
      - write: [0x41, 0x42]
      - function-set: { re: 1 }
      - wait: 100us
      - reset: default
      - wait: 40ms
      - clear
      - set-ddram-address: 0x15
      - shift: { sc: 0, rl: 1 }
      - status: { equals: 0x16 }
      - set-ddram-address: 0
      - read: [any, 0x20, 0x20]

  - id: st7920.reset.bus-width
    title: A reset returns a 4-bit bus to 8 bits
    clauses: [st7920.reset-8bit]
    interfaces: [8bit]
    steps:
      - command: 0x20
      - wait: 100us
      - reset: default
      - wait: 40ms
      - set-ddram-address: 0x15
      - status: { equals: 0x15 }
      - write: [0x41, 0x7A]
      - set-ddram-address: 0x15
      - read: [any, 0x41, 0x7A]

  - id: st7920.reset.stray-nibble
    title: A reset forgets half a byte, so one nibble then selects 4 bits
    clauses: [st7920.reset-8bit, st7920.bus-width-switch]
    interfaces: [4bit]
    steps:
      - wait: 100us
      - nibble: { command: 0x8 }
      - reset: default
      - wait: 40ms
      - set-ddram-address: 0x15
      - status: { equals: 0x15 }

  - id: st7920.reset.sr
    title: After a reset CGRAM can be addressed
    clauses: [st7920.reset-sr, st7920.sr-enables-cgram]
    steps:
      - set-cgram-address: 0x15
      - write: [0x00, 0x00]
      - function-set: { re: 1 }
      - scroll-select: 1
      - wait: 100us
      - reset: default
      - wait: 40ms
      - set-ddram-address: 0
      - set-cgram-address: 0x15
      - status: { equals: 0x15 }
      - write: [0x4E, 0xB1]
      - set-cgram-address: 0x15
      - read: [any, 0x4E, 0xB1]

  - id: st7920.reset.sr-glass
    title: After a reset a scroll address moves nothing
    clauses: [st7920.reset-sr, st7920.reset-basic-set]
    steps:
      - function-set: { re: 1 }
      - scroll-select: 1
      - wait: 100us
      - reset: default
      - wait: 40ms
      - display-control: { d: 1 }
      - clear
      - write: [0x00, 0x00]
      - set-cgram-address: 0
      - write: { times: 32, bytes: [0xFF] }
      - function-set: { re: 1 }
      - set-scroll-address: 8
      - frame: { x: 0, y: 0, width: 16, height: 16, all: "#" }

  - id: st7920.reset.reverse
    title: A reset ends reversal, and the next Reverse starts it again
    clauses: [st7920.reset-reverse]
    steps:
      - function-set: { re: 1 }
      - reverse: 1
      - frame: { x: 0, y: 16, height: 16, all: "#" }
      - wait: 100us
      - reset: default
      - wait: 40ms
      - display-control: { d: 1 }
      - clear
      - frame: { x: 0, y: 0, all: "." }
      - function-set: { re: 1 }
      - reverse: 1
      - frame: { x: 0, y: 16, height: 16, all: "#" }
      - reverse: 1

  - id: st7920.reset.graphics-off
    title: A reset switches graphics off
    clauses: [st7920.reset-graphics-off]
    steps:
      - function-set: { re: 1 }
      - function-set: { re: 1, g: 1 }
      - set-gdram-address: { y: 0, x: 0 }
      - write: [0xFF, 0xFF]
      - frame: { x: 0, y: 0, rows: ["################"] }
      - wait: 100us
      - reset: default
      - wait: 40ms
      - display-control: { d: 1 }
      - clear
      - frame: { x: 0, y: 0, all: "." }

  - id: st7920.start-up.short-wait
    title: Whether the chip is ready just over 37 us after the 8-bit flow's second function set
    clauses: [st7920.start-up-short-wait]
    level: observed
    interfaces: [8bit]
    steps:
      - wait: 100us
      - reset: default
      - wait: 40ms
      - ready: none
      - function-set: { re: 0 }
      - wait: 100us
      - function-set: { re: 0 }
      - status: { mask: 0x80, equals: 0, after: 38us }

  - id: st7920.start-up.ready-in-time
    title: The 8-bit flow's second function set takes no longer than any other instruction
    clauses: [st7920.start-up-flow]
    interfaces: [8bit]
    steps:
      - reset: default
      - wait: 40ms
      - function-set: { re: 0 }
      - function-set: { re: 0 }
      - status: { mask: 0x80, equals: 0, after: slowest }

  - id: st7920.start-up.fixed-waits
    title: The maker's flow works with no status read
    clauses: [st7920.start-up-flow]
    steps:
      - write: [0x41, 0x42, 0x43, 0x44]
      - entry-mode: { id: 0 }
      - wait: 100us
      - ready: none
      - repeat: { times: 2, steps: [{ function-set: { re: 0 } }, { wait: 100us }] }
      - display-control: { d: 1 }
      - wait: 100us
      - clear
      - wait: 10ms
      - entry-mode: { id: 1 }
      - ready: poll
      - write: [0x61, 0x62]
      - set-ddram-address: 0
      - read: [any, 0x61, 0x62, 0x20, 0x20]

  - id: st7920.start-up.after-reset-glass
    title: The maker's flow lights the glass after a reset
    clauses: [st7920.start-up-flow]
    glass: { least-width: 80 }
    steps:
      - write: { text: "old text" }
      - wait: 100us
      - reset: default
      - ready: none
      - repeat: { times: 2, steps: [{ function-set: { re: 0 } }, { wait: 100us }] }
      - display-control: { d: 1 }
      - wait: 100us
      - clear
      - wait: 10ms
      - entry-mode: { id: 1 }
      - ready: delay
      - write: { text: "up" }
      - text: ["up", ""]
