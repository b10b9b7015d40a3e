//! What working drivers send to a T6963C.

use lcdproof_bus::{Access, Interface, Transfer};

use super::{
    instruction::{Auto, Combine, Instruction},
    model::{AUTO_READ_READY, AUTO_WRITE_READY, READY},
};
use crate::{
    Start,
    diagnosis::{Score, Sequence, TrafficModel},
};

#[derive(Debug, Clone, Default)]
struct Traffic {
    /// Whether a command or a reset has shown where the arguments begin, and the auto mode.
    in_step: bool,
    auto: Option<Auto>,
    arguments: [u8; 2],
    given: usize,
    /// Whether a command has fetched a byte for the host to read.
    fetched: bool,
    /// Whether the last transfer was a status that showed the chip ready for nothing.
    shows_busy: bool,
    /// The first different values of the status.
    statuses: [Option<u8>; 8],
    /// One bit for each of the four home and area registers, set once it has been written.
    laid_out: u8,
    /// The low bytes of the address pointer, which mostly go up by a row.
    pointers: Sequence,
    row: u8,
    /// Whether the last command ended a block of data, after which an address is due.
    awaits_address: bool,
}

pub(super) fn boxed(_: Interface, start: Start) -> Box<dyn TrafficModel> {
    Box::new(Traffic { in_step: start == Start::PowerOn, row: 30, ..Traffic::default() })
}

/// The two bytes before Set Text Area or Set Graphic Area.
fn area([columns, unused]: [u8; 2]) -> f32 {
    match (columns, unused) {
        (16 | 20 | 30 | 32 | 40 | 64 | 80, 0) => 4.0,
        (22 | 27, 0) => 2.0,
        (10..=128, 0) => 0.5,
        _ => -3.0,
    }
}

impl Traffic {
    fn opcode(&self, code: u8, instruction: Instruction) -> f32 {
        let is_new_register = self.laid_out >> (code & 3) & 1 == 0;
        let register = if is_new_register { 4.5 } else { 0.0 };
        match instruction {
            Instruction::SetAddressPointer(_) => 5.5,
            Instruction::SetTextHome(address) | Instruction::SetGraphicHome(address) => {
                register + f32::from(address & 0xFF == 0)
            }
            Instruction::SetTextArea(_) | Instruction::SetGraphicArea(_) => {
                register + area(self.arguments)
            }
            Instruction::SetCursorPointer { .. } | Instruction::SetOffset(_) => 3.0,
            Instruction::ModeSet { external: true, .. } => 0.0,
            Instruction::ModeSet { combine: Combine::Or | Combine::Xor, .. } => 3.5,
            Instruction::ModeSet { .. } => 1.5,
            Instruction::SetDisplayMode(mode) if mode.cursor || mode.blink => 1.0,
            Instruction::SetDisplayMode(_) => 3.5,
            Instruction::CursorPattern { .. } | Instruction::SetBit { .. } => 1.0,
            Instruction::SetAuto(Auto::Write) => 5.0,
            Instruction::DataWrite(..) if code == 0xC0 => 5.0,
            Instruction::SetAuto(Auto::Read) => 2.0,
            Instruction::DataWrite(..) | Instruction::DataRead(_) if code & 2 == 0 => 2.5,
            // An RA6963 has these commands too.
            Instruction::Undefined(0x50 | 0x60 | 0x70 | 0xD0) => -1.0,
            Instruction::Undefined(_) => -5.0,
            _ => 0.0,
        }
    }

    fn command(&mut self, code: u8) -> f32 {
        let given = std::mem::take(&mut self.given);
        let was_in_step = std::mem::replace(&mut self.in_step, true);
        let auto = self.auto.take();
        self.awaits_address = code == 0xB2;
        match code {
            0x24 => self.pointers.learn(self.arguments[0], self.row),
            0x43 if given >= 2 => self.row = self.arguments[0],
            _ => {}
        }
        if code & 0xFE == 0xB2 {
            let ends_something = auto.is_some() || !was_in_step;
            let usual = if code == 0xB2 { 0.0 } else { -6.0 };
            return usual + if ends_something { 6.0 } else { 1.0 };
        }
        let instruction = Instruction::command(code, self.arguments);
        let needed = instruction.arguments();
        let mut score = self.opcode(code, instruction);
        score += match given.cmp(&needed) {
            std::cmp::Ordering::Equal => f32::from(needed > 0),
            _ if !was_in_step => -score.max(0.0) / 2.0,
            std::cmp::Ordering::Less => -score.max(0.0) - 3.0,
            std::cmp::Ordering::Greater => -score.max(0.0) - 1.0,
        };
        if auto.is_some() {
            score -= 5.0;
        }
        if code & 0xFC == 0x40 {
            self.laid_out |= 1 << (code & 3);
        }
        if let Instruction::SetAuto(auto) = instruction {
            self.auto = Some(auto);
        }
        self.fetched = matches!(instruction, Instruction::DataRead(_) | Instruction::ScreenPeek);
        score
    }

    fn write(&mut self, byte: u8) -> f32 {
        match self.auto {
            Some(Auto::Write) => 0.0,
            Some(Auto::Read) => -4.0,
            None => {
                self.arguments = [self.arguments[1], byte];
                self.given += 1;
                if std::mem::take(&mut self.awaits_address) {
                    return self.pointers.score(byte, self.row, 0.0);
                }
                // No command takes a third argument. More of them are no further evidence.
                if self.in_step && (3..=6).contains(&self.given) { -1.5 } else { 0.0 }
            }
        }
    }

    /// A status has few values, where the bytes of a picture have many.
    fn status(&mut self, byte: u8) -> f32 {
        let place = self.statuses.iter_mut().find(|seen| seen.is_none_or(|seen| seen == byte));
        match place {
            Some(place) => {
                *place = Some(byte);
                f32::from(byte & READY == READY)
            }
            None => -0.5,
        }
    }

    fn read(&mut self) -> f32 {
        let is_due = std::mem::take(&mut self.fetched) || self.auto == Some(Auto::Read);
        if is_due || !self.in_step { 0.0 } else { -3.0 }
    }
}

impl TrafficModel for Traffic {
    fn score(&mut self, Transfer { access, byte }: Transfer) -> Score {
        let was_busy = std::mem::replace(
            &mut self.shows_busy,
            access == Access::Status && byte & (READY | AUTO_READ_READY | AUTO_WRITE_READY) == 0,
        );
        let score = match access {
            Access::Command => self.command(byte),
            Access::Write => self.write(byte),
            Access::Read => self.read(),
            Access::Status => return Score::of(self.status(byte)),
        };
        Score::of(if was_busy { score - 0.5 } else { score })
    }
}
