//! What working drivers send to an LC7981.

use lcdproof_bus::{Access, Interface, Transfer};

use super::instruction::Instruction;
use crate::{
    Start,
    diagnosis::{Score, Sequence, TrafficModel},
};

#[derive(Debug, Clone, Default)]
struct Traffic {
    /// The last byte that was written to the instruction register.
    picked: Option<u8>,
    /// Whether data has gone to that register since.
    used: bool,
    /// Whether the chip has been reset, and nothing has been picked since.
    fresh: bool,
    bytes_a_row: Option<u8>,
    cursor: Sequence,
}

pub(super) fn boxed(_: Interface, start: Start) -> Box<dyn TrafficModel> {
    Box::new(Traffic { fresh: start == Start::PowerOn, ..Traffic::default() })
}

/// The bytes in a row of the commonest glass, which is 240 dots wide.
const USUAL_ROW: u8 = 30;

impl Traffic {
    fn pick(&mut self, register: u8) -> f32 {
        let previous = self.picked.replace(register);
        let was_used = std::mem::take(&mut self.used);
        self.fresh = false;
        let score = match (previous, register) {
            (_, 0x05..=0x07 | 0x10..) => return -5.0,
            // Drivers go through the registers in their order, and then move data.
            (None, 0x00) | (Some(0x03 | 0x04), 0x08) => 5.5,
            (Some(last @ (0x00..=0x03 | 0x08..=0x0B)), next) if next == last + 1 => 6.0,
            (Some(0x0C..=0x0F), 0x0A) | (Some(0x0C), 0x0C) => 5.5,
            (Some(0x0B), 0x0D..=0x0F) => 4.0,
            _ => 2.5,
        };
        if previous.is_some() && !was_used { score - 7.0 } else { score }
    }

    fn operand(&mut self, instruction: Instruction, byte: u8) -> f32 {
        match instruction {
            Instruction::ModeControl(_) => match byte {
                0x32 => 6.0,
                0x10 | 0x12 | 0x30 | 0x34 | 0x38 | 0x3C => 4.0,
                0x00..=0x3F => -1.0,
                _ => -4.0,
            },
            Instruction::Pitch { hp: 8, vp: 1 | 8 } if byte & 0x08 == 0 => 5.5,
            Instruction::Pitch { hp: 6.., .. } if byte & 0x08 == 0 => 2.0,
            Instruction::CharacterCount(count) => {
                self.bytes_a_row = Some(count as u8);
                match count {
                    16 | 20 | 30 | 32 | 40 | 60 | 80 => 5.0,
                    _ if count % 2 == 0 => -0.5,
                    _ => -2.0,
                }
            }
            Instruction::Duty(64 | 80 | 128) => 5.5,
            // Forgetting to take one off is a slip in a driver, and none in the wiring.
            Instruction::Duty(rows) if rows % 8 <= 1 => 1.5,
            Instruction::Duty(_) => -2.0,
            Instruction::CursorPosition(_) if byte <= 0x0F => 2.0,
            Instruction::StartLow(0) | Instruction::StartHigh(0) => 2.0,
            Instruction::CursorLow(_) => {
                let row = self.bytes_a_row.unwrap_or(USUAL_ROW);
                let score = self.cursor.score(byte, row, 0.0);
                self.cursor.learn(byte, row);
                score
            }
            Instruction::SetBit { .. } if byte <= 7 => 3.0,
            Instruction::StartLow(_)
            | Instruction::StartHigh(_)
            | Instruction::CursorHigh(_)
            | Instruction::Write(_)
            | Instruction::Read(_) => 0.0,
            _ => -4.0,
        }
    }

    fn data(&mut self, transfer: Transfer) -> f32 {
        let was_used = std::mem::replace(&mut self.used, true);
        match self.picked {
            None if self.fresh => -1.0,
            // Nothing is known of the register, or the pick has paid for it.
            None | Some(0x05..=0x07 | 0x10..) => 0.0,
            Some(0x00..=0x0B) if was_used => -3.0,
            Some(register) => self.operand(Instruction::decode(transfer, register), transfer.byte),
        }
    }
}

impl TrafficModel for Traffic {
    fn score(&mut self, transfer: Transfer) -> Score {
        Score::of(match transfer.access {
            Access::Command => self.pick(transfer.byte),
            Access::Write | Access::Read => self.data(transfer),
            Access::Status => 0.0,
        })
    }
}
