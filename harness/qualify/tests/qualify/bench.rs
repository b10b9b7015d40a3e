//! What an attempt makes of a target with a bench's uncertainty, straps and self-test.

use lcdproof_bus::{Line, Param};
use lcdproof_qualify::Halt;
use lcdproof_spec::TestMethod;
use rstest::rstest;

use crate::*;

/// An exact target that claims a skew, and so must be judged as if it had one.
struct Uncertain<T> {
    target: T,
    skew: Time,
    is_broken: bool,
}

fn bench(rig: Rig, part: &Part, skew: i64) -> Uncertain<impl Target + use<>> {
    Uncertain { target: blind(Emulated::new(rig, part)), skew: Time::ns(skew), is_broken: false }
}

impl<T: Target> Target for Uncertain<T> {
    fn abilities(&self) -> Abilities {
        Abilities { skew: self.skew, ..self.target.abilities() }
    }

    fn method(&self) -> TestMethod {
        let mut method = TestMethod::new(self.abilities());
        method.guard_bands = true;
        method.sees_output_hold = false;
        method.tolerance = Time::ZERO;
        method.fixed_straps = Line::Mode.only();
        method
    }

    fn run(&mut self, plan: &Plan) -> Result<Outcome, BenchError> {
        let resting = plan.rig.profile.bus(plan.rig.interface).resting_levels();
        let mut steps = plan.program.ops.iter().flat_map(Op::steps);
        assert!(steps.all(|step| step.high.contains(Line::Mode) == resting.contains(Line::Mode)));
        self.target.run(plan)
    }

    fn self_test(&mut self) -> Result<(), BenchError> {
        if self.is_broken { Err(BenchError("a wire is open".into())) } else { Ok(()) }
    }
}

/// The limit is 10 ns, and the step 8 ns.
#[rstest]
#[case(5, 2, Verdict::Pass)]
#[case(11, 2, Verdict::Inconclusive)]
#[case(17, 2, Verdict::Fail)]
#[case::one_step_may_be_over_the_limit(5, 4, Verdict::Inconclusive)]
#[case::so_none_at_all_is_tried(0, 4, Verdict::Pass)]
fn a_margin_has_a_guard_band(#[case] needs: i64, #[case] skew: i64, #[case] expected: Verdict) {
    let rig = rig("yjd12864c-1", "8bit");
    let mut part = part(rig, &["faster-part"]);
    part.timing[Param::AddressSetup] = Time::ns(needs);
    let record = run(&setup(rig, &[Stage::Margins]), &mut bench(rig, &part, skew), None);
    let named = |name| record.margins.iter().find(|it| it.name == name).unwrap().verdict;
    assert_eq!((named("address-setup"), named("output-hold")), (expected, Verdict::Observed));
    assert!(record.not_tested.concat().contains("PSB is tested only at the level"));
}

#[rstest]
#[case("db3-stuck-low", Stage::Wiring)]
#[case("st7920-gdram-cell-stuck-low", Stage::Memory)]
fn a_failure_is_taken_back_if_the_bench_fails_its_self_test(
    #[case] fault: &str,
    #[case] stage: Stage,
) {
    let rig = rig("gdm16032b", "8bit");
    let setup = setup(rig, &[Stage::Memory]);
    let mut target = bench(rig, &part(rig, &[fault]), 2);
    assert_eq!(verdict(&run(&setup, &mut target, None), stage), Verdict::Fail);

    target.is_broken = true;
    let (record, halt) = qualify(&setup, &mut target, None, &mut Strict, &AtomicBool::new(false));
    assert!(matches!(halt, Some(Halt::Bench(_))));
    assert_eq!((record.verdict, verdict(&record, stage)), (Verdict::Error, Verdict::Error));
    assert!(record.diagnosis.is_empty() && record.failures().is_empty());
}

#[rstest]
#[case(&[], Verdict::Pass)]
#[case(&[("sid-setup with its guard band", "n")], Verdict::Inconclusive)]
#[case(&[("sid-setup with its guard band", "n"), ("sid-setup, look", "n")], Verdict::Fail)]
fn the_operator_sees_the_tight_side_first(
    #[case] answers: &[(&'static str, &'static str)],
    #[case] expected: Verdict,
) {
    let rig = rig("gdm16032b", "serial");
    let jobs = jobs(rig, Some("timing.sid-setup"));
    let setup = Setup { jobs: &jobs, show_cases: true, ..setup(rig, &[Stage::Suite]) };
    let mut target = bench(rig, &part(rig, &["faster-part"]), 2);
    let record = run(&setup, &mut target, Some(&mut Person::content(answers)));
    assert_eq!(record.cases[0].verdict, expected, "{}", record.cases[0]);
}
