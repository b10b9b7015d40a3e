//! Limits are proved on their tight side and failed on their legal side, with no tolerance.

use lcdproof_bus::{Interface::*, Param};
use lcdproof_record::Verdict::*;
use rstest::rstest;

use crate::*;

/// Runs the built-in cases whose id holds `filter` on the faster part, after `change`.
fn run_changed(
    setup: Setup,
    has_loop_back: bool,
    filter: &str,
    change: impl FnOnce(&mut Part),
) -> Vec<CaseResult> {
    let mut simulator = setup.simulator_with(change);
    let mut text = simulator.bench_file(setup.module, "none", setup.tolerance);
    if !has_loop_back {
        simulator.remove_loop_back();
        text = without_loop_back(text);
    }
    let file = parse(&text).unwrap();
    run_built_in(&mut Bench::on_wire(&file, simulator, Keep::Nothing).unwrap(), &file, filter)
}

macro_rules! on_every_parallel_rig {
    ($name:ident, $check:expr) => {
        #[rstest]
        #[case("yjd12864c-1", EightBit)]
        #[case("gdm16032b", FourBit)]
        #[case("lg256641", EightBit)]
        #[case("wg240128a", EightBit)]
        #[case("cfag240128d", EightBit)]
        fn $name(
            #[case] module: &'static str,
            #[case] interface: Interface,
            #[values(true, false)] has_loop_back: bool,
        ) {
            let check: fn(Setup, bool) = $check;
            check(Setup { module, interface, ..FASTER }, has_loop_back);
        }
    };
}

on_every_parallel_rig!(a_faster_part_passes_with_no_tolerance, |setup, has_loop_back| {
    let results = run_changed(setup, has_loop_back, "timing", |_| ());
    for result in results.iter().filter(|result| result.verdict != Skipped) {
        let is_hold = result.driven.iter().any(|driven| driven.name == "output-hold");
        assert!(result.verdict == Observed || result.verdict == Pass && !is_hold, "{result}");
        assert_eq!(result.tolerated(), None);
    }
    assert!(results.iter().filter(|result| result.verdict == Pass).count() >= 8);
});

// The part has margin on every other limit, so only that one can keep it from passing.
on_every_parallel_rig!(no_part_that_is_1_ns_out_of_a_limit_passes, |setup, has_loop_back| {
    let profile = &lcdproof_modules::find(setup.module).unwrap();
    let (controller, limits) = (profile.controller, profile.supplies[0].limits);
    let assert_caught = |name: &str, change: &dyn Fn(&mut Part)| {
        let verdict = overall(&run_changed(setup, has_loop_back, "timing", change));
        assert!(matches!(verdict, Inconclusive | Fail), "{name}: {verdict}");
    };
    for (name, params) in controller.limits() {
        let is_advisory = controller.rule(name).is_some_and(|rule| rule.advisory);
        if !(is_advisory || params[0].is_serial()) && profile.has_use_for(params[0]) {
            let param = params[0];
            assert_caught(name, &|part| {
                part.timing[param] = param.worsened(limits[param], Time::ns(1))
            });
        }
    }
});

#[rstest]
#[case("yjd12864c-1")]
#[case("wg240128a")]
#[case("cfag240128d")]
fn no_part_that_is_busy_for_1_ns_too_long_passes(#[case] module: &'static str) {
    let profile = lcdproof_modules::find(module).unwrap();
    let (setup, filter) = (Setup { module, ..FASTER }, "-time");
    assert_eq!(overall(&run_changed(setup, true, filter, |_| ())), Pass);
    for (kind, busy) in profile.busy.iter().enumerate() {
        let too_long = |part: &mut Part| part.busy[kind] = busy.slowest + Time::ns(1);
        let verdict = overall(&run_changed(setup, true, filter, too_long));
        assert!(matches!(verdict, Inconclusive | Fail), "{}: {verdict}", busy.source);
    }
}

on_every_parallel_rig!(a_part_on_every_limit_never_fails, |setup, has_loop_back| {
    let on_limits = Setup { fault: Some("slowest-oscillator"), ..setup };
    assert_eq!(overall(&run_changed(on_limits, has_loop_back, "timing", |_| ())), Inconclusive);
    let lenient = Setup { tolerance: Time::ns(20), ..on_limits };
    assert_eq!(overall(&run_changed(lenient, has_loop_back, "timing", |_| ())), Pass);
});

/// The limit is 40 ns. With 4 ns of skew and steps of 8 ns, its sides are 32 and 48 ns.
#[rstest]
#[case(30, Pass, 32)]
#[case(40, Inconclusive, 48)]
#[case(41, Inconclusive, 48)]
#[case(52, Fail, 48)]
fn the_verdict_follows_the_side_on_which_the_part_stops_working(
    #[case] needs: i64,
    #[case] verdict: Verdict,
    #[case] driven: i64,
) {
    let change = |part: &mut Part| part.timing[Param::DataSetup] = Time::ns(needs);
    let result = &run_changed(FASTER, true, "timing.data-setup", change)[0];
    assert_eq!(result.verdict, verdict, "{result}");
    let interval = &result.driven[0];
    let times = [interval.tight_ns.unwrap(), interval.legal_ns.unwrap(), interval.driven_ns];
    assert_eq!(times.map(|time| time.0), [32, 48, driven].map(Time::ns));
}

#[test]
fn a_tolerance_passes_what_came_near_enough_and_only_where_it_is_needed() {
    let case = at("address-setup: limit");
    let with = |setup: Setup, ns| Setup { tolerance: Time::ns(ns), ..setup }.run(&case);
    assert_verdict(&with(ST7920, 7), Inconclusive, "tolerance is 7 ns");
    assert_verdict(&with(ST7920, 8), Pass, "tolerance: address-setup within 8 ns of 10 ns");
    assert_eq!(with(ST7920, 8).tolerated(), Some(Time::ns(8)));
    let proved = with(FASTER, 8);
    assert_eq!((proved.verdict, proved.tolerated(), proved.reason), (Pass, None, None));
}

#[test]
fn an_output_hold_is_recorded_and_never_passed() {
    for setup in [FASTER, Setup { tolerance: Time::ns(20), ..ST7920 }] {
        let result = setup.run(&at("output-hold: limit"));
        assert_verdict(&result, Observed, "cannot prove output-hold");
        assert!(result.observations[0].got.ends_with("5A A5"), "{result}");
    }
    let none = |part: &mut Part| part.timing[Param::OutputHold] = Time::ZERO;
    assert_eq!(overall(&run_changed(FASTER, true, "timing.output-hold", none)), Fail);
    // No sample is surely within 10 ns of the strobe, so a wrong one may be the bench's doing.
    let t6963c = Setup { module: "wg240128a", ..FASTER };
    assert_eq!(overall(&run_changed(t6963c, true, "timing.output-hold", none)), Inconclusive);
}

#[test]
fn a_cycle_that_the_other_intervals_lengthen_is_not_proved() {
    let result = FASTER.run(&at("e-cycle: limit, e-pulse-width: 1600ns"));
    assert_verdict(&result, Inconclusive, "e-cycle within");
}

#[test]
fn a_wait_of_the_execution_time_has_a_guard_band_too() {
    let case = at("exec-time: limit").replace("steps: [", "steps: [ready: delay, ");
    // A chip that is busy gives the opposite of its last byte, which A5h would be of 5Ah.
    let case = case.replace("0xA5", "0x33");
    assert_verdict(&FASTER.run(&case), Pass, "");
    assert_verdict(&ST7920.run(&case), Inconclusive, "exec-time within");
}
