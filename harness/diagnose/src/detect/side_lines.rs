//! Finds the lines that carry no part of a byte: a second strobe, a select and a reset.

use lcdproof_bus::{Bus, Line, Time};

use super::{Doubt, Scope};
use crate::{
    reading::{Latch, Map, Reading, STROBES},
    sample::{each, edges, has, pulse_width},
};

/// Firmware that sets its pins up may make this many stray strobes.
const STRAY_STROBES: usize = 2;
const SHORTEST_RESET: Time = Time::us(13);

struct Finder<'a> {
    scope: &'a Scope<'a>,
    reading: Reading,
    latches: &'a [Latch],
}

/// The map of `reading` with every known line, and with the other lines that can be found.
pub(super) fn add(scope: &Scope, reading: Reading, doubts: &mut Vec<Doubt>) -> Map {
    let latches = scope.reader.latches(&reading);
    let mut finder = Finder { scope, reading, latches: &latches };
    let select = if reading.bus() == Bus::Serial { Line::SERIAL_CS } else { Line::Select };
    match reading.bus() {
        Bus::M6800 => finder.find(Line::E2, |finder| finder.second_strobe(Line::E2, 6.0)),
        Bus::I8080 => finder.find(Line::RD, |finder| finder.second_strobe(Line::RD, 0.5)),
        Bus::Serial => {}
    }
    finder.find(select, Finder::select);
    finder.find(Line::Reset, |finder| finder.reset(doubts));
    if scope.wants(Line::Reset) && finder.reading.map.channel(Line::Reset).is_none() {
        doubts.extend(finder.inverted_reset().map(|channel| Doubt::InvertedReset(channel.into())));
    }
    let with_known = |map: Map, line| map.with(line, scope.known.channel(line));
    scope.known.lines().iter().fold(finder.reading.map, with_known)
}

/// Whether an 8080 bus with no /RD shows that the host reads no status. A status read needs C/D
/// high, and C/D stays low from one data byte to the next.
pub(super) fn shows_no_reads(scope: &Scope, reading: Reading) -> bool {
    const LEAST_PAIRS: usize = 4;
    let map = &reading.map;
    if reading.bus() != Bus::I8080 || !scope.wants(Line::RD) || map.channel(Line::RD).is_some() {
        return false;
    }
    let latches = scope.reader.latches(&reading);
    let is_data = |latch: &Latch| map.level(Line::CD, latch.before) == Some(false);
    let mut pairs = latches.windows(2).filter(|pair| pair.iter().all(is_data));
    pairs.clone().count() >= LEAST_PAIRS
        && pairs.all(|pair| !pair[1].saw_low(&map.inverting(Line::CD), Line::CD))
}

