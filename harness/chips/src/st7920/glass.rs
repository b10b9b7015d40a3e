//! From RAM to dots and characters.

use encoding_rs::{BIG5, Encoding, GBK};
use lcdproof_glass::{Frame, Rom, USER_GLYPH};

use super::{
    instruction::Instruction,
    model::{CGRAM, DDRAM, GDRAM, GDRAM_ROW, Space, St7920},
};
use crate::{Charset, Effect, Profile, model::Context};

/// The rows that one chip scans.
pub(super) const COMMONS: usize = 32;
/// Half-width codes 00h to 1Fh. The ROM starts at 02h.
const SYMBOLS: [char; 32] = [
    ' ', ' ', '☻', '♥', '♦', '♣', '♠', '•', '◘', '○', '◙', '♂', '♀', '♪', '♫', '☼', //
    '►', '◄', '↕', '‼', '¶', '§', '▬', '↨', '↑', '↓', '→', '←', '∟', '↔', '▲', '▼',
];

/// One chip's share of a module's glass.
#[derive(Debug, Clone, Copy)]
pub(super) struct Layout {
    /// In dots.
    width: usize,
    /// How many 16-dot cells it is wide. The glass may show only a part of the last.
    pub(super) cells: usize,
    /// Whether the right half of the RAM is shown under the left.
    pub(super) folded: bool,
    charset: Charset,
}

impl Layout {
    pub(super) fn of(profile: &Profile) -> Self {
        let folded = profile.height > COMMONS * profile.enables().len();
        let width = profile.width;
        Self { width, cells: width.div_ceil(16), folded, charset: profile.charset }
    }

    /// Whether the glass shows at least half of a character that is `dots` wide and starts at `x`.
    fn shows(self, x: usize, dots: usize) -> bool {
        x + dots / 2 <= self.width
    }

    /// The first RAM column of each band of 32 rows, from the top.
    fn bands(self) -> impl Iterator<Item = usize> {
        (0..=usize::from(self.folded)).map(move |band| band * self.cells)
    }
}

/// What one DDRAM word stands for.
enum Cell {
    UserDefined(usize),
    FullWidth(u16),
    HalfWidth([u8; 2]),
}

impl Cell {
    fn of(word: u16) -> Self {
        match word {
            0x0000..=0x000F => Self::UserDefined(usize::from(word >> 1 & 3)),
            0x8000.. => Self::FullWidth(word),
            _ => Self::HalfWidth(word.to_be_bytes()),
        }
    }
}

fn half_width(code: u8) -> char {
    match code {
        0x00..=0x1F => SYMBOLS[usize::from(code)],
        0x20..=0x7E => code.into(),
        0x7F => '⌂',
        _ => char::REPLACEMENT_CHARACTER,
    }
}

fn encoding(charset: Charset) -> &'static Encoding {
    match charset {
        Charset::Gb2312 => GBK,
        Charset::Big5 => BIG5,
    }
}

fn full_width(charset: Charset, code: u16) -> Option<char> {
    let in_rom = match charset {
        Charset::Gb2312 => (0xA1A0..=0xF7FF).contains(&code) && code & 0xFF >= 0xA0,
        Charset::Big5 => (0xA140..=0xD75F).contains(&code),
    };
    let bytes = code.to_be_bytes();
    encoding(charset)
        .decode_without_bom_handling_and_without_replacement(&bytes)?
        .chars()
        .next()
        .filter(|_| in_rom)
}

pub(super) fn encode_character(profile: &Profile, character: char) -> Option<Vec<u8>> {
    if let Some(code) = (0x02..=0x7F).rfind(|&code| half_width(code) == character) {
        return Some(vec![code]);
    }
    let bytes = encoding(profile.charset).encode(character.encode_utf8(&mut [0; 4])).0.into_owned();
    let code = u16::from_be_bytes(bytes.as_slice().try_into().ok()?);
    (full_width(profile.charset, code) == Some(character)).then_some(bytes)
}

impl St7920 {
    pub(super) fn draw_dots(&self, context: Context) -> Frame {
        let mut frame = Frame::new(self.layout.width, COMMONS * self.layout.bands().count());
        if self.regs.standby {
            return frame;
        }
        for (band, first_column) in self.layout.bands().enumerate() {
            for cell in 0..self.layout.cells {
                let column = first_column + cell;
                let mut glyph = [0; 16];
                for common in 0..COMMONS {
                    let row = (common + usize::from(self.regs.scroll)) % 64;
                    // D=0 hides only the text: drivers that never set D show their graphics.
                    if self.regs.display && (common == 0 || row.is_multiple_of(16)) {
                        glyph = self.text_dots(row / 16, column, context);
                    }
                    let graphics = if self.regs.graphics {
                        self.word(GDRAM + row * GDRAM_ROW, column)
                    } else {
                        0
                    };
                    frame.draw(cell * 16, band * COMMONS + common, glyph[row % 16] ^ graphics, 16);
                }
            }
        }
        frame
    }

