//! The rules on runs of data: whole words, the dummy read, and what is read back.

use super::St7920Monitor;
use crate::{
    Findings,
    monitor::check_read_data,
    st7920::{
        GDRAM_WRAP, HALF_WORD,
        instruction::Instruction,
        model::{CGRAM, Space},
        picture::LONE_BYTE,
    },
};

impl St7920Monitor {
    /// Checks what an instruction does to the present run of reads or writes, before it runs.
    pub(super) fn check_run(&mut self, instruction: Instruction, findings: &mut dyn Findings) {
        match instruction {
            Instruction::Write(_) => {
                self.end_reads(findings);
                self.check_write(findings);
            }
            Instruction::Read(byte) => {
                self.dummy.read(findings);
                let written =
                    self.chip.memory.known(self.chip.address()).filter(|_| self.chip.regs.primed);
                check_read_data(findings, written, byte);
            }
            Instruction::Clear
            | Instruction::Home
            | Instruction::SetDdramAddress(_)
            | Instruction::SetCgramAddress(_)
            | Instruction::SetGdramX(_) => {
                self.end_run(findings);
                self.dummy.address_set(findings);
                self.wrapped = false;
            }
            _ => {}
        }
    }

    /// Judges a run of reads or writes that has just ended.
    pub(super) fn end_run(&mut self, findings: &mut dyn Findings) {
        self.end_reads(findings);
        if let Some(address) = self.half_written.take() {
            findings.check(&HALF_WORD, false, format_args!("the last word got only its high byte"));
            // Drivers show that DDRAM keeps such a byte. Nothing shows it for the other memories.
            if address >= CGRAM {
                self.chip.memory.cast_doubt(address, LONE_BYTE);
            }
        }
    }

    fn check_write(&mut self, findings: &mut dyn Findings) {
        let regs = &self.chip.regs;
        if !self.known.some_address {
            return;
        }
        self.half_written = (!regs.low_byte_next).then(|| self.chip.address());
        if regs.low_byte_next {
            findings.check(&HALF_WORD, true, format_args!(""));
        } else if regs.space == Space::Gdram && self.known.address {
            let detail =
                format_args!("X wrapped to 0, so this overwrites the start of row {}", regs.y);
            findings.check(&GDRAM_WRAP, !self.wrapped, detail);
        }
        self.wrapped = regs.space == Space::Gdram && regs.counter == 15 && regs.low_byte_next;
    }

    fn end_reads(&mut self, findings: &mut dyn Findings) {
        let reads = self.dummy.end(findings);
        if reads > 1 {
            let detail = format_args!(
                "{reads} reads are the dummy and half a word over: is the dummy read missing?"
            );
            findings.check(&HALF_WORD, !reads.is_multiple_of(2), detail);
        }
    }
}
