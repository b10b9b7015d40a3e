//! Which dots show RAM that nothing wrote, and which rest on a guess.

use lcdproof_bus::{Interface::EightBit, Line};
use lcdproof_chips::{RamKind, Since, Start};
use lcdproof_glass::Frame;
use rstest::rstest;

use crate::wave::Wave;

fn after_reset(module: &str) -> Wave {
    let mut wave = Wave::new(module, EightBit);
    wave.reset(20_000);
    wave
}

fn cleared_st7920() -> Wave {
    let mut wave = after_reset("yjd12864c-1");
    wave.command(&[0x0C, 0x01]).wait(2_000_000);
    wave
}

#[track_caller]
fn assert_unwritten(wave: &Wave, kind: RamKind, is_unwritten: impl Fn(usize, usize) -> bool) {
    let unwritten = wave.checked().unwritten();
    let dots = &unwritten.area(kind).unwrap().dots;
    assert_eq!(*dots, Frame::from_fn(dots.width(), dots.height(), is_unwritten));
}

#[test]
fn st7920_text_is_marked_by_the_half_cell() {
    let mut wave = after_reset("yjd12864c-1");
    wave.command(&[0x0C, 0x88]).write(b"abc");
    assert_unwritten(&wave, RamKind::Text, |x, y| !(x < 24 && (32..48).contains(&y)));
}

#[test]
fn st7920_graphics_are_marked_only_while_they_show() {
    let mut wave = cleared_st7920();
    wave.command(&[0x34, 0x81, 0x89]).write(&[0, 0]);
    assert_eq!(wave.checked().unwritten().mask(), None);
    wave.command(&[0x36]);
    assert_unwritten(&wave, RamKind::Graphics, |x, y| !((16..32).contains(&x) && y == 33));
}

#[test]
fn an_st7920_glyph_is_marked_where_it_is_used() {
    let mut wave = cleared_st7920();
    wave.command(&[0x50]).write(&[0, 0]).command(&[0x81]).write(&[0x00, 0x02]);
    assert_unwritten(&wave, RamKind::Glyphs, |x, y| (16..32).contains(&x) && (1..16).contains(&y));
}

#[test]
fn each_of_two_chips_has_its_own_half() {
    let mut wave = after_reset("lg256641");
    wave.command(&[0x0C, 0x01]).wait(2_000_000).enables = Line::E2.only();
    assert_unwritten(wave.command(&[0x0C]), RamKind::Text, |_, y| y >= 32);
}

#[test]
fn a_t6963c_bit_command_writes_one_dot() {
    let mut wave = after_reset("wg240128a");
    wave.command(&[0x98]).write(&[31, 0]).command(&[0x24, 0xFF]);
    assert_unwritten(&wave, RamKind::Graphics, |x, y| (x, y) != (8, 1));
}

#[test]
fn a_t6963c_marks_its_text_and_its_glyphs() {
    let mut wave = after_reset("wg240128a");
    wave.command(&[0x94]).write(&[1, 0]).command(&[0x24]).write(&[0x80]).command(&[0xC0]);
    let is_the_cell = |x, y| (8..16).contains(&x) && y < 8;
    assert_unwritten(&wave, RamKind::Text, |x, y| !is_the_cell(x, y));
    assert_unwritten(&wave, RamKind::Glyphs, is_the_cell);
}

#[test]
fn an_lc7981_marks_its_graphics_from_bit_0() {
    let mut wave = Wave::new("cfag240128d", EightBit);
    wave.command(&[0x0C]).write(&[0]).command(&[0x0E]).write(&[0]);
    assert_unwritten(&wave, RamKind::Graphics, |x, y| x > 8 || y > 0);
}

#[test]
fn the_trace_says_since_when_it_knows_the_ram() {
    let since = |wave: &Wave| wave.checked().unwritten().since;
    let mut wave = Wave::new("yjd12864c-1", EightBit);
    assert_eq!(since(wave.command(&[0x30])), None);
    assert_eq!(since(wave.command(&[0x0C])), Some(Since::StartUp));
    assert_eq!(since(wave.reset(20_000)), Some(Since::Reset));
    wave.options.start = Start::PowerOn;
    assert_eq!(since(&wave), Some(Since::PowerOn));
}

/// The one guess that the frame rests on, and where.
#[track_caller]
fn assert_guess(wave: &Wave, about: &str, place: &str) {
    let guesses = wave.checked().guesses();
    let [guess] = &guesses[..] else { panic!("{guesses:?}") };
    assert!(guess.what.contains(about), "{}", guess.what);
    assert_eq!(guess.dots.bounds().unwrap().to_string(), place);
}

#[rstest]
#[case::display_off(&[0x08, 0x34, 0x36, 0x80, 0x80], &[0xF0, 0], &[], "D=0", "x 0 to 3, y 0 to 0")]
#[case::basic_set(&[0x34, 0x36, 0x80, 0x80], &[0xF0, 0], &[0x30], "clears RE", "x 0 to 3, y 0 to 0")]
#[case::at_once(&[0x36, 0x80, 0x80], &[0xF0, 0], &[], "both RE and G", "x 0 to 3, y 0 to 0")]
#[case::overlap(&[0x34, 0x36, 0x04, 0x80, 0x80], &[0xF0, 0], &[], "XOR", "x 0 to 3, y 0 to 0")]
#[case::scroll(&[0x34, 0x36, 0x82, 0x80], &[0xF0, 0], &[0x03, 0x41], "scroll", "x 0 to 3, y 1 to 2")]
#[case::range(&[0x34, 0x36, 0x80, 0x91], &[0, 0], &[], "too large", "x 16 to 31, y 0 to 0")]
#[case::parted(&[0x34, 0x80, 0x80, 0x85, 0x36, 0x83], &[0, 0], &[], "again at Y", "x 0 to 15, y 3 to 3")]
#[case::lone_byte(&[0x34, 0x36, 0x80, 0x80], &[0], &[0x81, 0x80], "high byte", "x 0 to 7, y 0 to 0")]
fn an_st7920_frame_names_its_guess(
    #[case] before: &[u8],
    #[case] data: &[u8],
    #[case] after: &[u8],
    #[case] about: &str,
    #[case] place: &str,
) {
    assert_guess(cleared_st7920().command(before).write(data).command(after), about, place);
}

#[test]
fn a_frame_by_the_datasheet_rests_on_no_guess() {
    let mut wave = cleared_st7920();
    wave.command(&[0x90]).write(b"Hi").command(&[0x36, 0x36, 0x80, 0x80]).write(&[0xF0, 0]);
    assert_eq!(wave.checked().guesses(), []);
}

#[test]
fn a_write_above_the_ram_lands_in_its_repeat() {
    let mut wave = after_reset("wg240128a");
    wave.command(&[0x98]).write(&[1, 0x20]).command(&[0x24]).write(&[0x80]).command(&[0xC0]);
    assert!(wave.glass().frame.get(8, 0));
    assert_guess(&wave, "repeats its RAM", "x 8 to 15, y 0 to 0");
}
