//! The reports over stored records.

use std::{collections::HashSet, path::PathBuf};

use lcdproof_record::{Record, Verdict, counted};
use maud::{Markup, html};
use rayon::prelude::*;

use crate::{
    ReportFile, files,
    html::{self, badge, section, table_of, target_notice},
    junit::{self, Test},
    lot::{self, Attempt, Population, Yield},
    reports_of,
    stored::{self, RecordError},
    subject::Head,
    table,
    words::{grouped, listed, summary},
};

/// The reports over some records, and what they come to.
pub struct Collection {
    pub verdict: Verdict,
    /// Copies of a record count once.
    pub records: usize,
    pub yields: Vec<Yield>,
    /// What qualifies the verdict, as sentences.
    pub cautions: Vec<String>,
    pub files: Vec<ReportFile>,
}

/// A run or a check, which keeps a page of its own.
struct Single {
    file: String,
    head: Head,
    page: Vec<u8>,
    tests: Vec<Test>,
}

enum Digest {
    Attempt(Box<Attempt>),
    Single(Box<Single>),
}

impl Collection {
    /// One record gives the reports that its command gave. Several give one report over them all.
    /// It fails with every record that cannot be read, since a yield without them would be wrong.
    pub fn of(paths: &[PathBuf]) -> Result<Self, Vec<RecordError>> {
        if let [path] = paths {
            let (record, _) = stored::read(path).map_err(|error| vec![error])?;
            let subject = stored::subject(&record);
            let (head, files) = (subject.head(), reports_of(subject));
            let cautions = head.unfinished.into_iter().chain(head.cautions).collect();
            return Ok(Self {
                verdict: head.verdict,
                records: 1,
                yields: Vec::new(),
                cautions,
                files,
            });
        }
        let read: Vec<_> = paths.par_iter().map(|path| digest(path)).collect();
        let (mut errors, mut seen, mut rows) = (Vec::new(), HashSet::new(), Vec::new());
        let (mut attempts, mut singles) = (Vec::new(), Vec::new());
        for result in read {
            match result {
                Err(error) => errors.push(error),
                Ok((text, ..)) if !seen.insert(text) => {}
                Ok((_, digest, its_rows)) => {
                    rows.push(its_rows);
                    match digest {
                        Digest::Attempt(attempt) => attempts.push(*attempt),
                        Digest::Single(single) => singles.push(*single),
                    }
                }
            }
        }
        if errors.is_empty() {
            Ok(combine(&attempts, singles, rows, paths.len()))
        } else {
            Err(errors)
        }
    }
}

/// The digest of a record's text, what the page needs of it, and its rows of the CSV.
fn digest(path: &std::path::Path) -> Result<(u64, Digest, Vec<u8>), RecordError> {
    let (record, text) = stored::read(path)?;
    let (subject, file) = (stored::subject(&record), path.display().to_string());
    let head = subject.head();
    let rows = table::write(&head, &subject.rows());
    let digest = match &record {
        Record::Qualify(record) => Digest::Attempt(Box::new(Attempt::of(record, file))),
        _ => {
            let (page, tests) =
                (html::page(&head, &subject.body()), junit::whole(&head, subject.tests()));
            Digest::Single(Box::new(Single { file, head, page, tests }))
        }
    };
    Ok((text, digest, rows))
}

fn combine(
    attempts: &[Attempt],
    singles: Vec<Single>,
    rows: Vec<Vec<u8>>,
    read: usize,
) -> Collection {
    let (populations, records) = (Population::all(attempts), rows.len());
    let yields: Vec<Yield> = populations.iter().flat_map(Population::yields).collect();
    let mut head = head(&populations, &yields, &singles);
    head.fact("Records", records);
    if read > records {
        head.cautions.push(format!(
            "Left out {} that only repeated another.",
            counted(read - records, "file")
        ));
    }
    let tolerance = |it: &Single| Some(format!("{}: {}", it.file, it.head.tolerance.as_ref()?));
    head.cautions.extend(singles.iter().filter_map(tolerance));
    let body = body(&populations, &singles);

    let mut tests: Vec<Test> = populations.iter().flat_map(Population::tests).collect();
    let mut pages = Vec::new();
    for (index, single) in singles.into_iter().enumerate() {
        let target = single.head.target.map(|target| format!(" {target}")).unwrap_or_default();
        let suite = |test: &Test| format!("{}: {}{target}", single.file, test.suite);
        tests.extend(single.tests.into_iter().map(|test| Test { suite: suite(&test), ..test }));
        pages.push(ReportFile { path: page_name(index).into(), bytes: single.page });
    }
    let files = files(&head, &body, tests, rows).into_iter().chain(pages).collect();
    Collection { verdict: head.verdict, records, yields, cautions: head.cautions, files }
}

