//! What the qualification of one unit found.

mod margin;
mod memory;
mod operator;
mod soak;

use std::{collections::BTreeMap, fmt};

use jiff::Timestamp;
use lcdproof_bus::{Interface, Voltage};
use serde::{Deserialize, Serialize};

pub use margin::{Axis, Certainty, Margin, Shmoo};
pub use memory::{BadCell, MemoryTest};
pub use operator::{OperatorStep, Reading};
pub use soak::{Soak, SoakError};

use crate::{BenchInfo, CaseResult, Nanoseconds, TargetKind, UncitedClause, Verdict};

/// The record of one attempt of `lcdproof qualify`.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(tag = "kind", rename = "qualify")]
pub struct QualifyRecord {
    pub format: u32,
    pub tool_version: String,
    /// Never a pass unless it `finished`.
    pub verdict: Verdict,
    pub target: TargetKind,
    /// Whether the attempt ran to its end. If not, the record holds what had been done.
    pub finished: bool,
    pub serial: String,
    pub lot: Option<String>,
    /// Counted from 1 for each serial number in one output folder.
    pub attempt: u32,
    pub station: Option<String>,
    pub operator: Option<String>,
    /// What the user said of the surroundings, such as `temperature` and `70 C`.
    #[serde(default)]
    pub conditions: BTreeMap<String, String>,
    pub module: String,
    pub interface: Interface,
    pub supply: Voltage,
    pub started: Timestamp,
    /// For an attempt that has not finished, when it was last saved.
    pub ended: Timestamp,
    /// The bridge's. `None` on the emulator.
    pub firmware_version: Option<String>,
    /// The target's time step. Zero if it has none.
    pub step_ns: Nanoseconds,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub bench: Option<BenchInfo>,
    pub hashes: Hashes,
    /// The faults and variants that the emulator was given.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub faults: Vec<String>,
    /// What is wrong with the wiring or the RAM, as sentences. Empty if nothing was found.
    pub diagnosis: Vec<String>,
    /// Every stage, in order.
    pub stages: Vec<StageResult>,
    /// What this attempt says nothing about, and why, as sentences.
    #[serde(default)]
    pub not_tested: Vec<String>,
    #[serde(default)]
    pub memory: Vec<MemoryTest>,
    #[serde(default)]
    pub margins: Vec<Margin>,
    #[serde(default)]
    pub shmoos: Vec<Shmoo>,
    #[serde(default)]
    pub operator_steps: Vec<OperatorStep>,
    #[serde(default)]
    pub readings: Vec<Reading>,
    #[serde(default)]
    pub soak: Option<Soak>,
    pub cases: Vec<CaseResult>,
    /// The clauses for the controllers tested that none of the cases cites.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub uncited_clauses: Vec<UncitedClause>,
}

impl QualifyRecord {
    /// The verdict that its stages add up to. What has not finished is at best inconclusive.
    pub fn overall(&self) -> Verdict {
        let unfinished = (!self.finished).then_some(Verdict::Inconclusive);
        Verdict::overall(self.stages.iter().map(|stage| stage.verdict).chain(unfinished))
    }

    /// The stage and the name of each thing that failed.
    pub fn failures(&self) -> Vec<(Stage, String)> {
        let mut failures: Vec<(Stage, String)> = (self.cases.iter())
            .map(|case| (Stage::Suite, &case.id, case.verdict))
            .chain(self.memory.iter().map(|it| (Stage::Memory, &it.memory, it.verdict)))
            .chain(self.margins.iter().map(|it| (Stage::Margins, &it.name, it.verdict)))
            .chain(self.operator_steps.iter().map(|it| (Stage::Operator, &it.id, it.verdict)))
            .chain(self.readings.iter().map(|it| (Stage::Operator, &it.id, it.verdict)))
            .filter(|&(.., verdict)| verdict == Verdict::Fail)
            .map(|(stage, name, _)| (stage, name.clone()))
            .collect();
        // A soak's summary has its counts, in which no two units would agree.
        if self.soak.as_ref().is_some_and(|log| log.failed_rounds > 0) {
            failures.push((Stage::Soak, "errors during the soak".into()));
        }
        for result in self.stages.iter().filter(|result| result.verdict == Verdict::Fail) {
            if failures.iter().all(|(stage, _)| *stage != result.stage) {
                failures.push((result.stage, result.summary.clone()));
            }
        }
        failures
    }
}

/// SHA-256 digests, in hexadecimal.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Hashes {
    /// Of the spec files whose cases were chosen.
    pub specs: String,
    /// Of the module's profile as it was read, so that comments and layout make no difference.
    pub profile: String,
}

/// A part of a qualification.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Stage {
    Wiring,
    Suite,
    Memory,
    Margins,
    Operator,
    Soak,
}

impl Stage {
    pub const ALL: [Self; 6] =
        [Self::Wiring, Self::Suite, Self::Memory, Self::Margins, Self::Operator, Self::Soak];
}

impl fmt::Display for Stage {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(&format!("{self:?}").to_lowercase())
    }
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct StageResult {
    pub stage: Stage,
    pub verdict: Verdict,
    /// What it found or why it did not run, in a line.
    pub summary: String,
}
