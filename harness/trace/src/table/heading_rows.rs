//! Finds the row of names and the row of units among the rows above a table's values.

use csv::ByteRecord;
use lcdproof_bus::Decimal;

use super::{
    cell,
    heading::{self, Heading},
};

/// A row above the values.
struct Row<'a> {
    cells: &'a [String],
    /// The filled cells that stand over values. Some scopes write their settings beside those.
    over_values: Vec<&'a str>,
    /// How many columns hold values.
    columns: usize,
}

impl Row<'_> {
    /// A column of row numbers, or a scope's times, may have no heading.
    fn is_wide(&self) -> bool {
        let count = self.over_values.len();
        count + 1 >= self.columns.max(3) || count + 1 == self.columns && self.cells[0].is_empty()
    }

    fn heads_time(&self) -> bool {
        self.over_values.iter().any(|&text| Heading::new(text.to_owned()).heads_time())
    }

    /// Whether it is a comment or a setting.
    fn is_title(&self) -> bool {
        let is_setting = |&text: &&str| {
            text.contains(':') && Heading::new(text.to_owned()).bit_names().is_none()
                || text.contains('.') && Decimal::parse(text.as_bytes()).is_some()
        };
        self.over_values[0].starts_with(['#', ';']) || self.over_values.iter().any(is_setting)
    }

    /// Whether it can be a key and its value, such as `Sample interval (ns),10`.
    fn may_set_a_time(&self) -> bool {
        matches!(self.over_values[..], [_, value] if cell::time(value.as_bytes(), Some(12)).is_some())
    }

    fn may_hold_names(&self) -> bool {
        self.is_wide() && !self.is_title()
    }

    fn holds_units(&self, above: Option<&Self>) -> bool {
        let units = self.over_values.iter().filter(|text| heading::is_unit(text)).count();
        let is_under_time = above.is_some_and(|above| above.is_wide() && above.heads_time());
        heading::is_unit(self.over_values[0])
            && (units * 2 > self.over_values.len() || is_under_time)
    }
}

/// The heading of each column, given the rows `above` the `first` row of values.
pub(super) fn find(above: &[Vec<String>], first: &ByteRecord) -> Vec<Heading> {
    let used: Vec<_> = (0..first.len()).filter(|&i| !cell::trim(&first[i]).is_empty()).collect();
    let mut rows = Vec::new();
    for cells in above {
        let texts = used.iter().filter_map(|&index| cells.get(index)).map(String::as_str);
        let over_values: Vec<_> = texts.filter(|text| !text.is_empty()).collect();
        if !over_values.is_empty() {
            rows.push(Row { cells, over_values, columns: used.len() });
        }
    }
    let (names, units) = names_and_units(&rows);
    let [names, units] = [names, units].map(|row| row.map_or(&[][..], |row| row.cells));
    let heading = |index: usize| {
        let unit = units.get(index).map_or("", String::as_str);
        let unit = heading::split_brackets(unit).map_or(unit, |(_, inside)| inside);
        Heading { text: names.get(index).cloned().unwrap_or_default(), unit: unit.to_owned() }
    };
    (0..names.len().max(first.len())).map(heading).collect()
}

fn names_and_units<'a>(rows: &'a [Row<'a>]) -> (Option<&'a Row<'a>>, Option<&'a Row<'a>>) {
    for (index, row) in rows.iter().enumerate().rev() {
        let above = rows[..index].last();
        let has_names_under = rows[index + 1..].iter().any(Row::may_hold_names);
        if row.holds_units(above) && !has_names_under {
            // A comment can hold the names, but not a scope's last setting.
            let holds_names =
                |row: &&Row| row.may_hold_names() || row.is_wide() && row.heads_time();
            return (above.filter(holds_names), Some(row));
        }
        if row.is_wide() && row.heads_time() && !(has_names_under && row.may_set_a_time()) {
            return (Some(row), None);
        }
    }
    (rows.iter().rfind(|row| row.may_hold_names()), None)
}
