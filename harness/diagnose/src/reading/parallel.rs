//! From the latches of a parallel bus to bytes.

use lcdproof_bus::{Access, Bus, Interface, Line, Lines, Time, Transfer};

use super::{Byte, Latch, Reading, Traffic};
use crate::sample::median;

/// One transfer whose data lines have not been given their order yet.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Cycle {
    pub(crate) at: Time,
    pub(crate) access: Access,
    /// The channels that were high at its strobe, and on four wires at its second strobe too.
    pub(crate) first: u64,
    pub(crate) second: Option<u64>,
    pub(crate) after_reset: bool,
}

/// The transfers in `latches`, and how many nibbles were left without a partner.
pub(crate) fn cycles(reading: &Reading, latches: &[Latch]) -> (Vec<Cycle>, usize) {
    let map = &reading.map;
    let needed = map.channels_of(Lines::DATA | Line::Rs);
    let when_high = reading.dialect.register_when_high();
    let mut strobes = Vec::with_capacity(latches.len());
    let mut after_reset = false;
    for latch in latches {
        after_reset |= latch.saw_low(map, Line::Reset);
        let is_high = |line| map.level(line, latch.before) == Some(true);
        if !reading.is_listening(latch.before)
            || is_high(Line::Select)
            || latch.undefined & needed != 0
        {
            continue;
        }
        let register = if is_high(Line::Rs) { when_high } else { when_high.other() };
        let is_read =
            if reading.bus() == Bus::M6800 { is_high(Line::Rw) } else { latch.is_read_strobe };
        strobes.push(Cycle {
            at: latch.at,
            access: Access::new(register, is_read),
            first: latch.before,
            second: None,
            after_reset: std::mem::take(&mut after_reset),
        });
    }
    if reading.interface == Interface::FourBit { pair_nibbles(&strobes) } else { (strobes, 0) }
}

/// RS and R/W change only between bytes, so each run of one kind of strobe pairs up by itself.
fn pair_nibbles(strobes: &[Cycle]) -> (Vec<Cycle>, usize) {
    let runs: Vec<&[Cycle]> =
        strobes.chunk_by(|a, b| a.access == b.access && !b.after_reset).collect();
    let (mut cycles, mut unpaired) = (Vec::with_capacity(strobes.len() / 2), 0);
    for (index, run) in runs.iter().enumerate() {
        // A capture may begin or end inside a byte, and a start-up opens with lone nibbles.
        let (is_first, is_last) = (index == 0 || run[0].after_reset, index + 1 == runs.len());
        let skip = match (is_first, is_last) {
            (true, true) => usize::from(time_inside_pairs(&run[1..]) * 2 < time_inside_pairs(run)),
            (_, true) => 0,
            (_, false) => run.len() % 2,
        };
        unpaired += if is_first { 0 } else { skip };
        let start = cycles.len();
        let pairs = run[skip..].chunks_exact(2);
        cycles.extend(pairs.map(|pair| Cycle { second: Some(pair[1].first), ..pair[0] }));
        if let Some(first) = cycles.get_mut(start) {
            first.after_reset = run[0].after_reset;
        }
    }
    (cycles, unpaired)
}

/// The median time between the two nibbles of a byte, if `strobes` begin with a whole byte.
fn time_inside_pairs(strobes: &[Cycle]) -> Time {
    median(strobes.chunks_exact(2).map(|pair| pair[1].at - pair[0].at)).unwrap_or(Time::ms(1000))
}

pub(super) fn traffic(reading: &Reading, latches: &[Latch]) -> Traffic {
    let (cycles, flaws) = cycles(reading, latches);
    let byte = |cycle: &Cycle| {
        let first = reading.map.data(cycle.first);
        let byte = match cycle.second.map(|second| reading.map.data(second)) {
            None => first,
            Some(second) if reading.low_nibble_first => second & 0xF0 | first >> 4,
            Some(second) => first & 0xF0 | second >> 4,
        };
        let transfer = Transfer { access: cycle.access, byte };
        Byte { at: cycle.at, transfer, after_reset: cycle.after_reset }
    };
    Traffic { bytes: cycles.iter().map(byte).collect(), flaws, is_framed: false }
}
