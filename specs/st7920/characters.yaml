# What DDRAM's codes show: ROM characters, compared by code, and user-defined glyphs, compared by dot.
format: 1
controller: st7920
cases:
  - id: st7920.text.ascii
    title: 20h to 7Eh show ASCII
    clauses: [st7920.half-width-codes, st7920.word-order]
    glass: { least-width: 128 }
    steps:
      - write: { count: 16, from: 0x20 }
      - set-ddram-address: 0x10
      - write: { count: 16, from: 0x30 }
      - text: [" !\"#$%&'()*+,-./", "0123456789:;<=>?"]
      - set-ddram-address: 0x00
      - write: { count: 16, from: 0x40 }
      - set-ddram-address: 0x10
      - write: { count: 16, from: 0x50 }
      - text: ["@ABCDEFGHIJKLMNO", "PQRSTUVWXYZ[\\]^_"]
      - set-ddram-address: 0x00
      - write: { count: 16, from: 0x60 }
      - set-ddram-address: 0x10
      - write: [{ count: 15, from: 0x70 }, 0x20]
      - text: ["`abcdefghijklmno", "pqrstuvwxyz{|}~"]

  - id: st7920.text.symbols
    title: Codes below 20h are symbols, not user glyphs, unless the high byte is 0
    clauses: [st7920.half-width-codes]
    glass: { least-width: 80 }
    steps:
      - write: [0x03, 0x04, 0x05, 0x06, 0x18, 0x19]
      - text: ["♥♦♣♠↑↓"]

  - id: st7920.text.half-width-cell
    title: The high byte fills the left 8 dots of a position, and the low byte the right 8
    clauses: [st7920.half-width-codes, st7920.word-order]
    steps:
      - write: { text: "M  M" }
      - text: ["M  M"]
      - frame: { x: 8, y: 0, width: 16, height: 16, all: "." }
      - frame: { x: 32, y: 0, all: "." }
      - frame: { x: 0, y: 16, all: "." }

  - id: st7920.text.full-width
    title: A two-byte code shows one character, between half-width ones
    clauses: [st7920.full-width-codes]
    steps:
      # Both characters are in Big5 and in GB 2312.
      - write: { text: "ab中文cd" }
      - text: ["ab中文cd"]
      - frame: { x: 64, y: 0, all: "." }

  - id: st7920.text.gb-codes
    title: The LG256641 shows GB 2312, from its first Chinese character to its last
    clauses: [st7920.lg256641.gb-rom, st7920.full-width-codes]
    modules: [lg256641]
    steps:
      - write: [0xB0, 0xA1, 0xD6, 0xD0, 0xCE, 0xC4, 0xF7, 0xFE]
      - text: ["啊中文齄"]

  - id: st7920.text.lines
    title: The lines at 00h and 10h are shown, and those at 20h and 30h are not
    clauses: [st7920.ddram-lines, st7920.set-ddram-address]
    glass: { least-width: 80 }
    steps:
      - set-ddram-address: 0x20
      - write: { text: "third " }
      - set-ddram-address: 0x30
      - write: { text: "fourth" }
      - frame: { x: 0, y: 0, all: "." }
      - set-ddram-address: 0x10
      - write: { text: "second" }
      - set-ddram-address: 0x00
      - write: { text: "first " }
      - text: ["first", "second"]

  - id: st7920.cgram.glyph
    title: A glyph is drawn top row first, bit 15 leftmost, and follows later changes to CGRAM
    clauses: [st7920.cgram-layout, st7920.set-cgram-address]
    steps:
      - write: [0x00, 0x02]
      - set-cgram-address: 0x10
      - write: { times: 32, bytes: [0xFF] }
      - frame: { x: 0, y: 0, width: 16, height: 16, all: "#" }
      - set-cgram-address: 0x10
      - write: [0xFF, 0x00, 0x40, 0x00, 0x20, 0x00, 0x10, 0x00, 0x08, 0x00, 0x04, 0x00, 0x02, 0x00, 0x01, 0x00]
      - write: [0x00, 0x80, 0x00, 0x40, 0x00, 0x20, 0x00, 0x10, 0x00, 0x08, 0x00, 0x04, 0x00, 0x02, 0xC0, 0x01]
      - frame:
          x: 0
          y: 0
          rows:
            - "########........"
            - ".#.............."
            - "..#............."
            - "...#............"
            - "....#..........."
            - ".....#.........."
            - "......#........."
            - ".......#........"
            - "........#......."
            - ".........#......"
            - "..........#....."
            - "...........#...."
            - "............#..."
            - ".............#.."
            - "..............#."
            - "##.............#"

  - id: st7920.cgram.four-codes
    title: Codes 0, 2, 4 and 6 show the four glyphs
    clauses: [st7920.cgram-codes]
    steps:
      - write: [0x00, 0x00, 0x00, 0x02, 0x00, 0x04, 0x00, 0x06]
      - set-cgram-address: 0x00
      - write: { times: 128, bytes: [0x00] }
      - frame: { x: 0, y: 0, all: "." }
      - set-cgram-address: 0x00
      - write: [0x80, 0x00]
      - set-cgram-address: 0x10
      - write: [0xA0, 0x00]
      - set-cgram-address: 0x20
      - write: [0xA8, 0x00]
      - set-cgram-address: 0x30
      - write: [0xAA, 0x00]
      - set-cgram-address: 0x3F
      - write: [0x00, 0x0F]
      - frame: { x: 0, y: 0, rows: ["#............... #.#............. #.#.#........... #.#.#.#........."] }
      - frame: { x: 0, y: 15, rows: ["................ ................ ................ ............####"] }
