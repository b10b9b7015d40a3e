# A module at 3.3 V: each limit that differs from its 5 V value alone, and then all of them together.
format: 1
controller: st7920
cases:
  - id: st7920.timing.3v3.e-cycle
    title: Strobes at the shortest E cycle
    clauses: [st7920.low-supply-parallel]
    supply: 3.3V
    steps:
      - timing: { e-cycle: limit }
      - set-ddram-address: 0x15
      - write: [0x55, 0xAA, 0x00, 0xFF, 0x5A, 0xA5]
      - status: { equals: 0x18 }
      - set-ddram-address: 0x15
      - read: [any, 0x55, 0xAA, 0x00, 0xFF, 0x5A, 0xA5]
      - timing: default
      - set-ddram-address: 0x15
      - read: [any, 0x55, 0xAA, 0x00, 0xFF, 0x5A, 0xA5]

  - id: st7920.timing.3v3.e-pulse-width
    title: The shortest E pulse, writing and reading
    clauses: [st7920.low-supply-parallel]
    supply: 3.3V
    steps:
      - timing: { e-pulse-width: limit }
      - set-ddram-address: 0x15
      - write: [0x55, 0xAA, 0x00, 0xFF, 0x5A, 0xA5]
      - status: { equals: 0x18 }
      - set-ddram-address: 0x15
      - read: [any, 0x55, 0xAA, 0x00, 0xFF, 0x5A, 0xA5]
      - timing: default
      - set-ddram-address: 0x15
      - read: [any, 0x55, 0xAA, 0x00, 0xFF, 0x5A, 0xA5]

  - id: st7920.timing.3v3.read-delay
    title: The host samples as early as it may
    clauses: [st7920.low-supply-parallel]
    supply: 3.3V
    steps:
      - set-ddram-address: 0x15
      - write: [0x55, 0xAA, 0x00, 0xFF, 0x5A, 0xA5]
      - timing: { read-delay: limit }
      - status: { equals: 0x18 }
      - set-ddram-address: 0x15
      - read: [any, 0x55, 0xAA, 0x00, 0xFF, 0x5A, 0xA5]

  - id: st7920.timing.3v3.all-parallel
    title: Every parallel limit at once, and then the output hold
    clauses: [st7920.low-supply-parallel]
    supply: 3.3V
    steps:
      - timing: { e-cycle: limit, e-pulse-width: limit, address-setup: limit, address-hold: limit }
      - timing: { data-setup: limit, data-hold: limit, read-delay: limit }
      - set-ddram-address: 0x15
      - write: [0x55, 0xAA, 0x00, 0xFF, 0x5A, 0xA5]
      - status: { equals: 0x18 }
      - set-ddram-address: 0x15
      - read: [any, 0x55, 0xAA, 0x00, 0xFF, 0x5A, 0xA5]
      - timing: default
      - set-ddram-address: 0x15
      - read: [any, 0x55, 0xAA, 0x00, 0xFF, 0x5A, 0xA5]
      - timing: { output-hold: limit }
      - set-ddram-address: 0x15
      - read: [any, 0x55, 0xAA, 0x00, 0xFF, 0x5A, 0xA5]

  - id: st7920.timing.3v3.sclk-cycle
    title: The shortest SCLK period
    clauses: [st7920.low-supply-serial]
    supply: 3.3V
    interfaces: [serial]
    glass: { least-width: 80 }
    steps:
      - timing: { sclk-cycle: limit }
      - set-ddram-address: 0x11
      - write: { text: "U*5j~!" }
      - text: ["", "  U*5j~!"]

  - id: st7920.timing.3v3.sclk-high
    title: The shortest SCLK high time
    clauses: [st7920.low-supply-serial]
    supply: 3.3V
    interfaces: [serial]
    glass: { least-width: 80 }
    steps:
      - timing: { sclk-high: limit }
      - set-ddram-address: 0x11
      - write: { text: "U*5j~!" }
      - text: ["", "  U*5j~!"]

  - id: st7920.timing.3v3.sclk-low
    title: The shortest SCLK low time
    clauses: [st7920.low-supply-serial]
    supply: 3.3V
    interfaces: [serial]
    glass: { least-width: 80 }
    steps:
      - timing: { sclk-low: limit }
      - set-ddram-address: 0x11
      - write: { text: "U*5j~!" }
      - text: ["", "  U*5j~!"]

  - id: st7920.timing.3v3.all-serial-idle-low
    title: Every serial limit that a clock resting low can reach, at once
    clauses: [st7920.low-supply-serial]
    supply: 3.3V
    interfaces: [serial]
    glass: { least-width: 80 }
    steps:
      - timing: { sclk-cycle: limit, sclk-high: limit, sclk-low: limit, sid-setup: limit }
      - timing: { sid-hold: limit, cs-setup: limit }
      - set-ddram-address: 0x11
      - write: { text: "U*5j~!" }
      - text: ["", "  U*5j~!"]

  - id: st7920.timing.3v3.all-serial-idle-high
    title: Every serial limit that a clock resting high can reach, at once
    clauses: [st7920.low-supply-serial]
    supply: 3.3V
    interfaces: [serial]
    glass: { least-width: 80 }
    steps:
      - serial: { idle: high }
      - timing: { sclk-cycle: limit, sclk-high: limit, sclk-low: limit, sid-setup: limit }
      - timing: { sid-hold: limit, cs-hold: limit }
      - set-ddram-address: 0x11
      - write: { text: "U*5j~!" }
      - text: ["", "  U*5j~!"]

  - id: st7920.timing.3v3.exec-time
    title: Execution times hold at 3.3 V
    clauses: [st7920.exec-time-clear, st7920.exec-time-basic, st7920.exec-time-data]
    supply: 3.3V
    steps:
      - clear
      - status: { mask: 0x80, equals: 0, after: slowest }
      - write: 0x41
      - status: { mask: 0x80, equals: 0, after: slowest }
      - write: 0x42
      - status: { mask: 0x80, equals: 0, after: slowest }
      - set-ddram-address: 0
      - status: { mask: 0x80, equals: 0, after: slowest }
      - read: any
      - status: { mask: 0x80, equals: 0, after: slowest }
      - read: 0x41
      - status: { mask: 0x80, equals: 0, after: slowest }
      - read: 0x42
      - status: { mask: 0x80, equals: 0, after: slowest }
