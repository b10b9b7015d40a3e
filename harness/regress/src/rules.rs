//! One rule's result against the baseline's.
//!
//! Counts and margins decide, not the baseline's verdicts: what was allowed then may not be now.

use lcdproof_bus::Time;
use lcdproof_chips::Controller;
use lcdproof_record::{BaselineChange, RuleResult, Verdict, Worst};

/// What has changed: in the rule, and then in each of its transitions. `error` is how far two
/// measurements of one interval may differ.
pub(crate) fn changes(
    before: Option<&RuleResult>,
    now: &mut RuleResult,
    error: Time,
) -> Vec<BaselineChange> {
    let whole = match before {
        None => new_rule(now),
        Some(before) if before.transitions.is_empty() || now.transitions.is_empty() => {
            compare(Some(before), now, error)
        }
        Some(before) => return by_transition(before, now, error),
    };
    // The baseline has no figures for the transitions, so they stand as the whole rule does.
    if now.verdict != Verdict::Fail {
        for part in now.transitions.iter_mut().filter(|part| is_failing(part.verdict)) {
            part.verdict = now.verdict;
        }
    }
    whole.into_iter().collect()
}

fn is_failing(verdict: Verdict) -> bool {
    matches!(verdict, Verdict::Fail | Verdict::Inconclusive)
}

/// A baseline lists every rule that its version of lcdproof knew. It cannot say whether the driver
/// has got worse at a later one, so that is shown and does not fail.
fn new_rule(now: &mut RuleResult) -> Option<BaselineChange> {
    if suspects(now) == 0 {
        return None;
    }
    let detail = format!(
        "the baseline is older than this rule (violations: {}); record a new baseline to hold \
         later traces to it",
        now.violations
    );
    if is_failing(now.verdict) {
        (now.verdict, now.reason) = (Verdict::Warning, Some(detail.clone()));
    }
    let verdict = if now.verdict == Verdict::Allowed { now.verdict } else { Verdict::Warning };
    Some(BaselineChange { subject: now.id.clone(), verdict, detail })
}

/// Each kind of transition is held to its own figures, so that a fix to one cannot hide a loss in
/// another. The whole rule then stands as the worst of them does.
fn by_transition(before: &RuleResult, now: &mut RuleResult, error: Time) -> Vec<BaselineChange> {
    let mut parts = Vec::new();
    for part in &mut now.transitions {
        let earlier = before.transitions.iter().find(|earlier| earlier.id == part.id);
        parts.extend(compare(earlier, part, error));
    }
    let is_gone = |earlier: &&RuleResult| now.transitions.iter().all(|part| part.id != earlier.id);
    let mended = before.transitions.iter().filter(is_gone).filter(|earlier| earlier.violations > 0);
    parts.extend(mended.map(|earlier| {
        let detail = format!("no longer occurs (violations: {} before)", earlier.violations);
        change(earlier, Verdict::Pass, detail)
    }));

    let was_failing = is_failing(now.verdict);
    let mut whole = compare(Some(before), now, error);
    let verdict = match Verdict::overall(now.transitions.iter().map(|part| part.verdict)) {
        failing if is_failing(failing) => failing,
        _ => Verdict::Allowed,
    };
    if was_failing && verdict != now.verdict {
        let deciding = now.transitions.iter().filter(|part| part.verdict == verdict);
        let names = deciding.map(RuleResult::short_name).collect::<Vec<_>>().join(", ");
        let detail = match verdict {
            Verdict::Fail => format!("worse in {names}"),
            Verdict::Inconclusive => format!("this trace cannot tell whether {names} is worse"),
            _ => "each kind of transition is no worse, or is within its floor".to_owned(),
        };
        (now.verdict, now.reason) = (verdict, Some(format!("against the baseline: {detail}")));
        whole = Some(change(now, verdict, detail));
    }
    whole.into_iter().chain(parts).collect()
}

/// What has changed in one rule or one transition, if anything.
fn compare(
    before: Option<&RuleResult>,
    now: &mut RuleResult,
    error: Time,
) -> Option<BaselineChange> {
    if !is_exercised(now) {
        return no_longer_exercised(before?);
    }
    let (verdict, detail) = match before {
        _ if suspects(now) == 0 => (Verdict::Pass, kept(before?, now, error)?),
        Some(before) if before.violations > 0 => still_broken(before, now, error),
        _ => was_not_broken(before, now),
    };
    if now.verdict == Verdict::Allowed && verdict != Verdict::Pass {
        return Some(BaselineChange { subject: now.id.clone(), verdict: now.verdict, detail });
    }
    // What the trace cannot prove against a floor is no failure for being worse than before.
    let is_near_floor = now.floor_ns.is_some() && now.verdict == Verdict::Inconclusive;
    let verdict = if is_near_floor && verdict == Verdict::Fail { now.verdict } else { verdict };
    if is_failing(now.verdict) && verdict != now.verdict {
        (now.verdict, now.reason) = (verdict, Some(format!("against the baseline: {detail}")));
    }
    Some(change(now, verdict, detail))
}

