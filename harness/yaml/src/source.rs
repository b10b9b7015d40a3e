//! A file's text, however it was saved.

use std::{io::Read, path::Path};

use crate::{Place, Problem};

const MAX_BYTES: u64 = 4 << 20;

/// The text of one file, and the name that messages call it by.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Source {
    name: String,
    text: String,
}

impl Source {
    pub fn new(name: impl Into<String>, text: &str) -> Self {
        // A DOS end-of-file mark and no-break spaces come from editors and web pages, not from authors.
        let text = text
            .trim_end_matches('\u{1a}')
            .replace("\r\n", "\n")
            .replace('\r', "\n")
            .replace('\u{a0}', " ");
        Self { name: name.into(), text }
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

    /// Reads UTF-8 or UTF-16, with or without a byte-order mark.
    pub fn decode(name: String, bytes: &[u8]) -> Result<Self, Problem> {
        let (encoding, mark) = lcdproof_files::unicode_encoding(bytes);
        let (text, malformed) = encoding.decode_without_bom_handling(&bytes[mark..]);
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
