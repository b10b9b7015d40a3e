//! What reached the module.
//!
//! The bridge's own waveform is the evidence. An analyzer confirms as much of it as its channels
//! and its sample rate can show. It can expose a faulty bench, but it never makes a result less sure.

use lcdproof_chips::rule::{Measure, Party, Rule};
use lcdproof_record::{TraceFindings, Verdict};
use lcdproof_spec::{Outcome, Plan};

use crate::{BenchError, capture::Evidence, commanded::Commanded, strobes::Strobes};

/// Completes a case's outcome.
pub(crate) fn weigh(
    case: &Plan,
    commanded: Commanded,
    capture: Option<Evidence>,
) -> Result<Outcome, BenchError> {
    let Commanded { outcome, mut findings, strobes } = commanded;
    let nearness = case.nearness(&findings);
    if let Some(capture) = capture {
        confirm(case, &mut findings, &strobes, capture)?;
    }
    Ok(Outcome { findings: Some(findings), nearness, ..outcome })
}

fn confirm(
    case: &Plan,
    findings: &mut TraceFindings,
    made: &Strobes,
    capture: Evidence,
) -> Result<(), BenchError> {
    let finest = capture.uncertainty * 2;
    let follows_pulses = made.shortest_pulse >= finest;
    let sees_every_pulse = follows_pulses && capture.is_whole;
    let least = if sees_every_pulse { made.pulses } else { made.pulses.min(1) };
    if !(least..=made.pulses).contains(&capture.strobes.pulses) {
        return Err(BenchError::Unseen { seen: capture.strobes.pulses, made: made.pulses });
    }
    if !follows_pulses {
        return Ok(());
    }

    let is_legal = adopt_intervals(case, findings, capture.findings);
    if is_legal && sees_every_pulse && made.shortest_margin >= finest {
        let compared = capture.probed & Strobes::PAYLOAD & !made.undefined;
        let differs = |&line: &_| capture.strobes.highs[line as usize] != made.highs[line as usize];
        if let Some(line) = compared.iter().find(differs) {
            let bus = case.rig.profile.bus(case.rig.interface);
            return Err(BenchError::OtherLevels { line: bus.line_name(line) });
        }
    }
    Ok(())
}

/// Takes the analyzer's measurements of the host's intervals, and any violation that it is sure of.
/// Returns whether it found none.
fn adopt_intervals(case: &Plan, findings: &mut TraceFindings, seen: TraceFindings) -> bool {
    findings.sample_rate_hz = seen.sample_rate_hz;
    let mut is_legal = true;
    let rules = case.rig.profile.controller.rules.iter().zip(&mut findings.rules).zip(seen.rules);
    for ((rule, made), seen) in rules {
        if !is_host_interval(rule) {
            made.timing = None;
        } else if seen.verdict == Verdict::Fail {
            *made = seen;
            is_legal = false;
        } else {
            made.timing = seen.timing;
        }
    }
    is_legal
}

/// Any other rule rests on bytes, which an analyzer gets wrong where they move close to a strobe.
fn is_host_interval(rule: &Rule) -> bool {
    rule.party == Party::Host && matches!(rule.measure, Measure::Intervals(_))
}
