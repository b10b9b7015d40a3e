//! Many qualifications, as units and their yield.

mod attempt;
mod page;
mod pool;
mod statistics;

use std::sync::Arc;

use lcdproof_record::{Stage, TargetKind, Verdict, counted};
use serde::Serialize;

pub(crate) use attempt::{Attempt, Attempts};
pub(crate) use page::body;
pub(crate) use statistics::Distribution;

use crate::{
    junit::Test,
    qualify::is_expected,
    words::{grouped, listed},
};

/// The attempts on one serial number of one lot, in order. There is at least one.
pub(crate) struct Unit<'a>(Vec<&'a Attempt>);

impl<'a> Unit<'a> {
    fn latest(&self) -> &'a Attempt {
        self.0[self.0.len() - 1]
    }

    fn lot(&self) -> &'a str {
        self.latest().lot.as_deref().unwrap_or("(no lot)")
    }

    fn passed_first(&self) -> bool {
        self.0.iter().find_map(|attempt| attempt.judgement()) == Some(Verdict::Pass)
    }

    /// An attempt without a judgement withdraws an earlier pass, but not an earlier failure.
    pub(crate) fn verdict(&self) -> Verdict {
        let judged = self.0.iter().rev().find_map(|attempt| attempt.judgement());
        match (judged, self.latest().verdict) {
            (Some(Verdict::Fail), _) => Verdict::Fail,
            (_, verdict @ (Verdict::Pass | Verdict::Error)) => verdict,
            _ => Verdict::Inconclusive,
        }
    }

    /// Whether it owes its pass to a retest that was not the test that it failed.
    fn passed_another_test(&self) -> bool {
        let test = |it: &'a Attempt| (&it.conditions, &it.specs, &it.profile);
        let latest = self.latest();
        let skips_more = |failed: &Attempt| {
            failed.failures.iter().any(|failure| latest.skipped_stages.contains(&failure.0))
        };
        let mut failed = self.0.iter().filter(|it| it.judgement() == Some(Verdict::Fail));
        self.verdict() == Verdict::Pass
            && failed.any(|it| test(it) != test(latest) || skips_more(it))
    }

    /// Like `fail, then pass`.
    fn history(&self) -> String {
        let word = |attempt: &&Attempt| match attempt.finished {
            true => attempt.verdict.to_string(),
            false => format!("{} (unfinished)", attempt.verdict),
        };
        self.0.iter().map(word).collect::<Vec<_>>().join(", then ")
    }

    /// Everything that it failed in any attempt, once.
    fn failures(&self) -> Vec<&'a (Stage, String)> {
        let all = self.0.iter().flat_map(|attempt| &attempt.failures).map(Arc::as_ref);
        grouped(all, |&failure| failure).iter().map(|same| same[0]).collect()
    }

    fn failure_names(&self, most: usize) -> String {
        listed(&self.failures().iter().map(|failure| &failure.1).collect::<Vec<_>>(), most)
    }
}

/// The units of one module that were tested in one way. There is at least one.
pub(crate) struct Population<'a> {
    pub(crate) units: Vec<Unit<'a>>,
}

/// How many units of a lot passed.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
pub struct Yield {
    /// The module, its interface and supply, and the kind of target.
    pub population: String,
    pub lot: Option<String>,
    pub units: usize,
    pub passed_first: usize,
    pub passed: usize,
    pub failed: usize,
}

