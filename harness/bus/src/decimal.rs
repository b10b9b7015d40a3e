//! Decimal numbers read exactly: a float would blur a picosecond within hours.

/// `digits` times ten to the `exponent`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Decimal {
    /// The number as it was written, without its decimal point.
    pub digits: i128,
    /// The power of ten that the last digit is worth.
    pub exponent: i32,
}

impl Decimal {
    /// Reads `-1.5`, `1,5`, `15e-1` or `1.500_000`.
    #[inline]
    pub fn parse(text: &[u8]) -> Option<Self> {
        // Beyond this, digits are far below a picosecond.
        const FULL: i128 = 10i128.pow(24);
        let (negative, text) = match text {
            [b'-', rest @ ..] => (true, rest),
            // The typographic minus sign.
            [0xE2, 0x88, 0x92, rest @ ..] => (true, rest),
            [b'+', rest @ ..] => (false, rest),
            _ => (false, text),
        };
        let (mut digits, mut exponent, mut in_fraction, mut any) = (0i128, 0i32, false, false);
        for (index, &byte) in text.iter().enumerate() {
            match byte {
                b'0'..=b'9' if digits < FULL => {
                    digits = digits * 10 + i128::from(byte - b'0');
                    exponent -= i32::from(in_fraction);
                    any = true;
                }
                b'0'..=b'9' => exponent += i32::from(!in_fraction),
                b'.' | b',' if !in_fraction => in_fraction = true,
                b'_' => {}
                b'e' | b'E' => {
                    let power: i16 = str::from_utf8(&text[index + 1..]).ok()?.parse().ok()?;
                    exponent += i32::from(power);
                    break;
                }
                _ => return None,
            }
        }
        any.then_some(Self { digits: if negative { -digits } else { digits }, exponent })
    }

    /// The nearest integer to the number times ten to the `power`, unless it overflows.
    #[inline]
    pub fn scaled(self, power: i32) -> Option<i128> {
        let power = self.exponent + power;
        match (10i128.checked_pow(power.unsigned_abs()), power >= 0) {
            (Some(scale), true) => self.digits.checked_mul(scale),
            (Some(scale), false) => Some((self.digits + scale / 2).div_euclid(scale)),
            (None, true) => (self.digits == 0).then_some(0),
            (None, false) => Some(0),
        }
    }

    /// As [`Self::scaled`], but `None` if the result would have to be rounded.
    pub fn scaled_exactly(self, power: i32) -> Option<i128> {
        let decimals = (self.exponent + power).min(0).unsigned_abs();
        let remainder = 10i128.checked_pow(decimals).map_or(self.digits, |one| self.digits % one);
        self.scaled(power).filter(|_| remainder == 0)
    }

    /// The number times ten to the `power`, with the same digits.
    #[inline]
    pub fn shifted(self, power: i32) -> Self {
        Self { exponent: self.exponent + power, ..self }
    }

    /// The number as a float, for what need not be exact.
    pub fn to_f64(self) -> f64 {
        match self.exponent {
            _ if self.digits == 0 => 0.0,
            ..0 => self.digits as f64 / 10f64.powi(-self.exponent),
            _ => self.digits as f64 * 10f64.powi(self.exponent),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{SampleRate, Time};
    use proptest::{prelude::*, test_runner::RngSeed};
    use rstest::rstest;

    /// `value` over ten to the `power`, with its point `decimals` digits from the right, an
    /// exponent that makes up for that, and an underscore after each digit that `groups` picks.
    fn spelled(value: u64, power: usize, decimals: usize, groups: u64) -> String {
        let digits = format!("{value:0width$}", width = decimals + 1);
        let mut text = String::new();
        for (index, digit) in digits.chars().enumerate() {
            if index == digits.len() - decimals {
                text.push('.');
            }
            text.push(digit);
            if groups >> index & 1 == 1 && index + 1 < digits.len() {
                text.push('_');
            }
        }
        match decimals as i32 - power as i32 {
            0 => text,
            exponent => format!("{text}e{exponent}"),
        }
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(11), failure_persistence: None, ..Default::default() })]

        #[test]
        fn every_spelling_of_a_number_has_its_value(
            value in 1..1_000_000_000_000u64,
            decimals in prop_oneof![Just(6), 0..16usize],
            groups: u64,
        ) {
            let millions = spelled(value, 6, decimals, groups);
            prop_assert_eq!(format!("{millions}us").parse(), Ok(Time::ps(value as i64)));
            prop_assert_eq!(format!("{millions} MHz").parse().map(SampleRate::hz), Ok(value));
            let in_a_table = format!("-{}", millions.replace('.', ","));
            let read = Decimal::parse(in_a_table.as_bytes()).and_then(|number| number.scaled(6));
            prop_assert_eq!(read, Some(-i128::from(value)));
        }
    }

    #[test]
    fn underscores_in_a_fraction_are_not_digits() {
        assert_eq!("30.000_0us".parse(), Ok(Time::us(30)));
        assert_eq!("24.000_000MHz".parse().map(SampleRate::hz), Ok(24_000_000));
    }

    #[rstest]
    #[case("0.000016460", Some(16_460_000))]
    #[case("-1,5e-9", Some(-1500))]
    #[case("1.646E-05", Some(16_460_000))]
    #[case("4.16666666666666666666666666666667e-8", Some(41_667))]
    #[case("86400.000000000001", Some(86_400_000_000_000_001))]
    #[case("1e-999", Some(0))]
    #[case("1e999", None)]
    #[case("1.2.3", None)]
    #[case("-", None)]
    #[case("e5", None)]
    fn seconds_become_picoseconds(#[case] text: &str, #[case] picoseconds: Option<i128>) {
        assert_eq!(Decimal::parse(text.as_bytes()).and_then(|d| d.scaled(12)), picoseconds);
    }
}
