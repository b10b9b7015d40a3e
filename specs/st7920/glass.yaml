# How each module lays the chip's 256 x 32 picture on its glass.
format: 1
controller: st7920
cases:
  - id: st7920.glass.every-dot
    title: Every dot can be lit and darkened
    clauses: [st7920.yjd12864c-1.glass, st7920.gdm16032b.glass]
    hardware: { chips: 1, sizes: [128x64, 160x32] }
    steps:
      - write: { times: 32, bytes: [0x00, 0x00] }
      - set-cgram-address: 0
      - write: { times: 32, bytes: [0xFF] }
      - frame: { x: 0, y: 0, all: "#" }
      - set-cgram-address: 0
      - write: { times: 32, bytes: [0x00] }
      - frame: { x: 0, y: 0, all: "." }

  - id: st7920.glass.folded-text
    title: The four text rows start at 00h, 10h, 08h and 18h
    clauses: [st7920.yjd12864c-1.glass]
    hardware: { chips: 1, sizes: [128x64] }
    steps:
      - write: { text: "00h starts row 108h starts row 3" }
      - set-ddram-address: 0x10
      - write: { text: "10h starts row 218h starts row 4" }
      - text: ["00h starts row 1", "10h starts row 2", "08h starts row 3", "18h starts row 4"]

  - id: st7920.glass.folded-graphics
    title: X 0 to 7 are the upper half, and X 8 to 15 the lower
    clauses: [st7920.yjd12864c-1.glass]
    hardware: { chips: 1, sizes: [128x64] }
    steps:
      - function-set: { re: 1 }
      - function-set: { re: 1, g: 1 }
      - set-gdram-address: { y: 0, x: 7 }
      - write: [0x00, 0x00, 0x00, 0x00]
      - set-gdram-address: { y: 31, x: 15 }
      - write: [0x00, 0x00]
      - frame: { x: 112, y: 63, all: "." }
      - set-gdram-address: { y: 0, x: 7 }
      - write: [0x00, 0x07, 0xD0, 0x00]
      - set-gdram-address: { y: 31, x: 15 }
      - write: [0x80, 0x0B]
      - set-gdram-address: { y: 32, x: 0 }
      - write: [0x2F, 0xFF]
      - frame: { x: 112, y: 0, rows: [".............###"] }
      - frame: { x: 0, y: 32, rows: ["##.#............"] }
      - frame: { x: 112, y: 63, rows: ["#...........#.##"] }

  - id: st7920.glass.folded-reverse
    title: A reversed line is two text rows of the folded glass
    clauses: [st7920.yjd12864c-1.glass, st7920.reverse-toggles]
    hardware: { chips: 1, sizes: [128x64] }
    steps:
      - function-set: { re: 1 }
      - reverse: 0
      - frame: { x: 0, y: 32, height: 16, all: "#" }
      - frame: { x: 0, y: 48, height: 16, all: "." }
      - reverse: 0

  - id: st7920.glass.narrow-text
    title: Each row shows the first 20 characters of its line
    clauses: [st7920.gdm16032b.glass]
    hardware: { chips: 1, sizes: [160x32] }
    steps:
      - write: { text: "ABCDEFGHIJKLMNOPQRST-not shown- " }
      - set-ddram-address: 0x10
      - write: { text: "abcdefghijklmnopqrst-not shown- " }
      - text: ["ABCDEFGHIJKLMNOPQRST", "abcdefghijklmnopqrst"]

  - id: st7920.glass.narrow-graphics
    title: X=9 is the right edge, and X 10 to 15 are not shown
    clauses: [st7920.gdm16032b.glass]
    hardware: { chips: 1, sizes: [160x32] }
    steps:
      - function-set: { re: 1 }
      - function-set: { re: 1, g: 1 }
      - set-gdram-address: { y: 31, x: 0 }
      - write: [{ times: 20, bytes: [0x00] }, { times: 12, bytes: [0xFF] }]
      - frame: { x: 0, y: 31, all: "." }
      - set-gdram-address: { y: 31, x: 9 }
      - write: [0x80, 0x0B]
      - frame: { x: 144, y: 31, rows: ["#...........#.##"] }

  - id: st7920.glass.two-chip-every-dot
    title: Every dot can be lit and darkened
    clauses: [st7920.lg256641.glass]
    hardware: { chips: 2 }
    glass: { height: 64 }
    steps:
      - chip: both
      - write: { times: 32, bytes: [0x00, 0x00] }
      - set-cgram-address: 0
      - write: { times: 32, bytes: [0xFF] }
      - frame: { x: 0, y: 0, all: "#" }
      - set-cgram-address: 0
      - write: { times: 32, bytes: [0x00] }
      - frame: { x: 0, y: 0, all: "." }

  - id: st7920.glass.two-chip-text
    title: E1 writes the upper two rows of 32 characters, and E2 the lower two
    clauses: [st7920.lg256641.glass]
    hardware: { chips: 2 }
    glass: { width: 256 }
    steps:
      - write: { text: "Row 1 is on E1, from 00h to 0Fh.Row 2 is on E1, from 10h to 1Fh." }
      - chip: 2
      - write: { text: "Row 3 is on E2, from 00h to 0Fh.Row 4 is on E2, from 10h to 1Fh." }
      - text:
          - "Row 1 is on E1, from 00h to 0Fh."
          - "Row 2 is on E1, from 10h to 1Fh."
          - "Row 3 is on E2, from 00h to 0Fh."
          - "Row 4 is on E2, from 10h to 1Fh."

  - id: st7920.glass.two-chip-graphics
    title: Each chip's GDRAM spans the full width of its half
    clauses: [st7920.lg256641.glass]
    hardware: { chips: 2 }
    glass: { width: 256 }
    steps:
      - chip: both
      - function-set: { re: 1 }
      - function-set: { re: 1, g: 1 }
      - set-gdram-address: { y: 0, x: 0 }
      - write: [0x00, 0x00]
      - set-gdram-address: { y: 31, x: 15 }
      - write: [0x00, 0x00]
      - chip: 1
      - set-gdram-address: { y: 31, x: 15 }
      - write: [0x00, 0x07]
      - frame: { x: 240, y: 63, all: "." }
      - chip: 2
      - set-gdram-address: { y: 0, x: 0 }
      - write: [0xD0, 0x00]
      - set-gdram-address: { y: 31, x: 15 }
      - write: [0x80, 0x0B]
      - frame: { x: 0, y: 0, rows: ["................"] }
      - frame: { x: 240, y: 31, rows: [".............###"] }
      - frame: { x: 0, y: 32, rows: ["##.#............"] }
      - frame: { x: 240, y: 63, rows: ["#...........#.##"] }
