//! One fault gives one finding, under its own name.

use lcdproof_bus::{Interface::*, Level, Line, Lines};
use rstest::rstest;

use crate::wave::{NONE, Shape, Wave};

const MS: i64 = 1_000_000;

/// An LC7981 in graphics mode, whose next data byte goes to the top left of the glass.
fn lc7981() -> Wave {
    let mut wave = Wave::new("cfag240128d", EightBit);
    wave.command(&[0x0A]).write(&[0]).command(&[0x0B]).write(&[0]).command(&[0x0C]);
    wave
}

/// Writes FFh with E high for `high`, after it was low for `low`. Gives the times of its two edges.
fn long_write(wave: &mut Wave, low: i64, high: i64) -> (i64, i64) {
    let usual = wave.shape;
    wave.shape.width = high;
    let end = wave.strobe(false, false, 0xFF, low + high).now;
    wave.shape = usual;
    (end - high, end)
}

#[rstest]
#[case::after_a_long_rest(10_000, 50 * MS, 40 * MS, "warning address-while-enabled")]
#[case::after_a_long_silence(50 * MS, 10 * MS, 10_000, "warning address-while-enabled")]
#[case::just_after_the_rise(100_000, 800, 5, "fail address-setup")]
#[case::nearer_to_the_fall(100_000, 10_000, 8_000, "fail address-setup")]
#[case::just_after_the_rise_of_a_slow_strobe(50 * MS, 10 * MS, 5, "fail address-setup")]
fn a_select_that_comes_while_e_is_high_is_never_a_hold_time(
    #[case] low: i64,
    #[case] high: i64,
    #[case] after: i64,
    #[case] problem: &str,
) {
    let mut wave = lc7981();
    let (start, _) = long_write(&mut wave, low, high);
    wave.set(start - 1_000, Line::Select, true).set(start + after, Line::Select, false);
    assert_eq!(wave.problems(), [problem]);
    assert_eq!(wave.glass().frame.count_on(), 8);
}

#[rstest]
#[case::in_the_rest(10 * MS, &[], 0)]
#[case::just_before_the_fall(100, &["fail address-hold"], 8)]
fn a_chip_that_is_deselected_while_e_rests_high_takes_no_write(
    #[case] before: i64,
    #[case] problems: &[&str],
    #[case] dots: usize,
) {
    let mut wave = lc7981();
    let (_, end) = long_write(&mut wave, 10_000, 50 * MS);
    assert_eq!(wave.set(end - before, Line::Select, true).problems(), problems);
    assert_eq!(wave.glass().frame.count_on(), dots);
}

#[test]
fn r_w_that_falls_while_e_rests_high_is_late_and_the_write_lands() {
    let mut wave = lc7981();
    let (start, end) = long_write(&mut wave, 10_000, 50 * MS);
    wave.set(start - 200, Line::Rw, true).set(end - MS, Line::Rw, false);
    assert_eq!(wave.problems(), ["fail address-setup"]);
    assert_eq!(wave.glass().frame.count_on(), 8);
}

#[test]
fn r_w_that_rises_before_e_falls_does_not_spoil_the_data_too() {
    let mut wave = lc7981();
    let end = wave.write(&[0xFF]).now;
    wave.set(end - 100, Line::Rw, true).set(end - 100, Lines::DATA, Level::Unknown);
    assert_eq!(wave.problems(), ["fail address-hold"]);
    assert_eq!(wave.glass().frame.count_on(), 8);
}

#[test]
fn a_write_that_turns_into_a_read_is_not_also_a_read_of_the_wrong_register() {
    let mut wave = lc7981();
    wave.shape = Shape { address_setup: -200, read_delay: 250, ..wave.shape };
    assert_eq!(wave.read(&[0x00]).problems(), ["fail address-setup"]);
}

#[test]
fn data_may_move_freely_while_e_rests_high() {
    let mut wave = lc7981();
    let (start, _) = long_write(&mut wave, 10_000, 50 * MS);
    wave.data(start + MS, 0x55).set(start + 2 * MS, Lines::DATA, Level::Unknown);
    assert_eq!((wave.problems(), wave.glass().frame.count_on()), (vec![], 8));
}

#[test]
fn a_read_whose_address_is_late_does_not_blame_the_module() {
    let mut wave = Wave::new("yjd12864c-1", EightBit);
    wave.shape = Shape { address_setup: -200, read_delay: 250, ..wave.shape };
    assert_eq!(wave.status(0x00).problems(), ["fail address-setup"]);
}

