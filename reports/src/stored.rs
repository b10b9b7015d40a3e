//! Finds and reads stored records.

use std::{
    collections::HashSet,
    fs, io,
    path::{Path, PathBuf},
};

use lcdproof_files::WriteError;
use lcdproof_record::{ReadError, Record};

use crate::subject::Subject;

/// A file or folder that gives no record.
#[derive(Debug, thiserror::Error)]
#[error("{}: {cause}", file.display())]
pub struct RecordError {
    file: PathBuf,
    cause: Cause,
}

#[derive(Debug, thiserror::Error)]
enum Cause {
    #[error(transparent)]
    Unreadable(#[from] ReadError),
    #[error("no record (a .json file) is in this folder or below it")]
    NoRecords,
    #[error("cannot write it: {0}")]
    Unwritable(io::Error),
}

impl From<WriteError> for RecordError {
    fn from(WriteError { path, source }: WriteError) -> Self {
        Self { file: path, cause: Cause::Unwritable(source) }
    }
}

/// The record, and a digest of its text by which a copy is known.
pub(crate) fn read(file: &Path) -> Result<(Record, u64), RecordError> {
    Record::read_with_digest(file)
        .map_err(|error| RecordError { file: file.to_owned(), cause: error.into() })
}

pub(crate) fn subject(record: &Record) -> &dyn Subject {
    match record {
        Record::Run(record) => &**record,
        Record::Check(record) => &**record,
        Record::Qualify(record) => &**record,
    }
}

/// The files among `paths`, and the JSON files anywhere in its folders, each once.
pub fn find_records(paths: &[PathBuf]) -> Result<Vec<PathBuf>, RecordError> {
    let (mut files, mut seen) = (Vec::new(), HashSet::new());
    for path in paths {
        let mut found = Vec::new();
        walk(path, &mut HashSet::new(), &mut found)?;
        if found.is_empty() {
            return Err(RecordError { file: path.clone(), cause: Cause::NoRecords });
        }
        let is_new =
            |file: &PathBuf| seen.insert(file.canonicalize().unwrap_or_else(|_| file.clone()));
        files.extend(found.into_iter().filter(is_new));
    }
    Ok(files)
}

fn walk(
    path: &Path,
    folders: &mut HashSet<PathBuf>,
    found: &mut Vec<PathBuf>,
) -> Result<(), RecordError> {
    let unreadable = |error: io::Error| RecordError {
        file: path.to_owned(),
        cause: ReadError::from(error).into(),
    };
    if !path.is_dir() {
        found.push(path.to_owned());
        return Ok(());
    }
    // A link may lead back to a folder above it.
    if !folders.insert(path.canonicalize().map_err(unreadable)?) {
        return Ok(());
    }
    let entries =
        fs::read_dir(path).and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
    let mut entries: Vec<PathBuf> = entries.map_err(unreadable)?;
    entries.sort();
    for entry in entries {
        let is_hidden =
            entry.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."));
        let is_json =
            entry.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("json"));
        if !is_hidden && (is_json || entry.is_dir()) {
            walk(&entry, folders, found)?;
        }
    }
    Ok(())
}
