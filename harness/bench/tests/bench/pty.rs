//! The whole suite over a pseudo-terminal, against the emulator.

use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;

use lcdproof_bench::{BenchError, Pty};
use lcdproof_bus::Interface::*;
use lcdproof_record::{Need, Verdict::*};
use lcdproof_spec::emulate;
use rstest::rstest;

use crate::*;

fn served<T>(setup: Setup, test: impl FnOnce(&BenchFile) -> T) -> T {
    struct StopOnDrop<'a>(&'a AtomicBool);
    impl Drop for StopOnDrop<'_> {
        fn drop(&mut self) {
            self.0.store(true, Ordering::Relaxed);
        }
    }
    let (mut simulator, pty) = (setup.simulator(), Pty::open().unwrap());
    let file = parse(&simulator.bench_file(setup.module, pty.path(), setup.tolerance)).unwrap();
    let stop = AtomicBool::new(false);
    thread::scope(|scope| {
        scope.spawn(|| pty.serve(&mut simulator, || stop.load(Ordering::Relaxed)).unwrap());
        let _stop = StopOnDrop(&stop);
        test(&file)
    })
}

/// Each case's result on the bench, and on an emulator that also stays powered.
fn both(setup: Setup) -> Vec<(CaseResult, CaseResult)> {
    served(setup, |file| {
        let jobs = file.selection(None).jobs(Suite::built_in()).unwrap();
        let faults: Vec<_> = setup.fault.into_iter().map(String::from).collect();
        let part = |rig: Rig| part_with(rig.profile, rig.supply, &faults).unwrap();
        let on_bench = Bench::open(file, Keep::Nothing).unwrap().run_jobs(&jobs, || ());
        let emulated = emulate(&jobs, part, None);
        assert_eq!(on_bench.len(), emulated.len());
        on_bench.into_iter().zip(emulated).collect()
    })
}

#[track_caller]
fn assert_same(on_bench: &CaseResult, emulated: &CaseResult) {
    let rounded = on_bench.driven.iter().any(|it| it.driven_ns != it.asked_ns);
    match on_bench.verdict {
        Skipped => assert!(
            on_bench.needs.contains(&Need::Glass)
                || emulated.verdict == Skipped
                || on_bench.id.ends_with("psb-low"),
            "{on_bench}"
        ),
        Inconclusive => assert!(rounded, "{on_bench}"),
        Observed if on_bench.reason.is_some() => assert_eq!(emulated.verdict, Pass, "{on_bench}"),
        verdict => assert_eq!(verdict, emulated.verdict, "{on_bench}\n{emulated}"),
    }
}

#[rstest]
#[case("yjd12864c-1", EightBit)]
#[case("yjd12864c-1", FourBit)]
#[case("yjd12864c-1", Serial)]
#[case("gdm16032b", EightBit)]
#[case("gdm16032b", FourBit)]
#[case("gdm16032b", Serial)]
#[case("lg256641", EightBit)]
#[case("lg256641", FourBit)]
#[case("wg240128a", EightBit)]
#[case("cfag240128d", EightBit)]
fn every_case_gets_the_emulators_verdict(
    #[case] module: &'static str,
    #[case] interface: Interface,
) {
    let results = both(Setup { module, interface, ..ST7920 });
    results.iter().for_each(|(on_bench, emulated)| assert_same(on_bench, emulated));
    let passes = results.iter().filter(|(on_bench, _)| on_bench.verdict == Pass).count();
    assert!(passes >= 20 || interface == Serial, "only {passes} cases pass");
}

#[rstest]
#[case("yjd12864c-1", EightBit, "st7920-y-steps-on-wrap")]
#[case("gdm16032b", FourBit, "db5-stuck-low")]
#[case("lg256641", EightBit, "second-chip-dead")]
#[case("yjd12864c-1", EightBit, "st7920-busy-instruction-too-long")]
#[case("wg240128a", EightBit, "db6-high-side-driver-dead")]
#[case("cfag240128d", EightBit, "db0-db1-short")]
fn a_faulty_module_fails(
    #[case] module: &'static str,
    #[case] interface: Interface,
    #[case] fault: &'static str,
) {
    let results = both(Setup { module, interface, fault: Some(fault), ..ST7920 });
    assert_eq!(Verdict::overall(results.iter().map(|(on_bench, _)| on_bench.verdict)), Fail);
}

#[test]
fn one_run_at_a_time_has_the_bench() {
    served(ST7920, |file| {
        let mut first = Bench::open(file, Keep::Nothing).unwrap();
        assert!(matches!(Bench::open(file, Keep::Nothing), Err(BenchError::Busy(_))));
        assert_verdict(&run(&mut first, file, READ_BACK), Pass, "");
        drop(first);
        let mut second = Bench::open(file, Keep::Nothing).unwrap();
        assert_verdict(&run(&mut second, file, READ_BACK), Pass, "");
    });
}

#[test]
#[ignore = "needs sigrok-cli"]
fn a_long_batch_under_the_analyzer_is_not_taken_for_silence() {
    served(Setup { analyzer: Some("5MHz"), ..ST7920 }, |file| {
        let mut bench = Bench::open(file, Keep::Nothing).unwrap();
        let result = run(&mut bench, file, &READ_BACK.replace("steps: [", "steps: [wait: 4s, "));
        assert_verdict(&result, Pass, "");
    });
}
