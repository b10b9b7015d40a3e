//! The frame that a test gets, and what it is told where a real module may show another.

use lcdproof_driver::{Frame, Interface, Lcd, Part, Setup};
use rstest::rstest;

use crate::{GREETING, eight_bit, send};

/// Draws 16 dots of graphics, and clears neither the text nor the rest of the graphics.
fn draw_without_clearing(part: Part) -> Lcd {
    let lcd = eight_bit().part(part).power_on();
    let commands = [0x30, 0x0C, 0x34, 0x36, 0x80, 0x80].map(|command| (false, command));
    send(&lcd, "E", &commands, 100);
    send(&lcd, "E", &[(true, 0xFF); 2], 100);
    lcd
}

#[rstest]
fn unwritten_ram_is_drawn_clear_and_reported(#[values(Part::Typical, Part::Forgiving)] part: Part) {
    let lcd = draw_without_clearing(part);
    lcd.assert_frame(&Frame::from_fn(128, 64, |x, y| x < 16 && y == 0));
    assert_eq!(lcd.unwritten().count_on(), 128 * 64);
    lcd.assert_breaks("text-not-cleared");
    let notes = lcd.findings().notes.join("\n");
    assert!(
        notes.contains("(GDRAM) that was never written since power-on, in 8176 dots"),
        "{notes}"
    );
}

#[test]
fn a_generic_id_gives_a_glass_of_that_size() {
    let lcd = Setup::new("st7920-122x32", Interface::EightBit).power_on();
    send(&lcd, "E", &GREETING, 2_000);
    lcd.assert_text(&["Hi"]);
    let frame = lcd.frame();
    assert_eq!((frame.width(), frame.height()), (122, 32));
}

#[test]
fn the_worst_legal_part_shows_junk_there() {
    assert!(draw_without_clearing(Part::WorstLegal).frame().count_on() > 1_000);
}

#[test]
fn a_test_that_passes_still_prints_its_warnings_and_notes() {
    let test = "picture::unwritten_ram_is_drawn_clear_and_reported::part_1";
    let program = std::env::current_exe().unwrap();
    let output = std::process::Command::new(program).args([test, "--nocapture"]).output().unwrap();
    let printed = String::from_utf8(output.stderr).unwrap();
    assert!(output.status.success(), "{printed}");
    assert!(printed.contains("lcdproof: warning st7920.power-on-wait: at "), "{printed}");
    assert!(printed.contains("lcdproof: note: The frame shows text RAM"), "{printed}");
    assert!(!printed.contains("text-not-cleared"), "the test expects that one: {printed}");
}
