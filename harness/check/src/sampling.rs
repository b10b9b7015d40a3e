//! What a sampled interval can and cannot prove.

use lcdproof_bus::{SampleRate, Time};

/// In order from best to worst.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Judgement {
    Kept,
    Unsettled,
    Broken,
}

/// An interval that was sampled with period T is known to within T either way. It keeps or breaks
/// a limit only if its whole range does, and a value on the limit keeps it.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Sampling {
    period: Time,
    skew: Time,
    /// The least margin that keeps a limit, and the least that does not break it.
    keeps_from: Time,
    survives_from: Time,
}

impl Sampling {
    pub(crate) fn new(rate: Option<SampleRate>, skew: Time) -> Self {
        let period = rate.map_or(Time::ZERO, SampleRate::period);
        // Where the period is no whole picosecond, it and the sample times were rounded down.
        let is_rounded = rate.is_some_and(|rate| period * rate.hz() as i64 != Time::ms(1000));
        let rounding = Time::ps(is_rounded.into());
        let error = period + skew;
        Self {
            period,
            skew,
            keeps_from: error - rounding,
            survives_from: Time::ZERO - error - rounding * 2,
        }
    }

    pub(crate) fn period(&self) -> Time {
        self.period
    }

    pub(crate) fn is_exact(&self) -> bool {
        self.period + self.skew == Time::ZERO
    }

    /// `margin` is positive on the legal side of the limit.
    #[inline]
    pub(crate) fn judge(&self, margin: Time) -> Judgement {
        if margin >= self.keeps_from {
            Judgement::Kept
        } else if margin < self.survives_from {
            Judgement::Broken
        } else {
            Judgement::Unsettled
        }
    }

    /// A period that would settle an interval whose true margin is `margin`. It may be sampled one
    /// period off, and must then still be one period clear. No period settles a margin within the
    /// skew, but the true one is known only to this period, so a finer look may yet find it clear.
    pub(crate) fn period_to_settle(&self, margin: Time) -> Time {
        let clear = margin.max(Time::ZERO - margin) - self.skew;
        if clear > Time::ps(2) { (clear / 2).min(self.period / 2) } else { self.period / 10 }
    }
}
