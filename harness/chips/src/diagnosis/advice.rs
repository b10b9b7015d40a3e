//! What a broken rule means to a driver's author, and what to change.

use super::CauseKind;
use crate::{Controller, rule::Rule};

/// One rule, in a driver author's words.
#[derive(Debug, Clone, Copy)]
pub struct Advice {
    rule: &'static str,
    /// The cause that breaking it shows. `None` if it seldom harms the picture.
    pub cause: Option<CauseKind>,
    /// What the driver does, as a sentence.
    pub what: &'static str,
    /// What to change. In a timing rule's fix, `{more}` stands for the time that is missing.
    pub fix: &'static str,
}

impl Advice {
    pub(crate) const fn new(rule: &'static str, what: &'static str, fix: &'static str) -> Self {
        Self { rule, cause: None, what, fix }
    }

    pub(crate) const fn showing(self, cause: CauseKind) -> Self {
        Self { cause: Some(cause), ..self }
    }
}

impl Controller {
    /// The advice for one of this controller's rules.
    pub fn advice(&self, rule: &Rule) -> Option<&'static Advice> {
        self.diagnostics.advice.iter().chain(SHARED).find(|advice| advice.rule == rule.name)
    }
}

/// For the rules that several controllers have.
static SHARED: &[Advice] = &[
    Advice::new("e-pulse-width", "The pulses on E are too short.", "Keep E high {more} longer.")
        .showing(CauseKind::ClockTooFast),
    Advice::new(
        "address-setup",
        "RS, R/W or the select changes too late for the pulse on E.",
        "Set RS, R/W and the select while E is low, and {more} earlier.",
    )
    .showing(CauseKind::NoSetupTime),
    Advice::new(
        "address-hold",
        "RS, R/W or the select changes too soon after E falls.",
        "Take E low first, and leave RS, R/W and the select alone {more} longer.",
    )
    .showing(CauseKind::NoHoldTime),
    Advice::new(
        "data-setup",
        "The data comes too late for the end of the strobe.",
        "Put the data on the bus {more} earlier, or make the strobe that much longer.",
    )
    .showing(CauseKind::NoSetupTime),
    Advice::new(
        "data-hold",
        "The data changes too soon after the strobe ends.",
        "End the strobe first, and keep the data on the bus {more} longer.",
    )
    .showing(CauseKind::NoHoldTime),
    Advice::new(
        "read-delay",
        "A read ends before the module's data is valid, or the module answers late.",
        "Keep E high {more} longer in a read, and take the data just before E falls. If the data \
         is late even then, check the wires, their load and the supply.",
    )
    .showing(CauseKind::ClockTooFast),
    Advice::new("reset-pulse", "The reset pulse is too short.", "Keep RST low {more} longer."),
    Advice::new(
        "exec-time",
        "The driver sends the next byte while the controller is still busy, and such a byte is lost.",
        "Add {more} after each byte.",
    )
    .showing(CauseKind::NoBusyWait),
    Advice::new(
        "dummy-read",
        "The driver takes the first read after an address for data, but that read is a dummy.",
        "After setting an address, read one byte and throw it away.",
    )
    .showing(CauseKind::WrongSequence),
    Advice::new(
        "read-data",
        "A byte was read back that is not the one that was written.",
        "Mend any other finding first, since a lost write or a missing dummy read looks like this. \
         Then check that the host lets go of the data lines in a read, and then the wires.",
    ),
    Advice::new(
        "bus-contention",
        "Something else drives the data lines while the module is read.",
        "Make the data pins inputs before a read begins, and outputs only after it has ended. \
         Read one chip at a time.",
    )
    .showing(CauseKind::BusContention),
    Advice::new(
        "address-while-enabled",
        "E rests high, so the address changes while the module is enabled.",
        "Let E rest low, and pulse it high for each transfer.",
    ),
    Advice::new(
        "undefined-instruction",
        "The driver sends an instruction that the datasheet does not have.",
        "Take the instruction out, or check its code against the datasheet's table.",
    ),
    Advice::new(
        "address-range",
        "The driver uses an address or a value beyond its range.",
        "Keep the value within its range, and all areas within the module's RAM.",
    )
    .showing(CauseKind::WrongAddress),
    Advice::new(
        "text-not-cleared",
        "The glass shows text RAM that nothing has written.",
        "Clear the text RAM after each reset, once the reset has ended.",
    )
    .showing(CauseKind::RamNotCleared),
];

#[cfg(test)]
mod tests {
    use crate::{CONTROLLERS, rule::Measure};

    #[test]
    fn every_rule_has_a_fix_and_a_timing_rules_fix_has_its_figure() {
        for controller in CONTROLLERS {
            for rule in controller.rules {
                let fix = controller.advice(rule).map(|advice| advice.fix);
                let is_timed = rule.measure != Measure::Protocol;
                assert_eq!(fix.map(|fix| fix.contains("{more}")), Some(is_timed), "{}", rule.name);
            }
        }
    }
}
