//! Finds the table in a file: its separator, its heading, and what stands above it.

use csv::ByteRecord;
use lcdproof_bus::Decimal;

use super::{
    cell,
    heading::Heading,
    heading_rows,
    rows::{self, filled, is_skipped},
    titles::Titles,
    word,
};
use crate::{Base, Problem, limits};

/// The values must start within this many rows.
const TITLE_ROWS: usize = 200;
/// How many rows, and how many cells, are looked at before the reading starts.
const ROWS: usize = 20_000;
const CELLS: usize = 500_000;

/// The first rows of a table.
pub(super) struct Preview {
    pub(super) separator: u8,
    /// How many records come before the values.
    pub(super) skipped: usize,
    pub(super) titles: Titles,
    /// One for each column. They are empty where the table has none.
    pub(super) headings: Vec<Heading>,
    /// At least one.
    pub(super) rows: Vec<ByteRecord>,
    /// Rows from further on, if nothing happens in the first ones.
    pub(super) later_rows: Vec<ByteRecord>,
}

fn holds_values(row: &ByteRecord) -> bool {
    let Some(first) = filled(row).next() else { return false };
    // `E` and `DB0` are hexadecimal too, so such a word needs numbers beside it.
    let is_hex = |cell: &[u8]| word::is_word(cell, Base::Hexadecimal);
    let starts_with_number = cell::time(first, Some(0)).is_some();
    let is_value = |cell: &&[u8]| cell::is_value(cell) || starts_with_number && is_hex(cell);
    let values = filled(row).filter(is_value).count();
    (cell::is_value(first) || is_hex(first)) && values >= 2 && values * 2 > filled(row).count()
}

fn starts_values(row: &ByteRecord, above: Option<&ByteRecord>) -> bool {
    // A first row with a damaged time must be an error, and not be skipped as a title.
    let is_under_heading = || {
        let heads_time = |cell| Heading::new(cell::text(cell)).heads_time();
        above.is_some_and(|above| above.len() == row.len() && filled(above).any(heads_time))
    };
    let is_damaged = || {
        let levels = filled(row).filter(|cell| cell::level(cell).is_some()).count();
        levels * 2 > filled(row).count() && !is_skipped(row) && is_under_heading()
    };
    (holds_values(row) || is_damaged()) && !counts_channels(row)
}

/// Whether a row that looks like values is really channel numbers, as in `0,1,2,3` or `X,1,2`.
fn counts_channels(row: &ByteRecord) -> bool {
    let number =
        |cell: &[u8]| if cell == b"X" { Some(0) } else { str::from_utf8(cell).ok()?.parse().ok() };
    let numbers: Option<Vec<u8>> = filled(row).map(number).collect();
    numbers.is_some_and(|numbers| {
        numbers.len() >= 3 && numbers.is_sorted_by(|a, b| a < b) && numbers[2] < 16
    })
}

/// The records that are no time alone, which is what a scope writes before its first sample.
fn has_samples(row: &ByteRecord) -> bool {
    let mut cells = filled(row);
    row.len() < 2 || cells.next().and_then(Decimal::parse).is_none() || cells.next().is_some()
}

/// The right separator is the one that leaves the most values and the least else.
fn separator_of(head: &[u8]) -> u8 {
    let merit = |&separator: &u8| {
        let rows = records(head, separator).filter(has_samples).take(TITLE_ROWS + 20);
        let cell_merit = |cell: &[u8]| match cell::is_value(cell) {
            true => 1,
            false if word::is_word(cell, Base::Hexadecimal) => 0,
            false => -1,
        };
        let values = rows.skip_while(|row| !holds_values(row)).take(20);
        values.map(|row| filled(&row).map(cell_merit).sum::<i64>()).sum::<i64>()
    };
    b" |\t;,".iter().copied().max_by_key(merit).unwrap_or(b',')
}

fn records(head: &[u8], separator: u8) -> impl Iterator<Item = ByteRecord> {
    rows::builder(separator).from_reader(head).into_byte_records().flatten()
}

/// As many of `rows` as a preview holds.
pub(super) fn some_of(rows: impl Iterator<Item = ByteRecord>) -> Vec<ByteRecord> {
    let (mut cells, mut bytes) = (0, 0);
    let fits = |row: &ByteRecord| {
        let fits = cells < CELLS && bytes < super::PREVIEW_BYTES;
        cells += row.len();
        bytes += row.as_slice().len();
        fits
    };
    rows.take(ROWS).take_while(fits).collect()
}

impl Preview {
    /// `head` must end between two rows, or where the file does.
    pub(super) fn of(head: &[u8]) -> Result<Option<Self>, Problem> {
        let separator = separator_of(head);
        let mut records = records(head, separator).peekable();
        let (mut above, mut skipped) = (Vec::new(), 0);
        while let Some(row) = records.next_if(|row| !starts_values(row, above.last())) {
            skipped += 1;
            above.extend(Some(row).filter(has_samples));
            if above.len() > TITLE_ROWS {
                return Ok(None);
            }
        }
        let mut rows = some_of(records.filter(|row| !is_skipped(row)));
        if !head.ends_with(b"\n") && !head.ends_with(b"\r") {
            drop_cut_cell(&mut rows);
        }
        let Some(first) = rows.first() else { return Ok(None) };
        if first.len() > limits::COLUMNS {
            return Err(Problem::over_limit(limits::COLUMNS, "columns"));
        }
        let texts = |row: &ByteRecord| {
            row.iter().take(limits::COLUMNS).map(cell::trim).map(cell::text).collect::<Vec<_>>()
        };
        let above: Vec<_> = above.iter().map(texts).collect();
        let (titles, headings) = (Titles::new(&above), heading_rows::find(&above, first));
        Ok(Some(Self { separator, skipped, titles, headings, rows, later_rows: Vec::new() }))
    }

    /// The cells of a column that are not empty.
    pub(super) fn column(&self, index: usize) -> impl Iterator<Item = &[u8]> + Clone {
        let rows = self.rows.iter().chain(&self.later_rows);
        rows.filter_map(move |row| row.get(index)).map(cell::trim).filter(|c| !c.is_empty())
    }

    /// The columns that hold anything.
    pub(super) fn filled_columns(&self) -> impl Iterator<Item = usize> {
        (0..self.headings.len()).filter(|&index| self.column(index).next().is_some())
    }
}

/// A last cell that may have lost its end says nothing of its column.
fn drop_cut_cell(rows: &mut [ByteRecord]) {
    if let [.., before, last] = rows {
        let index = last.len() - 1;
        if before.get(index).is_some_and(|above| last[index].len() < above.len()) {
            last.truncate(index);
        }
    }
}
