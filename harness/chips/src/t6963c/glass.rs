//! From RAM to dots and characters.

use lcdproof_glass::{Frame, USER_GLYPH};

use super::{
    instruction::{Combine, Instruction},
    model::T6963c,
    panel::LOWER_HALF,
};
use crate::{Effect, Scan, Straps, model::Context};

/// Codes 60h to 7Fh of ROM 0101.
const ACCENTED: [char; 32] = [
    'Ç', 'ü', 'é', 'â', 'ä', 'à', 'å', 'ç', 'ê', 'ë', 'è', 'ï', 'î', 'ì', 'Ä', 'Å', //
    'É', 'æ', 'Æ', 'ô', 'ö', 'ò', 'û', 'ù', 'ÿ', 'Ö', 'Ü', '¢', '£', '¥', '₧', 'ƒ',
];
const REVERSE: u8 = 0b101;
const INHIBIT: u8 = 0b011;
const BLINK: u8 = 0b1000;
/// The cursor's Y for the first line of a dual-scan panel's lower half, however high that is.
const LOWER_CURSOR_Y: usize = 0x10;

fn rom_character(code: u8) -> char {
    match code {
        0x00..=0x5E => (code + 0x20).into(),
        0x5F => ' ',
        _ => ACCENTED[usize::from(code & 0x1F)],
    }
}

pub(super) fn rom_code(character: char) -> Option<u8> {
    (0..0x80).find(|&code| rom_character(code) == character)
}

/// How many of a byte's low bits are shown, by the FS pin.
pub(super) fn cell_width(straps: Straps) -> usize {
    if straps.mode { 6 } else { 8 }
}

impl T6963c {
    pub(super) fn glass_columns(&self, straps: Straps) -> usize {
        self.width.div_ceil(cell_width(straps))
    }

    pub(super) fn draw_dots(&self, context: Context) -> Frame {
        let (regs, cell) = (&self.regs, cell_width(context.straps));
        let cursor_shown = regs.display.cursor && !(regs.display.blink && context.blinked);
        let mut frame = Frame::new(self.width, self.height);
        for line in 0..self.height / 8 {
            let (screen, row) = self.screen_of(line, 8);
            let cursor_y = screen * LOWER_CURSOR_Y + row;
            for column in 0..self.glass_columns(context.straps) {
                let mut rows = self.shown_cell(column, line, context);
                if cursor_shown
                    && (usize::from(regs.cursor_x), usize::from(regs.cursor_y))
                        == (column, cursor_y)
                {
                    rows[8 - usize::from(regs.cursor_lines)..].fill(0xFF);
                }
                for (row, dots) in rows.into_iter().enumerate() {
                    let dots = if context.straps.reverse { !dots } else { dots };
                    frame.draw(column * cell, line * 8 + row, dots.into(), cell);
                }
            }
        }
        frame
    }

    /// Text and graphics combined, as Screen Peek gives them.
    pub(super) fn shown_byte(&self, column: usize, y: usize, context: Context) -> u8 {
        self.shown_cell(column, y / 8, context)[y % 8]
    }

    /// How `instruction` would change the picture.
    pub(super) fn effect(&self, instruction: Instruction) -> Option<Effect> {
        let regs = &self.regs;
        let changes_display = match instruction {
            _ if instruction.writes_ram() => return Some(Effect::Ram(self.pointed_address())),
            Instruction::SetDisplayMode(display) => display != regs.display,
            Instruction::SetTextHome(home) => home != regs.text_home,
            Instruction::SetGraphicHome(home) => home != regs.graphic_home,
            Instruction::SetTextArea(area) => area != regs.text_area,
            Instruction::SetGraphicArea(area) => area != regs.graphic_area,
            Instruction::SetOffset(offset) => offset != regs.offset,
            Instruction::ModeSet { combine, external } => {
                (combine, external) != (regs.combine, regs.external)
            }
            Instruction::SetCursorPointer { x, y } => {
                regs.display.cursor && (x, y) != (regs.cursor_x, regs.cursor_y)
            }
            Instruction::CursorPattern { lines } => {
                regs.display.cursor && lines != regs.cursor_lines
            }
            _ => false,
        };
        changes_display.then_some(Effect::Display)
    }

