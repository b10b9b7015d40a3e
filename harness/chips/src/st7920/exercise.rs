//! Reaching an ST7920's memories, glass and busy times.

use std::ops::Range;

use lcdproof_bus::{Interface, Transfer};

use super::{
    CLEAR, START_UP,
    glass::{COMMONS, Layout},
    host::function_set,
    model::{CGRAM, GDRAM, GDRAM_ROW},
};
use crate::{
    Busy, Chore, Drawing, Exercises, RamStep, Region,
    exercise::{burst, dots},
};

pub(super) const EXERCISES: Exercises = Exercises {
    word: 2,
    scratch: 1,
    open: |region, interface| {
        (region.bytes.start == GDRAM).then(|| extended(interface)).into_iter().collect()
    },
    write: |region, offsets| access(region, offsets, false),
    read: |region, offsets| access(region, offsets, true),
    draw,
    chore,
    // With RE set, the instruction that sets a CGRAM address means something else.
    hide_scratch: Some(extended),
};

fn extended(interface: Interface) -> Transfer {
    Transfer::command(function_set(interface) | 0x04)
}

fn gdram_address(y: usize, x: usize) -> Vec<Transfer> {
    [y, x].map(|value| Transfer::command(0x80 | value as u8)).into()
}

fn access(region: &Region, offsets: Range<usize>, reading: bool) -> Vec<RamStep> {
    if region.bytes.start != GDRAM {
        let opcode = if region.bytes.start == CGRAM { 0x40 } else { 0x80 };
        let address = Transfer::command(opcode | (offsets.start / 2) as u8);
        return burst(vec![address], reading, offsets.len());
    }
    // X wraps and Y stays, so each row is addressed afresh.
    let row = |y: usize| {
        let first = offsets.start.max(y * GDRAM_ROW);
        let end = offsets.end.min((y + 1) * GDRAM_ROW);
        burst(gdram_address(y, first % GDRAM_ROW / 2), reading, end - first)
    };
    (offsets.start / GDRAM_ROW..offsets.end.div_ceil(GDRAM_ROW)).flat_map(row).collect()
}

fn draw(Drawing { profile, interface, chip, frame, .. }: Drawing) -> Option<Vec<Transfer>> {
    let bands = 1 + usize::from(Layout::of(profile).folded);
    let enter = extended(interface);
    let mut transfers = vec![enter, Transfer::command(enter.byte | 0x02)];
    for row in 0..COMMONS {
        transfers.extend(gdram_address(row, 0));
        for y in (0..bands).map(|band| (chip * bands + band) * COMMONS + row) {
            let columns = (0..profile.width.next_multiple_of(16)).step_by(8);
            transfers.extend(columns.map(|x| Transfer::write(dots(frame, x, y, 8))));
        }
    }
    Some(transfers)
}

fn chore(busy: Busy, interface: Interface) -> Option<Chore> {
    match busy {
        CLEAR => Chore::of(vec![Transfer::command(0x01)]),
        START_UP => (interface == Interface::EightBit).then(|| Chore {
            after_reset: true,
            transfers: vec![Transfer::command(function_set(interface)); 2],
        }),
        _ => Chore::of(vec![Transfer::write(b' '); 2]),
    }
}