    /// How `instruction` would change the picture.
    pub(super) fn effect(&self, instruction: Instruction) -> Option<Effect> {
        let regs = &self.regs;
        let changes_display = match instruction {
            Instruction::Write(_) => return Some(Effect::Ram(self.address())),
            Instruction::Status(_) => false,
            Instruction::Standby => !regs.standby,
            _ if regs.standby => true,
            Instruction::Clear | Instruction::Reverse(_) => true,
            Instruction::Shift { display, .. } => display,
            Instruction::Home => regs.shift != 0,
            Instruction::DisplayControl { display, cursor, blink } => {
                (display, cursor, blink) != (regs.display, regs.cursor, regs.blink)
            }
            Instruction::FunctionSet { extended, graphics, .. } => {
                extended && graphics != regs.graphics
            }
            Instruction::SetScrollAddress(rows) => rows != regs.scroll,
            _ => false,
        };
        changes_display.then_some(Effect::Display)
    }

    pub(super) fn text_rows(&self) -> Vec<String> {
        // While the text is scrolled between two lines, a row reads as the one that fills most of it.
        let first_line = (usize::from(self.regs.scroll) + 8) / 16;
        let shown = if self.is_lit() { self.layout.cells } else { 0 };
        let row = |first_column: usize, line: usize| {
            let mut text = String::new();
            for column in first_column..first_column + shown {
                let x = (column - first_column) * 16;
                match Cell::of(self.word(DDRAM, self.ddram_address(line % 4, column))) {
                    Cell::UserDefined(_) | Cell::FullWidth(_) if !self.layout.shows(x, 16) => {}
                    Cell::UserDefined(_) => text.push(USER_GLYPH),
                    Cell::FullWidth(code) => text.push(
                        full_width(self.layout.charset, code)
                            .unwrap_or(char::REPLACEMENT_CHARACTER),
                    ),
                    Cell::HalfWidth(codes) => {
                        let whole = [x, x + 8].into_iter().filter(|&x| self.layout.shows(x, 8));
                        text.extend(whole.zip(codes).map(|(_, code)| half_width(code)));
                    }
                }
            }
            text
        };
        self.layout
            .bands()
            .flat_map(|first_column| {
                [first_line, first_line + 1].map(|line| row(first_column, line))
            })
            .collect()
    }

    fn is_lit(&self) -> bool {
        self.regs.display && !self.regs.standby
    }

    fn word(&self, base: usize, index: usize) -> u16 {
        u16::from_be_bytes([0, 1].map(|byte| self.memory.read(base + index * 2 + byte)))
    }

    /// Each line rotates by itself when the display is shifted.
    fn ddram_address(&self, line: usize, column: usize) -> usize {
        line * 16 + (column + usize::from(self.regs.shift)) % 16
    }

    fn glyph(&self, word: u16, rom: &Rom) -> [u16; 16] {
        match Cell::of(word) {
            Cell::UserDefined(index) => {
                std::array::from_fn(|row| self.word(CGRAM, index * 16 + row))
            }
            Cell::FullWidth(code) => rom.full_width(code),
            Cell::HalfWidth(codes) => {
                let [left, right] = codes.map(|code| rom.half_width(half_width(code)));
                std::array::from_fn(|row| u16::from_be_bytes([left[row], right[row]]))
            }
        }
    }

    /// One cell of the text layer, with cursor, blink and reverse.
    fn text_dots(&self, line: usize, column: usize, context: Context) -> [u16; 16] {
        let address = self.ddram_address(line, column);
        let mut rows = self.glyph(self.word(DDRAM, address), context.rom);
        let at_cursor =
            self.regs.space == Space::Ddram && usize::from(self.regs.counter) == address;
        if at_cursor && self.regs.cursor {
            rows[15] = 0xFFFF;
        }
        let inverted = (at_cursor && self.regs.blink && context.blinked)
            != (self.regs.reversed >> line & 1 == 1);
        rows.map(|row| if inverted { !row } else { row })
    }
}