fn page_name(index: usize) -> String {
    format!("report-{}.html", index + 1)
}

fn head(populations: &[Population], yields: &[Yield], singles: &[Single]) -> Head {
    let units =
        populations.iter().flat_map(|population| &population.units).map(|unit| unit.verdict());
    let others = singles.iter().map(|single| single.head.verdict);
    let summaries =
        [("unit", units.clone().collect::<Vec<_>>()), ("other record", others.clone().collect())]
            .into_iter()
            .filter(|(_, verdicts)| !verdicts.is_empty())
            .map(|(noun, verdicts)| {
                summary(if populations.is_empty() { "record" } else { noun }, verdicts.into_iter())
            });
    // One unit's broken bench must not hide another's failure, nor one run's pass another's skip.
    let all = units
        .chain(others)
        .map(|it| if it == Verdict::Skipped { Verdict::Inconclusive } else { it });
    let verdict =
        all.clone().find(|&it| it == Verdict::Fail).unwrap_or_else(|| Verdict::overall(all));

    let lots: Vec<&str> = (grouped(yields.iter().filter_map(|it| it.lot.as_deref()), |&lot| lot)
        .iter())
    .map(|same| same[0])
    .collect();
    let (kind, title) = match (populations, lots.len()) {
        ([], _) => ("Several records", "Runs and trace checks".to_owned()),
        (_, 0) => ("Lot report", "Units without a lot".to_owned()),
        (_, 1) => ("Lot report", format!("Lot {}", lots[0])),
        _ => ("Lot report", format!("Lots {}", listed(&lots, 4))),
    };
    let mut head = Head::new(kind, title, verdict, summaries.collect::<Vec<_>>().join("; "));

    let targets = populations.iter().map(Population::target);
    let targets: Vec<_> = targets.chain(singles.iter().filter_map(|it| it.head.target)).collect();
    let kinds: Vec<String> =
        grouped(&targets, |it| it.to_string()).iter().map(|same| same[0].to_string()).collect();
    match kinds.len() {
        0 | 1 => head.target = targets.first().copied(),
        _ => head.cautions.push(format!("These records mix targets: {}.", kinds.join(", "))),
    }
    match populations {
        [] => {}
        [only] => {
            head.fact("Tested as", only.name());
            head.cautions.extend(only.cautions());
        }
        several => head.cautions.push(format!(
            "The units are of {} kinds, which are counted apart: {}.",
            several.len(),
            several.iter().map(Population::name).collect::<Vec<_>>().join("; ")
        )),
    }
    let starts = || populations.iter().flat_map(Population::starts);
    if let (Some(first), Some(last)) = (starts().min(), starts().max()) {
        head.fact("First attempt", format!("{first:.0}"));
        head.fact("Last attempt", format!("{last:.0}"));
    }
    head
}

fn body(populations: &[Population], singles: &[Single]) -> Markup {
    let heading = ["Verdict", "Record", "Target", "Result"];
    html! {
        @for population in populations {
            @if populations.len() > 1 {
                h1.population { (population.name()) }
                (target_notice(population.target()))
                @for caution in population.cautions() { p.notice { (caution) } }
            }
            (lot::body(population))
        }
        (section("Runs and trace checks", table_of(usize::MAX, &heading, singles.iter().enumerate(), |(index, single)| html! {
            td.tight { (badge(single.head.verdict)) }
            td { a href=(page_name(index)) { (single.head.title) } br; small.muted { (single.file) } }
            td.tight { @if let Some(target) = single.head.target { (target) } @else { "a trace" } }
            td { (single.head.summary) }
        })))
    }
}
