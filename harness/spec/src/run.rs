//! Chooses what to run, and gives each case its verdict.

use lcdproof_bus::{Interface, Voltage};
use lcdproof_chips::{Profile, rule::Party};
use lcdproof_record::{CaseResult, Failure, Need, TargetKind, Verdict};

use crate::{
    Abilities, BenchError, Case, GuardBand, Level, Outcome, Plan, Rig, Suite, Target, Unrunnable,
};

/// How many of a case's failures are kept.
const MOST_FAILURES: usize = 5;

/// Which cases to run, and on what.
#[derive(Debug, Clone, Copy)]
pub struct Selection<'a> {
    pub profiles: &'a [Profile],
    pub interface: Option<Interface>,
    /// For cases that name none. By default each module's first.
    pub supply: Option<Voltage>,
    /// Only cases whose id holds this text, in any letter case.
    pub filter: Option<&'a str>,
}

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum NothingSelected {
    #[error("no case selected: the specs have only clauses")]
    NoCases,
    #[error("no case selected: no id holds `{0}`")]
    Filter(String),
    #[error("no case selected: none is meant for this module, interface and supply")]
    NoRig,
}

/// One case on one rig.
#[derive(Debug, Clone, Copy)]
pub struct Job<'a> {
    pub case: &'a Case,
    pub rig: Rig<'a>,
}

impl<'a> Selection<'a> {
    /// Everything, on these modules.
    pub fn all(profiles: &'a [Profile]) -> Self {
        Self { profiles, interface: None, supply: None, filter: None }
    }

    /// Each chosen case on each rig that it is meant for, case by case. Some may prove unrunnable.
    pub fn jobs(&self, suite: &'a Suite) -> Result<Vec<Job<'a>>, NothingSelected> {
        let filter = self.filter.unwrap_or_default();
        let cases: Vec<&Case> = suite
            .cases
            .iter()
            .filter(|case| case.id.to_lowercase().contains(&filter.to_lowercase()))
            .collect();
        let jobs: Vec<Job> = cases
            .iter()
            .flat_map(|&case| self.rigs(case).map(move |rig| Job { case, rig }))
            .collect();
        match (suite.cases.len(), cases.len(), jobs.len()) {
            (0, ..) => Err(NothingSelected::NoCases),
            (_, 0, _) => Err(NothingSelected::Filter(filter.to_owned())),
            (.., 0) => Err(NothingSelected::NoRig),
            _ => Ok(jobs),
        }
    }

    fn rigs(&self, case: &'a Case) -> impl Iterator<Item = Rig<'a>> {
        self.profiles.iter().filter(|profile| case.is_meant_for(profile)).flat_map(move |profile| {
            let supply = profile.supply(case.supply.or(self.supply));
            let supply =
                supply.filter(|supply| self.supply.is_none_or(|voltage| voltage == supply.voltage));
            let interfaces = profile.interfaces.iter().copied().filter(move |interface| {
                self.interface.is_none_or(|chosen| chosen == *interface)
                    && case.interfaces.as_ref().is_none_or(|listed| listed.contains(interface))
            });
            interfaces
                .filter_map(move |interface| Some(Rig { profile, interface, supply: supply? }))
        })
    }
}

impl Job<'_> {
    /// A result with this verdict, and nothing found.
    pub fn result(&self, verdict: Verdict, reason: Option<String>) -> CaseResult {
        let Self { case, rig } = self;
        CaseResult {
            id: case.id.clone(),
            module: rig.profile.id.clone(),
            interface: rig.interface,
            verdict,
            supply: rig.supply.voltage,
            title: case.title.clone(),
            file: case.file().to_owned(),
            clauses: case.clauses.clone(),
            needs: case.needs.clone(),
            reason,
            failures: Vec::new(),
            observations: Vec::new(),
            driven: Vec::new(),
            rules: Vec::new(),
        }
    }

    /// The results of `jobs`, one for each that ran. A case is meant for all rigs that can run it,
    /// so an unrunnable job is shown as skipped only if the case names that rig or runs nowhere.
    pub fn collect(jobs: &[Self], results: Vec<Result<CaseResult, Unrunnable>>) -> Vec<CaseResult> {
        let ran: std::collections::HashSet<&str> = jobs
            .iter()
            .zip(&results)
            .filter(|(_, result)| result.is_ok())
            .map(|(job, _)| job.case.id.as_str())
            .collect();
        let shown = jobs.iter().zip(results).filter_map(|(job, result)| {
            let reads_on_serial =
                job.rig.interface == Interface::Serial && job.case.needs.contains(&Need::Read);
            let is_named = job.case.modules.is_some() && !reads_on_serial
                || job.case.interfaces.is_some() && reads_on_serial;
            let is_shown = is_named || !ran.contains(job.case.id.as_str());
            result.map_or_else(
                |why| is_shown.then(|| job.result(Verdict::Skipped, Some(why.to_string()))),
                Some,
            )
        });
        shown.collect()
    }
}

/// Compiles a case for its rig, runs it on `target` and judges it.
pub fn run_job(job: Job, target: &mut dyn Target) -> Result<CaseResult, Unrunnable> {
    let mut band = GuardBand::compile(job, target.method())?;
    Ok(run_both_sides(job, &mut band, target).unwrap_or_else(|error| CaseResult {
        driven: band.legal.driven,
        ..job.result(Verdict::Error, Some(error.to_string()))
    }))
}

fn run_both_sides(
    job: Job,
    band: &mut GuardBand,
    target: &mut dyn Target,
) -> Result<CaseResult, BenchError> {
    let abilities = target.abilities();
    // The tight side shows nothing where only the glass would show that it failed.
    let is_heard = job.rig.interface != Interface::Serial && !job.case.needs.contains(&Need::Glass);
    let mut works_when_tight = false;
    if let Some(tight) = band.tight.as_mut().filter(|_| is_heard || abilities.sees_glass) {
        let outcome = target.run(tight)?;
        tight.note_seen(&outcome);
        works_when_tight = tight.is_met_by(&outcome);
    }
    let outcome = target.run(&band.legal)?;
    if let Some(why) = outcome.refusal {
        return Ok(job.result(Verdict::Skipped, Some(why)));
    }
    band.legal.note_seen(&outcome);
    let mut result = band.legal.judge(&outcome, abilities);
    band.conclude(&mut result, works_when_tight);
    match result.verdict {
        Verdict::Fail => target.self_test()?,
        Verdict::Observed if result.observations.is_empty() => {
            result.observations = band.legal.observations(&outcome);
        }
        _ => {}
    }
    Ok(result)
}

impl Plan<'_> {
    /// Why the case cannot be judged, if it asks for a violation that the target's step undoes.
    fn rounded_to_legal(&self) -> Option<String> {
        let undone = self.driven.iter().find(|driven| {
            let [limit, asked, made] = [driven.limit_ns.0, driven.asked_ns.0, driven.driven_ns.0];
            asked != limit
                && (asked.min(made)..=asked.max(made)).contains(&limit)
                && self.case.breaks.iter().any(|rule| rule.name == driven.name)
        })?;
        Some(format!("{}: the target's step cannot make {}", undone.name, undone.asked_ns))
    }

