# The 8-bit and 4-bit buses, line by line and strobe by strobe.
format: 1
controller: st7920
cases:
  - id: st7920.parallel.data-lines
    title: A lone 1 and a lone 0 pass over every data line, both ways
    clauses: [st7920.bus-8bit, st7920.bus-4bit, st7920.register-select, st7920.psb-selects-interface]
    steps:
      - write: [0x01, 0x02, 0x04, 0x08, 0x10, 0x20, 0x40, 0x80, 0xFE, 0xFD, 0xFB, 0xF7, 0xEF, 0xDF, 0xBF, 0x7F]
      - status: { equals: 0x08 }
      - set-ddram-address: 0
      - read: [any, 0x01, 0x02, 0x04, 0x08, 0x10, 0x20, 0x40, 0x80, 0xFE, 0xFD, 0xFB, 0xF7, 0xEF, 0xDF, 0xBF, 0x7F]

  - id: st7920.parallel.register-select
    title: The same byte is an instruction with RS low, and data with RS high
    clauses: [st7920.register-select]
    steps:
      - command: 0x95
      - status: { equals: 0x15 }
      - write: [0x83, 0x01]
      - status: { equals: 0x16 }
      - command: 0x95
      - read: [any, 0x83, 0x01]

  - id: st7920.parallel.falling-edge
    title: Only the byte that stands when E falls is taken
    clauses: [st7920.write-on-falling-edge]
    interfaces: [8bit]
    steps:
      - wait: 100us
      - pins: { RS: 0, RW: 0, DB: 0xAA }
      - pins: { E: 1 }
      - pins: { DB: 0x95 }
      - pins: { E: 0 }
      - pins: { DB: 0x83, for: 100us }
      - pins: { RS: 1, DB: 0x41, for: 100us }
      - status: { equals: 0x15 }

  - id: st7920.parallel.long-read
    title: The status stays on the bus while E is high
    clauses: [st7920.read-while-enabled]
    interfaces: [8bit]
    steps:
      - set-ddram-address: 0x2D
      - wait: 100us
      - pins: { RS: 0, RW: 1, DB: released }
      - pins: { E: 1, for: 1us }
      - sample: 0x2D
      - pins: { E: 1, for: 200us }
      - sample: 0x2D
      - pins: { E: 0 }

  - id: st7920.parallel.psb-low
    title: While PSB is low, parallel writes do not land
    clauses: [st7920.psb-selects-interface]
    hardware: { pins: [PSB] }
    interfaces: [8bit]
    steps:
      - write: [0x41, 0x42]
      - set-ddram-address: 0
      - wait: 100us
      # To the serial bus, these strobes are two 0 bits with CS high and no sync.
      - pins: { RS: 1, RW: 0, DB: 0x58 }
      - pins: { PSB: 0 }
      - repeat: { times: 2, steps: [{ pins: { E: 1 } }, { pins: { E: 0, for: 100us } }] }
      - pins: { RS: 0 }
      - pins: { PSB: 1, for: 100us }
      - set-ddram-address: 0
      - read: [any, 0x41, 0x42]

  - id: st7920.4bit.write-order
    title: The high nibble is written first
    clauses: [st7920.bus-4bit]
    interfaces: [4bit]
    steps:
      - wait: 100us
      - nibble: { command: 0x9 }
      - nibble: { command: 0x2 }
      - wait: 100us
      - nibble: { write: 0x4 }
      - nibble: { write: 0x1 }
      - wait: 100us
      - nibble: { write: 0x7 }
      - wait: 5ms
      - nibble: { write: 0xA }
      - wait: 100us
      - set-ddram-address: 0x12
      - read: [any, 0x41, 0x7A]

  - id: st7920.4bit.read-order
    title: The high nibble is read first, and the dummy is two nibbles
    clauses: [st7920.bus-4bit, st7920.dummy-read]
    interfaces: [4bit]
    steps:
      - set-ddram-address: 0x2C
      - write: [0x41, 0x7A]
      - set-ddram-address: 0x2C
      - wait: 100us
      - nibble: { status: 0x2 }
      - nibble: { status: 0xC }
      - nibble: { read: any }
      - nibble: { read: any }
      - wait: 100us
      - nibble: { read: 0x4 }
      - nibble: { read: 0x1 }
      - wait: 100us
      - nibble: { read: 0x7 }
      - nibble: { read: 0xA }
      - wait: 100us

  - id: st7920.4bit.low-lines-ignored
    title: With DL=0 the chip pairs DB7 to DB4 and ignores the rest, until DL is 1 again
    clauses: [st7920.bus-4bit-low-lines, st7920.bus-width-switch]
    # Only 8-bit wiring can move DB3 to DB0. Between the function sets, each byte here is one nibble.
    interfaces: [8bit]
    steps:
      - ready: delay
      - command: 0x20
      - command: [0x9F, 0x2D]
      - write: [0x4B, 0x1E, 0x78, 0xA5]
      - command: [0x3F, 0x0F]
      - ready: poll
      - status: { equals: 0x13 }
      - set-ddram-address: 0x12
      - read: [any, 0x41, 0x7A]

  - id: st7920.4bit.resync-in-step
    title: The nibbles 3, 3, 3, 2 pass through 8 bits and back to 4
    clauses: [st7920.bus-width-switch, st7920.bus-4bit]
    interfaces: [4bit]
    steps:
      - wait: 100us
      # 33h as a pair, then 30h and 20h as whole instructions.
      - repeat: { times: 3, steps: [{ nibble: { command: 0x3 } }, { wait: 100us }] }
      # One strobe is now a whole instruction: Set DDRAM Address 10h.
      - nibble: { command: 0x9 }
      - wait: 100us
      - nibble: { command: 0x2 }
      - wait: 100us
      - status: { equals: 0x10 }
      - write: [0x41, 0x7A]
      - set-ddram-address: 0x10
      - read: [any, 0x41, 0x7A]

  - id: st7920.4bit.resync-out-of-step
    title: The nibbles 3, 3, 3, 2 recover from a stray nibble
    clauses: [st7920.bus-width-switch, st7920.bus-4bit]
    interfaces: [4bit]
    steps:
      - wait: 100us
      - nibble: { command: 0x9 }
      # 93h and 33h as pairs, then 20h as a whole instruction.
      - repeat: { times: 3, steps: [{ nibble: { command: 0x3 } }, { wait: 100us }] }
      - nibble: { command: 0x2 }
      - wait: 100us
      - status: { equals: 0x13 }
      - write: [0x41, 0x7A]
      - set-ddram-address: 0x13
      - read: [any, 0x41, 0x7A]
