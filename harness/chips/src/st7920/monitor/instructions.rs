//! The rules on instructions: which exist, their operands, and their order.

use lcdproof_bus::{Access, Transfer};

use super::St7920Monitor;
use crate::{
    Findings,
    memory::Doubt,
    rule::{ADDRESS_RANGE, GDRAM_ADDRESS_PAIR, UNDEFINED_INSTRUCTION},
    st7920::{
        ONE_CHANGE,
        instruction::Instruction,
        picture::{ADDRESS_OUT_OF_RANGE, PARTED_ADDRESS},
    },
};

impl St7920Monitor {
    /// Checks a byte for the instruction register, before it runs.
    pub(super) fn check_instruction(
        &mut self,
        instruction: Instruction,
        byte: u8,
        findings: &mut dyn Findings,
    ) {
        self.check_defined(instruction, findings);
        self.check_address(instruction, byte, findings);
        if let Instruction::FunctionSet { eight_bit, extended, graphics } = instruction {
            self.check_function_set(eight_bit, extended, graphics, findings);
        }
    }

    /// Checks whatever follows a GDRAM Y address.
    pub(super) fn check_address_pair(
        &mut self,
        instruction: Instruction,
        transfer: Transfer,
        findings: &mut dyn Findings,
    ) {
        let is_data = transfer.access != Access::Command;
        // After an instruction has parted the pair, the host's X looks like a second lone Y.
        let is_reported = self.pair_is_parted && is_data;
        self.pair_is_parted &= !is_data;
        if !self.chip.regs.awaits_x || !self.known.instruction_set {
            return;
        }
        let is_x = matches!(instruction, Instruction::SetGdramX(_));
        if !is_x {
            self.pair_is_parted = !is_data;
            self.chip.memory.set_doubt(PARTED_ADDRESS);
        }
        if !is_reported {
            let y = self.chip.regs.y;
            let detail = format_args!("it came after the GDRAM address Y={y}, where X was due");
            findings.check(&GDRAM_ADDRESS_PAIR, is_x, detail);
        }
    }

    fn check_defined(&self, instruction: Instruction, findings: &mut dyn Findings) {
        let known = self.known;
        let Instruction::Undefined(byte) = instruction else {
            if known.instruction_set {
                findings.check(&UNDEFINED_INSTRUCTION, true, format_args!(""));
            }
            return;
        };
        let sr_is_known = known.scroll_select && !known.scroll_select_is_assumed;
        let why = match byte {
            0x00 => "is in neither instruction set",
            _ if !known.instruction_set => return,
            0x01..=0x3F => "is an instruction only with RE=0, and RE is 1",
            _ if !sr_is_known => return,
            _ if self.chip.regs.extended => "needs RE=0 for a CGRAM address, or SR=1 for a scroll",
            _ => "needs SR=0 for a CGRAM address, or RE=1 for a scroll",
        };
        findings.check(&UNDEFINED_INSTRUCTION, false, format_args!("{byte:02X}h {why}"));
    }

    fn check_address(&mut self, instruction: Instruction, byte: u8, findings: &mut dyn Findings) {
        let (name, last) = match instruction {
            Instruction::SetDdramAddress(_) => ("DDRAM address", 0xBF),
            Instruction::SetGdramY(_) => ("Y address", 0xBF),
            Instruction::SetGdramX(_) if self.known.instruction_set => ("X address", 0x8F),
            Instruction::Clear | Instruction::Home | Instruction::SetCgramAddress(_) => {
                return self.chip.memory.set_doubt(Doubt::NONE);
            }
            _ => return,
        };
        // Once the pair is parted, it is open which of the addresses that follow is Y and which X.
        if self.pair_is_parted && self.chip.regs.extended {
            return;
        }
        let is_in_range = byte <= last;
        let detail = format_args!("{byte:02X}h is beyond the last {name}, which is {last:02X}h");
        findings.check(&ADDRESS_RANGE, is_in_range, detail);
        if !is_in_range {
            self.chip.memory.set_doubt(ADDRESS_OUT_OF_RANGE);
        } else if !matches!(instruction, Instruction::SetGdramX(_)) {
            self.chip.memory.set_doubt(Doubt::NONE);
        }
    }

    fn check_function_set(
        &mut self,
        eight_bit: bool,
        extended: bool,
        graphics: bool,
        findings: &mut dyn Findings,
    ) {
        let (regs, known) = (self.chip.regs, self.known);
        let changes_re = known.instruction_set && extended != regs.extended;
        let changes_g = known.graphics && extended && graphics != regs.graphics;
        let changes_dl = known.width && !self.serial && eight_bit == regs.four_bit;
        if extended {
            self.g_is_doubtful = changes_re && (changes_g || self.g_is_doubtful);
        }
        let together = match (changes_dl, changes_re, changes_g) {
            (true, true, true) => "DL and RE and G",
            (true, true, false) => "DL and RE",
            (true, false, true) => "DL and G",
            (false, true, true) => "RE and G",
            _ => "",
        };
        if known.instruction_set {
            findings.check(
                &ONE_CHANGE,
                together.is_empty(),
                format_args!("{together} change at once"),
            );
        }
    }
}
