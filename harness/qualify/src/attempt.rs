//! Takes a unit through the stages, and keeps its record saved and true on the way.

use std::sync::atomic::AtomicBool;

use jiff::Timestamp;
use lcdproof_record::{QualifyRecord, Stage, StageResult, Verdict};
use lcdproof_spec::Target;

use crate::{
    Operator, Setup,
    operator::{Dialogue, Unanswered},
    tally::{gaps, tally},
    tester::{Halt, Tester, patient},
    wiring::Wiring,
};

const UNDER_WAY: &str = "under way";

/// Where an attempt's record goes while it grows.
pub trait Journal {
    /// Replaces the stored record, whole or not at all. The error is its cause.
    fn save(&mut self, record: &QualifyRecord) -> Result<(), String>;
    fn stage_begins(&mut self, _stage: Stage) {}
    fn stage_ends(&mut self, _stage: Stage, _record: &QualifyRecord) {}
}

pub(crate) struct Attempt<'a, 'o> {
    pub(crate) setup: &'a Setup<'a>,
    pub(crate) tester: Tester<'a>,
    pub(crate) dialogue: Dialogue<'o>,
    pub(crate) record: QualifyRecord,
    pub(crate) wiring: Option<Wiring>,
    journal: &'a mut dyn Journal,
    stage: Stage,
    /// The stage that has begun, and has no result of its own yet.
    under_way: Option<Stage>,
}

/// Qualifies the unit on `target`. With no `operator` the run is unattended. Setting `stop` ends
/// it after the program that is running.
///
/// Gives the record, and what ended the attempt early if anything did.
pub fn qualify(
    setup: &Setup,
    target: &mut dyn Target,
    operator: Option<&mut dyn Operator>,
    journal: &mut dyn Journal,
    stop: &AtomicBool,
) -> (QualifyRecord, Option<Halt>) {
    let patient = patient(setup.rig);
    let mut attempt = Attempt {
        setup,
        record: setup.blank_record(target.abilities()),
        tester: Tester::new(setup.rig, &patient, target, stop),
        dialogue: Dialogue::new(operator),
        wiring: None,
        journal,
        stage: Stage::Wiring,
        under_way: None,
    };
    let mut halt = Stage::ALL.into_iter().try_for_each(|stage| attempt.go_through(stage)).err();
    if let Some(halt) = &halt {
        attempt.break_off(halt);
    }
    attempt.record.finished =
        halt.is_none() && attempt.dialogue.silence() != Some(Unanswered::Ended);
    if let Err(unsaved) = attempt.store() {
        attempt.record.finished = false;
        attempt.record.verdict = attempt.record.overall();
        halt = Some(unsaved);
    }
    (attempt.record, halt)
}

impl Attempt<'_, '_> {
    fn go_through(&mut self, stage: Stage) -> Result<(), Halt> {
        self.stage = stage;
        if let Some(why) = self.obstacle() {
            self.settle(stage, Verdict::Skipped, why);
            self.record.not_tested.push(format!("The {stage} stage: {why}."));
        } else {
            self.settle(stage, Verdict::Inconclusive, UNDER_WAY);
            self.under_way = Some(stage);
            self.store()?;
            self.journal.stage_begins(stage);
            let before = self.record.clone();
            self.run(stage)?;
            self.tester.check_stop()?;
            self.add_up(stage);
            self.rule_out_the_bench(before)?;
        }
        if stage == Stage::Operator {
            self.list_gaps();
        }
        self.journal.stage_ends(stage, &self.record);
        Ok(())
    }

    /// Has the bench test itself after a stage that failed. If the bench is at fault, the record
    /// goes back to what it was `before` that stage. The suite has done this for each of its cases.
    fn rule_out_the_bench(&mut self, before: QualifyRecord) -> Result<(), Halt> {
        if self.stage != Stage::Suite && self.result(self.stage).verdict == Verdict::Fail {
            self.tester.target.self_test().inspect_err(|_| self.record = before)?;
        }
        Ok(())
    }

    /// Why the stage is not run.
    fn obstacle(&self) -> Option<&'static str> {
        let is_seen = self.tester.can_read() || self.tester.abilities.sees_glass;
        match self.stage {
            Stage::Wiring => None,
            _ if self.result(Stage::Wiring).verdict == Verdict::Fail => {
                Some("the wiring must be mended first")
            }
            stage if self.setup.skipped.contains(&stage) => Some("it was left out"),
            Stage::Soak if self.setup.soak.is_none() => Some("none was asked for"),
            Stage::Memory if !self.tester.can_read() => Some("the serial interface cannot read"),
            Stage::Margins | Stage::Soak if !is_seen => Some("the serial interface cannot read"),
            _ => None,
        }
    }

    pub(crate) fn result(&self, stage: Stage) -> &StageResult {
        &self.record.stages[stage as usize]
    }

    pub(crate) fn settle(&mut self, stage: Stage, verdict: Verdict, summary: impl Into<String>) {
        self.under_way.take_if(|open| *open == stage);
        self.record.stages[stage as usize] =
            StageResult { stage, verdict, summary: summary.into() };
    }

    pub(crate) fn add_up(&mut self, stage: Stage) {
        match tally(&self.record, stage) {
            Some((verdict, summary))
                if stage == Stage::Operator
                    && self.dialogue.silence() == Some(Unanswered::Ended) =>
            {
                let verdict = Verdict::overall([verdict, Verdict::Inconclusive]);
                self.settle(stage, verdict, format!("{summary}: {}", Unanswered::Ended));
            }
            Some((verdict, summary)) => self.settle(stage, verdict, summary),
            None if self.under_way == Some(stage) => {
                self.settle(stage, Verdict::Skipped, "nothing could run")
            }
            None => {}
        }
    }

    /// Comes after the operator's stage, which can still judge cases that the suite skipped.
    fn list_gaps(&mut self) {
        let gaps: Vec<String> =
            Stage::ALL.into_iter().flat_map(|stage| gaps(&self.record, stage)).collect();
        self.record.not_tested.extend(gaps);
    }

    /// A stage that has not ended keeps any failure that it has found, and cannot pass.
    fn leave_open(&mut self, at_best: Verdict, why: &str) {
        let (verdict, so_far) = tally(&self.record, self.stage).unzip();
        let summary = so_far.map_or(why.to_owned(), |so_far| format!("{why}; so far {so_far}"));
        self.settle(self.stage, Verdict::overall(verdict.into_iter().chain([at_best])), summary);
    }

    fn break_off(&mut self, halt: &Halt) {
        let verdict =
            if matches!(halt, Halt::Bench(_)) { Verdict::Error } else { Verdict::Inconclusive };
        self.leave_open(verdict, &halt.to_string());
        self.record
            .not_tested
            .push(format!("The rest, from within the {} stage: {halt}.", self.stage));
        self.journal.stage_ends(self.stage, &self.record);
    }

    /// Saves what the stage has found so far.
    pub(crate) fn checkpoint(&mut self) -> Result<(), Halt> {
        self.leave_open(Verdict::Inconclusive, UNDER_WAY);
        self.under_way = Some(self.stage);
        self.store()?;
        self.tester.check_stop()
    }

    fn store(&mut self) -> Result<(), Halt> {
        (self.record.verdict, self.record.ended) = (self.record.overall(), Timestamp::now());
        self.journal.save(&self.record).map_err(Halt::Unsaved)
    }
}
