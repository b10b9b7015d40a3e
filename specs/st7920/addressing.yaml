# The address counter, the order of bytes and the dummy read.
format: 1
controller: st7920
cases:
  - id: st7920.address.ddram
    title: Each bit of a DDRAM address shows in the status
    clauses: [st7920.set-ddram-address, st7920.status-shows-ac]
    steps:
      - set-ddram-address: 0x3F
      - status: { equals: 0x3F }
      - set-ddram-address: 0x2A
      - status: { equals: 0x2A }
      - set-ddram-address: 0x15
      - status: { equals: 0x15 }
      - set-ddram-address: 0x0C
      - status: { equals: 0x0C }
      - set-ddram-address: 0x30
      - status: { equals: 0x30 }
      - set-ddram-address: 0x00
      - status: { equals: 0x00 }

  - id: st7920.address.cgram
    title: Each bit of a CGRAM address shows in the status
    clauses: [st7920.set-cgram-address, st7920.status-shows-ac]
    steps:
      - set-cgram-address: 0x3F
      - status: { equals: 0x3F }
      - set-cgram-address: 0x2A
      - status: { equals: 0x2A }
      - set-cgram-address: 0x15
      - status: { equals: 0x15 }
      - set-cgram-address: 0x0C
      - status: { equals: 0x0C }
      - set-cgram-address: 0x30
      - status: { equals: 0x30 }
      - set-cgram-address: 0x00
      - status: { equals: 0x00 }

  - id: st7920.address.ddram-runs-on
    title: AC runs from the end of each line into the next
    clauses: [st7920.ddram-runs-on, st7920.set-ddram-address]
    steps:
      - set-ddram-address: 0x0F
      - write: [0x41, 0x42, 0x43, 0x44]
      - status: { equals: 0x11 }
      - set-ddram-address: 0x1F
      - write: [0x45, 0x46, 0x47, 0x48]
      - status: { equals: 0x21 }
      - set-ddram-address: 0x2F
      - write: [0x49, 0x4A, 0x4B, 0x4C]
      - status: { equals: 0x31 }
      - set-ddram-address: 0x10
      - read: [any, 0x43, 0x44]
      - set-ddram-address: 0x20
      - read: [any, 0x47, 0x48]
      - set-ddram-address: 0x30
      - read: [any, 0x4B, 0x4C]
      - set-ddram-address: 0x00
      - read: [any, 0x20, 0x20]

  - id: st7920.address.ddram-runs-on-glass
    title: Text that overruns the first line starts the second
    clauses: [st7920.ddram-runs-on]
    glass: { least-width: 80 }
    steps:
      - set-ddram-address: 0x0F
      - write: { text: "..next" }
      - text: { row: 1, equals: "next" }

  - id: st7920.address.cgram-runs-on
    title: AC runs from one glyph into the next, a word at a time
    clauses: [st7920.set-cgram-address, st7920.entry-increment, st7920.ac-steps-by-words]
    steps:
      - set-cgram-address: 0x20
      - write: [0x00, 0x00]
      - set-cgram-address: 0x1F
      - write: 0x12
      - status: { equals: 0x1F }
      - write: [0x34, 0x56, 0x78]
      - status: { equals: 0x21 }
      - set-cgram-address: 0x20
      - read: [any, 0x56, 0x78]

  - id: st7920.address.memories-separate
    title: The same address in the three memories holds three values
    clauses: [st7920.memories-separate]
    steps:
      - set-cgram-address: 3
      - write: [0x00, 0x00]
      - function-set: { re: 1 }
      - set-gdram-address: { y: 0, x: 3 }
      - write: [0x00, 0x00]
      - set-gdram-address: { y: 0, x: 3 }
      - write: [0x71, 0x8E]
      - function-set: { re: 0 }
      - set-cgram-address: 3
      - read: [any, 0x00, 0x00]
      - set-cgram-address: 3
      - write: [0xB4, 0x2D]
      - set-ddram-address: 3
      - read: [any, 0x20, 0x20]
      - set-ddram-address: 3
      - write: [0x41, 0x42]
      - set-cgram-address: 3
      - read: [any, 0xB4, 0x2D]
      - function-set: { re: 1 }
      - set-gdram-address: { y: 0, x: 3 }
      - read: [any, 0x71, 0x8E]
      - function-set: { re: 0 }
      - set-ddram-address: 3
      - read: [any, 0x41, 0x42]

  - id: st7920.dummy-read.ddram
    title: DDRAM data starts with the second read, and needs no further dummy
    clauses: [st7920.dummy-read, st7920.dummy-read-once, st7920.word-order]
    steps:
      - write: { count: 8, from: 0x41 }
      - set-ddram-address: 0
      - read: [any, { count: 8, from: 0x41 }]

  - id: st7920.dummy-read.cgram
    title: CGRAM data starts with the second read, and needs no further dummy
    clauses: [st7920.dummy-read, st7920.dummy-read-once, st7920.word-order]
    steps:
      - set-cgram-address: 8
      - write: { count: 6, from: 0xE1 }
      - set-cgram-address: 8
      - read: [any, { count: 6, from: 0xE1 }]
      - set-cgram-address: 8
      - write: { count: 6, from: 0x11 }
      - set-cgram-address: 8
      - read: [any, { count: 6, from: 0x11 }]

  - id: st7920.dummy-read.gdram
    title: GDRAM data starts with the second read, and needs no further dummy
    clauses: [st7920.dummy-read, st7920.dummy-read-once, st7920.word-order]
    steps:
      - function-set: { re: 1 }
      - set-gdram-address: { y: 9, x: 2 }
      - write: { count: 6, from: 0xC1 }
      - set-gdram-address: { y: 9, x: 2 }
      - read: [any, { count: 6, from: 0xC1 }]
      - set-gdram-address: { y: 9, x: 2 }
      - write: { count: 6, from: 0x31 }
      - set-gdram-address: { y: 9, x: 2 }
      - read: [any, { count: 6, from: 0x31 }]

  - id: st7920.dummy-read.each-address
    title: Every address set asks for a new dummy, even one that names where AC already stands
    clauses: [st7920.dummy-read]
    steps:
      - write: { count: 8, from: 0x41 }
      - set-ddram-address: 2
      - read: [any, 0x45, 0x46]
      - set-ddram-address: 0
      - read: [any, 0x41, 0x42]
      - set-ddram-address: 1
      - read: [any, 0x43, 0x44]

  - id: st7920.dummy-read.not-after-pause
    title: Neither a status read nor a pause asks for a new dummy
    clauses: [st7920.dummy-read-once, st7920.status-takes-no-time]
    steps:
      - ready: delay
      - write: { count: 6, from: 0x41 }
      - set-ddram-address: 0
      - read: [any, 0x41]
      - status: { mask: 0x80, equals: 0 }
      - read: [0x42, 0x43, 0x44]
      - wait: 20ms
      - read: [0x45, 0x46]
