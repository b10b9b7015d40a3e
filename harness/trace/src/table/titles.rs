//! The settings that instruments write above a table.

use lcdproof_bus::{Decimal, SampleRate};

use super::{cell, heading::split_brackets};
use crate::options::split_unit;

/// A bus is not sampled more slowly, so a rate with no unit that comes out lower is not in hertz.
const LOWEST_BARE_HZ: u64 = 100_000;

/// The rows above the values, as lines of text with commas between their cells.
pub(super) struct Titles(Vec<String>);

impl Titles {
    pub(super) fn new(rows: &[Vec<String>]) -> Self {
        let line = |row: &Vec<String>| row.join(",").trim_matches([',', ';', '#', ' ']).to_owned();
        let mut lines: Vec<_> = rows.iter().map(line).collect();
        // Rigol puts settings beside the heading: `tInc = 1e-09`, or `Increment` over its value.
        lines.extend(rows.iter().flatten().filter(|cell| cell.contains('=')).cloned());
        for pair in rows.windows(2) {
            let stacked = pair[0].iter().zip(&pair[1]);
            let settings = stacked
                .filter(|(key, _)| matches!(key.to_lowercase().as_str(), "start" | "increment"));
            lines.extend(settings.map(|(key, value)| format!("{key}={value}")));
        }
        Self(lines)
    }

    /// Each value of one of `keys`, and what stands in brackets after the key, which is its unit.
    fn values<'a>(&'a self, keys: &[&str]) -> impl Iterator<Item = (&'a str, &'a str)> {
        let settings = self.0.iter().flat_map(|line| {
            // With spaces as the separator, there are commas between the words of a key.
            let splits = [line.split_once([':', '=']), line.split_once(',')];
            splits.into_iter().flatten()
        });
        settings.filter_map(|(key, value)| {
            let (key, unit) = split_brackets(key).unwrap_or((key, ""));
            let key = key.to_lowercase().replace([' ', ',', '_', '='], "");
            let value = value.trim_matches([' ', ',']);
            keys.contains(&key.trim_start_matches("meta")).then_some((value, unit))
        })
    }

    pub(super) fn rate(&self) -> Option<SampleRate> {
        let keys = ["samplerate", "samplingrate", "samplingfrequency", "samplefrequency"];
        // sigrok's `META samplerate` is always in hertz.
        let is_in_hertz = self.is_from_sigrok() || self.0.iter().any(|it| it.starts_with("META"));
        self.values(&keys).find_map(|(value, unit)| {
            let has_unit = is_in_hertz || !is_bare(value, unit);
            rate(value, unit).filter(|rate| has_unit || rate.hz() >= LOWEST_BARE_HZ)
        })
    }

    /// The rate of the rows, from the time between two of them.
    pub(super) fn row_rate(&self) -> Option<SampleRate> {
        let rate_of = |(value, unit)| {
            let unit = self.unit_of_times().filter(|_| is_bare(value, unit)).unwrap_or(unit);
            let hz = (1e12 / time((value, unit))?.to_f64()).round() as u64;
            Some((SampleRate::from_hz(hz)?, !is_bare(value, unit)))
        };
        // Rigol's keys are always in seconds.
        let rigols = self.values(&["increment", "tinc", "xinc"]).filter_map(rate_of);
        let keys = ["sampleinterval", "samplinginterval", "sampleperiod", "samplingperiod"];
        let others = self.values(&keys).filter_map(rate_of);
        let others = others.filter(|(rate, has_unit)| *has_unit || rate.hz() >= LOWEST_BARE_HZ);
        rigols.chain(others).map(|(rate, _)| rate).next()
    }

    /// The time of sample 0, in picoseconds.
    pub(super) fn start(&self) -> Option<Decimal> {
        self.values(&["start", "t0"]).find_map(time)
    }

    /// The unit that a title gives to the table's times.
    pub(super) fn unit_of_times(&self) -> Option<&str> {
        self.first_cell(&["timeunit", "timeunits", "xunits"])
    }

    /// The unit of a scope's screen. A heading may have another: Siglent writes `us` over seconds.
    pub(super) fn unit_of_screen(&self) -> Option<&str> {
        self.first_cell(&["timescale", "horizontalunit", "horizontalunits"])
    }

    fn first_cell(&self, keys: &[&str]) -> Option<&str> {
        self.values(keys).find_map(|(value, _)| value.split(',').next())
    }

    /// WaveForms says how many rows follow.
    pub(super) fn rows(&self) -> Option<u64> {
        self.values(&["samples"]).find_map(|(value, _)| cell::integer(value.as_bytes()))
    }

    /// How many samples a scope took, of which it may have saved fewer.
    pub(super) fn record_length(&self) -> Option<u64> {
        let (value, _) = self.values(&["recordlength"]).next()?;
        cell::integer(value.trim_start_matches("Analog:").split([',', ' ']).next()?.as_bytes())
    }

    /// sigrok names the channels in a comment, and by default heads every column `logic`.
    pub(super) fn channels(&self) -> Vec<String> {
        let names = self.values(&["channels"]).take(1).flat_map(|(names, _)| names.split(','));
        names.map(|name| name.trim().to_owned()).collect()
    }

    pub(super) fn is_from_sigrok(&self) -> bool {
        self.0.iter().any(|title| title.contains("by libsigrok "))
    }
}

/// Whether neither a value nor its key has a unit.
fn is_bare(value: &str, unit_of_key: &str) -> bool {
    unit_of_key.is_empty() && value.ends_with(|c: char| c.is_ascii_digit())
}

/// Seconds, unless the value or its key has another unit. In picoseconds.
fn time((value, unit): (&str, &str)) -> Option<Decimal> {
    cell::time(format!("{value}{unit}").as_bytes(), Some(12))
}

/// A rate that is too slow makes every interval longer, so `500,000` must not become 500 Hz.
fn rate(value: &str, unit_of_key: &str) -> Option<SampleRate> {
    let (_, unit) = value.rsplit_once(|c: char| c.is_ascii_digit())?;
    let number = value.strip_suffix(unit)?;
    let unit = Some(unit.trim_matches([' ', ','])).filter(|u| !u.is_empty()).unwrap_or(unit_of_key);
    let is_in_hertz = format!("1{unit}").parse().ok() == SampleRate::from_hz(1);
    let groups: Vec<_> = number.split([',', '.', '\'']).collect();
    let is_three_digits = |group: &&str| group.len() == 3 && group.parse::<u16>().is_ok();
    let may_be_thousands =
        groups.len() > 1 && groups[0].len() <= 3 && groups[1..].iter().all(is_three_digits);
    let number = match may_be_thousands {
        true if is_in_hertz => split_unit(&number.replace([',', '.', '\''], ""))?.0,
        // `1,500 kHz` can be either.
        true if number.contains(',') => return None,
        _ => split_unit(number)?.0,
    };
    format!("{}e{}{unit}", number.digits, number.exponent).parse().ok()
}
