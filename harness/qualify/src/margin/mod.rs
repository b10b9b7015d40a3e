//! Finds where a unit stops working, for each AC parameter and busy time.

mod judge;
mod search;
mod shmoo;
mod trial;

use std::collections::BTreeMap;

use lcdproof_bus::{Interface, Line, Param, Time};
use lcdproof_chips::Busy;
use lcdproof_record::{Bound, Margin};
use lcdproof_spec::{Rig, Uncertainty};

pub use shmoo::{ShmooAxes, UnknownAxes};
pub(crate) use trial::{Trial, transfers};

use crate::tester::{Halt, Tester, Tight};
use judge::Standard;
use search::{Found, Span};

/// The step of a search on a target that has none.
const FINEST: Time = Time::ns(1);
/// A search starts from this many times the limit, or from this far above it if that is more.
const SAFE_FACTOR: i64 = 4;
const SAFE_EXTRA: Time = Time::ns(200);
/// The bus cannot be turned round for a status read much sooner after a write.
const SOONEST_STATUS: Time = Time::us(1);
/// What a cycle is made of.
const WITHIN_A_CYCLE: [Param; 7] = [
    Param::WritePulse,
    Param::ReadPulse,
    Param::AddressSetup,
    Param::AddressHold,
    Param::DataSetup,
    Param::DataHold,
    Param::ReadDelay,
];

/// The intervals between two lines, which can be driven at no time at all.
const BETWEEN_LINES: [Param; 4] =
    [Param::AddressSetup, Param::AddressHold, Param::DataSetup, Param::DataHold];

/// One AC parameter of a rig.
#[derive(Debug, Clone)]
pub(crate) struct Interval {
    pub(crate) name: String,
    pub(crate) param: Param,
    pub(crate) limit: Time,
    pub(crate) advisory: bool,
    source: String,
}

impl Interval {
    /// Each comes after those that can be its floor.
    pub(crate) fn all(rig: Rig) -> Vec<Self> {
        let (controller, limits) = (rig.profile.controller, &rig.supply.limits);
        let applies = |param: &Param| match param {
            Param::ResetPulse => rig.profile.lines().contains(Line::Reset),
            // A read pulse that is shorter than the access time is no use to anyone.
            Param::ReadPulse if limits[Param::ReadPulse] < limits[Param::ReadDelay] => false,
            _ => param.is_serial() == (rig.interface == Interface::Serial),
        };
        let mut all = Vec::new();
        for (name, params) in controller.limits() {
            all.extend(params.iter().copied().filter(applies).map(|param| Self {
                name: format!("{name}{}", if param == Param::ReadPulse { "-read" } else { "" }),
                param,
                limit: limits[param],
                advisory: controller.rule(name).is_some_and(|rule| rule.advisory),
                source: rig.supply.sources.get(name).cloned().unwrap_or_default(),
            }));
        }
        all.sort_by_key(|interval| match interval.param {
            Param::ReadPulse | Param::ClockHigh | Param::ClockLow => 1,
            Param::Cycle | Param::ClockCycle => 2,
            _ => 0,
        });
        all
    }

    fn resolution(&self, tester: &Tester) -> Time {
        // A clock's halves are equal, and each is a whole number of steps.
        let steps = if self.param == Param::ClockCycle { 2 } else { 1 };
        (tester.abilities.step * steps).max(FINEST)
    }

    /// Why this target cannot tell whether the unit works at it.
    fn obstacle(&self, tester: &Tester) -> Option<&'static str> {
        let is_heard = self.param != Param::ResetPulse || tester.exercises().hide_scratch.is_some();
        let is_seen = tester.abilities.sees_glass || tester.can_read() && is_heard;
        (!is_seen).then_some("its search looks at the glass, which no bus can see")
    }
}

/// The searches on one unit. Later ones build on what earlier ones found.
pub(crate) struct Survey {
    tolerance: Time,
    needs: BTreeMap<Param, Time>,
}

impl Survey {
    pub(crate) fn new(tolerance: Time) -> Self {
        Self { tolerance, needs: BTreeMap::new() }
    }

    /// For trials with no search before them: it leaves each part of a cycle half as much again.
    pub(crate) fn generous(rig: Rig) -> Self {
        let needs = WITHIN_A_CYCLE.map(|param| (param, rig.supply.limits[param] * 3 / 2));
        Self { tolerance: Time::ZERO, needs: needs.into() }
    }

