# Each serial AC parameter driven exactly at its limit, with the others relaxed.
# SCLK may not move while CS is low, and the CS limits are shorter than half a clock. So only a clock that rests low
# can reach the CS setup time, and only one that rests high the CS hold time.
format: 1
controller: st7920
cases:
  - id: st7920.timing.sclk-cycle
    title: The shortest SCLK period
    clauses: [st7920.sclk-cycle]
    interfaces: [serial]
    glass: { least-width: 80 }
    steps:
      - timing: { sclk-cycle: limit }
      - set-ddram-address: 0x11
      - write: { text: "U*5j~!" }
      - text: ["", "  U*5j~!"]

  - id: st7920.timing.sclk-high
    title: The shortest SCLK high time
    clauses: [st7920.sclk-high]
    interfaces: [serial]
    glass: { least-width: 80 }
    steps:
      - timing: { sclk-high: limit }
      - set-ddram-address: 0x11
      - write: { text: "U*5j~!" }
      - text: ["", "  U*5j~!"]

  - id: st7920.timing.sclk-low
    title: The shortest SCLK low time
    clauses: [st7920.sclk-low]
    interfaces: [serial]
    glass: { least-width: 80 }
    steps:
      - timing: { sclk-low: limit }
      - set-ddram-address: 0x11
      - write: { text: "U*5j~!" }
      - text: ["", "  U*5j~!"]

  - id: st7920.timing.sid-setup
    title: SID settles at the last moment
    clauses: [st7920.sid-setup]
    interfaces: [serial]
    glass: { least-width: 80 }
    steps:
      - timing: { sid-setup: limit }
      - set-ddram-address: 0x11
      - write: { text: "U*5j~!" }
      - text: ["", "  U*5j~!"]

  - id: st7920.timing.sid-hold
    title: SID changes at the first moment
    clauses: [st7920.sid-hold]
    interfaces: [serial]
    glass: { least-width: 80 }
    steps:
      - timing: { sid-hold: limit }
      - set-ddram-address: 0x11
      - write: { text: "U*5j~!" }
      - text: ["", "  U*5j~!"]

  - id: st7920.timing.cs-setup
    title: CS rises at the last moment
    clauses: [st7920.cs-setup]
    interfaces: [serial]
    glass: { least-width: 80 }
    steps:
      - timing: { cs-setup: limit }
      - set-ddram-address: 0x11
      - write: { text: "U*5j~!" }
      - text: ["", "  U*5j~!"]

  - id: st7920.timing.cs-hold
    title: CS falls at the first moment
    clauses: [st7920.cs-hold]
    interfaces: [serial]
    glass: { least-width: 80 }
    steps:
      - serial: { idle: high }
      - timing: { cs-hold: limit }
      - set-ddram-address: 0x11
      - write: { text: "U*5j~!" }
      - text: ["", "  U*5j~!"]

  - id: st7920.timing.all-serial-idle-low
    title: Every serial limit that a clock resting low can reach, at once
    clauses: [st7920.sclk-cycle, st7920.sclk-high, st7920.sclk-low, st7920.sid-setup, st7920.sid-hold, st7920.cs-setup]
    interfaces: [serial]
    glass: { least-width: 80 }
    steps:
      - timing: { sclk-cycle: limit, sclk-high: limit, sclk-low: limit, sid-setup: limit }
      - timing: { sid-hold: limit, cs-setup: limit }
      - set-ddram-address: 0x11
      - write: { text: "U*5j~!" }
      - text: ["", "  U*5j~!"]

  - id: st7920.timing.all-serial-idle-high
    title: Every serial limit that a clock resting high can reach, at once
    clauses: [st7920.sclk-cycle, st7920.sclk-high, st7920.sclk-low, st7920.sid-setup, st7920.sid-hold, st7920.cs-hold]
    interfaces: [serial]
    glass: { least-width: 80 }
    steps:
      - serial: { idle: high }
      - timing: { sclk-cycle: limit, sclk-high: limit, sclk-low: limit, sid-setup: limit }
      - timing: { sid-hold: limit, cs-hold: limit }
      - set-ddram-address: 0x11
      - write: { text: "U*5j~!" }
      - text: ["", "  U*5j~!"]

  - id: st7920.timing.reset-pulse-serial
    title: The shortest reset pulse resets
    clauses: [st7920.reset-pulse]
    interfaces: [serial]
    glass: { least-width: 80 }
    steps:
      - write: { text: "lit " }
      - text: ["lit", ""]
      - wait: 100us
      - reset: limit
      - wait: 40ms
      - frame: { x: 0, y: 0, all: "." }
