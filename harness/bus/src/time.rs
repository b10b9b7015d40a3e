//! Integer time.

use std::{fmt, iter::Sum, num::NonZeroU64, ops, str::FromStr};

use crate::units::{UnitError, parse_scaled, write_scaled};

const PS_PER_SECOND: i128 = 1_000_000_000_000;

/// An instant or an interval, in picoseconds. Arithmetic saturates at about 106 days either way.
///
/// It is signed because captures start before their trigger, and because a setup time can be
/// missed by more than all of it.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Time(i64);

impl Time {
    pub const ZERO: Self = Self(0);
    pub const MIN: Self = Self(i64::MIN);
    pub const MAX: Self = Self(i64::MAX);

    pub const fn ps(picoseconds: i64) -> Self {
        Self(picoseconds)
    }

    pub const fn ns(nanoseconds: i64) -> Self {
        Self(nanoseconds.saturating_mul(1_000))
    }

    pub const fn us(microseconds: i64) -> Self {
        Self(microseconds.saturating_mul(1_000_000))
    }

    pub const fn ms(milliseconds: i64) -> Self {
        Self(milliseconds.saturating_mul(1_000_000_000))
    }

    pub const fn as_ps(self) -> i64 {
        self.0
    }

    /// For display only: judge with the integer.
    pub fn as_ns(self) -> f64 {
        self.0 as f64 / 1e3
    }

    /// The next multiple of `step`, or the time itself if `step` is zero.
    #[inline]
    pub fn round_up(self, step: Time) -> Self {
        match self.0.checked_rem_euclid(step.0) {
            None | Some(0) => self,
            Some(excess) => self + Self(step.0 - excess),
        }
    }

    /// The last multiple of `step` that is no greater, or the time itself if `step` is zero.
    pub fn round_down(self, step: Time) -> Self {
        self - Self(self.0.checked_rem_euclid(step.0).unwrap_or(0))
    }
}

impl ops::Add for Time {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        Self(self.0.saturating_add(other.0))
    }
}

impl ops::AddAssign for Time {
    #[inline]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl ops::Sub for Time {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        Self(self.0.saturating_sub(other.0))
    }
}

impl ops::Mul<i64> for Time {
    type Output = Self;

    fn mul(self, factor: i64) -> Self {
        Self(self.0.saturating_mul(factor))
    }
}

impl ops::Div<i64> for Time {
    type Output = Self;

    fn div(self, divisor: i64) -> Self {
        Self(self.0 / divisor)
    }
}

impl Sum for Time {
    fn sum<I: Iterator<Item = Self>>(times: I) -> Self {
        times.fold(Self::ZERO, ops::Add::add)
    }
}

impl FromStr for Time {
    type Err = UnitError;

    /// Reads a duration, which is never negative.
    fn from_str(text: &str) -> Result<Self, UnitError> {
        // Both the micro sign and the Greek letter are in use.
        const UNITS: &[(&str, i32)] = &[
            ("ps", 0),
            ("ns", 3),
            ("us", 6),
            ("\u{b5}s", 6),
            ("\u{3bc}s", 6),
            ("ms", 9),
            ("s", 12),
        ];
        if text.trim() == "0" {
            return Ok(Self::ZERO);
        }
        parse_scaled(text, UNITS)
            .and_then(|picoseconds| picoseconds.try_into().ok())
            .map(Self)
            .ok_or_else(|| {
                UnitError::new(text, "a duration with a unit, such as 40ns, 72us or 1.6ms")
            })
    }
}

impl fmt::Display for Time {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write_scaled(f, self.0.into(), &[("ns", 3), ("us", 6), ("ms", 9), ("s", 12)])
    }
}

crate::serde_as_text!(Time, "a duration such as 72us");

/// How often an analyzer looked at the lines.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SampleRate(NonZeroU64);

impl SampleRate {
    /// `None` for zero, and for rates whose period is under a picosecond.
    pub fn from_hz(hertz: u64) -> Option<Self> {
        NonZeroU64::new(hertz).filter(|_| i128::from(hertz) <= PS_PER_SECOND).map(Self)
    }

    pub fn hz(self) -> u64 {
        self.0.get()
    }

    /// The period, rounded down to a picosecond.
    pub fn period(self) -> Time {
        self.time_of(1)
    }

    /// When sample number `index` was taken. The rounding does not accumulate.
    pub fn time_of(self, index: u64) -> Time {
        let picoseconds = i128::from(index) * PS_PER_SECOND / i128::from(self.hz());
        Time(picoseconds.try_into().unwrap_or(i64::MAX))
    }
}

impl FromStr for SampleRate {
    type Err = UnitError;

    /// Letter case carries no meaning: nobody samples a bus in millihertz.
    fn from_str(text: &str) -> Result<Self, UnitError> {
        let lower = text.trim().to_lowercase();
        let number = ["hz", "sa/s", "s/s", "sps"].iter().find_map(|unit| lower.strip_suffix(unit));
        parse_scaled(number.unwrap_or(&lower), &[("", 0), ("k", 3), ("m", 6), ("g", 9)])
            .and_then(Self::from_hz)
            .ok_or_else(|| UnitError::new(text, "a sample rate such as 24MHz"))
    }
}

impl fmt::Display for SampleRate {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write_scaled(f, self.hz().into(), &[("Hz", 0), ("kHz", 3), ("MHz", 6), ("GHz", 9)])
    }
}

crate::serde_as_text!(SampleRate, "a sample rate such as 24MHz");

#[cfg(test)]
mod tests {
    use super::*;
    use rstest::rstest;

    #[rstest]
    #[case("72us", 72_000_000)]
    #[case("72 µs", 72_000_000)]
    #[case("72 μS", 72_000_000)]
    #[case("1.6ms", 1_600_000_000)]
    #[case(" 0.5 NS ", 500)]
    #[case("1e3ns", 1_000_000)]
    #[case("0", 0)]
    fn durations_are_read_as_typed(#[case] text: &str, #[case] picoseconds: i64) {
        assert_eq!(text.parse(), Ok(Time::ps(picoseconds)));
    }

    #[rstest]
    fn bad_durations_are_refused(
        #[values("72", "-1us", "us", "1,6ms", "0.1ps", "1e99s", "")] text: &str,
    ) {
        assert!(text.parse::<Time>().is_err());
    }

    #[rstest]
    #[case(Time::ns(1200), "1.2 us")]
    #[case(Time::ns(-5), "-5 ns")]
    #[case(Time::ps(41_666), "41.666 ns")]
    #[case(Time::ZERO, "0 ns")]
    #[case(Time::ms(100), "100 ms")]
    fn durations_print_exactly(#[case] time: Time, #[case] text: &str) {
        assert_eq!(time.to_string(), text);
    }

    #[rstest]
    fn rates_are_read_as_typed(
        #[values("2MHz", "2 mHz", "2m", "2000000", "2e+06Hz", "2 MS/s")] text: &str,
    ) {
        assert_eq!(text.parse::<SampleRate>().map(SampleRate::hz), Ok(2_000_000));
    }

    #[test]
    fn sample_times_do_not_drift() {
        let rate = SampleRate::from_hz(24_000_000).unwrap();
        assert_eq!(rate.time_of(24_000_000 * 3600), Time::ms(3_600_000));
    }
}