/// A rule that has gone quiet may only have lost its probe, or its part of the trace.
pub(crate) fn no_longer_exercised(before: &RuleResult) -> Option<BaselineChange> {
    let detail = format!(
        "no longer exercised (checked: {} before); if that is intended, record a new baseline",
        before.checked
    );
    is_exercised(before).then(|| change(before, Verdict::Inconclusive, detail))
}

/// A rule that no datasheet demands leaves the exit code alone here too.
fn change(rule: &RuleResult, verdict: Verdict, detail: String) -> BaselineChange {
    let controller = rule.id.split('.').next().and_then(Controller::named);
    let known = controller.and_then(|controller| controller.rule(&rule.id));
    let is_excused = known.is_some_and(|rule| rule.advisory) && verdict != Verdict::Pass;
    let verdict = if is_excused { Verdict::Warning } else { verdict };
    BaselineChange { subject: rule.id.clone(), verdict, detail }
}

fn is_exercised(rule: &RuleResult) -> bool {
    rule.checked > 0 || rule.unsettled > 0
}

/// The most violations that there can really have been.
fn suspects(rule: &RuleResult) -> u64 {
    rule.violations.saturating_add(rule.unsettled)
}

fn worst(rule: &RuleResult) -> Option<Worst> {
    rule.timing?.worst
}

/// The least margin now and before.
fn margins(before: &RuleResult, now: &RuleResult) -> Option<(Time, Time)> {
    Some((worst(now)?.margin_ns.0, worst(before)?.margin_ns.0))
}

fn kept(before: &RuleResult, now: &RuleResult, error: Time) -> Option<String> {
    if before.violations > 0 {
        return Some(format!("no longer broken (violations: {} before)", before.violations));
    }
    let (margin, was) = margins(before, now).filter(|&(margin, was)| margin < was - error)?;
    Some(format!("still kept, with a margin of {margin} where it was {was}"))
}

fn was_not_broken(before: Option<&RuleResult>, now: &RuleResult) -> (Verdict, String) {
    let past = match before.filter(|before| is_exercised(before)) {
        None => "the baseline did not exercise it",
        Some(before) if before.unsettled > 0 => "the baseline could not settle it",
        Some(_) => "the baseline kept it",
    };
    match now.violations {
        0 => (Verdict::Inconclusive, format!("this trace cannot settle it; {past}")),
        count => (Verdict::Fail, format!("newly broken (violations: {count}); {past}")),
    }
}

fn still_broken(before: &RuleResult, now: &RuleResult, error: Time) -> (Verdict, String) {
    let mut figures = format!("violations: {}, before {}", now.violations, before.violations);
    if now.unsettled > 0 || before.unsettled > 0 {
        figures += &format!("; unsettled: {}, before {}", now.unsettled, before.unsettled);
    }
    let margins = margins(before, now);
    if let Some((margin, was)) = margins {
        figures += &format!("; margin: {margin}, before {was}");
    }
    let is_proved = now.violations > 0;
    let (verdict, what) = match (margins, larger_shortfall(before, now, error)) {
        (Some((margin, was)), _) if is_proved && margin < was - error => {
            (Verdict::Fail, "a worse margin".into())
        }
        _ if now.violations > suspects(before) => (Verdict::Fail, "more violations".into()),
        (_, Some(what)) => (Verdict::Fail, what),
        _ if suspects(now) > suspects(before) || !is_proved => {
            (Verdict::Inconclusive, "this trace cannot tell whether it is worse".into())
        }
        (None, _) if worst(now).is_some() => {
            (Verdict::Inconclusive, "the baseline has no margin to compare with".into())
        }
        _ => (Verdict::Allowed, "no worse".into()),
    };
    (verdict, format!("{what} ({figures})"))
}

