# Character mode and its cursor. Pitches are measured with the cursor over spaces, since ROM dots are never compared.
format: 1
controller: lc7981
cases:
  - id: lc7981.text.rom-ascii
    title: Punctuation, digits and letters have their ASCII codes
    clauses: [lc7981.character-mode, lc7981.rom-ascii]
    glass: { width: 240 }
    steps:
      - mode-control: { graphics: 0 }
      - cursor-address: 0x0000
      - write-data
      - write: [{ count: 60, from: 0x20 }, { count: 26, from: 0x61 }]
      - text: { row: 0, equals: " !\"#$%&'()*+,-./0123456789:;<=" }
      - text: { row: 1, equals: ">?@ABCDEFGHIJKLMNOPQRSTUVWXYZ[" }
      - text: { row: 2, equals: "abcdefghijklmnopqrstuvwxyz" }

  - id: lc7981.text.mode-switch
    title: The same byte is a dot in graphics and a space in character mode
    clauses: [lc7981.character-mode, lc7981.graphic-mode]
    steps:
      - cursor-address: 0x0000
      - write-data
      - write: 0x20
      - frame: { x: 0, y: 0, rows: [".....#.."] }
      - mode-control: { graphics: 0 }
      - frame: { x: 0, y: 0, width: 8, height: 8, all: "." }
      - mode-control: { graphics: 1 }
      - frame: { x: 0, y: 0, rows: [".....#.."] }

  - id: lc7981.text.display-off
    title: Switching the display off hides text and cursor
    clauses: [lc7981.display-on]
    glass: { least-width: 24 }
    steps:
      - cursor-address: 0x0000
      - write-data
      - write: { text: "Hi" }
      - mode-control: { display: 0, cursor: 1 }
      - frame: { x: 0, y: 0, all: "." }
      - mode-control: { display: 1 }
      - text: { row: 0, equals: "Hi" }

  - id: lc7981.text.corners
    title: At pitches of 8, 16 rows of 30 characters fill the glass
    clauses: [lc7981.glass-size, lc7981.character-count]
    glass: { width: 240 }
    steps:
      - mode-control: { graphics: 0 }
      - cursor-address: 0x001D
      - write-data
      - write: { text: "AB" }
      - cursor-address: 0x01DF
      - write-data
      - write: { text: "C" }
      - text: { row: 0, column: 29, equals: "A" }
      - text: { row: 1, equals: "B" }
      - text: { row: 15, column: 29, equals: "C" }

  - id: lc7981.text.start-address
    title: The start address scrolls the text, and the cursor with it
    clauses: [lc7981.start-address, lc7981.cursor-place]
    steps:
      - mode-control: { cursor: 1 }
      - cursor-address: 0x0000
      - write-data
      - write: { text: "no" }
      - cursor-address: 0x0A1E
      - write-data
      - write: { text: "Hi  " }
      - cursor-address: 0x0A20
      - start-address: 0x0A1E
      - text: { row: 0, equals: "Hi" }
      - frame: { x: 16, y: 7, rows: ["######## ........"] }

  - id: lc7981.text.pitch-6
    title: At a pitch of 6 cells and cursor are 6 dots wide, and 40 fill a row
    clauses: [lc7981.hp-characters, lc7981.cursor-width, lc7981.character-count]
    glass: { width: 240 }
    steps:
      - mode-control: { cursor: 1 }
      - character-pitch: { hp: 6 }
      - character-count: 40
      - cursor-address: 0x0026
      - write-data
      - write: { text: "ABC" }
      - cursor-address: 0x0000
      - write-data
      - write: { text: "   " }
      - cursor-address: 0x0001
      - frame: { x: 0, y: 7, rows: ["...... ###### ......"] }
      - text: { row: 0, column: 38, equals: "AB" }
      - text: { row: 1, equals: "C" }

  - id: lc7981.text.pitch-7
    title: At a pitch of 7 cells and cursor are 7 dots wide
    clauses: [lc7981.hp-characters, lc7981.cursor-width]
    steps:
      - mode-control: { cursor: 1 }
      - character-pitch: { hp: 7 }
      - character-count: 34
      - cursor-address: 0x0000
      - write-data
      - write: { text: "   " }
      - cursor-address: 0x0001
      - frame: { x: 0, y: 7, rows: ["....... ####### ......."] }

  - id: lc7981.text.vertical-pitch
    title: The second row of cells begins one vertical pitch down
    clauses: [lc7981.vp-characters, lc7981.cursor-line]
    glass: { width: 240 }
    steps:
      - mode-control: { cursor: 1 }
      - cursor-address: 0x0000
      - write-data
      - write: 0x20
      - cursor-address: 0x001E
      - write-data
      - write: 0x20
      - cursor-address: 0x003C
      - write-data
      - write: 0x20
      - cursor-address: 0x001E
      - cursor-position: 1
      - frame:
          x: 0
          y: 7
          rows:
            - "........"
            - "########"
            - "........"
      - character-pitch: { vp: 11 }
      - frame:
          x: 0
          y: 10
          rows:
            - "........"
            - "########"
            - "........"
      - character-pitch: { vp: 16 }
      - frame:
          x: 0
          y: 15
          rows:
            - "........"
            - "########"
            - "........"
      - character-pitch: { vp: 1 }
      - frame:
          x: 0
          y: 0
          rows:
            - "........"
            - "########"
            - "........"

  - id: lc7981.cursor.modes
    title: The cursor is off, steady or blinking
    clauses: [lc7981.cursor-off, lc7981.cursor-steady, lc7981.cursor-blink, lc7981.cursor-width]
    steps:
      - cursor-address: 0x0000
      - write-data
      - write: { text: "  " }
      - cursor-address: 0x0000
      - mode-control: { cursor: 1 }
      - frame: { x: 0, y: 6, rows: ["........ ........", "######## ........"] }
      - mode-control: { cursor: 1, blink: 1 }
      - frame: { x: 0, y: 6, rows: ["........ ........", "******** ........"] }
      - mode-control: { cursor: 0 }
      - frame: { x: 0, y: 0, width: 16, height: 8, all: "." }

  - id: lc7981.cursor.character-blink
    title: Whether a space stays blank when the character at the cursor blinks
    clauses: [lc7981.character-blink]
    level: observed
    steps:
      - cursor-address: 0x0000
      - write-data
      - write: 0x20
      - cursor-address: 0x0000
      - mode-control: { blink: 1 }
      - frame: { x: 0, y: 0, width: 8, height: 8, all: "." }

  - id: lc7981.cursor.follows-address
    title: The cursor moves with the cursor address, when set and when counting
    clauses: [lc7981.cursor-place]
    glass: { width: 240 }
    steps:
      - mode-control: { cursor: 1 }
      - cursor-address: 0x01DD
      - write-data
      - write: { text: "   " }
      - cursor-address: 0x01DD
      - frame: { x: 216, y: 127, rows: ["######## ........ ........"] }
      - write-data
      - write: 0x20
      - frame: { x: 216, y: 127, rows: ["........ ######## ........"] }

  - id: lc7981.cursor.line
    title: The cursor is one line of its cell, from the first to the sixteenth
    clauses: [lc7981.cursor-line]
    steps:
      - mode-control: { cursor: 1 }
      - character-pitch: { vp: 16 }
      - cursor-address: 0x0000
      - write-data
      - write: 0x20
      - cursor-address: 0x0000
      - cursor-position: 1
      - frame: { x: 0, y: 0, width: 8, height: 1, all: "#" }
      - frame: { x: 0, y: 1, width: 8, height: 15, all: "." }
      - cursor-position: 11
      - frame: { x: 0, y: 0, width: 8, height: 10, all: "." }
      - frame: { x: 0, y: 10, width: 8, height: 1, all: "#" }
      - frame: { x: 0, y: 11, width: 8, height: 5, all: "." }
      - cursor-position: 16
      - frame: { x: 0, y: 0, width: 8, height: 15, all: "." }
      - frame: { x: 0, y: 15, width: 8, height: 1, all: "#" }

  - id: lc7981.cursor.covers-character
    title: The cursor's line is solid across a letter
    clauses: [lc7981.cursor-priority]
    steps:
      - mode-control: { cursor: 1 }
      - cursor-address: 0x0000
      - write-data
      - write: { text: "H" }
      - cursor-address: 0x0000
      - cursor-position: 4
      - frame: { x: 0, y: 3, rows: ["########"] }

  - id: lc7981.cursor.below-cell
    title: A cursor on line 9 of an 8-line cell is not shown
    clauses: [lc7981.cursor-below-cell]
    glass: { width: 240 }
    steps:
      - mode-control: { cursor: 1 }
      - cursor-address: 0x0000
      - write-data
      - write: 0x20
      - cursor-address: 0x001E
      - write-data
      - write: 0x20
      - cursor-address: 0x0000
      - frame: { x: 0, y: 7, rows: ["########"] }
      - cursor-position: 9
      - frame: { x: 0, y: 0, width: 8, height: 16, all: "." }
