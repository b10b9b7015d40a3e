//! The running count for each rule.

use std::fmt;

use lcdproof_bus::{
    Change, Param, Time, Timing,
    decode::{Extent, Interval},
};
use lcdproof_chips::{
    Findings, Profile, Supply,
    rule::{EXEC_TIME, Measure, Rule},
};
use lcdproof_record::{Bound, Nanoseconds, Violation};

use crate::{
    floor::Misses,
    frames::Timeline,
    sampling::{Judgement, Sampling},
    transition::Transition,
};

/// How many violations of one rule are kept in full.
const EXAMPLES: usize = 5;

/// An interval and the limit that it is held to.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Measurement {
    pub(crate) from: Time,
    pub(crate) to: Time,
    pub(crate) limit: Time,
    pub(crate) bound: Bound,
}

impl Measurement {
    #[inline]
    pub(crate) fn value(&self) -> Time {
        self.to - self.from
    }

    #[inline]
    pub(crate) fn margin(&self) -> Time {
        if self.bound == Bound::Min { self.value() - self.limit } else { self.limit - self.value() }
    }
}

/// Which transfer a violation belongs to.
#[derive(Debug, Clone)]
pub(crate) enum Owner {
    None,
    Named(String),
    /// The first that this chip completes at or after this time.
    Next(usize, Time),
}

#[derive(Debug, Clone)]
pub(crate) struct Example {
    pub(crate) violation: Violation,
    awaits: Option<(usize, Time)>,
}

#[derive(Debug, Clone)]
pub(crate) struct Tally {
    pub(crate) rule: &'static Rule,
    /// The one kind of transition that it counts. `None` if it counts the whole rule.
    pub(crate) transition: Option<Transition>,
    pub(crate) checked: u64,
    pub(crate) violations: u64,
    pub(crate) unsettled: u64,
    /// Why some are unsettled, where the sampling is not the cause.
    pub(crate) doubt: Option<&'static str>,
    pub(crate) worst: Option<Measurement>,
    least_margin: Time,
    pub(crate) misses: Misses,
    /// Whether some violation had no time to it, so that no floor can accept it.
    pub(crate) has_untimed_violation: bool,
    pub(crate) shortfall: Time,
    pub(crate) period_to_settle: Time,
    pub(crate) examples: Vec<Example>,
    /// The ends of the worst violation, and the trace around it.
    pub(crate) marked: (Time, Time),
    pub(crate) excerpt: Vec<Change>,
}

impl Tally {
    fn new(rule: &'static Rule, transition: Option<Transition>) -> Self {
        Self {
            rule,
            transition,
            checked: 0,
            violations: 0,
            unsettled: 0,
            doubt: None,
            worst: None,
            least_margin: Time::MAX,
            misses: Misses::default(),
            has_untimed_violation: false,
            shortfall: Time::ZERO,
            period_to_settle: Time::MAX,
            examples: Vec::new(),
            marked: (Time::ZERO, Time::ZERO),
            excerpt: Vec::new(),
        }
    }
}

#[derive(Debug, Clone)]
pub(crate) struct Ledger {
    /// One for each of the controller's rules, and then one for each kind of transition.
    pub(crate) tallies: Vec<Tally>,
    /// How many of them are for whole rules.
    rules: usize,
    pub(crate) sampling: Sampling,
    pub(crate) limits: Timing,
    slots: Timing<Option<usize>>,
    /// The likely slot for each [`bucket`]. Every byte looks up several rules.
    buckets: [u8; BUCKETS],
    /// The tallies whose worst violation has just changed.
    pub(crate) wants_excerpt: Vec<usize>,
    has_ownerless: bool,
    /// Whether some strobe or clock level was so short that others may have fallen between samples.
    pub(crate) saw_thin_pulse: bool,
    /// Present if the trace is split into frames.
    pub(crate) timeline: Option<Box<Timeline>>,
}

const BUCKETS: usize = 256;

/// Rules are statics that lie side by side, so their addresses seldom share a bucket.
#[inline]
fn bucket(rule: &Rule) -> usize {
    std::ptr::from_ref(rule).addr() / align_of::<Rule>() % BUCKETS
}

impl Ledger {
    pub(crate) fn new(profile: &Profile, supply: &Supply, sampling: Sampling) -> Self {
        let mut slots = Timing::default();
        let (mut tallies, mut buckets) = (Vec::new(), [0; BUCKETS]);
        for &rule in profile.controller.rules {
            if let Measure::Intervals(params) = rule.measure {
                params.iter().for_each(|&param| slots[param] = Some(tallies.len()));
            }
            buckets[bucket(rule)] = tallies.len() as u8;
            tallies.push(Tally::new(rule, None));
        }
        let rules = tallies.len();
        if profile.controller.rules.contains(&&EXEC_TIME) {
            tallies.extend(Transition::all(profile).map(|kind| Tally::new(&EXEC_TIME, Some(kind))));
        }
        let limits = supply.limits;
        Self {
            tallies,
            rules,
            sampling,
            limits,
            slots,
            buckets,
            wants_excerpt: Vec::new(),
            has_ownerless: false,
            saw_thin_pulse: false,
            timeline: None,
        }
    }

