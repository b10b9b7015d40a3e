//! Which columns of a table are channels, and what each holds: levels, words or volts.

use csv::ByteRecord;
use lcdproof_bus::{Decimal, Level, Time};

use super::{
    cell,
    heading::Heading,
    kind::Kind,
    preview::Preview,
    volts::{Band, Comparator, LEAST_SWING, Swing},
    word::{self, Evidence},
};
use crate::{Base, Channel, FormatOptions, Problem, error::quote, limits};

const BASE_ADVICE: &str = "give their base with --word-base hex, dec, bin or oct";

/// A column of channels. Its bits are the wires from `first_wire` on.
pub(super) struct Column {
    pub(super) index: usize,
    pub(super) name: String,
    pub(super) first_wire: usize,
    bits: u32,
    kind: Kind,
    /// Set for a column that holds volts, or may come to.
    pub(super) comparator: Option<Comparator>,
}

impl Column {
    /// The cell's levels, as the two planes of a state whose bits are wires.
    #[inline]
    pub(super) fn read(&mut self, text: &[u8], at: Time) -> Option<(u64, u64)> {
        let (high, undefined) = match self.kind {
            Kind::Levels => planes(cell::level(text)?),
            _ => self.read_number(text, at)?,
        };
        Some((high << self.first_wire, undefined << self.first_wire))
    }

    fn read_number(&mut self, text: &[u8], at: Time) -> Option<(u64, u64)> {
        let level = match self.kind {
            Kind::Words(base) => {
                let (high, undefined) = word::read(text, base)?;
                let all = u64::MAX >> (64 - self.bits);
                return (high & !undefined <= all).then_some((high & all, undefined & all));
            }
            Kind::Zeros(power) if cell::level(text).is_none() => {
                self.kind = Kind::Volts(power);
                self.comparator.as_mut()?.sample(0.0, at);
                return self.read_number(text, at);
            }
            Kind::Levels | Kind::Zeros(_) => cell::level(text)?,
            // A scope leaves a cell empty where that channel has no sample.
            Kind::Volts(_) if text.is_empty() => self.comparator.as_ref()?.level(),
            Kind::Volts(power) => self.comparator.as_mut()?.sample(cell::volts(text, power)?, at),
        };
        Some(planes(level))
    }

    /// Why [`Self::read`] gave nothing for `text`.
    #[cold]
    pub(super) fn refusal(&self, text: &[u8]) -> Problem {
        let (name, cell) = (quote(self.name.as_bytes()), quote(text));
        match self.kind {
            _ if text.is_empty() => Problem::Truncated(format!("the row has no level for {name}")),
            Kind::Levels if Decimal::parse(text).is_some() && cell::integer(text).is_none() => {
                let what = format!("{cell} is not a level for {name}, which began with levels");
                Problem::Unsupported { what, advice: "if it holds volts, give --threshold" }
            }
            Kind::Levels | Kind::Zeros(_) => {
                Problem::Corrupt(format!("{cell} is not a level for {name}"))
            }
            Kind::Volts(_) => Problem::Corrupt(format!("{cell} is not a voltage for {name}")),
            Kind::Words(None)
                if !word::is_marked(text) && word::is_word(text, Base::Hexadecimal) =>
            {
                ambiguous_base(&self.name, text)
            }
            Kind::Words(base) => {
                let base = base.map(|base| format!(" in {base}")).unwrap_or_default();
                let what = format!("{cell} is not a word of {} bits{base} for {name}", self.bits);
                Problem::Unsupported { what, advice: "if the base is another, give --word-base" }
            }
        }
    }

    pub(super) fn holds_volts(&self) -> bool {
        matches!(self.kind, Kind::Volts(_))
    }

    /// Whether the start of a cell can be another valid cell.
    pub(super) fn holds_numbers(&self) -> bool {
        self.kind != Kind::Levels
    }

    /// Whether `cell` shows another level than `first` does.
    fn differs(&self, first: &[u8], cell: &[u8]) -> bool {
        let Kind::Volts(power) = self.kind else { return first != cell };
        let volts = |cell| cell::volts(cell, power).unwrap_or(f64::NAN);
        (volts(first) - volts(cell)).abs() >= LEAST_SWING
    }
}

#[inline]
fn planes(level: Level) -> (u64, u64) {
    match level {
        Level::Unknown => (0, 1),
        Level::Floating => (1, 1),
        _ => (u64::from(level == Level::High), 0),
    }
}

fn ambiguous_base(name: &str, word: &[u8]) -> Problem {
    let (name, word) = (quote(name.as_bytes()), quote(word));
    let what =
        format!("the words of {name}, such as {word}, could be hexadecimal or in another base");
    Problem::Unsupported { what, advice: BASE_ADVICE }
}

/// The columns that hold channels.
pub(super) struct Columns {
    pub(super) columns: Vec<Column>,
    pub(super) channels: Vec<Channel>,
    pub(super) notes: Vec<String>,
}

