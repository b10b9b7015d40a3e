//! How a target holds a module to a limit, and how sure it is of each interval.

use lcdproof_bus::{Lines, Param, Time};

use crate::Abilities;

/// How a target tests. Start from [`TestMethod::new`], and change what differs.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct TestMethod {
    /// The target's step, its skew between any two lines, and its sample lag.
    pub abilities: Abilities,
    /// How far an interval between two control lines may be from the programmed one, either way.
    pub control_skew: Time,
    /// How far a sample may be from its programmed instant, either way, besides the sample lag.
    pub sample_skew: Time,
    /// How far on the legal side of its limit an interval may be and still count as a pass.
    pub tolerance: Time,
    /// Whether a limit is also tried on its tight side, to prove it.
    pub guard_bands: bool,
    /// Whether the data lines are pulled to the opposite of the expected byte before a read.
    pub pulls_bus: bool,
    /// Whether a right sample shows that the module still drives the data lines. A real line keeps
    /// its level after the module lets go, so a bench can only catch one that drives other data.
    pub sees_output_hold: bool,
    /// The straps that must stay at their resting level.
    pub fixed_straps: Lines,
}

/// How far an interval at the module may be from the programmed one.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Uncertainty {
    /// In the direction that is easier for the module. A pass must allow for this.
    pub easier: Time,
    /// In the direction that is harder for the module. A failure must allow for this.
    pub harder: Time,
}

impl TestMethod {
    /// Drives each limit once, on its legal side, and leaves it to the target to doubt a pass.
    pub fn new(abilities: Abilities) -> Self {
        Self {
            abilities,
            control_skew: abilities.skew,
            sample_skew: abilities.skew,
            tolerance: Time::MAX,
            guard_bands: false,
            pulls_bus: false,
            sees_output_hold: true,
            fixed_straps: Lines::NONE,
        }
    }

    /// The uncertainty of one AC parameter.
    pub fn uncertainty(&self, param: Param) -> Uncertainty {
        let (early, late) = (self.sample_skew, self.sample_skew + self.abilities.sample_lag);
        match param {
            Param::ReadDelay => Uncertainty { easier: late, harder: early },
            Param::OutputHold => Uncertainty { easier: early, harder: late },
            Param::DataSetup | Param::DataHold => Uncertainty::either_way(self.abilities.skew),
            _ => Uncertainty::either_way(self.control_skew),
        }
    }

    /// Whether the target can show that a module keeps the limit of `param`.
    pub fn can_prove(&self, param: Param) -> bool {
        param != Param::OutputHold || self.sees_output_hold
    }
}

impl Uncertainty {
    /// The same in both directions.
    pub fn either_way(time: Time) -> Self {
        Self { easier: time, harder: time }
    }
}
