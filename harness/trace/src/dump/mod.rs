//! What the dumps of simulators share, be they VCD or FST: signals of any width, whose values are
//! text with one character for each bit.

mod declarations;

use std::ops::Range;

use lcdproof_bus::Time;

use crate::{
    Channel, Problem,
    error::Fault,
    source::{Source, State, States, Tap},
};
pub(crate) use declarations::{Declarations, Signals, Timescale};

/// The body of a dump.
pub(crate) trait Dump: Send {
    fn signals(&self) -> &Signals;

    fn timescale(&self) -> Timescale;

    /// Reads to the end, and gives the last time stamp. Signals that are not `wanted` may be left out.
    fn read(self, wanted: &[usize], values: &mut impl Values) -> Result<Time, Fault>;
}

/// Receives a dump's values in order.
pub(crate) trait Values {
    /// `value` has a character for each bit, and at least one.
    fn set(&mut self, signal: usize, value: &[u8]);
    /// The values set so far hold from `at` on.
    fn settle(&mut self, at: Time);
}

/// A value character in the two planes of a [`State`], each all ones or all zeros.
#[inline]
fn planes(value: u8) -> (u64, u64) {
    // A table, since a branch on a data line's level is mispredicted every other time.
    const PLANES: [[i8; 2]; 256] = {
        let mut planes = [[0, -1]; 256];
        (planes[b'0' as usize], planes[b'1' as usize]) = ([0, 0], [-1, 0]);
        (planes[b'l' as usize], planes[b'h' as usize]) = ([0, 0], [-1, 0]);
        (planes[b'L' as usize], planes[b'H' as usize]) = ([0, 0], [-1, 0]);
        (planes[b'z' as usize], planes[b'Z' as usize]) = ([-1, -1], [-1, -1]);
        planes
    };
    let [high, undefined] = PLANES[usize::from(value)];
    (high as u64, undefined as u64)
}

/// The character for bit `offset` of a vector, counted from its right. Leading bits may be left out.
#[inline]
fn bit_of(value: &[u8], offset: usize) -> u8 {
    match value.len().checked_sub(offset + 1) {
        Some(index) => value[index],
        None if planes(value[0]).1 == 0 => b'0',
        None => value[0],
    }
}

impl<D: Dump> Source for D {
    fn play(self: Box<Self>, taps: &[Tap], out: &mut States) -> Result<Time, Fault> {
        let mut tapped = vec![Vec::new(); self.signals().len()];
        for tap in taps {
            let (signal, offset) = self.signals().locate(tap.wire);
            tapped[signal].push((offset, tap.mask()));
        }
        let undefined = taps.iter().fold(0, |mask, tap| mask | tap.mask());
        let wanted: Vec<_> =
            (0..tapped.len()).filter(|&signal| !tapped[signal].is_empty()).collect();
        let mut player = Player { tapped, high: 0, undefined, out };
        if self.timescale().is_known {
            return self.read(&wanted, &mut player);
        }
        let mut watched = StepWatcher { values: player, last: None, shortest: None };
        let end = self.read(&wanted, &mut watched)?;
        // If picoseconds make sense too, nanoseconds would be a guess that makes every time pass.
        if watched.shortest.is_some_and(|step| step >= Time::us(1)) {
            let what = "the dump states no timescale, and its times could be ns or ps".into();
            let advice = "give their unit with --time-unit, such as 1ps";
            return Err(Problem::Unsupported { what, advice }.into());
        }
        Ok(end)
    }

    fn count_edges(
        self: Box<Self>,
        channels: &[Channel],
    ) -> Result<(Range<Time>, Vec<u64>), Fault> {
        let wires = self.signals().wires.clone();
        let count = wires.last().map_or(0, |wires| wires.end);
        let low_from = wires.iter().map(Range::len).collect();
        let all: Vec<_> = (0..wires.len()).filter(|&signal| !wires[signal].is_empty()).collect();
        let mut counter = Counter {
            wires,
            low_from,
            levels: vec![None; count],
            edges: vec![0; count],
            start: None,
        };
        let end = self.read(&all, &mut counter)?;
        let edges = channels.iter().map(|channel| counter.edges[channel.wire]).collect();
        Ok((counter.start.unwrap_or(end)..end, edges))
    }
}

struct Counter {
    /// Each signal's wires.
    wires: Vec<Range<usize>>,
    /// The offset from which each signal's bits are all low. A short value for a wide vector
    /// need not visit those again.
    low_from: Vec<usize>,
    /// Whether each wire was last high or low.
    levels: Vec<Option<bool>>,
    edges: Vec<u64>,
    start: Option<Time>,
}

impl Values for Counter {
    fn set(&mut self, signal: usize, value: &[u8]) {
        let low_from = &mut self.low_from[signal];
        let visited = if planes(value[0]).1 == 0 {
            std::mem::replace(low_from, value.len()).max(value.len())
        } else {
            *low_from = value.len().max(*low_from);
            value.len()
        };
        for (offset, wire) in self.wires[signal].clone().enumerate().take(visited) {
            if let (high, 0) = planes(bit_of(value, offset)) {
                let before = self.levels[wire].replace(high != 0);
                // What the first instant does to a wire only gives it its starting level.
                self.edges[wire] += u64::from(self.start.is_some() && before == Some(high == 0));
            }
        }
    }

    fn settle(&mut self, at: Time) {
        self.start.get_or_insert(at);
    }
}

struct Player<'a, 'b> {
    /// For each signal, its tapped bits: their offsets and their masks in a state.
    tapped: Vec<Vec<(usize, u64)>>,
    high: u64,
    undefined: u64,
    out: &'a mut States<'b>,
}

impl Values for Player<'_, '_> {
    #[inline]
    fn set(&mut self, signal: usize, value: &[u8]) {
        for &(offset, mask) in &self.tapped[signal] {
            let (high, undefined) = planes(bit_of(value, offset));
            self.high = self.high & !mask | high & mask;
            self.undefined = self.undefined & !mask | undefined & mask;
        }
    }

    #[inline]
    fn settle(&mut self, at: Time) {
        self.out.push(State { at, high: self.high, undefined: self.undefined });
    }
}

/// Passes values on, and finds the shortest step between two times.
struct StepWatcher<V> {
    values: V,
    last: Option<Time>,
    shortest: Option<Time>,
}

impl<V: Values> Values for StepWatcher<V> {
    fn set(&mut self, signal: usize, value: &[u8]) {
        self.values.set(signal, value);
    }

    fn settle(&mut self, at: Time) {
        let step = self.last.replace(at).map(|last| at - last);
        self.shortest = self.shortest.into_iter().chain(step).min();
        self.values.settle(at);
    }
}
