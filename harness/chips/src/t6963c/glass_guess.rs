//! Which glass a T6963C's traffic was meant for.

use std::ops::Range;

use lcdproof_bus::Transfer;

use super::instruction::{Auto, Instruction};
use crate::diagnosis::{GlassGuess, GlassHints, commonest};

/// The registers that lay the RAM out, and where data went.
#[derive(Default)]
struct Layout {
    text_home: usize,
    text_area: Option<usize>,
    graphic_home: usize,
    graphic_area: Option<usize>,
    /// The addresses that were written after each Set Address Pointer.
    runs: Vec<Range<usize>>,
}

impl Layout {
    fn of(transfers: &[Transfer]) -> Self {
        let mut layout = Self::default();
        let (mut auto, mut arguments): (Option<Auto>, _) = (None, [0; 2]);
        for &transfer in transfers {
            match Instruction::decode(transfer, auto, arguments) {
                Instruction::Argument(byte) => arguments = [arguments[1], byte],
                Instruction::SetAuto(mode) => auto = Some(mode),
                Instruction::AutoReset => auto = None,
                Instruction::SetTextHome(home) => layout.text_home = home.into(),
                Instruction::SetTextArea(area) => layout.text_area = Some(area.into()),
                Instruction::SetGraphicHome(home) => layout.graphic_home = home.into(),
                Instruction::SetGraphicArea(area) => layout.graphic_area = Some(area.into()),
                Instruction::SetAddressPointer(at) => layout.runs.push(at.into()..at.into()),
                Instruction::AutoWrite(_) | Instruction::DataWrite(..) => {
                    layout.runs.last_mut().into_iter().for_each(|run| run.end += 1);
                }
                _ => {}
            }
        }
        layout
    }

    /// The bytes from one row to the next.
    fn stride(&self) -> Option<usize> {
        let steps: Vec<usize> = self
            .runs
            .windows(2)
            .filter_map(|runs| runs[1].start.checked_sub(runs[0].start))
            .collect();
        [self.graphic_area, self.text_area, commonest(&steps)]
            .into_iter()
            .flatten()
            .find(|stride| (8..=107).contains(stride))
    }

    /// The rows of the graphic area that a driver filled before it went elsewhere.
    fn rows_filled(&self, stride: usize) -> Option<usize> {
        let first = self.runs.iter().position(|run| run.start == self.graphic_home)?;
        let runs = &self.runs[first..];
        let follows_on =
            |pair: &[Range<usize>]| (pair[0].start..pair[0].end + stride).contains(&pair[1].start);
        let pass = &runs[..=runs.windows(2).take_while(|pair| follows_on(pair)).count()];
        let end = pass.iter().map(|run| run.end).max()?;
        Some((end - self.graphic_home).div_ceil(stride))
    }
}

pub(super) fn guess(transfers: &[Transfer], hints: GlassHints) -> GlassGuess {
    let layout = Layout::of(transfers);
    let stride = layout.stride().unwrap_or(30);
    // An area may be wider than the glass, to equal the columns that the chip is strapped for.
    let lengths: Vec<usize> = layout.runs.iter().map(Range::len).collect();
    let is_whole_row = |length: &usize| (stride * 7 / 8..stride).contains(length);
    let fills_the_area = lengths.contains(&stride);
    let likeliest = if stride == 32 && !fills_the_area { 30 } else { stride };
    let columns = commonest(&lengths).filter(is_whole_row).unwrap_or(likeliest);
    // These counts fill a glass that is sold only with the narrow font.
    let assumes_mode_high = hints.mode.is_none() && matches!(columns, 22 | 27 | 40);
    let width = match (hints.mode.unwrap_or(assumes_mode_high), columns) {
        (true, columns) => columns * 6 / 8 * 8,
        (false, columns) => columns * 8,
    };
    let height = layout.rows_filled(stride).filter(|rows| [32, 64, 80, 160].contains(rows));
    let text_lines = layout.graphic_home.checked_sub(layout.text_home).map(|bytes| bytes / stride);
    let height = height.or(text_lines.filter(|&lines| lines == 8).map(|lines| lines * 8));
    GlassGuess { width, height: height.unwrap_or(128), assumes_mode_high }
}
