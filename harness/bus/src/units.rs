//! Quantities as people type them: `72us`, `72 µs`, `24MHz`, `3.3 V`.

use std::{fmt, str::FromStr};

use crate::Decimal;

/// A quantity or a name that could not be read.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("`{text}` is not {expected}")]
pub struct UnitError {
    text: String,
    expected: &'static str,
}

impl UnitError {
    pub(crate) fn new(text: &str, expected: &'static str) -> Self {
        Self { text: text.to_owned(), expected }
    }
}

/// Reads a decimal number and a unit, exactly. `units` gives each unit's power of ten.
pub(crate) fn parse_scaled(text: &str, units: &[(&str, i32)]) -> Option<u64> {
    let text = text.trim().to_lowercase();
    let number_end = text.rfind(|c: char| c.is_ascii_digit() || c == '.')? + 1;
    let (number, unit) = text.split_at(number_end);
    let &(_, power) = units.iter().find(|(name, _)| *name == unit.trim())?;
    // A typed `1,500us` could mean either 1.5 us or 1500 us.
    if number.contains(',') {
        return None;
    }
    Decimal::parse(number.as_bytes())?.scaled_exactly(power)?.try_into().ok()
}

/// Writes `value` exactly, in the largest of `units` (smallest first) that keeps it above one.
pub(crate) fn write_scaled(
    f: &mut fmt::Formatter,
    value: i128,
    units: &[(&str, u32)],
) -> fmt::Result {
    let size = value.unsigned_abs();
    let &(unit, power) =
        units.iter().rfind(|(_, power)| size >= 10u128.pow(*power)).unwrap_or(&units[0]);
    let scale = 10u128.pow(power);
    let fraction = format!(".{:0width$}", size % scale, width = power as usize);
    let fraction = fraction.trim_end_matches('0').trim_end_matches('.');
    let sign = if value < 0 { "-" } else { "" };
    f.pad(&format!("{sign}{}{fraction} {unit}", size / scale))
}

/// A supply voltage.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Voltage {
    millivolts: u64,
}

impl FromStr for Voltage {
    type Err = UnitError;

    fn from_str(text: &str) -> Result<Self, UnitError> {
        parse_scaled(text, &[("v", 3), ("", 3), ("mv", 0)])
            .map(|millivolts| Self { millivolts })
            .ok_or_else(|| UnitError::new(text, "a voltage such as 5V or 3.3V"))
    }
}

impl fmt::Display for Voltage {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write_scaled(f, self.millivolts.into(), &[("V", 3)])
    }
}

crate::serde_as_text!(Voltage, "a voltage such as 5V");

/// Defines a quantity that is held in millionths of its SI unit, and shown in thousandths.
macro_rules! small_quantity {
    ($(#[$doc:meta])* $name:ident, $shown:literal, $units:expr, $expecting:literal) => {
        $(#[$doc])*
        #[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
        pub struct $name(u32);

        impl $name {
            /// The unit that it is shown in.
            pub const UNIT: &str = $shown;

            /// As a number of [`Self::UNIT`].
            pub fn number(self) -> f64 {
                f64::from(self.0) / 1e3
            }
        }

        impl FromStr for $name {
            type Err = UnitError;

            fn from_str(text: &str) -> Result<Self, UnitError> {
                parse_scaled(text, &$units)
                    .and_then(|millionths| millionths.try_into().ok())
                    .map(Self)
                    .ok_or_else(|| UnitError::new(text, $expecting))
            }
        }

        impl fmt::Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
                write_scaled(f, self.0.into(), &[($shown, 3)])
            }
        }

        crate::serde_as_text!($name, $expecting);
    };
}

small_quantity!(
    /// A current, to a microampere.
    Current,
    "mA",
    [("a", 6), ("ma", 3), ("ua", 0), ("\u{b5}a", 0), ("\u{3bc}a", 0)],
    "a current such as 3.5mA"
);

small_quantity!(
    /// A length, to a micrometre.
    Length,
    "mm",
    [("mm", 3), ("um", 0), ("\u{b5}m", 0), ("\u{3bc}m", 0)],
    "a size such as 0.15mm"
);
