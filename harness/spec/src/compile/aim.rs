//! Where to drive an interval that a target cannot put exactly where a case asks.

use lcdproof_bus::{Param, Time};

use crate::{TestMethod, Uncertainty};

/// Which side of its limits a program drives its intervals on.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Side {
    /// No shorter than the limit, however far out the target is. A failure here is the module's.
    Legal,
    /// No longer than the limit, however far out the target is. A success here proves the limit.
    Tight,
}

/// One interval that a case sets, and the target that is to drive it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Aim {
    /// `None` for a wait between two transfers.
    pub(crate) param: Option<Param>,
    pub(crate) limit: Time,
    pub(crate) asked: Time,
    pub(crate) uncertainty: Uncertainty,
    step: Time,
    guard_bands: bool,
}

impl Aim {
    /// With no `method`, what is asked is only rounded to `step`.
    pub(crate) fn new(
        param: Option<Param>,
        limit: Time,
        asked: Time,
        step: Time,
        method: Option<&TestMethod>,
    ) -> Self {
        let guard_bands = method.is_some_and(|method| method.guard_bands);
        let uncertainty = match (method, param) {
            (Some(method), Some(param)) if param != Param::ResetPulse => method.uncertainty(param),
            (Some(method), _) if guard_bands => Uncertainty::either_way(method.control_skew),
            // Without guard bands, a time of microseconds is not lengthened by a few nanoseconds.
            (Some(method), _) => Uncertainty { easier: method.control_skew, harder: Time::ZERO },
            (None, _) => Uncertainty::default(),
        };
        Self { param, limit, asked, uncertainty, step, guard_bands }
    }

    /// The time to program: a whole number of steps.
    pub(crate) fn time(&self, side: Side) -> Time {
        if side == Side::Tight && self.needs_guard_band() { self.tight() } else { self.legal() }
    }

    /// Whether the legal side alone would show less than the case says.
    pub(crate) fn needs_guard_band(&self) -> bool {
        let is_legal = self.ease(self.limit, self.asked) >= Time::ZERO;
        let is_inexact = self.asked == self.limit || self.legal() != self.asked;
        self.guard_bands && is_legal && is_inexact && self.tight() != self.legal()
    }

    /// Whether the module may get less than the limit even on the legal side, where the case asks
    /// for no such thing. That is so of a sample that may come later than an output hold lasts.
    pub(crate) fn lacks_legal_side(&self) -> bool {
        self.ease(self.limit, self.asked) >= Time::ZERO
            && self.ease(self.limit, self.legal()) < self.uncertainty.harder
    }

    /// How much easier than asked the interval may be at the module.
    pub(crate) fn nearness(&self, side: Side) -> Time {
        let ease = self.ease(self.asked, self.time(side));
        if self.asked == self.limit || side == Side::Tight && self.needs_guard_band() {
            (ease + self.uncertainty.easier).max(Time::ZERO)
        } else {
            ease
        }
    }

    fn legal(&self) -> Time {
        let is_marginal =
            (Time::ZERO..=self.uncertainty.harder).contains(&self.ease(self.limit, self.asked));
        let time =
            if is_marginal { self.eased(self.limit, self.uncertainty.harder) } else { self.asked };
        let time = time.max(Time::ZERO);
        if self.is_hold() { time.round_down(self.step) } else { time.round_up(self.step) }
    }

    fn tight(&self) -> Time {
        let time = self.eased(self.asked, Time::ZERO - self.uncertainty.easier).max(Time::ZERO);
        if self.is_hold() { time.round_up(self.step) } else { time.round_down(self.step) }
    }

    /// An output hold is the one interval that is easier for a module when it is shorter.
    fn is_hold(&self) -> bool {
        self.param == Some(Param::OutputHold)
    }

    fn eased(&self, time: Time, by: Time) -> Time {
        if self.is_hold() { time - by } else { time + by }
    }

    /// How much easier `time` is for a module than `reference`.
    fn ease(&self, reference: Time, time: Time) -> Time {
        if self.is_hold() { reference - time } else { time - reference }
    }
}

#[cfg(test)]
mod tests {
    use lcdproof_record::TargetKind;
    use rstest::rstest;

    use super::*;
    use crate::Abilities;

    fn aim(param: Param, limit: i64, asked: i64) -> Aim {
        let [step, skew, sample_lag] = [8, 4, 10].map(Time::ns);
        let abilities =
            Abilities { kind: TargetKind::Real, step, skew, sample_lag, sees_glass: false };
        let mut method = TestMethod::new(abilities);
        method.control_skew = Time::ns(2);
        method.sample_skew = Time::ns(2);
        method.guard_bands = true;
        Aim::new(Some(param), Time::ns(limit), Time::ns(asked), step, Some(&method))
    }

    #[rstest]
    #[case(Param::AddressSetup, 10, 10, [8, 16])]
    #[case(Param::DataSetup, 40, 40, [32, 48])]
    #[case(Param::DataHold, 20, 20, [16, 24])]
    #[case(Param::ReadDelay, 100, 100, [88, 104])]
    #[case(Param::OutputHold, 20, 20, [24, 8])]
    #[case(Param::ResetPulse, 10_000, 10_000, [9992, 10_008])]
    #[case::between_steps(Param::DataSetup, 40, 62, [56, 64])]
    #[case::on_a_step(Param::DataSetup, 40, 64, [64, 64])]
    #[case::meant_to_break_the_limit(Param::DataSetup, 40, 20, [24, 24])]
    fn each_side_allows_for_the_uncertainty(
        #[case] param: Param,
        #[case] limit: i64,
        #[case] asked: i64,
        #[case] sides: [i64; 2],
    ) {
        let aim = aim(param, limit, asked);
        assert_eq!([aim.time(Side::Tight), aim.time(Side::Legal)], sides.map(Time::ns));
        assert!(!aim.lacks_legal_side());
    }

    #[test]
    fn a_limit_within_the_uncertainty_has_only_one_side() {
        assert!(aim(Param::OutputHold, 10, 10).lacks_legal_side());
        assert_eq!(aim(Param::DataHold, 1, 1).nearness(Side::Tight), Time::ns(3));
    }
}
