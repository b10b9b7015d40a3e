//! A failing test says why the display is wrong.

use embedded_hal::{delay::DelayNs, digital::OutputPin};

use crate::{GREETING, eight_bit, fails, send};

#[test]
fn a_failure_opens_with_its_cause_and_fix() {
    let message = fails("likeliest cause: no-busy-wait", || {
        let lcd = eight_bit().power_on();
        lcd.delay().delay_ms(50);
        send(&lcd, "E", &GREETING, 100);
        lcd.assert_clean();
    });
    assert!(message.contains("Fix: Add 1.5 ms after each `clear` instruction"), "{message}");
}

#[test]
fn an_inverted_pin_fails_a_test_though_it_breaks_no_rule() {
    let message = fails("the module did not get what the driver meant (line-inverted)", || {
        let lcd = eight_bit().power_on();
        let ([mut rs, mut e], mut data) = (lcd.pins(["RS", "E"]), lcd.data_bus());
        lcd.delay().delay_ms(50);
        for (is_data, byte) in GREETING {
            rs.set_state((!is_data).into()).unwrap();
            e.set_high().unwrap();
            data.write(byte);
            e.set_low().unwrap();
            lcd.delay().delay_ms(2);
        }
        lcd.assert_clean();
    });
    assert!(message.contains("RS is inverted"), "{message}");
}