/// One very bad interval, such as the wait after Clear, would hide that all the others got worse.
fn larger_shortfall(before: &RuleResult, now: &RuleResult, error: Time) -> Option<String> {
    let (total, was) = (worst(now)?.shortfall_ns?.0, worst(before)?.shortfall_ns?.0);
    // An interval that the baseline left unsettled may have been short by up to the error.
    let intervals = now.violations.saturating_add(before.unsettled);
    let slack = error * i64::try_from(intervals).unwrap_or(i64::MAX);
    (total > was + slack).then(|| format!("the violations miss by {total} in all, before {was}"))
}

#[cfg(test)]
mod tests {
    use super::*;
    use Verdict::*;
    use serde_json::json;

    /// Checks, violations, unsettled checks, least margin and total shortfall in nanoseconds.
    type Figures = (u64, u64, u64, i64, i64);

    fn rule(id: &str, (checked, violations, unsettled, margin, shortfall): Figures) -> RuleResult {
        let verdict = match (checked, violations, unsettled) {
            (0, ..) => Unchecked,
            (_, 0, 0) => Pass,
            (_, 0, _) => Inconclusive,
            _ => Fail,
        };
        serde_json::from_value(json!({
            "id": id, "summary": "", "verdict": verdict, "checked": checked,
            "violations": violations, "unsettled": unsettled, "limit_ns": 1000, "bound": "min",
            "worst_ns": 1000 + margin, "margin_ns": margin, "worst_from_ns": 0,
            "shortfall_ns": shortfall,
        }))
        .unwrap()
    }

    const KEPT: Figures = (9, 0, 0, 500, 0);
    const BROKEN: Figures = (9, 3, 0, -500, 900);
    const UNSETTLED: Figures = (9, 0, 3, 0, 0);
    const UNCHECKED: Figures = (0, 0, 0, 0, 0);

    #[rstest::rstest]
    #[case(BROKEN, BROKEN, Allowed, "no worse")]
    #[case(BROKEN, (9, 2, 0, -100, 200), Allowed, "no worse")]
    #[case(BROKEN, (9, 3, 0, -520, 960), Allowed, "no worse")]
    #[case(BROKEN, (9, 1, 0, -521, 521), Fail, "a worse margin")]
    #[case(BROKEN, (9, 4, 0, -100, 400), Fail, "more violations")]
    #[case(BROKEN, (9, 3, 0, -500, 961), Fail, "961 ns in all")]
    #[case(BROKEN, (9, 3, 1, -500, 900), Inconclusive, "cannot tell")]
    #[case(BROKEN, UNSETTLED, Inconclusive, "cannot tell")]
    #[case((9, 3, 2, -500, 900), (9, 4, 1, -500, 915), Allowed, "no worse")]
    #[case(BROKEN, KEPT, Pass, "no longer broken")]
    #[case(BROKEN, UNCHECKED, Inconclusive, "no longer exercised")]
    #[case(KEPT, UNCHECKED, Inconclusive, "no longer exercised")]
    #[case(KEPT, BROKEN, Fail, "newly broken")]
    #[case(UNCHECKED, BROKEN, Fail, "did not exercise")]
    #[case(UNSETTLED, BROKEN, Fail, "could not settle")]
    #[case(KEPT, UNSETTLED, Inconclusive, "the baseline kept it")]
    #[case(UNSETTLED, UNSETTLED, Inconclusive, "cannot settle")]
    #[case(KEPT, (9, 0, 0, 100, 0), Pass, "still kept")]
    fn only_what_recurs_is_accepted(
        #[case] before: Figures,
        #[case] now: Figures,
        #[case] verdict: Verdict,
        #[case] detail: &str,
    ) {
        let (before, mut now) = (rule("st7920.e-cycle", before), rule("st7920.e-cycle", now));
        let change = compare(Some(&before), &mut now, Time::ns(20)).unwrap();
        assert_eq!(change.verdict, verdict);
        assert!(change.detail.contains(detail), "{}", change.detail);
        assert!([verdict, Unchecked].contains(&now.verdict));
    }

    #[test]
    fn allowed_and_advisory_rules_are_shown_but_do_not_fail() {
        let mut allowed = RuleResult { verdict: Allowed, ..rule("st7920.e-cycle", BROKEN) };
        assert_eq!(compare(None, &mut allowed, Time::ZERO).unwrap().verdict, Allowed);
        let mut advisory = RuleResult { verdict: Warning, ..rule("st7920.half-word", BROKEN) };
        assert_eq!(compare(None, &mut advisory, Time::ZERO).unwrap().verdict, Warning);
    }
}
