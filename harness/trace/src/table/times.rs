//! When each row of a table was sampled.

use csv::ByteRecord;
use lcdproof_bus::{Decimal, SampleRate, Time};

use super::{cell, heading::StatedUnit, preview::Preview};
use crate::{
    Problem, TimeUnit,
    error::quote,
    grid::{Clock, Stamp},
    rate::PATTERN,
    samples::rate_or_stand_in,
};

const UNIT_ADVICE: &str = "give their unit with --time-unit: s, ms, us, ns, ps or samples";

#[derive(Debug, Clone, Copy)]
pub(super) enum Times {
    /// One row a sample, and no column for the time. The first is at `start`.
    Rows { clock: Clock, start: Time },
    /// The number in `column`, less `first`, is the sample's number times `step`.
    Counts { column: usize, first: i128, step: u64, clock: Clock, start: Time },
    /// A time in `column`. A bare number is in units of ten to the `power` picoseconds.
    Stamps { column: usize, power: Option<i32>, origin: i128 },
}

impl Times {
    /// `rate` is the one that the user gives or the table states.
    pub(super) fn of(
        preview: &Preview,
        rate: Option<SampleRate>,
        given: Option<TimeUnit>,
        notes: &mut Vec<String>,
    ) -> Result<Self, Problem> {
        // An increment is the table's time axis, which a sample rate must not stretch.
        let clock = Clock::new(rate_or_stand_in(preview.titles.row_rate().or(rate)));
        let start = preview.titles.start().filter(|_| preview.titles.row_rate().is_some());
        let start = start.and_then(|ps| ps.scaled(0)?.try_into().ok()).map_or(Time::ZERO, Time::ps);
        let Some(column) = time_column(preview) else { return Ok(Self::Rows { clock, start }) };
        refuse_other_times(preview, column)?;
        let first = preview.column(column).next().unwrap_or_default();
        if let Some(origin) = cell::date(first).and_then(|date| date.scaled(12)) {
            return Ok(Self::Stamps { column, power: None, origin });
        }
        let sigroks = preview.titles.rate().filter(|_| preview.titles.is_from_sigrok());
        if let (Some(stated), None) = (sigroks, given) {
            return Ok(Self::of_sigrok(column, first, stated, clock));
        }
        let stated = stated_unit(preview, column);
        let has_unit = |c: &[u8]| Decimal::parse(c).is_none() && cell::time(c, None).is_some();
        let has_own_units = || preview.column(column).any(has_unit);
        let unit = match (given, stated) {
            (Some(given), stated) => {
                if matches!(stated, Ok(Some(stated)) if stated != given) {
                    notes.push("--time-unit replaces the unit that the table states.".into());
                }
                Some(given)
            }
            (None, Ok(Some(stated))) => Some(stated),
            (None, _) if has_own_units() => None,
            (None, Ok(None)) => Some(unstated_unit(preview, column, notes)?),
            (None, Err(problem)) => return Err(problem),
        };
        if unit == Some(TimeUnit::SAMPLES) {
            // Samples before the trigger have negative numbers.
            let first = Decimal::parse(first).and_then(|first| first.scaled(0)).unwrap_or(0).min(0);
            let start = start - clock.time_of(first.unsigned_abs().try_into().unwrap_or(u64::MAX));
            return Ok(Self::Counts { column, first, step: 1, clock, start });
        }
        let power = unit.and_then(TimeUnit::power);
        // Times that count from 1970 are beyond what a `Time` holds.
        let origin = cell::time(first, power).and_then(|first| first.scaled(0));
        let origin = origin.filter(|&origin| origin > i128::from(i64::MAX / 2)).unwrap_or(0);
        Ok(Self::Stamps { column, power, origin })
    }

    /// sigrok counts in the first of s, ms, us and so on that is no longer than a sample.
    fn of_sigrok(column: usize, first: &[u8], stated: SampleRate, clock: Clock) -> Self {
        let digits = (0..=12).step_by(3).find(|&n| 10u64.pow(n) >= stated.hz()).unwrap_or(12);
        let step = 10u64.pow(digits) / stated.hz();
        // Version 0.5 starts at one period, and adds it up rounded down: 41 ns at 24 MHz.
        if cell::integer(first) == Some(step) {
            Self::Counts { column, first: step.into(), step, clock, start: Time::ZERO }
        } else {
            Self::Stamps { column, power: Some(12 - digits as i32), origin: 0 }
        }
    }

    pub(super) fn column(self) -> Option<usize> {
        match self {
            Self::Rows { .. } => None,
            Self::Counts { column, .. } | Self::Stamps { column, .. } => Some(column),
        }
    }

