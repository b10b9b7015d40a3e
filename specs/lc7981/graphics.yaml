# Graphics on the glass: bit order, pitches, row length, duty and start address.
format: 1
controller: lc7981
cases:
  - id: lc7981.graphics.bit-order
    title: Bit 0 is leftmost, and rows follow each other 30 bytes apart
    clauses: [lc7981.graphic-mode, lc7981.bit-order]
    glass: { width: 240 }
    steps:
      - cursor-address: 0x0000
      - write-data
      - write: [0x01, 0x35]
      - cursor-address: 0x001E
      - write-data
      - write: [0x80, 0xF0]
      - frame: { x: 0, y: 0, rows: ["#....... #.#.##..", ".......# ....####"] }

  - id: lc7981.graphics.corners
    title: At a duty of 128 the first and last rows reach the corners
    clauses: [lc7981.glass-size, lc7981.duty]
    glass: { width: 240, scan: single }
    steps:
      - cursor-address: 0x0000
      - write-data
      - write: 0x03
      - cursor-address: 0x001D
      - write-data
      - write: 0xC0
      - cursor-address: 0x0780
      - write-data
      - write: 0x0F
      - cursor-address: 0x0EE2
      - write-data
      - write: 0x05
      - cursor-address: 0x0EFF
      - write-data
      - write: 0xA0
      - duty: 64
      - duty: 128
      - frame: { x: 0, y: 0, rows: ["##......"] }
      - frame: { x: 232, y: 0, rows: ["......##"] }
      - frame: { x: 0, y: 64, rows: ["####...."] }
      - frame: { x: 0, y: 127, rows: ["#.#....."] }
      - frame: { x: 232, y: 127, rows: [".....#.#"] }

  - id: lc7981.graphics.display-off
    title: Switching the display off blanks the glass and keeps the picture
    clauses: [lc7981.display-on]
    steps:
      - cursor-address: 0x0000
      - write-data
      - write: 0x0F
      - mode-control: { display: 0, graphics: 1 }
      - frame: { x: 0, y: 0, all: "." }
      - mode-control: { display: 1, graphics: 1 }
      - frame: { x: 0, y: 0, rows: ["####...."] }

  - id: lc7981.graphics.pitch-6
    title: At a pitch of 6 a byte gives 6 dots, and 40 fill a row
    clauses: [lc7981.hp-graphics, lc7981.character-count]
    steps:
      - character-pitch: { hp: 6 }
      - character-count: 40
      - cursor-address: 0x0000
      - write-data
      - write: [0xFF, 0x00, 0xFF]
      - cursor-address: 0x0026
      - write-data
      - write: [0x00, 0xFF, 0x00, 0xFF, 0x00]
      - frame: { x: 0, y: 0, rows: ["###### ...... ######", "...... ###### ......"] }
      - frame: { x: 228, y: 0, rows: ["...... ######"] }

  - id: lc7981.graphics.pitch-7
    title: At a pitch of 7 a byte gives 7 dots
    clauses: [lc7981.hp-graphics, lc7981.character-count]
    steps:
      - character-pitch: { hp: 7 }
      - character-count: 34
      - cursor-address: 0x0000
      - write-data
      - write: [0xFF, 0x00, 0xFF]
      - cursor-address: 0x0022
      - write-data
      - write: [0x00, 0xFF, 0x00]
      - frame: { x: 0, y: 0, rows: ["####### ....... #######", "....... ####### ......."] }

  - id: lc7981.graphics.pitch-bits
    title: Whether a pitch of 6 shows the low six bits
    clauses: [lc7981.hp-graphics-bits]
    level: observed
    steps:
      - character-pitch: { hp: 6 }
      - character-count: 40
      - cursor-address: 0x0000
      - write-data
      - write: [0xC1, 0x20]
      - frame: { x: 0, y: 0, rows: ["#..... .....#"] }

  - id: lc7981.graphics.vertical-pitch
    title: The vertical pitch leaves graphics alone
    clauses: [lc7981.vp-graphics]
    glass: { width: 240 }
    steps:
      - cursor-address: 0x0000
      - write-data
      - write: 0x0F
      - cursor-address: 0x001E
      - write-data
      - write: 0xF0
      - cursor-address: 0x003C
      - write-data
      - write: 0x3C
      - character-pitch: { vp: 16 }
      - frame:
          x: 0
          y: 0
          rows:
            - "####...."
            - "....####"
            - "..####.."
      - character-pitch: { vp: 1 }
      - frame:
          x: 0
          y: 0
          rows:
            - "####...."
            - "....####"
            - "..####.."

  - id: lc7981.graphics.row-length
    title: Rows begin one character count apart, from 2 up to 256
    clauses: [lc7981.character-count]
    steps:
      - cursor-address: 0x0002
      - write-data
      - write: 0x01
      - cursor-address: 0x001E
      - write-data
      - write: 0x00
      - cursor-address: 0x0020
      - write-data
      - write: 0x03
      - cursor-address: 0x0040
      - write-data
      - write: 0x07
      - cursor-address: 0x0080
      - write-data
      - write: 0x00
      - cursor-address: 0x0100
      - write-data
      - write: 0x0F
      - character-count: 32
      - frame: { x: 0, y: 1, rows: ["##......", "###....."] }
      - character-count: 2
      - frame: { x: 0, y: 1, rows: ["#......."] }
      - character-count: 256
      - frame: { x: 0, y: 1, rows: ["####...."] }

  - id: lc7981.graphics.odd-row-length
    title: Whether an odd character count is taken as it is
    clauses: [lc7981.character-count-odd]
    level: observed
    breaks: [register-range]
    steps:
      - cursor-address: 0x001E
      - write-data
      - write: [0x01, 0x03, 0x07]
      - character-count: 31
      - frame: { x: 0, y: 1, rows: ["##......"] }

  - id: lc7981.graphics.duty-64
    title: Whether a duty of 64 leaves the lower half of the glass blank
    clauses: [lc7981.duty-64]
    level: observed
    steps:
      - cursor-address: 0x0000
      - write-data
      - write: 0x0F
      - cursor-address: 0x0780
      - write-data
      - write: 0xF0
      - duty: 64
      - frame: { x: 0, y: 0, rows: ["####...."] }
      - frame: { x: 0, y: 64, rows: ["........"] }

  - id: lc7981.graphics.start-address
    title: The start address moves the picture by a byte, a row or a page
    clauses: [lc7981.start-address]
    glass: { width: 240 }
    steps:
      - cursor-address: 0x0000
      - write-data
      - write: [0x01, 0x03]
      - cursor-address: 0x001E
      - write-data
      - write: 0x07
      - cursor-address: 0x0100
      - write-data
      - write: 0x0F
      - cursor-address: 0x011E
      - write-data
      - write: 0x1F
      - start-address: 0x0001
      - frame: { x: 0, y: 0, rows: ["##......"] }
      - start-address: 0x001E
      - frame: { x: 0, y: 0, rows: ["###....."] }
      - start-address: 0x0100
      - frame: { x: 0, y: 0, rows: ["####....", "#####..."] }

  - id: lc7981.graphics.start-address-bytes
    title: Each byte of the start address is set alone, with no carry
    clauses: [lc7981.start-address]
    steps:
      - cursor-address: 0x0010
      - write-data
      - write: 0x01
      - cursor-address: 0x0090
      - write-data
      - write: 0x03
      - cursor-address: 0x0110
      - write-data
      - write: 0x07
      - cursor-address: 0x0190
      - write-data
      - write: 0x0F
      - start-low: 0x90
      - frame: { x: 0, y: 0, rows: ["##......"] }
      - start-low: 0x10
      - frame: { x: 0, y: 0, rows: ["#......."] }
      - start-high: 0x01
      - frame: { x: 0, y: 0, rows: ["###....."] }
      - start-low: 0x90
      - frame: { x: 0, y: 0, rows: ["####...."] }

  - id: lc7981.graphics.cursor
    title: Whether graphics stay as they are with the cursor bits set
    clauses: [lc7981.cursor-in-graphics]
    level: observed
    steps:
      - cursor-address: 0x0000
      - write-data
      - write: 0x0F
      - cursor-position: 1
      - cursor-address: 0x0000
      - mode-control: { graphics: 1, cursor: 1 }
      - frame: { x: 0, y: 0, rows: ["####...."] }