#[test]
fn a_read_whose_address_leaves_early_does_not_blame_the_module() {
    let mut wave = Wave::new("yjd12864c-1", EightBit);
    let end = wave.reset(20_000).command(&[0x85]).write(b"Hi").command(&[0x85]).read(b"?Hi").now;
    wave.set(end - 100, Line::Rw, false).set(end - 80, Lines::DATA, Level::Floating);
    assert_eq!(wave.problems(), ["fail address-hold"]);
}

#[test]
fn c_d_may_move_early_in_a_read_and_the_data_follows_it() {
    let mut wave = Wave::new("wg240128a", EightBit);
    wave.shape = Shape { address_setup: 400, read_delay: 500, ..wave.shape };
    assert_eq!(wave.status(0x03).problems(), NONE);
}

/// Gives the data lines this level from 500 ns before the end of the last strobe.
fn spoil(wave: &mut Wave, level: Level) -> &mut Wave {
    wave.set(wave.now - 500, Lines::DATA, level)
}

#[rstest]
fn a_spoiled_status_is_not_taken_as_busy(
    #[values(("yjd12864c-1", 0x00, "read-delay"), ("wg240128a", 0xA3, "access-time"))] rig: (
        &str,
        u8,
        &str,
    ),
    #[values(Level::Unknown, Level::Floating)] level: Level,
) {
    let (module, ready, undriven) = rig;
    let mut wave = Wave::new(module, EightBit);
    wave.shape.pace = 10_000;
    spoil(wave.status(ready).command(&[0x90]).status(ready), level).command(&[0x90]);
    let rule = if level == Level::Unknown { "bus-contention" } else { undriven };
    assert_eq!(wave.problems(), [format!("fail {rule}")]);
}

#[test]
fn contention_that_ends_with_the_strobe_is_no_answer() {
    let mut wave = Wave::new("wg240128a", EightBit);
    let end = spoil(wave.status(0xA3), Level::Unknown).now;
    assert_eq!(wave.data(end, 0x00).command(&[0x90]).problems(), ["fail bus-contention"]);
}

#[rstest]
#[case(Level::Unknown, "fail bus-contention")]
#[case(Level::Floating, "fail read-delay")]
fn spoiled_read_data_is_not_compared(#[case] level: Level, #[case] problem: &str) {
    let mut wave = Wave::new("yjd12864c-1", EightBit);
    wave.reset(20_000).command(&[0x85]).write(b"Hi").command(&[0x85]).read(b"?H");
    assert_eq!(spoil(wave.read(b"o"), level).problems(), [problem]);
}

#[test]
fn two_chips_that_answer_at_once_are_not_blamed_for_the_data() {
    let mut wave = Wave::new("lg256641", EightBit);
    wave.enables = Line::E.only() | Line::E2;
    wave.reset(20_000).command(&[0x85]).write(b"Hi").command(&[0x85]).read(b"?xy");
    assert_eq!(wave.problems(), ["fail bus-contention"]);
}

#[test]
fn a_read_that_is_too_short_is_not_compared() {
    let mut wave = Wave::new("wg240128a", EightBit);
    wave.shape.width = 100;
    assert_eq!(wave.status(0x00).command(&[0x90]).problems(), ["fail access-time"]);
}

#[test]
fn a_written_byte_with_no_level_is_judged_no_further() {
    let mut wave = Wave::new("yjd12864c-1", EightBit);
    spoil(wave.reset(20_000).command(&[0x0C]), Level::Unknown);
    spoil(wave.command(&[0x85]).write(b"H"), Level::Unknown);
    assert_eq!(wave.write(b"i").command(&[0x85]).read(b"?Hi").problems(), ["fail data-setup"]);
}

#[test]
fn rd_that_outlasts_a_write_is_no_read() {
    let mut wave = Wave::new("wg240128a", EightBit);
    let end = wave.status(0x03).command(&[0x90]).status(0x03).write(&[0]).now;
    wave.set(end - 400, Line::RD, false).set(end + 50, Line::RD, true);
    assert_eq!(wave.problems(), ["fail rd-wr-overlap"]);
}

#[test]
fn wr_that_falls_in_a_read_is_not_contention_too() {
    let mut wave = Wave::new("wg240128a", EightBit);
    let end = spoil(wave.status(0x03), Level::Unknown).now;
    wave.set(end - 500, Line::WR, false).set(end - 200, Line::WR, true);
    assert_eq!(wave.command(&[0x90]).problems(), ["fail rd-wr-overlap"]);
}