impl Finder<'_> {
    fn find(&mut self, line: Line, look: impl FnOnce(&Self) -> Option<u8>) {
        if self.scope.wants(line)
            && self.reading.map.channel(line).is_none()
            && !self.latches.is_empty()
        {
            self.reading.map = self.reading.map.with(line, look(self));
        }
    }

    fn edges(&self, channel: u8) -> usize {
        self.scope.reader.edges[usize::from(channel)]
    }

    /// The channels that move and have no line yet.
    fn spare(&self) -> impl Iterator<Item = u8> {
        each(self.scope.unused(&self.reading.map)).filter(|&it| self.edges(it) > 0)
    }

    /// How much sense `channel` adds as `line`.
    fn gain(&self, line: Line, channel: u8) -> f32 {
        let (reader, map) = (self.scope.reader, self.reading.map);
        let with = reader.bounded(self.reading.with_map(map.with(line, Some(channel))));
        reader.sense(&with, STROBES).total() - reader.sense(&with.with_map(map), STROBES).total()
    }

    /// How many latches find `channel` low.
    fn lows(&self, channel: u8) -> usize {
        self.latches.iter().filter(|latch| !has(latch.before, channel)).count()
    }

    /// A channel that pulses much as the strobe does, and brings more transfers that make sense.
    fn second_strobe(&self, line: Line, least_gain: f32) -> Option<u8> {
        let (samples, high) = (self.scope.reader.samples, self.reading.bus() == Bus::M6800);
        let first = pulse_width(samples, self.reading.map.channel(Line::E)?, high)?;
        // A read strobe waits for the data, so it may be much longer than a write strobe.
        let ratio = if line == Line::RD { 16 } else { 2 };
        let is_alike = |width: Time| width.max(first) <= width.min(first) * ratio;
        let alike = self.spare().filter(|&it| {
            self.edges(it) >= 4 && pulse_width(samples, it, high).is_some_and(is_alike)
        });
        let gains = alike.map(|channel| (self.gain(line, channel), channel));
        gains
            .filter(|(gain, _)| *gain >= least_gain)
            .max_by(|a, b| a.0.total_cmp(&b.0))
            .map(|best| best.1)
    }

    /// A channel that has one level at every strobe, and the other between them. One with the wrong
    /// level is taken too, so that the fault is not hidden.
    fn select(&self) -> Option<u8> {
        let is_serial = self.reading.bus() == Bus::Serial;
        let (first, strobes) =
            (self.latches[self.latches.len().min(STRAY_STROBES + 1) - 1].at, self.latches.len());
        let rank = |channel: u8| {
            let lows = self.lows(channel);
            let is_high = lows <= STRAY_STROBES.min(strobes / 8);
            let is_steady = is_high || strobes - lows <= STRAY_STROBES.min(strobes / 8);
            let (before, after): (Vec<_>, Vec<_>) =
                edges(self.scope.reader.samples, channel).take(64).partition(|&(at, _)| at < first);
            let is_active = is_high == is_serial;
            // A reset also rises once and stays high, but a driver waits for a while after that.
            let comes_just_before = before.last().is_some_and(|&(at, _)| first - at < Time::ms(1));
            let frames = match (is_active, is_serial) {
                (true, true) => !after.is_empty() || comes_just_before,
                (true, false) => !after.is_empty() || comes_just_before && self.edges(channel) == 1,
                (false, _) => after.len() >= 3,
            };
            (is_steady && frames)
                .then_some(((is_active, after.len(), before.last().copied()), channel))
        };
        self.spare().filter_map(rank).max().map(|best| best.1)
    }

    /// A channel that is low for a while, and then high for good, after which the start-up comes.
    fn reset(&self, doubts: &mut Vec<Doubt>) -> Option<u8> {
        const MOST_LOST: usize = 32;
        let samples = self.scope.reader.samples;
        let as_is = self.scope.reading(self.reading.map);
        let is_garbled = !self.scope.reader.sense(&as_is, STROBES).is_convincing();
        let most_lost = MOST_LOST * if self.reading.bus() == Bus::Serial { 24 } else { 1 };
        let rank = |channel: u8| {
            let edges: Vec<(Time, bool)> = edges(samples, channel).collect();
            let &(rise, true) = edges.last()? else { return None };
            let fall = edges.len().checked_sub(2).map_or(samples[0].at, |index| edges[index].0);
            let lost = self.lows(channel);
            let is_late = lost > STRAY_STROBES;
            let fits = if is_late {
                lost <= most_lost
                    && self.latches[..lost].iter().all(|latch| !has(latch.before, channel))
            } else {
                // Garbled bytes make even less sense after a reset, so a whole pulse must do there.
                self.gain(Line::Reset, channel) > -2.0 || edges.len() == 2 && is_garbled
            };
            // A guess must not fail a rule, so a pulse that is too short for a reset is none.
            (fits && rise - fall >= SHORTEST_RESET).then_some((!is_late, rise - fall, channel))
        };
        let (is_early, _, channel) =
            self.spare().filter(|&channel| self.edges(channel) <= 8).filter_map(rank).max()?;
        doubts.extend((!is_early).then_some(Doubt::LateReset(channel.into())));
        Some(channel)
    }

    /// A channel with one high pulse, as long as a reset, and a wait between it and the traffic.
    fn inverted_reset(&self) -> Option<u8> {
        let first = self.latches.get(STRAY_STROBES)?.at;
        self.spare().filter(|&channel| self.edges(channel) == 2).find(|&channel| {
            let edges: Vec<(Time, bool)> = edges(self.scope.reader.samples, channel).collect();
            matches!(edges[..], [(rise, true), (fall, false)]
                if fall - rise >= SHORTEST_RESET && first - fall >= SHORTEST_RESET)
        })
    }
}