    /// The time of `row`, which has `index` rows of values before it.
    #[inline]
    pub(super) fn of_row(self, row: &ByteRecord, index: u64) -> Result<Time, Problem> {
        let text = self.column().and_then(|column| row.get(column)).map_or(&[][..], cell::trim);
        let not_a_time = || Problem::Corrupt(format!("{} is not a time", quote(text)));
        let (start, offset) = match self {
            Self::Rows { clock, start } => (start, clock.time_of(index)),
            Self::Counts { first, step, clock, start, .. } => {
                let number = Decimal::parse(text).and_then(|number| number.scaled_exactly(0));
                let count =
                    number.and_then(|number| u64::try_from(number.checked_sub(first)?).ok());
                (start, clock.time_of(count.ok_or_else(not_a_time)? / step))
            }
            Self::Stamps { power, origin, .. } => {
                let number = cell::time(text, power).ok_or_else(not_a_time)?;
                let time = number.scaled(0).and_then(|ps| ps.checked_sub(origin)?.try_into().ok());
                (Time::ZERO, time.map_or(Time::MAX, Time::ps))
            }
        };
        if offset == Time::MAX { Err(Problem::too_late()) } else { Ok(start + offset) }
    }

    /// The previewed times. There are none if rows are counted.
    pub(super) fn written(self, preview: &Preview) -> Written {
        let Self::Stamps { column, power, .. } = self else { return Written(Vec::new()) };
        let read = |row: &ByteRecord| {
            Some((self.of_row(row, 0).ok()?, cell::time(cell::trim(row.get(column)?), power)?))
        };
        Written(preview.rows.iter().filter_map(read).collect())
    }
}

/// Times, each with its digits as the table has them, in picoseconds.
pub(super) struct Written(Vec<(Time, Decimal)>);

impl Written {
    /// Each time, with the worth of its last digit.
    pub(super) fn stamps(&self) -> Vec<Stamp> {
        let times = &self.0;
        // Writers keep a fixed number either of decimals or of digits, and may drop final zeros.
        let finest = times.iter().map(|(_, number)| number.exponent).min().unwrap_or(0);
        let longest = times.iter().map(|(_, number)| length(number)).max().unwrap_or(0);
        let stamp = |(at, number): &(Time, Decimal)| Stamp {
            at: *at,
            blur: worth(finest.max(number.exponent + length(number) - longest)),
        };
        times.iter().map(stamp).collect()
    }

    /// From when on the times are rounded to more than `period`, if they keep a fixed number of
    /// digits wherever their point is, as `1.234567e-03` does.
    pub(super) fn too_coarse_from(&self, period: Time) -> Option<Time> {
        let longest = self.0.iter().map(|(_, number)| length(number)).max()?;
        let full = self.0.iter().filter(|(_, number)| length(number) == longest);
        let exponents: Vec<_> = full.map(|(_, number)| number.exponent).collect();
        let point_moves = exponents.windows(2).any(|pair| pair[0] != pair[1]);
        let is_fixed = exponents.len() >= PATTERN && exponents.len() * 10 >= self.0.len() * 9;
        let digits = period.as_ps().ilog10() + longest as u32;
        10i64.checked_pow(digits).map(Time::ps).filter(|_| point_moves && is_fixed)
    }

    /// The step to which the times are rounded at worst, if enough of them show it.
    ///
    /// A writer that keeps a fixed number of digits rounds more coarsely as the times grow.
    pub(super) fn coarsest_digit(&self) -> Option<Time> {
        let times = &self.0;
        let longest = times.iter().map(|(_, number)| length(number)).max()?;
        let full = times.iter().filter(|(_, number)| length(number) == longest);
        let mut exponents: Vec<_> = full.map(|(_, number)| number.exponent).collect();
        exponents.sort_unstable();
        exponents.into_iter().nth_back(PATTERN - 1).map(worth)
    }
}

/// How many digits a number has, leading zeros aside.
fn length(number: &Decimal) -> i32 {
    number.digits.unsigned_abs().checked_ilog10().map_or(0, |n| n as i32 + 1)
}

fn worth(exponent: i32) -> Time {
    Time::ps(10i64.pow(exponent.clamp(0, 15) as u32))
}

