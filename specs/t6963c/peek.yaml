# Screen peek and screen copy, through which the bus sees the picture. They need both areas to equal the strapped
# column count, so these cases set FS high and 40 columns, and judge only the six bits that are shown. Dot row n then
# begins at 0400h + 40 x n, and the glyph of code 80h at 1C00h.
format: 1
controller: t6963c
cases:
  - id: t6963c.peek.graphics
    title: With text off a peek gives the graphic byte
    clauses: [t6963c.peek, t6963c.display-graphics, t6963c.display-text]
    columns: 40
    steps:
      - pins: { FS: 1, for: 20ms }
      - set-text-area: 40
      - set-graphic-area: 40
      - set-address-pointer: 0x1C00
      - write-stay: 0x3F
      - set-address-pointer: 0x0000
      - auto-write
      - write: [0x80, 0x80]
      - auto-reset
      - set-address-pointer: 0x0400
      - auto-write
      - write: [0x2A, 0x15]
      - auto-reset
      - display-mode: { graphics: 1 }
      - set-address-pointer: 0x0400
      - screen-peek
      - read: { mask: 0x3F, equals: 0x2A }
      - set-address-pointer: 0x0401
      - screen-peek
      - read: { mask: 0x3F, equals: 0x15 }

  - id: t6963c.peek.modes
    title: A peek combines text and graphics by OR, XOR and AND, and changes no RAM
    clauses: [t6963c.peek, t6963c.mode-or, t6963c.mode-xor, t6963c.mode-and]
    columns: 40
    steps:
      - pins: { FS: 1, for: 20ms }
      - set-text-area: 40
      - set-graphic-area: 40
      - set-address-pointer: 0x1C00
      - write-stay: 0x33
      - set-address-pointer: 0x0000
      - write-stay: 0x80
      - set-address-pointer: 0x0400
      - write-stay: 0x15
      - display-mode: { text: 1, graphics: 1 }
      - set-address-pointer: 0x0400
      - screen-peek
      - read: { mask: 0x3F, equals: 0x37 }
      - mode-set: { mode: xor }
      - set-address-pointer: 0x0400
      - screen-peek
      - read: { mask: 0x3F, equals: 0x26 }
      - mode-set: { mode: and }
      - set-address-pointer: 0x0400
      - screen-peek
      - read: { mask: 0x3F, equals: 0x11 }
      - mode-set: { mode: or }
      - set-address-pointer: 0x0400
      - screen-peek
      - read: { mask: 0x3F, equals: 0x37 }
      - set-address-pointer: 0x0400
      - read-stay
      - read: 0x15

  - id: t6963c.peek.place
    title: The pointer picks the cell and the glyph's row, down to the last dot
    clauses: [t6963c.peek, t6963c.cg-address, t6963c.text-area, t6963c.graphic-area, t6963c.font-6x8]
    glass: { height: 128, scan: single }
    columns: 40
    steps:
      - pins: { FS: 1, for: 20ms }
      - set-text-area: 40
      - set-graphic-area: 40
      - set-address-pointer: 0x1C00
      - auto-write
      - write: [0x01, 0x02, 0x04, 0x08, 0x10, 0x20, 0x03, 0x0C]
      - auto-reset
      - display-mode: { text: 1, graphics: 1 }
      # Column 3 of text row 1, in dot rows 8 and 13.
      - set-address-pointer: 0x002B
      - write-stay: 0x80
      - set-address-pointer: 0x0543
      - write-stay: 0x00
      - set-address-pointer: 0x060B
      - write-stay: 0x00
      - set-address-pointer: 0x0543
      - screen-peek
      - read: { mask: 0x3F, equals: 0x01 }
      - set-address-pointer: 0x060B
      - screen-peek
      - read: { mask: 0x3F, equals: 0x20 }
      # Column 39 of text row 15, in dot row 127.
      - set-address-pointer: 0x027F
      - write-stay: 0x80
      - set-address-pointer: 0x17FF
      - write-stay: 0x01
      - set-address-pointer: 0x17FF
      - screen-peek
      - read: { mask: 0x3F, equals: 0x0D }

  - id: t6963c.peek.homes
    title: A peek follows both home addresses
    clauses: [t6963c.text-home, t6963c.graphic-home, t6963c.free-allocation, t6963c.peek]
    columns: 40
    steps:
      - pins: { FS: 1, for: 20ms }
      - set-text-area: 40
      - set-graphic-area: 40
      - set-address-pointer: 0x1C00
      - write-stay: 0x30
      - set-address-pointer: 0x0000
      - write-stay: 0x00
      - set-address-pointer: 0x1534
      - write-stay: 0x80
      - set-address-pointer: 0x0021
      - write-stay: 0x03
      - set-text-home: 0x1534
      - set-graphic-home: 0x0021
      - display-mode: { text: 1, graphics: 1 }
      - set-address-pointer: 0x0021
      - screen-peek
      - read: { mask: 0x3F, equals: 0x33 }

  - id: t6963c.peek.character-generator
    title: Code 00h is the ROM's blank or a user glyph, and code FFh always a user glyph
    clauses: [t6963c.cg-internal, t6963c.cg-external, t6963c.cg-address]
    columns: 40
    steps:
      - pins: { FS: 1, for: 20ms }
      - set-text-area: 40
      - set-graphic-area: 40
      - set-address-pointer: 0x1800
      - write-stay: 0x2D
      - set-address-pointer: 0x1FF8
      - write-stay: 0x12
      - set-address-pointer: 0x0000
      - auto-write
      - write: [0x00, 0xFF]
      - auto-reset
      - set-address-pointer: 0x0400
      - auto-write
      - write: [0x00, 0x00]
      - auto-reset
      - display-mode: { text: 1, graphics: 1 }
      - set-address-pointer: 0x0400
      - screen-peek
      - read: { mask: 0x3F, equals: 0x00 }
      - set-address-pointer: 0x0401
      - screen-peek
      - read: { mask: 0x3F, equals: 0x12 }
      - mode-set: { mode: or, external: 1 }
      - set-address-pointer: 0x0400
      - screen-peek
      - read: { mask: 0x3F, equals: 0x2D }
      - set-address-pointer: 0x0401
      - screen-peek
      - read: { mask: 0x3F, equals: 0x12 }

  - id: t6963c.peek.offset
    title: Each offset that fits in RAM picks its own glyphs
    clauses: [t6963c.offset-register, t6963c.cg-address]
    ram: 8192
    columns: 40
    steps:
      - pins: { FS: 1, for: 20ms }
      - set-text-area: 40
      - set-graphic-area: 40
      - set-address-pointer: 0x0600
      - write-stay: 0x01
      - set-address-pointer: 0x0E00
      - write-stay: 0x02
      - set-address-pointer: 0x1600
      - write-stay: 0x04
      - set-address-pointer: 0x1E00
      - write-stay: 0x08
      - set-address-pointer: 0x0000
      - write-stay: 0xC0
      - set-address-pointer: 0x0400
      - write-stay: 0x00
      - display-mode: { text: 1, graphics: 1 }
      - set-offset-register: 0
      - set-address-pointer: 0x0400
      - screen-peek
      - read: { mask: 0x3F, equals: 0x01 }
      - set-offset-register: 1
      - set-address-pointer: 0x0400
      - screen-peek
      - read: { mask: 0x3F, equals: 0x02 }
      - set-offset-register: 2
      - set-address-pointer: 0x0400
      - screen-peek
      - read: { mask: 0x3F, equals: 0x04 }
      - set-offset-register: 3
      - set-address-pointer: 0x0400
      - screen-peek
      - read: { mask: 0x3F, equals: 0x08 }

  - id: t6963c.peek.unstated
    title: The whole peeked byte, the pointer after it, and a peek with graphics off
    clauses: [t6963c.peek-copy-unstated]
    level: observed
    steps:
      - pins: { FS: 1, for: 20ms }
      - set-text-area: 40
      - set-graphic-area: 40
      - set-address-pointer: 0x1C00
      - write-stay: 0x03
      - set-address-pointer: 0x0000
      - write-stay: 0x80
      - set-address-pointer: 0x0400
      - auto-write
      - write: [0xF0, 0x01]
      - auto-reset
      - display-mode: { text: 1, graphics: 1 }
      - set-address-pointer: 0x0400
      - screen-peek
      - read: any
      - read-stay
      - read: any
      - display-mode: { text: 1 }
      - set-address-pointer: 0x0400
      - screen-peek
      - read: any

  - id: t6963c.peek.other-columns
    title: A peek with FS low, at 30 and at 32 columns
    clauses: [t6963c.peek-copy-columns]
    level: observed
    steps:
      - set-address-pointer: 0x0400
      - write-stay: 0xA5
      - display-mode: { graphics: 1 }
      - set-address-pointer: 0x0400
      - screen-peek
      - status: any
      - read: any
      - set-text-area: 32
      - set-graphic-area: 32
      - set-address-pointer: 0x0400
      - screen-peek
      - status: any
      - read: any

  - id: t6963c.peek.reverse-pin
    title: Whether RV changes a peek or a read
    clauses: [t6963c.reverse-pin-bus]
    level: observed
    steps:
      - pins: { FS: 1, for: 20ms }
      - set-text-area: 40
      - set-graphic-area: 40
      - set-address-pointer: 0x0400
      - write-stay: 0x0F
      - display-mode: { graphics: 1 }
      - pins: { RV: 1, for: 20ms }
      - set-address-pointer: 0x0400
      - screen-peek
      - read: any
      - set-address-pointer: 0x0400
      - read-stay
      - read: any

  - id: t6963c.copy.one-line
    title: A copy stores one whole raster line, and leaves its neighbours and the text
    clauses: [t6963c.copy, t6963c.mode-or]
    columns: 40
    glass: { scan: single }
    steps:
      - pins: { FS: 1, for: 20ms }
      - set-text-area: 40
      - set-graphic-area: 40
      - set-address-pointer: 0x1C00
      - auto-write
      - write: [0x3F, 0x30, 0x3F]
      - auto-reset
      - set-address-pointer: 0x0000
      - auto-write
      - write: [0x80, 0x00, { times: 38, bytes: [0x80] }]
      - auto-reset
      - set-address-pointer: 0x0427
      - auto-write
      - write: { times: 42, bytes: [0x03] }
      - auto-reset
      - display-mode: { text: 1, graphics: 1 }
      - set-address-pointer: 0x0428
      - screen-copy
      - status: { mask: 0x40, equals: 0x00 }
      - set-address-pointer: 0x0427
      - auto-read
      - read: [0x03, { mask: 0x3F, equals: 0x33 }, { mask: 0x3F, equals: 0x03 }]
      - repeat:
          times: 38
          steps:
            - read: { mask: 0x3F, equals: 0x33 }
      - read: 0x03
      - auto-reset
      - set-address-pointer: 0x0000
      - auto-read
      - read: [0x80, 0x00]
      - auto-reset

  - id: t6963c.copy.follows-mode
    title: A copy stores what is shown, in XOR mode too
    clauses: [t6963c.copy, t6963c.mode-xor]
    columns: 40
    glass: { scan: single }
    steps:
      - pins: { FS: 1, for: 20ms }
      - set-text-area: 40
      - set-graphic-area: 40
      - set-address-pointer: 0x1C00
      - write-stay: 0x33
      - set-address-pointer: 0x0000
      - write-stay: 0x80
      - set-address-pointer: 0x0400
      - write-stay: 0x15
      - mode-set: { mode: xor }
      - display-mode: { text: 1, graphics: 1 }
      - set-address-pointer: 0x0400
      - screen-copy
      - set-address-pointer: 0x0400
      - read-stay
      - read: { mask: 0x3F, equals: 0x26 }

  - id: t6963c.copy.outside-is-ignored
    title: A copy outside the graphic area changes no RAM
    clauses: [t6963c.copy-ignored, t6963c.sta6-set]
    glass: { scan: single }
    steps:
      - pins: { FS: 1, for: 20ms }
      - set-text-area: 40
      - set-graphic-area: 40
      - set-address-pointer: 0x1C00
      - write-stay: 0x3F
      - set-address-pointer: 0x0000
      - write-stay: 0x80
      - set-address-pointer: 0x0400
      - write-stay: 0x00
      - set-address-pointer: 0x1800
      - auto-write
      - write: { count: 40, from: 0x40 }
      - auto-reset
      - display-mode: { text: 1, graphics: 1 }
      - set-address-pointer: 0x1800
      - screen-copy
      - status: { mask: 0x40, equals: 0x40 }
      - set-address-pointer: 0x1800
      - auto-read
      - read: { count: 40, from: 0x40 }
      - auto-reset
      - set-address-pointer: 0x0400
      - read-stay
      - read: 0x00

  - id: t6963c.copy.pointer
    title: Where a copy leaves the pointer
    clauses: [t6963c.peek-copy-unstated]
    level: observed
    glass: { scan: single }
    steps:
      - pins: { FS: 1, for: 20ms }
      - set-text-area: 40
      - set-graphic-area: 40
      - set-address-pointer: 0x0400
      - auto-write
      - write: { count: 42, from: 0x00 }
      - auto-reset
      - display-mode: { graphics: 1 }
      - set-address-pointer: 0x0400
      - screen-copy
      - read-stay
      - read: any

  - id: t6963c.copy.attribute-mode
    title: What a copy does in attribute mode
    clauses: [t6963c.copy-attribute]
    level: observed
    glass: { scan: single }
    steps:
      - pins: { FS: 1, for: 20ms }
      - set-text-area: 40
      - set-graphic-area: 40
      - set-address-pointer: 0x1C00
      - write-stay: 0x33
      - set-address-pointer: 0x0000
      - write-stay: 0x80
      - set-address-pointer: 0x0400
      - write-stay: 0x00
      - mode-set: { mode: attribute }
      - display-mode: { text: 1, graphics: 1 }
      - set-address-pointer: 0x0400
      - screen-copy
      - status: any
      - set-address-pointer: 0x0400
      - read-stay
      - read: any
