//! What the heading of a column, and the unit under it, say.

use crate::{Base, TimeUnit, options::power_of_volts};

/// The first words of a time column's heading, in lower case. A longer one comes before its start.
const TIME_WORDS: [&str; 9] = [
    "time stamp",
    "timestamps",
    "timestamp",
    "times",
    "time",
    "elapsed time",
    "elapsed",
    "x-axis",
    "t",
];
const SAMPLE_WORDS: [&str; 9] = [
    "sample",
    "samples",
    "samplenumber",
    "sampleindex",
    "sampleno",
    "samplenum",
    "samplecount",
    "sequence",
    "counter",
];
const BUS_WORDS: [&str; 7] = ["data", "db", "d", "bus", "databus", "port", "lcddata"];
/// What a scope measures besides volts.
const OTHER_UNITS: [&str; 12] =
    ["a", "ma", "ua", "\u{b5}a", "amp", "ampere", "w", "watt", "hz", "db", "%", "\u{b0}c"];

/// One column's heading.
#[derive(Debug, Clone, Default)]
pub(super) struct Heading {
    pub(super) text: String,
    /// The cell under it in a row of units, without its brackets. Empty if there is none.
    pub(super) unit: String,
}

/// What a heading says of the unit of its times.
#[derive(Debug, Clone, PartialEq)]
pub(super) enum StatedUnit {
    Known(TimeUnit),
    Unknown(String),
    Missing,
}

impl StatedUnit {
    pub(super) fn of(text: &str) -> Self {
        match text.parse() {
            Ok(unit) => Self::Known(unit),
            Err(_) if SAMPLE_WORDS.contains(&letters(text).as_str()) => {
                Self::Known(TimeUnit::SAMPLES)
            }
            Err(_) if matches!(text, "" | "-") => Self::Missing,
            Err(_) => Self::Unknown(text.to_owned()),
        }
    }
}

/// Splits `CH 1 (mV)` into `CH 1` and `mV`.
pub(super) fn split_brackets(text: &str) -> Option<(&str, &str)> {
    let (before, rest) = text.split_once(['[', '(', '{', '<'])?;
    Some((before.trim(), rest.split([']', ')', '}', '>']).next()?.trim()))
}

/// The letters and digits of a text, in lower case.
fn letters(text: &str) -> String {
    text.to_lowercase().replace(|c: char| !c.is_alphanumeric(), "")
}

/// Whether a cell can be in a row of units.
pub(super) fn is_unit(text: &str) -> bool {
    let lower = text.to_lowercase();
    split_brackets(text).is_some_and(|(before, _)| before.is_empty())
        || matches!(StatedUnit::of(text), StatedUnit::Known(_))
        || power_of_volts(text).is_some()
        || OTHER_UNITS.contains(&lower.as_str()) && lower.len() > 2
        || matches!(lower.as_str(), "value" | "logic" | "digital" | "bool" | "-")
}

impl Heading {
    pub(super) fn new(text: String) -> Self {
        Self { text, unit: String::new() }
    }

    fn bracketed(&self) -> Option<&str> {
        split_brackets(&self.text).map(|(_, inside)| inside)
    }

    /// What follows the word for time, if the heading starts with one: `ms` in `Time in ms`.
    fn after_time_word(&self) -> Option<String> {
        let text = self.text.to_lowercase();
        let text = text.trim_start_matches(['#', '%', ';', '/', ' ']);
        let (word, rest) = TIME_WORDS.iter().find_map(|w| Some((w, text.strip_prefix(w)?)))?;
        let unit = rest.trim_start_matches([' ', '_', '/', ',', ':', '-', '.']);
        let unit = unit.strip_prefix("in ").or(unit.strip_prefix("in_")).unwrap_or(unit);
        // `TX`, `T_CLK` and `Timer` are channels.
        let is_whole_word = word.len() > 1 && !rest.starts_with(char::is_alphanumeric);
        let has_unit =
            unit.parse::<TimeUnit>().is_ok() && (word.len() > 1 || unit != "s" || unit != rest);
        let is_time = is_whole_word || has_unit || unit.is_empty() || unit.starts_with(['[', '(']);
        is_time.then(|| unit.to_owned())
    }

