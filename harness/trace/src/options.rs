//! What a user can say of a file that leaves its time unit, its base or its threshold open.

use std::{fmt, str::FromStr};

use lcdproof_bus::Decimal;

/// Settles what a table or a dump does not say itself. Formats that need none of it ignore it.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct FormatOptions {
    /// The unit of a table's time column or of a dump's time stamps. It replaces the file's own.
    pub time_unit: Option<TimeUnit>,
    /// The base of the words in a table that have no mark such as `0x`.
    pub word_base: Option<Base>,
    /// Where the voltages in a table change from low to high.
    pub threshold: Option<Threshold>,
}

/// The value of an option could not be read. It says what was expected.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("expected {0}")]
pub struct OptionError(&'static str);

/// What times are counted in: a power of ten of a second, such as `us` or `10ns`, or `samples`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct TimeUnit(Option<i32>);

impl TimeUnit {
    pub(crate) const SECONDS: Self = Self(Some(12));
    pub(crate) const SAMPLES: Self = Self(None);

    /// The unit is ten to this power of picoseconds. `None` for samples.
    pub(crate) fn power(self) -> Option<i32> {
        self.0
    }
}

impl FromStr for TimeUnit {
    type Err = OptionError;

    fn from_str(text: &str) -> Result<Self, OptionError> {
        let text = text.trim().to_lowercase();
        if matches!(text.as_str(), "sample" | "samples") {
            return Ok(Self::SAMPLES);
        }
        let multiple = || {
            let (number, power) = split_time(text.trim_start_matches(['x', '*', '\u{d7}']))?;
            let zeros = number.digits.checked_ilog10()?;
            (number.digits == 10i128.pow(zeros)).then_some(power + number.exponent + zeros as i32)
        };
        power_of(&text)
            .or_else(multiple)
            .filter(|power| (-3..=12).contains(power))
            .map(|power| Self(Some(power)))
            .ok_or(OptionError("s, ms, us, ns, ps, a power of ten such as 10ns, or samples"))
    }
}

/// The unit with this name is ten to the result of picoseconds.
fn power_of(name: &str) -> Option<i32> {
    let name = name.to_lowercase();
    let name = name.trim_end_matches('.');
    let seconds = ["seconds", "second", "secs", "sec", "s"];
    let prefix = seconds.iter().find_map(|second| name.strip_suffix(second))?;
    match prefix.trim_end_matches([' ', '-']) {
        "" => Some(12),
        "m" | "milli" => Some(9),
        // The micro sign and the Greek letter, each also as UTF-8 that was read as Windows-1252.
        "u" | "micro" | "\u{b5}" | "\u{3bc}" | "\u{e2}\u{b5}" | "\u{ee}\u{bc}" => Some(6),
        "n" | "nano" => Some(3),
        "p" | "pico" => Some(0),
        "f" | "femto" => Some(-3),
        _ => None,
    }
}

/// Splits `1.200 500 ms` into its number, and its unit as a power of ten of picoseconds.
pub(crate) fn split_time(text: &str) -> Option<(Decimal, i32)> {
    let (number, unit) = split_unit(text)?;
    Some((number, power_of(unit)?))
}

/// Splits a quantity into its number, whose digits may be grouped by spaces, and what follows.
pub(crate) fn split_unit(text: &str) -> Option<(Decimal, &str)> {
    let (number, unit) = text.split_at(text.rfind(|c: char| c.is_ascii_digit())? + 1);
    let number = Decimal::parse(number.replace(char::is_whitespace, "").as_bytes())?;
    Some((number, unit.trim()))
}

/// The unit with this name is ten to the result of volts.
pub(crate) fn power_of_volts(name: &str) -> Option<i32> {
    match name.to_lowercase().as_str() {
        "v" | "volt" | "volts" | "vdc" | "v dc" => Some(0),
        "mv" | "millivolt" | "millivolts" => Some(-3),
        "uv" | "\u{b5}v" | "\u{3bc}v" => Some(-6),
        _ => None,
    }
}

/// The base in which words are written.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Base {
    /// Base 2.
    Binary = 2,
    /// Base 8.
    Octal = 8,
    /// Base 10.
    Decimal = 10,
    /// Base 16.
    Hexadecimal = 16,
}

impl FromStr for Base {
    type Err = OptionError;

    fn from_str(text: &str) -> Result<Self, OptionError> {
        match text.trim().to_lowercase().as_str() {
            "2" | "bin" | "binary" => Ok(Self::Binary),
            "8" | "oct" | "octal" => Ok(Self::Octal),
            "10" | "dec" | "decimal" => Ok(Self::Decimal),
            "16" | "hex" | "hexadecimal" => Ok(Self::Hexadecimal),
            _ => Err(OptionError("hex, dec, bin or oct")),
        }
    }
}

impl fmt::Display for Base {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(match self {
            Self::Binary => "binary",
            Self::Octal => "octal",
            Self::Decimal => "decimal",
            Self::Hexadecimal => "hexadecimal",
        })
    }
}

/// Where a voltage changes from low to high.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Threshold {
    /// At this many volts, with a hysteresis that suits the capture's levels. Written `2.5V`.
    At(f64),
    /// A line goes low below the first voltage, and high above the second. Written `0.8V..2V`.
    Between(f64, f64),
}

impl FromStr for Threshold {
    type Err = OptionError;

    fn from_str(text: &str) -> Result<Self, OptionError> {
        let volts = |text: &str| {
            let (number, unit) = split_unit(text).filter(|_| !text.contains(','))?;
            let power = if unit.is_empty() { 0 } else { power_of_volts(unit)? };
            Some(number.shifted(power).to_f64()).filter(|volts| volts.is_finite())
        };
        let threshold = match text.split_once("..") {
            None => volts(text).map(Self::At),
            Some((low, high)) => match (volts(low), volts(high)) {
                (Some(low), Some(high)) if low <= high => Some(Self::Between(low, high)),
                _ => None,
            },
        };
        threshold.ok_or(OptionError("a voltage such as 2.5V, or a low and a high one: 0.8V..2V"))
    }
}