    pub(super) fn text_rows(&self, context: Context) -> Vec<String> {
        let character = |column, line| {
            let code = self.code_at(column, line);
            match self.attribute(column, line) & !BLINK {
                _ if !self.regs.display.text => ' ',
                INHIBIT => ' ',
                _ if self.is_user_defined(code) => USER_GLYPH,
                _ => rom_character(code),
            }
        };
        let columns = self.glass_columns(context.straps);
        (0..self.height / 8)
            .map(|line| (0..columns).map(|column| character(column, line)).collect())
            .collect()
    }

    /// The half of the glass that a row is in, and its number there. A row is `dots` high.
    pub(super) fn screen_of(&self, row: usize, dots: usize) -> (usize, usize) {
        let rows = self.height / self.scan.screens() / dots;
        if row < rows { (0, row) } else { (1, row - rows) }
    }

    /// What the chip fetches for a half of the glass. With dual scan, the half sets address line 15.
    fn fetch(&self, screen: usize, address: u16) -> u8 {
        self.byte_at(match (self.scan, screen) {
            (Scan::Single, _) => address,
            (Scan::Dual, 0) => address & !LOWER_HALF,
            (Scan::Dual, _) => address | LOWER_HALF,
        })
    }

    fn in_area(&self, home: u16, area: u8, column: usize, (screen, row): (usize, usize)) -> u8 {
        self.fetch(screen, home.wrapping_add((row * usize::from(area) + column) as u16))
    }

    pub(super) fn code_at(&self, column: usize, line: usize) -> u8 {
        self.in_area(self.regs.text_home, self.regs.text_area, column, self.screen_of(line, 8))
    }

    pub(super) fn graphic_byte(&self, column: usize, place: (usize, usize)) -> u8 {
        self.in_area(self.regs.graphic_home, self.regs.graphic_area, column, place)
    }

    pub(super) fn attribute(&self, column: usize, line: usize) -> u8 {
        let in_use = self.regs.combine == Combine::Attribute && self.regs.display.graphics;
        if in_use { self.graphic_byte(column, self.screen_of(line, 8)) & 0x0F } else { 0 }
    }

    pub(super) fn is_user_defined(&self, code: u8) -> bool {
        self.regs.external || code >= 0x80
    }

    pub(super) fn glyph(&self, code: u8, screen: usize, context: Context) -> [u8; 8] {
        if self.is_user_defined(code) {
            let start = u16::from(self.regs.offset) << 11 | u16::from(code) << 3;
            return std::array::from_fn(|row| self.fetch(screen, start + row as u16));
        }
        let rows = context.rom.small(rom_character(code));
        std::array::from_fn(|row| rows.get(row).copied().unwrap_or(0))
    }

    fn shown_cell(&self, column: usize, line: usize, context: Context) -> [u8; 8] {
        let (display, combine) = (self.regs.display, self.regs.combine);
        let (screen, top) = self.screen_of(line * 8, 1);
        let text = display.text.then(|| self.glyph(self.code_at(column, line), screen, context));
        if combine == Combine::Attribute {
            let attribute = self.attribute(column, line);
            return match (text, attribute & !BLINK) {
                _ if attribute & BLINK != 0 && context.blinked => [0; 8],
                (None, _) | (_, INHIBIT) => [0; 8],
                (Some(rows), REVERSE) => rows.map(|row| !row),
                (Some(rows), _) => rows,
            };
        }
        std::array::from_fn(|row| {
            let graphics = display.graphics.then(|| self.graphic_byte(column, (screen, top + row)));
            match (text.map(|rows| rows[row]), graphics, combine) {
                (Some(text), Some(graphics), Combine::Xor) => text ^ graphics,
                (Some(text), Some(graphics), Combine::And) => text & graphics,
                (text, graphics, _) => text.unwrap_or(0) | graphics.unwrap_or(0),
            }
        })
    }
}
