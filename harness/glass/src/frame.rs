//! A grid of dots.

use std::fmt;

use serde::{Deserialize, Serialize};

/// A rectangle of dots. `x` runs right and `y` down, from 0.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Rect {
    pub x: usize,
    pub y: usize,
    pub width: usize,
    pub height: usize,
}

impl Rect {
    /// The smallest rectangle that holds all of `dots`.
    pub fn around(dots: impl IntoIterator<Item = (usize, usize)>) -> Option<Self> {
        let corners = dots.into_iter().map(|(x, y)| (x, y, x, y));
        let (x, y, right, bottom) =
            corners.reduce(|a, b| (a.0.min(b.0), a.1.min(b.1), a.2.max(b.2), a.3.max(b.3)))?;
        Some(Self { x, y, width: right - x + 1, height: bottom - y + 1 })
    }
}

impl fmt::Display for Rect {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(
            f,
            "x {} to {}, y {} to {}",
            self.x,
            self.x + self.width - 1,
            self.y,
            self.y + self.height - 1
        )
    }
}

/// A grid of dots that are on or off. It is stored as one string of hex digits a row.
#[derive(Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(into = "StoredFrame", try_from = "StoredFrame")]
pub struct Frame {
    width: usize,
    height: usize,
    /// Rows padded to whole bytes with zeros, the leftmost dot in bit 7.
    packed: Vec<u8>,
}

impl Frame {
    /// The most dots along either side.
    pub const MAX_SIDE: usize = 4096;

    /// A frame with every dot off.
    pub fn new(width: usize, height: usize) -> Self {
        Self { width, height, packed: vec![0; width.div_ceil(8) * height] }
    }

    pub fn from_fn(width: usize, height: usize, mut on: impl FnMut(usize, usize) -> bool) -> Self {
        let mut frame = Self::new(width, height);
        for (x, y) in frame.positions() {
            frame.set(x, y, on(x, y));
        }
        frame
    }

    pub fn width(&self) -> usize {
        self.width
    }

    pub fn height(&self) -> usize {
        self.height
    }

    /// Every position, row by row.
    pub fn positions(&self) -> impl Iterator<Item = (usize, usize)> + use<> {
        let width = self.width;
        (0..self.height).flat_map(move |y| (0..width).map(move |x| (x, y)))
    }

    /// Whether a dot is on. Outside the frame, none is.
    #[inline]
    pub fn get(&self, x: usize, y: usize) -> bool {
        x < self.width
            && y < self.height
            && self.packed[y * self.stride() + x / 8] & 0x80 >> (x % 8) != 0
    }

    /// Sets a dot. Outside the frame it does nothing.
    #[inline]
    pub fn set(&mut self, x: usize, y: usize, on: bool) {
        if x < self.width && y < self.height {
            let index = y * self.stride() + x / 8;
            let bit = 0x80 >> (x % 8);
            self.packed[index] =
                if on { self.packed[index] | bit } else { self.packed[index] & !bit };
        }
    }

    /// Turns on dots from `x` rightwards, where the low `count` bits of `bits` are set, highest first.
    #[inline]
    pub fn draw(&mut self, x: usize, y: usize, bits: u16, count: usize) {
        let visible = count.min(self.width.saturating_sub(x));
        if y >= self.height || visible == 0 {
            return;
        }
        let aligned = (u32::from(bits) << (32 - count) & !(u32::MAX >> visible)) >> (x % 8);
        let row = y * self.stride();
        let bytes = &mut self.packed[row + x / 8..=row + (x + visible - 1) / 8];
        for (byte, dots) in bytes.iter_mut().zip(aligned.to_be_bytes()) {
            *byte |= dots;
        }
    }

    pub fn count_on(&self) -> usize {
        self.packed.iter().map(|byte| byte.count_ones() as usize).sum()
    }

    /// The smallest rectangle that holds every dot that is on.
    pub fn bounds(&self) -> Option<Rect> {
        let ends = self.rows().enumerate().filter_map(|(y, row)| {
            let first = row.iter().position(|&byte| byte != 0)?;
            let last = row.iter().rposition(|&byte| byte != 0)?;
            let left = first * 8 + row[first].leading_zeros() as usize;
            let right = last * 8 + 7 - row[last].trailing_zeros() as usize;
            Some([(left, y), (right, y)])
        });
        Rect::around(ends.flatten())
    }

