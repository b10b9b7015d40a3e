//! What the checker found in a trace.

use std::fmt;

use jiff::Timestamp;
use lcdproof_bus::{Interface, Voltage};
use lcdproof_glass::{Difference, Frame, Glass};
use serde::{Deserialize, Serialize};

use crate::{BaselineComparison, Cause, Detected, Nanoseconds, Pictures, Verdict};

/// The record of `lcdproof check`.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(tag = "kind", rename = "check")]
pub struct CheckRecord {
    pub format: u32,
    pub tool_version: String,
    /// When it was stored. Only `--out` sets it, so that other output is the same on every run.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub recorded_at: Option<Timestamp>,
    pub verdict: Verdict,
    /// The file or analyzer that the trace came from.
    pub trace: String,
    /// Set if the module or some of the channels were found from the traffic.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub detected: Option<Detected>,
    #[serde(flatten)]
    pub findings: TraceFindings,
    #[serde(flatten)]
    pub glass: Glass,
    /// More about the glass, and the frames before it.
    #[serde(flatten)]
    pub pictures: Pictures,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub expected_frame: Option<FrameComparison>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub baseline: Option<BaselineComparison>,
}

/// The frame against the one that it should be.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct FrameComparison {
    pub file: String,
    pub frame: Frame,
    pub difference: Option<Difference>,
}

/// A trace against a module's rules.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct TraceFindings {
    pub module: String,
    pub interface: Interface,
    pub supply: Voltage,
    /// `None` if the trace's times are exact.
    pub sample_rate_hz: Option<u64>,
    /// Bytes written or read, status reads among them.
    pub transfers: u64,
    /// From the first transfer to the last.
    pub bus_time_ns: Nanoseconds,
    /// Why the display may be wrong, the likeliest cause first.
    #[serde(default)]
    pub causes: Vec<Cause>,
    /// What was assumed or left out, as sentences.
    pub notes: Vec<String>,
    /// Set where common practice covers every failure: a sentence that gives the flag for it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub advice: Option<String>,
    pub rules: Vec<RuleResult>,
}

impl TraceFindings {
    pub fn verdict(&self) -> Verdict {
        let garbled = self.causes.iter().any(|cause| cause.fails).then_some(Verdict::Fail);
        Verdict::overall(self.rules.iter().map(|rule| rule.verdict).chain(garbled))
    }

    /// The rules of the interface that is in use.
    pub fn rules_in_use(&self) -> impl Iterator<Item = &RuleResult> + Clone {
        self.rules.iter().filter(|rule| !rule.other_interface)
    }

    /// The rule or transition with this id, with or without the controller's name before it.
    pub fn rule(&self, id: &str) -> Option<&RuleResult> {
        self.rules
            .iter()
            .flat_map(RuleResult::with_transitions)
            .find(|rule| rule.id == id || rule.name() == id)
    }
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct RuleResult {
    pub id: String,
    pub summary: String,
    pub verdict: Verdict,
    pub checked: u64,
    pub violations: u64,
    /// The checks that the trace is too coarse to settle.
    pub unsettled: u64,
    /// Whether it is unchecked because it belongs to an interface that is not in use.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub other_interface: bool,
    #[serde(flatten)]
    pub timing: Option<Timing>,
    /// The time down to which the user allows the rule to be broken.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub floor_ns: Option<Nanoseconds>,
    /// Why the rule is inconclusive or allowed, or why its allowance does not cover it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
    /// What to change so that the rule passes, with the figure that is needed.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub fix: Option<String>,
    /// The first few violations.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub examples: Vec<Violation>,
    /// The lines around the worst violation.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub waveform: Option<Waveform>,
    /// For `exec-time`: the same checks again, split by the kind of transition. Each has an id
    /// such as `st7920.exec-time.data-to-data`. Kinds that the trace does not have are left out.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub transitions: Vec<RuleResult>,
}

impl RuleResult {
    /// The id, less the controller's name.
    pub fn name(&self) -> &str {
        self.id.split_once('.').map_or(&self.id, |(_, name)| name)
    }

    /// The last part of the id. For a transition that is its kind, such as `rs-change`.
    pub fn short_name(&self) -> &str {
        self.id.rsplit_once('.').map_or(&self.id, |(_, name)| name)
    }

    /// The rule itself, and then each of its transitions.
    pub fn with_transitions(&self) -> impl Iterator<Item = &Self> {
        std::iter::once(self).chain(&self.transitions)
    }
}

/// Which side of its limit a value must stay on.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Bound {
    Min,
    Max,
}

impl fmt::Display for Bound {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(if *self == Self::Min { "min" } else { "max" })
    }
}

/// The figures of a timing rule. Where it has several limits, they are those of the least margin.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Timing {
    pub limit_ns: Nanoseconds,
    pub bound: Bound,
    /// `None` if no whole interval was seen.
    pub worst_ns: Option<Nanoseconds>,
    #[serde(flatten)]
    pub worst: Option<Worst>,
    /// About the sample rate that would settle what this one could not.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub settling_rate_hz: Option<u64>,
}

/// Where the worst interval was, and how it stands to its limit.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Worst {
    /// Negative if it breaks the limit.
    pub margin_ns: Nanoseconds,
    pub worst_from_ns: Nanoseconds,
    /// By how much all the violations together miss their limits, if there are any.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub shortfall_ns: Option<Nanoseconds>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Violation {
    pub at_ns: Nanoseconds,
    /// The transfer that it belongs to, as a named instruction.
    pub instruction: Option<String>,
    pub detail: String,
}

impl fmt::Display for Violation {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match &self.instruction {
            Some(instruction) => write!(f, "at {}, {instruction}: {}", self.at_ns, self.detail),
            None => write!(f, "at {}: {}", self.at_ns, self.detail),
        }
    }
}

/// A short piece of a trace.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Waveform {
    /// The interval that broke the rule. Both ends are the same for a protocol rule.
    pub from_ns: Nanoseconds,
    pub to_ns: Nanoseconds,
    pub times_ns: Vec<Nanoseconds>,
    /// Each line's name, and its level from each of the times on, as one of `01xz`.
    pub lines: Vec<(String, String)>,
}
