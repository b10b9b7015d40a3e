//! The causes that broken rules show.

use lcdproof_bus::Time;
use lcdproof_check::Checked;
use lcdproof_chips::{
    Allowances, RamKind,
    diagnosis::{Advice, CauseKind},
    rule::TEXT_NOT_CLEARED,
};
use lcdproof_record::{RuleResult, TraceFindings, Verdict, counted};

use super::{Diagnosis, Finding, Urgency};
use crate::reading::FINE_PERIOD;

/// A cause for the rules of each kind that are broken, and that nothing has `explained` yet.
pub(super) fn causes(
    diagnosis: &Diagnosis,
    checked: &Checked,
    findings: &TraceFindings,
    explained: &[&String],
) -> Vec<Finding> {
    let mut common_practice = Allowances::default();
    common_practice.add_common_practice();
    let forgiven = checked.findings_allowing(&common_practice);
    let controller = diagnosis.profile.controller;
    let mut found: Vec<Finding> = Vec::new();
    for result in
        findings.rules.iter().filter(|rule| !explained.iter().any(|name| *name == rule.name()))
    {
        let advice = controller.rule(result.name()).and_then(|rule| controller.advice(rule));
        let Some(mut finding) = advice.and_then(|advice| of_rule(diagnosis, advice, result)) else {
            continue;
        };
        if forgiven.rule(&result.id).is_some_and(|rule| rule.verdict == Verdict::Allowed) {
            finding.urgency =
                if result.timing.is_some() { Urgency::CommonRisk } else { Urgency::CommonHabit };
            finding.text += " Widely used drivers do the same, and work on most modules.";
        }
        match found
            .iter_mut()
            .find(|other| (other.kind, other.urgency) == (finding.kind, finding.urgency))
        {
            Some(other) => {
                other.rules.append(&mut finding.rules);
                if !other.fix.contains(&finding.fix) {
                    other.fix = format!("{} {}", other.fix, finding.fix);
                }
            }
            None => found.push(finding),
        }
    }
    // A chip that is left in auto mode shows another status, which the driver then seems to ignore.
    let has = |finding: &Finding, name: &str| finding.rules.iter().any(|rule| rule == name);
    if let Some(cause) = found.iter().position(|it| has(it, "auto-mode-command"))
        && let Some(effect) = found.iter().position(|it| it.rules == ["not-ready"])
    {
        found[cause].rules.push("not-ready".into());
        found.remove(effect);
    }
    found
}

fn of_rule(diagnosis: &Diagnosis, advice: &Advice, result: &RuleResult) -> Option<Finding> {
    let kind = advice.cause?;
    let evidence = match result.verdict {
        Verdict::Fail | Verdict::Warning => evidence(result),
        Verdict::Inconclusive if kind == CauseKind::NoHoldTime => {
            moves_with_the_edge(diagnosis, result)?
        }
        _ => return None,
    };
    let finding = Finding::new(kind, format!("{} {evidence}", advice.what), result.fix.as_deref()?);
    Some(Finding { rules: vec![result.name().to_owned()], ..finding })
}

fn evidence(result: &RuleResult) -> String {
    let times = if result.violations == 1 {
        "once".to_owned()
    } else {
        counted(result.violations as usize, "time")
    };
    let worst = result.timing.and_then(|timing| Some((timing, timing.worst_ns?, timing.worst?)));
    match (worst, result.examples.first()) {
        (Some((timing, value, worst)), _) if worst.margin_ns.0 < Time::ZERO => format!(
            "That happens {times}. The worst, at {}, is {value} against a limit of {}.",
            worst.worst_from_ns, timing.limit_ns
        ),
        (_, Some(example)) if result.violations == 1 => format!("That happens once, {example}."),
        (_, Some(example)) => format!("That happens {times}, first {example}."),
        (_, None) => format!("That happens {times}."),
    }
}

/// A hold time of no samples cannot be proved short. On a fast analyzer it is still suspect, since a
/// host that sets its pins one after the other leaves at least one sample between them.
fn moves_with_the_edge(diagnosis: &Diagnosis, result: &RuleResult) -> Option<String> {
    let (timing, period) = (result.timing?, diagnosis.period());
    (timing.worst_ns?.0 <= Time::ZERO && period <= FINE_PERIOD).then(|| {
        format!(
            "At {} both change in the same sample of {period}, and the limit is {}.",
            timing.worst.map(|worst| worst.worst_from_ns).unwrap_or_default(),
            timing.limit_ns
        )
    })
}

/// Shown RAM that is known to be unwritten, since the trace saw the module start.
pub(super) fn ram_not_cleared(checked: &Checked) -> Option<Finding> {
    let unwritten = checked.unwritten();
    let (since, mask) = (unwritten.since?, unwritten.mask()?);
    checked.require_transfers().ok()?;
    let names: Vec<&str> = unwritten.areas.iter().map(|area| area.name).collect();
    let text = format!(
        "The glass shows {} that nothing has written since {since}, in {} ({}). It holds noise after power-on.",
        names.join(" and "),
        counted(mask.count_on(), "dot"),
        mask.bounds()?
    );
    let fix = match unwritten.area(RamKind::Graphics) {
        Some(_) => {
            "Write zeros to all of that RAM before it is shown. No instruction clears graphics RAM."
        }
        None => "Clear or write all of that RAM once the reset has ended, and before it is shown.",
    };
    let finding = Finding::new(CauseKind::RamNotCleared, text, fix);
    Some(Finding { rules: vec![TEXT_NOT_CLEARED.name.to_owned()], ..finding })
}
