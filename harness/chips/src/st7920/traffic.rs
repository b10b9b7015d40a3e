//! What working drivers send to an ST7920.
//!
//! RE is followed only loosely. Sending an instruction with the wrong RE is a common slip in
//! drivers whose wiring is sound.

use lcdproof_bus::{Access, Interface, Transfer};

use crate::{
    Start,
    diagnosis::{Score, Sequence, TrafficModel},
};

/// The last transfer that was no status read.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Previous {
    Nothing,
    /// This many function sets in a row.
    FunctionSets(u8),
    /// A DDRAM address, or GDRAM's Y.
    Address(u8),
    /// GDRAM's Y and X.
    AddressPair,
    /// A CGRAM or scroll address.
    LowAddress(u8),
    OtherInstruction,
    /// Data, and whether it was the first byte since an instruction.
    Data(Access, bool),
}

#[derive(Debug, Clone)]
struct Traffic {
    interface: Interface,
    start: Start,
    previous: Previous,
    /// Whether the trace opened with a function set, and no address or data has come since.
    starting_up: bool,
    has_function_set: bool,
    extended: bool,
    writing_text: bool,
    rows: Sequence,
    /// The last status that showed ready, and how many bytes of data have moved since.
    ready_status: Option<(u8, u8)>,
    /// The last transfer, if it was a status that showed busy.
    busy_status: Option<u8>,
}

pub(super) fn boxed(interface: Interface, start: Start) -> Box<dyn TrafficModel> {
    Box::new(Traffic {
        interface,
        start,
        previous: Previous::Nothing,
        starting_up: false,
        has_function_set: false,
        extended: false,
        writing_text: false,
        rows: Sequence::default(),
        ready_status: None,
        busy_status: None,
    })
}

/// 00h to 1Fh.
fn plain_instruction(byte: u8, extended: bool) -> f32 {
    match (byte, extended) {
        (0x00, _) => -4.0,
        (0x02 | 0x03, true) => 2.5,
        (0x01..=0x07 | 0x0C, true) => 0.5,
        (_, true) => -3.0,
        (0x01 | 0x0C, _) => 4.5,
        (0x06, _) => 4.0,
        (0x02 | 0x08, _) => 3.0,
        (0x0E | 0x0F, _) => 2.0,
        (0x07 | 0x0D | 0x10 | 0x14 | 0x18 | 0x1C, _) => 0.5,
        (0x03 | 0x04, _) => -1.0,
        _ => -3.0,
    }
}

/// 80h to FFh, as a DDRAM address or as GDRAM's Y.
fn first_address(byte: u8) -> f32 {
    match byte {
        0x80 => 4.5,
        0x88 | 0x90 | 0x98 => 2.5,
        0x81..=0x9F => 0.7,
        // C0h is the second row of an HD44780, and drivers that began as its drivers send it.
        0xA0 | 0xB0 | 0xC0 => 0.0,
        0xA1..=0xBF => -1.5,
        _ => -4.0,
    }
}

/// 80h to FFh, as GDRAM's X.
fn second_address(byte: u8) -> f32 {
    match byte {
        0x80 => 6.0,
        0x88 => 4.5,
        0x81..=0x8F => 2.5,
        0x90..=0xBF => -2.0,
        _ => -5.0,
    }
}

fn character(byte: u8) -> f32 {
    match byte {
        b' ' | b'0'..=b'9' | b'A'..=b'Z' | b'a'..=b'z' => 1.5,
        b'!' | b'%' | b'+'..=b'/' | b':' | b'=' => 0.5,
        // Half of a Chinese character.
        0xA1..=0xFE => 0.0,
        // The codes of the user's own characters.
        0x00 | 0x02 | 0x04 | 0x06 | 0x21..=0x7E => -1.0,
        _ => -3.0,
    }
}

impl Traffic {
    fn function_set(&mut self, byte: u8) -> f32 {
        let in_a_row = if let Previous::FunctionSets(count) = self.previous { count } else { 0 };
        let is_first = self.previous == Previous::Nothing;
        let is_eight_bit = byte & 0x10 != 0;
        let is_four_bit_bus = self.interface == Interface::FourBit;
        let fits_the_bus = self.interface == Interface::Serial || is_eight_bit != is_four_bit_bus;
        // Lone nibbles of 3 and 2 bring a chip to a known width, and pair up as these bytes.
        let is_preamble = is_four_bit_bus && matches!(byte, 0x22 | 0x30 | 0x32 | 0x33);
        let score: f32 = match byte & 0x07 {
            _ if is_preamble && (is_first || self.starting_up) => 4.5,
            _ if !fits_the_bus => -2.0,
            0 if is_first => 6.0,
            0 => 4.5,
            4 | 6 => 3.5,
            2 => 1.0,
            _ => -2.5,
        };
        self.previous = Previous::FunctionSets(in_a_row.saturating_add(1));
        self.starting_up |= is_first;
        self.has_function_set = true;
        self.extended = byte & 0x04 != 0;
        // Digits are function sets too, so a long run of them proves little.
        if in_a_row >= 2 && !is_preamble { score.min(0.5) } else { score }
    }

