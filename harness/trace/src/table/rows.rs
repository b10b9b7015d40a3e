//! The records of a table, one at a time.

use std::io::{self, Read, Seek, Write};

use csv::{ByteRecord, ReaderBuilder};
use tempfile::SpooledTempFile;

use super::{
    PREVIEW_BYTES, cell,
    preview::{self, Preview},
};
use crate::{
    Place, Problem,
    error::Fault,
    input::{Rationed, Reader, UnixLines},
    limits,
};

pub(super) fn builder(separator: u8) -> ReaderBuilder {
    let mut builder = ReaderBuilder::new();
    builder.delimiter(separator).has_headers(false).flexible(true).buffer_capacity(64 << 10);
    builder
}

pub(super) fn filled(row: &ByteRecord) -> impl Iterator<Item = &[u8]> {
    row.iter().map(cell::trim).filter(|cell| !cell.is_empty())
}

/// Whether a row among the values is empty or a comment.
#[inline]
pub(super) fn is_skipped(row: &ByteRecord) -> bool {
    match filled(row).next() {
        // A spreadsheet's errors, such as `#REF!` and `#####`, are lost values.
        Some([b'#', rest @ ..]) => {
            !rest.first().is_some_and(|&c| c == b'#' || c.is_ascii_uppercase())
        }
        Some(first) => first[0] == b';',
        None => true,
    }
}

pub(super) fn too_long() -> Problem {
    Problem::over_limit(limits::LINE_BYTES, "bytes in a row")
}

/// The records after a table's titles and heading.
pub(super) struct Rows<R>(csv::Reader<Rationed<UnixLines<R>>>);

impl<R: Read> Rows<R> {
    pub(super) fn new(reader: R, preview: &Preview) -> Result<Self, Fault> {
        let rationed = Rationed { reader: UnixLines::new(reader), left: 0 };
        let mut rows = Self(builder(preview.separator).from_reader(rationed));
        let mut title = ByteRecord::new();
        for _ in 0..preview.skipped {
            rows.read(&mut title)?;
        }
        Ok(rows)
    }

    /// False at the end of the table.
    #[inline]
    pub(super) fn read(&mut self, row: &mut ByteRecord) -> Result<bool, Fault> {
        self.0.get_mut().left = limits::LINE_BYTES;
        self.0.read_byte_record(row).map_err(|error| {
            let problem = match error.into_kind() {
                csv::ErrorKind::Io(error) if error.kind() != io::ErrorKind::QuotaExceeded => {
                    error.into()
                }
                _ => too_long(),
            };
            problem.at(row.position().map_or(Place::Whole, |start| Place::Line(start.line())))
        })
    }

    /// Where the row just read ends.
    pub(super) fn position(&self) -> &csv::Position {
        self.0.position()
    }

    /// Whether the row just read is the last, and has no line end.
    #[inline]
    pub(super) fn is_unended(&self) -> bool {
        self.0.get_ref().reader.ended_in_line
    }
}

/// Adds to `preview` the rows from the first one that `is_active` on. Gives back the whole text.
///
/// A scope's trigger is in the middle of its record, so the first rows often show no levels and no
/// words. What is read on the way waits in a temporary file, since the text may come from a pipe.
pub(super) fn look_ahead(
    reader: Reader,
    preview: &mut Preview,
    is_active: impl Fn(&ByteRecord) -> bool,
) -> Result<Reader, Fault> {
    let mut copying = Copying { reader, copy: SpooledTempFile::new(2 * PREVIEW_BYTES) };
    let mut rows = Rows::new(copying.by_ref().take(limits::IDLE_BYTES), preview)?;
    let mut row = ByteRecord::new();
    while rows.read(&mut row)? && (is_skipped(&row) || !is_active(&row)) {}
    let mut outcome = Ok(true);
    let next = || {
        if row.is_empty() || rows.is_unended() || outcome.is_err() {
            return None;
        }
        let present = std::mem::take(&mut row);
        outcome = rows.read(&mut row);
        Some(present)
    };
    preview.later_rows = preview::some_of(std::iter::from_fn(next).filter(|row| !is_skipped(row)));
    outcome?;
    copying.copy.rewind()?;
    Ok(Box::new(copying.copy.chain(copying.reader)))
}

struct Copying {
    reader: Reader,
    copy: SpooledTempFile,
}

impl Read for Copying {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let bytes = self.reader.read(buffer)?;
        self.copy.write_all(&buffer[..bytes])?;
        Ok(bytes)
    }
}
