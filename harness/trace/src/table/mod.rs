//! CSV from logic analyzers and oscilloscopes, also after a spreadsheet has saved it again.

mod body;
mod cell;
mod columns;
mod heading;
mod heading_rows;
mod kind;
mod preview;
mod rows;
mod times;
mod titles;
mod volts;
mod word;

use lcdproof_bus::SampleRate;

use crate::{
    FormatOptions, OpenOptions, Problem, Progress,
    error::Fault,
    grid::{Grid, Stamp},
    input::Input,
    limits, rate,
    source::Opened,
};
use body::Body;
use columns::Columns;
use preview::Preview;
use rows::Rows;
use times::{Times, Written};

const PREVIEW_BYTES: usize = 2 * limits::LINE_BYTES;

pub(crate) fn open(
    mut input: Input,
    options: &OpenOptions,
    format: &FormatOptions,
    progress: &Progress,
) -> Result<Opened, Fault> {
    let mut preview = preview_of(input.peek(PREVIEW_BYTES)?)?;
    let mut notes = Vec::new();
    let titled = preview.titles.row_rate().or(preview.titles.rate());
    let times = Times::of(&preview, options.sample_rate.or(titled), format.time_unit, &mut notes)?;

    let mut reader = input.into_reader();
    let mut found = Columns::find(&preview, times.column(), format)?;
    if let Some(idle) = found.idle_start(&preview) {
        reader = rows::look_ahead(reader, &mut preview, |row| idle.ends_at(row))?;
        found = Columns::find(&preview, times.column(), format)?;
    }
    let Columns { columns, channels, notes: about_columns } = found;
    notes.extend(about_columns);

    let written = times.written(&preview);
    let stamps = written.stamps();
    let is_from_scope = columns.iter().any(|column| column.holds_volts());
    let stated = titled.map(|rate| rate_of_rows(rate, &stamps, is_from_scope, &mut notes));
    let claimed = options.sample_rate.or(stated).or_else(|| rate::infer(&stamps));
    let supported = claimed.and_then(|rate| rate_of_digits(rate, &written, &mut notes));

    // The user's own rate stands, whatever the digits are worth.
    let own_rate = supported.filter(|_| options.sample_rate.is_none());
    let mut body = Body::new(Rows::new(reader, &preview)?, &preview, times, columns, progress);
    body.grid = options.sample_rate.or(own_rate).and_then(|rate| Grid::fitting(rate, &stamps));
    body.too_coarse_from = own_rate.and_then(|rate| written.too_coarse_from(rate.period()));
    let rate = stated.map(|stated| own_rate.unwrap_or(stated));
    let opened = Opened { notes, ..Opened::sampled("CSV", channels, rate, body) };
    Ok(opened.with_inferred_rate(own_rate.filter(|_| stated.is_none())))
}

/// `rate`, or a slower one if the times have too few digits to tell its samples apart.
fn rate_of_digits(
    rate: SampleRate,
    written: &Written,
    notes: &mut Vec<String>,
) -> Option<SampleRate> {
    let Some(digit) = written.coarsest_digit().filter(|&digit| digit > rate.period()) else {
        return Some(rate);
    };
    notes.push(format!(
        "The times are rounded to {digit}, so they prove less than sampling at {rate} would. Save \
         them with more digits."
    ));
    rate::with_period(digit)
}

/// A scope states the rate of its memory, but may save only the points on its screen.
fn rate_of_rows(
    stated: SampleRate,
    stamps: &[Stamp],
    is_from_scope: bool,
    notes: &mut Vec<String>,
) -> SampleRate {
    let of_rows = if is_from_scope { rate::at_most_row_rate(stated, stamps) } else { stated };
    if of_rows != stated {
        notes.push(format!("The capture states {stated}, but its rows come at only {of_rows}."));
    }
    of_rows
}

fn preview_of(head: &[u8]) -> Result<Preview, Problem> {
    let is_line_end = |byte: &u8| matches!(byte, b'\n' | b'\r');
    let start = cell::text(&head[..head.len().min(256)]).to_lowercase();
    if heads_decoded_protocol(&start) {
        let what = "this is a protocol analyzer's table, which has no edges".into();
        let advice = "export the channels themselves: File > Export Raw Data in Logic 2, or \
                      Options > Export Data in Logic 1";
        return Err(Problem::Unsupported { what, advice });
    }
    if head.iter().take(256).any(|&byte| byte == 0) {
        return Err(Problem::UnknownFormat);
    }
    let whole_rows = match head.iter().rposition(is_line_end) {
        _ if head.len() < PREVIEW_BYTES => head,
        Some(end) if end >= limits::LINE_BYTES => &head[..=end],
        _ => return Err(rows::too_long()),
    };
    let only_heading = || start.starts_with("time") && !head.trim_ascii().iter().any(is_line_end);
    Preview::of(whole_rows)?
        .ok_or_else(|| if only_heading() { Problem::Empty } else { Problem::UnknownFormat })
}

/// Whether the start of a file, in lower case, has the headings of a protocol analyzer's results.
fn heads_decoded_protocol(start: &str) -> bool {
    let headings = ["packet id", "analyzer name", "decoded protocol", "framing error"];
    start.contains("start_time") && start.contains("duration")
        || headings.iter().any(|heading| start.contains(heading))
}
