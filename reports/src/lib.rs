//! Turns records into JUnit, CSV and a self-contained HTML page. The same record always gives the
//! same files.

mod check;
mod collection;
mod html;
mod junit;
mod lot;
mod overview;
mod plot;
mod qualify;
mod run;
mod stored;
mod subject;
mod table;
mod words;

use std::path::PathBuf;

pub use collection::{Collection, ReportError, Summary, possible_report_names, write_reports};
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
    let page = html::page(&head, &subject.body());
    let csv = [table::HEADING.as_bytes(), &table::write(&head, &subject.rows())].concat();
    [(PAGE, page), (JUNIT, junit::write(&head, subject.tests())), (MEASUREMENTS, csv)]
        .map(|(name, bytes)| ReportFile { path: name.into(), bytes })
        .into()
}
