//! What a driver does: pins and time.

use std::ffi::{c_char, c_int};

use lcdproof_driver::{Line, Lines, Session, Time};

use crate::{
    Module,
    arguments::{list, text},
    boundary::Failure,
    module::{call, command, spi_mode},
};

/// Pins count from 1, so that a variable that was never set is no pin.
fn line(session: &Session, pin: c_int) -> Result<Line, Failure> {
    let line = Line::ALL.into_iter().find(|&line| line as c_int + 1 == pin);
    line.filter(|&line| session.has_claimed(line))
        .ok_or_else(|| Failure::bad_argument(format!("{pin} is no pin that lcdproof_pin() gave")))
}

/// The number, above 0, of the pin with this name or a usual alias: "E", "R/W", "/WR", "DB4". A line
/// with no pin is tied as a board would tie it: selected, out of reset, and writing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lcdproof_pin(lcd: *mut Module, name: *const c_char) -> c_int {
    unsafe { call(lcd, |session| Ok(session.claim(text(name, "name")?)? as c_int + 1)) }
}

/// Drives a pin: low for 0, and high for any other level.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lcdproof_set(lcd: *mut Module, pin: c_int, level: c_int) -> c_int {
    let levels = if level == 0 { Lines::NONE } else { Lines::ALL };
    unsafe { command(lcd, |session| Ok(session.write(line(session, pin)?.only(), levels)?)) }
}

/// Makes an input of a data pin, so that the module can drive it. Data pins start as inputs.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lcdproof_release(lcd: *mut Module, pin: c_int) -> c_int {
    unsafe { command(lcd, |session| Ok(session.release(line(session, pin)?.only())?)) }
}

/// A pin's level now: 0 or 1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lcdproof_get(lcd: *mut Module, pin: c_int) -> c_int {
    let get = |session: &mut Session| {
        let line = line(session, pin)?;
        Ok(session.read()?.contains(line).into())
    };
    unsafe { call(lcd, get) }
}

/// Drives all the data lines in one instant. Bit n is DBn, on the 4-bit interface too.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lcdproof_set_data(lcd: *mut Module, byte: u8) -> c_int {
    unsafe { command(lcd, |session| Ok(session.write(session.data_lines()?, Lines(byte.into()))?)) }
}

/// Makes inputs of all the data lines.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lcdproof_release_data(lcd: *mut Module) -> c_int {
    unsafe { command(lcd, |session| Ok(session.release(session.data_lines()?)?)) }
}

/// The data lines now: 0 to 255. Those that are not wired read as 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lcdproof_get_data(lcd: *mut Module) -> c_int {
    unsafe { call(lcd, |session| Ok((session.data_lines()? & session.read()?).data().into())) }
}

/// Clocks bytes out on SCLK and SID. CS is tied high unless it is taken as a pin.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lcdproof_spi_write(
    lcd: *mut Module,
    bytes: *const u8,
    count: usize,
) -> c_int {
    unsafe { command(lcd, |session| Ok(session.spi_write(list(bytes, count, "bytes")?)?)) }
}

/// Changes the SPI clock for the bytes that follow.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lcdproof_set_spi_hz(lcd: *mut Module, hertz: u32) -> c_int {
    unsafe { command(lcd, |session| Ok(session.set_spi_hz(hertz)?)) }
}

/// Changes the SPI mode, 0 to 3, for the bytes that follow. If the new mode rests SCLK at the other
/// level, SCLK moves there. As on a real bus, the module takes a rise for a clock while CS is high.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lcdproof_set_spi_mode(lcd: *mut Module, mode: c_int) -> c_int {
    unsafe { command(lcd, |session| Ok(session.set_spi_mode(spi_mode(mode)?)?)) }
}

/// Lets virtual time pass.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lcdproof_advance_ns(lcd: *mut Module, nanoseconds: i64) -> c_int {
    unsafe { command(lcd, |session| Ok(session.wait(Time::ns(nanoseconds))?)) }
}

/// Lets virtual time pass until a simulator's own clock, in picoseconds from power-on. A moment
/// that has already come does nothing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lcdproof_advance_to_ps(lcd: *mut Module, picoseconds: i64) -> c_int {
    let advance = |session: &mut Session| {
        let moment = Time::ps(picoseconds);
        if moment < Time::ZERO {
            return Err(Failure::bad_argument(format!("{moment} is before power-on")));
        }
        Ok(session.wait(Time::ZERO.max(moment - session.now()))?)
    };
    unsafe { command(lcd, advance) }
}

/// The virtual time since power-on. Reading it takes none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lcdproof_now_ps(lcd: *mut Module) -> i64 {
    unsafe { call(lcd, |session| Ok(session.read_clock()?.as_ps())) }
}
