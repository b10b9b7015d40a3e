//! Shows an operator the cases that a bench had to skip because they look at the glass.

use lcdproof_bus::{Op, Program};
use lcdproof_chips::Part;
use lcdproof_record::{CaseResult, Failure, Verdict};
use lcdproof_spec::{Emulated, GuardBand, Job, Plan};

use super::{Dialogue, Sight};
use crate::tester::{Halt, Tester};

/// An emulated unit that is given all that the real one is, and so shows what that one should.
pub(crate) struct Twin(Emulated);

impl Twin {
    /// Zeroes the RAM of both, so that junk does not tell them apart.
    pub(crate) fn new(tester: &mut Tester) -> Result<Self, Halt> {
        let rig = tester.rig;
        let mut twin = Emulated::new(rig, &Part::worst_legal(rig.profile, rig.supply));
        for memory in tester.memories() {
            let mut script = tester.script_in(&memory);
            memory.store(&mut script, 0, &vec![0; memory.len()], &[]);
            let program = script.finish();
            twin.play_untraced(&program);
            tester.run(program)?;
        }
        Ok(Self(twin))
    }

    /// Shows a case, and changes its result if every look was answered. One that sets a limit is
    /// shown on the tight side of it, and on the legal side only if it looked wrong there.
    pub(crate) fn show(
        &mut self,
        tester: &mut Tester,
        dialogue: &mut Dialogue,
        job: Job,
        result: &mut CaseResult,
    ) -> Result<(), Halt> {
        let Ok(band) = GuardBand::compile(job, tester.method) else { return Ok(()) };
        let mut play = |plan| self.play(tester, dialogue, plan, &band.legal);
        let works_when_tight = match &band.tight {
            Some(tight) => play(tight)? == Some(Sight::Right),
            None => false,
        };
        let sight = if works_when_tight { Some(Sight::Right) } else { play(&band.legal)? };
        match sight {
            Some(Sight::Right) => result.verdict = Verdict::Pass,
            Some(Sight::Wrong(got)) => {
                result.verdict = Verdict::Fail;
                let (what, expected) = ("the glass".into(), "the emulator's picture".into());
                result.failures.push(Failure {
                    step: None,
                    what,
                    expected,
                    got,
                    on_glass: true,
                    frames: None,
                });
            }
            None => return Ok(()),
        }
        result.reason = Some("the operator judged the glass".into());
        band.conclude(result, works_when_tight);
        Ok(())
    }

    /// Runs `plan` on the unit and `legal` on the twin, with a halt at each look. `None` if the
    /// unit could not run it, or a look was not answered.
    fn play(
        &mut self,
        tester: &mut Tester,
        dialogue: &mut Dialogue,
        plan: &Plan,
        legal: &Plan,
    ) -> Result<Option<Sight>, Halt> {
        let (id, title) = (&plan.case.id, plan.case.title.as_deref().unwrap_or_default());
        let side = if plan.is_tight() { " with its guard band" } else { "" };
        let mut sight = Some(Sight::Right);
        // The rest is run whatever the answer, since its end undoes what no start-up flow can.
        for (index, (program, legal)) in
            up_to_each_look(plan).zip(up_to_each_look(legal)).enumerate()
        {
            let expected = self.0.play_untraced(&legal).looks.pop();
            if tester.offer(program)?.map_or(true, |outcome| outcome.stalled_at.is_some()) {
                return Ok(None);
            }
            if let Some(glass) = expected.filter(|_| sight == Some(Sight::Right)) {
                let blinks = if glass.blinked.is_some() { " Part of it blinks." } else { "" };
                let title =
                    format!("{id}{side}, look {}: {title}.{blinks} The font may differ", index + 1);
                sight = dialogue.look(&title, Some(&glass.frame), None).ok();
            }
        }
        Ok(sight)
    }
}

fn up_to_each_look(plan: &Plan) -> impl Iterator<Item = Program> {
    plan.program.ops.split_inclusive(|op| *op == Op::Look).map(|ops| Program { ops: ops.to_vec() })
}
