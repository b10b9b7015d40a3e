# Text on the glass: ROM characters, user glyphs and attributes.
format: 1
controller: t6963c
cases:
  - id: t6963c.text.rom-ascii
    title: Codes 00h to 5Eh are ASCII less 20h
    clauses: [t6963c.rom-codes, t6963c.cg-internal, t6963c.display-text]
    glass: { width: 240, scan: single }
    steps:
      - set-address-pointer: 0x0000
      - auto-write
      - write: { count: 95, from: 0x00 }
      - auto-reset
      - display-mode: { text: 1 }
      - text: { row: 0, equals: " !\"#$%&'()*+,-./0123456789:;<=" }
      - text: { row: 1, equals: ">?@ABCDEFGHIJKLMNOPQRSTUVWXYZ[" }
      - text: { row: 2, equals: "\\]^_`abcdefghijklmnopqrstuvwxy" }
      - text: { row: 3, equals: "z{|}~" }

  - id: t6963c.text.rom-blanks
    title: Codes 00h and 5Fh have no dots
    clauses: [t6963c.rom-codes]
    steps:
      - set-address-pointer: 0x0000
      - auto-write
      - write: [0x00, 0x5F]
      - auto-reset
      - display-mode: { text: 1 }
      - frame: { x: 0, y: 0, width: 16, height: 8, all: "." }

  - id: t6963c.text.rom-accents
    title: Codes from 60h are accented letters and currency signs
    clauses: [t6963c.rom-accents]
    glass: { width: 240 }
    steps:
      - set-address-pointer: 0x0000
      - auto-write
      - write: { count: 30, from: 0x60 }
      - auto-reset
      - display-mode: { text: 1 }
      - text: { row: 0, equals: "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥" }

  - id: t6963c.text.corners
    title: 16 rows of 30 characters fill the glass
    clauses: [t6963c.glass-size, t6963c.font-8x8, t6963c.text-area]
    glass: { width: 240, scan: single }
    steps:
      - set-address-pointer: 0x001D
      - auto-write
      - write: { text: "AB" }
      - auto-reset
      - set-address-pointer: 0x01C2
      - auto-write
      - write: { text: "C" }
      - auto-reset
      - set-address-pointer: 0x01DF
      - auto-write
      - write: { text: "D" }
      - auto-reset
      - display-mode: { text: 1 }
      - text: { row: 0, column: 29, equals: "A" }
      - text: { row: 1, equals: "B" }
      - text: { row: 15, equals: "C" }
      - text: { row: 15, column: 29, equals: "D" }

  - id: t6963c.text.home
    title: Text home moves the text, by both its bytes
    clauses: [t6963c.text-home, t6963c.free-allocation]
    glass: { least-width: 24 }
    steps:
      - set-address-pointer: 0x0000
      - auto-write
      - write: { text: "abc" }
      - auto-reset
      - set-address-pointer: 0x1501
      - auto-write
      - write: { text: "XY" }
      - auto-reset
      - display-mode: { text: 1 }
      - text: { row: 0, equals: "abc" }
      - set-text-home: 0x0001
      - text: { row: 0, equals: "bc" }
      - set-text-home: 0x1501
      - text: { row: 0, equals: "XY" }

  - id: t6963c.text.area
    title: Rows begin one text area apart, be it wider or narrower than the glass
    clauses: [t6963c.text-area]
    glass: { width: 240, scan: single }
    steps:
      - set-address-pointer: 0x0014
      - auto-write
      - write: { text: "20" }
      - auto-reset
      - set-address-pointer: 0x0028
      - auto-write
      - write: { text: "40" }
      - auto-reset
      - set-address-pointer: 0x0050
      - auto-write
      - write: { text: "80" }
      - auto-reset
      - display-mode: { text: 1 }
      - set-text-area: 40
      - text: { row: 1, equals: "40" }
      - text: { row: 2, equals: "80" }
      - set-text-area: 20
      - text: { row: 1, equals: "20" }
      - text: { row: 2, equals: "40" }
      - text: { row: 0, column: 20, equals: "20" }

  - id: t6963c.text.font-6x8
    title: With FS high 40 characters fill a row, each 6 dots wide
    clauses: [t6963c.font-6x8]
    glass: { width: 240 }
    steps:
      - pins: { FS: 1, for: 20ms }
      - set-text-area: 40
      - set-graphic-area: 40
      - set-address-pointer: 0x1C00
      - write-stay: 0x21
      - set-address-pointer: 0x0000
      - auto-write
      - write: [0x80, 0x80]
      - auto-reset
      - set-address-pointer: 0x0026
      - auto-write
      - write: { text: "ABC" }
      - auto-reset
      - display-mode: { text: 1 }
      - frame: { x: 0, y: 0, rows: ["#....# #....#"] }
      - text: { row: 0, column: 38, equals: "AB" }
      - text: { row: 1, equals: "C" }

  - id: t6963c.glyph.datasheet-example
    title: With offset 2, code 80h is drawn from 1400h
    clauses: [t6963c.offset-register, t6963c.cg-address, t6963c.cg-internal, t6963c.bit-order]
    steps:
      - set-address-pointer: 0x1C00
      - auto-write
      - write: { times: 8, bytes: [0x00] }
      - auto-reset
      - set-address-pointer: 0x1400
      - auto-write
      - write: [0x00, 0x1F, 0x04, 0x04, 0x04, 0x04, 0x04, 0x00]
      - auto-reset
      - set-address-pointer: 0x0000
      - write-stay: 0x80
      - set-offset-register: 2
      - display-mode: { text: 1 }
      - frame:
          x: 0
          y: 0
          rows:
            - "........"
            - "...#####"
            - ".....#.."
            - ".....#.."
            - ".....#.."
            - ".....#.."
            - ".....#.."
            - "........"

  - id: t6963c.glyph.external
    title: In external mode the codes below 80h are user glyphs as well
    clauses: [t6963c.cg-external, t6963c.cg-internal, t6963c.cg-address]
    steps:
      - set-address-pointer: 0x1800
      - write-stay: 0x81
      - set-address-pointer: 0x1908
      - write-stay: 0xC3
      - set-address-pointer: 0x1BF8
      - write-stay: 0xE7
      - set-address-pointer: 0x1C00
      - write-stay: 0xF0
      - set-address-pointer: 0x1FFF
      - write-stay: 0x0F
      - set-address-pointer: 0x0000
      - auto-write
      - write: [0x00, 0x21, 0x7F, 0x80, 0xFF]
      - auto-reset
      - display-mode: { text: 1 }
      - mode-set: { mode: or, external: 1 }
      - frame: { x: 0, y: 0, rows: ["#......# ##....## ###..### ####...."] }
      - frame: { x: 32, y: 7, rows: ["....####"] }
      - mode-set: { mode: or }
      - text: { row: 0, equals: " A" }
      - frame: { x: 24, y: 0, rows: ["####...."] }
      - frame: { x: 32, y: 7, rows: ["....####"] }

  - id: t6963c.attribute.values
    title: Normal, reversed, hidden, blinking and hidden blinking characters
    clauses:
      - t6963c.attribute-normal
      - t6963c.attribute-reverse
      - t6963c.attribute-inhibit
      - t6963c.attribute-blink
      - t6963c.attribute-no-graphics
    steps:
      - set-address-pointer: 0x1C00
      - auto-write
      - write: [0xF0, 0x3C]
      - auto-reset
      - set-address-pointer: 0x0000
      - auto-write
      - write: { times: 5, bytes: [0x80] }
      - auto-reset
      - set-address-pointer: 0x0400
      - auto-write
      - write: [0x00, 0x05, 0x03, 0x08, 0x0B]
      - auto-reset
      - set-address-pointer: 0x041E
      - auto-write
      - write: { times: 5, bytes: [0xFF] }
      - auto-reset
      - mode-set: { mode: attribute }
      - display-mode: { text: 1, graphics: 1 }
      - frame:
          x: 0
          y: 0
          rows:
            - "####.... ....#### ........ ****.... ........"
            - "..####.. ##....## ........ ..****.. ........"

  - id: t6963c.attribute.high-bits
    title: The upper four bits of an attribute change nothing
    clauses: [t6963c.attribute-high-bits]
    steps:
      - set-address-pointer: 0x1C00
      - write-stay: 0xF0
      - set-address-pointer: 0x0000
      - auto-write
      - write: { times: 4, bytes: [0x80] }
      - auto-reset
      - set-address-pointer: 0x0400
      - auto-write
      - write: [0xF0, 0xA5, 0x53, 0xF8]
      - auto-reset
      - mode-set: { mode: attribute }
      - display-mode: { text: 1, graphics: 1 }
      - frame: { x: 0, y: 0, rows: ["####.... ....#### ........ ****...."] }

  - id: t6963c.attribute.place
    title: One attribute byte, counted from graphic home, rules one whole cell
    clauses: [t6963c.attribute-place, t6963c.attribute-reverse]
    glass: { width: 240, scan: single }
    steps:
      - set-graphic-home: 0x0900
      - set-address-pointer: 0x001E
      - auto-write
      - write: [0x00, 0x00, 0x00]
      - auto-reset
      - set-address-pointer: 0x091E
      - auto-write
      - write: [0x00, 0x05, 0x00]
      - auto-reset
      - set-address-pointer: 0x01DF
      - write-stay: 0x00
      - set-address-pointer: 0x0ADF
      - write-stay: 0x05
      - mode-set: { mode: attribute }
      - display-mode: { text: 1, graphics: 1 }
      - frame: { x: 0, y: 8, width: 8, height: 8, all: "." }
      - frame: { x: 8, y: 8, width: 8, height: 8, all: "#" }
      - frame: { x: 16, y: 8, width: 8, height: 8, all: "." }
      - frame: { x: 232, y: 120, width: 8, height: 8, all: "#" }

  - id: t6963c.attribute.external
    title: Attributes apply to external characters too
    clauses: [t6963c.attribute-reverse, t6963c.cg-external]
    steps:
      - set-address-pointer: 0x1908
      - write-stay: 0xF0
      - set-address-pointer: 0x0000
      - auto-write
      - write: [0x21, 0x21]
      - auto-reset
      - set-address-pointer: 0x0400
      - auto-write
      - write: [0x00, 0x05]
      - auto-reset
      - mode-set: { mode: attribute, external: 1 }
      - display-mode: { text: 1, graphics: 1 }
      - frame: { x: 0, y: 0, rows: ["####.... ....####"] }

  - id: t6963c.attribute.blink-reverse
    title: Whether a blinking reversed character alternates with a blank cell
    clauses: [t6963c.attribute-blink-reverse]
    level: observed
    steps:
      - set-address-pointer: 0x1C00
      - write-stay: 0xF0
      - set-address-pointer: 0x0000
      - write-stay: 0x80
      - set-address-pointer: 0x0400
      - write-stay: 0x0D
      - mode-set: { mode: attribute }
      - display-mode: { text: 1, graphics: 1 }
      - frame: { x: 0, y: 0, rows: ["....****"] }

  - id: t6963c.attribute.undefined
    title: Whether undefined attributes show the character as it is
    clauses: [t6963c.attribute-undefined]
    level: observed
    steps:
      - set-address-pointer: 0x1C00
      - write-stay: 0xF0
      - set-address-pointer: 0x0000
      - auto-write
      - write: { times: 5, bytes: [0x80] }
      - auto-reset
      - set-address-pointer: 0x0400
      - auto-write
      - write: [0x01, 0x02, 0x04, 0x06, 0x07]
      - auto-reset
      - mode-set: { mode: attribute }
      - display-mode: { text: 1, graphics: 1 }
      - frame: { x: 0, y: 0, rows: ["####.... ####.... ####.... ####.... ####...."] }
