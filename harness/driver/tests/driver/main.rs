//! The crate, as a driver's tests use it.

mod causes;
mod dependencies;
mod failures;
mod parallel;
mod picture;
mod published;
mod serial;
mod status;
mod typical;

use std::panic::{AssertUnwindSafe, catch_unwind};

use embedded_hal::{delay::DelayNs, digital::OutputPin};
use lcdproof_driver::{Interface, Lcd, Setup};

/// Wakes an ST7920 and writes "Hi": whether each byte is data, and the byte.
const GREETING: [(bool, u8); 7] = [
    (false, 0x30),
    (false, 0x30),
    (false, 0x0C),
    (false, 0x01),
    (false, 0x06),
    (true, b'H'),
    (true, b'i'),
];

fn eight_bit() -> Setup {
    Setup::new("yjd12864c-1", Interface::EightBit)
}

/// Writes with no delay but `wait_us` after each byte, so that the pin cost is all of the timing.
fn send(lcd: &Lcd, enable: &str, bytes: &[(bool, u8)], wait_us: u32) {
    let ([mut rs, mut e], mut data) = (lcd.pins(["RS", enable]), lcd.data_bus());
    for &(is_data, byte) in bytes {
        rs.set_state(is_data.into()).unwrap();
        e.set_high().unwrap();
        data.write(byte);
        e.set_low().unwrap();
        lcd.delay().delay_us(wait_us);
    }
}

fn greet(lcd: &Lcd) {
    send(lcd, "E", &GREETING, 2000);
}

/// Runs a test that must fail with `cause` in its message, and gives the message.
#[track_caller]
fn fails(cause: &str, test: impl FnOnce()) -> String {
    let panic = catch_unwind(AssertUnwindSafe(test)).expect_err("the test passed");
    let message = panic.downcast::<String>().unwrap();
    assert!(message.contains(cause), "no `{cause}` in:\n{message}");
    *message
}
