//! What each kind of record gives to the three kinds of report.

use lcdproof_bus::SampleRate;
use lcdproof_record::{BenchInfo, CaseResult, TargetKind, Verdict, tolerance_caution};
use maud::Markup;

use crate::{junit::Test, table::Row};

pub(crate) trait Subject {
    fn head(&self) -> Head;
    /// The sections of the page.
    fn body(&self) -> Markup;
    fn tests(&self) -> Vec<Test>;
    fn rows(&self) -> Vec<Row<'_>>;
}

/// What a reader must know first.
pub(crate) struct Head {
    /// Such as `Conformance run`.
    pub(crate) kind: &'static str,
    pub(crate) title: String,
    pub(crate) verdict: Verdict,
    pub(crate) summary: String,
    /// `None` for a trace, which does not say where it came from.
    pub(crate) target: Option<TargetKind>,
    /// Why the run did not finish.
    pub(crate) unfinished: Option<String>,
    /// What else qualifies the verdict, as sentences.
    pub(crate) cautions: Vec<String>,
    /// The one of them that also qualifies any report of which this record is a part.
    pub(crate) tolerance: Option<String>,
    pub(crate) serial: String,
    pub(crate) lot: String,
    pub(crate) time: String,
    pub(crate) facts: Vec<(String, String)>,
}

impl Head {
    pub(crate) fn new(
        kind: &'static str,
        title: String,
        verdict: Verdict,
        summary: String,
    ) -> Self {
        Self {
            kind,
            title,
            verdict,
            summary,
            target: None,
            unfinished: None,
            cautions: Vec::new(),
            tolerance: None,
            serial: String::new(),
            lot: String::new(),
            time: String::new(),
            facts: Vec::new(),
        }
    }

    /// An empty fact is left out.
    pub(crate) fn fact(&mut self, name: &str, value: impl ToString) {
        let value = value.to_string();
        if !value.is_empty() {
            self.facts.push((name.to_owned(), value));
        }
    }

    /// How fine the bench was, beyond its step.
    pub(crate) fn describe_bench(&mut self, bench: &BenchInfo) {
        self.fact("Bridge", bench.serial.as_deref().unwrap_or_default());
        self.fact("Skew", bench.skew_ns);
        self.fact("Round trip", bench.round_trip_ns.map(|it| it.to_string()).unwrap_or_default());
        self.fact("Tolerance", bench.tolerance_ns);
        self.fact("Analyzer", bench.analyzer.as_deref().unwrap_or("none"));
        let rate = bench.sample_rate_hz.and_then(SampleRate::from_hz);
        self.fact("Sample rate", rate.map(|rate| rate.to_string()).unwrap_or_default());
    }

    pub(crate) fn note_tolerance(&mut self, cases: &[CaseResult]) {
        self.tolerance = tolerance_caution(cases);
        self.cautions.extend(self.tolerance.clone());
    }

    pub(crate) fn set_target(&mut self, target: TargetKind, faults: &[String]) {
        self.target = Some(target);
        if !faults.is_empty() {
            self.cautions.push(format!("The emulator was given {}.", faults.join(" and ")));
        }
    }
}
