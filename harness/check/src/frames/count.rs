//! Counts one rule's violations, frame by frame.

use lcdproof_bus::Time;
use lcdproof_chips::{Allowances, Profile, rule::Rule};
use lcdproof_record::{BrokenInFrames, Nanoseconds};

use crate::{
    floor::{longest_relaxed, relax},
    ledger::Measurement,
    sampling::{Judgement, Sampling},
};

/// Which of a rule's violations the user accepts.
#[derive(Debug, Clone, Copy)]
enum Accepted {
    None,
    All,
    DownTo { floor: Time, longest_relaxed: Time },
}

/// Allowed violations are counted apart, so that they do not hide the frame that really fails.
#[derive(Debug, Clone, Copy, Default)]
struct Counts {
    failing: u64,
    allowed: u64,
}

#[derive(Debug, Clone)]
pub(super) struct RuleCounter {
    pub(super) id: String,
    accepted: Accepted,
    /// The violations in the frame that is being drawn.
    current: Counts,
    /// The violations since its last change. They belong to the frame of the next change.
    next: Counts,
}

impl RuleCounter {
    pub(super) fn new(profile: &Profile, rule: &'static Rule, allowances: &Allowances) -> Self {
        let accepted = match allowances.of(profile.controller, rule).map(|it| it.floor()) {
            None => Accepted::None,
            Some(None) => Accepted::All,
            Some(Some(floor)) => {
                Accepted::DownTo { floor, longest_relaxed: longest_relaxed(profile, rule) }
            }
        };
        let id = profile.controller.rule_id(rule);
        Self { id, accepted, current: Counts::default(), next: Counts::default() }
    }

    pub(super) fn add(
        &mut self,
        is_in_current_frame: bool,
        measurement: Option<Measurement>,
        sampling: &Sampling,
    ) {
        let is_allowed = match (self.accepted, measurement) {
            (Accepted::All, _) => true,
            (Accepted::DownTo { floor, longest_relaxed }, Some(measurement)) => {
                let margin = relax(measurement, floor, longest_relaxed).margin();
                sampling.judge(margin) == Judgement::Kept
            }
            _ => false,
        };
        let counts = if is_in_current_frame { &mut self.current } else { &mut self.next };
        counts.allowed += u64::from(is_allowed);
        counts.failing += u64::from(!is_allowed);
    }

    /// Gives the violations since the last change to the current frame.
    pub(super) fn take_next(&mut self) {
        let next = std::mem::take(&mut self.next);
        self.current.failing += next.failing;
        self.current.allowed += next.allowed;
    }

    /// Ends frame `number`, which was complete at `at`, and gives what was broken in it.
    pub(super) fn end_frame(
        &mut self,
        number: u64,
        at: Time,
    ) -> impl Iterator<Item = BrokenInFrames> {
        let Counts { failing, allowed } = std::mem::take(&mut self.current);
        let counts =
            [(false, failing), (true, allowed)].into_iter().filter(|&(_, count)| count > 0);
        counts.map(move |(allowed, violations)| BrokenInFrames {
            rule: self.id.clone(),
            allowed,
            violations,
            frames: 1,
            first_frame: number,
            first_frame_ns: Nanoseconds(at),
        })
    }
}
