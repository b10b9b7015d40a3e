//! From RAM to dots and characters.

use lcdproof_glass::{Frame, USER_GLYPH};

use super::{instruction::Instruction, model::Lc7981};
use crate::{Effect, model::Context};

fn rom_character(code: u8) -> char {
    const KATAKANA: u32 = 0xFF61;
    match code {
        0x20..=0x7E => code.into(),
        0xA1..=0xDF => char::from_u32(KATAKANA + u32::from(code - 0xA1)).unwrap_or(' '),
        0x7F | 0xE0..=0xFF => char::REPLACEMENT_CHARACTER,
        _ => ' ',
    }
}

pub(super) fn rom_code(character: char) -> Option<u8> {
    (0x20..=0x7E).chain(0xA1..=0xDF).find(|&code| rom_character(code) == character)
}

impl Lc7981 {
    pub(super) fn draw_dots(&self, context: Context) -> Frame {
        self.draw_cells(|address| self.cell(address, context))
    }

    /// Fills the glass with the rows that `cell` gives for each shown address.
    pub(super) fn draw_cells(&self, cell: impl Fn(u16) -> [u8; 16]) -> Frame {
        let regs = &self.regs;
        let (hp, vp) =
            (usize::from(regs.hp), if regs.mode.graphics { 1 } else { usize::from(regs.vp) });
        let mut frame = Frame::new(self.width, self.height);
        for column in 0..self.shown_columns() {
            let mut rows = [0; 16];
            for y in 0..self.height {
                // With too small a duty the row drivers start again further down the glass.
                let row = y % self.scanned_rows % usize::from(regs.duty);
                if row.is_multiple_of(vp) {
                    let line = self.first_line(y / self.scanned_rows, vp) + row / vp;
                    rows = cell(self.address(column, line));
                }
                frame.draw(column * hp, y, (rows[row % vp] >> (8 - hp)).into(), hp);
            }
        }
        frame
    }

    /// How `instruction` would change the picture.
    pub(super) fn effect(&self, instruction: Instruction) -> Option<Effect> {
        let regs = &self.regs;
        let [start_low, start_high] = regs.start.to_le_bytes();
        let changes_display = match instruction {
            Instruction::Write(_) | Instruction::SetBit { .. } => {
                return Some(Effect::Ram(regs.cursor.into()));
            }
            Instruction::ModeControl(mode) => mode != regs.mode,
            Instruction::Pitch { hp, vp } => (hp, vp) != (regs.hp, regs.vp),
            Instruction::CharacterCount(count) => count != regs.characters,
            Instruction::Duty(rows) => rows != regs.duty,
            Instruction::CursorPosition(row) => row != regs.cursor_row,
            Instruction::StartLow(low) => low != start_low,
            Instruction::StartHigh(high) => high != start_high,
            _ => false,
        };
        changes_display.then_some(Effect::Display)
    }

    pub(super) fn text_rows(&self) -> Vec<String> {
        let regs = &self.regs;
        let columns = if regs.mode.graphics { 0 } else { self.shown_columns() };
        let character = |address: u16| {
            if regs.mode.external {
                USER_GLYPH
            } else {
                rom_character(self.memory.read(address.into()))
            }
        };
        let vp = if regs.mode.graphics { 8 } else { regs.vp.into() };
        let lines = self.scanned_rows.div_ceil(vp);
        (0..self.height / self.scanned_rows)
            .flat_map(|screen| (0..lines).map(move |line| self.first_line(screen, vp) + line))
            .map(|line| (0..columns).map(|column| character(self.address(column, line))).collect())
            .collect()
    }

    /// A slave has no clock of its own, and so shows nothing.
    fn shown_columns(&self) -> usize {
        let regs = &self.regs;
        let lit = regs.mode.display && regs.mode.master;
        if lit { usize::from(regs.characters).min(self.width.div_ceil(regs.hp.into())) } else { 0 }
    }

    /// The line of RAM at the top of a half of the glass. The lower half goes on where the duty ends.
    fn first_line(&self, screen: usize, vp: usize) -> usize {
        screen * usize::from(self.regs.duty).div_ceil(vp)
    }

    fn address(&self, column: usize, line: usize) -> u16 {
        self.regs.start.wrapping_add((line * usize::from(self.regs.characters) + column) as u16)
    }

    /// The rows of one character, or of one graphics byte, with the leftmost dot in bit 7.
    fn cell(&self, address: u16, context: Context) -> [u8; 16] {
        let (mode, byte) = (self.regs.mode, self.memory.read(address.into()));
        let mut rows = [0; 16];
        if mode.graphics {
            rows[0] = byte.reverse_bits();
            return rows;
        }
        let at_cursor = address == self.regs.cursor;
        let hidden = at_cursor && mode.blink && context.blinked;
        // No external character ROM is fitted.
        if !mode.external && (mode.cursor || !hidden) {
            rows[..7].copy_from_slice(&context.rom.small(rom_character(byte)).map(|row| row << 3));
        }
        if at_cursor && mode.cursor && !hidden {
            rows[usize::from(self.regs.cursor_row) - 1] = 0xFF;
        }
        rows
    }
}
