//! Turns records into JUnit, CSV and a self-contained HTML page. The same record always gives the
//! same files.

mod check;
mod collection;
mod html;
mod junit;
mod lot;
mod plot;
mod qualify;
mod run;
mod stored;
mod subject;
mod table;
mod words;

use std::path::PathBuf;

pub use collection::Collection;
pub use lot::Yield;
pub use stored::{RecordError, find_records};
use subject::Subject;

const PAGE: &str = "report.html";
const JUNIT: &str = "junit.xml";
const MEASUREMENTS: &str = "measurements.csv";

/// The names of the reports that every record gives.
pub const REPORT_NAMES: [&str; 3] = [PAGE, JUNIT, MEASUREMENTS];

/// One report, to be written under the folder that the user chose.
pub struct ReportFile {
    /// Relative, and never made from a record's text.
    pub path: PathBuf,
    pub bytes: Vec<u8>,
}

/// A record from which reports can be drawn.
pub trait Report {
    fn reports(&self) -> Vec<ReportFile>;
}

impl<S: Subject> Report for S {
    fn reports(&self) -> Vec<ReportFile> {
        reports_of(self)
    }
}

fn reports_of(subject: &dyn Subject) -> Vec<ReportFile> {
    let head = subject.head();
    files(&head, &subject.body(), subject.tests(), [table::write(&head, &subject.rows())])
}

fn files(
    head: &subject::Head,
    body: &maud::Markup,
    tests: Vec<junit::Test>,
    rows: impl IntoIterator<Item = Vec<u8>>,
) -> Vec<ReportFile> {
    let mut csv = table::HEADING.as_bytes().to_vec();
    rows.into_iter().for_each(|rows| csv.extend(rows));
    [(PAGE, html::page(head, body)), (JUNIT, junit::write(head, tests)), (MEASUREMENTS, csv)]
        .map(|(name, bytes)| ReportFile { path: name.into(), bytes })
        .into()
}
