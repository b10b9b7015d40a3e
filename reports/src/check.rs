//! The reports of `lcdproof check`.

use lcdproof_bus::{SampleRate, Time};
use lcdproof_record::{
    BaselineChange, Cause, CheckRecord, FrameComparison, RuleResult, Verdict, counted,
};
use maud::{Markup, html};

use crate::{
    html::{badge, causes, frames, glass, part, rules, section, table},
    junit::Test,
    subject::{Head, Subject},
    table::{Figures, Rig, Row},
    words::{listed, summary, urgency},
};

impl Subject for CheckRecord {
    fn head(&self) -> Head {
        let findings = &self.findings;
        let mut summary = summary("rule", findings.rules_in_use().map(|rule| rule.verdict));
        if self.expected_frame.as_ref().is_some_and(|expected| expected.difference.is_some()) {
            summary += "; the glass is not as expected";
        }
        if let Some(baseline) = &self.baseline {
            summary += &format!("; against the baseline: {}", baseline.verdict);
        }
        if let Some(cause) = findings.causes.iter().find(|cause| cause.fails) {
            summary = format!("{}; {summary}", cause.id);
        }
        let name = self.trace.rsplit(['/', '\\']).next().unwrap_or_default();
        let title = format!("{name} on {}", findings.module);
        let mut head = Head::new("Trace check", title, self.verdict, summary);
        let allowed: Vec<&str> = (findings.rules.iter())
            .filter(|rule| rule.verdict == Verdict::Allowed)
            .map(|rule| rule.id.as_str())
            .collect();
        if !allowed.is_empty() {
            head.cautions.push(format!("Not kept, but allowed: {}.", listed(&allowed, usize::MAX)));
        }
        head.cautions.extend(findings.advice.clone());
        head.cautions.extend(self.detected.iter().flat_map(|detected| detected.doubts.clone()));
        let rate = findings.sample_rate_hz.and_then(SampleRate::from_hz);
        head.time = self.recorded_at.map(|time| format!("{time:.0}")).unwrap_or_default();
        head.fact("Trace", &self.trace);
        if let Some(detected) = &self.detected {
            head.fact("Assumed", &detected.options);
        }
        head.fact("Interface", format!("{} at {}", findings.interface, findings.supply));
        head.fact(
            "Sample rate",
            rate.map_or("none: times are exact".into(), |rate| rate.to_string()),
        );
        head.fact("Transfers", format!("{} in {}", findings.transfers, findings.bus_time_ns));
        head.fact("Recorded", head.time.clone());
        head.fact("Tool version", &self.tool_version);
        head
    }

    fn body(&self) -> Markup {
        let all = &self.findings.rules;
        let mut doubtful: Vec<&RuleResult> = all
            .iter()
            .filter(|rule| !matches!(rule.verdict, Verdict::Pass | Verdict::Unchecked))
            .filter(|rule| self.findings.cause_of(rule).is_none())
            .collect();
        doubtful.sort_by_key(|rule| urgency(rule.verdict));
        let unchecked =
            self.findings.rules_in_use().filter(|rule| rule.verdict == Verdict::Unchecked);
        let notes = &self.findings.notes;
        html! {
            (section("Causes", causes::cards(&self.findings)))
            (section("Against the baseline", against_baseline(self)))
            (section("Findings", html! { @for rule in doubtful { (rules::card(rule, None)) } }))
            (section("Timing margins", rules::margins(all)))
            (section("The glass", the_glass(self)))
            @if let Some(found) = &self.pictures.frames {
                (section("Frames", frames::section(found, &self.findings)))
            }
            (section("Protocol", rules::protocol(all)))
            (section("Not tested", html! {
                (part("Assumed or left out", html! {
                    @if !notes.is_empty() { ul { @for note in notes { li { (note) } } } }
                }))
                (part("Rules that nothing exercised", table(&["Rule", "What it asks"], unchecked, |rule| html! {
                    td.tight { code { (rule.id) } }
                    td { (rule.summary) @if let Some(reason) = &rule.reason { " " span.muted { "(" (reason) ")" } } }
                })))
            }))
        }
    }

