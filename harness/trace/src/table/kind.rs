//! Tells from its heading and its first cells whether a column holds levels, words or volts.

use lcdproof_bus::{Decimal, Level};

use super::{cell, heading::Heading, volts::OFF_SCREEN, word};
use crate::{Base, FormatOptions};

/// Numbers with no unit that reach this are not the volts of a logic line.
const MOST_VOLTS: f64 = 30.0;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Levels,
    /// With the base of those that have no mark, if it is known.
    Words(Option<Base>),
    /// In units of ten to this power of volts.
    Volts(i32),
    /// Only zeros so far, in a table with volts. They may turn out to be levels, or such volts.
    Zeros(i32),
}

impl Kind {
    /// `None` for a column that is no channel. The base of words is left open.
    pub(super) fn of(heading: &Heading, cells: &[&[u8]], format: &FormatOptions) -> Option<Self> {
        let others = cells.iter().copied().filter(|cell| cell::level(cell).is_none()).collect();
        let column = Evidence { heading, cells, others, has_threshold: format.threshold.is_some() };
        if column.holds_words() {
            Some(Self::Words(None))
        } else if column.holds_levels() {
            Some(Self::Levels)
        } else {
            column.holds_volts().then(|| Self::Volts(heading.volts().unwrap_or(0)))
        }
    }
}

struct Evidence<'a> {
    heading: &'a Heading,
    cells: &'a [&'a [u8]],
    /// The cells that are not levels.
    others: Vec<&'a [u8]>,
    has_threshold: bool,
}

impl Evidence<'_> {
    /// A stray cell must not cost a channel: it is an error when its row is read.
    fn are_strays(&self, count: usize) -> bool {
        count * 10 <= self.cells.len() || count == 1 && self.cells.len() > 2
    }

    fn holds_words(&self) -> bool {
        let Self { heading, cells, others, .. } = self;
        let is_padded = |cell: &&[u8]| cell.len() > 1 && cell.iter().all(u8::is_ascii_digit);
        let is_bus = heading.names_a_bus() || heading.base().is_some();
        let says_so = heading.bit_names().is_some()
            || is_bus && (!others.is_empty() || cells.iter().any(is_padded))
            || !others.is_empty() && others.iter().all(|cell| word::is_marked(cell));
        if !says_so || heading.volts().is_some() {
            return false;
        }
        let mut odd = others.iter().filter(|cell| !word::is_word(cell, Base::Hexadecimal));
        self.are_strays(odd.clone().count()) && odd.all(|cell| Decimal::parse(cell).is_none())
    }

    /// A line in volts that is seldom high has mostly zeros too, but has no ones to speak of.
    fn holds_levels(&self) -> bool {
        let Self { heading, cells, others, .. } = self;
        if others.is_empty() {
            return true;
        }
        let ones = cells.iter().filter(|cell| cell::level(cell) == Some(Level::High)).count();
        let may_be_volts = |cell: &&[u8]| {
            let is_whole = Decimal::parse(cell).is_some_and(|number| number.exponent == 0);
            let is_typing_error = is_whole && others.len() == 1 && !self.has_threshold;
            cell::volts(cell, 0).is_some() && !is_typing_error
        };
        let suggests_volts = heading.volts().is_some() || others.iter().any(may_be_volts);
        self.are_strays(others.len()) && (ones > others.len() || !suggests_volts)
    }

    fn holds_volts(&self) -> bool {
        let values: Vec<_> = self.cells.iter().filter_map(|cell| cell::volts(cell, 0)).collect();
        if self.heading.holds_other_quantity() || !self.are_strays(self.cells.len() - values.len())
        {
            return false;
        }
        let counts_rows = values.len() > 2 && values.is_sorted_by(|a, b| a < b);
        let is_small = values.iter().all(|volts| !(MOST_VOLTS..OFF_SCREEN).contains(&volts.abs()));
        self.heading.volts().is_some() || !counts_rows && (is_small || self.has_threshold)
    }
}
