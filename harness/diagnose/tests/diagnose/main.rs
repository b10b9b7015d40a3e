//! Detection and diagnosis, on traffic that the tests make.

mod content;
mod detection;
mod host;
mod wiring;

use lcdproof_bus::Time;
use lcdproof_check::{Checker, Options};
use lcdproof_diagnose::Diagnosis;
use lcdproof_record::TraceFindings;

use host::Trace;

/// How many seeds each property runs for. `LCDPROOF_SEEDS` asks for a longer run.
fn seeds(usual: u64) -> std::ops::Range<u64> {
    0..std::env::var("LCDPROOF_SEEDS").map_or(usual, |seeds| seeds.parse().unwrap())
}

/// The findings for a capture of unknown start, with their causes.
fn diagnose(trace: &Trace) -> TraceFindings {
    let profile = trace.chip.profile();
    let (supply, options) = (&profile.supplies[0], Options::capture(trace.interface, trace.lines));
    let mut diagnosis = Diagnosis::new(&profile, supply, &options);
    let mut checker = Checker::new(&profile, supply, options);
    diagnosis.feed(&trace.changes);
    checker.feed(&trace.changes);
    let checked = checker.finish(trace.changes.last().unwrap().at + Time::ms(10));
    let mut findings = checked.findings();
    diagnosis.explain(&checked, &mut findings);
    findings
}

/// The first cause, as its id and its lines in the order of their names.
fn first_cause(findings: &TraceFindings) -> String {
    let Some(cause) = findings.causes.first() else { return String::new() };
    let mut lines = cause.lines.clone();
    lines.sort();
    format!("{} {}", cause.id, lines.join(" ")).trim_end().to_owned()
}