    /// Where `rule` is counted, if the controller has it.
    #[inline]
    pub(crate) fn slot(&self, rule: &Rule) -> Option<usize> {
        let is_it = |tally: &Tally| std::ptr::eq(tally.rule, rule);
        let likely = usize::from(self.buckets[bucket(rule)]);
        if self.whole_rules().get(likely).is_some_and(is_it) {
            return Some(likely);
        }
        self.whole_rules().iter().position(is_it)
    }

    /// Where one kind of transition is counted. The controller must have `exec-time`.
    #[inline]
    pub(crate) fn slot_of_transition(&self, transition: Transition) -> usize {
        let kinds = &self.tallies[self.rules..];
        let index = kinds.iter().position(|tally| tally.transition == Some(transition));
        self.rules + index.expect("every kind of transition has a tally")
    }

    #[inline]
    pub(crate) fn whole_rules(&self) -> &[Tally] {
        &self.tallies[..self.rules]
    }

    pub(crate) fn transitions_of(&self, rule: &Rule) -> impl Iterator<Item = &Tally> {
        self.tallies[self.rules..].iter().filter(move |tally| std::ptr::eq(tally.rule, rule))
    }

    pub(crate) fn slot_of(&self, param: Param) -> Option<usize> {
        self.slots[param]
    }

    /// Judges an interval against its minimum. `owner` is asked only about a violation.
    #[inline]
    pub(crate) fn interval(&mut self, interval: Interval, owner: impl FnOnce() -> Owner) {
        let Some(slot) = self.slots[interval.param] else { return };
        let measurement = Measurement {
            from: interval.start,
            to: interval.end,
            limit: self.limits[interval.param],
            bound: Bound::Min,
        };
        match interval.extent {
            Extent::Whole => {
                if self.measure(slot, measurement, "", owner) == Judgement::Unsettled {
                    let is_pulse = matches!(
                        interval.param,
                        Param::WritePulse | Param::ReadPulse | Param::ClockHigh | Param::ClockLow
                    );
                    let period = self.sampling.period();
                    self.saw_thin_pulse |= is_pulse
                        && measurement.limit < period
                        && measurement.value() < period + period / 2;
                }
            }
            Extent::AtLeast => {
                self.tallies[slot].checked +=
                    u64::from(self.sampling.judge(measurement.margin()) == Judgement::Kept)
            }
            Extent::Tied if self.sampling.is_exact() => {}
            Extent::Tied => self.unsettle(slot, measurement),
        }
    }

    /// `label` says what the interval is, where the rule's name does not.
    #[inline]
    pub(crate) fn measure(
        &mut self,
        slot: usize,
        measurement: Measurement,
        label: &str,
        owner: impl FnOnce() -> Owner,
    ) -> Judgement {
        let (tally, margin) = (&mut self.tallies[slot], measurement.margin());
        tally.checked += 1;
        let is_worst = margin < tally.least_margin;
        if is_worst {
            (tally.worst, tally.least_margin) = (Some(measurement), margin);
        }
        let judgement = self.sampling.judge(margin);
        match judgement {
            Judgement::Kept => {}
            Judgement::Unsettled => self.unsettle(slot, measurement),
            Judgement::Broken => {
                tally.shortfall = tally.shortfall - margin;
                tally.misses.add(measurement, judgement);
                let Measurement { from, to, limit, bound } = measurement;
                let side = if bound == Bound::Min { "at least" } else { "at most" };
                self.count_in_frame(slot, from.max(to), Some(measurement));
                self.violate(
                    slot,
                    (from, to),
                    is_worst,
                    format_args!("{label}{}, must be {side} {limit}", to - from),
                    owner,
                );
            }
        }
        judgement
    }

    /// Unsettles a measurement that was kept, unless it keeps this limit too, which may apply.
    #[cold]
    pub(crate) fn doubt(&mut self, slot: usize, measurement: Measurement, why: &'static str) {
        if self.sampling.judge(measurement.margin()) != Judgement::Kept {
            self.tallies[slot].unsettled += 1;
            self.tallies[slot].doubt = Some(why);
        }
    }