    fn tests(&self) -> Vec<Test> {
        let suite = format!("{}.{}", self.findings.module, self.findings.interface);
        let rules = self.findings.rules.iter().map(|rule| {
            let examples = rule.examples.iter().map(ToString::to_string);
            let transitions = (rule.transitions.iter())
                .map(|part| format!("{} {}: {}", part.verdict, part.short_name(), outcome(part)));
            let cause = self.findings.cause_of(rule).map(explanation);
            let fix =
                rule.fix.as_ref().filter(|_| cause.is_none()).map(|fix| format!("Fix: {fix}"));
            let opening = cause.into_iter().chain([rule.summary.clone(), outcome(rule)]).chain(fix);
            let lines: Vec<String> = opening.chain(transitions).chain(examples).collect();
            Test {
                detail: lines.join("\n"),
                ..Test::new(&suite, &rule.id, rule.verdict, outcome(rule))
            }
        });
        // A cause that has rules is told with them, unless it fails the check by itself.
        let causes =
            self.findings.causes.iter().filter(|cause| cause.fails || cause.rules.is_empty());
        let causes = causes.map(|cause| {
            let verdict = if cause.fails { Verdict::Fail } else { Verdict::Warning };
            let test = Test::new(&suite, &format!("cause.{}", cause.id), verdict, &cause.text);
            Test { detail: explanation(cause), ..test }
        });
        let doubts = self.detected.iter().flat_map(|detected| &detected.doubts);
        let doubts =
            doubts.map(|doubt| Test::new(&suite, "detection", Verdict::Inconclusive, doubt));
        let frame = self.expected_frame.iter().map(|expected| {
            let (verdict, message) = frame_outcome(expected);
            Test::new(&suite, "frame", verdict, message)
        });
        let baseline = self.baseline.iter().map(|baseline| {
            let line =
                |it: &BaselineChange| format!("{} {}: {}\n", it.verdict, it.subject, it.detail);
            let test = Test::new(
                &suite,
                "baseline",
                baseline.verdict,
                format!("against {}", baseline.file),
            );
            Test { detail: baseline.changes.iter().map(line).collect(), ..test }
        });
        causes.chain(doubts).chain(rules).chain(frame).chain(baseline).collect()
    }

    fn rows(&self) -> Vec<Row<'_>> {
        let findings = &self.findings;
        let rig = Rig {
            module: &findings.module,
            interface: findings.interface,
            supply: findings.supply,
        };
        let frame = self.expected_frame.iter().map(|expected| {
            let (verdict, message) = frame_outcome(expected);
            let dots = expected.difference.map_or(0, |difference| difference.dots());
            Row {
                figures: Figures { max: Some(0.0), ..Figures::of(Some(dots as f64), "dots") },
                expected: &expected.file,
                note: message.into(),
                ..rig.row("frame", "frame", verdict)
            }
        });
        let baseline = self.baseline.iter().flat_map(|baseline| {
            let changes = baseline.changes.iter().map(move |change| Row {
                note: change.detail.as_str().into(),
                ..rig.row("baseline", &change.subject, change.verdict)
            });
            let whole = rig.row("baseline", "baseline", baseline.verdict);
            [Row { expected: &baseline.file, ..whole }].into_iter().chain(changes)
        });
        let rules = findings.rules.iter().map(|rule| rule_row(rig, rule));
        let transitions = (findings.rules.iter().flat_map(|rule| &rule.transitions))
            .map(|part| Row { section: "transition", ..rule_row(rig, part) });
        let causes = findings.causes.iter().filter(|cause| cause.fails).map(|cause| Row {
            what: cause.text.as_str().into(),
            note: cause.fix.as_str().into(),
            ..rig.row("cause", &cause.id, Verdict::Fail)
        });
        let doubts = self.detected.iter().flat_map(|detected| &detected.doubts).map(|doubt| Row {
            note: doubt.as_str().into(),
            ..rig.row("detection", "detection", Verdict::Inconclusive)
        });
        rules.chain(transitions).chain(frame).chain(baseline).chain(causes).chain(doubts).collect()
    }
}

