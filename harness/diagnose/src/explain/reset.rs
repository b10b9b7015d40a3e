//! A reset that takes part of the start-up with it.

use lcdproof_bus::{Access, Line, Time};
use lcdproof_chips::{
    diagnosis::CauseKind,
    rule::{NIBBLE_PAIRING, SERIAL_FRAMING},
};
use lcdproof_record::TraceFindings;

use super::{Finding, wiring::quoted};
use crate::{
    reading::{Byte, Reader, Reading, STROBES, Traffic},
    sample::edges,
    sense,
};

/// A start-up has no more instructions than this.
const START_UP: usize = 16;

/// Finds instructions that came before the reset ended, and that the driver did not send again.
pub(super) fn during_start_up(
    reader: &Reader,
    reading: &Reading,
    findings: &TraceFindings,
) -> Option<Finding> {
    let (released, true) = edges(reader.samples, reading.map.channel(Line::Reset)?).last()? else {
        return None;
    };
    let unreset = reading.with_map(reading.map.with(Line::Reset, None));
    let mut before = reader.traffic(&unreset, STROBES).bytes;
    before.retain(|byte| byte.transfer.access != Access::Status);
    let after = before.split_off(before.partition_point(|byte| byte.at < released));
    let instructions = |bytes: &[Byte]| -> Vec<Byte> {
        bytes.iter().filter(|byte| byte.transfer.access == Access::Command).copied().collect()
    };
    let (sent, sent_again) = (instructions(&before), instructions(&after));
    let is_repeated = |byte: &Byte| {
        sent_again.iter().take(START_UP * 2).any(|again| again.transfer == byte.transfer)
    };
    let lost: Vec<Byte> = sent.iter().filter(|byte| !is_repeated(byte)).copied().collect();
    // Firmware that sets its pins up makes stray strobes, which mean nothing.
    let traffic = Traffic { bytes: before, ..Traffic::default() };
    let makes_sense = sense::of(&unreset, reader.start, &traffic).0.instructions >= 4.0;
    if lost.is_empty() || after.is_empty() || sent.len() > START_UP || !makes_sense {
        return None;
    }
    let released = released.round_up(Time::us(1));
    let text = format!(
        "RST was low until {released}, after the driver had begun to start the module. The module lost {}, and they were not sent again.",
        quoted(&lost, true)
    );
    let fix = "Let the reset end before the first instruction: drive RST from a pin and wait after raising it, or wait longer for the board's reset circuit.";
    // A reset that ends inside a byte leaves the rest of that byte behind.
    let is_one_slip = |name: &&str| findings.rule(name).is_some_and(|rule| rule.violations <= 2);
    let slips = [NIBBLE_PAIRING.name, SERIAL_FRAMING.name].into_iter().filter(is_one_slip);
    Some(Finding {
        rules: slips.map(str::to_owned).collect(),
        ..Finding::new(CauseKind::ResetDuringStartUp, text, fix)
    })
}
