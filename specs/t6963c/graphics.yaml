# Graphics on the glass, the display mode, and the FS and RV pins.
format: 1
controller: t6963c
cases:
  - id: t6963c.graphics.bit-order
    title: Bit 7 is leftmost, and rows follow each other 30 bytes apart
    clauses: [t6963c.bit-order, t6963c.font-8x8, t6963c.display-graphics]
    glass: { width: 240 }
    steps:
      - set-address-pointer: 0x0400
      - auto-write
      - write: [0x80, 0x35]
      - auto-reset
      - set-address-pointer: 0x041E
      - auto-write
      - write: [0x01, 0xF0]
      - auto-reset
      - display-mode: { graphics: 1 }
      - frame: { x: 0, y: 0, rows: ["#....... ..##.#.#", ".......# ####...."] }

  - id: t6963c.graphics.corners
    title: The first and last bytes of the first and last rows reach the corners
    clauses: [t6963c.glass-size, t6963c.graphic-area]
    glass: { width: 240, scan: single }
    steps:
      - set-address-pointer: 0x0400
      - write-stay: 0xC0
      - set-address-pointer: 0x041D
      - write-stay: 0x03
      - set-address-pointer: 0x12E2
      - write-stay: 0xA0
      - set-address-pointer: 0x12FF
      - write-stay: 0x05
      - display-mode: { graphics: 1 }
      - frame: { x: 0, y: 0, rows: ["##......"] }
      - frame: { x: 232, y: 0, rows: ["......##"] }
      - frame: { x: 0, y: 127, rows: ["#.#....."] }
      - frame: { x: 232, y: 127, rows: [".....#.#"] }

  - id: t6963c.graphics.home
    title: Graphic home moves the picture, by both its bytes
    clauses: [t6963c.graphic-home, t6963c.free-allocation]
    steps:
      - set-address-pointer: 0x0400
      - auto-write
      - write: [0xF0, 0x0F]
      - auto-reset
      - set-address-pointer: 0x1001
      - write-stay: 0x99
      - display-mode: { graphics: 1 }
      - frame: { x: 0, y: 0, rows: ["####...."] }
      - set-graphic-home: 0x0401
      - frame: { x: 0, y: 0, rows: ["....####"] }
      - set-graphic-home: 0x1001
      - frame: { x: 0, y: 0, rows: ["#..##..#"] }

  - id: t6963c.graphics.area
    title: Rows begin one graphic area apart, be it wider or narrower than the glass
    clauses: [t6963c.graphic-area]
    steps:
      - set-address-pointer: 0x0414
      - write-stay: 0x81
      - set-address-pointer: 0x0428
      - write-stay: 0xC3
      - set-address-pointer: 0x0450
      - write-stay: 0xE7
      - display-mode: { graphics: 1 }
      - set-graphic-area: 40
      - frame: { x: 0, y: 1, rows: ["##....##", "###..###"] }
      # With 20 columns, the end of a row shows the start of the next.
      - set-graphic-area: 20
      - frame: { x: 0, y: 1, rows: ["#......#", "##....##"] }
      - frame: { x: 160, y: 0, rows: ["#......#", "##....##"] }

  - id: t6963c.graphics.font-6x8
    title: With FS high a byte is its six low bits, and 40 fill a row
    clauses: [t6963c.font-6x8, t6963c.bit-order]
    glass: { scan: single }
    steps:
      - pins: { FS: 1, for: 20ms }
      - set-text-area: 40
      - set-graphic-area: 40
      - set-address-pointer: 0x0400
      - auto-write
      - write: [0xE0, 0xC1, 0x2D]
      - auto-reset
      - set-address-pointer: 0x0428
      - write-stay: 0x3C
      - set-address-pointer: 0x17FF
      - write-stay: 0x31
      - display-mode: { graphics: 1 }
      - frame: { x: 0, y: 0, rows: ["#..... .....# #.##.#", "####.. ?????? ??????"] }
      - frame: { x: 234, y: 127, rows: ["##...#"] }

  - id: t6963c.graphics.reverse-pin
    title: RV reverses graphics and text with either font, until it goes low
    clauses: [t6963c.reverse-pin]
    steps:
      - set-address-pointer: 0x1C00
      - write-stay: 0x33
      - set-address-pointer: 0x0000
      - auto-write
      - write: [0x00, 0x80]
      - auto-reset
      - set-address-pointer: 0x0400
      - auto-write
      - write: [0xF0, 0x00]
      - auto-reset
      - display-mode: { text: 1, graphics: 1 }
      - frame: { x: 0, y: 0, rows: ["####.... ..##..##"] }
      - pins: { RV: 1, for: 20ms }
      - frame: { x: 0, y: 0, rows: ["....#### ##..##.."] }
      - pins: { FS: 1, for: 20ms }
      - set-text-area: 40
      - set-graphic-area: 40
      - frame: { x: 0, y: 0, rows: ["..#### ..##.."] }
      - pins: { RV: 0, for: 20ms }
      - frame: { x: 0, y: 0, rows: ["##.... ##..##"] }

  - id: t6963c.display.layers
    title: Text and graphics are switched separately, and 90h blanks the glass
    clauses: [t6963c.display-off, t6963c.display-text, t6963c.display-graphics]
    steps:
      - set-address-pointer: 0x1C00
      - write-stay: 0xF0
      - set-address-pointer: 0x0000
      - write-stay: 0x80
      - set-address-pointer: 0x0400
      - write-stay: 0x03
      - display-mode: { text: 1, graphics: 1 }
      - frame: { x: 0, y: 0, rows: ["####..##"] }
      - display-mode: { text: 1 }
      - frame: { x: 0, y: 0, rows: ["####...."] }
      - display-mode: { graphics: 1 }
      - frame: { x: 0, y: 0, rows: ["......##"] }
      - command: 0x90
      - frame: { x: 0, y: 0, all: "." }
      - display-mode: { text: 1, graphics: 1 }
      - frame: { x: 0, y: 0, rows: ["####..##"] }

  - id: t6963c.mode.combinations
    title: OR, XOR and AND of text and graphics
    clauses: [t6963c.mode-or, t6963c.mode-xor, t6963c.mode-and]
    steps:
      - set-address-pointer: 0x1C00
      - write-stay: 0xF0
      - set-address-pointer: 0x0000
      - write-stay: 0x80
      - set-address-pointer: 0x0400
      - write-stay: 0xCC
      - display-mode: { text: 1, graphics: 1 }
      - mode-set: { mode: xor }
      - frame: { x: 0, y: 0, rows: ["..####.."] }
      - mode-set: { mode: and }
      - frame: { x: 0, y: 0, rows: ["##......"] }
      - mode-set: { mode: or }
      - frame: { x: 0, y: 0, rows: ["######.."] }

  - id: t6963c.mode.combinations-external
    title: The three modes work with external characters too
    clauses: [t6963c.mode-or, t6963c.mode-xor, t6963c.mode-and, t6963c.cg-external]
    steps:
      - set-address-pointer: 0x1908
      - write-stay: 0xF0
      - set-address-pointer: 0x0000
      - write-stay: 0x21
      - set-address-pointer: 0x0400
      - write-stay: 0xCC
      - display-mode: { text: 1, graphics: 1 }
      - mode-set: { mode: xor, external: 1 }
      - frame: { x: 0, y: 0, rows: ["..####.."] }
      - mode-set: { mode: and, external: 1 }
      - frame: { x: 0, y: 0, rows: ["##......"] }
      - mode-set: { mode: or, external: 1 }
      - frame: { x: 0, y: 0, rows: ["######.."] }

  - id: t6963c.mode.and-one-layer
    title: Whether AND mode shows graphics while text is off
    clauses: [t6963c.mode-and-one-layer]
    level: observed
    steps:
      - pins: { FS: 1, for: 20ms }
      - set-text-area: 40
      - set-graphic-area: 40
      - set-address-pointer: 0x0400
      - write-stay: 0x15
      - mode-set: { mode: and }
      - display-mode: { graphics: 1 }
      - set-address-pointer: 0x0400
      - screen-peek
      - read: any

  - id: t6963c.mode.undefined
    title: What the undefined modes make of text 33h over graphics 15h
    clauses: [t6963c.mode-undefined]
    level: observed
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
      - command: 0x82
      - set-address-pointer: 0x0400
      - screen-peek
      - read: any
      - command: 0x85
      - set-address-pointer: 0x0400
      - screen-peek
      - read: any
      - command: 0x86
      - set-address-pointer: 0x0400
      - screen-peek
      - read: any
      - command: 0x87
      - set-address-pointer: 0x0400
      - screen-peek
      - read: any
