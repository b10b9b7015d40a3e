//! Each protocol rule, kept and broken.

use lcdproof_bus::{Interface::*, Level, Line, Lines};
use rstest::rstest;

use crate::wave::{NONE, Wave};

type Draw = fn(&mut Wave) -> &mut Wave;

/// Gives a closure its type.
fn draw(draw: Draw) -> Draw {
    draw
}

fn problems_of(mut wave: Wave, draw: Draw) -> Vec<String> {
    wave.options.complete = true;
    draw(wave.reset(20_000)).problems()
}

#[rstest]
#[case::one_at_a_time(draw(|w| w.command(&[0x34, 0x36, 0x30])), &[])]
#[case::re_and_g(draw(|w| w.command(&[0x36])), &["fail function-set-one-change"])]
#[case::dl_and_re(draw(|w| w.command(&[0x24])), &["fail function-set-one-change"])]
#[case::read_back(draw(|w| w.command(&[0x85]).write(b"Hi").command(&[0x85]).read(b"?Hi")), &[])]
#[case::unwritten_ram(draw(|w| w.command(&[0x85]).read(b"???")), &[])]
#[case::wrong_data(draw(|w| w.command(&[0x85]).write(b"Hi").command(&[0x85]).read(b"?Ho")), &["fail read-data"])]
#[case::only_the_dummy(draw(|w| w.command(&[0x85]).read(b"?").command(&[0x86])), &["fail dummy-read"])]
#[case::only_the_dummy_at_the_end(draw(|w| w.command(&[0x85]).read(b"?")), &["fail dummy-read"])]
#[case::a_word_with_no_dummy(draw(|w| w.command(&[0x85]).read(b"??")), &["warning half-word"])]
#[case::half_a_word(draw(|w| w.command(&[0x85]).write(b"H").command(&[0x86])), &["warning half-word"])]
#[case::past_the_wrap(draw(|w| w.command(&[0x34, 0x80, 0x8F]).write(&[1, 2, 3, 4])), &["warning gdram-wrap"])]
#[case::up_to_the_wrap(draw(|w| w.command(&[0x34, 0x80, 0x8F]).write(&[1, 2]).command(&[0x81, 0x80]).write(&[3, 4])), &[])]
#[case::one_chip_read(draw(|w| w.status(0)), &[])]
#[case::both_chips_read(draw(|w| { w.enables = Line::E.only() | Line::E2; w.status(0) }), &["fail bus-contention"])]
#[case::host_drives_a_read(draw(|w| { let end = w.status(0).now; w.set(end - 700, Lines::DATA, Level::Unknown) }), &["fail bus-contention"])]
fn st7920(#[case] draw: Draw, #[case] problems: &[&str]) {
    assert_eq!(problems_of(Wave::new("lg256641", EightBit), draw), problems);
}

#[rstest]
#[case::streamed(draw(|w| w.frame("11111010 01000000 10000000 01100000 10010000")), &["fail exec-time"])]
#[case::dl_is_ignored(draw(|w| w.command(&[0x24])), &[])]
#[case::padding(draw(|w| w.frame("11111000 00000001 11000000")), &["fail serial-framing"])]
#[case::clock_goes_to_rest(draw(|w| w.frame("0").command(&[0x0C])), &[])]
#[case::two_stray_bits(draw(|w| w.frame("00").command(&[0x0C])), &["fail serial-framing"])]
#[case::stray_bit_later(draw(|w| w.command(&[0x0C]).frame("0")), &["fail serial-framing"])]
#[case::cut_short(draw(|w| w.command(&[0x0C]).frame("11111000 0011")), &["fail serial-framing"])]
#[case::shared_clock(draw(|w| { let now = w.command(&[0x0C]).now; w.set(now + 1_500, Line::SCLK, true) }), &["fail clock-while-deselected"])]
fn st7920_serial(#[case] draw: Draw, #[case] problems: &[&str]) {
    assert_eq!(problems_of(Wave::new("yjd12864c-1", Serial), draw), problems);
}

#[test]
fn nibbles_of_two_registers_make_no_byte() {
    let draw: Draw = |w| {
        w.strobe(true, false, 0x20, 100_000)
            .command(&[0x80])
            .strobe(true, true, 0x00, 100_000)
            .write(b"Hi")
    };
    assert_eq!(problems_of(Wave::new("yjd12864c-1", FourBit), draw), ["fail nibble-pairing"]);
}

#[rstest]
fn the_makers_8_bit_flow_passes(#[values("yjd12864c-1", "gdm16032b")] module: &str) {
    let mut wave = Wave::new(module, EightBit);
    wave.reset(20_000)
        .command(&[0x30, 0x30])
        .strobe(true, false, 0x0C, 37_001)
        .command(&[0x01])
        .wait(10_000_000)
        .command(&[0x06]);
    assert_eq!(wave.write(b"Hi").problems(), NONE);
    assert_eq!(
        wave.command(&[0x30, 0x30]).strobe(true, false, 0x0C, 37_001).problems(),
        ["fail exec-time"],
        "only at start-up"
    );
}

