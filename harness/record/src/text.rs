//! Results as text for a terminal or a test log.

use std::fmt::{self, Write};

use crate::{CaseResult, RuleResult, TraceFindings, Verdict};

/// A count and its noun, which takes an `s` in the plural.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// Lays rows out in columns, the first `left` of them flush left and the rest flush right.
pub fn columns(rows: &[Vec<String>], left: usize) -> Vec<String> {
    let width = |column: usize| {
        rows.iter()
            .filter_map(|row| row.get(column))
            .map(|cell| cell.chars().count())
            .max()
            .unwrap_or(0)
    };
    let widths: Vec<usize> = (0..rows.iter().map(Vec::len).max().unwrap_or(0)).map(width).collect();
    let cell = |(column, (text, &width)): (usize, (&String, &usize))| {
        if column < left { format!("{text:width$}") } else { format!("{text:>width$}") }
    };
    rows.iter()
        .map(|row| {
            row.iter()
                .zip(&widths)
                .enumerate()
                .map(cell)
                .collect::<Vec<_>>()
                .join("  ")
                .trim_end()
                .to_owned()
        })
        .collect()
}

impl RuleResult {
    /// A row for the rule, and an indented one for each of its transitions.
    fn rows(&self) -> impl Iterator<Item = Vec<String>> {
        let parts =
            self.transitions.iter().map(|part| part.row(format!("  {}", part.short_name())));
        std::iter::once(self.row(self.id.clone())).chain(parts)
    }

    fn row(&self, name: String) -> Vec<String> {
        let mut row = vec![
            self.verdict.to_string(),
            name,
            self.checked.to_string(),
            self.violations.to_string(),
        ];
        if let Some(timing) = self.timing {
            row.push(timing.worst_ns.map_or("-".into(), |worst| worst.to_string()));
            row.push(format!("{} {}", timing.bound, timing.limit_ns));
        }
        row
    }

    fn write_details(&self, f: &mut impl Write, with_fix: bool) -> fmt::Result {
        writeln!(f, "{} {}: {}", self.verdict, self.id, self.summary)?;
        self.fix.iter().filter(|_| with_fix).try_for_each(|fix| writeln!(f, "  Fix: {fix}"))?;
        if let (Verdict::Allowed, Some(floor)) = (self.verdict, self.floor_ns) {
            writeln!(f, "  its floor is {floor}")?;
        }
        self.reason.iter().try_for_each(|reason| writeln!(f, "  {reason}"))?;
        self.examples.iter().try_for_each(|example| writeln!(f, "  {example}"))?;
        match self.violations.saturating_sub(self.examples.len() as u64) {
            0 => Ok(()),
            more => writeln!(f, "  and {more} more"),
        }
    }
}

/// The notes, a table of the rules that were exercised, and each rule that did not pass. A line
/// that has a verdict starts with it.
impl fmt::Display for TraceFindings {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.notes.iter().try_for_each(|note| writeln!(f, "note: {note}"))?;
        let (unchecked, checked): (Vec<_>, Vec<_>) =
            self.rules_in_use().partition(|rule| rule.checked + rule.unsettled == 0);
        let heading =
            ["verdict", "rule", "checked", "broken", "worst", "limit"].map(String::from).to_vec();
        let rows: Vec<_> =
            [heading].into_iter().chain(checked.iter().flat_map(|rule| rule.rows())).collect();
        writeln!(f)?;
        columns(&rows, 2).iter().try_for_each(|line| writeln!(f, "{line}"))?;
        if !unchecked.is_empty() {
            let names: Vec<&str> = unchecked.iter().map(|rule| rule.name()).collect();
            writeln!(f, "unchecked: {}", names.join(", "))?;
        }
        for rule in checked.iter().filter(|rule| rule.verdict != Verdict::Pass) {
            // A cause has given the fix already, and garbled bytes break rules in ways that mislead.
            let cause = self.cause_of(rule);
            if !cause.is_some_and(|cause| cause.fails) {
                writeln!(f)?;
                rule.write_details(f, cause.is_none() && rule.verdict != Verdict::Allowed)?;
            }
        }
        Ok(())
    }
}

/// The verdict, and whatever explains it.
impl fmt::Display for CaseResult {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{} {} on {} {}", self.verdict, self.id, self.module, self.interface)?;
        match (&self.reason, &self.title) {
            (Some(text), _) | (None, Some(text)) => writeln!(f, ": {text}")?,
            (None, None) => writeln!(f)?,
        }
        for failure in &self.failures {
            match failure.step.as_ref().and_then(|step| step.line.zip(step.column)) {
                Some((line, column)) => writeln!(f, "  {}:{line}:{column}: {failure}", self.file)?,
                None => writeln!(f, "  {}: {failure}", self.file)?,
            }
        }
        for clause in self.clauses.iter().filter(|_| !self.failures.is_empty()) {
            match clause.statement.as_str() {
                "" => writeln!(f, "  clause {}", clause.id)?,
                statement => {
                    writeln!(f, "  clause {}: {statement} ({})", clause.id, clause.source)?
                }
            }
        }
        self.observations
            .iter()
            .try_for_each(|seen| writeln!(f, "  step {}, {}: {}", seen.step, seen.what, seen.got))
    }
}
