//! From where a unit stopped working to a value, a margin and a verdict.

use lcdproof_bus::Time;
use lcdproof_record::{Bound, Certainty, Margin, Nanoseconds, Verdict};
use lcdproof_spec::Uncertainty;

use super::search::{Found, Span};

const UNPROVABLE: &str =
    "a bench cannot prove it, because a data line keeps its level after the module lets go";

/// A limit, and how finely the target can hold a unit to it.
pub(super) struct Standard {
    pub(super) name: String,
    pub(super) limit: Time,
    pub(super) source: String,
    pub(super) bound: Bound,
    /// Whether no datasheet demands it.
    pub(super) advisory: bool,
    /// Whether the target can show that a unit keeps it.
    pub(super) is_provable: bool,
    pub(super) resolution: Time,
    pub(super) uncertainty: Uncertainty,
    pub(super) tolerance: Time,
}

impl Standard {
    pub(super) fn unsearched(self, why: impl Into<String>) -> Margin {
        Margin {
            name: self.name,
            verdict: Verdict::Skipped,
            value_ns: None,
            certainty: Certainty::Measured,
            limit_ns: Nanoseconds(self.limit),
            bound: self.bound,
            margin_ns: None,
            resolution_ns: Nanoseconds(self.resolution),
            source: self.source,
            reason: Some(why.into()),
        }
    }

    pub(super) fn judge(self, found: Found, span: Span) -> Margin {
        let (better, worse) = match self.bound {
            Bound::Max => (Certainty::AtMost, Certainty::AtLeast),
            Bound::Min => (Certainty::AtLeast, Certainty::AtMost),
        };
        let (value, certainty, (verdict, reason)) = match found {
            Found::Undrivable(why) => return self.unsearched(why),
            Found::Edge(value) => (value, Certainty::Measured, self.verdict(value, true)),
            Found::Floor(value, why) => {
                let (verdict, doubt) = self.verdict(value, false);
                (value, better, (verdict, doubt.or(Some(why))))
            }
            Found::Never => {
                let why = "it does not work even at the easiest timing that is tried";
                // The earliest sample may still come later than an output hold lasts.
                let is_legal = self.margin(span.safe) + self.uncertainty.harder <= Time::ZERO;
                let verdict = if is_legal { Verdict::Fail } else { Verdict::Inconclusive };
                (span.safe, worse, (verdict, Some(why.into())))
            }
            // Close to the threshold a real part works only now and then.
            Found::Unsteady(value) => {
                let is_clear = self.margin(value) >= self.resolution * 2 + self.uncertainty.easier;
                let verdict = if is_clear { Verdict::Pass } else { Verdict::Inconclusive };
                let why = "a second try at the edge gave another result";
                (value, Certainty::Measured, (verdict, Some(why.into())))
            }
        };
        let (verdict, reason) = match verdict {
            Verdict::Pass if !self.is_provable => (Verdict::Observed, Some(UNPROVABLE.into())),
            _ => (verdict, reason),
        };
        let is_excused = self.advisory && matches!(verdict, Verdict::Fail | Verdict::Inconclusive);
        Margin {
            verdict: if is_excused { Verdict::Warning } else { verdict },
            value_ns: Some(Nanoseconds(value)),
            certainty,
            margin_ns: Some(Nanoseconds(self.margin(value))),
            reason,
            ..self.unsearched("")
        }
    }

    fn margin(&self, value: Time) -> Time {
        if self.bound == Bound::Max { self.limit - value } else { value - self.limit }
    }

    /// A pass needs a success within the limit, and a fail needs a failure at it or on its legal side.
    fn verdict(&self, works: Time, fails_next: bool) -> (Verdict, Option<String>) {
        let margin = self.margin(works);
        if margin >= self.uncertainty.easier {
            return (Verdict::Pass, None);
        }
        if fails_next && margin + self.resolution + self.uncertainty.harder <= Time::ZERO {
            return (Verdict::Fail, None);
        }
        let why = "the target cannot tell the value from the limit";
        if self.uncertainty.easier - margin <= self.tolerance {
            (Verdict::Observed, Some(format!("{why}, but it is within the bench's tolerance")))
        } else {
            (Verdict::Inconclusive, Some(why.into()))
        }
    }
}
