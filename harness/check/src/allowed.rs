//! Applies the user's allowances to the datasheet's verdicts.

use lcdproof_chips::{Allowances, AllowedRule, COMMON_PRACTICE};
use lcdproof_record::{Nanoseconds, RuleResult, TraceFindings, Verdict};

use crate::{
    Checker,
    floor::{Miss, longest_relaxed},
    ledger::{Measurement, Tally},
    results,
    sampling::Judgement,
    transition::Transition,
};

/// Accepts what is allowed, and says so if common practice would accept every failure that is left.
pub(crate) fn apply(checker: &Checker, allowances: &Allowances, findings: &mut TraceFindings) {
    let mut allowances = allowances.clone();
    for (rule, reason) in &checker.shared.options.allowed {
        allowances.add(AllowedRule::outright(rule).because(reason.clone()));
    }
    let mut with_practice = allowances.clone();
    with_practice.add_common_practice();

    let controller = checker.shared.profile.controller;
    let tallies = checker.shared.ledger.whole_rules();
    for (tally, result) in tallies.iter().zip(&mut findings.rules) {
        if let Some(allowed) = allowances.of(controller, tally.rule) {
            allow(checker, tally, &allowed, result);
        }
    }

    let verdict = findings.verdict();
    let is_covered = |(tally, _): (&Tally, _)| {
        let allowed = with_practice.of(controller, tally.rule);
        allowed.is_some_and(|allowed| objection(checker, tally, &allowed).is_none())
    };
    let mut worst = tallies.iter().zip(&findings.rules).filter(|(_, rule)| rule.verdict == verdict);
    if matches!(verdict, Verdict::Fail | Verdict::Inconclusive) && worst.all(is_covered) {
        let what = if verdict == Verdict::Fail { "fails" } else { "is inconclusive" };
        findings.advice = Some(format!(
            "Common practice covers every rule that {what} here: widely used drivers do the same, \
             and work on most modules. To accept that, add --allow {COMMON_PRACTICE}. \
             `lcdproof list allowances` gives the evidence and the risk."
        ));
    }
}

fn allow(checker: &Checker, tally: &Tally, allowed: &AllowedRule, result: &mut RuleResult) {
    for (part, result) in results::transitions(checker, tally).zip(&mut result.transitions) {
        allow(checker, part, allowed, result);
    }
    let keeps_its_limit = matches!(tally.transition, Some(Transition::After(_)));
    result.floor_ns = allowed.floor().filter(|_| !keeps_its_limit).map(Nanoseconds);
    if result.violations + result.unsettled == 0 {
        return;
    }
    let Some(Objection { judgement, why }) = objection(checker, tally, allowed) else {
        result.verdict = Verdict::Allowed;
        result.reason = allowed.reason().map(String::from);
        return;
    };
    if result.verdict == Verdict::Fail && judgement == Judgement::Unsettled {
        result.verdict = Verdict::Inconclusive;
    }
    result.reason = Some(why);
    // The first violations may all be ones that the floor accepts.
    let failing = result.transitions.iter().find(|part| part.verdict == Verdict::Fail);
    if let Some(part) = failing {
        result.examples = part.examples.clone();
    }
}

/// Why an allowance does not cover a rule.
struct Objection {
    /// Whether it is certain that the floor was broken.
    judgement: Judgement,
    why: String,
}

fn objection(checker: &Checker, tally: &Tally, allowed: &AllowedRule) -> Option<Objection> {
    let floor = allowed.floor()?;
    let (profile, sampling) = (&checker.shared.profile, &checker.shared.ledger.sampling);
    let longest_relaxed = longest_relaxed(profile, tally.rule);
    let describe = |miss: Miss| {
        let Measurement { to: at, limit, .. } = miss.measurement;
        let value = miss.measurement.value();
        let side = if miss.judgement == Judgement::Broken { "past" } else { "very close to" };
        if limit > longest_relaxed {
            format!("a long instruction needs its {limit} under any floor, and got {value} at {at}")
        } else if tally.rule.needs_reads {
            format!("with no read, a wait of {value} at {at} is {side} the floor of {floor}")
        } else {
            format!("a time of {value} at {at} is {side} the floor of {floor}")
        }
    };
    let (judgement, why) = match tally.misses.past_floor(floor, longest_relaxed, sampling) {
        Some(miss) if miss.judgement == Judgement::Broken => match results::doubt(checker, tally) {
            Some(why) => (Judgement::Unsettled, why),
            None => (Judgement::Broken, describe(miss)),
        },
        _ if tally.has_untimed_violation => {
            (Judgement::Broken, "a floor accepts only violations that are about a time".into())
        }
        Some(miss) => {
            let rate = results::rate_for(sampling.period_to_settle(miss.measurement.margin()));
            (Judgement::Unsettled, format!("{}, and {}", describe(miss), results::too_coarse(rate)))
        }
        None => (Judgement::Unsettled, tally.doubt?.to_owned()),
    };
    Some(Objection { judgement, why })
}
