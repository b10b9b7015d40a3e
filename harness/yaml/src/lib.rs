//! Reads specs, profiles and benches: YAML as people save it, with every problem in one pass and
//! each with its line and column.
//!
//! Keys are read in any letter case. Every document starts with `format: 1`.

mod code_page;
mod document;
mod locate;
mod number;
mod path;
mod source;
mod tree;
mod value;

pub use document::Document;
pub use number::Number;
pub use path::Path;
pub use source::Source;
pub use value::{ValueError, from_value};

use std::fmt;

/// One thing wrong with a file.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Problem {
    pub file: String,
    pub place: Option<Place>,
    pub message: String,
}

/// A position in a file, counted from 1, and the text of its line.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Place {
    pub line: usize,
    pub column: usize,
    pub excerpt: String,
}

impl Problem {
    /// A problem with a file as a whole.
    pub fn in_file(file: impl fmt::Display, message: impl fmt::Display) -> Self {
        Self { file: file.to_string(), place: None, message: message.to_string() }
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        const LONGEST_EXCERPT: usize = 160;
        let Self { file, place, message } = self;
        let Some(Place { line, column, excerpt }) = place else {
            return write!(f, "{file}: {message}");
        };
        write!(f, "{file}:{line}:{column}: {message}")?;
        if !excerpt.trim().is_empty() && excerpt.len() <= LONGEST_EXCERPT {
            write!(f, "\n{line:>5} | {excerpt}\n      | {:>column$}", '^')?;
        }
        Ok(())
    }
}

impl std::error::Error for Problem {}

/// Everything wrong with some files.
#[derive(Debug, Clone, Default, PartialEq, Eq, thiserror::Error)]
#[error("{}", .0.iter().map(Problem::to_string).collect::<Vec<_>>().join("\n"))]
pub struct Problems(pub Vec<Problem>);

impl From<Problem> for Problems {
    fn from(problem: Problem) -> Self {
        Self(vec![problem])
    }
}

/// Which of `known` was probably meant by `name`, if any is like it.
pub fn nearest<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let likeness = |candidate: &str| {
        strsim::normalized_damerau_levenshtein(&name.to_lowercase(), &candidate.to_lowercase())
    };
    let nearest = known.into_iter().max_by(|a, b| likeness(a).total_cmp(&likeness(b)));
    nearest.filter(|nearest| likeness(nearest) > 0.6)
}

/// Says that `name` is not a known `kind`, and which of `known` was probably meant.
pub fn unknown<'a>(kind: &str, name: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    const MOST_LISTED: usize = 12;
    let known: Vec<&str> = known.into_iter().collect();
    match nearest(name, known.iter().copied()) {
        Some(nearest) => format!("unknown {kind} `{name}`; did you mean `{nearest}`?"),
        None if (1..=MOST_LISTED).contains(&known.len()) => {
            format!("unknown {kind} `{name}`; expected {}", known.join(", "))
        }
        None => format!("unknown {kind} `{name}`"),
    }
}