impl Columns {
    pub(super) fn find(
        preview: &Preview,
        time_column: Option<usize>,
        format: &FormatOptions,
    ) -> Result<Self, Problem> {
        let indices: Vec<_> =
            preview.filled_columns().filter(|&i| Some(i) != time_column).collect();
        let stated = preview.titles.channels();
        let mut found = Self { columns: Vec::new(), channels: Vec::new(), notes: Vec::new() };
        let mut left_out = Vec::new();
        for (position, &index) in indices.iter().enumerate() {
            let heading = &preview.headings[index];
            let name = match heading.name() {
                "" => stated.get(position).cloned().unwrap_or(format!("Channel {position}")),
                name => name.to_owned(),
            };
            let cells: Vec<_> = preview.column(index).collect();
            let (kind, names) = match Kind::of(heading, &cells, format) {
                Some(Kind::Words(_)) => {
                    let base = found.base_of(heading, &name, &cells, format)?;
                    (Kind::Words(base), bit_names(heading, &cells, base, indices.len() == 1))
                }
                // sigrok calls its analog channels `A0` and so on, which is also a name of RS.
                Some(kind) if kind == Kind::Levels || !preview.titles.is_from_sigrok() => {
                    (kind, vec![name.clone()])
                }
                _ => {
                    left_out.push(quote(name.as_bytes()));
                    continue;
                }
            };
            let (first_wire, bits) = (found.channels.len(), names.len() as u32);
            if first_wire + names.len() > limits::CHANNELS {
                return Err(Problem::over_limit(limits::CHANNELS, "channels"));
            }
            found
                .channels
                .extend(names.into_iter().zip(first_wire..).map(|(n, w)| Channel::new(n, w)));
            found.columns.push(Column { index, name, first_wire, bits, kind, comparator: None });
        }
        if found.columns.is_empty() {
            return Err(Problem::NoLogicChannels);
        }
        found.add_comparators(preview, format);
        if !left_out.is_empty() {
            let names = left_out.join(", ");
            let is_analog = found.columns.iter().any(Column::holds_volts);
            let advice = " If they hold voltages, add `(V)` or `(mV)` to every such heading.";
            let advice = if is_analog { advice } else { "" };
            found
                .notes
                .push(format!("Columns that hold no logic levels are left out: {names}.{advice}"));
        }
        Ok(found)
    }

    /// The base of a column's words that have no mark.
    fn base_of(
        &mut self,
        heading: &Heading,
        name: &str,
        cells: &[&[u8]],
        format: &FormatOptions,
    ) -> Result<Option<Base>, Problem> {
        if let Some(base) = format.word_base.or(heading.base()) {
            return Ok(Some(base));
        }
        match word::base_of(cells) {
            Evidence::NotNeeded => Ok(None),
            Evidence::Certain(base) => Ok(Some(base)),
            Evidence::Likely(base, reason) => {
                self.notes.push(format!(
                    "The words of {} state no base. They are read as {base}, since they {reason}. \
                     --word-base sets another.",
                    quote(name.as_bytes())
                ));
                Ok(Some(base))
            }
            Evidence::Ambiguous(word) => Err(ambiguous_base(name, word)),
        }
    }

    fn add_comparators(&mut self, preview: &Preview, format: &FormatOptions) {
        let analog = self.columns.iter().filter(|column| column.holds_volts());
        let names: Vec<_> = analog.clone().map(|column| quote(column.name.as_bytes())).collect();
        if names.is_empty() && format.threshold.is_none() {
            return;
        }
        let swing = |column: &Column| {
            let Kind::Volts(power) = column.kind else { return None };
            Swing::of(preview.column(column.index).filter_map(|cell| cell::volts(cell, power)))
        };
        let band = Band::new(format.threshold, &analog.filter_map(swing).collect::<Vec<_>>());
        self.notes.push(band.note(&if names.is_empty() {
            "the table".into()
        } else {
            names.join(", ")
        }));
        for column in &mut self.columns {
            let is_low = |cell| cell::level(cell) == Some(Level::Low);
            if column.kind == Kind::Levels && preview.column(column.index).all(is_low) {
                column.kind = Kind::Zeros(preview.headings[column.index].volts().unwrap_or(0));
            }
            if matches!(column.kind, Kind::Volts(_) | Kind::Zeros(_)) {
                column.comparator = Some(Comparator::new(band));
            }
        }
    }

    /// Tells if the previewed rows are all idle, where later ones could show more of what the
    /// columns hold.
    pub(super) fn idle_start(&self, preview: &Preview) -> Option<Idle<'_>> {
        let first_cell = |column: &Column| preview.column(column.index).next().unwrap_or_default();
        let is_open = |column: &Column| {
            let heading = &preview.headings[column.index];
            let may_be_numbers = heading.names_a_bus() || heading.volts().is_some();
            column.holds_numbers() || may_be_numbers || first_cell(column).len() > 1
        };
        let idle =
            Idle(self.columns.iter().map(|column| (column, first_cell(column).to_vec())).collect());
        let is_worth_it = self.columns.iter().any(is_open);
        (is_worth_it && !preview.rows.iter().any(|row| idle.ends_at(row))).then_some(idle)
    }
}

/// Each column, with its first cell.
pub(super) struct Idle<'a>(Vec<(&'a Column, Vec<u8>)>);

impl Idle<'_> {
    pub(super) fn ends_at(&self, row: &ByteRecord) -> bool {
        self.0.iter().any(|(column, first)| {
            let cell = row.get(column.index).map_or(&[][..], cell::trim);
            !cell.is_empty() && column.differs(first, cell)
        })
    }
}

/// The channels of a column of words, lowest first.
fn bit_names(
    heading: &Heading,
    cells: &[&[u8]],
    base: Option<Base>,
    is_alone: bool,
) -> Vec<String> {
    if let Some(names) = heading.bit_names() {
        return names;
    }
    let words = cells.iter().filter_map(|cell| word::read(cell, base));
    let used = words.fold(0, |used, (high, undefined)| used | high & !undefined);
    let bits = word::written_bits(cells.iter().copied(), base)
        .unwrap_or((64 - used.leading_zeros()).next_power_of_two().max(8));
    // A lone column is the analyzer's whole port, not a data bus.
    let name = |bit| {
        if is_alone { format!("Channel {bit}") } else { format!("{}[{bit}]", heading.stem()) }
    };
    (0..bits).map(name).collect()
}
