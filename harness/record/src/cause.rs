//! Why a display is wrong.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::{RuleResult, TraceFindings};

/// One likely cause, in a driver author's words.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Cause {
    /// Its kind, such as `lines-swapped`.
    pub id: String,
    /// The module's names for the lines concerned. It may be empty.
    pub lines: Vec<String>,
    /// What happened, with its evidence in the trace.
    pub text: String,
    /// What to change.
    pub fix: String,
    /// Whether it fails the check by itself, because the module did not get what the host meant.
    #[serde(default)]
    pub fails: bool,
    /// The ids of the rules that are broken or in doubt because of it.
    #[serde(default)]
    pub rules: Vec<String>,
}

/// What was found out about a capture, where the user did not say it.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Detected {
    /// The options that give the same reading, ready to paste.
    pub options: String,
    /// A sentence for each other reading that fits too. With any of them the check cannot pass.
    pub doubts: Vec<String>,
}

/// The options, and a line for each doubt.
impl fmt::Display for Detected {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        writeln!(f, "assumed: {}", self.options)?;
        self.doubts.iter().try_for_each(|doubt| writeln!(f, "inconclusive reading: {doubt}"))
    }
}

/// The causes of some findings, as text that opens a result. Each has its rules under it.
pub struct Causes<'a>(pub &'a TraceFindings);

impl TraceFindings {
    /// The cause that a rule follows from, if it has one.
    pub fn cause_of(&self, rule: &RuleResult) -> Option<&Cause> {
        self.causes.iter().find(|cause| cause.rules.contains(&rule.id))
    }
}

impl fmt::Display for Causes<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        for (index, cause) in self.0.causes.iter().enumerate() {
            let rank = if index == 0 { "likeliest cause" } else { "also" };
            writeln!(
                f,
                "{}",
                format!("{rank}: {} {}", cause.id, cause.lines.join(" ")).trim_end()
            )?;
            writeln!(f, "  {}\n  Fix: {}", cause.text, cause.fix)?;
            let rules = cause.rules.iter().filter_map(|id| self.0.rule(id));
            let rules: Vec<String> =
                rules.map(|rule| format!("{} ({})", rule.id, rule.verdict)).collect();
            if !rules.is_empty() {
                writeln!(f, "  It explains: {}", rules.join(", "))?;
            }
            writeln!(f)?;
        }
        Ok(())
    }
}
