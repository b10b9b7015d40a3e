//! SPI, blocking and async.

use embedded_hal::{
    digital::OutputPin,
    spi::{self, MODE_1, MODE_2, MODE_3, Mode, Operation},
};
use embedded_hal_async::{delay::DelayNs, spi as async_spi};
use lcdproof_driver::{Interface, Lcd, Setup, Time};
use rstest::rstest;

use crate::{GREETING, eight_bit, fails};

fn serial() -> Setup {
    Setup::new("gdm16032b", Interface::Serial)
}

fn frames() -> [[u8; 3]; 7] {
    GREETING.map(|(is_data, byte)| [0xF8 | u8::from(is_data) << 1, byte & 0xF0, byte << 4])
}

fn greet(lcd: &Lcd) {
    let mut device = lcd.spi_device();
    for frame in frames() {
        let operations = &mut [Operation::Write(&frame), Operation::DelayNs(2_000_000)];
        spi::SpiDevice::transaction(&mut device, operations).unwrap();
    }
}

#[test]
fn the_async_twins_share_the_clock() {
    let lcd = serial().spi_hz(1_000_000).power_on();
    let (mut bus, mut delay) = (lcd.spi_bus(), lcd.delay());
    pollster::block_on(async {
        for frame in frames() {
            async_spi::SpiBus::write(&mut bus, &frame).await.unwrap();
            delay.delay_ms(2).await;
        }
        assert_eq!(lcd.now(), Time::us(1 + 7 * 2024));
        let mut device = lcd.spi_device();
        async_spi::SpiDevice::write(&mut device, &[0xFA, 0x20, 0x10]).await.unwrap();
    });
    lcd.assert_text(&["Hi!"]);
}

/// The least SCLK cycle is 400 ns at 5 V and 600 ns at 3.3 V.
#[rstest]
#[case("5V", 2_500_000, true)]
#[case("5V", 2_501_000, false)]
#[case("3.3V", 2_500_000, false)]
fn the_clock_is_held_to_the_supplys_limit(
    #[case] supply: &str,
    #[case] hertz: u32,
    #[case] holds: bool,
) {
    let lcd = serial().supply(supply).spi_hz(hertz).part(lcdproof_driver::Part::Forgiving);
    let lcd = lcd.power_on();
    greet(&lcd);
    lcd.assert_text(&["Hi"]);
    if !holds {
        ["sclk-cycle", "sclk-high", "sclk-low"].iter().for_each(|rule| lcd.assert_breaks(rule));
    }
}

#[rstest]
fn modes_that_move_sid_on_the_rise_break_its_setup(#[values(MODE_1, MODE_2)] mode: Mode) {
    fails("sid-setup", || {
        let lcd = serial().spi_mode(mode).power_on();
        greet(&lcd);
        lcd.assert_clean();
    });
}

#[test]
fn the_clock_can_change_between_bytes() {
    let lcd = serial().power_on();
    greet(&lcd);
    let (mut bus, mut select) = (lcd.spi_bus(), lcd.pin("CS"));
    select.set_high().unwrap();
    bus.set_hz(100_000);
    let before = lcd.now();
    spi::SpiBus::write(&mut bus, &[0xFA, 0x20, 0x10]).unwrap();
    assert_eq!(lcd.now() - before, Time::us(240));
    lcd.assert_text(&["Hi!"]);
    fails("cannot be 0 Hz", || lcd.set_spi_hz(0));
}

/// Mode 1 would garble the bytes. Going to mode 3 raises SCLK, which is no edge at power-on.
#[rstest]
fn the_mode_can_change_before_the_first_byte(#[values(0, 1_000)] after_us: u32) {
    let lcd = serial().spi_mode(MODE_1).power_on();
    let _deselects = lcd.spi_device();
    pollster::block_on(lcd.delay().delay_us(after_us));
    lcd.set_spi_mode(MODE_3);
    greet(&lcd);
    lcd.assert_text(&["Hi"]);
}

#[test]
fn a_mode_that_raises_sclk_between_frames_is_a_clock_edge() {
    let lcd = serial().power_on();
    greet(&lcd);
    lcd.spi_bus().set_mode(MODE_3);
    lcd.assert_breaks("clock-while-deselected");
}

#[test]
fn a_select_that_is_taken_for_active_low_is_named() {
    fails("CS is active high", || {
        let lcd = serial().power_on();
        let (mut select, mut bus) = (lcd.pin("CS"), lcd.spi_bus());
        select.set_low().unwrap();
        spi::SpiBus::write(&mut bus, &frames()[0]).unwrap();
        select.set_high().unwrap();
        lcd.assert_text(&[]);
    });
}

#[test]
fn a_transfer_lasts_for_its_longer_half_and_reads_ones() {
    let lcd = serial().power_on();
    let mut read = [0; 3];
    spi::SpiBus::transfer(&mut lcd.spi_bus(), &mut read, &[0xF8, 0x30]).unwrap();
    assert_eq!((read, lcd.findings().transfers), ([0xFF; 3], 1));
}

#[test]
fn each_interface_has_only_its_own_bus() {
    fails("SPI needs the serial interface", || drop(eight_bit().power_on().spi_bus()));
    fails("no data bus", || drop(serial().power_on().data_bus()));
}
