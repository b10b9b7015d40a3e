//! The little of a qualification that a lot's report needs, so that a thousand fit in memory.

use jiff::Timestamp;
use lcdproof_bus::{Interface, Time, Voltage};
use lcdproof_record::{Bound, Certainty, QualifyRecord, Stage, TargetKind, Verdict};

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
    pub(super) failures: Vec<(Stage, String)>,
    pub(super) samples: Vec<(Parameter, Sample)>,
    /// Each behaviour that was observed, and what it was.
    pub(super) behaviours: Vec<(String, String)>,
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

impl Parameter {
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
            failures: record.failures(),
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

fn samples(record: &QualifyRecord) -> Vec<(Parameter, Sample)> {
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
    margins.chain(readings).collect()
}

fn behaviours(record: &QualifyRecord) -> Vec<(String, String)> {
    let steps = record.cases.iter().flat_map(|case| {
        grouped(&case.observations, |seen| (&seen.step, &seen.what)).into_iter().map(|same| {
            let got: Vec<&str> = same.iter().map(|seen| seen.got.as_str()).collect();
            (format!("{}, step {}, {}", case.id, same[0].step, same[0].what), got.join("; "))
        })
    });
    steps.collect()
}
