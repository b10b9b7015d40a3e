//! What working drivers get away with is a warning, and only where the trace shows it.

use lcdproof_bus::Interface::{self, *};
use lcdproof_chips::Start;
use rstest::rstest;

use crate::wave::{NONE, Wave};

/// Each broken rule with its count, such as `address-range 2`. All must be warnings.
fn warnings(wave: &Wave) -> Vec<String> {
    let problems = wave.problems();
    let names = problems.iter().map(|problem| problem.strip_prefix("warning ").unwrap());
    names.map(|name| format!("{name} {}", wave.rule(name).violations)).collect()
}

/// Sends these bytes. Those from 100h up are instructions.
fn send<'a>(wave: &'a mut Wave, transfers: &[u16], status: Option<u8>) -> &'a mut Wave {
    for &transfer in transfers {
        if let Some(status) = status {
            wave.status(status);
        }
        match transfer {
            0x101 => wave.command(&[0x01]).wait(2_000_000),
            0x100.. => wave.command(&[transfer as u8]),
            _ => wave.write(&[transfer as u8]),
        };
    }
    wave
}

#[rstest]
#[case::no_opcode(&[0x100], &["undefined-instruction 1"])]
#[case::basic_in_the_extended_set(&[0x134, 0x10C, 0x118], &["undefined-instruction 2"])]
#[case::scroll_without_sr(&[0x134, 0x140], &["undefined-instruction 1"])]
#[case::cgram_with_sr(&[0x134, 0x103, 0x140, 0x130, 0x140], &["undefined-instruction 1"])]
#[case::last_addresses(&[0x1BF, 0x17F, 0x134, 0x1BF, 0x18F], &[])]
#[case::ddram(&[0x1C0], &["address-range 1"])]
#[case::gdram_y(&[0x134, 0x1C0, 0x180], &["address-range 1"])]
#[case::gdram_x(&[0x134, 0x180, 0x190], &["address-range 1"])]
#[case::parted(&[0x134, 0x185, 0x136, 0x183, 1, 2], &["gdram-address-pair 1"])]
#[case::parted_then_whole(&[0x134, 0x185, 0x136, 0x183, 0x195, 0x180, 1, 2], &["gdram-address-pair 1"])]
#[case::y_alone(&[0x134, 0x185, 1, 2, 0x186, 1, 2], &["gdram-address-pair 2"])]
#[case::cleared(&[0x10C, 0x101, 0x41, 0x42], &[])]
#[case::cleared_afterwards(&[0x10C, 0x180, 0x41, 0x42, 0x101], &[])]
#[case::not_cleared(&[0x10C, 0x180, 0x41, 0x42], &["text-not-cleared 1"])]
#[case::not_cleared_and_not_shown(&[0x180, 0x41, 0x42], &[])]
#[case::captured_only_until_the_clear(&[0x130, 0x10C], &[])]
fn st7920_after_a_reset(
    #[case] transfers: &[u16],
    #[case] expected: &[&str],
    #[values(EightBit, Serial)] interface: Interface,
) {
    let mut wave = Wave::new("yjd12864c-1", interface);
    assert_eq!(warnings(send(wave.reset(20_000), transfers, None)), expected);
}

#[test]
fn a_status_read_may_come_between_y_and_x() {
    let mut wave = Wave::new("yjd12864c-1", EightBit);
    assert_eq!(send(wave.reset(20_000), &[0x134, 0x185, 0x183], Some(0)).problems(), NONE);
}

#[test]
fn a_reset_leaves_the_text_in_doubt_again() {
    let mut wave = Wave::new("yjd12864c-1", EightBit);
    send(wave.reset(20_000), &[0x101], None).reset(20_000);
    let warned = warnings(send(&mut wave, &[0x10C, 0x180, 0x41, 0x42], None));
    assert_eq!(warned, ["text-not-cleared 1"]);
}

