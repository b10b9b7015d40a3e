//! Reads a tree into types, going on past each error.

use serde::de::DeserializeOwned;
use serde_json::Value;

use crate::{Path, Problem, Problems, Source, ValueError, nearest, tree, value::Reader};

const FORMAT: u64 = 1;
const MAX_PROBLEMS: usize = 50;
/// Each problem costs a pass over the document, also where an alias only repeats it. So a huge
/// file gets fewer reported.
const MAX_WEIGHT_REREAD: usize = 128 << 20;

/// One YAML file, and what has been found wrong with it so far.
///
/// [`Document::read`] takes each bad value out and tries again, so that one pass finds them all
/// and the caller can go on to check the meaning of the rest.
#[derive(Debug)]
pub struct Document<'a> {
    source: &'a Source,
    tree: Value,
    weight: usize,
    rereads: usize,
    removed: Vec<Path>,
    /// Keys that are missing only because they were bad or misspelt.
    excused: Vec<Path>,
    problems: Vec<Problem>,
}

impl<'a> Document<'a> {
    /// Parses the text and checks its `format` key, which the types read from it do not see.
    pub fn parse(source: &'a Source) -> Result<Self, Problem> {
        let (mut tree, weight) = tree::parse(source)?;
        let Some(keys) = tree.as_object_mut() else {
            return Err(source.problem(
                1,
                1,
                format!("expected keys, starting with `format: {FORMAT}`"),
            ));
        };
        let format = keys.shift_remove("format");
        let mut document = Self {
            source,
            tree,
            weight: weight + source.text().len(),
            rereads: 0,
            removed: Vec::new(),
            excused: Vec::new(),
            problems: Vec::new(),
        };
        match format {
            Some(format)
                if format == FORMAT
                    || format.as_str().is_some_and(|text| text.trim().parse() == Ok(FORMAT)) => {}
            Some(format) => {
                let message = format!("this lcdproof reads format {FORMAT}, not {format}");
                return Err(document.problem(&Path::root().key("format"), message));
            }
            None => document
                .report(&Path::root(), format!("missing key `format`; add `format: {FORMAT}`")),
        }
        Ok(document)
    }

    /// The document as a `T`, less the values that are wrong. `None` if too little is left.
    pub fn read<T: DeserializeOwned>(&mut self) -> Option<T> {
        while !self.is_full() {
            let error = match serde_path_to_error::deserialize(Reader(&self.tree)) {
                Ok(value) => return Some(value),
                Err(error) => error,
            };
            let path = Path::within(error.path(), &self.tree);
            self.report_value(&path, &error.into_inner());
            self.rereads += 1;
            path.remove_from(&mut self.tree)?;
            self.removed.push(path);
        }
        None
    }

    /// Notes a problem with the value at `path`, as [`Document::read`] returned it.
    pub fn report(&mut self, path: &Path, message: impl Into<String>) {
        if !self.is_full() {
            self.rereads += 1;
            let problem = self.problem(path, message.into());
            if !self.problems.contains(&problem) {
                self.problems.push(problem);
            }
        }
    }

    /// Whether [`Document::read`] took a bad value out from somewhere under `path`.
    pub fn has_removed_from(&self, path: &Path) -> bool {
        let written = self.as_written(path);
        self.excused
            .iter()
            .any(|gone| gone.0.len() > written.0.len() && gone.0.starts_with(&written.0))
    }

    /// Whether nothing has been found wrong so far.
    pub fn is_sound(&self) -> bool {
        self.problems.is_empty()
    }

    /// `value`, if there is one and the document has no problems.
    pub fn finish<T>(mut self, value: Option<T>) -> Result<T, Problems> {
        self.problems
            .sort_by_key(|problem| problem.place.as_ref().map(|place| (place.line, place.column)));
        if self.is_full() {
            self.problems.push(Problem::in_file(
                self.source.name(),
                "there may be more problems than these",
            ));
        }
        value.filter(|_| self.problems.is_empty()).ok_or(Problems(self.problems))
    }

    /// How much the document holds: its text, and its values with the aliases expanded.
    pub fn weight(&self) -> usize {
        self.weight
    }

    /// Whether so much has been found wrong that no more will be reported.
    pub fn is_full(&self) -> bool {
        self.problems.len() >= MAX_PROBLEMS
            || self.rereads.saturating_mul(self.weight) > MAX_WEIGHT_REREAD
    }

    fn as_written(&self, path: &Path) -> Path {
        self.removed.iter().rev().fold(path.clone(), Path::before_removal_of)
    }

    /// A message about the value at `path` that is not reported, such as a warning.
    pub fn problem(&self, path: &Path, message: String) -> Problem {
        match self.source.locate(&self.as_written(path)) {
            Some((line, column)) => self.source.problem(line, column, message),
            None => Problem::in_file(self.source.name(), message),
        }
    }

    /// Reports the error, unless it follows from an earlier one.
    fn report_value(&mut self, path: &Path, error: &ValueError) {
        let written = self.as_written(path);
        let follows_from_another = match error {
            ValueError::MissingKey(key) => self.excused.contains(&written.key(key)),
            ValueError::Unknown { name, known, .. } => {
                if let Some(meant) = nearest(name, known.iter().copied())
                    && let Some((_, parent)) = written.0.split_last()
                {
                    self.excused.push(Path(parent.to_vec()).key(meant));
                }
                false
            }
            _ => self.has_removed_from(path),
        };
        if !follows_from_another {
            self.report(path, error.to_string());
        }
        self.excused.push(written);
    }
}
