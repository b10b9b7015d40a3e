//! What a trace is judged by. The rules here belong to a bus; each controller adds its own.

use lcdproof_bus::{Interface, Param};

/// How a rule is judged.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Measure {
    /// By these intervals, against the profile's AC limits.
    Intervals(&'static [Param]),
    /// By the time between transfers, against the profile's busy times.
    Execution,
    /// By the order and content of what is on the bus.
    Protocol,
}

/// Whom a broken rule points at.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Party {
    Host,
    Module,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Rule {
    /// Its id, less the controller's name.
    pub name: &'static str,
    pub summary: &'static str,
    pub measure: Measure,
    pub party: Party,
    /// No datasheet demands it, so breaking it is a warning.
    pub advisory: bool,
    /// It is about reads that must happen, so a trace that cannot show reads cannot break it.
    pub needs_reads: bool,
}

impl Rule {
    /// Whether a trace on this interface can keep or break the rule.
    pub fn applies_to(&self, interface: Interface) -> bool {
        let is_serial = interface == Interface::Serial;
        let is_among = |rules: &[&Rule]| rules.iter().any(|&rule| std::ptr::eq(rule, self));
        match self.measure {
            Measure::Intervals(params) => {
                params.iter().any(|&it| it == Param::ResetPulse || it.is_serial() == is_serial)
            }
            _ if is_among(&[&NIBBLE_PAIRING]) => interface == Interface::FourBit,
            _ if is_among(&[&SERIAL_FRAMING, &CLOCK_WHILE_DESELECTED]) => is_serial,
            _ if is_among(&[&DUMMY_READ, &READ_DATA, &BUS_CONTENTION, &ADDRESS_WHILE_ENABLED]) => {
                !is_serial
            }
            _ => true,
        }
    }

    pub(crate) const fn protocol(name: &'static str, summary: &'static str) -> Self {
        Self {
            name,
            summary,
            measure: Measure::Protocol,
            party: Party::Host,
            advisory: false,
            needs_reads: false,
        }
    }

    pub(crate) const fn timing(
        name: &'static str,
        params: &'static [Param],
        summary: &'static str,
    ) -> Self {
        Self { measure: Measure::Intervals(params), ..Self::protocol(name, summary) }
    }

    pub(crate) const fn advisory(self) -> Self {
        Self { advisory: true, ..self }
    }

    pub(crate) const fn needing_reads(self) -> Self {
        Self { needs_reads: true, ..self }
    }

    pub(crate) const fn of_module(self) -> Self {
        Self { party: Party::Module, ..self }
    }
}

pub(crate) const PULSES: &[Param] = &[Param::WritePulse, Param::ReadPulse];
pub(crate) const OUTPUT_HOLD: (&str, &[Param]) = ("output-hold", &[Param::OutputHold]);

pub(crate) static ADDRESS_SETUP: Rule = Rule::timing(
    "address-setup",
    &[Param::AddressSetup],
    "RS, R/W and any select are stable before E rises",
);
pub(crate) static ADDRESS_HOLD: Rule = Rule::timing(
    "address-hold",
    &[Param::AddressHold],
    "RS, R/W and any select stay stable after E falls",
);
pub(crate) static DATA_SETUP: Rule = Rule::timing(
    "data-setup",
    &[Param::DataSetup],
    "Written data is stable before the strobe ends",
);
pub(crate) static DATA_HOLD: Rule = Rule::timing(
    "data-hold",
    &[Param::DataHold],
    "Written data stays stable after the strobe ends",
);
pub(crate) static READ_DELAY: Rule = Rule::timing(
    "read-delay",
    &[Param::ReadDelay],
    "Read data is valid in time after E rises, and E stays high that long",
)
.of_module();
pub(crate) static DUMMY_READ: Rule = Rule::protocol(
    "dummy-read",
    "The first read after an address is set is a dummy, so another follows it",
);

pub static EXEC_TIME: Rule = Rule {
    measure: Measure::Execution,
    ..Rule::protocol(
        "exec-time",
        "Each transfer waits out the last one, or a status that shows ready",
    )
};
pub static READ_DATA: Rule =
    Rule::protocol("read-data", "Data that is read back is what the trace wrote there").of_module();
pub static BUS_CONTENTION: Rule =
    Rule::protocol("bus-contention", "Only one chip drives the data lines during a read");
pub static RD_WR_OVERLAP: Rule =
    Rule::protocol("rd-wr-overlap", "/RD and /WR are never low together while /CE is");
pub static SERIAL_FRAMING: Rule = Rule::protocol(
    "serial-framing",
    "Every serial byte is whole, padded with zeros, and comes after a sync byte",
);
pub static ADDRESS_WHILE_ENABLED: Rule = Rule::protocol(
    "address-while-enabled",
    "RS and the select move only while E is low, also where E rests high between writes",
)
.advisory();
pub static NIBBLE_PAIRING: Rule = Rule::protocol(
    "nibble-pairing",
    "Both nibbles of a byte go to the same register, in the same direction",
);
pub static CLOCK_WHILE_DESELECTED: Rule =
    Rule::protocol("clock-while-deselected", "SCLK does not rise while CS is low");

/// An instruction byte is in no table of the datasheet.
pub static UNDEFINED_INSTRUCTION: Rule =
    Rule::protocol("undefined-instruction", "Every instruction is one that the datasheet defines")
        .advisory();
/// An address is larger than the datasheet or the module's RAM allows.
pub static ADDRESS_RANGE: Rule =
    Rule::protocol("address-range", "Every address is within its range").advisory();
/// Something else comes where the second half of a two-byte address is due.
pub static GDRAM_ADDRESS_PAIR: Rule =
    Rule::protocol("gdram-address-pair", "A GDRAM Y address is followed at once by its X address")
        .advisory();
/// The host starts too soon after power-on.
pub static POWER_ON_WAIT: Rule =
    Rule::protocol("power-on-wait", "The first transfer waits for the chip's power-on time")
        .advisory();
/// The glass shows text RAM that nothing has written.
pub static TEXT_NOT_CLEARED: Rule = Rule::protocol(
    "text-not-cleared",
    "The text RAM that the glass shows has been cleared or written since power-on or reset",
)
.advisory();
