//! From a checked trace to its causes, the likeliest first.

mod fixes;
mod reset;
mod rules;
mod silence;
mod wiring;

use lcdproof_bus::{Change, Line, Lines, Pins, SampleRate, Time};
use lcdproof_check::{Checked, Checker, Options};
use lcdproof_chips::{
    Profile, Supply,
    diagnosis::{CauseKind, Clue},
    rule::Measure,
};
use lcdproof_record::{Cause, RuleResult, TraceFindings, Verdict};

use crate::{
    dialect::Dialect,
    reading::{Map, Reader, Reading},
    sample::Sample,
    search::{Repair, Search},
};

/// How many changes of a trace are kept. They hold a thousand serial bytes.
const OPENING: usize = 1 << 16;

/// Keeps the opening of a trace, and says why the display is wrong once the trace has been checked.
#[derive(Clone)]
pub struct Diagnosis {
    profile: Profile,
    supply: Supply,
    options: Options,
    opening: Vec<Change>,
}

/// How far a cause is behind the others of its kind.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Urgency {
    Full,
    /// Working drivers cut the same time short, but not every module forgives them.
    CommonRisk,
    /// It spoils the picture only until the driver draws over it.
    Cosmetic,
    /// Working drivers do the same, and it seldom does harm.
    CommonHabit,
}

/// A cause before it has its place among the others.
#[derive(Debug, Clone)]
struct Finding {
    kind: CauseKind,
    urgency: Urgency,
    lines: Vec<String>,
    text: String,
    fix: String,
    /// The names of the rules that are broken because of it.
    rules: Vec<String>,
}

impl Finding {
    fn new(kind: CauseKind, text: impl AsRef<str>, fix: impl AsRef<str>) -> Self {
        let urgency =
            if kind == CauseKind::RamNotCleared { Urgency::Cosmetic } else { Urgency::Full };
        let (text, fix) = (text.as_ref().trim().to_owned(), fix.as_ref().trim().to_owned());
        Self { kind, urgency, lines: Vec::new(), text, fix, rules: Vec::new() }
    }

    fn on(self, lines: &[&str]) -> Self {
        Self { lines: lines.iter().map(|&line| line.to_owned()).collect(), ..self }
    }

    fn into_cause(self, findings: &TraceFindings) -> Cause {
        let rules = self.rules.iter().filter_map(|name| findings.rule(name));
        Cause {
            id: self.kind.id().to_owned(),
            lines: self.lines,
            text: self.text,
            fix: self.fix,
            fails: self.kind.garbles_transfers(),
            rules: rules.filter(|rule| is_amiss(rule)).map(|rule| rule.id.clone()).collect(),
        }
    }
}

impl From<Clue> for Finding {
    fn from(clue: Clue) -> Self {
        let rules = clue.rules.iter().map(|&name| name.to_owned()).collect();
        Self { rules, ..Self::new(clue.kind, clue.text, clue.fix) }
    }
}

fn is_amiss(rule: &RuleResult) -> bool {
    matches!(rule.verdict, Verdict::Fail | Verdict::Inconclusive | Verdict::Warning)
}

impl Diagnosis {
    /// For a trace that a [`Checker`] with the same arguments checks.
    pub fn new(profile: &Profile, supply: &Supply, options: &Options) -> Self {
        Self {
            profile: profile.clone(),
            supply: supply.clone(),
            options: options.clone(),
            opening: Vec::new(),
        }
    }

    /// Takes the next entries of the trace.
    #[inline]
    pub fn feed(&mut self, changes: &[Change]) {
        let room = OPENING - self.opening.len();
        self.opening.extend_from_slice(&changes[..changes.len().min(room)]);
    }

