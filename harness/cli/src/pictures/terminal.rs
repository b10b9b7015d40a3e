//! The glass and the frames as plain text, which reads the same in a terminal and in a log.

use std::{env, io};

use lcdproof_glass::{Frame, MARKED_CELL};
use lcdproof_record::{BrokenInFrames, CheckRecord, Frames, counted};

use crate::output::Output;

const USUAL_COLUMNS: usize = 80;
const LEAST_COLUMNS: usize = 34;
/// The most lines that a picture takes, so that it stays on one screen.
const MOST_LINES: usize = 40;

/// The width that `COLUMNS` gives, or else that of the terminal on standard output.
fn columns() -> usize {
    let given = env::var("COLUMNS").ok().and_then(|text| text.trim().parse().ok());
    let measured =
        || terminal_size::terminal_size_of(io::stdout()).map(|(width, _)| width.0.into());
    given.or_else(measured).unwrap_or(USUAL_COLUMNS).max(LEAST_COLUMNS)
}

pub(super) fn show_glass(record: &CheckRecord, output: &mut Output) {
    let (frame, unwritten) = (&record.glass.frame, record.pictures.unwritten.as_ref());
    let when = record.pictures.frame_at_ns.map_or("the end".to_owned(), |time| time.to_string());
    if frame.count_on() == 0 && unwritten.is_none() {
        return output.text(format_args!("\nthe glass at {when} is blank"));
    }
    // A character holds two dots across and four down, and the box takes two columns.
    let across = frame.width().div_ceil((columns() - 2).saturating_mul(2));
    let factor = across.max(frame.height().div_ceil(MOST_LINES * 4));
    let marks = unwritten.map(|marks| thinned_if_full(marks.shrunk(factor)));
    let lines = frame.shrunk(factor).to_braille(&format!("the glass at {when}"), marks.as_ref());
    output.text(format_args!("\n{}", lines.join("\n")));
    if let Some(marks) = unwritten {
        let amount = match marks.count_on() {
            all if all == frame.width() * frame.height() => "the whole glass".to_owned(),
            some => counted(some, "dot"),
        };
        output.text(format_args!(
            "{MARKED_CELL} RAM that the trace has not written ({amount}). It may hold anything."
        ));
    }
    if factor > 1 {
        output.text(format_args!(
            "The picture is 1/{factor} of its size. --frame FILE.png writes all {}x{} dots.",
            frame.width(),
            frame.height()
        ));
    }
}

/// A mark in every cell would drown the picture, so a glass that is marked all over gets a few.
fn thinned_if_full(marks: Frame) -> Frame {
    let (width, height) = (marks.width(), marks.height());
    if marks.count_on() < width * height {
        return marks;
    }
    Frame::from_fn(width, height, |x, y| y % 8 == 0 && x % 8 == y / 2 % 8)
}

pub(super) fn show_text(record: &CheckRecord, output: &mut Output) {
    let rows = &record.glass.text;
    if let Some(last) = rows.iter().rposition(|row| !row.is_empty()) {
        output.text("\ntext on the glass:");
        rows[..=last].iter().for_each(|row| output.text(format_args!("  |{row}")));
    }
}

pub(super) fn show_frames(record: &CheckRecord, output: &mut Output) {
    let Some(frames @ Frames { count: 2.., .. }) = &record.pictures.frames else { return };
    output.text(format_args!("\nthe trace has {} frames", frames.count));
    let failing = frames.broken().into_iter().filter(|broken| !broken.allowed);
    for BrokenInFrames { rule, frames, first_frame, first_frame_ns, .. } in failing {
        let frames = counted(frames as usize, "frame");
        let time = first_frame_ns.to_string().replace(' ', "");
        output.text(format_args!(
            "  {rule} is broken in {frames}, first in frame {first_frame} (--frame-at {time})"
        ));
    }
}
