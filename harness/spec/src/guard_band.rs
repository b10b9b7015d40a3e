//! Proves a limit on a target that cannot drive it exactly.
//!
//! A case that sets an interval at its limit runs twice. A module that works on the tight side of
//! the limit has passed, and one that fails on the legal side has failed. Any other is inconclusive.

use lcdproof_bus::Time;
use lcdproof_chips::rule::{Measure, Party, Rule};
use lcdproof_record::{CaseResult, Driven, Nanoseconds, TraceFindings, Verdict};

use crate::{
    Job, Level, Outcome, Plan, TestMethod, Unrunnable,
    compile::{Aim, Side},
};

/// One case, compiled for each side of its limits.
#[derive(Debug)]
pub struct GuardBand<'a> {
    /// The program in which every interval is surely legal.
    pub legal: Plan<'a>,
    /// The program in which no interval is longer than the case asks, if that is another one.
    /// Run it first, so that it cannot pass on bytes that the legal one left in the RAM.
    pub tight: Option<Plan<'a>>,
    method: TestMethod,
}

impl<'a> GuardBand<'a> {
    /// Compiles `job` for a target that tests by `method`.
    pub fn compile(job: Job<'a>, method: TestMethod) -> Result<Self, Unrunnable> {
        let on =
            |side| Plan::compile_for(job.case, job.rig, method.abilities.step, Some(method), side);
        let legal = on(Side::Legal)?;
        let is_needed = job.case.level == Level::Required
            && legal.aims.iter().any(|aim| aim.needs_guard_band());
        let tight = is_needed.then(|| on(Side::Tight)).transpose()?;
        Ok(Self { legal, tight, method })
    }

    /// Takes the result of the legal side, and leaves of its verdict what has been shown.
    pub fn conclude(&self, result: &mut CaseResult, works_when_tight: bool) {
        result.driven = self.driven(result.verdict == Verdict::Pass && works_when_tight);
        match result.verdict {
            Verdict::Pass => self.weigh_pass(result),
            Verdict::Fail => self.weigh_failure(result),
            _ => {}
        }
    }

    /// The intervals of the side that the verdict rests on.
    fn driven(&self, is_proved: bool) -> Vec<Driven> {
        let Some(tight) = &self.tight else { return self.legal.driven.clone() };
        let both = |(legal, tight): (&Driven, &Driven)| {
            let differ = legal.driven_ns != tight.driven_ns;
            Driven {
                tight_ns: differ.then_some(tight.driven_ns),
                legal_ns: differ.then_some(legal.driven_ns),
                ..if is_proved { tight } else { legal }.clone()
            }
        };
        self.legal.driven.iter().zip(&tight.driven).map(both).collect()
    }

    fn weigh_pass(&self, result: &mut CaseResult) {
        let gaps = |least: Time| {
            let wide =
                result.driven.iter().filter(|it| it.within_ns.is_some_and(|it| it.0 > least));
            wide.map(describe_gap).collect::<Vec<_>>().join(", ")
        };
        let (too_wide, all) = (gaps(self.method.tolerance), gaps(Time::ZERO));
        if !too_wide.is_empty() {
            let tolerance = match self.method.tolerance {
                Time::ZERO => String::new(),
                tolerance => format!("; the bench's tolerance is {tolerance}"),
            };
            result.verdict = Verdict::Inconclusive;
            result.reason = Some(format!(
                "the module is shown to work only on the legal side: {too_wide}{tolerance}"
            ));
            return;
        }
        if !all.is_empty() {
            result.reason = Some(format!("only by the bench's tolerance: {all}"));
        }
        let mut aims = self.legal.aims.iter().zip(&self.legal.driven);
        let unproved = aims.find(|(aim, _)| aim.param.is_some_and(|it| !self.method.can_prove(it)));
        if let Some((_, Driven { name, .. })) = unproved {
            let why = format!(
                "the module gave the right bytes, but a bench cannot prove {name}, because a data \
                 line keeps its level after the module lets go"
            );
            let tolerated = result.reason.iter().map(|reason| format!("; {reason}"));
            result.reason = Some([why].into_iter().chain(tolerated).collect());
            result.verdict = Verdict::Observed;
        }
    }

