//! Why the display may be wrong.

use lcdproof_record::{Cause, RuleResult, TraceFindings, Verdict};
use maud::{Markup, html};

use super::{badge, rules};

/// A card for each cause, the likeliest first, with the rules that follow from it under it.
pub(crate) fn cards(findings: &TraceFindings) -> Markup {
    html! { @for (index, cause) in findings.causes.iter().enumerate() { (card(findings, cause, index == 0)) } }
}

fn card(findings: &TraceFindings, cause: &Cause, is_first: bool) -> Markup {
    let following: Vec<&RuleResult> =
        cause.rules.iter().filter_map(|id| findings.rule(id)).collect();
    let tone = match Verdict::overall(following.iter().map(|rule| rule.verdict)) {
        _ if cause.fails => Verdict::Fail,
        verdict @ (Verdict::Fail | Verdict::Inconclusive) => verdict,
        _ => Verdict::Warning,
    };
    html! {
        article class={ "card " (tone) } {
            h3 {
                @if is_first { "Likeliest cause: " } @else { "Also: " }
                code { (cause.id) }
                @if !cause.lines.is_empty() { " on " (cause.lines.join(", ")) }
            }
            p { (cause.text) }
            p { strong { "Fix: " } (cause.fix) }
            @for rule in following {
                // Garbled bytes break rules in ways that mislead, so those stay folded.
                details open[!cause.fails] {
                    summary { "It explains " (badge(rule.verdict)) " " code { (rule.id) } }
                    (rules::card(rule, None))
                }
            }
        }
    }
}
