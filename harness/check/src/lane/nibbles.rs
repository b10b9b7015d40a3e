//! From strobes to bytes, on four wires or eight.

use std::fmt;

use lcdproof_bus::{
    Interface,
    decode::{Latched, Paired, Strobe},
};
use lcdproof_chips::{
    Busy, Findings,
    rule::{NIBBLE_PAIRING, Rule},
};

use super::{
    Ear,
    phase::{Evidence, Phase},
};

/// Passes on everything but warnings. It is for bytes that rest on a guessed phase.
pub(super) struct WithoutWarnings<F>(pub(super) F);

impl<F: Findings> Findings for WithoutWarnings<F> {
    fn check(&mut self, rule: &'static Rule, kept: bool, detail: fmt::Arguments) {
        if !rule.advisory {
            self.0.check(rule, kept, detail);
        }
    }
}

impl Ear<'_, '_> {
    pub(super) fn nibble_or_byte(&mut self, strobe: Strobe) {
        match (self.lane.monitor.is_four_bit(), self.shared.options.interface) {
            (Some(true), _) => self.nibble(Latched::of(&strobe)),
            (None, Interface::FourBit) => {
                self.lane.held_back.push(strobe);
                if let Some(phase) = Phase::find(&self.lane.held_back) {
                    self.release_held_back(Some(phase));
                }
            }
            (_, interface) => {
                self.byte(Latched::of(&strobe));
                if interface == Interface::FourBit && self.lane.monitor.is_four_bit() == Some(true)
                {
                    let busy = self.shared.profile.busy_time(Busy(0)).limit;
                    self.lane.nibbles.narrowed(strobe.end + busy);
                }
            }
        }
    }

    pub(super) fn release_held_back(&mut self, phase: Option<Phase>) {
        let strobes = std::mem::take(&mut self.lane.held_back);
        let Some(first) = strobes.first() else { return };
        let phase = phase.unwrap_or_else(|| Phase::guess(&strobes));
        self.lane.phase = Some(phase);
        self.lane.guessed_phase_of = (phase.evidence == Evidence::Gaps).then_some(first.access);
        self.lane.monitor.assume_four_bit(phase.evidence != Evidence::Preamble);
        strobes.into_iter().skip(phase.skip).for_each(|strobe| self.nibble_or_byte(strobe));
    }

    fn nibble(&mut self, nibble: Latched) {
        let (access, at) = (nibble.transfer.access, nibble.latched);
        self.lane.between_bytes = false;
        // The first change of RS or R/W confirms a guessed phase, or corrects it.
        let ends_the_guess = self.lane.guessed_phase_of.take_if(|kind| *kind != access).is_some();
        match self.lane.nibbles.push(nibble) {
            Some(Paired::Byte(byte)) => {
                self.check(&NIBBLE_PAIRING, at, true, format_args!(""));
                self.byte(byte);
            }
            Some(Paired::Mismatch(first)) if !ends_the_guess => {
                let detail = format_args!("a {first} nibble was followed by a {access} nibble");
                self.check(&NIBBLE_PAIRING, at, false, detail);
            }
            Some(Paired::Mismatch(_)) | None => {}
        }
    }
}
