//! Ways in which a simulated bench can be broken.

use lcdproof_bus::{Line, Lines};
use lcdproof_spec::Rig;

use crate::file::STRAPS;

/// A fault of the bench, between the bridge and the module's connector.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum BenchFault {
    /// The line's wire does not reach the connector.
    Open(Line),
    /// The line is tied to a rail at the connector. A module may do that to a strap.
    Stuck {
        /// The line that is tied.
        line: Line,
        /// Whether it is tied to the supply.
        high: bool,
    },
    /// Two lines are shorted, and low wins.
    Short(Line, Line),
    /// The edges of a control line arrive 24 ns late.
    Slow(Line),
    /// The loop-back's switches never close.
    LoopBackOpen,
    /// The data shifter passes nothing either way.
    DataShifterDead,
    /// The control shifter's outputs never come on.
    ControlShifterDead,
}

/// A name that is none of a bench's faults.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct UnknownBenchFault(String);

impl BenchFault {
    /// Every fault that the bench for `rig` can have, with its name.
    pub fn catalogue(rig: Rig) -> Vec<(String, Self)> {
        let name = |line| rig.profile.bus(rig.interface).line_name(line).to_lowercase();
        let lines: Vec<Line> = rig.profile.lines().iter().collect();
        let mut faults = vec![
            ("loop-back-open".to_owned(), Self::LoopBackOpen),
            ("data-shifter-dead".to_owned(), Self::DataShifterDead),
            ("control-shifter-dead".to_owned(), Self::ControlShifterDead),
        ];
        for &line in &lines {
            let mut add = |suffix, fault| faults.push((format!("{}-{suffix}", name(line)), fault));
            add("open", Self::Open(line));
            add("stuck-low", Self::Stuck { line, high: false });
            add("stuck-high", Self::Stuck { line, high: true });
            if !(Lines::DATA | STRAPS).contains(line) {
                add("slow", Self::Slow(line));
            }
        }
        for pair in lines.windows(2) {
            let (a, b) = (pair[0], pair[1]);
            if Lines::DATA.contains(a) == Lines::DATA.contains(b) {
                faults.push((format!("{}-{}-short", name(a), name(b)), Self::Short(a, b)));
            }
        }
        faults
    }

    /// The fault called `name`, in any letter case.
    pub fn named(rig: Rig, name: &str) -> Result<Self, UnknownBenchFault> {
        let catalogue = Self::catalogue(rig);
        let found = catalogue.iter().find(|(known, _)| known.eq_ignore_ascii_case(name.trim()));
        found.map(|&(_, fault)| fault).ok_or_else(|| {
            let known = catalogue.iter().map(|(known, _)| known.as_str());
            UnknownBenchFault(lcdproof_yaml::unknown("bench fault", name, known))
        })
    }
}
