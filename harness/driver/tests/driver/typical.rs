//! The typical part, and the allowances that go with it.

use embedded_hal::{delay::DelayNs, digital::OutputPin};
use lcdproof_driver::{Frame, Interface, Layout, Lcd, Part, Setup, Time};
use rstest::rstest;

use crate::{GREETING, eight_bit, fails, send};

/// Greets with `wait_us` after each byte, and `clear_us` more after Clear.
fn greet(setup: Setup, wait_us: u32, clear_us: u32) -> Lcd {
    let lcd = setup.part(Part::Typical).power_on();
    lcd.delay().delay_ms(50);
    send(&lcd, "E", &GREETING[..4], wait_us);
    lcd.delay().delay_us(clear_us);
    send(&lcd, "E", &GREETING[4..], wait_us);
    lcd
}

#[rstest]
#[case::as_working_drivers_do(16, 1_600, true)]
#[case::quicker_than_any_of_them(5, 1_600, false)]
#[case::no_wait_after_clear(100, 0, false)]
fn the_typical_part_is_quick_but_not_after_clear(
    #[case] wait_us: u32,
    #[case] clear_us: u32,
    #[case] works: bool,
) {
    let lcd = greet(eight_bit().allow_common_practice(), wait_us, clear_us);
    assert_eq!(lcd.text()[0] == "Hi", works);
    if !works {
        fails("the driver broke st7920.exec-time", || lcd.assert_clean());
        lcd.assert_breaks("exec-time");
    }
}

#[test]
fn the_verdict_is_still_the_datasheets_and_says_what_would_accept_it() {
    fails("`Setup::allow_common_practice`", || greet(eight_bit(), 16, 1_600).assert_text(&["Hi"]));
}

#[test]
fn a_test_can_set_its_own_floor() {
    let setup = || eight_bit().allow_common_practice().allow("exec-time=30us", "Slow modules");
    greet(setup(), 30, 1_600).assert_text(&["Hi"]);
    fails("past the floor of 30 us", || greet(setup(), 20, 1_600).assert_text(&["Hi"]));
    fails("say why", || drop(eight_bit().allow("exec-time=30us", " ").power_on()));
}

/// The first read comes before the module answers. It sees the pull-up, and takes that for busy.
#[test]
fn a_driver_can_poll_from_the_moment_that_e_rises() {
    let lcd = eight_bit().part(Part::Typical).pin_cost(Time::ns(50)).power_on();
    let ([mut rs, mut rw, mut e], mut data) = (lcd.pins(["RS", "R/W", "E"]), lcd.data_bus());
    lcd.delay().delay_ms(50);
    for (is_data, byte) in GREETING {
        rs.set_state(is_data.into()).and(rw.set_low()).and(e.set_high()).unwrap();
        data.write(byte);
        lcd.delay().delay_us(1);
        e.set_low().unwrap();
        data.release();
        lcd.delay().delay_us(1);
        rs.set_low().and(rw.set_high()).and(e.set_high()).unwrap();
        while data.read() & 0x80 != 0 {}
        e.set_low().unwrap();
    }
    lcd.assert_text(&["Hi"]);
    lcd.assert_holds("exec-time");
}

/// Draws one dot on a T6963C, 10 us a byte. If it reads the status, it does not look at it.
fn draw_a_dot(reads_status: bool) -> Lcd {
    let setup = Setup::new("wg240128a", Interface::EightBit).part(Part::Typical);
    let lcd = setup.allow_common_practice().power_on();
    let ([mut cd, mut rd, mut wr], mut data) = (lcd.pins(["C/D", "/RD", "/WR"]), lcd.data_bus());
    let mut write = |is_command: bool, byte: u8| {
        if reads_status {
            data.release();
            cd.set_high().and(rd.set_low()).unwrap();
            lcd.delay().delay_us(1);
            rd.set_high().unwrap();
        }
        cd.set_state(is_command.into()).unwrap();
        data.write(byte);
        wr.set_low().and(wr.set_high()).unwrap();
        lcd.delay().delay_us(10);
    };
    for (low_byte, command) in [(0, 0x42), (30, 0x43), (0, 0x24)] {
        write(false, low_byte);
        write(false, 0);
        write(true, command);
    }
    [0x80, 0x98, 0xB0].into_iter().for_each(|command| write(true, command));
    (0..30 * 128).for_each(|index| write(false, if index == 0 { 0x80 } else { 0 }));
    write(true, 0xB2);
    lcd
}

#[test]
fn a_t6963c_works_with_fixed_delays() {
    let mut buffer = [0; 30 * 128];
    buffer[0] = 0x80;
    draw_a_dot(false).assert_buffer(&buffer, Layout::RowsMsbFirst);
}

#[test]
fn a_driver_that_reads_the_status_and_ignores_it_is_still_caught() {
    let lcd = draw_a_dot(true);
    lcd.assert_frame(&Frame::from_fn(240, 128, |x, y| (x, y) == (0, 0)));
    lcd.assert_breaks("not-ready");
}