    fn address(&mut self, byte: u8) -> f32 {
        self.starting_up = false;
        if let Previous::Address(y) = self.previous {
            self.rows.learn(y, 1);
            self.previous = Previous::AddressPair;
            self.writing_text = false;
            return second_address(byte);
        }
        let wasted = if self.previous == Previous::AddressPair { -3.0 } else { 0.0 };
        // An address holds two bytes, so a driver seldom moves on after one.
        let parts_a_word = matches!(self.previous, Previous::Data(_, true));
        self.previous = Previous::Address(byte);
        self.writing_text = self.has_function_set && !self.extended;
        let score = self.rows.score(byte, 1, first_address(byte)) + wasted;
        if parts_a_word { score.min(1.0) } else { score }
    }

    fn low_address(&mut self, byte: u8) -> f32 {
        let previous = std::mem::replace(&mut self.previous, Previous::LowAddress(byte));
        self.writing_text = false;
        let may_scroll = self.extended || !self.has_function_set;
        match previous {
            Previous::LowAddress(last) if may_scroll && last.abs_diff(byte) <= 2 => 2.5,
            Previous::LowAddress(_) if may_scroll => -1.0,
            Previous::LowAddress(_) => -4.0,
            _ if byte == 0x40 => 2.0,
            _ if byte & 0x0F == 0 || may_scroll => 0.0,
            _ => -2.0,
        }
    }

    fn instruction(&mut self, byte: u8) -> f32 {
        let is_too_soon = self.start == Start::PowerOn && self.previous == Previous::Nothing;
        let wastes_an_address = match self.previous {
            Previous::Address(_) | Previous::AddressPair => byte < 0x80,
            Previous::LowAddress(_) => !self.extended && !(0x40..0x80).contains(&byte),
            _ => false,
        };
        let parts_a_word = matches!(self.previous, Previous::Data(_, true)) && byte < 0x80;
        let score = match byte {
            0x20..=0x3F => self.function_set(byte),
            0x40..=0x7F => self.low_address(byte) - f32::from(is_too_soon) * 3.0,
            0x80..=0xFF => self.address(byte) - f32::from(is_too_soon) * 3.0,
            _ => {
                self.previous = Previous::OtherInstruction;
                self.writing_text |= matches!(byte, 0x01 | 0x02) && !self.extended;
                let in_the_flow = match byte {
                    _ if is_too_soon => -3.0,
                    _ if !self.starting_up => 0.0,
                    0x01 | 0x06 | 0x0C => 1.0,
                    // There is nothing to shift yet.
                    0x10..=0x1F => -2.0,
                    _ => 0.0,
                };
                plain_instruction(byte, self.extended) + in_the_flow
            }
        };
        let score = if parts_a_word { score.min(0.0) - 2.0 } else { score };
        if wastes_an_address { score - 2.0 } else { score }
    }

    fn data(&mut self, transfer: Transfer) -> Score {
        if self.start == Start::PowerOn && self.previous == Previous::Nothing {
            return Score::of(-1.0);
        }
        let previous = self.previous;
        self.previous = Previous::Data(
            transfer.access,
            !matches!(previous, Previous::Data(..) | Previous::Nothing),
        );
        self.starting_up = false;
        let is_text = self.writing_text && transfer.access == Access::Write;
        // A driver sets the address before it reads, and before it goes back to writing.
        let turns = match previous {
            Previous::Data(access, _) => access != transfer.access,
            Previous::FunctionSets(_) => transfer.access == Access::Read,
            _ => false,
        };
        Score {
            instructions: if turns { -3.0 } else { 0.0 },
            text: if is_text { character(transfer.byte) } else { 0.0 },
        }
    }

    /// A chip that is ready stays so, and its address counter moves by one for each word of data.
    fn status(&mut self, byte: u8) -> f32 {
        let is_impossible = self.ready_status.is_some_and(|(last, data)| {
            let step = byte.wrapping_sub(last) & 0x0F;
            if data == 0 { byte != last } else { byte < 0x80 && step.min(16 - step) > data }
        });
        let is_first_ready = byte < 0x80 && self.ready_status.is_none();
        if is_impossible || byte < 0x80 {
            self.ready_status = Some((byte, 0));
        }
        let ends_a_wait = self.busy_status == Some(byte | 0x80) && byte < 0x80;
        let shows_the_address = is_first_ready && self.previous == Previous::Address(byte | 0x80);
        match is_impossible {
            true => -3.0,
            false => 2.0 * f32::from(ends_a_wait) + 3.0 * f32::from(shows_the_address),
        }
    }
}

impl TrafficModel for Traffic {
    fn score(&mut self, transfer: Transfer) -> Score {
        self.ready_status = match (transfer.access, self.ready_status) {
            (Access::Command, _) | (_, None) => None,
            (Access::Status, status) => status,
            (_, Some((status, data))) => Some((status, data.saturating_add(1))),
        };
        let score = match transfer.access {
            Access::Status => Score::of(self.status(transfer.byte)),
            Access::Command => Score::of(self.instruction(transfer.byte)),
            Access::Write | Access::Read => self.data(transfer),
        };
        let is_busy = transfer.access == Access::Status && transfer.byte >= 0x80;
        self.busy_status = is_busy.then_some(transfer.byte);
        score
    }
}