    /// Gives `findings` their causes, and each rule that did not pass its fix.
    ///
    /// Rules that are allowed by then give no cause.
    pub fn explain(&self, checked: &Checked, findings: &mut TraceFindings) {
        let samples: Vec<Sample> = self.opening.iter().map(|&change| change.into()).collect();
        let reader = Reader::new(&samples, self.period(), self.options.start);
        let map =
            Map::identity(self.options.probed & self.profile.wired_lines(self.options.interface));
        let reading =
            Reading::new(Dialect::Known(self.profile.controller), self.options.interface, map);
        let search = Search::new(&reader, reading);
        let repair = search.run();
        fixes::add(self, &reader, &reading, findings);

        let is_about_the_strobe = |repair: &Repair| {
            repair
                .mistakes
                .iter()
                .map(|it| it.lines())
                .any(|lines| lines.contains(Line::E) && !lines.intersects(Lines::DATA))
        };
        let held = silence::write_strobe_held(&reader, &reading)
            .filter(|_| !repair.as_ref().is_some_and(is_about_the_strobe));
        let repair = repair.filter(|_| held.is_none());
        let mut found: Vec<Finding> = match &repair {
            Some(repair) => wiring::of_repair(&search, &reader, repair),
            None => held.or_else(|| silence::explain(&search, &reader)).into_iter().collect(),
        };
        let mut others = Vec::new();
        match found.first_mut() {
            Some(first) => first.rules = self.consequences(repair.as_ref(), findings),
            // What the bytes say is evidence only if they are the bytes that the host meant.
            None => {
                others.extend(reset::during_start_up(&reader, &reading, findings));
                others.extend(checked.clues().into_iter().map(Finding::from));
                others.extend(rules::ram_not_cleared(checked));
            }
        }
        let explained: Vec<&String> =
            found.iter().chain(&others).flat_map(|it| &it.rules).collect();
        let of_rules = rules::causes(self, checked, findings, &explained);
        others.extend(of_rules);
        others.sort_by_key(|finding| (finding.urgency, finding.kind));
        found.extend(others);
        findings.causes = found.into_iter().map(|finding| finding.into_cause(findings)).collect();
        if findings.causes.iter().any(|cause| cause.fails) {
            findings.advice = None;
        }
    }

    /// The sample period, or zero for exact times.
    fn period(&self) -> Time {
        self.options.sample_rate.map_or(Time::ZERO, SampleRate::period)
    }

    /// The names of the rules that are amiss only because the module got the wrong bytes. A timing
    /// rule that the repaired opening breaks too is a fault of its own.
    fn consequences(&self, repair: Option<&Repair>, findings: &TraceFindings) -> Vec<String> {
        let repaired = repair.and_then(|repair| self.recheck(&repair.reading));
        let stands_alone = |name: &str| {
            let measure = self.profile.controller.rule(name).map(|rule| rule.measure);
            match &repaired {
                Some(repaired) => {
                    measure != Some(Measure::Protocol)
                        && repaired.rule(name).is_some_and(|it| it.violations > 0)
                }
                None => {
                    let is_our_bus = repair.is_some_and(|it| {
                        it.reading.dialect == Dialect::Known(self.profile.controller)
                    });
                    is_our_bus && matches!(measure, Some(Measure::Intervals(_)))
                }
            }
        };
        let amiss = findings.rules.iter().filter(|rule| is_amiss(rule)).map(RuleResult::name);
        amiss.filter(|name| !stands_alone(name)).map(str::to_owned).collect()
    }

    /// Checks the opening again with its wires put right, if that is all that `reading` changes.
    fn recheck(&self, reading: &Reading) -> Option<TraceFindings> {
        let plain = Reading::new(
            Dialect::Known(self.profile.controller),
            self.options.interface,
            reading.map,
        );
        if *reading != (Reading { until: reading.until, ..plain }) {
            return None;
        }
        let rewired = |change: &Change| {
            let sample = Sample::from(*change);
            let lines = |is_in: &dyn Fn(Line) -> bool| -> Lines {
                Lines::ALL.iter().filter(|&line| is_in(line)).collect()
            };
            let undefined =
                lines(&|line| reading.map.channels_of(line.only()) & !sample.undefined == 0);
            let high =
                lines(&|line| reading.map.level(line, sample.high) == Some(true)) & !undefined;
            Change { at: change.at, pins: Pins { high, undefined } }
        };
        let changes: Vec<Change> = self.opening.iter().map(rewired).collect();
        let mut checker = Checker::new(
            &self.profile,
            &self.supply,
            Options { complete: false, ..self.options.clone() },
        );
        checker.feed(&changes);
        Some(checker.finish(changes.last()?.at).findings())
    }
}