/// The column whose heading says so, or else the first one if its numbers rise as times do.
fn time_column(preview: &Preview) -> Option<usize> {
    let headed = preview.filled_columns().filter(|&index| preview.headings[index].heads_time());
    let counts_samples =
        |&i: &usize| matches!(stated_unit(preview, i), Ok(Some(TimeUnit::SAMPLES)));
    let rises = |&index: &usize| {
        let times = preview.column(index).filter_map(|cell| cell::time(cell, Some(12)));
        let times: Vec<_> = times.map(Decimal::to_f64).collect();
        let falls = times.windows(2).filter(|pair| pair[1] < pair[0]).count();
        let climbs = times.windows(2).filter(|pair| pair[1] > pair[0]).count();
        let is_logic = preview.column(index).all(|cell| cell::level(cell).is_some());
        let heading = &preview.headings[index];
        !is_logic && climbs >= 3 * falls && heading.volts().is_none() && !heading.names_a_bus()
    };
    headed.min_by_key(counts_samples).or_else(|| preview.filled_columns().next().filter(rises))
}

/// Some scopes write a column of times beside each channel. Where those differ, one column's times
/// would move the edges of the other channels.
fn refuse_other_times(preview: &Preview, column: usize) -> Result<(), Problem> {
    let name = |index: usize| preview.headings[index].text.replace(char::is_numeric, "");
    let differs = |&other: &usize| {
        preview.headings[other].heads_time()
            && name(other) == name(column)
            && !preview.column(other).eq(preview.column(column))
    };
    let Some(other) = preview.filled_columns().find(differs) else { return Ok(()) };
    Err(Problem::Unsupported {
        what: format!("columns {} and {} hold different times", column + 1, other + 1),
        advice: "export the channels with one column of times for all of them",
    })
}

/// The unit of the times, from the heading, the row under it, or a title.
fn stated_unit(preview: &Preview, column: usize) -> Result<Option<TimeUnit>, Problem> {
    use StatedUnit::{Known, Missing, Unknown};
    let heading = &preview.headings[column];
    let in_text = heading.unit_in_text().or_else(|| heading.unit_in_last_word()).unwrap_or(Missing);
    let title = preview.titles.unit_of_times();
    let in_title = StatedUnit::of(title.or(preview.titles.unit_of_screen()).unwrap_or_default());
    let two_units = |above: &str, under: &str| {
        let (above, under) = (quote(above.as_bytes()), quote(under.as_bytes()));
        format!("the times in column {} have two units, {above} and {under}", column + 1)
    };
    let what = match (in_text, StatedUnit::of(&heading.unit), in_title) {
        (Known(above), Known(under), _) if above != under => {
            two_units(&heading.text, &heading.unit)
        }
        (_, Known(unit), Known(titled)) | (Known(unit), Missing, Known(titled))
            if title.is_some() && unit != titled && unit != TimeUnit::SAMPLES =>
        {
            let headed = if heading.unit.is_empty() { &heading.text } else { &heading.unit };
            two_units(title.unwrap_or_default(), headed)
        }
        (_, Known(unit), _) | (Known(unit), Missing, _) | (Missing, Missing, Known(unit)) => {
            return Ok(Some(unit));
        }
        // Under Rigol's `X`, whole numbers count increments.
        (Missing, Missing, Missing) => {
            let is_whole = preview.column(column).all(|cell| cell::integer(cell).is_some());
            let has_increment =
                preview.titles.row_rate().is_some() && heading.text.eq_ignore_ascii_case("x");
            return Ok((is_whole && has_increment).then_some(TimeUnit::SAMPLES));
        }
        (_, Unknown(text), _) | (Unknown(text), ..) | (_, _, Unknown(text)) => {
            format!(
                "the times in column {} have the unknown unit {}",
                column + 1,
                quote(text.as_bytes())
            )
        }
    };
    Err(Problem::Unsupported { what, advice: UNIT_ADVICE })
}

/// Seconds are the longest unit, and so the guess that would pass. They are taken only if in
/// milliseconds two rows would be less than a nanosecond apart.
fn unstated_unit(
    preview: &Preview,
    column: usize,
    notes: &mut Vec<String>,
) -> Result<TimeUnit, Problem> {
    let seconds = preview.column(column).filter_map(|cell| cell::time(cell, Some(12))?.scaled(0));
    let times: Vec<_> = seconds.collect();
    let microsecond = Time::us(1).as_ps().into();
    if times.windows(2).any(|pair| (1..microsecond).contains(&pair[1].saturating_sub(pair[0]))) {
        notes.push(format!(
            "Column {} has no unit, and is taken as the time in seconds. --time-unit sets another.",
            column + 1
        ));
        return Ok(TimeUnit::SECONDS);
    }
    let what = format!("the times in column {} have no unit", column + 1);
    Err(Problem::Unsupported { what, advice: UNIT_ADVICE })
}
