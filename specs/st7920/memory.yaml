# Every cell of every memory, on each chip. A pattern and its complement find stuck cells and aliased addresses.
# March C- finds a cell that another disturbs: upwards and then downwards, each word is checked and then flipped.
# Fixed delays take half as many strobes as polls.
format: 1
controller: st7920
cases:
  - id: st7920.memory.ddram-patterns
    title: All of DDRAM holds two patterns and their complements
    clauses: [st7920.ddram-size]
    interfaces: [8bit]
    steps: &ddram-patterns
      - ready: delay
      - set-ddram-address: 0
      - write: { random: 128, seed: 1 }
      - set-ddram-address: 0
      - read: [any, { random: 128, seed: 1 }]
      - set-ddram-address: 0
      - write: { random: 128, seed: 1, invert: true }
      - set-ddram-address: 0
      - read: [any, { random: 128, seed: 1, invert: true }]
      - set-ddram-address: 0
      - write: { times: 128, bytes: [0x55] }
      - set-ddram-address: 0
      - read: [any, { times: 128, bytes: [0x55] }]
      - set-ddram-address: 0
      - write: { times: 128, bytes: [0xAA] }
      - set-ddram-address: 0
      - read: [any, { times: 128, bytes: [0xAA] }]

  - id: st7920.memory.ddram-patterns-second-chip
    title: The same on E2
    clauses: [st7920.ddram-size, st7920.lg256641.two-chips]
    hardware: { chips: 2 }
    interfaces: [8bit]
    steps:
      - chip: 2
      - repeat: { times: 1, steps: *ddram-patterns }

  - id: st7920.memory.ddram-march
    title: No DDRAM word disturbs another
    clauses: [st7920.ddram-size]
    interfaces: [8bit]
    steps: &ddram-march
      - ready: delay
      - set-ddram-address: 0
      - write: { times: 128, bytes: [0x00] }
      - for:
          a: [0, 63]
          steps:
            - set-ddram-address: $a
            - read: [any, 0x00, 0x00]
            - set-ddram-address: $a
            - write: [0xFF, 0xFF]
      - for:
          a: [0, 63]
          steps:
            - set-ddram-address: $a
            - read: [any, 0xFF, 0xFF]
            - set-ddram-address: $a
            - write: [0x00, 0x00]
      - for:
          a: [63, 0]
          steps:
            - set-ddram-address: $a
            - read: [any, 0x00, 0x00]
            - set-ddram-address: $a
            - write: [0xFF, 0xFF]
      - for:
          a: [63, 0]
          steps:
            - set-ddram-address: $a
            - read: [any, 0xFF, 0xFF]
            - set-ddram-address: $a
            - write: [0x00, 0x00]
      - set-ddram-address: 0
      - read: [any, { times: 128, bytes: [0x00] }]

  - id: st7920.memory.ddram-march-second-chip
    title: The same on E2
    clauses: [st7920.ddram-size, st7920.lg256641.two-chips]
    hardware: { chips: 2 }
    interfaces: [8bit]
    steps:
      - chip: 2
      - repeat: { times: 1, steps: *ddram-march }

  - id: st7920.memory.cgram-patterns
    title: All of CGRAM holds two patterns and their complements
    clauses: [st7920.cgram-size]
    interfaces: [8bit]
    steps: &cgram-patterns
      - ready: delay
      - set-cgram-address: 0
      - write: { random: 128, seed: 2 }
      - set-cgram-address: 0
      - read: [any, { random: 128, seed: 2 }]
      - set-cgram-address: 0
      - write: { random: 128, seed: 2, invert: true }
      - set-cgram-address: 0
      - read: [any, { random: 128, seed: 2, invert: true }]
      - set-cgram-address: 0
      - write: { times: 128, bytes: [0x55] }
      - set-cgram-address: 0
      - read: [any, { times: 128, bytes: [0x55] }]
      - set-cgram-address: 0
      - write: { times: 128, bytes: [0xAA] }
      - set-cgram-address: 0
      - read: [any, { times: 128, bytes: [0xAA] }]

  - id: st7920.memory.cgram-patterns-second-chip
    title: The same on E2
    clauses: [st7920.cgram-size, st7920.lg256641.two-chips]
    hardware: { chips: 2 }
    interfaces: [8bit]
    steps:
      - chip: 2
      - repeat: { times: 1, steps: *cgram-patterns }

  - id: st7920.memory.cgram-march
    title: No CGRAM word disturbs another
    clauses: [st7920.cgram-size]
    interfaces: [8bit]
    steps: &cgram-march
      - ready: delay
      - set-cgram-address: 0
      - write: { times: 128, bytes: [0x00] }
      - for:
          a: [0, 63]
          steps:
            - set-cgram-address: $a
            - read: [any, 0x00, 0x00]
            - set-cgram-address: $a
            - write: [0xFF, 0xFF]
      - for:
          a: [0, 63]
          steps:
            - set-cgram-address: $a
            - read: [any, 0xFF, 0xFF]
            - set-cgram-address: $a
            - write: [0x00, 0x00]
      - for:
          a: [63, 0]
          steps:
            - set-cgram-address: $a
            - read: [any, 0x00, 0x00]
            - set-cgram-address: $a
            - write: [0xFF, 0xFF]
      - for:
          a: [63, 0]
          steps:
            - set-cgram-address: $a
            - read: [any, 0xFF, 0xFF]
            - set-cgram-address: $a
            - write: [0x00, 0x00]
      - set-cgram-address: 0
      - read: [any, { times: 128, bytes: [0x00] }]

  - id: st7920.memory.cgram-march-second-chip
    title: The same on E2
    clauses: [st7920.cgram-size, st7920.lg256641.two-chips]
    hardware: { chips: 2 }
    interfaces: [8bit]
    steps:
      - chip: 2
      - repeat: { times: 1, steps: *cgram-march }

  - id: st7920.memory.gdram-patterns
    title: All of GDRAM holds a pattern and its complement
    clauses: [st7920.gdram-size]
    interfaces: [8bit]
    steps: &gdram-patterns
      - ready: delay
      - function-set: { re: 1 }
      - for:
          y: [0, 63]
          steps:
            - set-gdram-address: { y: $y, x: 0 }
            - write: { random: 32, seed: $y }
      - for:
          y: [0, 63]
          steps:
            - set-gdram-address: { y: $y, x: 0 }
            - read: [any, { random: 32, seed: $y }]
      - for:
          y: [0, 63]
          steps:
            - set-gdram-address: { y: $y, x: 0 }
            - write: { random: 32, seed: $y, invert: true }
      - for:
          y: [0, 63]
          steps:
            - set-gdram-address: { y: $y, x: 0 }
            - read: [any, { random: 32, seed: $y, invert: true }]

  - id: st7920.memory.gdram-patterns-second-chip
    title: The same on E2
    clauses: [st7920.gdram-size, st7920.lg256641.two-chips]
    hardware: { chips: 2 }
    interfaces: [8bit]
    steps:
      - chip: 2
      - repeat: { times: 1, steps: *gdram-patterns }

  - id: st7920.memory.gdram-march
    title: No GDRAM word disturbs another
    clauses: [st7920.gdram-size]
    interfaces: [8bit]
    steps: &gdram-march
      - ready: delay
      - function-set: { re: 1 }
      - for:
          y: [0, 63]
          steps:
            - set-gdram-address: { y: $y, x: 0 }
            - write: { times: 32, bytes: [0x00] }
      - for:
          y: [0, 63]
          steps:
            - for:
                x: [0, 15]
                steps:
                  - set-gdram-address: { y: $y, x: $x }
                  - read: [any, 0x00, 0x00]
                  - set-gdram-address: { y: $y, x: $x }
                  - write: [0xFF, 0xFF]
      - for:
          y: [0, 63]
          steps:
            - for:
                x: [0, 15]
                steps:
                  - set-gdram-address: { y: $y, x: $x }
                  - read: [any, 0xFF, 0xFF]
                  - set-gdram-address: { y: $y, x: $x }
                  - write: [0x00, 0x00]
      - for:
          y: [63, 0]
          steps:
            - for:
                x: [15, 0]
                steps:
                  - set-gdram-address: { y: $y, x: $x }
                  - read: [any, 0x00, 0x00]
                  - set-gdram-address: { y: $y, x: $x }
                  - write: [0xFF, 0xFF]
      - for:
          y: [63, 0]
          steps:
            - for:
                x: [15, 0]
                steps:
                  - set-gdram-address: { y: $y, x: $x }
                  - read: [any, 0xFF, 0xFF]
                  - set-gdram-address: { y: $y, x: $x }
                  - write: [0x00, 0x00]
      - for:
          y: [0, 63]
          steps:
            - set-gdram-address: { y: $y, x: 0 }
            - read: [any, { times: 32, bytes: [0x00] }]

  - id: st7920.memory.gdram-march-second-chip
    title: The same on E2
    clauses: [st7920.gdram-size, st7920.lg256641.two-chips]
    hardware: { chips: 2 }
    interfaces: [8bit]
    steps:
      - chip: 2
      - repeat: { times: 1, steps: *gdram-march }
