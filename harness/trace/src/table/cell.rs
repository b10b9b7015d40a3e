//! What one cell of a table can say.

use std::borrow::Cow;

use chrono::{DateTime, FixedOffset, NaiveDateTime};
use lcdproof_bus::{Decimal, Level};

use super::word;
use crate::{
    Base,
    error::printable,
    options::{power_of_volts, split_time, split_unit},
};

/// The cell without the spaces, also no-break ones, and the marks that make a spreadsheet keep text.
#[inline]
pub(super) fn trim(mut cell: &[u8]) -> &[u8] {
    loop {
        cell = match cell.trim_ascii() {
            [0xC2, 0xA0, rest @ ..] | [rest @ .., 0xC2, 0xA0] | [b'\'', rest @ ..] => rest,
            [b'=', b'"', rest @ .., b'"'] | [b'"', rest @ .., b'"'] => rest,
            rest => return rest,
        };
    }
}

/// What is not UTF-8 is most likely from Windows.
fn decode(cell: &[u8]) -> Cow<'_, str> {
    str::from_utf8(cell).map_or_else(|_| encoding_rs::WINDOWS_1252.decode(cell).0, Cow::from)
}

/// A heading.
pub(super) fn text(cell: &[u8]) -> String {
    printable(decode(cell).split_whitespace().collect::<Vec<_>>().join(" ").as_bytes())
}

#[inline]
pub(super) fn level(cell: &[u8]) -> Option<Level> {
    match cell {
        [b'0'] => Some(Level::Low),
        [b'1'] => Some(Level::High),
        _ => spelled_level(cell),
    }
}

fn spelled_level(cell: &[u8]) -> Option<Level> {
    let is = |words: &[&str]| words.iter().any(|word| cell.eq_ignore_ascii_case(word.as_bytes()));
    match integer(cell) {
        Some(0) => Some(Level::Low),
        Some(1) => Some(Level::High),
        _ if is(&["l", "low", "false"]) => Some(Level::Low),
        _ if is(&["h", "high", "true"]) => Some(Level::High),
        _ if is(&["x"]) => Some(Level::Unknown),
        _ if is(&["z"]) => Some(Level::Floating),
        _ => None,
    }
}

/// A whole number, also as `1.0` or `1e3`.
pub(super) fn integer(cell: &[u8]) -> Option<u64> {
    Decimal::parse(cell)?.scaled_exactly(0)?.try_into().ok()
}

/// A time in picoseconds. A cell with no unit of its own counts in ten to the `power` of them.
#[inline]
pub(super) fn time(cell: &[u8], power: Option<i32>) -> Option<Decimal> {
    match (Decimal::parse(cell), power) {
        (Some(number), Some(power)) => Some(number.shifted(power)),
        _ => spelled_time(cell, power),
    }
}

fn spelled_time(cell: &[u8], power: Option<i32>) -> Option<Decimal> {
    if let Some(seconds) = date(cell) {
        return Some(seconds.shifted(12));
    }
    let text = decode(cell);
    let (number, power) = match (split_unit(&text)?, power) {
        ((number, ""), Some(power)) => (number, power),
        // Zero is the same in every unit.
        ((number, ""), None) if number.digits == 0 => (number, 12),
        _ => split_time(&text)?,
    };
    Some(number.shifted(power))
}

/// A voltage. A cell with no unit of its own counts in ten to the `power` of volts.
///
/// A scope marks what is off its screen as infinite, and what it did not sample as not a number.
#[inline]
pub(super) fn volts(cell: &[u8], power: i32) -> Option<f64> {
    match Decimal::parse(cell) {
        Some(number) => Some(number.shifted(power).to_f64()),
        None => spelled_volts(cell),
    }
}

fn spelled_volts(cell: &[u8]) -> Option<f64> {
    let text = decode(cell).to_lowercase();
    let sign = if text.starts_with(['-', '\u{2212}']) { -1.0 } else { 1.0 };
    match text.trim_start_matches(['+', '-', '\u{2212}']) {
        "\u{221e}" | "inf" | "infinity" | "1.#inf" => Some(sign * f64::INFINITY),
        "nan" => Some(f64::NAN),
        _ => {
            let (number, unit) = split_unit(&text)?;
            Some(number.shifted(power_of_volts(unit)?).to_f64())
        }
    }
}

/// An ISO 8601 time, in seconds from 1970.
pub(super) fn date(cell: &[u8]) -> Option<Decimal> {
    let text = str::from_utf8(cell).ok().filter(|text| text.len() >= 19)?;
    let text = text.replacen(' ', "T", usize::from(cell[10] == b' ')).replace(',', ".");
    let time = text.parse::<DateTime<FixedOffset>>().map(|time| time.to_utc());
    let time = time.or_else(|_| text.parse::<NaiveDateTime>().map(|time| time.and_utc())).ok()?;
    Some(Decimal { digits: time.timestamp_nanos_opt()?.into(), exponent: -9 })
}

pub(super) fn is_value(cell: &[u8]) -> bool {
    level(cell).is_some()
        || time(cell, Some(0)).is_some()
        || volts(cell, 0).is_some()
        || word::is_word(cell, Base::Decimal)
}
