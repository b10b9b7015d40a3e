# A module that differs from a generic one only in its RAM and in one limit.
format: 1
extends: t6963c-240x64
id: acme-24064
name: ACME 24064 rev. B
ram: 8192
supplies:
  - voltage: 5V
    limits:
      data-hold: { limit: 50ns, source: "ACME 24064 datasheet, table 4" }
