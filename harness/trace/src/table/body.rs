//! Plays the rows of a table.

use csv::ByteRecord;
use lcdproof_bus::Time;

use super::{
    cell,
    columns::Column,
    preview::Preview,
    rows::{self, Rows},
    times::Times,
    volts,
};
use crate::{
    Place, Problem, Progress,
    error::{Fault, quote},
    grid::Grid,
    input::Reader,
    source::{Source, State, States, Tap},
};

pub(super) struct Body {
    rows: Rows<Reader>,
    times: Times,
    pub(super) grid: Option<Grid>,
    /// From this time on, the table's times have too few digits for its sample rate.
    pub(super) too_coarse_from: Option<Time>,
    columns: Vec<Column>,
    /// For each column that holds numbers, how long its previewed cells are.
    widths: Vec<Width>,
    stated_rows: Option<u64>,
    /// A scope's record length, less the rows that it may have written its settings beside.
    record_length: Option<u64>,
    progress: Progress,
}

struct Width {
    column: usize,
    longest: usize,
    /// Enough cells all have that length to expect it of the next.
    is_fixed: bool,
}

impl Body {
    pub(super) fn new(
        rows: Rows<Reader>,
        preview: &Preview,
        times: Times,
        columns: Vec<Column>,
        progress: &Progress,
    ) -> Self {
        let width = |column| {
            let lengths = preview.column(column).map(unsigned_length);
            let longest = lengths.clone().max().unwrap_or(0);
            let is_fixed = lengths.clone().count() > 2 && lengths.min() == Some(longest);
            Width { column, longest, is_fixed }
        };
        let numbers = columns.iter().filter(|column| column.holds_numbers());
        let widths = numbers.map(|column| column.index).chain(times.column()).map(width).collect();
        let record_length = preview.titles.record_length();
        Self {
            rows,
            times,
            grid: None,
            too_coarse_from: None,
            columns,
            widths,
            stated_rows: preview.titles.rows(),
            record_length: record_length.map(|rows| rows.saturating_sub(preview.skipped as u64)),
            progress: progress.clone(),
        }
    }

    /// The row's time as written, and its levels with one bit for each wire.
    #[inline]
    fn state_of(&mut self, row: &ByteRecord, index: u64) -> Result<State, Problem> {
        let mut state = State { at: self.times.of_row(row, index)?, high: 0, undefined: 0 };
        for column in &mut self.columns {
            let text = cell::trim(row.get(column.index).ok_or_else(|| column.refusal(b""))?);
            let (high, undefined) =
                column.read(text, state.at).ok_or_else(|| column.refusal(text))?;
            state.high |= high;
            state.undefined |= undefined;
        }
        Ok(state)
    }

    /// Whether a last row that has no line end can be trusted. What is left of `0x69` or of
    /// `4.0e-02` is another valid number.
    #[cold]
    fn is_whole(&self, row: &ByteRecord, before: &ByteRecord) -> Result<bool, Problem> {
        let index = row.len() - 1;
        let text = cell::trim(&row[index]);
        let Some(width) = self.widths.iter().find(|width| width.column == index) else {
            return Ok(true);
        };
        let above = before.get(index).map(cell::trim);
        if unsigned_length(text) >= width.longest || above == Some(text) {
            return Ok(true);
        }
        if width.is_fixed {
            return Err(Problem::Truncated(format!(
                "its last cell, {}, is cut short",
                quote(text)
            )));
        }
        self.progress.note(format!(
            "The last row is left out. It has no line end, so its {} may be cut short.",
            quote(text)
        ));
        Ok(false)
    }

    /// Checks the number of rows and the last time, and notes what the voltages left in doubt.
    fn finish(&self, rows: u64, last: Time) -> Result<(), Problem> {
        if let Some(from) = self.too_coarse_from.filter(|&from| last > from) {
            let what = format!("from {from} on, the times have too few digits for the sample rate");
            let advice = "save them with more digits, or give a lower --sample-rate";
            return Err(Problem::Unsupported { what, advice });
        }
        if let Some(stated) = self.stated_rows.filter(|&stated| rows < stated) {
            return Err(Problem::Truncated(format!("it has {rows} of its {stated} samples")));
        }
        if self.record_length.is_some_and(|length| rows < length) {
            self.progress.note(format!(
                "The table's {rows} rows are fewer than its record length. It may be cut short."
            ));
        }
        let comparators = self.columns.iter().filter_map(|column| {
            column.comparator.as_ref().map(|comparator| (column.name.as_str(), comparator))
        });
        for note in volts::doubts(&comparators.collect::<Vec<_>>()) {
            self.progress.note(note);
        }
        Ok(())
    }
}

/// The length of a number without its sign, which comes and goes in a column of fixed width.
fn unsigned_length(cell: &[u8]) -> usize {
    cell.len() - usize::from(matches!(cell, [b'-' | b'+', ..]))
}

impl Source for Body {
    fn play(mut self: Box<Self>, taps: &[Tap], out: &mut States) -> Result<Time, Fault> {
        // A supply or a current beside the lines is not worth reading, nor its noise worth a note.
        let is_tapped = |column: &Column| taps.iter().any(|tap| tap.wire == column.first_wire);
        self.columns.retain(|column| !column.holds_volts() || is_tapped(column));
        let grid = self.grid;
        let snap = move |time| grid.map_or(time, |grid| grid.snap(time));
        let (mut row, mut before) = (ByteRecord::new(), ByteRecord::new());
        let (mut order, mut rows, mut advanced_at) = (Order::default(), 0, 0);
        while self.rows.read(&mut row)? {
            let (line, byte) = (self.rows.position().line() - 1, self.rows.position().byte());
            let placed = |problem: Problem| problem.at(Place::Line(line));
            Problem::check_standstill(byte - advanced_at).map_err(placed)?;
            if rows::is_skipped(&row) {
                continue;
            }
            rows += 1;
            if self.rows.is_unended() && !self.is_whole(&row, &before).map_err(placed)? {
                break;
            }
            let State { at, high, undefined } = self.state_of(&row, rows - 1).map_err(placed)?;
            if order.last.is_none_or(|last| last.at < at) {
                advanced_at = byte;
            }
            if order.admit(State { at, high, undefined }).map_err(placed)? {
                let (high, undefined) = (Tap::route(taps, high), Tap::route(taps, undefined));
                out.push(State { at: snap(at), high, undefined });
            }
            std::mem::swap(&mut row, &mut before);
        }
        let last = order.last.ok_or(Problem::Empty)?.at;
        self.finish(rows, last)?;
        Ok(match self.times {
            Times::Rows { clock, start } => start + clock.time_of(rows),
            _ => snap(last),
        })
    }
}

/// Watches that the rows come in order.
#[derive(Default)]
struct Order {
    last: Option<State>,
    /// The wires that have changed at the last row's time.
    changed: u64,
}

impl Order {
    /// Whether the row changes any level.
    fn admit(&mut self, state: State) -> Result<bool, Problem> {
        let Some(last) = self.last.replace(state) else { return Ok(true) };
        let changed = last.high ^ state.high | last.undefined ^ state.undefined;
        if state.at < last.at {
            return Err(Problem::TimeRunsBackwards { from: last.at, to: state.at });
        }
        if state.at > last.at {
            self.changed = 0;
        }
        if self.changed & changed != 0 {
            let what = format!(
                "both edges of a pulse are at {}, so the times have been rounded",
                state.at
            );
            let advice = "use the analyzer's own export, or save the times with all their digits";
            return Err(Problem::Unsupported { what, advice });
        }
        self.changed |= changed;
        Ok(changed != 0)
    }
}
