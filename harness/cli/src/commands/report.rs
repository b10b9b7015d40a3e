//! `lcdproof report`.

use std::path::PathBuf;

use lcdproof_files::Batch;
use lcdproof_record::{FORMAT, counted};
use lcdproof_reports::{Collection, RecordError, find_records};
use serde_json::json;

use crate::{
    exit::{Error, Exit},
    files::Guard,
    output::Output,
};

const MOST_ERRORS_SHOWN: usize = 20;

/// Draw the reports again from a stored record, or one report over a lot
///
/// It exits with 0 once the reports are written, whatever the records' verdicts are.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  lcdproof report results/record.json --out again
  lcdproof report units/ --out lot-2417")]
pub(crate) struct Args {
    /// Records of run, check or qualify, or folders to search for them
    #[arg(value_name = "RECORD|DIR", required = true)]
    records: Vec<PathBuf>,
    /// Write report.html, junit.xml and measurements.csv here
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
}

pub(crate) fn execute(args: &Args, output: &mut Output) -> Result<Exit, Error> {
    let records = find_records(&args.records)?;
    let collection = Collection::of(&records).map_err(|errors| unreadable(&errors))?;
    let written: Vec<PathBuf> =
        collection.files.iter().map(|file| args.out.join(&file.path)).collect();
    Guard::default().inputs("record", &records).outputs("--out", &written).check()?;
    let mut reports = Batch::default();
    for (file, path) in collection.files.iter().zip(&written) {
        reports.add(path, &file.bytes)?;
    }
    reports.commit()?;

    let rows = collection.yields.iter().map(|lot| {
        let counts = [lot.units, lot.passed_first, lot.passed, lot.failed].map(|n| n.to_string());
        let names = [lot.population.clone(), lot.lot.clone().unwrap_or_else(|| "-".into())];
        names.into_iter().chain(counts).collect()
    });
    if !collection.yields.is_empty() {
        output.table(&["tested as", "lot", "units", "first pass", "final pass", "failed"], rows, 2);
        output.text("");
    }
    collection.cautions.iter().for_each(|caution| output.text(format_args!("note: {caution}")));
    let written: Vec<String> = written.iter().map(|path| path.display().to_string()).collect();
    let count = counted(collection.records, "record");
    output.text(format_args!("{}: {count}; see {}", collection.verdict, written[0]));
    output.json(&json!({
        "format": FORMAT,
        "verdict": collection.verdict,
        "records": collection.records,
        "yields": collection.yields,
        "cautions": collection.cautions,
        "files": written,
    }));
    Ok(Exit::Pass)
}

fn unreadable(errors: &[RecordError]) -> Error {
    let mut lines: Vec<String> =
        errors.iter().take(MOST_ERRORS_SHOWN).map(ToString::to_string).collect();
    if errors.len() > lines.len() {
        lines.push(format!("and {}", counted(errors.len() - lines.len(), "other file")));
    }
    Error::input(lines.join("\n"))
}
