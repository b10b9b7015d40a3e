# Each bus interval alone at its limit, then all together. The cells are first given another value at the default
# timing, so that a lost write cannot pass on what an earlier run left.
format: 1
controller: t6963c
cases:
  - id: t6963c.timing.cd-setup
    title: C/D is set as late as allowed, for writes and reads
    clauses: [t6963c.cd-setup]
    steps:
      - set-address-pointer: 0x0100
      - auto-write
      - write: { times: 4, bytes: [0x3C] }
      - auto-reset
      - timing: { cd-setup: limit }
      - set-address-pointer: 0x0100
      - auto-write
      - write: [0x00, 0xFF, 0x55]
      - auto-reset
      - write-stay: 0xAA
      - set-address-pointer: 0x0100
      - auto-read
      - read: [0x00, 0xFF, 0x55, 0xAA]
      - auto-reset

  - id: t6963c.timing.cd-hold
    title: C/D changes as early as allowed, for writes and reads
    clauses: [t6963c.cd-hold]
    steps:
      - set-address-pointer: 0x0110
      - auto-write
      - write: { times: 4, bytes: [0x3C] }
      - auto-reset
      - timing: { cd-hold: limit }
      - set-address-pointer: 0x0110
      - auto-write
      - write: [0x00, 0xFF, 0x55]
      - auto-reset
      - write-stay: 0xAA
      - set-address-pointer: 0x0110
      - auto-read
      - read: [0x00, 0xFF, 0x55, 0xAA]
      - auto-reset

  - id: t6963c.timing.pulse-width
    title: The write strobe is as short as allowed
    clauses: [t6963c.pulse-width]
    steps:
      - set-address-pointer: 0x0120
      - auto-write
      - write: { times: 4, bytes: [0x3C] }
      - auto-reset
      - timing: { pulse-width: limit }
      - set-address-pointer: 0x0120
      - auto-write
      - write: [0x00, 0xFF, 0x55]
      - auto-reset
      - write-stay: 0xAA
      - timing: default
      - set-address-pointer: 0x0120
      - auto-read
      - read: [0x00, 0xFF, 0x55, 0xAA]
      - auto-reset

  - id: t6963c.timing.ce-pulse-width
    title: The shortest CE pulse, inside a long WR pulse, writes a byte
    clauses: [t6963c.ce-pulse-width, t6963c.chip-enable]
    steps:
      - set-address-pointer: 0x0130
      - write-stay: 0x3C
      - auto-write
      - status: { mask: 0x08, equals: 0x08 }
      - pins: { CE: 1, CD: 0, DB: 0xC3 }
      - pins: { WR: 0 }
      - pins: { CE: 0, for: 80ns }
      - pins: { CE: 1 }
      - pins: { WR: 1 }
      - pins: { DB: released, for: 1ms }
      - auto-reset
      - set-address-pointer: 0x0130
      - read-stay
      - read: 0xC3

  - id: t6963c.timing.data-setup
    title: Data is set as late as allowed
    clauses: [t6963c.data-setup]
    steps:
      - set-address-pointer: 0x0140
      - auto-write
      - write: { times: 4, bytes: [0x3C] }
      - auto-reset
      - timing: { data-setup: limit }
      - set-address-pointer: 0x0140
      - auto-write
      - write: [0x00, 0xFF, 0x55]
      - auto-reset
      - write-stay: 0xAA
      - timing: default
      - set-address-pointer: 0x0140
      - auto-read
      - read: [0x00, 0xFF, 0x55, 0xAA]
      - auto-reset

  - id: t6963c.timing.data-hold
    title: Data changes as early as allowed
    clauses: [t6963c.data-hold]
    steps:
      - set-address-pointer: 0x0150
      - auto-write
      - write: { times: 4, bytes: [0x3C] }
      - auto-reset
      - timing: { data-hold: limit }
      - set-address-pointer: 0x0150
      - auto-write
      - write: [0x00, 0xFF, 0x55]
      - auto-reset
      - write-stay: 0xAA
      - timing: default
      - set-address-pointer: 0x0150
      - auto-read
      - read: [0x00, 0xFF, 0x55, 0xAA]
      - auto-reset

  - id: t6963c.timing.access-time
    title: Data and status are sampled as early as allowed
    clauses: [t6963c.access-time]
    steps:
      - set-address-pointer: 0x0160
      - auto-write
      - write: [0x00, 0xFF, 0x55, 0xAA]
      - auto-reset
      - timing: { access-time: limit }
      - set-address-pointer: 0x0160
      - auto-read
      - read: [0x00, 0xFF, 0x55, 0xAA]
      - auto-reset
      - set-address-pointer: 0x0162
      - read-stay
      - read: 0x55
      - status: { mask: 0x23, equals: 0x23 }

  - id: t6963c.timing.output-hold
    title: Data and status are sampled as long after the strobe as allowed
    clauses: [t6963c.output-hold]
    steps:
      - set-address-pointer: 0x0170
      - auto-write
      - write: [0x00, 0xFF, 0x55, 0xAA]
      - auto-reset
      - timing: { output-hold: limit }
      - set-address-pointer: 0x0170
      - auto-read
      - read: [0x00, 0xFF, 0x55, 0xAA]
      - auto-reset
      - set-address-pointer: 0x0172
      - read-stay
      - read: 0x55
      - status: { mask: 0x23, equals: 0x23 }

  # A reset switches the text off, and a peek gives what is shown. The graphic byte under the text is 00h, so it does
  # not matter whether a peek leaves that out too. The set-up is that of peek.yaml.
  - id: t6963c.timing.reset-pulse
    title: The shortest reset pulse takes the text out of a peek
    clauses: [t6963c.reset-pulse, t6963c.reset-display-off, t6963c.peek]
    columns: 40
    steps:
      - pins: { FS: 1, for: 20ms }
      - set-text-area: 40
      - set-graphic-area: 40
      - set-address-pointer: 0x1C00
      - write-stay: 0x1B
      - set-address-pointer: 0x0000
      - write-stay: 0x80
      - set-address-pointer: 0x0400
      - write-stay: 0x00
      - display-mode: { text: 1, graphics: 1 }
      - set-address-pointer: 0x0400
      - screen-peek
      - read: { mask: 0x1B, equals: 0x1B }
      # A part that ignores the next peek must not have the glyph's byte left over to answer with.
      - set-address-pointer: 0x0400
      - read-stay
      - read: 0x00
      - status: { mask: 0x03, equals: 0x03 }
      - reset: limit
      - wait: 1ms
      - set-address-pointer: 0x0400
      - screen-peek
      - read: { mask: 0x1B, equals: 0x00 }

  - id: t6963c.timing.all-limits
    title: Every interval is at its limit at once
    clauses:
      - t6963c.cd-setup
      - t6963c.cd-hold
      - t6963c.pulse-width
      - t6963c.data-setup
      - t6963c.data-hold
      - t6963c.access-time
    steps:
      - set-address-pointer: 0x0180
      - auto-write
      - write: { times: 37, bytes: [0x3C] }
      - auto-reset
      - timing: { cd-setup: limit, cd-hold: limit, pulse-width: limit, data-setup: limit, data-hold: limit }
      - timing: { access-time: limit }
      - set-address-pointer: 0x0180
      - auto-write
      - write: [0x00, 0xFF, 0x55, 0xAA, { random: 32, seed: 1 }]
      - auto-reset
      - write-stay: 0xC3
      - set-address-pointer: 0x0180
      - auto-read
      - read: [0x00, 0xFF, 0x55, 0xAA, { random: 32, seed: 1 }, 0xC3]
      - auto-reset

  - id: t6963c.timing.exec-time.display-commands
    title: Mode set, display mode and cursor pattern are done in 32 clocks
    clauses: [t6963c.exec-time, t6963c.sta0, t6963c.sta1]
    steps:
      - mode-set: { mode: xor }
      - status: { mask: 0x03, equals: 0x03, after: slowest }
      - display-mode: { text: 1 }
      - status: { mask: 0x03, equals: 0x03, after: slowest }
      - cursor-pattern: 4
      - status: { mask: 0x03, equals: 0x03, after: slowest }

  - id: t6963c.timing.exec-time.auto-commands
    title: Entering auto write and leaving either auto mode take 32 clocks
    clauses: [t6963c.exec-time, t6963c.sta3]
    steps:
      - set-address-pointer: 0x0190
      - auto-write
      - status: { mask: 0x08, equals: 0x08, after: slowest }
      - write: 0x5A
      - auto-reset
      - status: { mask: 0x03, equals: 0x03, after: slowest }
      - set-address-pointer: 0x0190
      - auto-read
      - read: 0x5A
      - auto-reset
      - status: { mask: 0x03, equals: 0x03, after: slowest }

  - id: t6963c.timing.exec-time.data-byte
    title: A command's data byte is taken in one machine cycle
    clauses: [t6963c.machine-cycle, t6963c.sta0, t6963c.sta1]
    steps:
      - write: 0x90
      - status: { mask: 0x03, equals: 0x03, after: slowest }
      - write: 0x01
      - status: { mask: 0x03, equals: 0x03, after: slowest }
      - command: 0x24

  - id: t6963c.timing.exec-time.polled-commands
    title: Whether commands with no sure time are done as soon as the others
    clauses: [t6963c.exec-time-polled]
    level: observed
    steps:
      - set-text-home: 0x0000
      - status: { mask: 0x03, equals: 0x03, after: slowest }
      - set-address-pointer: 0x0190
      - status: { mask: 0x03, equals: 0x03, after: slowest }
      - write-stay: 0x00
      - status: { mask: 0x03, equals: 0x03, after: slowest }
      - bit-set: 0
      - status: { mask: 0x03, equals: 0x03, after: slowest }
