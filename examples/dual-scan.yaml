# Where the lower half of a dual-scan T6963C panel comes from. No built-in module is dual-scan, so
# these cases name a generic one. Put your own module's id under `modules` to try it.
format: 1
controller: t6963c
clauses:
  - id: lower-half
    statement: The lower half of the glass has the same addresses as the upper half, but with ad15 high.
    source: Toshiba T6963C (2002), p. 8
  - id: lower-cursor
    statement: The cursor's Y is 10h in the first line of the lower half.
    source: Toshiba T6963C (2002), p. 12
cases:
  - id: dual-scan.ram
    title: Each half has its own RAM
    clauses: [lower-half]
    modules: &panels [t6963c-128x160]
    steps:
      - set-address-pointer: 0x0400
      - write-stay: 0x5A
      - set-address-pointer: 0x8400
      - write-stay: 0xC3
      - read-stay
      - read: 0xC3
      - set-address-pointer: 0x0400
      - read-stay
      - read: 0x5A

  - id: dual-scan.graphics
    title: Row 79 ends the upper half, and row 80 starts again at graphic home plus 8000h
    clauses: [lower-half]
    modules: *panels
    steps:
      - set-address-pointer: 0x08F0
      - write-stay: 0xF0
      - set-address-pointer: 0x8400
      - write-stay: 0x33
      - display-mode: { graphics: 1 }
      - frame: { x: 0, y: 79, rows: ["####....", "..##..##"] }

  - id: dual-scan.text
    title: Text and the cursor reach the lower half
    clauses: [lower-half, lower-cursor]
    modules: *panels
    steps:
      - set-address-pointer: 0x8000
      - auto-write
      - write: { text: " low" }
      - auto-reset
      - set-cursor-pointer: { x: 0, y: 0x10 }
      - display-mode: { text: 1, cursor: 1 }
      - text: { row: 10, equals: " low" }
      - frame: { x: 0, y: 86, rows: ["........", "########"] }
