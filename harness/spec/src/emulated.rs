//! The emulator as a target.

use lcdproof_bus::{Change, Op, Poll, Program, Step, Time};
use lcdproof_check::{Checker, Options};
use lcdproof_chips::{Emulator, Part};
use lcdproof_record::{CaseResult, TargetKind};
use rayon::prelude::*;

use crate::{Abilities, BenchError, Job, Outcome, Plan, Rig, Target, format::Expected, run_job};

/// Runs each job on a freshly powered module, made of the part that `part_for` gives for its rig.
///
/// With `shuffle` they run instead in an order seeded by it, and each rig's on one module that
/// stays powered, as on a bench. The results come in the order of `jobs` either way.
pub fn emulate(
    jobs: &[Job],
    part_for: impl Fn(Rig) -> Part + Sync,
    shuffle: Option<u64>,
) -> Vec<CaseResult> {
    let mut queues: Vec<Vec<usize>> = Vec::new();
    for (index, job) in jobs.iter().enumerate() {
        match shuffle.and_then(|_| queues.iter_mut().find(|queue| jobs[queue[0]].rig == job.rig)) {
            Some(queue) => queue.push(index),
            None => queues.push(vec![index]),
        }
    }
    let run_queue = |mut queue: Vec<usize>| {
        let rig = jobs[queue[0]].rig;
        let mut target = Emulated::new(rig, &part_for(rig));
        fastrand::Rng::with_seed(shuffle.unwrap_or_default()).shuffle(&mut queue);
        queue.into_iter().map(move |index| (index, run_job(jobs[index], &mut target)))
    };
    let mut results: Vec<_> =
        queues.into_par_iter().with_max_len(1).flat_map_iter(run_queue).collect();
    results.sort_by_key(|(index, _)| *index);
    Job::collect(jobs, results.into_iter().map(|(_, result)| result).collect())
}

/// An emulated module that runs pin programs.
pub struct Emulated {
    emulator: Emulator,
}

impl Emulated {
    pub fn new(rig: Rig, part: &Part) -> Self {
        Self { emulator: Emulator::new(rig.profile, rig.interface, part) }
    }

    /// The virtual time since power-on.
    pub fn now(&self) -> Time {
        self.emulator.now()
    }

    /// Runs a program and reports its trace. The outcome has no findings.
    pub fn play(&mut self, program: &Program, trace: &mut impl FnMut(Change)) -> Outcome {
        self.emulator.restart_trace();
        self.execute(program, |emulator, time| emulator.advance(time, trace), &[])
    }

    /// Runs a program without working out its trace.
    pub fn play_untraced(&mut self, program: &Program) -> Outcome {
        self.play_until_wrong(program, &[])
    }

    /// Runs a program with no trace, as far as the first sample that is not as `expected`.
    pub(crate) fn play_until_wrong(&mut self, program: &Program, expected: &[Expected]) -> Outcome {
        self.execute(program, Emulator::advance_untraced, expected)
    }

    #[inline]
    fn execute(
        &mut self,
        program: &Program,
        mut advance: impl FnMut(&mut Emulator, Time),
        expected: &[Expected],
    ) -> Outcome {
        let mut outcome = Outcome::default();
        for (index, op) in program.ops.iter().enumerate() {
            match op {
                Op::Step(step) => {
                    let Some(sample) = self.step(step, &mut advance) else { continue };
                    let is_wrong = expected
                        .get(outcome.samples.len())
                        .is_some_and(|expected| !expected.admits(sample));
                    outcome.samples.push(sample);
                    if is_wrong {
                        break;
                    }
                }
                Op::Look => outcome.looks.push(self.emulator.glass()),
                Op::Poll(poll) if self.poll(poll, &mut advance) => {}
                Op::Poll(_) => {
                    outcome.stalled_at = Some(index);
                    break;
                }
            }
        }
        outcome
    }

    #[inline]
    fn step(&mut self, step: &Step, advance: &mut impl FnMut(&mut Emulator, Time)) -> Option<u8> {
        let sample = step.sample.then(|| self.emulator.sample());
        self.emulator.set(step.pins());
        advance(&mut self.emulator, step.hold);
        sample
    }

    fn poll(&mut self, poll: &Poll, advance: &mut impl FnMut(&mut Emulator, Time)) -> bool {
        (0..poll.attempts).any(|attempt| {
            if attempt > 0 {
                advance(&mut self.emulator, poll.pause);
            }
            let first =
                poll.steps.iter().fold(None, |first, step| first.or(self.step(step, advance)));
            first.is_some_and(|status| status & poll.mask == poll.ready)
        })
    }
}

impl Target for Emulated {
    fn abilities(&self) -> Abilities {
        Abilities {
            kind: TargetKind::Emulated,
            step: Time::ZERO,
            skew: Time::ZERO,
            sample_lag: Time::ZERO,
            sees_glass: true,
        }
    }

    fn run(&mut self, plan: &Plan) -> Result<Outcome, BenchError> {
        const BATCH: usize = 1024;
        if plan.is_probe() {
            return Ok(self.play_until_wrong(&plan.program, &[]));
        }
        let Rig { profile, interface, supply } = plan.rig;
        let mut checker = Checker::new(profile, supply, Options::whole(interface));
        let mut batch = Vec::with_capacity(BATCH);
        let outcome = self.play(&plan.program, &mut |change| {
            batch.push(change);
            if batch.len() == BATCH {
                checker.feed(&batch);
                batch.clear();
            }
        });
        checker.feed(&batch);
        Ok(Outcome { findings: Some(checker.finish(self.now()).findings()), ..outcome })
    }
}
