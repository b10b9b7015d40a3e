//! The slips in ST7920 drivers that leave the wrong picture on the glass.

mod report;

use lcdproof_bus::{Interface, Time};

use super::{
    instruction::Instruction,
    model::{Registers, Space, St7920},
};
use crate::diagnosis::Clue;

/// How much of a run of text is kept, to tell its encoding.
const TEXT_KEPT: usize = 48;
/// The first GDRAM row and the first DDRAM word that show only after a vertical scroll.
const FIRST_HIDDEN: u8 = 32;

/// When each slip was first seen.
#[derive(Debug, Clone, Default)]
struct Seen {
    /// With the instruction's byte. One that comes in the basic set takes its place.
    display_control_in_extended_set: Option<(Time, u8)>,
    clear_in_extended_set: Option<Time>,
    text_in_extended_set: Option<Time>,
    glyph_in_extended_set: Option<Time>,
    graphics_in_basic_set: Option<Time>,
    re_and_g_together: Option<Time>,
    eight_bit_on_four_wires: Option<Time>,
    hd44780_address: Option<(Time, u8)>,
    x_before_y: Option<Time>,
    hidden_row: Option<(Time, u8)>,
    hidden_text: Option<(Time, u8)>,
    lone_byte: Option<Time>,
    parted_character: Option<Time>,
    utf8: Option<(Time, String)>,
    dots: Option<Time>,
    text: Option<Time>,
}

/// Watches the instructions of a trace whose instruction set is known.
#[derive(Debug, Clone, Default)]
pub(super) struct Clues {
    has_four_wires: bool,
    seen: Seen,
    previous: Option<Instruction>,
    /// How many DDRAM addresses came in a row, just before this transfer.
    addresses_in_a_row: u8,
    has_cleared: bool,
    has_scrolled: bool,
    has_folded_dots: bool,
    dots_were_shown: bool,
    text_was_shown: bool,
    /// When a function set changed RE and G at once, until another one confirms G.
    unconfirmed_g: Option<Time>,
    /// When a high byte came whose low byte is still due, and whether a lone one would do harm.
    open_word: Option<(Time, bool)>,
    text_run: Vec<u8>,
    text_run_at: Time,
}

/// The text, if `bytes` are UTF-8 that no Chinese encoding is likely to have made.
fn as_utf8(bytes: &[u8]) -> Option<&str> {
    let text = match str::from_utf8(bytes) {
        Ok(text) => text,
        Err(cut) if bytes.len() == TEXT_KEPT && cut.error_len().is_none() => {
            bytes.utf8_chunks().next()?.valid()
        }
        Err(_) => return None,
    };
    // Some pairs of bytes are both a Chinese character and a two-byte sequence.
    let is_latin = text.chars().any(|c| ('\u{80}'..='\u{FF}').contains(&c))
        && text.chars().any(|c| c.is_ascii());
    let is_no_gb2312 = bytes.iter().any(|byte| (0x80..=0xA0).contains(byte));
    (text.chars().any(|c| c.len_utf8() > 2) || is_latin || is_no_gb2312).then_some(text)
}

impl Clues {
    pub(super) fn new(interface: Interface) -> Self {
        Self { has_four_wires: interface == Interface::FourBit, ..Self::default() }
    }

    pub(super) fn reset(&mut self) {
        *self = Self { has_four_wires: self.has_four_wires, ..Self::default() };
    }

    /// Takes an instruction and its byte, before the chip with `regs` runs it.
    #[inline]
    pub(super) fn observe(
        &mut self,
        instruction: Instruction,
        byte: u8,
        regs: &Registers,
        at: Time,
    ) {
        match instruction {
            Instruction::Write(_) => self.write(byte, regs, at),
            Instruction::Read(_) => {}
            _ => self.instruction(instruction, byte, regs, at),
        }
        if self.has_four_wires && !regs.four_bit && matches!(instruction, Instruction::Write(_)) {
            self.seen.eight_bit_on_four_wires.get_or_insert(at);
        }
        self.addresses_in_a_row = match instruction {
            Instruction::SetDdramAddress(_) => self.addresses_in_a_row.saturating_add(1),
            _ => 0,
        };
        self.previous = Some(instruction);
    }

    /// The host has finished, or goes on at another address.
    pub(super) fn end_run(&mut self) {
        if let Some(text) = as_utf8(&self.text_run) {
            self.seen.utf8.get_or_insert_with(|| (self.text_run_at, text.to_owned()));
        }
        if let Some((at, true)) = self.open_word.take() {
            let slip = if self.text_run.is_empty() {
                &mut self.seen.lone_byte
            } else {
                &mut self.seen.parted_character
            };
            slip.get_or_insert(at);
        }
        self.text_run.clear();
    }