    fn weigh_failure(&self, result: &mut CaseResult) {
        let mut aims = self.legal.aims.iter().zip(&self.legal.driven);
        if let Some((_, Driven { name, .. })) = aims.find(|(aim, _)| aim.lacks_legal_side()) {
            result.verdict = Verdict::Inconclusive;
            result.reason = Some(format!(
                "the bytes were wrong, but the bench may have sampled later than {name} allows"
            ));
        }
    }
}

fn describe_gap(driven: &Driven) -> String {
    let Driven { name, asked_ns, driven_ns, .. } = driven;
    let within = driven.within_ns.map_or(Time::ZERO, |time| time.0);
    let sides = driven.tight_ns.map(|tight| format!(" (legal {driven_ns}, tight {tight})"));
    format!("{name} within {within} of {asked_ns}{}", sides.unwrap_or_default())
}

impl Plan<'_> {
    /// Whether it drives intervals past their limits on purpose, as the tight side of a guard band.
    pub fn is_tight(&self) -> bool {
        self.side == Side::Tight
    }

    /// For each interval that the plan sets, how much easier than asked it may have been at the
    /// module. `findings` are those of the waveform as it was played. `None` if it was not in that.
    pub fn nearness(&self, findings: &TraceFindings) -> Vec<Option<Time>> {
        let nearness = |(aim, driven): (&Aim, &Driven)| {
            let programmed = aim.nearness(self.side);
            // A sample leaves no mark on a waveform, and only a limit has a margin to compare.
            let rule = self.case.controller.rule(&driven.name);
            if aim.asked != aim.limit || rule.is_none_or(|rule| rule.party != Party::Host) {
                return Some(programmed);
            }
            // The other intervals of a cycle may have left it longer than it was programmed.
            let worst = findings.rule(&driven.name)?.timing?.worst?;
            Some(programmed.max(worst.margin_ns.0 + aim.uncertainty.easier))
        };
        self.aims.iter().zip(&self.driven).map(nearness).collect()
    }

    /// Whether the module did all that the case expects, in a run that was as hard as it was meant.
    pub(crate) fn is_met_by(&self, outcome: &Outcome) -> bool {
        // The tight side breaks AC rules on purpose, also the module's, as by ending a read early.
        let is_about_bytes = |rule: &Rule| {
            rule.party == Party::Module && !matches!(rule.measure, Measure::Intervals(_))
        };
        let mut rules = outcome.findings.iter().flat_map(|findings| self.doubtful_rules(findings));
        outcome.refusal.is_none()
            && outcome.doubts.is_empty()
            && outcome.nearness.iter().all(Option::is_some)
            && self.is_answered_by(outcome, false)
            && self.misses(outcome).next().is_none()
            && !rules.any(|(rule, result)| is_about_bytes(rule) && result.verdict == Verdict::Fail)
    }

    /// Adds what the target showed, and an analyzer measured, of the intervals that the case set.
    pub(crate) fn note_seen(&mut self, outcome: &Outcome) {
        for (driven, nearness) in self.driven.iter_mut().zip(&outcome.nearness) {
            driven.within_ns = nearness.filter(|&time| time > Time::ZERO).map(Nanoseconds);
        }
        let Some(findings) = outcome.findings.as_ref().filter(|it| it.sample_rate_hz.is_some())
        else {
            return;
        };
        for driven in &mut self.driven {
            let rule = self.case.controller.rule(&driven.name).filter(|it| it.party == Party::Host);
            driven.seen_ns = rule.and_then(|rule| findings.rule(rule.name)?.timing?.worst_ns);
        }
    }
}