#[rstest]
fn the_makers_4_bit_flow_passes(
    #[values("yjd12864c-1", "gdm16032b")] module: &str,
    #[values(2_000, 150_000)] nibble_pace: i64,
) {
    let mut wave = Wave::new(module, FourBit);
    wave.shape.nibble_pace = nibble_pace;
    wave.reset(20_000)
        .command(&[0x20, 0x20, 0x0C, 0x01])
        .wait(10_000_000)
        .command(&[0x06])
        .write(b"Hi");
    assert_eq!((wave.problems(), &*wave.glass().text[0]), (vec![], "Hi"));
}

/// T6963C transfers, each after a status that shows ready. Those from 100h up are commands.
fn polled<'a>(wave: &'a mut Wave, status: u8, transfers: &[u16]) -> &'a mut Wave {
    transfers.iter().fold(wave, |wave, &transfer| match transfer {
        0x100.. => wave.status(status).command(&[transfer as u8]),
        _ => wave.status(status).write(&[transfer as u8]),
    })
}

#[rstest]
#[case::polled(draw(|w| polled(w, 0x03, &[0, 0, 0x124, 0x5A, 0x1C4, 0x1C5]).status(0x03).read(&[0x5A])), &[])]
#[case::wrong_data(draw(|w| polled(w, 0x03, &[0, 0, 0x124, 0x5A, 0x1C4, 0x1C5]).status(0x03).read(&[0x5B])), &["fail read-data"])]
#[case::unpolled(draw(|w| w.command(&[0x80])), &["fail status-check"])]
#[case::half_ready(draw(|w| polled(w, 0x01, &[0x180])), &["fail not-ready"])]
#[case::auto_write(draw(|w| polled(polled(w, 0x03, &[0x1B0]), 0x08, &[1, 0x1B2])), &[])]
#[case::wrong_auto_bit(draw(|w| polled(w, 0x07, &[0x1B0, 1])), &["fail not-ready"])]
#[case::command_in_auto_mode(draw(|w| polled(w, 0x0F, &[0x1B0, 0x180])), &["fail auto-mode-command"])]
#[case::spare_arguments(draw(|w| polled(w, 0x03, &[1, 2, 3, 0x124])), &[])]
#[case::one_argument_short(draw(|w| polled(w, 0x03, &[1, 0x124])), &["fail arguments"])]
#[case::narrow_area(draw(|w| polled(w, 0x03, &[20, 0, 0x143, 0x198])), &["warning area-vs-glass"])]
#[case::overlap(draw(|w| { let end = polled(w, 0x03, &[0x180]).now; w.set(end - 400, Line::RD, false).set(end - 300, Line::RD, true) }), &["fail rd-wr-overlap"])]
fn t6963c(#[case] draw: Draw, #[case] problems: &[&str]) {
    assert_eq!(problems_of(Wave::new("wg240128a", EightBit), draw), problems);
}

#[test]
fn status_reads_cannot_be_missed_on_a_line_that_is_not_probed() {
    let mut wave = Wave::new("wg240128a", EightBit);
    wave.options.probed = !Line::RD.only();
    assert_eq!(problems_of(wave, |w| polled(w, 0x03, &[0x180])), ["inconclusive status-check"]);
}

fn set<'a>(wave: &'a mut Wave, registers: &[(u8, u8)]) -> &'a mut Wave {
    registers
        .iter()
        .fold(wave, |wave, &(register, value)| wave.command(&[register]).write(&[value]))
}

#[rstest]
#[case::read_back(draw(|w| set(w, &[(10, 5), (11, 0), (12, 0x5A), (10, 5), (11, 0)]).command(&[13]).read(&[0, 0x5A])), &[])]
#[case::wrong_data(draw(|w| set(w, &[(10, 5), (11, 0), (12, 0x5A), (10, 5), (11, 0)]).command(&[13]).read(&[0x5A, 0])), &["fail read-data"])]
#[case::only_the_dummy(draw(|w| set(w, &[(10, 5), (11, 0)]).command(&[13]).read(&[0])), &["fail dummy-read"])]
#[case::high_byte_first(draw(|w| set(w, &[(11, 0), (10, 5), (12, 0)])), &["fail cursor-order"])]
#[case::high_byte_alone(draw(|w| set(w, &[(11, 1), (12, 0)])), &[])]
#[case::pitch_of_5(draw(|w| set(w, &[(1, 0x74)])), &["fail register-range"])]
#[case::odd_count(draw(|w| set(w, &[(2, 30)])), &["fail register-range"])]
#[case::no_such_register(draw(|w| set(w, &[(6, 0)])), &["fail register-range"])]
#[case::duty_of_64(draw(|w| set(w, &[(3, 63)])), &["warning duty-vs-glass"])]
#[case::short_pulse(draw(|w| { w.shape.width = 449; set(w, &[(0, 0x32)]) }), &["warning e-pulse-width"])]
#[case::instruction_needs_no_wait(draw(|w| w.command(&[12]).strobe(false, false, 0, 2_000)), &[])]
#[case::bit_set_takes_36_us(draw(|w| set(w, &[(15, 0)]).strobe(true, false, 12, 35_999)), &["fail exec-time"])]
fn lc7981(#[case] draw: Draw, #[case] problems: &[&str]) {
    assert_eq!(problems_of(Wave::new("cfag240128d", EightBit), draw), problems);
}
