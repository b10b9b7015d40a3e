//! The values that commands may be given (Toshiba p. 11 to 14).

use super::{instruction::Instruction, model::T6963c};
use crate::{Findings, rule::ADDRESS_RANGE};

const LAST_CURSOR_X: u8 = 0x4F;
const LAST_CURSOR_Y: u8 = 0x1F;
const LAST_OFFSET: u16 = 0x1F;
const MOST_COLUMNS: u16 = 0xFF;
/// The offset register gives the address bits above these.
const OFFSET_SHIFT: u32 = 11;

/// Checks the two data bytes that came before a command.
pub(super) fn check_operands(instruction: Instruction, chip: &T6963c, findings: &mut dyn Findings) {
    let [first, last] = chip.regs.arguments;
    let word = u16::from_le_bytes([first, last]);
    match instruction {
        Instruction::SetCursorPointer { .. } => findings.check(
            &ADDRESS_RANGE,
            first <= LAST_CURSOR_X && last <= LAST_CURSOR_Y,
            format_args!(
                "the cursor is at X={first:02X}h, Y={last:02X}h, \
                 and the limits are {LAST_CURSOR_X:02X}h and {LAST_CURSOR_Y:02X}h"
            ),
        ),
        Instruction::SetOffset(_) if word > LAST_OFFSET => findings.check(
            &ADDRESS_RANGE,
            false,
            format_args!("the offset is {word:04X}h, and the largest is {LAST_OFFSET:04X}h"),
        ),
        Instruction::SetOffset(_) => check_address(word << OFFSET_SHIFT, chip, findings),
        Instruction::SetTextArea(_) | Instruction::SetGraphicArea(_) => findings.check(
            &ADDRESS_RANGE,
            word <= MOST_COLUMNS,
            format_args!("the second data byte is {last:02X}h, and must be 00h"),
        ),
        Instruction::SetAddressPointer(_)
        | Instruction::SetTextHome(_)
        | Instruction::SetGraphicHome(_) => check_address(word, chip, findings),
        _ => {}
    }
}

pub(super) fn check_address(address: u16, chip: &T6963c, findings: &mut dyn Findings) {
    findings.check(
        &ADDRESS_RANGE,
        chip.has_ram_at(address),
        format_args!("{address:04X}h is beyond the module's RAM"),
    );
}
