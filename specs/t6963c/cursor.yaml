# The cursor. The required cases show it over blank cells, since no datasheet says how it combines with dots.
format: 1
controller: t6963c
cases:
  - id: t6963c.cursor.on-off-blink
    title: Bit 1 shows the cursor, and bit 0 makes it blink only then
    clauses: [t6963c.display-cursor, t6963c.display-blink]
    steps:
      - set-address-pointer: 0x0000
      - write-stay: 0x00
      - display-mode: { text: 1, cursor: 1 }
      - frame: { x: 0, y: 7, rows: ["########"] }
      - display-mode: { text: 1, cursor: 1, blink: 1 }
      - frame: { x: 0, y: 7, rows: ["********"] }
      - display-mode: { text: 1, blink: 1 }
      - frame: { x: 0, y: 7, rows: ["........"] }
      - display-mode: { text: 1 }
      - frame: { x: 0, y: 7, rows: ["........"] }

  - id: t6963c.cursor.blinks-alone
    title: Blinking leaves text and graphics steady
    clauses: [t6963c.display-blink]
    glass: { width: 240 }
    steps:
      - set-address-pointer: 0x1C07
      - write-stay: 0xF0
      - set-address-pointer: 0x0000
      - auto-write
      - write: [0x00, 0x80]
      - auto-reset
      - set-address-pointer: 0x04D2
      - auto-write
      - write: [0x00, 0x03]
      - auto-reset
      - display-mode: { text: 1, graphics: 1, cursor: 1, blink: 1 }
      - frame: { x: 0, y: 7, rows: ["******** ####..##"] }

  - id: t6963c.cursor.patterns
    title: The cursor grows upward from one row to eight
    clauses: [t6963c.cursor-pattern]
    steps:
      - set-address-pointer: 0x0000
      - write-stay: 0x00
      - display-mode: { text: 1, cursor: 1 }
      - cursor-pattern: 8
      - frame: { x: 0, y: 0, width: 8, height: 8, all: "#" }
      - cursor-pattern: 7
      - frame: { x: 0, y: 0, width: 8, height: 1, all: "." }
      - frame: { x: 0, y: 1, width: 8, height: 7, all: "#" }
      - cursor-pattern: 6
      - frame: { x: 0, y: 0, width: 8, height: 2, all: "." }
      - frame: { x: 0, y: 2, width: 8, height: 6, all: "#" }
      - cursor-pattern: 5
      - frame: { x: 0, y: 0, width: 8, height: 3, all: "." }
      - frame: { x: 0, y: 3, width: 8, height: 5, all: "#" }
      - cursor-pattern: 4
      - frame: { x: 0, y: 0, width: 8, height: 4, all: "." }
      - frame: { x: 0, y: 4, width: 8, height: 4, all: "#" }
      - cursor-pattern: 3
      - frame: { x: 0, y: 0, width: 8, height: 5, all: "." }
      - frame: { x: 0, y: 5, width: 8, height: 3, all: "#" }
      - cursor-pattern: 2
      - frame: { x: 0, y: 0, width: 8, height: 6, all: "." }
      - frame: { x: 0, y: 6, width: 8, height: 2, all: "#" }
      - cursor-pattern: 1
      - frame: { x: 0, y: 0, width: 8, height: 7, all: "." }
      - frame: { x: 0, y: 7, width: 8, height: 1, all: "#" }

  - id: t6963c.cursor.position
    title: The cursor goes to its column and row, and leaves the old cell
    clauses: [t6963c.cursor-pointer]
    glass: { width: 240, scan: single }
    steps:
      - set-address-pointer: 0x003E
      - auto-write
      - write: [0x00, 0x00, 0x00]
      - auto-reset
      - set-address-pointer: 0x01DF
      - write-stay: 0x00
      - display-mode: { text: 1, cursor: 1 }
      - set-cursor-pointer: { x: 3, y: 2 }
      - frame: { x: 16, y: 23, rows: ["........ ######## ........"] }
      - set-cursor-pointer: { x: 29, y: 15 }
      - frame: { x: 232, y: 127, rows: ["########"] }
      - frame: { x: 24, y: 23, rows: ["........"] }

  - id: t6963c.cursor.position-6x8
    title: With FS high the cursor is 6 dots wide and reaches column 39
    clauses: [t6963c.cursor-pointer, t6963c.font-6x8]
    steps:
      - pins: { FS: 1, for: 20ms }
      - set-text-area: 40
      - set-graphic-area: 40
      - set-address-pointer: 0x0026
      - auto-write
      - write: [0x00, 0x00]
      - auto-reset
      - display-mode: { text: 1, cursor: 1 }
      - set-cursor-pointer: { x: 39, y: 0 }
      - frame: { x: 228, y: 7, rows: ["...... ######"] }

  - id: t6963c.cursor.unused-bits
    title: Bit 7 of X and bits 7 to 5 of Y are ignored
    clauses: [t6963c.cursor-pointer-bits]
    steps:
      - set-address-pointer: 0x0020
      - write-stay: 0x00
      - display-mode: { text: 1, cursor: 1 }
      - write: [0x82, 0xE1]
      - command: 0x21
      - frame: { x: 16, y: 15, rows: ["########"] }

  - id: t6963c.cursor.ignores-writes
    title: Moving the pointer and writing leave the cursor where it is
    clauses: [t6963c.cursor-stays]
    steps:
      - set-cursor-pointer: { x: 1, y: 0 }
      - display-mode: { text: 1, cursor: 1 }
      - set-address-pointer: 0x0000
      - auto-write
      - write: [0x00, 0x00, 0x00, 0x00]
      - auto-reset
      - write-increment: 0x00
      - write-stay: 0x00
      - frame: { x: 0, y: 7, rows: ["........ ######## ........ ........ ........ ........"] }

  - id: t6963c.cursor.ignores-reads
    title: Reading leaves the cursor where it is
    clauses: [t6963c.cursor-stays]
    steps:
      - set-address-pointer: 0x0000
      - auto-write
      - write: [0x00, 0x00, 0x00, 0x00]
      - auto-reset
      - set-cursor-pointer: { x: 1, y: 0 }
      - display-mode: { text: 1, cursor: 1 }
      - set-address-pointer: 0x0000
      - auto-read
      - read: [0x00, 0x00]
      - auto-reset
      - read-increment
      - read: any
      - frame: { x: 0, y: 7, rows: ["........ ######## ........ ........"] }

  - id: t6963c.cursor.leaves-pointer
    title: Moving the cursor does not move the address pointer
    clauses: [t6963c.cursor-pointer, t6963c.address-pointer]
    steps:
      - set-address-pointer: 0x0203
      - write-stay: 0x00
      - set-address-pointer: 0x003F
      - write-stay: 0x00
      - set-address-pointer: 0x0123
      - write-stay: 0xA5
      - set-cursor-pointer: { x: 3, y: 2 }
      - read-stay
      - read: 0xA5

  - id: t6963c.cursor.mixing
    title: Whether the cursor covers dots under it, and shows with text off
    clauses: [t6963c.cursor-mixing]
    level: observed
    steps:
      - set-address-pointer: 0x1C07
      - write-stay: 0xF0
      - set-address-pointer: 0x0000
      - write-stay: 0x80
      - display-mode: { text: 1, cursor: 1 }
      - frame: { x: 0, y: 7, rows: ["########"] }
      - display-mode: { cursor: 1 }
      - frame: { x: 0, y: 7, rows: ["########"] }
