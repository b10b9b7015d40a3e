//! Drivers from crates.io, unchanged.

use embedded_hal::spi::{MODE_0, MODE_3, Mode};
use hd44780_driver::HD44780;
use lcdproof_driver::{Frame, Interface, Lcd, Part, Setup, Time, Verdict};
use rstest::rstest;
use st7920::ST7920;

/// No two rows, columns or halves of it are alike.
fn picture() -> Frame {
    Frame::from_fn(128, 64, |x, y| (x * x + 3 * y * y + x * y) % 131 < 40)
}

fn serial(spi_hz: u32) -> Setup {
    Setup::new("yjd12864c-1", Interface::Serial).spi_hz(spi_hz)
}

fn draw(setup: Setup, has_select_pin: bool) -> Lcd {
    let (lcd, picture) = (setup.power_on(), picture());
    let (spi, reset) = (lcd.spi_device(), lcd.pin("RST"));
    let mut driver = ST7920::new(spi, reset, has_select_pin.then(|| lcd.pin("CS")), false);
    driver.init(&mut lcd.delay()).unwrap();
    for (x, y) in picture.positions() {
        driver.set_pixel(x as u8, y as u8, picture.get(x, y).into());
    }
    driver.flush(&mut lcd.delay()).unwrap();
    lcd
}

#[rstest]
fn st7920_draws_its_picture_and_keeps_exec_time_at_200_khz(
    #[values(MODE_0, MODE_3)] mode: Mode,
    #[values(true, false)] has_select_pin: bool,
) {
    let lcd = draw(serial(200_000).spi_mode(mode), has_select_pin);
    lcd.assert_frame(&picture());
    lcd.assert_holds("exec-time");
    // Six instructions, then 32 rows of two addresses and 32 bytes.
    assert_eq!(lcd.findings().transfers, 6 + 32 * 34);
}

#[test]
fn st7920_breaks_exec_time_at_1_mhz_and_the_worst_part_shows_it() {
    let lcd = draw(serial(1_000_000), true);
    lcd.assert_breaks("exec-time");
    assert_ne!(lcd.frame(), picture());
    let timing = lcd.findings().rule("exec-time").unwrap().timing.unwrap();
    assert_eq!(timing.worst_ns.unwrap().to_string(), "24 us");
}

#[test]
fn a_forgiving_part_draws_at_1_mhz_and_the_rule_is_still_broken() {
    let lcd = draw(serial(1_000_000).part(Part::Forgiving), true);
    lcd.assert_frame(&picture());
    lcd.assert_breaks("exec-time");
}

#[test]
fn the_typical_part_draws_at_1_mhz_and_common_practice_accepts_it() {
    let lcd = draw(serial(1_000_000).part(Part::Typical).allow_common_practice(), true);
    lcd.assert_frame(&picture());
    assert_eq!(lcd.findings().rule("exec-time").unwrap().verdict, Verdict::Allowed);
}

#[test]
fn hd44780_driver_writes_text_on_four_lines() {
    let lcd = Lcd::new("yjd12864c-1", Interface::FourBit);
    let ([rs, e, d4, d5, d6, d7], mut delay) =
        (lcd.pins(["RS", "EN", "D4", "D5", "D6", "D7"]), lcd.delay());
    let mut driver = HD44780::new_4bit(rs, e, d4, d5, d6, d7, &mut delay).unwrap();
    driver.write_str("Hello, world", &mut delay).unwrap();
    driver.set_cursor_pos(0x10, &mut delay).unwrap();
    driver.write_str("Row 2.", &mut delay).unwrap();
    lcd.assert_text(&["Hello, world", "Row 2."]);
    lcd.assert_holds("exec-time");
}

#[test]
fn hd44780_driver_breaks_the_hold_times_on_a_400_mhz_mcu() {
    let setup = Setup::new("yjd12864c-1", Interface::FourBit).pin_cost(Time::ps(2_500));
    let lcd = setup.power_on();
    let [rs, e, d4, d5, d6, d7] = lcd.pins(["RS", "E", "D4", "D5", "D6", "D7"]);
    let mut driver = HD44780::new_4bit(rs, e, d4, d5, d6, d7, &mut lcd.delay()).unwrap();
    driver.write_str("Hello", &mut lcd.delay()).unwrap();
    assert_ne!(lcd.text()[0], "Hello");
    lcd.assert_breaks("data-hold");
    lcd.assert_breaks("address-hold");
}