#[rstest]
#[case::sr_may_be_set(&[0x134, 0x140])]
#[case::sr_may_be_set_in_what_looks_like_a_start_up(&[0x130, 0x10C, 0x134, 0x140])]
#[case::x_comes_first(&[0x183, 1, 2, 0x134])]
#[case::the_pairs_may_be_text_addresses(&[0x180, 0x181, 0x190, 0x198, 0x10C])]
#[case::the_text_may_have_been_cleared(&[0x180, 0x41, 0x42])]
#[case::the_start_up_may_be_a_repeat(&[0x130, 0x10C, 0x180, 0x41, 0x42])]
fn a_late_capture_is_not_warned_of_what_it_does_not_show(#[case] transfers: &[u16]) {
    assert_eq!(send(&mut Wave::new("yjd12864c-1", EightBit), transfers, None).problems(), NONE);
}

#[test]
fn a_guessed_4_bit_phase_raises_no_warning() {
    assert_eq!(Wave::new("gdm16032b", FourBit).command(&[0xC0, 0x00]).problems(), NONE);
}

#[rstest]
#[case(Start::PowerOn, 40_000_000, &[])]
#[case(Start::PowerOn, 39_999_999, &["power-on-wait 1"])]
#[case(Start::Unknown, 200_000, &[])]
fn the_first_transfer_waits_40_ms(
    #[case] start: Start,
    #[case] at: i64,
    #[case] expected: &[&str],
    #[values(EightBit, Serial)] interface: Interface,
) {
    let mut wave = Wave::new("gdm16032b", interface);
    (wave.options.start, wave.now) = (start, at - wave.shape.pace);
    assert_eq!(warnings(wave.command(&[0x30, 0x30])), expected);
}

#[rstest]
#[case::undefined(&[0x123, 0x182, 0x100, 0x1D0], &["undefined-instruction 4"])]
#[case::last_of_each(&[0xFF, 0x1F, 0x124, 0x4F, 0x1F, 0x121, 3, 0, 0x122, 0xFF, 0, 0x141], &[])]
#[case::pointer(&[0, 0x20, 0x124, 1, 0x1C0, 2, 0x1C0], &["address-range 1"])]
#[case::homes(&[0, 0x20, 0x140, 0, 0x80, 0x142], &["address-range 2"])]
#[case::cursor(&[0x50, 0, 0x121, 0, 0x20, 0x121], &["address-range 2"])]
#[case::offset(&[4, 0, 0x122, 0x20, 0, 0x122], &["address-range 2"])]
#[case::area_high_byte_first(&[0, 30, 0x141], &["address-range 1"])]
#[case::up_to_the_end(&[0xFF, 0x1F, 0x124, 0x1B0, 1, 0x1B2], &[])]
#[case::past_the_end(&[0xFF, 0x1F, 0x124, 0x1B0, 1, 2, 3, 0x1B2], &["address-range 1"])]
#[case::text(&[0, 0, 0x140, 30, 0, 0x141, 0x194, 0, 0, 0x124, 1, 0x1C0], &["text-not-cleared 1"])]
#[case::text_at_an_unseen_address(&[0x194, 0, 0, 0x124, 1, 0x1C0], &[])]
fn t6963c_after_a_reset(#[case] transfers: &[u16], #[case] expected: &[&str]) {
    let mut wave = Wave::new("wg240128a", EightBit);
    assert_eq!(warnings(send(wave.reset(20_000), transfers, Some(0x0F))), expected);
}

#[rstest]
#[case::characters(0x30, &["text-not-cleared 1"])]
#[case::graphics(0x32, &[])]
fn lc7981_after_a_reset(#[case] mode: u16, #[case] expected: &[&str]) {
    let mut wave = Wave::new("cfag240128d", EightBit);
    let layout = [0x100, mode, 0x102, 39, 0x108, 0, 0x109, 0, 0x10C, 0x41];
    assert_eq!(warnings(send(wave.reset(20_000), &layout, None)), expected);
}
