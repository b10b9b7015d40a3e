//! The simulated bench punishes a host that takes it for an ideal one.

use lcdproof_record::Verdict::*;
use rstest::rstest;

use crate::*;

/// The part is exactly on its limits, so the shifters' delay and skew are enough to break them.
#[rstest]
#[case("read-delay")]
#[case("data-setup")]
fn a_bench_file_that_denies_the_delays_fails_a_good_module(#[case] name: &str) {
    let ideal = "shifters: { round-trip: 0ns, skew: 0ns } #";
    let (simulator, file) = ST7920.edited(|text| text.replace("loop-back:", ideal));
    let mut bench = Bench::on_wire(&file, simulator, Keep::Nothing).unwrap();
    assert_verdict(&run(&mut bench, &file, &at(&format!("{name}: limit"))), Fail, "");
    assert!(bench.info().cannot_show.concat().contains("cannot measure its skew"));
}

#[test]
fn the_measured_round_trip_replaces_that_of_the_bench_file() {
    let (simulator, file) = FASTER.edited(|text| text + "shifters: { round-trip: 32ns }\n");
    let mut bench = Bench::on_wire(&file, simulator, Keep::Nothing).unwrap();
    assert_verdict(&run(&mut bench, &file, &at("output-hold: limit")), Observed, "");
}

#[rstest]
#[case(None, "200ns", 0x00)]
#[case(None, "1us", 0xFF)]
#[case::the_module_holds_one_down(Some("db3-stuck-low"), "1us", 0xF7)]
fn a_released_line_keeps_its_charge_until_the_pull_up_lifts_it(
    #[case] fault: Option<&'static str>,
    #[case] wait: &str,
    #[case] expected: u8,
) {
    let case = format!(
        "steps: [pins: {{ DB: 0 }}, pins: {{ DB: released, for: {wait} }}, sample: {expected}]"
    );
    assert_verdict(&Setup { fault, ..ST7920 }.run(&case), Pass, "");
}