    /// The unit that the heading's own text gives its times. `None` if it does not head times.
    pub(super) fn unit_in_text(&self) -> Option<StatedUnit> {
        let in_brackets = self.bracketed().map(StatedUnit::of);
        match (self.after_time_word(), in_brackets) {
            (Some(_), Some(unit)) | (None, Some(unit @ StatedUnit::Known(_))) => Some(unit),
            (Some(rest), None) => Some(self.unit_in_last_word().unwrap_or(StatedUnit::of(&rest))),
            // `microseconds`, as sigrok has it. `PS` and `NS` may be channels.
            _ => Some(StatedUnit::of(&self.text))
                .filter(|unit| matches!(unit, StatedUnit::Known(_)) && self.text.len() > 2),
        }
    }

    /// The unit at the end of `Zeit/µs`, for a column that is known to hold times.
    pub(super) fn unit_in_last_word(&self) -> Option<StatedUnit> {
        // A number before the unit multiplies it.
        let word = self.text.rsplit([' ', '_', '/']).next()?;
        let is_plain = !self.text.contains(|c: char| c.is_ascii_digit());
        word.parse().ok().filter(|_| is_plain).map(StatedUnit::Known)
    }

    pub(super) fn heads_time(&self) -> bool {
        self.unit_in_text().is_some() || matches!(StatedUnit::of(&self.unit), StatedUnit::Known(_))
    }

    /// The name without the unit of volts in it, and that unit as a power of ten.
    fn split_volts(&self) -> Option<(&str, i32)> {
        // Rigol's `CH1V`.
        let joined = || {
            let name = self.text.trim_end_matches(char::is_alphabetic);
            name.starts_with("CH").then(|| (name, &self.text[name.len()..]))
        };
        let (name, unit) = split_brackets(&self.text).or_else(joined)?;
        Some((name, power_of_volts(unit)?))
    }

    /// The power of ten of the column's volts, if it says that it holds volts.
    pub(super) fn volts(&self) -> Option<i32> {
        power_of_volts(&self.unit).or(self.split_volts().map(|(_, power)| power))
    }

    /// Whether the column says that it holds neither logic nor volts.
    pub(super) fn holds_other_quantity(&self) -> bool {
        let is_other = |unit: &str| OTHER_UNITS.contains(&unit.to_lowercase().as_str());
        self.heads_time() || is_other(&self.unit) || self.bracketed().is_some_and(is_other)
    }

    /// The name of the column's channel. Empty if the heading gives none.
    pub(super) fn name(&self) -> &str {
        let name = self.split_volts().map_or(self.text.as_str(), |(name, _)| name);
        if matches!(name, "logic" | "Voltage") { "" } else { name }
    }

    pub(super) fn base(&self) -> Option<Base> {
        let words = self.text.split(|c: char| !c.is_alphabetic()).chain([self.unit.as_str()]);
        words.filter(|word| !word.is_empty()).find_map(|word| word.parse().ok())
    }

    /// The name of a column of words, without its base and its range of bits.
    pub(super) fn stem(&self) -> &str {
        let name = split_brackets(&self.text).map_or(self.text.as_str(), |(name, _)| name);
        match name.rsplit_once([' ', '_']) {
            Some((stem, last)) if last.len() > 2 && last.parse::<Base>().is_ok() => stem,
            _ => name,
        }
    }

    pub(super) fn names_a_bus(&self) -> bool {
        BUS_WORDS.contains(&letters(self.stem()).as_str())
    }

    /// The channels that `D7-D0`, `DB0..7` or `Data[7:4]` stands for, lowest first.
    pub(super) fn bit_names(&self) -> Option<Vec<String>> {
        let (prefix, rest) = self.text.split_at(self.text.find(|c: char| c.is_ascii_digit())?);
        // `J2-4` is a connector's pin.
        if !prefix.ends_with('[') && !BUS_WORDS.contains(&letters(prefix).as_str()) {
            return None;
        }
        let (left, right) = rest.split_once("..").or(rest.split_once([':', '-', '~']))?;
        let right = right.trim().trim_start_matches(prefix);
        let digits = right.find(|c: char| !c.is_ascii_digit()).unwrap_or(right.len());
        let (left, right): (u8, u8) = (left.trim().parse().ok()?, right[..digits].parse().ok()?);
        let name = |bit| match prefix.strip_suffix(['[', '(', '<']) {
            Some(stem) => format!("{}[{bit}]", stem.trim()),
            None => format!("{prefix}{bit}"),
        };
        (left != right).then(|| (left.min(right)..=left.max(right)).map(name).collect())
    }
}
