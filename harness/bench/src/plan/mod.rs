//! From a pin program to the batches that a bridge plays.
//!
//! The module's lines get exactly the program's times. The only departure is at the end of a
//! batch, where the bus stays idle for as long as USB takes.

mod lower;
mod split;

use std::{ops::Range, time::Duration};

use lcdproof_bridge_protocol::limits::{GATE, TICK_NS};
use lcdproof_bridge_protocol::{Hazard, Op, Signals};
use lcdproof_bus::{Bus, Program, Time};

use crate::Pinout;

/// The bridge's time step.
pub const STEP: Time = Time::ns(TICK_NS as i64);

/// What lies between the bridge and the module.
#[derive(Debug, Clone)]
pub(crate) struct Fixture {
    pub(crate) bus: Bus,
    pub(crate) pinout: Pinout,
    /// The ticks that an edge takes to reach the module and its answer to come back.
    pub(crate) round_trip: u32,
}

#[derive(Debug)]
pub(crate) struct Plan {
    ops: Vec<Op>,
    batches: Vec<Range<usize>>,
    /// Whether some batch ends other than straight after a poll, where nothing is being timed.
    pub(crate) stretches_a_wait: bool,
}

impl Plan {
    pub(crate) fn new(program: &Program, fixture: &Fixture) -> Result<Self, Hazard> {
        let (ops, pauses) = lower::lower(program, fixture)?;
        let ends = split::split(&ops, &pauses, fixture.pinout.wiring(fixture.bus))?;
        let mut start = 0;
        let batches = ends.iter().map(|end| end.after).chain([ops.len()]);
        let batches = batches.map(|end| std::mem::replace(&mut start, end)..end).collect();
        let stretches_a_wait = ends.iter().any(|end| end.stretches.is_some());
        Ok(Self { ops, batches, stretches_a_wait })
    }

    pub(crate) fn batches(&self) -> impl Iterator<Item = &[Op]> {
        self.batches.iter().map(|range| &self.ops[range.clone()])
    }

    /// The longest that it can have taken, given how often each poll missed. `None` if it has
    /// several batches, since the bus then waits for USB.
    pub(crate) fn duration(&self, misses: &[u16]) -> Option<Time> {
        let mut misses = misses.iter().copied();
        let duration = duration(&self.ops, |_| misses.next().unwrap_or(0));
        (self.batches.len() == 1).then(|| Time::ns(duration.as_nanos() as i64))
    }

    /// The bridge's outputs at every tick, if every poll is ready at once.
    pub(crate) fn ticks(&self) -> impl Iterator<Item = Signals> {
        let mut last = Signals::default();
        self.ops.iter().flat_map(move |op| {
            let ticks;
            (last, ticks) = match *op {
                Op::Step { signals, ticks } => (signals, ticks),
                Op::Gate => (last, GATE),
                Op::Poll { .. } => (last, 0),
            };
            std::iter::repeat_n(last, ticks as usize)
        })
    }
}

/// The longest that a batch can take, with every poll using all its attempts.
pub(crate) fn longest_duration(batch: &[Op]) -> Duration {
    duration(batch, |attempts| attempts)
}

/// `repeats` is given each poll's attempts in turn, and says how often that poll is repeated.
fn duration(batch: &[Op], mut repeats: impl FnMut(u16) -> u16) -> Duration {
    /// Ample for a status read and the firmware's part in repeating it.
    const ATTEMPT: Duration = Duration::from_micros(200);
    let time = |ticks: u32| Duration::from_nanos(u64::from(ticks) * u64::from(TICK_NS));
    let longest = |op: &Op| match *op {
        Op::Step { ticks, .. } => time(ticks),
        Op::Poll { pause, attempts, .. } => (time(pause) + ATTEMPT) * repeats(attempts).into(),
        Op::Gate => Duration::ZERO,
    };
    batch.iter().map(longest).sum()
}

#[cfg(test)]
mod tests;
