//! The instants at which an analyzer sampled, and how to find them again in rounded times.

use lcdproof_bus::{SampleRate, Time};

pub(crate) const PS_PER_SECOND: u64 = 1_000_000_000_000;

/// [`SampleRate::time_of`], without its 128-bit division wherever 64 bits will do.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Clock {
    rate: SampleRate,
    whole: u64,
    remainder: u64,
}

impl Clock {
    pub(crate) fn new(rate: SampleRate) -> Self {
        Self { rate, whole: PS_PER_SECOND / rate.hz(), remainder: PS_PER_SECOND % rate.hz() }
    }

    /// Saturates at [`Time::MAX`].
    #[inline]
    pub(crate) fn time_of(self, index: u64) -> Time {
        let narrow = || {
            let fraction = match self.remainder {
                0 => 0,
                remainder => index.checked_mul(remainder)? / self.rate.hz(),
            };
            index.checked_mul(self.whole)?.checked_add(fraction)?.try_into().ok()
        };
        narrow().map_or_else(|| self.rate.time_of(index), Time::ps)
    }

    /// The first sample that is taken at `time` or after it.
    pub(crate) fn first_at(self, time: Time) -> u64 {
        let product = time.as_ps().max(0) as u128 * u128::from(self.rate.hz());
        product.div_ceil(PS_PER_SECOND.into()) as u64
    }
}

/// A time as a file gives it: right to within `blur`, the worth of its last digit.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Stamp {
    pub(crate) at: Time,
    pub(crate) blur: Time,
}

/// Puts rounded times back on their samples, so that every format gives the same intervals.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Grid {
    clock: Clock,
    origin: Time,
    reach: Time,
}

impl Grid {
    /// `None` if times that are multiples of `blur` need no mending.
    pub(crate) fn new(rate: SampleRate, origin: Time, blur: Time) -> Option<Self> {
        let clock = Clock::new(rate);
        let exact = clock.remainder == 0 && clock.whole.is_multiple_of(blur.as_ps() as u64);
        (!exact).then_some(Self { clock, origin, reach: blur })
    }

    /// The grid of `rate`, if the stamps lie on one.
    pub(crate) fn fitting(rate: SampleRate, stamps: &[Stamp]) -> Option<Self> {
        let stamps = inner(stamps);
        let origin = origin_of(rate, stamps)?;
        let reach = stamps.iter().map(|stamp| stamp.blur).max()?;
        Some(Self { clock: Clock::new(rate), origin, reach })
    }

    /// The nearest sample's time, if rounding explains the difference.
    #[inline]
    pub(crate) fn snap(self, time: Time) -> Time {
        let offset = (time - self.origin).as_ps();
        let samples = offset.unsigned_abs() as f64 * self.clock.rate.hz() as f64 / 1e12;
        let nearest = self.origin + self.clock.time_of((samples + 0.5) as u64) * offset.signum();
        if (nearest - time).max(time - nearest) <= self.reach { nearest } else { time }
    }
}

/// An export's first and last times are where the user cut it, which may be between samples.
pub(crate) fn inner(stamps: &[Stamp]) -> &[Stamp] {
    match stamps {
        [_, inner @ .., _] if inner.len() >= 2 => inner,
        _ => stamps,
    }
}

/// An instant from which all the stamps are a whole number of periods away.
pub(crate) fn origin_of(rate: SampleRate, stamps: &[Stamp]) -> Option<Time> {
    let (hz, second) = (i128::from(rate.hz()), i128::from(PS_PER_SECOND));
    let fits = |origin: Stamp| {
        stamps.iter().all(|stamp| {
            let phase = (i128::from((stamp.at - origin.at).as_ps()) * hz).rem_euclid(second);
            let blur = i128::from(stamp.blur.max(origin.blur).as_ps()) * hz;
            // Two roundings can add up to a whole digit, unless the period is itself round.
            // A period of a few digits gets no such slack: any time at all would fit it.
            let both_rounded = origin.blur > Time::ZERO && second % blur != 0 && second > 4 * blur;
            phase.min(second - phase) < blur + i128::from(both_rounded)
        })
    };
    let zero = Stamp { at: Time::ZERO, blur: Time::ZERO };
    [zero, *stamps.first()?].into_iter().find(|&origin| fits(origin)).map(|origin| origin.at)
}

#[cfg(test)]
mod tests {
    use super::*;
    use rstest::rstest;

    #[test]
    fn snapping_restores_the_sample_times() {
        let rate: SampleRate = "24MHz".parse().unwrap();
        let stamps =
            [0, 83, 125, 542, 1000].map(|ns| Stamp { at: Time::ns(ns), blur: Time::ns(1) });
        let grid = Grid::fitting(rate, &stamps).unwrap();
        assert_eq!(grid.snap(Time::ns(42)), Time::ps(41_666));
        assert_eq!(grid.snap(Time::ns(60)), Time::ns(60));
    }

    #[rstest]
    fn the_clock_agrees_with_its_rate(
        #[values("1Hz", "1515151Hz", "24MHz", "100MHz")] rate: SampleRate,
        #[values(0, 1, 7, 1 << 22, 1 << 43, u64::MAX)] index: u64,
    ) {
        let time = Clock::new(rate).time_of(index);
        assert_eq!(time, rate.time_of(index));
        assert!(time == Time::MAX || Clock::new(rate).first_at(time) == index);
    }
}
