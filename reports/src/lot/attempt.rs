//! The little of a qualification that a lot's report needs, so that many thousands fit in memory.

use std::{
    hash::{Hash, Hasher},
    sync::Arc,
};

use jiff::Timestamp;
use lcdproof_bus::{Interface, Time, Voltage};
use lcdproof_record::{Bound, Certainty, QualifyRecord, Stage, TargetKind, Verdict};

use super::pool::Pool;
use crate::{qualify::conditions, words::grouped};

/// Attempts are only ever counted together if this is the same.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct Setting {
    pub(super) module: String,
    pub(super) interface: Interface,
    pub(super) supply: Voltage,
    pub(super) target: String,
}

pub(crate) struct Attempt {
    pub(super) file: String,
    pub(super) setting: Setting,
    pub(super) target: TargetKind,
    pub(super) serial: String,
    pub(super) lot: Option<String>,
    pub(super) started: Timestamp,
    pub(super) number: u32,
    pub(super) verdict: Verdict,
    pub(super) finished: bool,
    pub(super) conditions: String,
    pub(super) specs: String,
    pub(super) profile: String,
    pub(super) skipped_stages: Vec<Stage>,
    /// If some case passed only by the bench's tolerance, how far out the unit may be.
    pub(super) tolerated: Option<Time>,
    pub(super) failures: Vec<Arc<(Stage, String)>>,
    pub(super) samples: Vec<(Arc<Parameter>, Sample)>,
    /// Each behaviour that was observed, and what it was.
    pub(super) behaviours: Vec<Arc<(Arc<str>, String)>>,
}

/// Attempts, which share the texts that they have in common.
#[derive(Default)]
pub(crate) struct Attempts {
    all: Vec<Attempt>,
    failures: Pool<(Stage, String)>,
    parameters: Pool<Parameter>,
    names: Pool<str>,
    behaviours: Pool<(Arc<str>, String)>,
}

impl Attempts {
    pub(crate) fn push(&mut self, attempt: Attempt) {
        let failures =
            attempt.failures.iter().map(|failure| self.failures.share(failure)).collect();
        let samples = (attempt.samples.iter())
            .map(|(parameter, sample)| (self.parameters.share(parameter), *sample))
            .collect();
        let behaviours = attempt.behaviours.iter().map(|behaviour| {
            let (name, got) = &**behaviour;
            self.behaviours.share(&Arc::new((self.names.share(name), got.clone())))
        });
        let behaviours = behaviours.collect();
        self.all.push(Attempt { failures, samples, behaviours, ..attempt });
    }

    pub(crate) fn all(&self) -> &[Attempt] {
        &self.all
    }
}

pub(crate) struct Parameter {
    pub(crate) name: String,
    /// `None` for a time in nanoseconds.
    pub(crate) unit: Option<String>,
    pub(crate) limit: f64,
    pub(crate) bound: Bound,
    /// Of the search. Zero for a reading.
    pub(crate) step: f64,
}

impl PartialEq for Parameter {
    fn eq(&self, other: &Self) -> bool {
        (self.identity(), self.bound, self.step.to_bits())
            == (other.identity(), other.bound, other.step.to_bits())
    }
}

impl Eq for Parameter {}

impl Hash for Parameter {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.identity().hash(state);
    }
}

impl Parameter {
    /// A parameter with another limit is another parameter.
    pub(super) fn identity(&self) -> (&str, Option<&str>, u64) {
        (&self.name, self.unit.as_deref(), self.limit.to_bits())
    }

    /// With its unit, to four digits.
    pub(crate) fn show(&self, value: f64) -> String {
        let value: f64 = format!("{value:.3e}").parse().unwrap_or(value);
        match &self.unit {
            Some(unit) => format!("{} {unit}", value + 0.0),
            None => Time::ps((value * 1e3).round() as i64).to_string(),
        }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Sample {
    pub(crate) value: f64,
    pub(crate) certainty: Certainty,
}

impl Attempt {
    pub(crate) fn of(record: &QualifyRecord, file: String) -> Self {
        let skipped = record.stages.iter().filter(|stage| stage.verdict == Verdict::Skipped);
        Self {
            file,
            setting: Setting {
                module: record.module.clone(),
                interface: record.interface,
                supply: record.supply,
                target: record.target.to_string(),
            },
            target: record.target,
            serial: record.serial.clone(),
            lot: record.lot.clone(),
            started: record.started,
            number: record.attempt,
            verdict: record.verdict,
            finished: record.finished,
            conditions: conditions(record),
            specs: record.hashes.specs.clone(),
            profile: record.hashes.profile.clone(),
            skipped_stages: skipped.map(|stage| stage.stage).collect(),
            tolerated: record.cases.iter().filter_map(|case| case.tolerated()).max(),
            failures: record.failures().into_iter().map(Arc::new).collect(),
            samples: samples(record),
            behaviours: behaviours(record),
        }
    }

    /// What it says of the unit, which is nothing if the bench broke or it was cut short before
    /// anything failed.
    pub(super) fn judgement(&self) -> Option<Verdict> {
        match self.verdict {
            Verdict::Pass | Verdict::Fail => Some(self.verdict),
            _ => (!self.failures.is_empty()).then_some(Verdict::Fail),
        }
    }
}

fn samples(record: &QualifyRecord) -> Vec<(Arc<Parameter>, Sample)> {
    let margins = record.margins.iter().filter_map(|margin| {
        let parameter = Parameter {
            name: margin.name.clone(),
            unit: None,
            limit: margin.limit_ns.0.as_ns(),
            bound: margin.bound,
            step: margin.resolution_ns.0.as_ns(),
        };
        Some((parameter, Sample { value: margin.value_ns?.0.as_ns(), certainty: margin.certainty }))
    });
    let readings = record.readings.iter().filter_map(|reading| {
        let &[value] = reading.values.as_deref()? else { return None };
        let (name, unit) = (reading.id.clone(), Some(reading.unit.clone()));
        let parameter = Parameter { name, unit, limit: reading.max?, bound: Bound::Max, step: 0.0 };
        Some((parameter, Sample { value, certainty: Certainty::Measured }))
    });
    margins.chain(readings).map(|(parameter, sample)| (Arc::new(parameter), sample)).collect()
}

fn behaviours(record: &QualifyRecord) -> Vec<Arc<(Arc<str>, String)>> {
    let steps = record.cases.iter().flat_map(|case| {
        grouped(&case.observations, |seen| (&seen.step, &seen.what)).into_iter().map(|same| {
            let got: Vec<&str> = same.iter().map(|seen| seen.got.as_str()).collect();
            let name = format!("{}, step {}, {}", case.id, same[0].step, same[0].what);
            Arc::new((name.into(), got.join("; ")))
        })
    });
    steps.collect()
}
