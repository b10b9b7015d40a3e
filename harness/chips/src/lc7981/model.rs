//! Registers, RAM, and what each instruction does to them.

use fastrand::Rng;
use lcdproof_bus::Transfer;
use lcdproof_glass::Frame;

use super::{
    BIT, MEMORY, REGISTER, faults,
    host::bytes_a_row,
    instruction::{Instruction, Mode, NO_REGISTER},
};
use crate::{
    Busy, Profile,
    memory::Memory,
    model::{Context, Model, Output},
    twist::Behaviour,
};

#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Registers {
    pub(super) picked: u8,
    pub(super) mode: Mode,
    pub(super) hp: u8,
    pub(super) vp: u8,
    pub(super) characters: u16,
    pub(super) duty: u16,
    pub(super) cursor_row: u8,
    pub(super) start: u16,
    pub(super) cursor: u16,
    pub(super) output: u8,
    /// Whether `output` holds the byte before the cursor.
    pub(super) primed: bool,
}

#[derive(Debug, Clone)]
pub(super) struct Lc7981 {
    pub(super) regs: Registers,
    pub(super) memory: Memory,
    pub(super) width: usize,
    pub(super) height: usize,
    /// The rows that are scanned one after another: all of them, or half with dual scan.
    pub(super) scanned_rows: usize,
}

impl Lc7981 {
    pub(super) fn new(profile: &Profile, memory: Memory, regs: Registers) -> Self {
        let scanned_rows = profile.scanned_rows();
        Self { regs, memory, width: profile.width, height: profile.height, scanned_rows }
    }

    /// The cursor address, which then goes up by one.
    fn take_cursor(&mut self) -> usize {
        let address = self.regs.cursor;
        self.regs.cursor = address.wrapping_add(1);
        address.into()
    }

    fn access_memory(&mut self, instruction: Instruction) -> Busy {
        let address = self.take_cursor();
        self.regs.primed = matches!(instruction, Instruction::Read(_));
        match instruction {
            Instruction::SetBit { bit, high } => {
                self.memory.write_bit(address, bit, high);
                return BIT;
            }
            Instruction::Write(byte) => self.memory.write(address, byte),
            _ => self.regs.output = self.memory.read(address),
        }
        MEMORY
    }
}

fn with_low(word: u16, low: u8) -> u16 {
    word & 0xFF00 | u16::from(low)
}

fn with_high(word: u16, high: u8) -> u16 {
    word & 0x00FF | u16::from(high) << 8
}

impl Model for Lc7981 {
    type Instruction = Instruction;
    type Registers = Registers;
    const BEHAVIOURS: &'static [&'static [Behaviour<Self>]] = faults::BEHAVIOURS;

    fn powered(profile: &Profile, memory: Memory, rng: &mut Rng) -> Self {
        let regs = Registers {
            picked: rng.u8(..16),
            hp: 6,
            vp: rng.u8(1..=16),
            characters: rng.u16(1..=128) * 2,
            duty: rng.u16(1..=256),
            cursor_row: rng.u8(1..=16),
            start: rng.u16(..),
            cursor: rng.u16(..),
            output: rng.u8(..),
            ..Registers::default()
        };
        Self::new(profile, memory, regs)
    }

    fn blank(profile: &Profile, memory: Memory) -> Self {
        let regs = Registers {
            picked: NO_REGISTER,
            mode: Mode { graphics: true, ..Mode::default() },
            hp: 6,
            vp: 8,
            characters: bytes_a_row(profile),
            duty: profile.scanned_rows() as u16,
            cursor_row: 8,
            ..Registers::default()
        };
        Self::new(profile, memory, regs)
    }

    fn registers(&self) -> Registers {
        self.regs
    }

    /// The module's datasheet is silent. This is what emulators of the Hitachi part do.
    fn reset(&mut self) {
        self.regs = Registers {
            mode: Mode { display: false, master: false, ..self.regs.mode },
            hp: 6,
            ..self.regs
        };
    }

    fn decode(&self, transfer: Transfer) -> Instruction {
        Instruction::decode(transfer, self.regs.picked)
    }

    fn execute(&mut self, instruction: Instruction, _: Context) -> Option<Busy> {
        let regs = &mut self.regs;
        match instruction {
            Instruction::Status(_) | Instruction::Stray(_) => return None,
            Instruction::Pick(register) => {
                regs.picked = register;
                return None;
            }
            Instruction::Write(_) | Instruction::Read(_) | Instruction::SetBit { .. } => {
                return Some(self.access_memory(instruction));
            }
            Instruction::ModeControl(mode) => regs.mode = mode,
            Instruction::Pitch { hp, vp } => (regs.hp, regs.vp) = (hp, vp),
            Instruction::CharacterCount(count) => regs.characters = count,
            Instruction::Duty(rows) => regs.duty = rows,
            Instruction::CursorPosition(row) => regs.cursor_row = row,
            Instruction::StartLow(low) => regs.start = with_low(regs.start, low),
            Instruction::StartHigh(high) => regs.start = with_high(regs.start, high),
            Instruction::CursorLow(low) => {
                let carry = regs.cursor & 0x80 != 0 && low & 0x80 == 0;
                (regs.cursor, regs.primed) =
                    (with_low(regs.cursor, low).wrapping_add(u16::from(carry) << 8), false);
            }
            Instruction::CursorHigh(high) => {
                (regs.cursor, regs.primed) = (with_high(regs.cursor, high), false)
            }
        }
        Some(REGISTER)
    }

    fn status(&self, busy: bool, _: Context) -> u8 {
        u8::from(busy) << 7
    }

    fn output(&self) -> Output {
        if self.regs.primed {
            Output::Data(self.regs.output)
        } else {
            Output::Dummy(self.regs.output)
        }
    }

    fn draw(&self, context: Context) -> Frame {
        self.draw_dots(context)
    }

    fn blinks(&self) -> bool {
        self.regs.mode.blink
    }

    fn text(&self, _: Context) -> Vec<String> {
        self.text_rows()
    }
}
