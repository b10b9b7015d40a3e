//! Frames as text, in Braille cells of two dots by four.

use crate::Frame;

/// Stands for a cell that is marked and has no dot on.
pub const MARKED_CELL: char = '░';

const EMPTY_CELL: u32 = 0x2800;
/// Each dot's bit in a Braille cell, by row and then column.
const BITS: [[u32; 2]; 4] = [[0x01, 0x08], [0x02, 0x10], [0x04, 0x20], [0x40, 0x80]];

impl Frame {
    /// The lines of the frame in a box, with `title` in its top edge. An empty cell is drawn as
    /// [`MARKED_CELL`] if any of its dots is on in `marks`.
    pub fn to_braille(&self, title: &str, marks: Option<&Self>) -> Vec<String> {
        let columns = self.width().div_ceil(2);
        let cell = |column: usize, row: usize| match self.braille_bits(column, row) {
            0 if marks.is_some_and(|marks| marks.braille_bits(column, row) != 0) => MARKED_CELL,
            bits => char::from_u32(EMPTY_CELL | bits).unwrap_or(' '),
        };
        let line =
            |row| format!("│{}│", (0..columns).map(|column| cell(column, row)).collect::<String>());
        let top = format!("┌{:─<columns$.columns$}┐", format!(" {title} "));
        let lines = (0..self.height().div_ceil(4)).map(line);
        [top].into_iter().chain(lines).chain([format!("└{}┘", "─".repeat(columns))]).collect()
    }

    /// A frame with one dot for each square of `factor` by `factor`. It is on if any of those is.
    pub fn shrunk(&self, factor: usize) -> Self {
        let mut small = Self::new(self.width().div_ceil(factor), self.height().div_ceil(factor));
        for (x, y) in self.positions().filter(|&(x, y)| self.get(x, y)) {
            small.set(x / factor, y / factor, true);
        }
        small
    }

    fn braille_bits(&self, column: usize, row: usize) -> u32 {
        let dots = (0..8).filter(|dot| self.get(column * 2 + dot % 2, row * 4 + dot / 2));
        dots.fold(0, |bits, dot| bits | BITS[dot / 2][dot % 2])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_mark_shows_only_where_no_dot_does() {
        let corner = Frame::from_fn(6, 4, |x, y| (x, y) == (1, 3));
        let marks = Frame::from_fn(6, 4, |x, y| x < 3 && y == 0);
        assert_eq!(corner.to_braille("a", Some(&marks)), ["┌ a ┐", "│⢀░⠀│", "└───┘"]);
    }

    #[test]
    fn shrinking_loses_no_dot() {
        let small = Frame::from_fn(5, 3, |x, y| (x, y) == (4, 2)).shrunk(2);
        assert_eq!(small, Frame::from_fn(3, 2, |x, y| (x, y) == (2, 1)));
    }
}
