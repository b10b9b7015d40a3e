# Every bit of the status byte. Bits that have no meaning in the mode at hand are masked.
format: 1
controller: t6963c
cases:
  - id: t6963c.status.sta0-sta1
    title: STA0 and STA1 come back to 1 after every kind of transfer
    clauses: [t6963c.sta0, t6963c.sta1]
    steps:
      - status: { mask: 0x03, equals: 0x03 }
      - write: 0x00
      - status: { mask: 0x03, equals: 0x03 }
      - write: 0x02
      - command: 0x24
      - status: { mask: 0x03, equals: 0x03 }
      - set-graphic-area: 30
      - status: { mask: 0x03, equals: 0x03 }
      - write-stay: 0x00
      - status: { mask: 0x03, equals: 0x03 }
      - bit-set: 0
      - status: { mask: 0x03, equals: 0x03 }
      - set-address-pointer: 0x0200
      - read-stay
      - status: { mask: 0x03, equals: 0x03 }
      - read: 0x01
      - status: { mask: 0x03, equals: 0x03 }

  - id: t6963c.status.sta2
    title: STA2 is 1 before each byte of an auto read, and before its end
    clauses: [t6963c.sta2, t6963c.auto-reset]
    steps:
      - set-address-pointer: 0x0200
      - auto-write
      - write: [0x00, 0xFF]
      - auto-reset
      - set-address-pointer: 0x0200
      - auto-read
      - status: { mask: 0x04, equals: 0x04 }
      - read: 0x00
      - status: { mask: 0x04, equals: 0x04 }
      - read: 0xFF
      - status: { mask: 0x04, equals: 0x04 }
      - auto-reset
      - status: { mask: 0x03, equals: 0x03 }

  - id: t6963c.status.sta3
    title: STA3 is 1 before each byte of an auto write, and before its end
    clauses: [t6963c.sta3, t6963c.auto-reset]
    steps:
      - set-address-pointer: 0x0200
      - auto-write
      - status: { mask: 0x08, equals: 0x08 }
      - write: 0x00
      - status: { mask: 0x08, equals: 0x08 }
      - write: 0xFF
      - status: { mask: 0x08, equals: 0x08 }
      - auto-reset
      - status: { mask: 0x03, equals: 0x03 }

  - id: t6963c.status.sta4
    title: The whole status byte when idle and in both auto modes
    clauses: [t6963c.sta4, t6963c.status-other-mode]
    level: observed
    steps:
      - status: any
      - auto-write
      - status: any
      - auto-reset
      - auto-read
      - status: any
      - auto-reset

  - id: t6963c.status.sta5
    title: STA5 is 1 with the display off and on
    clauses: [t6963c.sta5]
    steps:
      - status: { mask: 0x20, equals: 0x20 }
      - display-mode: { text: 1, graphics: 1 }
      - wait: 20ms
      - status: { mask: 0x20, equals: 0x20 }

  - id: t6963c.status.sta6.peek
    title: STA6 tells whether a peek was in the graphic area, to the byte
    clauses: [t6963c.sta6-set, t6963c.sta6-clear]
    glass: { height: 128, scan: single }
    columns: 40
    steps:
      - pins: { FS: 1, for: 20ms }
      - set-text-area: 40
      - set-graphic-area: 40
      - display-mode: { text: 1, graphics: 1 }
      # 128 rows of 40 bytes from 0400h end at 17FFh.
      - set-address-pointer: 0x03FF
      - screen-peek
      - status: { mask: 0x40, equals: 0x40 }
      - set-address-pointer: 0x0400
      - screen-peek
      - status: { mask: 0x40, equals: 0x00 }
      - read: any
      - set-address-pointer: 0x1800
      - screen-peek
      - status: { mask: 0x40, equals: 0x40 }
      - set-address-pointer: 0x17FF
      - screen-peek
      - status: { mask: 0x40, equals: 0x00 }
      - read: any

  - id: t6963c.status.sta6.copy
    title: STA6 tells whether a copy was in the graphic area
    clauses: [t6963c.sta6-set, t6963c.sta6-clear]
    glass: { height: 128, scan: single }
    columns: 40
    steps:
      - pins: { FS: 1, for: 20ms }
      - set-text-area: 40
      - set-graphic-area: 40
      - display-mode: { text: 1, graphics: 1 }
      - set-address-pointer: 0x03D8
      - screen-copy
      - status: { mask: 0x40, equals: 0x40 }
      - set-address-pointer: 0x0400
      - screen-copy
      - status: { mask: 0x40, equals: 0x00 }
      - set-address-pointer: 0x1800
      - screen-copy
      - status: { mask: 0x40, equals: 0x40 }
      - set-address-pointer: 0x17D8
      - screen-copy
      - status: { mask: 0x40, equals: 0x00 }

  - id: t6963c.status.sta6.follows-home
    title: The graphic area that STA6 guards moves with graphic home
    clauses: [t6963c.sta6-set, t6963c.sta6-clear, t6963c.graphic-home]
    glass: { height: 128, scan: single }
    columns: 40
    steps:
      - pins: { FS: 1, for: 20ms }
      - set-text-area: 40
      - set-graphic-area: 40
      - display-mode: { text: 1, graphics: 1 }
      - set-graphic-home: 0x0A05
      - set-address-pointer: 0x0A04
      - screen-peek
      - status: { mask: 0x40, equals: 0x40 }
      - set-address-pointer: 0x1E04
      - screen-peek
      - status: { mask: 0x40, equals: 0x00 }
      - read: any

  - id: t6963c.status.sta6.lifetime
    title: Whether STA6 outlasts a status read and another command
    clauses: [t6963c.sta6-lifetime]
    level: observed
    steps:
      - pins: { FS: 1, for: 20ms }
      - set-text-area: 40
      - set-graphic-area: 40
      - display-mode: { text: 1, graphics: 1 }
      - set-address-pointer: 0x0000
      - screen-peek
      - status: any
      - status: any
      - set-address-pointer: 0x0400
      - status: any

  - id: t6963c.status.sta7
    title: STA7 over a second and a half with the cursor blinking
    clauses: [t6963c.sta7]
    level: observed
    steps:
      - display-mode: { text: 1, cursor: 1, blink: 1 }
      - repeat:
          times: 8
          steps:
            - status: any
            - wait: 200ms

  - id: t6963c.status.reads-are-harmless
    title: Status reads disturb neither data bytes, a fetched byte nor an auto read
    clauses: [t6963c.status-harmless]
    steps:
      - set-address-pointer: 0x0270
      - auto-write
      - write: [0x11, 0x22]
      - auto-reset
      - write: 0x70
      - repeat:
          times: 3
          steps:
            - status: { mask: 0x03, equals: 0x03 }
      - write: 0x02
      - command: 0x24
      - read-stay
      - repeat:
          times: 3
          steps:
            - status: { mask: 0x03, equals: 0x03 }
      - read: 0x11
      - auto-read
      - read: 0x11
      - repeat:
          times: 3
          steps:
            - status: { mask: 0x04, equals: 0x04 }
      - read: 0x22
      - auto-reset

  - id: t6963c.status.sta0-sta1.trusted
    title: Nothing is lost when each transfer follows STA0 and STA1 at once
    clauses: [t6963c.ready-is-true, t6963c.sta0, t6963c.sta1]
    steps:
      - set-address-pointer: 0x0290
      - auto-write
      - write: [0x00, 0x00, 0x00]
      - auto-reset
      - ready: eager
      - set-address-pointer: 0x0290
      - write-increment: 0xA1
      - write-increment: 0xB2
      - bit-set: 7
      - set-address-pointer: 0x0291
      - read-stay
      - read: 0xB2
      - ready: poll
      - set-address-pointer: 0x0290
      - auto-read
      - read: [0xA1, 0xB2, 0x80]
      - auto-reset

  - id: t6963c.status.sta2.trusted
    title: Nothing is lost when each auto read follows STA2 at once
    clauses: [t6963c.ready-is-true, t6963c.sta2]
    steps:
      - set-address-pointer: 0x02A0
      - auto-write
      - write: { count: 8, from: 0xA1 }
      - auto-reset
      - set-address-pointer: 0x02A0
      - auto-read
      - ready: eager
      - read: { count: 8, from: 0xA1 }
      - ready: poll
      - auto-reset

  - id: t6963c.status.sta3.trusted
    title: Nothing is lost when each auto write follows STA3 at once
    clauses: [t6963c.ready-is-true, t6963c.sta3]
    steps:
      - set-address-pointer: 0x02B0
      - auto-write
      - write: { times: 8, bytes: [0x00] }
      - auto-reset
      - set-address-pointer: 0x02B0
      - auto-write
      - ready: eager
      - write: { count: 8, from: 0xA1 }
      - ready: poll
      - auto-reset
      - set-address-pointer: 0x02B0
      - auto-read
      - read: { count: 8, from: 0xA1 }
      - auto-reset

  - id: t6963c.status.just-after-command
    title: Whether the chip still shows not ready straight after a command
    clauses: [t6963c.not-ready-time]
    level: observed
    steps:
      - mode-set: { mode: or }
      - status: { mask: 0x03, equals: 0x00, after: 0ns }

  - id: t6963c.status.write-while-not-ready
    title: Whether a command sent straight after another is ignored
    clauses: [t6963c.not-ready-ignored]
    level: observed
    breaks: [status-check, not-ready]
    steps:
      - set-address-pointer: 0x0280
      - write-stay: 0x00
      - mode-set: { mode: or }
      - ready: none
      - bit-set: 0
      - wait: 1ms
      - ready: poll
      - set-address-pointer: 0x0280
      - read-stay
      - read: any
