//! An earlier check's record, and a new one against it.

use std::path::Path;

use lcdproof_bus::{SampleRate, Time};
use lcdproof_glass::{Difference, Frame, Glass};
use lcdproof_record::{
    BaselineChange, BaselineComparison, CheckRecord, ReadError, Record, TraceFindings, Verdict,
};
use lcdproof_yaml::{Problem, Source};

use crate::rules;

/// The record that later traces must be no worse than.
#[derive(Debug)]
pub struct Baseline {
    file: String,
    record: CheckRecord,
}

impl Baseline {
    /// Reads the file that `check --out` or `check --json` wrote.
    pub fn read(path: &Path) -> Result<Self, Problem> {
        Self::new(path.display().to_string(), Record::read(path))
    }

    /// As [`Baseline::read`], from the file's text.
    pub fn parse(source: &Source) -> Result<Self, Problem> {
        Self::new(source.name().to_owned(), Record::parse(source.text()))
    }

    fn new(file: String, record: Result<Record, ReadError>) -> Result<Self, Problem> {
        let record = comparable(record).map_err(|message| Problem::in_file(&file, message))?;
        Ok(Self { file, record })
    }

    pub fn frame(&self) -> &Frame {
        &self.record.glass.frame
    }

    /// Says what has changed, and turns each failure in `findings` that only recurs into
    /// [`Verdict::Allowed`], or [`Verdict::Inconclusive`] where that cannot be told.
    pub fn compare(
        &self,
        findings: &mut TraceFindings,
        glass: &Glass,
    ) -> Result<BaselineComparison, Problem> {
        let before = &self.record.findings;
        if subject(before) != subject(findings) {
            let (theirs, ours) = (subject(before), subject(findings));
            let message = format!("the baseline is of {theirs}, and this trace of {ours}");
            return Err(Problem::in_file(&self.file, message));
        }
        let error = sampling_error(before) + sampling_error(findings);
        let mut changes: Vec<BaselineChange> = findings
            .rules
            .iter_mut()
            .flat_map(|rule| rules::changes(before.rule(&rule.id), rule, error))
            .collect();
        let dropped = before.rules.iter().filter(|rule| findings.rule(&rule.id).is_none());
        changes.extend(dropped.filter_map(rules::no_longer_exercised));
        let new_frame = glass_change(&self.record.glass, glass);
        if new_frame.is_some() || findings.verdict() == Verdict::Pass {
            findings.advice = None;
        }
        changes.extend(new_frame);
        let verdicts = changes.iter().map(|change| change.verdict);
        Ok(BaselineComparison {
            file: self.file.clone(),
            verdict: Verdict::overall(verdicts.chain([Verdict::Pass])),
            transfers: before.transfers,
            bus_time_ns: before.bus_time_ns,
            sampling_error_ns: lcdproof_record::Nanoseconds(error),
            changes,
        })
    }
}

/// The record, if it is of a check that has something to compare with.
fn comparable(record: Result<Record, ReadError>) -> Result<CheckRecord, String> {
    const HINT: &str = "a baseline is the record.json that `lcdproof check --out` writes";
    let record = match record {
        Ok(Record::Check(record)) => *record,
        Ok(_) | Err(ReadError::OtherKind) => {
            return Err(format!("it is not the record of a check; {HINT}"));
        }
        Err(error @ (ReadError::NotJson(_) | ReadError::NoFormat)) => {
            return Err(format!("{error}; {HINT}"));
        }
        Err(error) => return Err(error.to_string()),
    };
    let findings = &record.findings;
    if findings.transfers == 0 || findings.rules.is_empty() {
        return Err("it records no transfer, so there is nothing to compare with".into());
    }
    if findings.sample_rate_hz.is_some_and(|hertz| SampleRate::from_hz(hertz).is_none()) {
        return Err("the record is damaged: `sample_rate_hz` is no sample rate".into());
    }
    Ok(record)
}

/// What two checks must share to be compared.
fn subject(findings: &TraceFindings) -> String {
    format!("{} on {} at {}", findings.module, findings.interface, findings.supply)
}

/// One period, and the picosecond by which it and the sample times may have been rounded.
fn sampling_error(findings: &TraceFindings) -> Time {
    let rate = findings.sample_rate_hz.and_then(SampleRate::from_hz);
    rate.map_or(Time::ZERO, |rate| rate.period() + Time::ps(1))
}

fn glass_change(before: &Glass, now: &Glass) -> Option<BaselineChange> {
    let detail = if let Some(difference) = Difference::between(&before.frame, &now.frame) {
        difference.to_string()
    } else if before.blinked != now.blinked {
        "what blinks has changed".to_owned()
    } else if before.text != now.text {
        // Without a font, all Chinese characters are drawn alike.
        format!("the text is {:?}, and was {:?}", now.text, before.text)
    } else {
        return None;
    };
    Some(BaselineChange { subject: "frame".into(), verdict: Verdict::Fail, detail })
}
