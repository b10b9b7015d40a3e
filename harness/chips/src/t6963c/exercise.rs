//! Reaching a T6963C's memory, glass and busy times.

use std::ops::Range;

use lcdproof_bus::Transfer;

use super::{COMMAND, host::with_word, panel::LOWER_HALF};
use crate::{
    Chore, Drawing, Exercises, RamStep, Region,
    exercise::{burst, dots},
};

const AUTO_WRITE: Transfer = Transfer::command(0xB0);
const AUTO_READ: Transfer = Transfer::command(0xB1);
const AUTO_RESET: Transfer = Transfer::command(0xB2);

pub(super) const EXERCISES: Exercises = Exercises {
    word: 1,
    scratch: 0,
    open: |_, _| Vec::new(),
    write: |region, offsets| in_auto_mode(AUTO_WRITE, region, offsets),
    read: |region, offsets| in_auto_mode(AUTO_READ, region, offsets),
    draw,
    // Mode Set is one of the commands for which the application notes give a figure.
    chore: |busy, _| {
        Chore::of(vec![if busy == COMMAND { Transfer::command(0x80) } else { Transfer::write(0) }])
    },
    // Reset is only said to clear the display mode, which hides no RAM.
    hide_scratch: None,
};

fn in_auto_mode(mode: Transfer, region: &Region, offsets: Range<usize>) -> Vec<RamStep> {
    let start = if region.bytes.start == 0 { 0 } else { LOWER_HALF };
    let opening = [with_word(0x24, start + offsets.start as u16), vec![mode]].concat();
    [burst(opening, false, offsets.len()), vec![RamStep::Send(AUTO_RESET)]].concat()
}

fn draw(Drawing { profile, straps, frame, .. }: Drawing) -> Option<Vec<Transfer>> {
    let cell = if straps.mode { 6 } else { 8 };
    let area = profile.width.div_ceil(cell);
    let row = |y| (0..area).map(move |column| Transfer::write(dots(frame, column * cell, y, cell)));
    let rows = profile.scanned_rows();
    let mut transfers = [with_word(0x42, 0), with_word(0x43, area as u16)].concat();
    for (top, start) in (0..profile.height).step_by(rows).zip([0, LOWER_HALF]) {
        transfers.extend(with_word(0x24, start));
        transfers.push(AUTO_WRITE);
        transfers.extend((top..top + rows).flat_map(row));
        transfers.push(AUTO_RESET);
    }
    transfers.push(Transfer::command(0x98));
    (area * profile.height <= profile.ram).then_some(transfers)
}
