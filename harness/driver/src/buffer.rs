//! A driver's frame buffer, read as a frame.

use lcdproof_glass::Frame;

use crate::Error;

/// How a frame buffer holds its dots. A set bit is a dot that is on, and each row or page starts
/// on a new byte.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Layout {
    /// A byte for each dot, row by row from the top left. Any value but 0 is on.
    BytePerDot,
    /// Row by row, eight dots to a byte, with the leftmost in bit 7. U8g2 uses this for the ST7920
    /// and the T6963C, and Adafruit GFX for its canvas.
    RowsMsbFirst,
    /// Row by row, eight dots to a byte, with the leftmost in bit 0, as in an XBM picture and in
    /// the LC7981's RAM.
    RowsLsbFirst,
    /// Pages of eight rows. Each byte is a column of its page, with the top dot in bit 0, as on a
    /// KS0108 or an SSD1306.
    Pages,
    /// As [`Layout::RowsMsbFirst`], but each row of the upper half is followed by the same row of
    /// the lower half, as in the graphics RAM of a 128x64 ST7920.
    FoldedRows,
}

impl Layout {
    /// The bytes that a glass of this size takes.
    fn size(self, width: usize, height: usize) -> usize {
        match self {
            Self::BytePerDot => width * height,
            Self::RowsMsbFirst | Self::RowsLsbFirst => width.div_ceil(8) * height,
            Self::Pages => width * height.div_ceil(8),
            Self::FoldedRows => width.div_ceil(8) * height.next_multiple_of(2),
        }
    }

    /// The frame in `buffer`, which must be exactly the size that this glass takes.
    pub(crate) fn read(self, buffer: &[u8], width: usize, height: usize) -> Result<Frame, Error> {
        let (given, needed) = (buffer.len(), self.size(width, height));
        if given != needed {
            return Err(Error::Usage(format!(
                "the buffer has {given} bytes, and {width}x{height} dots in this layout take {needed}"
            )));
        }
        let (row_bytes, half) = (width.div_ceil(8), height.div_ceil(2));
        Ok(Frame::from_fn(width, height, |x, y| {
            let (index, mask) = match self {
                Self::BytePerDot => (y * width + x, 0xFF),
                Self::RowsMsbFirst => (y * row_bytes + x / 8, 0x80 >> (x % 8)),
                Self::RowsLsbFirst => (y * row_bytes + x / 8, 1 << (x % 8)),
                Self::Pages => (y / 8 * width + x, 1 << (y % 8)),
                Self::FoldedRows => {
                    let row = y % half * 2 + y / half;
                    (row * row_bytes + x / 8, 0x80 >> (x % 8))
                }
            };
            buffer[index] & mask != 0
        }))
    }
}

#[cfg(test)]
mod tests {
    use super::{Layout::*, *};
    use rstest::rstest;

    /// The one dot is at x = 9, y = 10 of 12x12, a size that leaves part of a byte unused.
    #[rstest]
    #[case(BytePerDot, 144, 129, 0x40)]
    #[case(RowsMsbFirst, 24, 21, 0x40)]
    #[case(RowsLsbFirst, 24, 21, 0x02)]
    #[case(Pages, 24, 21, 0x04)]
    #[case(FoldedRows, 24, 19, 0x40)]
    fn each_layout_has_its_own_place_for_a_dot(
        #[case] layout: Layout,
        #[case] size: usize,
        #[case] index: usize,
        #[case] byte: u8,
    ) {
        let mut buffer = vec![0; size];
        buffer[index] = byte;
        let expected = Frame::from_fn(12, 12, |x, y| (x, y) == (9, 10));
        assert_eq!(layout.read(&buffer, 12, 12).unwrap(), expected);
        assert!(layout.read(&buffer[1..], 12, 12).is_err());
    }
}