    /// Unsettles the rule for `param`, with no measurement to show for it.
    #[cold]
    pub(crate) fn doubt_whole(&mut self, param: Param, why: &'static str) {
        if let Some(tally) = self.slots[param].map(|slot| &mut self.tallies[slot]) {
            (tally.unsettled, tally.doubt) = (tally.unsettled + 1, Some(why));
        }
    }

    /// Counts a check that has no interval to it.
    #[inline]
    pub(crate) fn check(
        &mut self,
        slot: Option<usize>,
        at: Time,
        kept: bool,
        detail: fmt::Arguments,
        owner: impl FnOnce() -> Owner,
    ) {
        let Some(slot) = slot else { return };
        self.tallies[slot].checked += 1;
        if !kept {
            self.tallies[slot].has_untimed_violation = true;
            self.count_in_frame(slot, at, None);
            self.violate(slot, (at, at), self.tallies[slot].violations == 0, detail, owner);
        }
    }

    /// Counts a read that the host left out. No wait makes up for it, unless a floor says so.
    fn missing_read(
        &mut self,
        slot: usize,
        at: Time,
        wait: Option<(Time, Time)>,
        detail: fmt::Arguments,
        owner: impl FnOnce() -> Owner,
    ) {
        let tally = &mut self.tallies[slot];
        tally.checked += 1;
        let measurement =
            wait.map(|(from, to)| Measurement { from, to, limit: Time::MAX, bound: Bound::Min });
        if let Some(measurement) = measurement {
            tally.misses.add(measurement, Judgement::Broken);
        }
        self.count_in_frame(slot, at, measurement);
        self.violate(slot, (at, at), self.tallies[slot].violations == 0, detail, owner);
    }

    /// Gives the violations that wait for `chip`'s next transfer to this one.
    #[inline]
    pub(crate) fn name_owner(
        &mut self,
        chip: usize,
        latched: Time,
        instruction: &dyn fmt::Display,
    ) {
        if !std::mem::take(&mut self.has_ownerless) {
            return;
        }
        for example in self.tallies.iter_mut().flat_map(|tally| &mut tally.examples) {
            if example.awaits.is_some_and(|(owner, from)| owner == chip && from <= latched) {
                (example.violation.instruction, example.awaits) =
                    (Some(instruction.to_string()), None);
            }
            self.has_ownerless |= example.awaits.is_some();
        }
    }

    #[cold]
    fn unsettle(&mut self, slot: usize, measurement: Measurement) {
        let tally = &mut self.tallies[slot];
        tally.unsettled += 1;
        tally.misses.add(measurement, Judgement::Unsettled);
        tally.period_to_settle =
            tally.period_to_settle.min(self.sampling.period_to_settle(measurement.margin()));
    }

    fn count_in_frame(&mut self, slot: usize, at: Time, measurement: Option<Measurement>) {
        if let Some(timeline) = self.timeline.as_mut().filter(|_| slot < self.rules) {
            timeline.violation(slot, at, measurement, &self.sampling);
        }
    }

    fn violate(
        &mut self,
        slot: usize,
        ends: (Time, Time),
        is_worst: bool,
        detail: fmt::Arguments,
        owner: impl FnOnce() -> Owner,
    ) {
        let tally = &mut self.tallies[slot];
        tally.violations += 1;
        if is_worst && tally.transition.is_none() {
            tally.marked = ends;
            self.wants_excerpt.push(slot);
        }
        if tally.examples.len() < EXAMPLES {
            let (instruction, awaits) = match owner() {
                Owner::None => (None, None),
                Owner::Named(instruction) => (Some(instruction), None),
                Owner::Next(chip, from) => (None, Some((chip, from))),
            };
            self.has_ownerless |= awaits.is_some();
            let violation = Violation {
                at_ns: Nanoseconds(ends.0.max(ends.1)),
                instruction,
                detail: detail.to_string(),
            };
            tally.examples.push(Example { violation, awaits });
        }
    }
}

/// The ledger, as a monitor sees it during one transfer.
pub(crate) struct Entry<'a> {
    pub(crate) ledger: &'a mut Ledger,
    pub(crate) at: Time,
    /// The two ends of the wait before this transfer, if there was one before it.
    pub(crate) wait: Option<(Time, Time)>,
    pub(crate) owner: Owner,
}

impl Findings for Entry<'_> {
    fn check(&mut self, rule: &'static Rule, kept: bool, detail: fmt::Arguments) {
        let (slot, owner) = (self.ledger.slot(rule), || self.owner.clone());
        match slot {
            Some(slot) if rule.needs_reads && !kept => {
                self.ledger.missing_read(slot, self.at, self.wait, detail, owner)
            }
            _ => self.ledger.check(slot, self.at, kept, detail, owner),
        }
    }

    fn now(&self) -> Option<Time> {
        Some(self.at.round_up(Time::us(1)))
    }
}