impl<'a> Population<'a> {
    pub(crate) fn all(attempts: &'a [Attempt]) -> Vec<Self> {
        let mut sorted: Vec<&Attempt> = attempts.iter().collect();
        sorted.sort_by_key(|it| (&it.setting.module, &it.lot, &it.serial, it.started, it.number));
        let population = |attempts: Vec<&'a Attempt>| Self {
            units: grouped(attempts, |&it| (&it.lot, &it.serial)).into_iter().map(Unit).collect(),
        };
        grouped(sorted, |&it| &it.setting).into_iter().map(population).collect()
    }

    pub(crate) fn name(&self) -> String {
        let setting = &self.units[0].latest().setting;
        format!(
            "{}, {} at {}, {}",
            setting.module, setting.interface, setting.supply, setting.target
        )
    }

    fn lots(&self) -> impl Iterator<Item = &[Unit<'a>]> {
        self.units.chunk_by(|a, b| a.latest().lot == b.latest().lot)
    }

    fn yield_of(&self, units: &[Unit]) -> Yield {
        let with = |verdict| units.iter().filter(|unit| unit.verdict() == verdict).count();
        Yield {
            population: self.name(),
            lot: units[0].latest().lot.clone(),
            units: units.len(),
            passed_first: units.iter().filter(|unit| unit.passed_first()).count(),
            passed: with(Verdict::Pass),
            failed: with(Verdict::Fail),
        }
    }

    pub(crate) fn yields(&self) -> Vec<Yield> {
        self.lots().map(|units| self.yield_of(units)).collect()
    }

    pub(crate) fn tests(&self) -> impl Iterator<Item = Test> {
        self.units.iter().map(|unit| {
            let (latest, suite) = (unit.latest(), format!("{}, lot {}", self.name(), unit.lot()));
            let message = format!("attempts: {}", unit.history());
            let detail = format!("{message}\nfailed: {}\n{}", unit.failure_names(20), latest.file);
            Test { detail, ..Test::new(&suite, &latest.serial, unit.verdict(), message) }
        })
    }

    /// What makes the units less alike than their figures suggest, as sentences.
    pub(crate) fn cautions(&self) -> Vec<String> {
        let latest = || self.units.iter().map(Unit::latest);
        let mut cautions = Vec::new();
        let retested: Vec<&str> = (self.units.iter().filter(|unit| unit.passed_another_test()))
            .map(|unit| unit.latest().serial.as_str())
            .collect();
        if !retested.is_empty() {
            cautions.push(format!(
                "Failed, then passed under other conditions or specs, or without the stage that failed: {}.",
                listed(&retested, 10)
            ));
        }
        let versions = grouped(latest(), |it| (&it.specs, &it.profile)).len();
        if versions > 1 {
            cautions.push(format!(
                "The units were tested with {versions} different sets of specs and profile."
            ));
        }
        let conditions: Vec<String> = (grouped(latest(), |it| &it.conditions).iter())
            .map(|same| match same[0].conditions.as_str() {
                "" => format!("none given ({})", same.len()),
                text => format!("{text} ({})", same.len()),
            })
            .collect();
        if conditions.len() > 1 {
            cautions.push(format!("The conditions differ: {}.", listed(&conditions, 6)));
        }
        let skipped: Vec<String> = (Stage::ALL.into_iter().filter(|&stage| is_expected(stage)))
            .map(|stage| (stage, latest().filter(|it| it.skipped_stages.contains(&stage)).count()))
            .filter(|&(_, count)| count > 0)
            .map(|(stage, count)| format!("{stage} on {}", counted(count, "unit")))
            .collect();
        if !skipped.is_empty() {
            cautions.push(format!(
                "Stages skipped, and so not covered by the yield: {}.",
                skipped.join(", ")
            ));
        }
        let tolerated: Vec<_> = latest().filter_map(|it| it.tolerated).collect();
        if let Some(widest) = tolerated.iter().max() {
            cautions.push(format!(
                "Passes rest on the bench's tolerance on {}, which may be up to {widest} outside a limit.",
                counted(tolerated.len(), "unit")
            ));
        }
        cautions
    }

    /// Each unit gives its latest value.
    fn distributions(&self) -> Vec<Distribution<'a>> {
        let samples = self.units.iter().flat_map(|unit| {
            let newest_first = unit.0.iter().rev().flat_map(|attempt| &attempt.samples);
            grouped(newest_first, |&entry| &entry.0.name).into_iter().map(|same| same[0])
        });
        let groups = grouped(samples, |&entry| entry.0.identity());
        let distribution = |same: Vec<&'a (Arc<attempt::Parameter>, attempt::Sample)>| {
            let coarsest =
                same.iter().map(|&entry| &entry.0).max_by(|a, b| a.step.total_cmp(&b.step));
            let samples = same.iter().map(|entry| entry.1).collect();
            Distribution { parameter: coarsest.unwrap_or(&same[0].0), samples }
        };
        groups.into_iter().map(distribution).collect()
    }

    pub(crate) fn target(&self) -> TargetKind {
        self.units[0].latest().target
    }

    /// When each attempt started.
    pub(crate) fn starts(&self) -> impl Iterator<Item = jiff::Timestamp> {
        self.units.iter().flat_map(|unit| &unit.0).map(|attempt| attempt.started)
    }
}
