//! What `check` prints.

use lcdproof_bus::SampleRate;
use lcdproof_record::{Causes, CheckRecord, FORMAT, TraceFindings, Verdict, counted};
use serde_json::json;

use crate::{exit::Error, output::Output, pictures::PictureArgs, regression};

/// The causes and what was assumed, which open the output.
fn causes_first(record: &CheckRecord, output: &mut Output) {
    if !record.findings.causes.is_empty() {
        output.text(Causes(&record.findings));
    }
    record.detected.iter().for_each(|detected| output.text(detected));
}

/// No rule was exercised, so only the causes are worth showing.
pub(super) fn without_transfers(record: &CheckRecord, error: &Error, output: &mut Output) {
    let TraceFindings { module, interface, causes, .. } = &record.findings;
    causes_first(record, output);
    output.json(&json!({
        "format": FORMAT,
        "verdict": null,
        "error": error.message,
        "module": module,
        "interface": interface,
        "detected": record.detected,
        "causes": causes,
    }));
}

pub(super) fn record(record: &CheckRecord, pictures: &PictureArgs, output: &mut Output) {
    let findings = &record.findings;
    causes_first(record, output);
    let times = findings
        .sample_rate_hz
        .and_then(SampleRate::from_hz)
        .map_or("exact times".into(), |rate| format!("sampled at {rate}"));
    output.text(format_args!(
        "{}: {} on {} at {}, {times}",
        record.trace, findings.module, findings.interface, findings.supply
    ));
    output.text(format_args!(
        "{} in {}",
        counted(findings.transfers as usize, "transfer"),
        findings.bus_time_ns
    ));
    output.text(findings);
    pictures.show(record, output);
    if let Some(expected) = &record.expected_frame {
        match expected.difference {
            Some(difference) => {
                output.text(format_args!("\nfail frame: against {}, {difference}", expected.file))
            }
            None => output.text(format_args!("\npass frame: the same as {}", expected.file)),
        }
    }
    regression::show(record, output);
    if let Some(advice) = &findings.advice {
        output.text(format_args!("\n{advice}"));
    }
    last_line(record, output);
}

/// The verdict, anything but a rule that decided it, and a count of the rules.
fn last_line(record: &CheckRecord, output: &mut Output) {
    let findings = &record.findings;
    let tally = [
        Verdict::Pass,
        Verdict::Fail,
        Verdict::Inconclusive,
        Verdict::Allowed,
        Verdict::Warning,
        Verdict::Unchecked,
    ]
    .map(|verdict| {
        let count = findings.rules_in_use().filter(|rule| rule.verdict == verdict).count();
        (count > 0).then(|| format!("{count} {verdict}"))
    });
    let garbled =
        findings.causes.iter().find(|cause| cause.fails).map(|cause| format!("{}; ", cause.id));
    let doubted = record
        .detected
        .as_ref()
        .filter(|it| !it.doubts.is_empty())
        .map(|_| "another reading fits too; ".into());
    output.text(format_args!(
        "\n{}: {}{} ({})",
        record.verdict,
        garbled.or(doubted).unwrap_or_default(),
        counted(findings.rules_in_use().count(), "rule"),
        tally.into_iter().flatten().collect::<Vec<_>>().join(", ")
    ));
}
