//! A file's text, however it was saved.

use std::{io::Read, path::Path, sync::OnceLock};

use encoding_rs::{UTF_8, WINDOWS_1252};

use crate::{Place, Problem, locate::Positions};

const MAX_BYTES: u64 = 4 << 20;

/// The text of one file, and the name that messages call it by.
#[derive(Debug, Clone)]
pub struct Source {
    name: String,
    text: String,
    /// It is not Unicode, and was taken for Windows-1252.
    pub(crate) has_guessed_encoding: bool,
    positions: OnceLock<Positions>,
}

impl PartialEq for Source {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name && self.text == other.text
    }
}

impl Eq for Source {}

impl Source {
    pub fn new(name: impl Into<String>, text: &str) -> Self {
        // A DOS end-of-file mark and no-break spaces come from editors and web pages, not from authors.
        let text = text
            .trim_end_matches('\u{1a}')
            .replace("\r\n", "\n")
            .replace('\r', "\n")
            .replace('\u{a0}', " ");
        Self { name: name.into(), text, has_guessed_encoding: false, positions: OnceLock::new() }
    }

    pub fn read(path: &Path) -> Result<Self, Problem> {
        let name = path.display().to_string();
        let mut bytes = Vec::new();
        lcdproof_files::open(path)
            .and_then(|file| file.take(MAX_BYTES + 1).read_to_end(&mut bytes))
            .map_err(|error| Problem::in_file(&name, format!("cannot read it: {error}")))?;
        if bytes.len() as u64 > MAX_BYTES {
            return Err(Problem::in_file(
                name,
                format!("it is larger than the limit of {} MiB", MAX_BYTES >> 20),
            ));
        }
        Self::decode(name, &bytes)
    }

    /// Reads UTF-8 or UTF-16, with or without a byte-order mark, or else Windows-1252.
    /// [`Document::parse`](crate::Document::parse) refuses a value that belies that last guess.
    pub fn decode(name: String, bytes: &[u8]) -> Result<Self, Problem> {
        let (encoding, mark) = lcdproof_files::unicode_encoding(bytes);
        let (text, malformed) = encoding.decode_without_bom_handling(&bytes[mark..]);
        if malformed && mark == 0 && encoding == UTF_8 {
            let western = Self::new(&name, &WINDOWS_1252.decode_without_bom_handling(bytes).0);
            // The bytes that Windows-1252 does not use come out as control characters.
            if !western.text.contains(|c: char| c.is_control() && !c.is_ascii_whitespace()) {
                return Ok(Self { has_guessed_encoding: true, ..western });
            }
        }
        let source = Self::new(name, &text);
        match source.text.find(char::REPLACEMENT_CHARACTER).filter(|_| malformed) {
            Some(offset) => Err(source.problem_at(
                offset,
                format!("this is not {} text; save the file as UTF-8", encoding.name()),
            )),
            None => Ok(source),
        }
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// The line and column of the value at `path`. Only the first call reads through the text.
    pub fn locate(&self, path: &crate::Path) -> Option<(usize, usize)> {
        self.positions.get_or_init(|| Positions::of(&self.text)).find(path)
    }

    pub(crate) fn problem(&self, line: usize, column: usize, message: String) -> Problem {
        let excerpt =
            self.text.lines().nth(line.saturating_sub(1)).unwrap_or_default().replace('\t', " ");
        Problem { file: self.name.clone(), place: Some(Place { line, column, excerpt }), message }
    }

    pub(crate) fn problem_at(&self, offset: usize, message: String) -> Problem {
        let before = &self.text[..offset];
        let column = before.rsplit('\n').next().unwrap_or_default().chars().count() + 1;
        self.problem(before.matches('\n').count() + 1, column, message)
    }
}
