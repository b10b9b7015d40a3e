//! Comparing the glass with a driver's frame buffer.

use std::ffi::c_int;

use lcdproof_driver::{Layout, Session};

use crate::{Module, arguments::list, boundary::Failure, module::command};

/// A buffer layout: a byte for each dot, row by row from the top left. Any value but 0 is on.
pub const LCDPROOF_BYTE_PER_DOT: c_int = 1;
/// A buffer layout: row by row, eight dots to a byte, with the leftmost in bit 7. U8g2 uses this
/// for the ST7920 and the T6963C, and Adafruit GFX for its canvas.
pub const LCDPROOF_ROWS_MSB_FIRST: c_int = 2;
/// A buffer layout: row by row, eight dots to a byte, with the leftmost in bit 0, as in an XBM
/// picture and in the LC7981's RAM.
pub const LCDPROOF_ROWS_LSB_FIRST: c_int = 3;
/// A buffer layout: pages of eight rows. Each byte is a column of its page, with the top dot in
/// bit 0, as on a KS0108 or an SSD1306.
pub const LCDPROOF_PAGES: c_int = 4;
/// A buffer layout: as LCDPROOF_ROWS_MSB_FIRST, but each row of the upper half is followed by the
/// same row of the lower half, as in the graphics RAM of a 128x64 ST7920.
pub const LCDPROOF_FOLDED_ROWS: c_int = 5;

fn layout_of(constant: c_int) -> Result<Layout, Failure> {
    match constant {
        LCDPROOF_BYTE_PER_DOT => Ok(Layout::BytePerDot),
        LCDPROOF_ROWS_MSB_FIRST => Ok(Layout::RowsMsbFirst),
        LCDPROOF_ROWS_LSB_FIRST => Ok(Layout::RowsLsbFirst),
        LCDPROOF_PAGES => Ok(Layout::Pages),
        LCDPROOF_FOLDED_ROWS => Ok(Layout::FoldedRows),
        _ => Err(Failure::bad_argument(format!(
            "{constant} is no layout; give one such as LCDPROOF_ROWS_MSB_FIRST"
        ))),
    }
}

/// Expects the frame that `buffer` holds, dot for dot. `layout` is one of the buffer layouts above.
/// Each row or page starts on a new byte, and `size` must be exactly what the glass takes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lcdproof_expect_frame(
    lcd: *mut Module,
    buffer: *const u8,
    size: usize,
    layout: c_int,
) -> c_int {
    let expect = |session: &mut Session| {
        let buffer = unsafe { list(buffer, size, "buffer") }?;
        Ok(session.expect_buffer(buffer, layout_of(layout)?)?)
    };
    unsafe { command(lcd, expect) }
}
