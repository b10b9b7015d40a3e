//! The real sigrok-cli, on the pretend analyzer.

use lcdproof_bench::BenchFault;
use lcdproof_bus::Line;
use lcdproof_record::Verdict::*;
use rstest::rstest;

use crate::*;

const WATCHED: Setup = Setup { analyzer: Some("100MHz"), ..FASTER };

#[rstest]
#[case(WATCHED)]
#[case(Setup { interface: Interface::FourBit, ..WATCHED })]
#[case(Setup { module: "lg256641", ..WATCHED })]
#[ignore = "needs sigrok-cli"]
fn a_stimulus_that_is_seen_near_its_limit_passes(#[case] setup: Setup) {
    let result = setup.run(&at("data-setup: limit, e-pulse-width: limit"));
    assert_verdict(&result, Pass, "");
    // The tight side's 32 ns, in samples of 10 ns.
    assert_eq!(result.driven[0].seen_ns.map(|it| it.0), Some(Time::ns(30)));
}

#[test]
#[ignore = "needs sigrok-cli"]
fn polls_that_are_repeated_are_expected_in_the_capture() {
    let slow =
        Setup { interface: Interface::FourBit, fault: Some("slowest-oscillator"), ..WATCHED };
    assert_verdict(&slow.run(READ_BACK), Pass, "");
}

#[rstest]
#[case("wg240128a", "t6963c.")]
#[case("cfag240128d", "lc7981.")]
#[ignore = "needs sigrok-cli"]
fn the_other_controllers_pass_under_the_analyzer(
    #[case] module: &'static str,
    #[case] prefix: &str,
) {
    let (mut bench, file) = Setup { module, ..WATCHED }.open(Keep::Nothing);
    let filter = format!("{prefix}timing.all-limits");
    let jobs = file.selection(Some(&filter)).jobs(Suite::built_in()).unwrap();
    bench.run_jobs(&jobs, || ()).iter().for_each(|result| assert_verdict(result, Pass, ""));
}

/// Leaves the analyzer's map with the control lines, and DB6 and DB7.
fn on_few_channels(text: String) -> String {
    let is_dropped = |line: &&str| (0..6).any(|bit| line.trim().starts_with(&format!("DB{bit}:")));
    text.lines().filter(|line| !is_dropped(line)).map(|line| format!("{line}\n")).collect()
}

#[rstest]
#[case("yjd12864c-1", Interface::EightBit, false)]
#[case("lg256641", Interface::FourBit, true)]
#[case("wg240128a", Interface::EightBit, true)]
#[case("cfag240128d", Interface::EightBit, false)]
#[ignore = "needs sigrok-cli"]
fn a_coarse_analyzer_changes_no_verdict(
    #[case] module: &'static str,
    #[case] interface: Interface,
    #[case] has_few_channels: bool,
) {
    let alone = Setup { module, interface, ..FASTER };
    let (simulator, file) = Setup { analyzer: Some("12MHz"), ..alone }
        .edited(|text| if has_few_channels { on_few_channels(text) } else { text });
    let mut bench = Bench::on_wire(&file, simulator, Keep::Nothing).unwrap();
    let watched = run_built_in(&mut bench, &file, "timing");
    assert_eq!(overall(&watched), Pass, "{watched:#?}");
    for (watched, alone) in watched.iter().zip(alone.run_built_in("timing")) {
        assert_eq!((watched.verdict, &watched.reason), (alone.verdict, &alone.reason));
    }
    assert!(watched.iter().flat_map(|it| &it.driven).any(|it| it.seen_ns.is_some()));
}

#[test]
#[ignore = "needs sigrok-cli"]
fn a_coarse_analyzer_exposes_a_bad_wire_on_a_bench_that_cannot_test_itself() {
    let (mut simulator, file) = Setup { analyzer: Some("12MHz"), ..ST7920 }
        .edited(|text| on_few_channels(without_loop_back(text)));
    simulator.add_fault(BenchFault::Stuck { line: Line::Db6, high: false });
    let mut bench = Bench::on_wire(&file, simulator, Keep::Nothing).unwrap();
    assert_verdict(&run(&mut bench, &file, READ_BACK), Error, "other levels on DB6");
}

#[test]
#[ignore = "needs sigrok-cli"]
fn a_stimulus_that_is_seen_to_break_a_limit_is_the_benchs_error() {
    // With the probes of RS and DB7 swapped, RS seems to move while E is high.
    let swap =
        |text: String| text.replace("RS:", "X:").replace("DB7:", "RS:").replace("X:", "DB7:");
    let (simulator, file) = WATCHED.edited(swap);
    let mut bench = Bench::on_wire(&file, simulator, Keep::Nothing).unwrap();
    assert_verdict(&run(&mut bench, &file, READ_BACK), Error, "stimulus is wrong");
}

#[test]
#[ignore = "needs sigrok-cli"]
fn an_analyzer_that_sees_nothing_is_the_benchs_error() {
    let (simulator, file) = WATCHED.edited(|text| text.replace("E: P8_28", "E: P8_20"));
    let mut bench = Bench::on_wire(&file, simulator, Keep::Nothing).unwrap();
    assert_verdict(&run(&mut bench, &file, READ_BACK), Error, "saw 0 transfers");
}

#[test]
#[ignore = "needs sigrok-cli"]
fn captures_are_kept_and_replayed() {
    let folder = tempfile::tempdir().unwrap();
    let (mut bench, file) = WATCHED.open(Keep::Exchange(folder.path()));
    let live = run(&mut bench, &file, &at("data-hold: limit"));
    drop(bench);
    assert!(folder.path().join("0001-a_case.sr").exists());
    let mut replay = Bench::replay(&file, folder.path()).unwrap();
    assert_eq!(run(&mut replay, &file, &at("data-hold: limit")), live);
}
