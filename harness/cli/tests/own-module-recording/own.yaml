format: 1
id: own
name: LG256641
controller: st7920
glass: { width: 256, height: 64 }
interfaces: [8bit, 4bit]
# Two chips share the bus. Its datasheet does not say which half each drives: E1 is taken as the top.
pins: [FG, VSS, VDD, VO, R/W, E1, E2, RS, NC, /RST, DB0, DB1, DB2, DB3, DB4, DB5, DB6, DB7, NC, VOUT, LEDK, NC, LEDA]
charset: gb2312
supplies:
  - voltage: 5V
    limits:
      e-cycle: { limit: 1200ns, source: "LG256641 section 3.2, TC" }
      e-pulse-width: { limit: 140ns, source: "LG256641 section 3.2, TPW" }
      address-setup: { limit: 10ns, source: "LG256641 section 3.2, TAS" }
      address-hold: { limit: 20ns, source: "LG256641 section 3.2, TAH" }
      data-setup: { limit: 40ns, source: "LG256641 section 3.2, TDSW" }
      data-hold: { limit: 20ns, source: "LG256641 section 3.2, TH (write)" }
      read-delay: { limit: 100ns, source: "LG256641 section 3.2, TDDR" }
      output-hold: { limit: 20ns, source: "LG256641 section 3.2, TH (read)" }
      reset-pulse: { limit: 10us, source: "ST7920 V4.0 p. 36" }
busy:
  # The datasheet's figures are for 540 kHz. The slowest are the same clock counts at 470 kHz.
  instruction: { limit: 72us, slowest: 83us, source: "ST7920 V4.0 p. 16, 17 and 41" }
  clear: { limit: 1.6ms, slowest: 1.84ms, source: "ST7920 V4.0 p. 16 and 41" }
  start-up: { limit: 37us, slowest: 83us, source: "ST7920 V4.0 p. 34, after the second function set; p. 16 allows the usual time" }
inspection:
  currents:
    # Its table gives the unit as V, a slip for mA.
    - { id: supply-current, title: Logic supply current, supply: 5V, typical: 10mA, max: 15mA, source: "LG256641 section 3.1, IDD" }