    fn instruction(&mut self, instruction: Instruction, byte: u8, regs: &Registers, at: Time) {
        use Instruction::*;
        let seen = &mut self.seen;
        self.dots_were_shown |= seen.dots.is_some() && regs.graphics;
        self.text_was_shown |= seen.text.is_some() && regs.display;
        match instruction {
            Undefined(0x08..=0x0F) => seen.display_control_in_extended_set = Some((at, byte)),
            DisplayControl { .. } => seen.display_control_in_extended_set = None,
            Clear => self.has_cleared = true,
            SetScrollAddress(rows) => self.has_scrolled |= rows > 0,
            FunctionSet { extended: true, graphics, .. } => {
                self.unconfirmed_g = (graphics && !regs.graphics && !regs.extended).then_some(at);
            }
            SetDdramAddress(_) if byte >= 0xC0 => {
                _ = seen.hd44780_address.get_or_insert((at, byte))
            }
            SetGdramX(_) if byte > 0x90 && regs.y < 16 => _ = seen.x_before_y.get_or_insert(at),
            _ => {}
        }
        if self.previous == Some(Standby) && !self.has_cleared {
            seen.clear_in_extended_set.get_or_insert(at);
        }
        if matches!(
            instruction,
            Clear | Home | SetDdramAddress(_) | SetCgramAddress(_) | SetGdramY(_)
        ) {
            self.end_run();
        }
    }

    #[inline]
    fn write(&mut self, byte: u8, regs: &Registers, at: Time) {
        let seen = &mut self.seen;
        match self.previous {
            Some(Instruction::SetGdramY(_)) if byte.is_ascii_graphic() => {
                _ = seen.text_in_extended_set.get_or_insert(at)
            }
            Some(Instruction::Undefined(0x40..=0x7F)) if regs.extended => {
                _ = seen.glyph_in_extended_set.get_or_insert(at)
            }
            Some(Instruction::SetDdramAddress(0..=15))
                if self.addresses_in_a_row == 2 && !byte.is_ascii_alphanumeric() =>
            {
                seen.graphics_in_basic_set.get_or_insert(at);
            }
            _ => {}
        }
        let is_harmful = regs.space != Space::Ddram || byte >= 0x80;
        self.open_word = (!regs.low_byte_next).then_some((at, is_harmful));
        match regs.space {
            Space::Gdram => self.write_dots(byte, regs, at),
            Space::Ddram => self.write_text(byte, regs, at),
            Space::Cgram => {}
        }
    }

    #[inline]
    fn write_dots(&mut self, byte: u8, regs: &Registers, at: Time) {
        self.seen.re_and_g_together = self.seen.re_and_g_together.or(self.unconfirmed_g);
        if byte != 0 {
            self.seen.dots.get_or_insert(at);
            self.has_folded_dots |= regs.counter >= 8 && regs.y < FIRST_HIDDEN;
            if regs.y >= FIRST_HIDDEN {
                self.seen.hidden_row.get_or_insert((at, regs.y));
            }
        }
    }

    fn write_text(&mut self, byte: u8, regs: &Registers, at: Time) {
        let follows_ascii =
            self.text_run.last().is_some_and(u8::is_ascii) && self.text_run.len() < TEXT_KEPT;
        if regs.low_byte_next && follows_ascii && byte >= 0xA1 {
            self.seen.parted_character.get_or_insert(at);
        }
        if self.text_run.is_empty() {
            self.text_run_at = at;
        }
        if self.text_run.len() < TEXT_KEPT {
            self.text_run.push(byte);
        }
        if byte > b' ' {
            self.seen.text.get_or_insert(at);
            if regs.counter >= FIRST_HIDDEN {
                self.seen.hidden_text.get_or_insert((at, 0x80 | regs.counter));
            }
        }
    }

    /// `saw_start` says that the trace shows all that the driver has sent since it started the chip.
    pub(super) fn report(&self, chip: &St7920, saw_start: bool) -> Vec<Clue> {
        let mut ended = self.clone();
        // A capture may stop between the two bytes of a word.
        ended.open_word = None;
        ended.end_run();
        let mut clues = ended.instruction_sets(&chip.regs);
        clues.extend(ended.addresses(chip, saw_start));
        clues.extend(ended.contents());
        if saw_start {
            clues.extend(ended.layers(&chip.regs));
        }
        clues
    }
}
