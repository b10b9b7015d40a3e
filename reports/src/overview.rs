//! The page over several records.

use lcdproof_record::{TargetKind, Verdict, counted};
use maud::{Markup, html};

use crate::{
    html::{badge, section, table_of, target_notice},
    lot::{self, Population, Yield},
    subject::Head,
    words::{grouped, listed, summary},
};

/// Every JUnit suite repeats the cautions, so their number must not grow with the records'.
const MOST_TOLERANCE_CAUTIONS: usize = 20;

/// A run or a check, which keeps a page of its own.
pub(crate) struct Single {
    file: String,
    title: String,
    verdict: Verdict,
    summary: String,
    target: Option<TargetKind>,
    tolerance: Option<String>,
}

impl Single {
    pub(crate) fn new(file: String, head: Head) -> Self {
        let Head { title, verdict, summary, target, tolerance, .. } = head;
        Self { file, title, verdict, summary, target, tolerance }
    }
}

pub(crate) fn page_name(index: usize) -> String {
    format!("report-{}.html", index + 1)
}

/// `copies` is the number of files that only repeated another.
pub(crate) fn head(
    populations: &[Population],
    yields: &[Yield],
    singles: &[Single],
    (records, copies): (usize, usize),
) -> Head {
    let units =
        populations.iter().flat_map(|population| &population.units).map(|unit| unit.verdict());
    let others = singles.iter().map(|single| single.verdict);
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
    let targets: Vec<_> = targets.chain(singles.iter().filter_map(|it| it.target)).collect();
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
    head.fact("Records", records);
    if copies > 0 {
        head.cautions
            .push(format!("Left out {} that only repeated another.", counted(copies, "file")));
    }
    head.cautions.extend(tolerance_cautions(singles));
    head
}

fn tolerance_cautions(singles: &[Single]) -> Vec<String> {
    let mut all =
        singles.iter().filter_map(|it| Some(format!("{}: {}", it.file, it.tolerance.as_ref()?)));
    let mut shown: Vec<String> = all.by_ref().take(MOST_TOLERANCE_CAUTIONS).collect();
    if let more @ 1.. = all.count() {
        let records = counted(more, "other record");
        shown.push(format!("Passes also rest on the bench's tolerance in {records}."));
    }
    shown
}

pub(crate) fn body(populations: &[Population], singles: &[Single]) -> Markup {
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
            td.tight { (badge(single.verdict)) }
            td { a href=(page_name(index)) { (single.title) } br; small.muted { (single.file) } }
            td.tight { @if let Some(target) = single.target { (target) } @else { "a trace" } }
            td { (single.summary) }
        })))
    }
}
