# Entry Mode Set and the shift instruction. A case undoes its own display shifts: no instruction is documented to.
format: 1
controller: st7920
cases:
  - id: st7920.entry-mode.increment
    title: AC goes up after every second byte written
    clauses: [st7920.entry-increment, st7920.ac-steps-by-words, st7920.status-shows-ac]
    steps:
      - entry-mode: { id: 0 }
      - entry-mode: { id: 1 }
      - set-ddram-address: 4
      - write: 0x41
      - status: { equals: 0x04 }
      - write: 0x42
      - status: { equals: 0x05 }
      - write: 0x43
      - status: { equals: 0x05 }
      - write: 0x44
      - status: { equals: 0x06 }

  - id: st7920.entry-mode.decrement
    title: With I/D=0 the words go downwards, each still high byte first
    clauses: [st7920.entry-decrement, st7920.ac-steps-by-words, st7920.word-order]
    steps:
      - entry-mode: { id: 0 }
      - set-ddram-address: 5
      - write: 0x41
      - status: { equals: 0x05 }
      - write: [0x42, 0x43, 0x44]
      - status: { equals: 0x03 }
      - entry-mode: { id: 1 }
      - set-ddram-address: 3
      - read: [any, 0x20, 0x20, 0x43, 0x44, 0x41, 0x42, 0x20, 0x20]

  - id: st7920.entry-mode.reads
    title: Reads move AC in the direction of I/D
    clauses: [st7920.entry-increment, st7920.entry-decrement]
    steps:
      - set-ddram-address: 4
      - write: { count: 6, from: 0x41 }
      - set-ddram-address: 4
      - read: [any, 0x41, 0x42, 0x43, 0x44]
      - status: { equals: 0x06 }
      - entry-mode: { id: 0 }
      - set-ddram-address: 6
      - read: [any, 0x45, 0x46, 0x43, 0x44, 0x41, 0x42]
      - status: { equals: 0x03 }

  - id: st7920.entry-mode.decrement-cgram
    title: I/D=0 holds in CGRAM too
    clauses: [st7920.entry-decrement]
    steps:
      - set-cgram-address: 0x0F
      - write: { times: 6, bytes: [0x00] }
      - entry-mode: { id: 0 }
      - set-cgram-address: 0x10
      - write: [0x12, 0x34, 0x56, 0x78]
      - status: { equals: 0x0E }
      - entry-mode: { id: 1 }
      - set-cgram-address: 0x0F
      - read: [any, 0x56, 0x78, 0x12, 0x34, 0x00, 0x00]

  - id: st7920.entry-mode.direction-glass
    title: Pairs of characters run leftwards with I/D=0 and rightwards with I/D=1
    clauses: [st7920.entry-decrement, st7920.entry-increment]
    glass: { least-width: 80 }
    steps:
      - entry-mode: { id: 0 }
      - set-ddram-address: 3
      - write: { text: "ABCDEF" }
      - entry-mode: { id: 1 }
      - set-ddram-address: 0x11
      - write: { text: "ABCDEF" }
      - text: ["  EFCDAB", "  ABCDEF"]

  - id: st7920.entry-mode.shift-left
    title: With S=1 and I/D=1 a written word shifts the display left
    clauses: [st7920.entry-shift]
    glass: { least-width: 80 }
    steps:
      - set-ddram-address: 3
      - write: { text: "AB" }
      - entry-mode: { id: 1, s: 1 }
      - text: ["      AB"]
      - write: { text: "CD" }
      - text: ["    ABCD"]
      - entry-mode: { id: 1, s: 0 }
      - write: { text: "EF" }
      - text: ["    ABCDEF"]
      - shift: { sc: 1, rl: 1 }

  - id: st7920.entry-mode.shift-right
    title: With S=1 and I/D=0 a written word shifts the display right
    clauses: [st7920.entry-shift]
    glass: { least-width: 80 }
    steps:
      - set-ddram-address: 3
      - write: { text: "AB" }
      - entry-mode: { id: 0, s: 1 }
      - set-ddram-address: 2
      - write: { text: "CD" }
      - text: ["      CDAB"]
      - shift: { sc: 1, rl: 0 }

  - id: st7920.entry-mode.shift-keeps-addresses
    title: With S=1 the words still land at AC
    clauses: [st7920.entry-increment, st7920.entry-decrement, st7920.shift-keeps-ddram]
    steps:
      - entry-mode: { id: 1, s: 1 }
      - set-ddram-address: 2
      - write: [0x41, 0x42, 0x43, 0x44]
      - status: { equals: 0x04 }
      - entry-mode: { id: 0, s: 1 }
      - set-ddram-address: 5
      - write: [0x47, 0x48, 0x45, 0x46]
      - status: { equals: 0x03 }
      - entry-mode: { id: 1, s: 0 }
      - set-ddram-address: 2
      - read: [any, { count: 8, from: 0x41 }]

  - id: st7920.shift.cursor
    title: The cursor moves by one address, whatever I/D is, and across the end of a line
    clauses: [st7920.cursor-move, st7920.shift-keeps-ddram]
    steps:
      - set-ddram-address: 0x0E
      - write: [0x41, 0x42]
      - shift: { sc: 0, rl: 1 }
      - status: { equals: 0x10 }
      - shift: { sc: 0, rl: 0 }
      - status: { equals: 0x0F }
      - entry-mode: { id: 0 }
      - shift: { sc: 0, rl: 0 }
      - status: { equals: 0x0E }
      - shift: { sc: 0, rl: 1 }
      - status: { equals: 0x0F }
      - entry-mode: { id: 1 }
      - set-ddram-address: 0x0E
      - read: [any, 0x41, 0x42, 0x20, 0x20]

  - id: st7920.shift.cursor-glass
    title: Text lands where the cursor was moved to, and the rest stays put
    clauses: [st7920.cursor-move]
    glass: { least-width: 80 }
    steps:
      - write: { text: "AB" }
      - shift: { sc: 0, rl: 1 }
      - write: { text: "CD" }
      - text: ["AB  CD"]
      - shift: { sc: 0, rl: 0 }
      - shift: { sc: 0, rl: 0 }
      - write: { text: "ef" }
      - text: ["ABefCD"]

  - id: st7920.shift.display
    title: A display shift changes neither AC nor DDRAM
    clauses: [st7920.display-shift-keeps-ac, st7920.shift-keeps-ddram]
    steps:
      - set-ddram-address: 2
      - write: [0x41, 0x42]
      - shift: { sc: 1, rl: 0 }
      - status: { equals: 0x03 }
      - set-ddram-address: 1
      - read: [any, 0x20, 0x20, 0x41, 0x42, 0x20, 0x20]
      - set-ddram-address: 7
      - shift: { sc: 1, rl: 1 }
      - status: { equals: 0x07 }

  - id: st7920.shift.display-glass
    title: Both lines shift by one position, left and right
    clauses: [st7920.display-shift]
    glass: { least-width: 80 }
    steps:
      - set-ddram-address: 2
      - write: { text: "ABCD" }
      - set-ddram-address: 0x13
      - write: { text: "ef" }
      - shift: { sc: 1, rl: 0 }
      - text: ["  ABCD", "    ef"]
      - shift: { sc: 1, rl: 0 }
      - text: ["ABCD", "  ef"]
      - repeat: { times: 3, steps: [{ shift: { sc: 1, rl: 1 } }] }
      - text: ["      ABCD", "        ef"]
      - shift: { sc: 1, rl: 0 }
      - text: ["    ABCD", "      ef"]

  - id: st7920.shift.cursor-follows
    title: The cursor moves with a shifted display
    clauses: [st7920.display-shift-keeps-ac]
    steps:
      - set-ddram-address: 1
      - display-control: { d: 1, c: 1 }
      - shift: { sc: 1, rl: 1 }
      - frame: { x: 16, y: 15, rows: ["................ ################"] }
      - shift: { sc: 1, rl: 0 }
      - frame: { x: 16, y: 15, rows: ["################ ................"] }
