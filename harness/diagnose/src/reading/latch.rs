//! The levels of all channels at each latching edge of a strobe or clock.
//!
//! This is the only pass over the samples. Many readings share its result, since they differ only
//! in what they make of the other channels.

use lcdproof_bus::{Bus, Line, Lines, Time};

use super::Map;
use crate::sample::{Sample, has};

#[derive(Debug, Clone, Copy)]
pub(crate) struct Latch {
    pub(crate) at: Time,
    /// The channels that were high just before the edge, and just after it.
    pub(crate) before: u64,
    pub(crate) after: u64,
    pub(crate) undefined: u64,
    /// The channels that have been low, and those that have been high, since the last latch.
    was_low: u64,
    was_high: u64,
    /// Whether it ends a pulse of /RD.
    pub(crate) is_read_strobe: bool,
}

impl Latch {
    /// Whether `line` has been low at any time since the last latch.
    pub(crate) fn saw_low(&self, map: &Map, line: Line) -> bool {
        let seen = if map.is_inverted(line) { self.was_high } else { self.was_low };
        map.channel(line).is_some_and(|channel| has(seen, channel))
    }
}

/// The lines whose edges make the latches of a bus.
pub(super) fn strobe_lines(bus: Bus) -> Lines {
    match bus {
        Bus::I8080 => Line::WR.only() | Line::RD | Line::Select,
        Bus::M6800 | Bus::Serial => Line::E.only(),
    }
}

/// Whether a strobe is active at these levels, and if so whether it is /RD.
fn active(bus: Bus, map: &Map, high: u64) -> Option<bool> {
    let is_low = |line| map.level(line, high) == Some(false);
    match bus {
        Bus::M6800 => (!is_low(Line::E)).then_some(false),
        Bus::Serial => is_low(Line::SCLK).then_some(false),
        Bus::I8080 if map.level(Line::Select, high) == Some(true) => None,
        Bus::I8080 if is_low(Line::RD) => Some(true),
        Bus::I8080 => is_low(Line::WR).then_some(false),
    }
}

/// Drops the last four latches if they repeat the eight before them. A cleared screen or a long
/// poll says nothing new, and four keeps nibbles and words in step.
fn drop_repeats(latches: &mut Vec<Latch>) {
    let Some(tail) = latches.last_chunk::<12>() else { return };
    let content = |latch: &Latch| (latch.before, latch.was_low, latch.is_read_strobe);
    if (4..12).all(|index| content(&tail[index]) == content(&tail[index - 4])) {
        latches.truncate(latches.len() - 4);
    }
}

/// The first `limit` latches. With `condense`, long repeats are cut short.
pub(super) fn scan(
    samples: &[Sample],
    bus: Bus,
    map: &Map,
    limit: usize,
    condense: bool,
) -> Vec<Latch> {
    let strobes = map.channels_of(strobe_lines(bus));
    let mut latches = Vec::new();
    let (mut was_low, mut was_high) = (0, 0);
    for pair in samples.windows(2) {
        let (before, after) = (pair[0], pair[1]);
        was_low |= !before.high & !before.undefined;
        was_high |= before.high & !before.undefined;
        if before.edges_to(&after) & strobes == 0 || before.undefined & strobes != 0 {
            continue;
        }
        let Some(is_read_strobe) = active(bus, map, before.high) else { continue };
        if active(bus, map, after.high) == Some(is_read_strobe) {
            continue;
        }
        latches.push(Latch {
            at: after.at,
            before: before.high & !before.undefined,
            after: after.high & !after.undefined,
            undefined: before.undefined,
            was_low: std::mem::take(&mut was_low),
            was_high: std::mem::take(&mut was_high),
            is_read_strobe,
        });
        if condense {
            drop_repeats(&mut latches);
        }
        if latches.len() == limit {
            break;
        }
    }
    latches
}
