# Display Clear, Return Home and the instruction sets.
format: 1
controller: st7920
cases:
  - id: st7920.clear.fills-ddram
    title: Clear puts spaces in all four lines
    clauses: [st7920.clear-fills-spaces]
    steps:
      # DFh differs from a space in every bit.
      - write: { times: 128, bytes: [0xDF] }
      - set-ddram-address: 0x3F
      - read: [any, 0xDF, 0xDF]
      - clear
      - set-ddram-address: 0
      - read: [any, { times: 128, bytes: [0x20] }]

  - id: st7920.clear.resets-address
    title: Clear leaves AC at DDRAM address 0, counting up
    clauses: [st7920.clear-homes, st7920.clear-sets-increment]
    steps:
      - set-ddram-address: 0x3F
      - clear
      - status: { equals: 0x00 }
      - entry-mode: { id: 0 }
      - set-cgram-address: 0x2B
      - clear
      - status: { equals: 0x00 }
      - write: [0x41, 0x42, 0x43, 0x44]
      - status: { equals: 0x02 }
      - set-ddram-address: 0
      - read: [any, 0x41, 0x42, 0x43, 0x44]

  - id: st7920.clear.keeps-other-memories
    title: Clear leaves CGRAM and GDRAM alone
    clauses: [st7920.clear-only-ddram]
    steps:
      - set-cgram-address: 0
      - write: [0x00, 0x00]
      - set-cgram-address: 0
      - write: [0xC1, 0x5E]
      - function-set: { re: 1 }
      - set-gdram-address: { y: 0, x: 0 }
      - write: [0x00, 0x00]
      - set-gdram-address: { y: 0, x: 0 }
      - write: [0x9D, 0x47]
      - function-set: { re: 0 }
      - clear
      - set-cgram-address: 0
      - read: [any, 0xC1, 0x5E]
      - function-set: { re: 1 }
      - set-gdram-address: { y: 0, x: 0 }
      - read: [any, 0x9D, 0x47]

  - id: st7920.clear.glass
    title: Clear blanks the glass, and new text runs rightwards from the top left
    clauses: [st7920.clear-fills-spaces, st7920.clear-homes, st7920.clear-sets-increment, st7920.clear-only-ddram]
    glass: { least-width: 80 }
    steps:
      - write: { text: "first line" }
      - set-ddram-address: 0x10
      - write: { text: "second" }
      - text: ["first line", "second"]
      - entry-mode: { id: 0 }
      - clear
      - frame: { x: 0, y: 0, all: "." }
      - write: { text: "anew" }
      - text: ["anew", ""]

  - id: st7920.home.resets-address
    title: Home points AC at DDRAM address 0 and keeps the text
    clauses: [st7920.home-sets-ac, st7920.home-keeps-ddram]
    steps:
      - write: [0x41, 0x42, 0x43, 0x44]
      - set-ddram-address: 0x3F
      - home
      - status: { equals: 0x00 }
      - set-cgram-address: 0x15
      - home
      - write: [0x61, 0x62]
      - set-ddram-address: 0
      - read: [any, 0x61, 0x62, 0x43, 0x44]

  - id: st7920.home.keeps-direction
    title: Home, unlike Clear, leaves I/D at 0
    clauses: [st7920.home-sets-ac, st7920.entry-decrement]
    steps:
      - entry-mode: { id: 0 }
      - home
      - set-ddram-address: 5
      - write: [0x41, 0x42]
      - status: { equals: 0x04 }

  - id: st7920.home.glass
    title: Text written after Home replaces the first characters only
    clauses: [st7920.home-sets-ac, st7920.home-keeps-ddram, st7920.dont-care-bits]
    glass: { least-width: 80 }
    steps:
      - write: { text: "abcdef" }
      - home
      - write: { text: "ABCD" }
      - text: ["ABCDef", ""]
      - command: 0x03
      - write: { text: "12" }
      - text: ["12CDef", ""]

  - id: st7920.dont-care.home-and-shift
    title: Home and the cursor moves ignore their low bits
    clauses: [st7920.dont-care-bits]
    steps:
      - set-ddram-address: 0x15
      - command: 0x03
      - status: { equals: 0x00 }
      - command: [0x15, 0x16, 0x17, 0x17]
      - status: { equals: 0x04 }
      - command: [0x11, 0x12, 0x13]
      - status: { equals: 0x01 }

  - id: st7920.dont-care.function-set-8bit
    title: The function sets ignore DB3, and the basic one DB0
    clauses: [st7920.dont-care-bits]
    interfaces: [8bit]
    steps:
      - command: 0x39
      - write: [0x41, 0x42]
      - command: 0x3C
      - standby
      - command: 0x38
      - set-ddram-address: 0
      - read: [any, 0x41, 0x42]

  - id: st7920.dont-care.function-set-4bit
    title: The function sets ignore DB3, and the basic one DB0
    clauses: [st7920.dont-care-bits]
    interfaces: [4bit]
    steps:
      - command: 0x29
      - write: [0x41, 0x42]
      - command: 0x2C
      - standby
      - command: 0x28
      - set-ddram-address: 0
      - read: [any, 0x41, 0x42]

  - id: st7920.function-set.extended-codes
    title: With RE=1, the codes of Clear, Home and Entry Mode Set lose their basic meaning
    clauses: [st7920.instruction-sets, st7920.re-persists]
    steps:
      - write: [0x41, 0x42]
      - function-set: { re: 1 }
      - scroll-select: 0
      - reverse: 0
      - reverse: 0
      - standby
      - function-set: { re: 0 }
      - write: [0x43, 0x44]
      - status: { equals: 0x02 }
      - set-ddram-address: 0
      - read: [any, 0x41, 0x42, 0x43, 0x44]

  - id: st7920.function-set.glass
    title: 01h is Standby with RE=1, and Clear again with RE=0
    clauses: [st7920.instruction-sets, st7920.re-persists]
    glass: { least-width: 80 }
    steps:
      - write: { text: "kept" }
      - function-set: { re: 1 }
      - scroll-select: 0
      - command: 0x01
      - function-set: { re: 0 }
      - text: ["kept", ""]
      - command: 0x01
      - text: ["", ""]
