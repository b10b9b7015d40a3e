//! Whether the violations of an allowed rule stay within its floor.
//!
//! The ledger keeps the worst miss of each limit, so any floor can be tried after the trace ends.

use lcdproof_bus::Time;
use lcdproof_chips::{
    Profile,
    rule::{Measure, Rule},
};
use lcdproof_record::Bound;

use crate::{
    ledger::Measurement,
    sampling::{Judgement, Sampling},
};

/// A measurement that did not keep its limit for certain.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Miss {
    pub(crate) measurement: Measurement,
    pub(crate) judgement: Judgement,
}

/// The longest limit of `rule` that a floor relaxes. A long instruction such as Clear keeps its own.
pub(crate) fn longest_relaxed(profile: &Profile, rule: &Rule) -> Time {
    match rule.measure {
        Measure::Execution => profile.busy[0].limit,
        _ => Time::MAX,
    }
}

/// The measurement with the limit that it has under `floor`.
pub(crate) fn relax(measurement: Measurement, floor: Time, longest_relaxed: Time) -> Measurement {
    let limit = match measurement.bound {
        Bound::Min if measurement.limit > longest_relaxed => measurement.limit,
        Bound::Min => measurement.limit.min(floor),
        Bound::Max => measurement.limit.max(floor),
    };
    Measurement { limit, ..measurement }
}

/// The worst miss for each limit and judgement. A rule has only a few of those.
#[derive(Debug, Clone, Default)]
pub(crate) struct Misses(Vec<Miss>);

impl Misses {
    pub(crate) fn add(&mut self, measurement: Measurement, judgement: Judgement) {
        let key = |miss: &Miss| (miss.measurement.limit, miss.measurement.bound, miss.judgement);
        let new = Miss { measurement, judgement };
        match self.0.iter_mut().find(|old| key(old) == key(&new)) {
            Some(old) if measurement.margin() < old.measurement.margin() => *old = new,
            Some(_) => {}
            None => self.0.push(new),
        }
    }

    /// The worst miss that is left once each limit is relaxed to `floor`, with the limit that it
    /// then has. A limit above `longest_relaxed` stays as it is.
    pub(crate) fn past_floor(
        &self,
        floor: Time,
        longest_relaxed: Time,
        sampling: &Sampling,
    ) -> Option<Miss> {
        let relaxed = self.0.iter().map(|&Miss { measurement, judgement }| {
            let measurement = relax(measurement, floor, longest_relaxed);
            // What the trace could not prove against the limit, it cannot prove against the floor.
            Miss { measurement, judgement: sampling.judge(measurement.margin()).min(judgement) }
        });
        relaxed
            .filter(|miss| miss.judgement != Judgement::Kept)
            .max_by_key(|miss| (miss.judgement, Time::ZERO - miss.measurement.margin()))
    }
}
