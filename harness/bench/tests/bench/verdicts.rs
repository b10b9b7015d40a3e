//! What a bench may and may not conclude.

use lcdproof_bus::Op;
use lcdproof_record::Verdict::*;
use lcdproof_spec::{GuardBand, Target};
use rstest::rstest;

use crate::*;

#[test]
fn a_violation_that_rounding_undoes_is_inconclusive() {
    let case = format!("breaks: [data-setup], {}", at("data-setup: limit - 1ns"));
    assert_verdict(&ST7920.run(&case), Inconclusive, "cannot make 39 ns");
}

#[test]
fn a_stretched_wait_spoils_only_a_case_that_times_its_waits() {
    let case = "steps: [ready: delay, TIMED write: { times: 6000, bytes: [0x20] }]";
    assert_verdict(&ST7920.run(&case.replace("TIMED", "")), Pass, "");
    for timed in ["timing: { exec-time: limit },", "clear, status: { equals: 0, after: slowest },"]
    {
        assert_verdict(&FASTER.run(&case.replace("TIMED", timed)), Inconclusive, "stretched");
    }
    let polled = case.replace("delay, TIMED", "poll, timing: { data-setup: limit },");
    assert_verdict(&FASTER.run(&polled), Pass, "");
}

#[test]
fn a_case_that_would_short_the_bus_is_skipped() {
    let case = "breaks: [bus-contention], steps: [pins: { RW: 1, E: 1, DB: 0 }, pins: { E: 0 }]";
    assert_verdict(&ST7920.run(case), Skipped, "while the module may");
}

#[test]
fn a_module_that_stays_busy_fails_and_the_next_case_runs() {
    let (mut bench, file) = Setup { fault: Some("db7-stuck-high"), ..ST7920 }.open(Keep::Nothing);
    for _ in 0..2 {
        assert_verdict(&run(&mut bench, &file, READ_BACK), Fail, "not ready");
    }
}

#[rstest]
fn a_slow_legal_module_is_polled_until_it_is_ready(
    #[values(Interface::EightBit, Interface::FourBit)] interface: Interface,
) {
    let slow = Setup { fault: Some("slowest-oscillator"), interface, ..ST7920 };
    assert_verdict(&slow.run(READ_BACK), Pass, "");
}

#[test]
fn swapped_pins_in_the_bench_file_reach_the_bridge() {
    let wiring = "wiring: { RS: GP9, RW: GP8, E: GP10, PSB: GP14, RST: GP13 }\n";
    let (simulator, file) = ST7920.edited(|text| without_loop_back(text) + wiring);
    let mut bench = Bench::on_wire(&file, simulator, Keep::Nothing).unwrap();
    assert_verdict(&run(&mut bench, &file, READ_BACK), Fail, "");
}

#[rstest]
fn a_dead_high_side_driver_fails(
    #[values(Interface::EightBit, Interface::FourBit)] interface: Interface,
) {
    let setup = Setup { fault: Some("db6-high-side-driver-dead"), interface, ..ST7920 };
    assert_verdict(&setup.run(READ_BACK), Fail, "read");
}

#[test]
fn each_line_is_pulled_against_the_level_that_is_expected_of_it() {
    let (bench, file) = ST7920.open(Keep::Nothing);
    let job = file.selection(Some("parallel.data-lines")).jobs(Suite::built_in()).unwrap()[0];
    let program = GuardBand::compile(job, bench.method()).unwrap().legal.program;
    let (mut last_driven, mut pulls) = (0, Vec::new());
    for op in &program.ops {
        match op {
            Op::Step(step) if step.drives_data => last_driven = step.high.data(),
            Op::Step(step) if step.sample => pulls.push(last_driven),
            _ => {}
        }
    }
    // The case expects the status 08h, a dummy byte, a walking one and a walking zero.
    assert_eq!(pulls[0], 0xF7);
    assert_eq!(pulls[2..10], [0xFE, 0xFD, 0xFB, 0xF7, 0xEF, 0xDF, 0xBF, 0x7F]);
    assert_eq!(pulls[10..], [0x01, 0x02, 0x04, 0x08, 0x10, 0x20, 0x40, 0x80]);
}

#[test]
fn a_bench_without_a_loop_back_misses_a_dead_high_side_driver_and_says_so() {
    let mut simulator = Setup { fault: Some("db6-high-side-driver-dead"), ..ST7920 }.simulator();
    simulator.remove_loop_back();
    let file = parse(&simulator.bench_file(ST7920.module, "none", Time::ZERO)).unwrap();
    let mut bench = Bench::on_wire(&file, simulator, Keep::Nothing).unwrap();
    assert_verdict(&run(&mut bench, &file, READ_BACK), Pass, "");
    let notes = bench.info().cannot_show.concat();
    for topic in ["cannot test itself", "dead high-side driver", "ties PSB"] {
        assert!(notes.contains(topic), "{notes}");
    }
}

#[rstest]
#[case(ST7920, "address-setup", 16)]
#[case(Setup { interface: Interface::Serial, ..ST7920 }, "cs-setup", 64)]
#[case(Setup { module: "wg240128a", ..ST7920 }, "pulse-width", 80)]
fn a_burst_shows_the_bridges_timing(#[case] setup: Setup, #[case] name: &str, #[case] ns: i64) {
    let burst = setup.open(Keep::Nothing).0.burst().unwrap();
    assert!(burst.exact && burst.faulty_pins.is_empty());
    let rule = burst.rules.iter().find(|rule| rule.name() == name).unwrap();
    assert_eq!(rule.timing.unwrap().worst_ns.unwrap().0, Time::ns(ns));
}
