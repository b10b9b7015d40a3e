//! What working drivers show about real chips, where that differs from the datasheet.
//!
//! This is evidence from the field. It never decides a verdict unless the user asks for it, and it
//! is never used to judge a module.

use lcdproof_bus::{Param, Time};

/// The name by which a user allows every [`Practice`] of a controller.
pub const COMMON_PRACTICE: &str = "common-practice";

/// One way in which widely used drivers break a datasheet rule.
#[derive(Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Practice {
    /// The rule's id, less the controller's name.
    pub rule: &'static str,
    /// The shortest time that is accepted. `None` for a rule that has no time to it.
    pub floor: Option<Time>,
    /// What the drivers do, as a sentence.
    pub summary: &'static str,
    /// Where that can be seen, one source an entry.
    pub evidence: &'static [&'static str],
    /// What can still go wrong for a driver that does the same, as sentences.
    pub risk: &'static str,
}

/// Where a typical chip is quicker than its datasheet promises.
#[derive(Debug)]
pub(crate) struct Typical {
    /// How long any instruction but a long one takes.
    pub(crate) busy: Option<Time>,
    /// The shortest intervals that it takes.
    pub(crate) timing: &'static [(Param, Time)],
}

impl Typical {
    /// For a chip whose working drivers keep its datasheet.
    pub(crate) const AS_SPECIFIED: Self = Self { busy: None, timing: &[] };
}
