//! The reports over stored records. They are written as the records are read, so that only a
//! digest of each record stays in memory.

use std::{
    collections::HashSet,
    fs::{self, File},
    io::{self, BufReader, BufWriter, Seek, Write},
    path::{Path, PathBuf},
};

use lcdproof_files::{Batch, Draft, WriteError};
use lcdproof_record::{Record, Verdict};
use rayon::prelude::*;

use crate::{
    JUNIT, MEASUREMENTS, PAGE, REPORT_NAMES, ReportFile, html,
    junit::{self, Test, Totals},
    lot::{Attempt, Attempts, Population, Yield},
    overview::{self, Single, page_name},
    reports_of,
    stored::{self, RecordError},
    table,
};

/// How many records are read side by side. Each holds its whole text and its reports meanwhile.
const AT_ONCE: usize = 16;

/// What some records come to, and the reports that were written over them.
#[derive(Debug)]
#[non_exhaustive]
pub struct Summary {
    /// That of all the records together.
    pub verdict: Verdict,
    /// Copies of a record count once.
    pub records: usize,
    /// One for each lot of each population.
    pub yields: Vec<Yield>,
    /// What qualifies the verdict, as sentences.
    pub cautions: Vec<String>,
    /// The names of the reports in their folder, with the main page first.
    pub files: Vec<PathBuf>,
}

/// Why no report was written.
#[derive(Debug, thiserror::Error)]
pub enum ReportError {
    /// Every record that cannot be read. A yield without them would be wrong.
    #[error("{}", .0.iter().map(RecordError::to_string).collect::<Vec<_>>().join("\n"))]
    Records(Vec<RecordError>),
    /// A report cannot be saved.
    #[error(transparent)]
    Write(#[from] WriteError),
}

/// The reports over some records, in memory, and what they come to.
pub struct Collection {
    pub verdict: Verdict,
    /// Copies of a record count once.
    pub records: usize,
    pub yields: Vec<Yield>,
    /// What qualifies the verdict, as sentences.
    pub cautions: Vec<String>,
    pub files: Vec<ReportFile>,
}

impl Collection {
    /// As [`write_reports`], for few enough records that their reports fit in memory.
    pub fn of(paths: &[PathBuf]) -> Result<Self, Vec<RecordError>> {
        let collect = || -> Result<Self, ReportError> {
            let folder = tempfile::tempdir().map_err(WriteError::at(&std::env::temp_dir()))?;
            let Summary { verdict, records, yields, cautions, files } =
                write_reports(paths, folder.path())?;
            let load = |path: PathBuf| {
                let bytes = fs::read(folder.path().join(&path)).map_err(WriteError::at(&path))?;
                Ok(ReportFile { path, bytes })
            };
            let files = files.into_iter().map(load).collect::<Result<_, WriteError>>()?;
            Ok(Self { verdict, records, yields, cautions, files })
        };
        collect().map_err(|error| match error {
            ReportError::Records(errors) => errors,
            ReportError::Write(error) => vec![error.into()],
        })
    }
}

/// Every name that [`write_reports`] may give a file, for this many records.
pub fn possible_report_names(records: usize) -> impl Iterator<Item = String> {
    let pages = if records > 1 { records } else { 0 };
    REPORT_NAMES.into_iter().map(String::from).chain((0..pages).map(page_name))
}

/// Writes into `folder` the reports that one record's command gave, or one report over several.
/// After an error, the folder is as it was.
pub fn write_reports(records: &[PathBuf], folder: &Path) -> Result<Summary, ReportError> {
    if let [record] = records {
        return write_one(record, folder);
    }
    let (mut writer, mut errors, mut seen) = (Writer::start(folder)?, Vec::new(), HashSet::new());
    for some in records.chunks(AT_ONCE) {
        for read in some.par_iter().map(|path| Digest::read(path)).collect::<Vec<_>>() {
            match read {
                Ok(digest) if errors.is_empty() && seen.insert(digest.text) => {
                    writer.add(digest)?
                }
                Ok(_) => {}
                Err(error) => errors.push(error),
            }
        }
    }
    if !errors.is_empty() {
        return Err(ReportError::Records(errors));
    }
    Ok(writer.finish(records.len() - seen.len())?)
}

fn write_one(path: &Path, folder: &Path) -> Result<Summary, ReportError> {
    let (record, _) = stored::read(path).map_err(|error| ReportError::Records(vec![error]))?;
    let (subject, mut batch) = (stored::subject(&record), Batch::default());
    for report in reports_of(subject) {
        batch.add(&folder.join(report.path), &report.bytes)?;
    }
    batch.commit()?;
    let head = subject.head();
    Ok(Summary {
        verdict: head.verdict,
        records: 1,
        yields: Vec::new(),
        cautions: head.unfinished.into_iter().chain(head.cautions).collect(),
        files: REPORT_NAMES.map(PathBuf::from).into(),
    })
}

/// What the reports need of one record.
struct Digest {
    /// A hash, by which a copy is known.
    text: u64,
    rows: Vec<u8>,
    part: Part,
}

enum Part {
    Attempt(Box<Attempt>),
    Single { entry: Single, page: Vec<u8>, tests: Vec<Test> },
}

impl Digest {
    fn read(path: &Path) -> Result<Self, RecordError> {
        let (record, text) = stored::read(path)?;
        let (subject, file) = (stored::subject(&record), path.display().to_string());
        let head = subject.head();
        let rows = table::write(&head, &subject.rows());
        if let Record::Qualify(record) = &record {
            return Ok(Self {
                text,
                rows,
                part: Part::Attempt(Box::new(Attempt::of(record, file))),
            });
        }
        let target = head.target.map(|target| format!(" {target}")).unwrap_or_default();
        let mut tests = junit::whole(&head, subject.tests());
        for test in &mut tests {
            test.suite = format!("{file}: {}{target}", test.suite);
        }
        let page = html::page(&head, &subject.body());
        Ok(Self { text, rows, part: Part::Single { entry: Single::new(file, head), page, tests } })
    }
}

/// The reports over several records, while they are being written.
struct Writer<'a> {
    folder: &'a Path,
    csv: Draft,
    /// The tests of each run and check, as JSON. They wait in an unnamed file, since the JUnit
    /// file opens with totals that are known only at the end.
    tests: BufWriter<File>,
    totals: Totals,
    attempts: Attempts,
    singles: Vec<Single>,
    /// Dropped last, so that it finds the folders that it made empty.
    batch: Batch,
}

