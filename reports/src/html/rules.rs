//! Rules: what broke them, and the margins of the rest.

use lcdproof_bus::Time;
use lcdproof_record::{RuleResult, Timing, Verdict};
use maud::{Markup, html};

use super::{badge, table};
use crate::plot::{
    bars::{self, Beyond},
    waveform,
};

/// A rule that did not pass, with its violations and the lines around the worst.
pub(crate) fn card(rule: &RuleResult, place: Option<&str>) -> Markup {
    let more = rule.violations.saturating_sub(rule.examples.len() as u64);
    html! {
        article class={ "card " (rule.verdict) } {
            h3 { (badge(rule.verdict)) " " code { (rule.id) } }
            p { (rule.summary) }
            @if let Some(fix) = &rule.fix { p { strong { "Fix: " } (fix) } }
            p.muted {
                "Broken in " (rule.violations) " of " (rule.checked) " checks"
                @if rule.unsettled > 0 { ", and " (rule.unsettled) " not settled" }
                @if let Some(place) = place { ", in " (place) }
                "."
                @if let Some(floor) = rule.floor_ns { " Its floor is " (floor) "." }
                @if let Some(reason) = &rule.reason { " Reason: " (reason.trim_end_matches('.')) "." }
            }
            (transitions(rule))
            @if let Some(excerpt) = &rule.waveform {
                figure {
                    (waveform::plot(rule, excerpt))
                    figcaption {
                        @if rule.timing.is_some() { "The worst" } @else { "The first" }
                        " violation, at " (excerpt.to_ns) ". Below the axis is the time between "
                        "edges: short gaps are widened, and // marks a cut."
                    }
                }
            }
            (table(&["#At", "Instruction", "Violation"], &rule.examples, |example| html! {
                td.n.tight { (example.at_ns) }
                td { (example.instruction.as_deref().unwrap_or("–")) }
                td { (example.detail) }
            }))
            @if more > 0 { p.muted { "And " (more) " more." } }
        }
    }
}

/// How each kind of transition fared, where a rule counts them.
fn transitions(rule: &RuleResult) -> Markup {
    let heading = ["Verdict", "Transition", "#Checks", "#Broken", "#Worst", "#Limit"];
    table(&heading, &rule.transitions, |part| {
        html! {
            td.tight { (badge(part.verdict)) }
            td { (part.summary) }
            td.n { (part.checked) }
            td.n { (part.violations) }
            @if let Some(timing) = part.timing { (worst_and_limit(timing)) }
        }
    })
}

fn worst_and_limit(timing: Timing) -> Markup {
    html! {
        td.n { @if let Some(worst) = timing.worst_ns { (worst) } @else { "–" } }
        td.n { (timing.bound) " " (timing.limit_ns) }
    }
}

/// The cells that give a margin as a figure and as a bar.
pub(crate) fn margin_cells(margin: Time, limit: Time, beyond: Beyond, verdict: Verdict) -> Markup {
    html! {
        td.n { span class={ "toned " (verdict) } {
            @match beyond { Beyond::No => {}, Beyond::Better => "≥ ", Beyond::Worse => "≤ ", }
            @if margin > Time::ZERO { "+" }
            (margin)
        } }
        td.tight { (bars::margin(margin.as_ns() / limit.as_ns().abs(), beyond, verdict)) }
    }
}

pub(crate) const MARGIN_SCALE: &str = "As ±100% of the limit";

/// The timing rules that were exercised, the tightest first.
pub(crate) fn margins(rules: &[RuleResult]) -> Markup {
    let mut timed: Vec<_> = (rules.iter().flat_map(RuleResult::with_transitions))
        .filter(|rule| rule.verdict != Verdict::Unchecked)
        .filter_map(|rule| Some((rule, rule.timing?)))
        .collect();
    let share = |timing: &Timing| {
        let margin = timing.worst.map_or(f64::INFINITY, |worst| worst.margin_ns.0.as_ns());
        margin / timing.limit_ns.0.as_ns().max(1.0)
    };
    timed.sort_by(|a, b| share(&a.1).total_cmp(&share(&b.1)));
    let heading = ["Verdict", "Rule", "#Checks", "#Worst", "#Limit", "#Margin", MARGIN_SCALE];
    table(&heading, timed, |(rule, timing)| {
        html! {
            td.tight { (badge(rule.verdict)) }
            td { code title=(rule.summary) { (rule.id) } }
            td.n { (rule.checked) }
            (worst_and_limit(timing))
            @if let Some(worst) = timing.worst {
                (margin_cells(worst.margin_ns.0, timing.limit_ns.0, Beyond::No, rule.verdict))
            } @else { td.n { "–" } td {} }
        }
    })
}

/// The protocol rules that were exercised.
pub(crate) fn protocol(rules: &[RuleResult]) -> Markup {
    let shown =
        rules.iter().filter(|rule| rule.timing.is_none() && rule.verdict != Verdict::Unchecked);
    table(&["Verdict", "Rule", "What it asks", "#Checks", "#Broken"], shown, |rule| {
        html! {
            td.tight { (badge(rule.verdict)) }
            td.tight { code { (rule.id) } }
            td { (rule.summary) }
            td.n { (rule.checked) }
            td.n { (rule.violations) }
        }
    })
}
