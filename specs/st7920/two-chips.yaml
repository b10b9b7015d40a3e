# Two chips on one module, as on the LG256641, share every line but E.
format: 1
controller: st7920
cases:
  - id: st7920.two-chips.ddram
    title: Each chip has its own DDRAM, AC and direction, and Clear reaches only one
    clauses: [st7920.lg256641.two-chips]
    hardware: { chips: 2 }
    steps:
      - set-ddram-address: 0x03
      - chip: 2
      - entry-mode: { id: 0 }
      - set-ddram-address: 0x04
      - write: [0x61, 0x62]
      - chip: 1
      - write: [0x41, 0x42]
      - status: { equals: 0x04 }
      - chip: 2
      - status: { equals: 0x03 }
      - set-ddram-address: 0x04
      - read: [any, 0x61, 0x62, 0x20, 0x20]
      - clear
      - set-ddram-address: 0x04
      - read: [any, 0x20, 0x20]
      - chip: 1
      - set-ddram-address: 0x03
      - read: [any, 0x41, 0x42, 0x20, 0x20]

  - id: st7920.two-chips.cgram-and-gdram
    title: Each chip has its own CGRAM, GDRAM and instruction set
    clauses: [st7920.lg256641.two-chips]
    hardware: { chips: 2 }
    steps:
      - chip: both
      - set-cgram-address: 7
      - write: [0x0F, 0xF0, 0x0F, 0xF0]
      - function-set: { re: 1 }
      - set-gdram-address: { y: 7, x: 7 }
      - write: [0x33, 0xCC, 0x33, 0xCC]
      - chip: 1
      - function-set: { re: 0 }
      - set-cgram-address: 7
      - write: [0x12, 0x34]
      - chip: 2
      - set-gdram-address: { y: 7, x: 7 }
      - write: [0x56, 0x78]
      - set-gdram-address: { y: 7, x: 7 }
      - read: [any, 0x56, 0x78, 0x33, 0xCC]
      - function-set: { re: 0 }
      - set-cgram-address: 7
      - read: [any, 0x0F, 0xF0, 0x0F, 0xF0]
      - chip: 1
      - set-cgram-address: 7
      - read: [any, 0x12, 0x34, 0x0F, 0xF0]
      - function-set: { re: 1 }
      - set-gdram-address: { y: 7, x: 7 }
      - read: [any, 0x33, 0xCC, 0x33, 0xCC]

  - id: st7920.two-chips.busy
    title: One chip is ready while the other clears
    clauses: [st7920.lg256641.two-chips, st7920.busy-flag]
    hardware: { chips: 2 }
    steps:
      - chip: 2
      - set-ddram-address: 0x15
      - wait: 100us
      - chip: 1
      - clear
      - chip: 2
      - status: { equals: 0x15, after: 5us }
      - wait: 2ms
      - clear
      - status: { mask: 0x80, equals: 0x80, after: 5us }
      - chip: 1
      - status: { equals: 0x00, after: 5us }

  - id: st7920.two-chips.nibbles
    title: Each chip pairs only its own nibbles
    clauses: [st7920.lg256641.two-chips, st7920.bus-4bit]
    hardware: { chips: 2 }
    interfaces: [4bit]
    steps:
      - wait: 100us
      - nibble: { command: 0x9 }
      - chip: 2
      - nibble: { command: 0xA }
      - chip: 1
      - nibble: { command: 0x5 }
      - chip: 2
      - nibble: { command: 0xC }
      - wait: 100us
      - status: { equals: 0x2C }
      - chip: 1
      - status: { equals: 0x15 }

  - id: st7920.two-chips.display-flags
    title: Display Control and Reverse reach only their own half
    clauses: [st7920.lg256641.two-chips, st7920.lg256641.glass]
    hardware: { chips: 2 }
    glass: { height: 64, least-width: 80 }
    steps:
      - chip: both
      - write: { text: "both" }
      - chip: 1
      - display-control: { d: 0 }
      - text: ["", "", "both", ""]
      - display-control: { d: 1 }
      - chip: 2
      - display-control: { d: 0 }
      - text: ["both", "", "", ""]
      - display-control: { d: 1 }
      - function-set: { re: 1 }
      - reverse: 1
      - frame: { x: 0, y: 16, height: 16, all: "." }
      - frame: { x: 0, y: 48, height: 16, all: "#" }
      - reverse: 1

  - id: st7920.two-chips.reset
    title: The shortest reset pulse reaches both chips
    clauses: [st7920.lg256641.shared-reset, st7920.reset-pulse]
    hardware: { chips: 2 }
    steps:
      - chip: both
      - entry-mode: { id: 0 }
      - wait: 100us
      - reset: limit
      - wait: 40ms
      - set-ddram-address: 5
      - write: [0x41, 0x42]
      - chip: 1
      - status: { equals: 0x06 }
      - chip: 2
      - status: { equals: 0x06 }