impl<'a> Writer<'a> {
    fn start(folder: &'a Path) -> Result<Self, WriteError> {
        let mut batch = Batch::default();
        let csv = batch.start(&folder.join(MEASUREMENTS))?;
        csv.append(table::HEADING.as_bytes())?;
        let tests =
            tempfile::tempfile_in(folder.join(".")).map_err(WriteError::at(&folder.join(JUNIT)))?;
        Ok(Self {
            folder,
            csv,
            tests: BufWriter::new(tests),
            totals: Totals::default(),
            attempts: Attempts::default(),
            singles: Vec::new(),
            batch,
        })
    }

    fn add(&mut self, digest: Digest) -> Result<(), WriteError> {
        self.csv.append(&digest.rows)?;
        match digest.part {
            Part::Attempt(attempt) => self.attempts.push(*attempt),
            Part::Single { entry, page, tests } => {
                self.batch.add(&self.folder.join(page_name(self.singles.len())), &page)?;
                self.singles.push(entry);
                self.totals.add(&tests);
                serde_json::to_writer(&mut self.tests, &tests)
                    .map_err(|error| WriteError::at(&self.folder.join(JUNIT))(error.into()))?;
            }
        }
        Ok(())
    }

    /// `copies` is the number of files that only repeated another.
    fn finish(mut self, copies: usize) -> Result<Summary, WriteError> {
        let populations = Population::all(self.attempts.all());
        let yields: Vec<Yield> = populations.iter().flat_map(Population::yields).collect();
        let records = self.attempts.all().len() + self.singles.len();
        let head = overview::head(&populations, &yields, &self.singles, (records, copies));
        let page = html::page(&head, &overview::body(&populations, &self.singles));
        self.batch.add(&self.folder.join(PAGE), &page)?;
        drop(page);

        let units: Vec<Test> = populations.iter().flat_map(Population::tests).collect();
        self.totals.add(&units);
        let path = self.folder.join(JUNIT);
        self.batch.add_with(&path, |file| {
            let write = || {
                self.tests.rewind()?;
                let waiting =
                    serde_json::Deserializer::from_reader(BufReader::new(self.tests.get_ref()));
                let waiting = waiting.into_iter().map(|tests| tests.map_err(io::Error::from));
                let mut xml = BufWriter::new(file);
                junit::write_parts(
                    &mut xml,
                    &head,
                    self.totals,
                    [Ok(units)].into_iter().chain(waiting),
                )?;
                xml.flush()
            };
            write().map_err(WriteError::at(&path))
        })?;
        self.batch.finish(self.csv)?;
        self.batch.commit()?;

        let names = REPORT_NAMES.map(String::from).into_iter();
        let files =
            names.chain((0..self.singles.len()).map(page_name)).map(PathBuf::from).collect();
        Ok(Summary { verdict: head.verdict, records, yields, cautions: head.cautions, files })
    }
}