    pub(crate) fn interval(
        &mut self,
        tester: &mut Tester,
        interval: &Interval,
    ) -> Result<Margin, Halt> {
        let Interval { param, limit, advisory, .. } = *interval;
        let step = interval.resolution(tester);
        let bound = if param == Param::OutputHold { Bound::Min } else { Bound::Max };
        let standard = self.standard(tester, interval.name.clone(), limit, &interval.source);
        let (uncertainty, is_provable) =
            (tester.method.uncertainty(param), tester.method.can_prove(param));
        let standard =
            Standard { bound, advisory, is_provable, resolution: step, uncertainty, ..standard };
        if let Some(why) = interval.obstacle(tester) {
            return Ok(standard.unsearched(why));
        }
        let longest = (limit * SAFE_FACTOR).max(limit + SAFE_EXTRA).round_up(step);
        // Where one step is not surely within the limit, only none at all can prove it.
        let needs_zero = tester.method.guard_bands && step + uncertainty.easier > limit;
        let span = match bound {
            Bound::Max if needs_zero && BETWEEN_LINES.contains(&param) => {
                Span { safe: longest, harsh: Time::ZERO, step }
            }
            Bound::Max => Span { safe: longest, harsh: step, step },
            Bound::Min => Span { safe: Time::ZERO, harsh: longest, step },
        };
        let found = span.search(|time| match param {
            Param::ResetPulse => trial::reset(tester, time),
            _ => transfers(tester, &self.around(tester, &[(param, time)])),
        })?;
        let found = match found {
            Found::Edge(value) if self.floor_of(param).is_some_and(|floor| value <= floor) => {
                Found::Floor(value, "any shorter, it would cut into another interval".into())
            }
            Found::Floor(value, _) if value <= step && bound == Bound::Max => {
                Found::Floor(value, "the target's step is the floor".into())
            }
            found => found,
        };
        if let Found::Edge(value) | Found::Floor(value, _) | Found::Unsteady(value) = found {
            self.needs.insert(param, value);
        }
        Ok(standard.judge(found, span))
    }

    pub(crate) fn busy_time(&self, tester: &mut Tester, busy: Busy) -> Result<Margin, Halt> {
        let profile = tester.rig.profile;
        let figures = profile.busy_time(busy);
        let name = format!("busy-{}", profile.controller.busy_kinds[busy.0]);
        let standard = self.standard(tester, name, figures.slowest, &figures.source);
        if !tester.can_read() {
            return Ok(standard.unsearched("the serial interface has no busy flag"));
        }
        let chore = (tester.exercises().chore)(busy, tester.rig.interface);
        let Some(chore) = chore.filter(|it| !it.after_reset || tester.has(Line::Reset)) else {
            return Ok(standard.unsearched("it comes about only in 8-bit mode after a reset"));
        };
        let step = standard.resolution;
        let harsh = SOONEST_STATUS.round_up(step);
        let safe = (figures.slowest * SAFE_FACTOR).round_up(step).max(harsh);
        let span = Span { safe, harsh, step };
        let found = span.search(|time| trial::ready_after(tester, &chore, time))?;
        Ok(standard.judge(found, span))
    }

    fn standard(&self, tester: &Tester, name: String, limit: Time, source: &str) -> Standard {
        Standard {
            name,
            limit,
            source: source.to_owned(),
            bound: Bound::Max,
            advisory: false,
            is_provable: true,
            resolution: tester.abilities.step.max(FINEST),
            uncertainty: Uncertainty::either_way(tester.method.control_skew),
            tolerance: self.tolerance,
        }
    }

    /// What another interval's need makes the least that `param` can be seen to work at.
    fn floor_of(&self, param: Param) -> Option<Time> {
        let need = |param| self.needs.get(&param).copied();
        match param {
            Param::ReadPulse => need(Param::ReadDelay),
            Param::ClockHigh => need(Param::SidHold),
            Param::ClockLow => need(Param::SidSetup),
            Param::ClockCycle => {
                need(Param::ClockHigh).max(need(Param::ClockLow)).map(|half| half * 2)
            }
            _ => None,
        }
    }

    /// `tight`, and if it has the cycle, what makes room for a short one: its parts at their
    /// limits, or at what the unit needs if that is more.
    pub(crate) fn around(&self, tester: &Tester, tight: Tight) -> Vec<(Param, Time)> {
        let has_cycle = tight.iter().any(|(param, _)| *param == Param::Cycle);
        let parts = WITHIN_A_CYCLE.into_iter().filter(|_| has_cycle).map(|param| {
            let need = self.needs.get(&param).copied().unwrap_or_default() + tester.abilities.step;
            (param, need.max(tester.rig.supply.limits[param] + tester.abilities.skew))
        });
        parts.chain(tight.iter().copied()).collect()
    }
}
