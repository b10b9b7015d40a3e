# Each parallel AC parameter driven exactly at its limit, with the others relaxed.
# A last read at relaxed timing shows that a bad write and a bad read did not cancel out.
format: 1
controller: st7920
cases:
  - id: st7920.timing.e-cycle
    title: Strobes at the shortest E cycle
    clauses: [st7920.e-cycle]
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

  - id: st7920.timing.e-pulse-width
    title: The shortest E pulse, writing and reading
    clauses: [st7920.e-pulse-width]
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

  - id: st7920.timing.address-setup
    title: RS and RW settle at the last moment
    clauses: [st7920.address-setup]
    steps:
      - timing: { address-setup: limit }
      - set-ddram-address: 0x15
      - write: [0x55, 0xAA, 0x00, 0xFF, 0x5A, 0xA5]
      - status: { equals: 0x18 }
      - set-ddram-address: 0x15
      - read: [any, 0x55, 0xAA, 0x00, 0xFF, 0x5A, 0xA5]
      - timing: default
      - set-ddram-address: 0x15
      - read: [any, 0x55, 0xAA, 0x00, 0xFF, 0x5A, 0xA5]

  - id: st7920.timing.address-hold
    title: RS and RW change at the first moment
    clauses: [st7920.address-hold]
    steps:
      - timing: { address-hold: limit }
      - set-ddram-address: 0x15
      - write: [0x55, 0xAA, 0x00, 0xFF, 0x5A, 0xA5]
      - status: { equals: 0x18 }
      - set-ddram-address: 0x15
      - read: [any, 0x55, 0xAA, 0x00, 0xFF, 0x5A, 0xA5]
      - timing: default
      - set-ddram-address: 0x15
      - read: [any, 0x55, 0xAA, 0x00, 0xFF, 0x5A, 0xA5]

  - id: st7920.timing.data-setup
    title: Data settles at the last moment
    clauses: [st7920.data-setup]
    steps:
      - timing: { data-setup: limit }
      - set-ddram-address: 0x15
      - write: [0x55, 0xAA, 0x00, 0xFF, 0x5A, 0xA5]
      - timing: default
      - set-ddram-address: 0x15
      - read: [any, 0x55, 0xAA, 0x00, 0xFF, 0x5A, 0xA5]

  - id: st7920.timing.data-hold
    title: Data changes at the first moment
    clauses: [st7920.data-hold]
    steps:
      - timing: { data-hold: limit }
      - set-ddram-address: 0x15
      - write: [0x55, 0xAA, 0x00, 0xFF, 0x5A, 0xA5]
      - timing: default
      - set-ddram-address: 0x15
      - read: [any, 0x55, 0xAA, 0x00, 0xFF, 0x5A, 0xA5]

  - id: st7920.timing.read-delay
    title: The host samples as early as it may
    clauses: [st7920.read-delay]
    steps:
      - set-ddram-address: 0x15
      - write: [0x55, 0xAA, 0x00, 0xFF, 0x5A, 0xA5]
      - timing: { read-delay: limit }
      - status: { equals: 0x18 }
      - set-ddram-address: 0x15
      - read: [any, 0x55, 0xAA, 0x00, 0xFF, 0x5A, 0xA5]

  - id: st7920.timing.output-hold
    title: The host samples as late as it may
    clauses: [st7920.output-hold]
    steps:
      - set-ddram-address: 0x15
      - write: [0x55, 0xAA, 0x00, 0xFF, 0x5A, 0xA5]
      - timing: { output-hold: limit }
      - status: { equals: 0x18 }
      - set-ddram-address: 0x15
      - read: [any, 0x55, 0xAA, 0x00, 0xFF, 0x5A, 0xA5]

  - id: st7920.timing.all-parallel
    title: Every parallel limit at once
    clauses:
      - st7920.e-cycle
      - st7920.e-pulse-width
      - st7920.address-setup
      - st7920.address-hold
      - st7920.data-setup
      - st7920.data-hold
      - st7920.read-delay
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

  - id: st7920.timing.second-chip
    title: Every parallel limit at once on E2, and then its output hold
    clauses:
      - st7920.e-cycle
      - st7920.e-pulse-width
      - st7920.address-setup
      - st7920.address-hold
      - st7920.data-setup
      - st7920.data-hold
      - st7920.read-delay
      - st7920.output-hold
    hardware: { chips: 2 }
    steps:
      - chip: 2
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

  - id: st7920.timing.reset-pulse
    title: The shortest reset pulse resets
    clauses: [st7920.reset-pulse]
    steps:
      - entry-mode: { id: 0 }
      - wait: 100us
      - reset: limit
      - wait: 40ms
      - set-ddram-address: 5
      - write: [0x41, 0x42]
      - status: { equals: 0x06 }
