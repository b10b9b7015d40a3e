//! What the cases of a run found.

use std::fmt;

use jiff::Timestamp;
use lcdproof_bus::{Interface, Time, Voltage};
use lcdproof_glass::Frame;
use serde::{Deserialize, Serialize};

use crate::{FORMAT, Nanoseconds, RuleResult, TOOL_VERSION, Verdict};

/// What the cases ran on.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum TargetKind {
    /// The emulator.
    Emulated,
    /// A simulated bridge, wired to the emulator.
    Simulated,
    /// A bridge and a module.
    Real,
    /// The recording of an earlier run on a bench.
    Replayed,
}

impl fmt::Display for TargetKind {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(&format!("{self:?}").to_lowercase())
    }
}

/// The record of `lcdproof run`.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(tag = "kind", rename = "run")]
pub struct RunRecord {
    pub format: u32,
    pub tool_version: String,
    /// When it was stored. Only `--out` sets it, so that other output is the same on every run.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub recorded_at: Option<Timestamp>,
    pub verdict: Verdict,
    pub target: TargetKind,
    /// The faults and variants that the emulator was given.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub faults: Vec<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub bench: Option<BenchInfo>,
    pub cases: Vec<CaseResult>,
    /// The clauses for the controllers tested that none of the cases cites.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub uncited_clauses: Vec<UncitedClause>,
}

/// The instrument that a run on a bench used, and how fine it was.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct BenchInfo {
    pub firmware: String,
    /// The hash of the sources that the bridge's firmware was built from.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub firmware_build: Option<String>,
    /// The bridge's USB serial number.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub serial: Option<String>,
    pub step_ns: Nanoseconds,
    /// How far an interval at the module may have been from the driven one, either way.
    pub skew_ns: Nanoseconds,
    /// How near its limit an interval had to come for its case to pass.
    pub tolerance_ns: Nanoseconds,
    /// sigrok's name for it.
    pub analyzer: Option<String>,
    pub sample_rate_hz: Option<u64>,
    /// The bench's round trip as its loop-back measured it, rounded up to the step.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub round_trip_ns: Option<Nanoseconds>,
    /// What this bench cannot show, as sentences.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub cannot_show: Vec<String>,
}

impl RunRecord {
    pub fn new(target: TargetKind, faults: Vec<String>, cases: Vec<CaseResult>) -> Self {
        let verdict = Verdict::overall(cases.iter().map(|case| case.verdict));
        Self {
            format: FORMAT,
            tool_version: TOOL_VERSION.to_owned(),
            recorded_at: None,
            verdict,
            target,
            faults,
            bench: None,
            cases,
            uncited_clauses: Vec::new(),
        }
    }
}

/// What a case needs beyond writing to the bus.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Need {
    /// A bus that can read.
    Read,
    /// A view of the glass.
    Glass,
}

/// One case on one module and interface.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct CaseResult {
    pub id: String,
    pub module: String,
    pub interface: Interface,
    pub verdict: Verdict,
    pub supply: Voltage,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub title: Option<String>,
    pub file: String,
    #[serde(default)]
    pub clauses: Vec<CitedClause>,
    #[serde(default)]
    pub needs: Vec<Need>,
    /// Why it was skipped, is inconclusive or ended in an error, or what a pass leaves open.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub failures: Vec<Failure>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub observations: Vec<Observation>,
    /// The intervals that the case set.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub driven: Vec<Driven>,
    /// The rules that the case's own trace broke or could not settle.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub rules: Vec<RuleResult>,
}

impl CaseResult {
    /// If it passed only by a bench's tolerance, how far out the module may still be.
    pub fn tolerated(&self) -> Option<Time> {
        let gaps = self.driven.iter().filter_map(|driven| Some(driven.within_ns?.0));
        gaps.max().filter(|_| self.verdict == Verdict::Pass)
    }
}

/// A sentence on those of `cases` that passed only by a bench's tolerance, if any did.
pub fn tolerance_caution(cases: &[CaseResult]) -> Option<String> {
    let gaps: Vec<Time> = cases.iter().filter_map(CaseResult::tolerated).collect();
    let (count, widest) = (gaps.len(), gaps.iter().max()?);
    Some(format!(
        "Passes that rest on the bench's tolerance: {count}. The module may be up to {widest} \
         outside their limits."
    ))
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct CitedClause {
    pub id: String,
    pub statement: String,
    pub source: String,
}

/// A clause about which a record says nothing.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct UncitedClause {
    #[serde(flatten)]
    pub clause: CitedClause,
    /// Why no logic bench can test it. `None` if its cases were not chosen, or it has none.
    pub untestable: Option<String>,
}

/// Which step of a case.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct StepPlace {
    /// Counted from 1, and like `4.2` inside a loop.
    pub number: String,
    pub line: Option<usize>,
    pub column: Option<usize>,
}

/// One expectation that was not met.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Failure {
    /// `None` for the start-up flow, and for the case's trace as a whole.
    pub step: Option<StepPlace>,
    /// What was looked at, such as `read, byte 3 of 4`.
    pub what: String,
    pub expected: String,
    pub got: String,
    /// Whether only a look at the glass shows it.
    pub on_glass: bool,
    /// The glass as it should be and as it was.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub frames: Option<[Frame; 2]>,
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if let Some(step) = &self.step {
            write!(f, "step {}, ", step.number)?;
        }
        write!(f, "{}: expected {}, got {}", self.what, self.expected, self.got)
    }
}

/// What a part did where no datasheet says what it must.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Observation {
    /// As [`StepPlace::number`].
    pub step: String,
    pub what: String,
    pub got: String,
    /// Whether that is what the case guessed.
    pub as_guessed: bool,
    pub on_glass: bool,
}

/// An interval that a case set, and what the target could make of it.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Driven {
    /// The name of the limit, such as `data-setup`.
    pub name: String,
    pub limit_ns: Nanoseconds,
    pub asked_ns: Nanoseconds,
    /// What the verdict rests on: `tight_ns` if the module worked there, and otherwise what was
    /// asked, moved to the legal side by the target's uncertainty and step.
    pub driven_ns: Nanoseconds,
    /// With a guard band, the time that was surely no easier for the module than `asked_ns`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub tight_ns: Option<Nanoseconds>,
    /// With a guard band, the time that was surely legal.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub legal_ns: Option<Nanoseconds>,
    /// The shortest that an analyzer saw.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub seen_ns: Option<Nanoseconds>,
    /// How much easier than asked it may have been at the module. `None` if it surely was not.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub within_ns: Option<Nanoseconds>,
}
