//! A T6963C's status, which a driver must not only read but also obey.

use embedded_hal::{delay::DelayNs, digital::OutputPin};
use lcdproof_driver::{Interface, Lcd, Part, Setup, Time};
use rstest::rstest;

const READY: u8 = 0x03;

#[derive(Clone, Copy, PartialEq)]
enum Habit {
    Polls,
    /// Keeps /RD low until the status is ready.
    PollsInOneStrobe,
    Ignores,
}

fn t6963c(part: Part) -> Lcd {
    Setup::new("wg240128a", Interface::EightBit).part(part).power_on()
}

/// Sends a command `count` times, with 10 us after each. That is enough for the usual crystals.
fn repeat_a_command(lcd: &Lcd, habit: Habit, count: usize) {
    let ([mut cd, mut rd, mut wr], mut data) = (lcd.pins(["C/D", "/RD", "/WR"]), lcd.data_bus());
    cd.set_high().unwrap();
    for _ in 0..count {
        data.release();
        loop {
            rd.set_low().unwrap();
            lcd.delay().delay_us(1);
            while habit == Habit::PollsInOneStrobe && data.read() & READY != READY {}
            let status = data.read();
            rd.set_high().unwrap();
            if status & READY == READY || habit == Habit::Ignores {
                break;
            }
        }
        data.write(0x90);
        wr.set_low().and(wr.set_high()).unwrap();
        lcd.delay().delay_us(10);
    }
}

#[rstest]
fn a_driver_that_obeys_the_status_passes(
    #[values(Part::WorstLegal, Part::Typical)] part: Part,
    #[values(Habit::Polls, Habit::PollsInOneStrobe)] habit: Habit,
) {
    let lcd = t6963c(part);
    repeat_a_command(&lcd, habit, 11);
    assert!(lcd.now() > Time::us(10 * 80), "each command may take 80 us");
    lcd.assert_holds("not-ready");
}

#[rstest]
fn a_driver_that_ignores_the_status_is_caught_however_late_it_starts_to(
    #[values(Part::WorstLegal, Part::Typical)] part: Part,
    #[values(0, 400)] obedient: usize,
) {
    let lcd = t6963c(part);
    repeat_a_command(&lcd, Habit::Polls, obedient);
    repeat_a_command(&lcd, Habit::Ignores, 2);
    lcd.assert_breaks("not-ready");
}

#[test]
fn a_long_run_is_not_polled_for_80_us_each_time() {
    let lcd = t6963c(Part::WorstLegal);
    repeat_a_command(&lcd, Habit::Polls, 2_000);
    assert!(lcd.findings().transfers < 30_000);
}
