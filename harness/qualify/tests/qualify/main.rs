//! Whole attempts on emulated units, judged by their records.

mod attempt;
mod bench;
mod margins;
mod memory;
mod operator;
mod wiring;

use std::{collections::VecDeque, slice, sync::atomic::AtomicBool};

use lcdproof_bus::{Interface, Op, Time};
use lcdproof_chips::{Part, Profile};
use lcdproof_qualify::{Identity, Journal, Operator, Setup, qualify};
use lcdproof_record::{QualifyRecord, Stage, TargetKind, Verdict};
use lcdproof_spec::{
    Abilities, BenchError, Emulated, Outcome, Plan, Rig, Selection, Suite, Target, part_with,
};

fn rig_of(profile: &Profile, interface: Interface) -> Rig<'_> {
    Rig { profile, interface, supply: &profile.supplies[0] }
}

fn rig(module: &str, interface: &str) -> Rig<'static> {
    let profile = lcdproof_modules::built_in().iter().find(|profile| profile.id == module).unwrap();
    rig_of(profile, interface.parse().unwrap())
}

fn part(rig: Rig, faults: &[&str]) -> Part {
    let faults: Vec<String> = faults.iter().map(ToString::to_string).collect();
    part_with(rig.profile, rig.supply, &faults).unwrap()
}

fn emulated(rig: Rig, faults: &[&str]) -> Emulated {
    Emulated::new(rig, &part(rig, faults))
}

/// The wiring, the operator's steps, and of the other stages only these.
fn setup<'a>(rig: Rig<'a>, stages: &[Stage]) -> Setup<'a> {
    let optional = [Stage::Suite, Stage::Memory, Stage::Margins];
    Setup {
        identity: Identity::default(),
        rig,
        jobs: &[],
        bench: None,
        skipped: optional.into_iter().filter(|stage| !stages.contains(stage)).collect(),
        shmoos: Vec::new(),
        show_cases: false,
        soak: None,
    }
}

fn jobs<'a>(rig: Rig<'a>, filter: Option<&'a str>) -> Vec<lcdproof_spec::Job<'a>> {
    let all = Selection::all(slice::from_ref(rig.profile));
    let selection = Selection {
        interface: Some(rig.interface),
        supply: Some(rig.supply.voltage),
        filter,
        ..all
    };
    selection.jobs(Suite::built_in()).unwrap()
}

/// Checks of every record that is saved that it is no pass before it has finished.
struct Strict;

impl Journal for Strict {
    fn save(&mut self, record: &QualifyRecord) -> Result<(), String> {
        assert!(record.finished || record.verdict != Verdict::Pass);
        Ok(())
    }
}

fn run(
    setup: &Setup,
    target: &mut dyn Target,
    operator: Option<&mut dyn Operator>,
) -> QualifyRecord {
    let (record, halt) = qualify(setup, target, operator, &mut Strict, &AtomicBool::new(false));
    assert!(halt.is_none(), "{halt:?}");
    record
}

fn verdict(record: &QualifyRecord, stage: Stage) -> Verdict {
    record.stages.iter().find(|result| result.stage == stage).unwrap().verdict
}

/// A target with a bench's handicaps: a step of 8 ns and no view of the glass. `meddle` gets each
/// outcome with the number of its program.
struct Blind<F> {
    unit: Emulated,
    runs: usize,
    meddle: F,
}

type Meddled = Result<(), BenchError>;

fn blind(unit: Emulated) -> impl Target {
    meddled(unit, |_, _| Ok(()))
}

fn meddled(unit: Emulated, meddle: impl FnMut(usize, &mut Outcome) -> Meddled) -> impl Target {
    Blind { unit, runs: 0, meddle }
}

impl<F: FnMut(usize, &mut Outcome) -> Meddled> Target for Blind<F> {
    fn abilities(&self) -> Abilities {
        Abilities {
            kind: TargetKind::Simulated,
            step: Time::ns(8),
            sees_glass: false,
            ..self.unit.abilities()
        }
    }

    fn run(&mut self, plan: &Plan) -> Result<Outcome, BenchError> {
        let is_on_grid = |op: &Op| !matches!(op, Op::Step(step) if step.hold.as_ps() % 8000 != 0);
        assert!(plan.program.ops.iter().all(is_on_grid));
        let mut outcome = Outcome { looks: Vec::new(), ..self.unit.run(plan)? };
        self.runs += 1;
        (self.meddle)(self.runs, &mut outcome).map(|()| outcome)
    }
}

/// Gives each answer to the next question that holds its text, and `otherwise` to the rest.
#[derive(Default)]
struct Person {
    answers: VecDeque<(&'static str, &'static str)>,
    otherwise: Option<fn(&str) -> &'static str>,
    shown: String,
}

impl Person {
    /// Finds nothing wrong but what `answers` say.
    fn content(answers: &[(&'static str, &'static str)]) -> Self {
        let otherwise = |prompt: &str| match prompt {
            _ if prompt.contains("How many") => "0",
            _ if prompt.contains("in mA") => "1",
            _ => "y",
        };
        Self {
            answers: answers.iter().copied().collect(),
            otherwise: Some(otherwise),
            ..Self::default()
        }
    }
}

impl Operator for Person {
    fn show(&mut self, text: &str) {
        self.shown += text;
    }

    fn ask(&mut self, prompt: &str) -> Option<String> {
        let answer = self.answers.pop_front_if(|(question, _)| prompt.contains(*question));
        answer
            .map(|(_, answer)| answer)
            .or(self.otherwise.map(|answer| answer(prompt)))
            .map(String::from)
    }

    fn columns(&self) -> usize {
        200
    }
}

/// Makes a test of `$check` for each module and interface.
macro_rules! on_every_rig {
    ($name:ident, $check:expr) => {
        #[rstest::rstest]
        #[case("yjd12864c-1", "8bit")]
        #[case("yjd12864c-1", "4bit")]
        #[case("yjd12864c-1", "serial")]
        #[case("gdm16032b", "8bit")]
        #[case("gdm16032b", "4bit")]
        #[case("gdm16032b", "serial")]
        #[case("lg256641", "8bit")]
        #[case("lg256641", "4bit")]
        #[case("wg240128a", "8bit")]
        #[case("cfag240128d", "8bit")]
        fn $name(#[case] module: &str, #[case] interface: &str) {
            let check: fn(lcdproof_spec::Rig<'static>) = $check;
            check(crate::rig(module, interface));
        }
    };
}
use on_every_rig;