    /// The dots that are on in either frame. Both must have the same size.
    pub fn union(&self, other: &Self) -> Self {
        self.combined(other, |a, b| a | b)
    }

    /// The dots that are on in both frames, which must have the same size.
    pub fn intersection(&self, other: &Self) -> Self {
        self.combined(other, |a, b| a & b)
    }

    /// The dots that are on in only one of the frames, which must have the same size.
    pub fn symmetric_difference(&self, other: &Self) -> Self {
        self.combined(other, |a, b| a ^ b)
    }

    fn combined(&self, other: &Self, combine: impl Fn(u8, u8) -> u8) -> Self {
        let size = (self.width, self.height);
        assert_eq!(size, (other.width, other.height), "combined frames must have the same size");
        let packed = self.packed.iter().zip(&other.packed).map(|(&a, &b)| combine(a, b)).collect();
        Self { packed, ..*self }
    }

    /// Puts `lower` under this frame, which must be as wide.
    pub fn stack(&mut self, lower: &Self) {
        assert_eq!(self.width, lower.width, "stacked frames must be equally wide");
        self.height += lower.height;
        self.packed.extend(&lower.packed);
    }

    pub(crate) fn rows(&self) -> impl Iterator<Item = &[u8]> {
        self.packed.chunks(self.stride().max(1))
    }

    #[inline]
    fn stride(&self) -> usize {
        self.width.div_ceil(8)
    }
}

/// Draws the frame with `#` and `.`, so that a failed assertion shows the picture.
impl fmt::Debug for Frame {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        writeln!(f, "{}x{} frame", self.width, self.height)?;
        (0..self.height).try_for_each(|y| {
            writeln!(
                f,
                "{}",
                (0..self.width).map(|x| if self.get(x, y) { '#' } else { '.' }).collect::<String>()
            )
        })
    }
}

#[derive(Serialize, Deserialize)]
struct StoredFrame {
    width: usize,
    rows: Vec<String>,
}

impl From<Frame> for StoredFrame {
    fn from(frame: Frame) -> Self {
        let rows = frame
            .rows()
            .map(|row| row.iter().map(|byte| format!("{byte:02x}")).collect())
            .collect();
        Self { width: frame.width, rows }
    }
}

impl TryFrom<StoredFrame> for Frame {
    type Error = String;

    fn try_from(stored: StoredFrame) -> Result<Self, String> {
        let StoredFrame { width, rows } = stored;
        if width.max(rows.len()) > Self::MAX_SIDE {
            return Err(format!("a frame is at most {} dots a side", Self::MAX_SIDE));
        }
        let mut frame = Self::new(width, rows.len());
        for (y, row) in rows.iter().enumerate() {
            let digits: Option<Vec<u32>> = row.chars().map(|digit| digit.to_digit(16)).collect();
            let digits = digits.filter(|digits| digits.len() == frame.stride() * 2);
            let digits =
                digits.ok_or_else(|| format!("row {y} of the frame is not {width} dots in hex"))?;
            for (index, digit) in digits.into_iter().enumerate() {
                frame.draw(index * 4, y, digit as u16, 4);
            }
        }
        Ok(frame)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn runs_of_dots_are_clipped_at_the_edge() {
        let mut frame = Frame::new(13, 1);
        frame.draw(1, 0, 0xFF05, 3);
        frame.draw(6, 0, 0b1011_0111_1111_1111, 16);
        assert_eq!(format!("{frame:?}"), "13x1 frame\n.#.#..#.##.##\n");
        assert_eq!(frame.count_on(), 7);
    }

    #[test]
    fn a_stored_frame_is_hex_rows() {
        let frame = Frame::from_fn(10, 2, |x, y| x == y * 9);
        let stored = serde_json::to_string(&frame).unwrap();
        assert_eq!(stored, r#"{"width":10,"rows":["8000","0040"]}"#);
        assert_eq!(serde_json::from_str::<Frame>(&stored).unwrap(), frame);
        assert!(serde_json::from_str::<Frame>(r#"{"width":10,"rows":["80"]}"#).is_err());
    }
}
