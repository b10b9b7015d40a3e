//! The reports of `lcdproof run`.

use lcdproof_record::{Bound, CaseResult, RunRecord, Verdict};
use maud::{Markup, html};

use crate::{
    check::rule_row,
    html::{cases, coverage, section},
    junit::Test,
    subject::{Head, Subject},
    table::{Figures, Rig, Row},
    words::{grouped, listed, summary},
};

impl Subject for RunRecord {
    fn head(&self) -> Head {
        let mut modules: Vec<&str> = (grouped(&self.cases, |case| &case.module).iter())
            .map(|cases| cases[0].module.as_str())
            .collect();
        modules.sort_unstable();
        let summary = summary("case", self.cases.iter().map(|case| case.verdict));
        let mut head = Head::new("Conformance run", listed(&modules, 5), self.verdict, summary);
        head.set_target(self.target, &self.faults);
        let passes = self.cases.iter().filter(|case| case.verdict == Verdict::Pass);
        if let blind @ 1.. = passes.filter(|case| case.needs.is_empty()).count() {
            head.cautions.push(format!(
                "Passes that expect nothing, and show only that their own trace keeps the rules: {blind}."
            ));
        }
        head.note_tolerance(&self.cases);
        head.time = self.recorded_at.map(|time| format!("{time:.0}")).unwrap_or_default();
        head.fact("Recorded", head.time.clone());
        head.fact("Tool version", &self.tool_version);
        if let Some(bench) = &self.bench {
            head.fact("Firmware version", &bench.firmware);
            head.fact("Time step", bench.step_ns);
            head.describe_bench(bench);
            head.cautions.extend(bench.cannot_show.iter().cloned());
        }
        head
    }

    fn body(&self) -> Markup {
        let cases = &self.cases;
        html! {
            (section("Results", cases::overview(cases)))
            (findings(cases))
            (section("Observed", cases::observations(cases)))
            (section("Coverage", coverage::clauses(cases, &self.uncited_clauses)))
            (section("Not tested", coverage::not_tested(cases, &self.uncited_clauses)))
        }
    }

    fn tests(&self) -> Vec<Test> {
        self.cases.iter().map(case_test).collect()
    }

    fn rows(&self) -> Vec<Row<'_>> {
        self.cases.iter().flat_map(case_rows).collect()
    }
}

/// The sections on cases that did not pass outright.
pub(crate) fn findings(cases: &[CaseResult]) -> Markup {
    let tolerated: Vec<_> = cases.iter().filter(|it| it.tolerated().is_some()).cloned().collect();
    let unproved: Vec<_> = cases.iter().filter(|it| it.reason.is_some()).cloned().collect();
    html! {
        (section("Not settled", cases::by_reason(cases, &[Verdict::Error, Verdict::Inconclusive])))
        (section("Failures", cases::failures(cases)))
        (section("Rules broken on the bus", cases::broken_rules(cases)))
        (section("Recorded, but not proved", cases::by_reason(&unproved, &[Verdict::Observed])))
        (section("Passed only by the bench's tolerance", cases::by_reason(&tolerated, &[Verdict::Pass])))
    }
}

pub(crate) fn case_test(case: &CaseResult) -> Test {
    let message = (case.failures.first().map(ToString::to_string))
        .or_else(|| case.reason.clone())
        .or_else(|| (case.verdict == Verdict::Observed).then(|| "recorded, not judged".into()));
    let suite = format!("{}.{}", case.module, case.interface);
    let test = Test::new(&suite, &case.id, case.verdict, message.unwrap_or_default());
    Test { detail: case.to_string(), ..test }
}

/// A row for the case, then one for each thing that it measured.
pub(crate) fn case_rows(case: &CaseResult) -> impl Iterator<Item = Row<'_>> {
    let rig = Rig { module: &case.module, interface: case.interface, supply: case.supply };
    let row = move |section| rig.row(section, &case.id, case.verdict);
    let whole = Row {
        what: case.title.as_deref().unwrap_or_default().into(),
        note: case.reason.as_deref().unwrap_or_default().into(),
        ..row("case")
    };
    let failures = case.failures.iter().map(move |failure| Row {
        what: match &failure.step {
            Some(step) => format!("step {}, {}", step.number, failure.what).into(),
            None => failure.what.as_str().into(),
        },
        expected: &failure.expected,
        got: &failure.got,
        note: case
            .clauses
            .iter()
            .map(|clause| clause.id.as_str())
            .collect::<Vec<_>>()
            .join(" ")
            .into(),
        ..row("failure")
    });
    let observations = case.observations.iter().map(move |seen| Row {
        what: format!("step {}, {}", seen.step, seen.what).into(),
        got: &seen.got,
        note: if seen.as_guessed { "as guessed" } else { "not as guessed" }.into(),
        ..row("observation")
    });
    let driven = case.driven.iter().map(move |driven| Row {
        what: driven.name.as_str().into(),
        figures: Figures::of(Some(driven.driven_ns.0.as_ns()), "ns")
            .limited(Bound::Min, driven.limit_ns.0.as_ns()),
        note: match driven.seen_ns {
            Some(seen) => format!("asked for {}; the analyzer saw {seen}", driven.asked_ns).into(),
            None => format!("asked for {}", driven.asked_ns).into(),
        },
        ..row("driven")
    });
    let rules = (case.rules.iter())
        .map(move |rule| Row { what: case.id.as_str().into(), ..rule_row(rig, rule) });
    [whole].into_iter().chain(failures).chain(observations).chain(driven).chain(rules)
}