    fn judge(&self, outcome: &Outcome, abilities: Abilities) -> CaseResult {
        let job = Job { case: self.case, rig: self.rig };
        if !self.is_answered_by(outcome, abilities.sees_glass) {
            return job.result(
                Verdict::Error,
                Some("the target gave fewer results than the program asks for".into()),
            );
        }
        let unseen = self.case.needs.contains(&Need::Glass) && !abilities.sees_glass;
        let skipped = || {
            job.result(Verdict::Skipped, Some("it looks at the glass, which no bus can see".into()))
        };
        if self.case.level == Level::Observed {
            let observations = self.observations(outcome);
            let result = if unseen && observations.is_empty() {
                skipped()
            } else {
                job.result(Verdict::Observed, None)
            };
            return CaseResult { observations, ..result };
        }

        if let Some(why) = self.rounded_to_legal() {
            return job.result(Verdict::Inconclusive, Some(why));
        }
        let rule_failures = self.rule_failures(outcome);
        let rules: Vec<_> = outcome
            .findings
            .iter()
            .flat_map(|findings| self.doubtful_rules(findings))
            .map(|(_, result)| result.clone())
            .collect();
        let stimulus = rule_failures
            .iter()
            .find(|(party, _)| *party == Party::Host && abilities.kind != TargetKind::Emulated);
        if let Some((_, failure)) = stimulus {
            return CaseResult {
                rules,
                ..job.result(
                    Verdict::Error,
                    Some(format!("the bench's own stimulus is wrong: {failure}")),
                )
            };
        }
        let misses = self
            .misses(outcome)
            .take(MOST_FAILURES)
            .map(|miss| Failure { step: miss.trail.place(self.case), ..miss.failure });
        let failures: Vec<Failure> =
            misses.chain(rule_failures.into_iter().map(|(_, failure)| failure)).collect();
        let unheard = self.rig.interface == Interface::Serial && !abilities.sees_glass;
        let result = match rules.first() {
            _ if !failures.is_empty() => job.result(Verdict::Fail, None),
            _ if unseen => skipped(),
            _ if unheard => job.result(
                Verdict::Skipped,
                Some("nothing on the serial bus shows what a module made of it".into()),
            ),
            Some(rule) => job.result(
                Verdict::Inconclusive,
                Some(format!("{}: {}", rule.id, rule.reason.as_deref().unwrap_or_default())),
            ),
            None if outcome.doubts.is_empty() => job.result(Verdict::Pass, None),
            None => job.result(Verdict::Inconclusive, Some(outcome.doubts.join("; "))),
        };
        CaseResult { failures, rules, ..result }
    }
}