fn explanation(cause: &Cause) -> String {
    format!("{}: {}\nFix: {}", cause.id, cause.text, cause.fix)
}

fn against_baseline(record: &CheckRecord) -> Markup {
    let Some(baseline) = &record.baseline else { return html! {} };
    html! {
        p {
            (badge(baseline.verdict)) " against " (baseline.file) ", which has "
            (counted(baseline.transfers as usize, "transfer")) " in " (baseline.bus_time_ns) "."
            @if baseline.sampling_error_ns.0 > Time::ZERO {
                " Sampling can put the two " (baseline.sampling_error_ns) " apart on one interval."
            }
        }
        (table(&["Verdict", "What", "How it stands"], &baseline.changes, |change| html! {
            td.tight { (badge(change.verdict)) }
            td.tight { code { (change.subject) } }
            td { (change.detail) }
        }))
    }
}

fn the_glass(record: &CheckRecord) -> Markup {
    let shown = &record.glass;
    let rows = shown.text.iter().rposition(|row| !row.is_empty()).map(|last| &shown.text[..=last]);
    let differing = record.expected_frame.as_ref().filter(|expected| expected.difference.is_some());
    let caption = match record.pictures.frame_at_ns {
        Some(time) => format!("At {time}, if every write landed"),
        None => "At the end of the trace, if every write landed".to_owned(),
    };
    let unwritten = record.pictures.unwritten.as_ref();
    html! {
        @if let Some(expected) = &record.expected_frame {
            @let (verdict, message) = frame_outcome(expected);
            p { (badge(verdict)) " " (message) }
        }
        @if let Some(expected) = differing { (glass::comparison(&expected.frame, &shown.frame)) }
        .figures {
            @if differing.is_none() {
                figure {
                    (glass::marked(&shown.frame, unwritten, &caption, glass::LARGE))
                    figcaption { (caption) @if unwritten.is_some() { ". " (glass::UNWRITTEN) } }
                }
            }
            @if let Some(blinked) = &shown.blinked {
                (glass::picture(blinked, "In the other half of the blink", glass::SMALL))
            }
            @if let Some(rows) = rows { figure { pre { "\n" (rows.join("\n")) } figcaption { "Its text" } } }
        }
    }
}

fn frame_outcome(expected: &FrameComparison) -> (Verdict, String) {
    match expected.difference {
        Some(difference) => (Verdict::Fail, format!("against {}, {difference}", expected.file)),
        None => (Verdict::Pass, format!("the same as {}", expected.file)),
    }
}

/// One line on how a rule fared.
fn outcome(rule: &RuleResult) -> String {
    let counts = match rule.checked + rule.unsettled {
        0 => "nothing exercised it".to_owned(),
        _ => format!("broken in {} of {} checks", rule.violations, rule.checked),
    };
    let worst = rule.timing.and_then(|timing| {
        Some(format!("worst {}, {} {}", timing.worst_ns?, timing.bound, timing.limit_ns))
    });
    let floor = rule.floor_ns.map(|floor| format!("floor {floor}"));
    [Some(counts), worst, floor, rule.reason.clone()]
        .into_iter()
        .flatten()
        .collect::<Vec<_>>()
        .join("; ")
}

pub(crate) fn rule_row<'a>(rig: Rig<'a>, rule: &'a RuleResult) -> Row<'a> {
    let figures = match rule.timing {
        Some(timing) => Figures {
            margin: timing.worst.map(|worst| worst.margin_ns.0.as_ns()),
            ..Figures::of(timing.worst_ns.map(|worst| worst.0.as_ns()), "ns")
                .limited(timing.bound, timing.limit_ns.0.as_ns())
        },
        None => Figures {
            max: Some(0.0),
            ..Figures::of((rule.checked > 0).then_some(rule.violations as f64), "violations")
        },
    };
    let (what, note) = (rule.summary.as_str().into(), outcome(rule).into());
    Row { what, figures, note, ..rig.row("rule", &rule.id, rule.verdict) }
}
