# What the glass shows where the datasheets are silent or at odds. Each case states the likeliest outcome, records
# whether the part agrees, and never fails.
format: 1
controller: st7920
cases:
  - id: st7920.observed.re-and-g-together
    title: Whether one function set can set both RE and G, and whether a second does
    clauses: [st7920.function-set-two-changes]
    level: observed
    breaks: [function-set-one-change]
    steps:
      - function-set: { re: 1 }
      - set-gdram-address: { y: 0, x: 0 }
      - write: [0xF0, 0x0F]
      - function-set: { re: 0 }
      - function-set: { re: 1, g: 1 }
      - frame: { x: 0, y: 0, rows: ["####........####"] }
      - function-set: { re: 1, g: 1 }
      - frame: { x: 0, y: 0, rows: ["####........####"] }

  - id: st7920.observed.graphics-in-basic-set
    title: Whether graphics stay on with RE=0, with DB1 set and then clear
    clauses: [st7920.graphics-in-basic-set]
    level: observed
    steps:
      - function-set: { re: 1 }
      - function-set: { re: 1, g: 1 }
      - set-gdram-address: { y: 0, x: 0 }
      - write: [0xF0, 0x0F]
      - function-set: { re: 0, g: 1 }
      - frame: { x: 0, y: 0, rows: ["####........####"] }
      - function-set: { re: 0, g: 0 }
      - frame: { x: 0, y: 0, rows: ["####........####"] }

  - id: st7920.observed.graphics-overlap
    title: Whether text and graphics combine by XOR
    clauses: [st7920.graphics-overlap]
    level: observed
    steps:
      - write: [0x00, 0x00]
      - set-cgram-address: 0
      - write: [0xFF, 0x00]
      - function-set: { re: 1 }
      - function-set: { re: 1, g: 1 }
      - set-gdram-address: { y: 0, x: 0 }
      - write: [0xF0, 0xF0]
      - frame: { x: 0, y: 0, rows: ["....########...."] }

  - id: st7920.observed.graphics-display-off
    title: Whether graphics still show with D=0
    clauses: [st7920.graphics-display-off]
    level: observed
    steps:
      - display-control: { d: 0 }
      - function-set: { re: 1 }
      - function-set: { re: 1, g: 1 }
      - set-gdram-address: { y: 0, x: 0 }
      - write: [0xFF, 0xFF]
      - frame: { x: 0, y: 0, rows: ["################"] }

  - id: st7920.observed.scroll-text
    title: Whether a scroll moves text up, bringing in the third and fourth lines
    clauses: [st7920.scroll-mapping]
    level: observed
    steps:
      - write: { text: "L1" }
      - set-ddram-address: 0x10
      - write: { text: "L2" }
      - set-ddram-address: 0x20
      - write: { text: "L3" }
      - set-ddram-address: 0x30
      - write: { text: "L4" }
      - function-set: { re: 1 }
      - scroll-select: 1
      - set-scroll-address: 16
      - text: ["L2", "L3"]
      - set-scroll-address: 48
      - text: ["L4", "L1"]
      - set-scroll-address: 0

  - id: st7920.observed.scroll-graphics
    title: Whether scroll address n puts GDRAM row n at the top
    clauses: [st7920.scroll-mapping]
    level: observed
    steps:
      - function-set: { re: 1 }
      - function-set: { re: 1, g: 1 }
      - set-gdram-address: { y: 0, x: 0 }
      - write: [0x00, 0x00]
      - set-gdram-address: { y: 37, x: 0 }
      - write: [0xF0, 0x0F]
      - scroll-select: 1
      - set-scroll-address: 37
      - frame: { x: 0, y: 0, rows: ["####........####"] }
      - set-scroll-address: 0

  - id: st7920.observed.reverse-two-lines
    title: Whether two lines can be reversed at once
    clauses: [st7920.reverse-extent]
    level: observed
    steps:
      - function-set: { re: 1 }
      - reverse: 0
      - reverse: 1
      - frame: { x: 0, y: 0, height: 32, all: "#" }
      - reverse: 1
      - reverse: 0

  - id: st7920.observed.reverse-graphics
    title: Whether Reverse inverts graphics
    clauses: [st7920.reverse-extent]
    level: observed
    steps:
      - function-set: { re: 1 }
      - function-set: { re: 1, g: 1 }
      - set-gdram-address: { y: 0, x: 0 }
      - write: [0xF0, 0x0F]
      - reverse: 0
      - frame: { x: 0, y: 0, rows: ["....########...."] }
      - reverse: 0

  - id: st7920.observed.shift-wraps
    title: Whether each line rotates by itself
    clauses: [st7920.shift-wraps]
    level: observed
    steps:
      - set-ddram-address: 0x0F
      - write: { text: "L1" }
      - set-ddram-address: 0x1F
      - write: { text: "L2" }
      - shift: { sc: 1, rl: 1 }
      - text: ["L1", "L2"]
      - shift: { sc: 1, rl: 0 }

  - id: st7920.observed.shift-undone
    title: Whether Home, and then Clear, undo a display shift
    clauses: [st7920.shift-undone]
    level: observed
    steps:
      # The two shifts cancel on a part that undoes neither.
      - write: { text: "  AB" }
      - shift: { sc: 1, rl: 1 }
      - home
      - text: ["  AB"]
      - shift: { sc: 1, rl: 0 }
      - clear
      - write: { text: "  CD" }
      - text: ["  CD"]

  - id: st7920.observed.entry-shift-on-read
    title: Whether the display stays put on a read with S=1
    clauses: [st7920.entry-shift-on-read]
    level: observed
    steps:
      - write: { text: "    AB" }
      - entry-mode: { id: 1, s: 1 }
      - set-ddram-address: 2
      - read: [any, 0x41, 0x42]
      - text: ["    AB"]
      # A read the other way undoes any shift.
      - entry-mode: { id: 0, s: 1 }
      - set-ddram-address: 2
      - read: [any, 0x41, 0x42]

  - id: st7920.observed.cgram-code-aliases
    title: Whether 0003h, 000Ah and 000Bh show the glyph of 0002h
    clauses: [st7920.cgram-code-aliases]
    level: observed
    steps:
      - write: [0x00, 0x03, 0x00, 0x0A, 0x00, 0x0B]
      - set-cgram-address: 0x10
      - write: [0xF0, 0x0F]
      - frame: { x: 0, y: 0, rows: ["####........#### ####........#### ####........####"] }

  - id: st7920.observed.full-width-misaligned
    title: Whether a full-width code that straddles two words still shows its character
    clauses: [st7920.full-width-misaligned]
    level: observed
    steps:
      - write: { text: "a中b" }
      - text: ["a中b"]

  - id: st7920.observed.serial-deselected
    title: Whether a frame clocked with CS low is ignored
    clauses: [st7920.serial-deselected]
    level: observed
    interfaces: [serial]
    breaks: [clock-while-deselected]
    steps:
      - write: { text: "on" }
      - wait: 100us
      # The frame for 08h, display off, is five 1s, eleven 0s, a 1 and seven 0s.
      - pins: { CS: 0 }
      - pins: { SID: 1 }
      - repeat: { times: 5, steps: [{ pins: { SCLK: 1 } }, { pins: { SCLK: 0 } }] }
      - pins: { SID: 0 }
      - repeat: { times: 11, steps: [{ pins: { SCLK: 1 } }, { pins: { SCLK: 0 } }] }
      - pins: { SID: 1 }
      - pins: { SCLK: 1 }
      - pins: { SCLK: 0 }
      - pins: { SID: 0 }
      - repeat: { times: 7, steps: [{ pins: { SCLK: 1 } }, { pins: { SCLK: 0 } }] }
      - wait: 100us
      - text: ["on"]

  - id: st7920.observed.serial-read-frame
    title: Whether a frame for display off is ignored when it has RW=1
    clauses: [st7920.serial-read-frame]
    level: observed
    interfaces: [serial]
    breaks: [serial-framing]
    steps:
      - write: { text: "on" }
      - wait: 100us
      - bits: "11111100 00000000 10000000"
      - wait: 100us
      - text: ["on"]
