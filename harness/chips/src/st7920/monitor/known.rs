//! Which parts of the state a trace has shown, and what is assumed of the others.

use lcdproof_bus::{Access, Transfer};

use super::St7920Monitor;
use crate::{
    Since,
    st7920::{
        instruction::Instruction,
        model::{CGRAM, DDRAM, Registers},
    },
};

#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Known {
    pub(super) width: bool,
    pub(super) instruction_set: bool,
    pub(super) graphics: bool,
    pub(super) display: bool,
    pub(super) direction: bool,
    pub(super) scroll_select: bool,
    /// SR counts as known only because the trace opens like a start-up.
    pub(super) scroll_select_is_assumed: bool,
    /// An address has been set, in whichever memory.
    pub(super) some_address: bool,
    /// And it is certain which byte comes next.
    pub(super) address: bool,
}

impl Known {
    pub(super) const AFTER_RESET: Self = Self {
        width: true,
        instruction_set: true,
        graphics: true,
        display: true,
        direction: true,
        scroll_select: true,
        scroll_select_is_assumed: false,
        some_address: false,
        address: false,
    };
}

impl St7920Monitor {
    pub(super) fn assume(&mut self, what: &'static str) {
        if !self.assumed.contains(&what) {
            self.assumed.push(what);
        }
    }

    /// Two addresses in a row make sense only as GDRAM's Y and X.
    pub(super) fn notice_gdram_address(&mut self, transfer: Transfer) {
        if let (false, Some(Instruction::SetDdramAddress(y))) =
            (self.known.instruction_set, self.previous)
            && transfer.access == Access::Command
            && transfer.byte & 0xF0 == 0x80
        {
            self.chip.regs =
                Registers { extended: true, graphics: true, y, awaits_x: true, ..self.chip.regs };
            self.discard_guessed_text();
            self.assume(
                "the extended instruction set with graphics on, since addresses come in pairs",
            );
        }
    }

    /// Notes what an instruction shows of the state, before it runs.
    pub(super) fn learn(&mut self, instruction: Instruction) {
        let (known, regs) = (self.known, &self.chip.regs);
        match instruction {
            Instruction::FunctionSet { extended, .. } => {
                if !known.instruction_set && extended && !regs.extended && !known.some_address {
                    self.discard_guessed_text();
                }
                self.known.width = true;
                self.known.instruction_set = true;
                self.known.graphics |= extended;
            }
            Instruction::DisplayControl { .. }
                if self.opening && self.previous.is_some() && !known.display =>
            {
                self.assume_start_up();
            }
            Instruction::DisplayControl { .. } => self.known.display = true,
            Instruction::EntryMode { .. } => self.known.direction = known.instruction_set,
            Instruction::ScrollSelect(_) => {
                self.known.scroll_select = known.instruction_set;
                self.known.scroll_select_is_assumed = false;
            }
            Instruction::Clear => {
                self.known.direction = known.instruction_set;
                self.learn_address(true);
            }
            Instruction::Home | Instruction::SetDdramAddress(_) => {
                self.learn_address(known.direction);
            }
            Instruction::SetCgramAddress(_) => {
                self.learn_address(known.direction && known.scroll_select);
            }
            Instruction::SetGdramX(_) => self.learn_address(!regs.decrement),
            Instruction::SetGdramY(_) | Instruction::Undefined(_) => self.known.address = false,
            Instruction::Shift { display: false, .. } => {
                self.known.address &= !regs.low_byte_next && !regs.primed;
            }
            // A part's read-ahead leaves the counter in doubt when reads and writes meet.
            Instruction::Read(_) => {
                self.known.address &= !matches!(self.previous, Some(Instruction::Write(_)));
            }
            Instruction::Write(_) => {
                self.known.address &= !matches!(self.previous, Some(Instruction::Read(_)));
                if !known.some_address {
                    self.assume("that data before the first address was text, from the top left");
                }
            }
            _ => {}
        }
        self.opening &= match instruction {
            Instruction::FunctionSet { extended, .. } => !extended,
            Instruction::Clear | Instruction::Home | Instruction::EntryMode { .. } => {
                known.instruction_set
            }
            _ => false,
        };
    }

    fn learn_address(&mut self, is_certain: bool) {
        self.known.some_address = true;
        self.known.address = is_certain && self.known.instruction_set;
    }

    fn assume_start_up(&mut self) {
        let Known { some_address, address, .. } = self.known;
        self.known =
            Known { some_address, address, scroll_select_is_assumed: true, ..Known::AFTER_RESET };
        self.since = Some(Since::StartUp);
        self.assume(
            "that the function set and display control which open the trace start the module \
             from power-on",
        );
    }

    /// Data from before the instruction set was known turns out not to have been text.
    fn discard_guessed_text(&mut self) {
        self.chip.memory.set_trusted(false);
        self.chip.fill_ddram(b' ');
        self.chip.memory.mark_unwritten(DDRAM..CGRAM);
        self.assumed.clear();
    }
}
