//! Saving a command's results.

mod guard;
mod identity;

use std::{fs, path::Path};

use lcdproof_files::Batch;
use lcdproof_record::{Record, RecordKind};
use lcdproof_reports::Report;
use serde::Serialize;

pub(crate) use guard::{Guard, files_in};

use crate::exit::Error;

/// The record's name in a folder of results.
pub(crate) const RECORD: &str = "record.json";
/// The name there of the picture of how a frame differs.
pub(crate) const DIFFERENCE: &str = "difference.png";

pub(crate) fn to_json(document: &impl Serialize) -> String {
    serde_json::to_string_pretty(document).expect("results have only text for keys") + "\n"
}

/// The files of `--out`, if it was given. Add the command's other files, and then commit them.
pub(crate) fn results(
    out: Option<&Path>,
    record: &(impl Serialize + Report),
) -> Result<Batch, Error> {
    let mut batch = Batch::default();
    if let Some(folder) = out {
        batch.add(&folder.join(RECORD), to_json(record).as_bytes())?;
        add_reports(&mut batch, folder, record)?;
        if has_old_difference(folder) {
            batch.remove(&folder.join(DIFFERENCE));
        }
    }
    Ok(batch)
}

pub(crate) fn add_reports(
    batch: &mut Batch,
    folder: &Path,
    record: &impl Report,
) -> Result<(), Error> {
    for report in record.reports() {
        batch.add(&folder.join(&report.path), &report.bytes)?;
    }
    Ok(())
}

/// Whether the folder has a difference picture that belongs to its record, and so must go with it.
fn has_old_difference(folder: &Path) -> bool {
    let record = folder.join(RECORD);
    if !folder.join(DIFFERENCE).exists() || RecordKind::of_file(&record) != Some(RecordKind::Check)
    {
        return false;
    }
    // `Record::read` would make the old record an input of the command.
    let old = fs::read_to_string(&record).ok().and_then(|text| Record::parse(&text).ok());
    matches!(old, Some(Record::Check(old)) if old.expected_frame.is_some() || old.baseline.is_some())
}
