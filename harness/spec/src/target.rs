//! What runs a pin program: the emulator, or a bench.

use lcdproof_bus::{Interface, Param, Time};
use lcdproof_chips::{Profile, Supply};
use lcdproof_glass::Glass;
use lcdproof_record::{TargetKind, TraceFindings};

use crate::{Plan, TestMethod};

/// A module, as it is wired and powered.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Rig<'a> {
    pub profile: &'a Profile,
    pub interface: Interface,
    pub supply: &'a Supply,
}

/// What a target can do.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Abilities {
    pub kind: TargetKind,
    /// Every time in its programs is a multiple of this. Zero if any time will do.
    pub step: Time,
    /// How far an interval at the module may be from the programmed one, either way.
    pub skew: Time,
    /// How much later than programmed a sample may be taken, beyond the skew.
    pub sample_lag: Time,
    pub sees_glass: bool,
}

impl Abilities {
    /// How far to keep from a limit, on its legal side, to be sure of not breaking it.
    pub fn clearance(&self, param: Param) -> Time {
        TestMethod::new(*self).uncertainty(param).harder
    }
}

/// What came of a program.
#[derive(Debug, Clone, Default)]
pub struct Outcome {
    /// One for each sampling step that ran, polls aside.
    pub samples: Vec<u8>,
    /// One for each look that ran, on a target that sees the glass.
    pub looks: Vec<Glass>,
    /// The index of the poll that gave up and so ended the program.
    pub stalled_at: Option<usize>,
    /// The program's own trace against the rules, if the target has one.
    pub findings: Option<TraceFindings>,
    /// Why the stimulus proves less than the case says. They make a pass inconclusive.
    pub doubts: Vec<String>,
    /// For each interval that the plan sets, how near to what was asked it is shown to have come.
    /// Empty on a target that is exact.
    pub nearness: Vec<Option<Time>>,
    /// Why the target would not run the program at all.
    pub refusal: Option<String>,
}

/// The bench broke. It says nothing about the module.
#[derive(Debug, thiserror::Error)]
#[error(transparent)]
pub struct BenchError(#[from] pub Box<dyn std::error::Error + Send + Sync>);

/// One module that runs programs, one after another. It has had its power-on wait before the first.
pub trait Target {
    fn abilities(&self) -> Abilities;
    fn run(&mut self, plan: &Plan) -> Result<Outcome, BenchError>;

    /// How it holds a module to a limit.
    fn method(&self) -> TestMethod {
        TestMethod::new(self.abilities())
    }

    /// Checks its own hardware. This follows a failure, so that a bench that has broken during a
    /// run does not fail a module.
    fn self_test(&mut self) -> Result<(), BenchError> {
        Ok(())
    }
}
