//! `lcdproof report`.

use std::path::{Path, PathBuf};

use lcdproof_record::{FORMAT, RecordKind, counted};
use lcdproof_reports::{
    RecordError, ReportError, find_records, possible_report_names, write_reports,
};
use serde_json::json;

use crate::{
    exit::{Error, Exit},
    files::{Guard, RECORD},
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
    let outputs = possible_report_names(records.len()).map(|name| args.out.join(name));
    Guard::default().inputs("record", &records).outputs("--out", outputs).check()?;
    spare_reports(&records, &args.out)?;
    let summary = write_reports(&records, &args.out).map_err(|error| match error {
        ReportError::Records(errors) => unreadable(&errors),
        ReportError::Write(error) => error.into(),
    })?;

    let rows = summary.yields.iter().map(|lot| {
        let counts = [lot.units, lot.passed_first, lot.passed, lot.failed].map(|n| n.to_string());
        let names = [lot.population.clone(), lot.lot.clone().unwrap_or_else(|| "-".into())];
        names.into_iter().chain(counts).collect()
    });
    if !summary.yields.is_empty() {
        output.table(&["tested as", "lot", "units", "first pass", "final pass", "failed"], rows, 2);
        output.text("");
    }
    summary.cautions.iter().for_each(|caution| output.text(format_args!("note: {caution}")));
    let written: Vec<String> =
        summary.files.iter().map(|name| args.out.join(name).display().to_string()).collect();
    let count = counted(summary.records, "record");
    output.text(format_args!("{}: {count}; see {}", summary.verdict, written[0]));
    output.json(&json!({
        "format": FORMAT,
        "verdict": summary.verdict,
        "records": summary.records,
        "yields": summary.yields,
        "cautions": summary.cautions,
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

/// The reports beside a record must show that record, or a passing page could stand beside a
/// failing record. An attempt's folder takes only its own, and no lot's.
fn spare_reports(records: &[PathBuf], out: &Path) -> Result<(), Error> {
    let beside = out.join(RECORD);
    let Some(kind) = RecordKind::of_file(&beside) else { return Ok(()) };
    let is_shown = records.iter().any(|it| same_file::is_same_file(it, &beside).unwrap_or(false));
    let owner = match kind {
        RecordKind::Qualify if !is_shown || records.len() > 1 => "a `qualify` attempt",
        _ if !is_shown => "another record",
        _ => return Ok(()),
    };
    Err(Error::input(format!(
        "{}: --out would replace the reports of {owner}; choose another folder",
        out.display()
    )))
}
