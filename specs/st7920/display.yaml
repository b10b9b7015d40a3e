# Display Control, Standby, scrolling and Reverse. A case undoes its own reversals: only a reset clears them.
format: 1
controller: st7920
cases:
  - id: st7920.display.on-off
    title: D hides the text and brings it back, with what was written meanwhile
    clauses: [st7920.display-on-off, st7920.display-off-keeps-ddram]
    glass: { least-width: 80 }
    steps:
      - write: { text: "seen" }
      - text: ["seen"]
      - display-control: { d: 0 }
      - frame: { x: 0, y: 0, all: "." }
      - write: { text: " again" }
      - frame: { x: 0, y: 0, all: "." }
      - display-control: { d: 1 }
      - text: ["seen again"]

  - id: st7920.display.off-keeps-ddram
    title: DDRAM is kept, and can be used, while the display is off
    clauses: [st7920.display-off-keeps-ddram]
    steps:
      - write: [0x41, 0x42]
      - display-control: { d: 0 }
      - write: [0x43, 0x44]
      - set-ddram-address: 0
      - read: [any, 0x41, 0x42, 0x43, 0x44]

  - id: st7920.display.cursor
    title: C underlines the position that AC points at
    clauses: [st7920.cursor-on-off, st7920.home-sets-ac]
    steps:
      - set-ddram-address: 0x11
      - display-control: { d: 1, c: 1 }
      - frame: { x: 0, y: 0, height: 31, all: "." }
      - frame: { x: 0, y: 31, rows: ["................ ################ ................"] }
      - write: { text: "  " }
      - frame: { x: 0, y: 31, rows: ["................ ................ ################"] }
      - home
      - frame: { x: 0, y: 15, rows: ["################ ................"] }
      - frame: { x: 0, y: 16, all: "." }
      - display-control: { d: 1, c: 0 }
      - frame: { x: 0, y: 0, all: "." }

  - id: st7920.display.cursor-over-glyph
    title: The cursor lights all of a glyph's last row and darkens none of it
    clauses: [st7920.cursor-ors]
    steps:
      - set-cgram-address: 0x0E
      - write: [0x00, 0x00, 0x00, 0x00]
      - set-cgram-address: 0x0E
      - write: [0x3C, 0x3C, 0xF0, 0x0F]
      - set-ddram-address: 0
      - write: [0x00, 0x00]
      - set-ddram-address: 0
      - frame: { x: 0, y: 14, rows: ["..####....####..", "####........####"] }
      - display-control: { d: 1, c: 1 }
      - frame: { x: 0, y: 14, rows: ["..####....####..", "################"] }

  - id: st7920.display.blink
    title: B makes the character at AC blink, and no other
    clauses: [st7920.blink-on-off]
    steps:
      - set-cgram-address: 0
      - write: [0x00, 0x00]
      - set-cgram-address: 0
      - write: [0xF0, 0x0F]
      - set-ddram-address: 0
      - write: { times: 3, bytes: [0x00, 0x00] }
      - set-ddram-address: 1
      # What the character's dark dots do meanwhile is not documented.
      - display-control: { d: 1, b: 1 }
      - frame: { x: 0, y: 0, rows: ["####........#### ****????????**** ####........####"] }
      - display-control: { d: 1, c: 1, b: 1 }
      - frame: { x: 0, y: 0, rows: ["####........#### ****????????**** ####........####"] }
      - display-control: { d: 1, c: 1, b: 0 }
      - frame: { x: 0, y: 0, rows: ["####........#### ####........#### ####........####"] }

  - id: st7920.standby.keeps-ddram
    title: DDRAM survives standby
    clauses: [st7920.standby-keeps-ddram, st7920.standby-ends]
    steps:
      - write: { count: 8, from: 0x41 }
      - function-set: { re: 1 }
      - standby
      - wait: 20ms
      - function-set: { re: 0 }
      - set-ddram-address: 0
      - read: [any, { count: 8, from: 0x41 }]

  - id: st7920.standby.glass
    title: Standby blanks the glass until the next instruction
    clauses: [st7920.standby-halts, st7920.standby-ends, st7920.standby-keeps-ddram]
    glass: { least-width: 80 }
    steps:
      # The status read is listed among the instructions, so a poll might end standby.
      - ready: delay
      - write: { text: "asleep" }
      - function-set: { re: 1 }
      - standby
      - frame: { x: 0, y: 0, all: "." }
      - scroll-select: 0
      - text: ["asleep"]
      - standby
      - frame: { x: 0, y: 0, all: "." }
      - function-set: { re: 0 }
      - text: ["asleep"]

  # The direction of a scroll is not documented, so these cases ask only that a rule leaves its dot row.
  - id: st7920.scroll.displaces
    title: Each bit of the scroll address moves the picture, and address 0 brings it back
    clauses: [st7920.scroll-displaces, st7920.sr-enables-scroll]
    steps:
      - set-cgram-address: 0
      - write: [{ times: 16, bytes: [0x00] }, 0xFF, 0xFF, { times: 14, bytes: [0x00] }]
      - set-ddram-address: 0
      - write: [0x00, 0x00]
      - function-set: { re: 1 }
      - scroll-select: 1
      - frame: { x: 0, y: 8, rows: ["################"] }
      - set-scroll-address: 1
      - frame: { x: 0, y: 8, rows: ["................"] }
      - set-scroll-address: 2
      - frame: { x: 0, y: 8, rows: ["................"] }
      - set-scroll-address: 4
      - frame: { x: 0, y: 8, rows: ["................"] }
      - set-scroll-address: 8
      - frame: { x: 0, y: 8, rows: ["................"] }
      - set-scroll-address: 16
      - frame: { x: 0, y: 8, rows: ["................"] }
      - set-scroll-address: 32
      - frame: { x: 0, y: 8, rows: ["................"] }
      - set-scroll-address: 0
      - frame: { x: 0, y: 7, rows: ["................", "################", "................"] }

  - id: st7920.scroll.needs-sr
    title: With SR back at 0, a scroll address moves nothing
    clauses: [st7920.sr-enables-scroll]
    steps:
      - set-cgram-address: 0
      - write: [{ times: 16, bytes: [0x00] }, 0xFF, 0xFF, { times: 14, bytes: [0x00] }]
      - set-ddram-address: 0
      - write: [0x00, 0x00]
      - function-set: { re: 1 }
      - scroll-select: 1
      - scroll-select: 0
      - set-scroll-address: 4
      - frame: { x: 0, y: 7, rows: ["................", "################", "................"] }

  - id: st7920.scroll.keeps-memories
    title: Scrolling moves no data, and CGRAM can be addressed once SR is 0 again
    clauses: [st7920.sr-enables-cgram, st7920.scroll-displaces]
    steps:
      - write: [0x41, 0x42]
      - set-cgram-address: 0x15
      - write: [0x00, 0x00]
      - function-set: { re: 1 }
      - scroll-select: 1
      - set-scroll-address: 16
      - function-set: { re: 0 }
      - set-ddram-address: 0
      - read: [any, 0x41, 0x42]
      - function-set: { re: 1 }
      - set-scroll-address: 0
      - scroll-select: 0
      - function-set: { re: 0 }
      - set-cgram-address: 0x15
      - status: { equals: 0x15 }
      - write: [0x6B, 0xD2]
      - set-cgram-address: 0x15
      - read: [any, 0x6B, 0xD2]

  - id: st7920.reverse.each-line
    title: Reverse inverts the first or the second line, and the same instruction restores it
    clauses: [st7920.reverse-toggles]
    steps:
      - function-set: { re: 1 }
      - reverse: 0
      - frame: { x: 0, y: 0, height: 16, all: "#" }
      - frame: { x: 0, y: 16, height: 16, all: "." }
      - reverse: 0
      - frame: { x: 0, y: 0, all: "." }
      - reverse: 1
      - frame: { x: 0, y: 0, height: 16, all: "." }
      - frame: { x: 0, y: 16, height: 16, all: "#" }
      - reverse: 1
      - frame: { x: 0, y: 0, all: "." }

  - id: st7920.reverse.glyph
    title: A glyph's lit dots go dark in a reversed line
    clauses: [st7920.reverse-toggles]
    steps:
      - set-cgram-address: 0
      - write: [0x00, 0x00]
      - set-cgram-address: 0
      - write: [0xE1, 0x30]
      - set-ddram-address: 0
      - write: [0x00, 0x00]
      - function-set: { re: 1 }
      - reverse: 0
      - frame: { x: 0, y: 0, rows: ["...####.##..####"] }
      - reverse: 0
      - frame: { x: 0, y: 0, rows: ["###....#..##...."] }

  - id: st7920.reverse.hidden-lines
    title: Reversing the third or the fourth line shows nothing
    clauses: [st7920.reverse-hidden-lines]
    steps:
      - function-set: { re: 1 }
      - reverse: 2
      - frame: { x: 0, y: 0, all: "." }
      - reverse: 2
      - reverse: 3
      - frame: { x: 0, y: 0, all: "." }
      - reverse: 3

  - id: st7920.reverse.keeps-ddram
    title: Reverse changes the glass and not the codes
    clauses: [st7920.reverse-toggles]
    steps:
      - write: [0x41, 0x42]
      - function-set: { re: 1 }
      - reverse: 0
      - function-set: { re: 0 }
      - set-ddram-address: 0
      - read: [any, 0x41, 0x42, 0x20, 0x20]
      - function-set: { re: 1 }
      - reverse: 0
