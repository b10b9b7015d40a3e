//! Puts the slips that were seen into words.

use super::Clues;
use crate::{
    diagnosis::{CauseKind, Clue},
    st7920::model::{Registers, St7920},
};

const TO_BASIC_SET: &str =
    "Send function set 30h first, or 20h on four wires, to choose the basic set.";

impl Clues {
    pub(super) fn instruction_sets(&self, regs: &Registers) -> Vec<Clue> {
        let seen = &self.seen;
        let wrong_set =
            |text: String| Clue::new(CauseKind::WrongInstructionSet, text, TO_BASIC_SET);
        let had_no_effect = |&(_, byte): &(_, u8)| (byte & 0x04 != 0) != regs.display;
        [
            seen.display_control_in_extended_set.filter(had_no_effect).map(|(at, byte)| {
                wrong_set(format!("Display control {byte:02X}h came at {at} while the extended set was chosen (RE=1), so it did nothing."))
                    .breaking(&["undefined-instruction"])
            }),
            seen.clear_in_extended_set.filter(|_| !self.has_cleared).map(|at| {
                wrong_set(format!("Just before {at}, 01h came while the extended set was chosen (RE=1). There it is Standby, and clears nothing."))
            }),
            seen.text_in_extended_set.map(|at| {
                wrong_set(format!("Text came at {at} after one address, while the extended set was chosen (RE=1). There the address is half of a graphics address."))
                    .breaking(&["gdram-address-pair"])
            }),
            seen.glyph_in_extended_set.map(|at| {
                wrong_set(format!("Data came at {at} after a CGRAM address, while the extended set was chosen (RE=1). That address did nothing."))
                    .breaking(&["undefined-instruction"])
            }),
            seen.graphics_in_basic_set.map(|at| {
                Clue::new(
                    CauseKind::WrongInstructionSet,
                    format!("Data came at {at} after a Y and an X address, while the basic set was chosen (RE=0). It went to the text RAM."),
                    "Send function sets 34h and then 36h before graphics, or 24h and then 26h on four wires.",
                )
            }),
            seen.re_and_g_together.map(|at| {
                Clue::new(
                    CauseKind::FunctionSet,
                    format!("One function set, at {at}, sets both RE and G, and graphics follow. Some modules take only one of the two changes, and show garbage or nothing."),
                    "Send 34h and then 36h, or send the same function set twice.",
                )
                .breaking(&["function-set-one-change"])
            }),
            seen.eight_bit_on_four_wires.map(|at| {
                Clue::new(
                    CauseKind::FunctionSet,
                    format!("Data came at {at} while the last function set had chosen the 8-bit bus (DL=1), but only four data lines are wired."),
                    "Keep DL clear in every function set: use 20h, 24h and 26h in place of 30h, 34h and 36h.",
                )
                .breaking(&["exec-time", "nibble-pairing", "undefined-instruction"])
            }),
        ]
        .into_iter()
        .flatten()
        .collect()
    }

    pub(super) fn addresses(&self, chip: &St7920, saw_start: bool) -> Vec<Clue> {
        let (seen, folded) = (&self.seen, chip.layout.folded);
        let rows = if folded { "80h, 90h, 88h and 98h" } else { "80h and 90h" };
        let wrong = |text: String, fix: String| Clue::new(CauseKind::WrongAddress, text, fix);
        // A scroll from before the capture began would bring the hidden half on to the glass.
        let stays_hidden = saw_start && !self.has_scrolled;
        [
            seen.x_before_y.map(|at| {
                wrong(
                    format!("The graphics address at {at} has a small first half and a second half beyond X = 15, so X came before Y."),
                    "Send the row first (80h + Y), and then the word in the row (80h + X).".into(),
                )
                .breaking(&["address-range"])
            }),
            seen.hd44780_address.map(|(at, byte)| {
                wrong(
                    format!("Text address {byte:02X}h, at {at}, is a row of an HD44780. An ST7920 has no such address, so the text lands on another row."),
                    format!("The rows of this glass start at {rows}, and each address holds two characters."),
                )
                .breaking(&["address-range"])
            }),
            seen.hidden_row.filter(|_| stays_hidden && !(folded && self.has_folded_dots)).map(|(at, y)| {
                let fix = if folded {
                    "The lower half of the glass is the right half of the RAM. For rows 32 to 63, send Y - 32 and X + 8."
                } else {
                    "One chip shows rows 0 to 31. Check that the driver is set up for this glass."
                };
                wrong(format!("From {at} dots go to graphics row Y = {y}, but the glass shows only Y = 0 to 31."), fix.into())
            }),
            seen.hidden_text.filter(|_| stays_hidden).map(|(at, address)| {
                wrong(
                    format!("From {at} text goes to address {address:02X}h, which is not on the glass."),
                    format!("The rows of this glass start at {rows}."),
                )
            }),
        ]
        .into_iter()
        .flatten()
        .collect()
    }

    pub(super) fn contents(&self) -> Vec<Clue> {
        let seen = &self.seen;
        let encoding = seen.utf8.as_ref().map(|(at, text)| {
            Clue::new(
                CauseKind::TextEncoding,
                format!("The text at {at} is UTF-8 ({text:?}), but the character ROM is in GB2312 or Big5."),
                "Convert the text to the module's encoding, for example with -fexec-charset=GB2312 or iconv. The ROM has no accented letters.",
            )
        });
        let parted = seen.parted_character.filter(|_| encoding.is_none()).map(|at| {
            Clue::new(
                CauseKind::HalfWord,
                format!("At {at} a Chinese character does not fill one word of the text RAM, so the characters around it are garbled."),
                "Start each Chinese character after an even number of bytes. If one of its bytes is missing, check the compiler: some drop FDh from strings.",
            )
        });
        let lone = seen.lone_byte.map(|at| {
            Clue::new(
                CauseKind::HalfWord,
                format!("The byte at {at} is the first half of a word of dots, and the second half never came. A module may not store it."),
                "Write two bytes for each address, even to change only the first.",
            )
        });
        [encoding, parted, lone]
            .into_iter()
            .flatten()
            .map(|clue| clue.breaking(&["half-word"]))
            .collect()
    }

    pub(super) fn layers(&self, regs: &Registers) -> Vec<Clue> {
        let seen = &self.seen;
        let graphics = seen.dots.filter(|_| !self.dots_were_shown && !regs.graphics).map(|at| {
            Clue::new(
                CauseKind::LayerOff,
                format!(
                    "Graphics are written from {at}, but no function set switches them on (G=1)."
                ),
                "Send function sets 34h and then 36h, or 24h and then 26h on four wires.",
            )
        });
        let text = seen.text.filter(|_| !self.text_was_shown && !regs.display).map(|at| {
            Clue::new(
                CauseKind::LayerOff,
                format!("Text is written from {at}, but the display is never switched on (D=1)."),
                "Send display control 0Ch while the basic set is chosen.",
            )
        });
        graphics.into_iter().chain(text).collect()
    }
}
