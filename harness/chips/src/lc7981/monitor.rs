//! Following an LC7981 from its bus.

use std::fmt;

use lcdproof_bus::{Access, Interface, Transfer};
use lcdproof_glass::{Glass, Rom};

use super::{
    CURSOR_ORDER, DUTY_VS_GLASS, REGISTER_RANGE,
    clues::Shown,
    instruction::{Instruction, register_name},
    model::Lc7981,
};
use crate::{
    Busy, Effect, Findings, Guess, Monitor, Profile, Ready, Since, Start, Straps, Unwritten,
    diagnosis::{ByteOrder, Clue},
    memory::Memory,
    model::{Context, Model, glass_of},
    monitor::{DummyRead, RAM_REPEATS, check_read_data},
};

/// Which parts of the state the trace has shown.
#[derive(Debug, Clone, Copy, Default)]
struct Known {
    register: bool,
    /// Whether the cursor has been set, and whether each of its bytes is certain now.
    some_cursor: bool,
    cursor_low: bool,
    cursor_high: bool,
    mode: bool,
    pitch: bool,
    characters: bool,
    start: bool,
}

#[derive(Clone)]
struct Lc7981Monitor {
    chip: Lc7981,
    since: Option<Since>,
    has_written: bool,
    /// Whether the trace has switched the display on, as a master.
    was_lit: bool,
    cursors: ByteOrder,
    known: Known,
    last: Instruction,
    busy: Option<Busy>,
    dummy: DummyRead,
    awaits_high_byte: bool,
    /// What the last read fetched for the next.
    due: Option<u8>,
    wrote_unaddressed: bool,
}

pub(super) fn boxed(profile: &Profile, _: Interface, start: Start) -> Box<dyn Monitor> {
    let mut chip = Lc7981::blank(profile, Memory::watched(profile.ram));
    (chip.regs.mode.display, chip.regs.mode.master, chip.regs.hp) = (true, true, 8);
    let mut monitor = Lc7981Monitor {
        chip,
        since: start.since(),
        has_written: false,
        was_lit: false,
        cursors: ByteOrder::default(),
        known: Known::default(),
        last: Instruction::Status(0),
        busy: None,
        dummy: DummyRead::default(),
        awaits_high_byte: false,
        due: None,
        wrote_unaddressed: false,
    };
    if start == Start::PowerOn {
        monitor.reset();
    }
    Box::new(monitor)
}

/// What is wrong with `byte` as the operand of `instruction`.
fn out_of_range(instruction: Instruction, byte: u8) -> Option<&'static str> {
    match instruction {
        Instruction::ModeControl(_) if byte > 0x3F => Some("DB7 and DB6 must be 0"),
        Instruction::Pitch { hp: ..6, .. } => Some("Hp must be 6, 7 or 8"),
        Instruction::Pitch { .. } if byte & 0x08 != 0 => Some("DB3 must be 0"),
        Instruction::CharacterCount(count) if count % 2 == 1 => {
            Some("the count must be even, and is written less one")
        }
        Instruction::CursorPosition(_) if byte > 0x0F => {
            Some("the position must be 1 to 16, and is written less one")
        }
        Instruction::SetBit { .. } if byte > 7 => Some("the bit number must be 0 to 7"),
        Instruction::Stray(_) => Some("the register that is picked takes no such transfer"),
        _ => None,
    }
}

impl Lc7981Monitor {
    fn check_cursor_order(&mut self, instruction: Instruction, findings: &mut dyn Findings) {
        let low = matches!(instruction, Instruction::CursorLow(_));
        if std::mem::replace(&mut self.awaits_high_byte, low) && !low {
            let detail = format_args!(
                "the cursor's low byte was set last, and may have carried into the high byte"
            );
            findings.check(
                &CURSOR_ORDER,
                matches!(instruction, Instruction::CursorHigh(_)),
                detail,
            );
        }
    }

    fn follow_data(&mut self, instruction: Instruction, byte: u8, findings: &mut dyn Findings) {
        let (problem, register) = (out_of_range(instruction, byte), self.chip.regs.picked);
        let detail = format_args!(
            "{} ({register:02X}h, {})",
            problem.unwrap_or_default(),
            register_name(register)
        );
        findings.check(&REGISTER_RANGE, problem.is_none(), detail);
        self.check_cursor_order(instruction, findings);

        let known = &mut self.known;
        self.chip.memory.set_trusted(known.cursor_low && known.cursor_high);
        match instruction {
            Instruction::ModeControl(mode) => {
                known.mode = true;
                self.was_lit |= mode.display && mode.master;
            }
            Instruction::Pitch { .. } => known.pitch = true,
            Instruction::CharacterCount(_) => known.characters = true,
            Instruction::StartHigh(_) => known.start = true,
            Instruction::Duty(rows) => {
                let height = self.chip.scanned_rows;
                let part = if height < self.chip.height { "each half of the" } else { "the" };
                findings.check(
                    &DUTY_VS_GLASS,
                    usize::from(rows) == height,
                    format_args!("{part} glass has {height} rows"),
                );
            }
            Instruction::CursorLow(_) => {
                (known.cursor_high, known.cursor_low) =
                    (known.cursor_high && known.cursor_low, true);
                self.dummy.address_set(findings);
            }
            Instruction::CursorHigh(high) => {
                let regs = &self.chip.regs;
                self.cursors
                    .addressed(u16::from_le_bytes([regs.cursor as u8, high]), regs.characters);
                known.cursor_high = true;
                known.some_cursor |= known.cursor_low;
                self.dummy.address_set(findings);
            }
            Instruction::Write(_) | Instruction::SetBit { .. } => {
                self.cursors.wrote();
                self.has_written = true;
                self.wrote_unaddressed |= !known.some_cursor;
                self.dummy.end(findings);
            }
            Instruction::Read(byte) => {
                self.dummy.read(findings);
                let fetched = self.chip.memory.known(self.chip.regs.cursor.into());
                check_read_data(
                    findings,
                    std::mem::replace(&mut self.due, fetched).filter(|_| self.chip.regs.primed),
                    byte,
                );
            }
            _ => {}
        }
        // A host that lays out the glass before it writes to RAM is starting the module.
        if !self.has_written && known.pitch && known.characters {
            self.since.get_or_insert(Since::StartUp);
        }
    }
}

impl Monitor for Lc7981Monitor {
    fn reset(&mut self) {
        self.chip.reset();
        // The RAM is a chip of its own, which keeps what the trace wrote before the reset.
        self.since = self.since.max(Some(Since::Reset));
        self.known = Known {
            register: false,
            cursor_low: false,
            cursor_high: false,
            mode: true,
            ..self.known
        };
        (self.busy, self.dummy, self.awaits_high_byte, self.due) =
            (None, DummyRead::default(), false, None);
    }

    fn observe(&mut self, transfer: Transfer, straps: Straps, findings: &mut dyn Findings) {
        let is_data = matches!(transfer.access, Access::Write | Access::Read);
        let context = Context { straps, rom: &Rom::default(), blinked: false };
        self.last = self.chip.decode(transfer);
        if is_data && !self.known.register {
            // The register may have outlasted a reset, but nothing is judged on that.
            self.chip.memory.set_trusted(false);
            self.chip.execute(self.last, context);
            return;
        }
        if is_data {
            self.follow_data(self.last, transfer.byte, findings);
        }
        if transfer.access != Access::Status {
            self.known.register = true;
            self.busy = self.chip.execute(self.last, context);
        }
    }

    fn finish(&mut self, findings: &mut dyn Findings) {
        self.dummy.end(findings);
        self.check_cursor_order(Instruction::Status(0), findings);
    }

    fn lose_track(&mut self) {
        (self.known.cursor_low, self.known.cursor_high, self.due) = (false, false, None);
        self.chip.memory.forget_all();
    }

    fn clues(&self) -> Vec<Clue> {
        let known = self.known;
        let row = known.pitch && known.characters;
        self.chip.clues(&Shown {
            row,
            window: row && known.mode && known.start && !self.wrote_unaddressed,
            cursors: self.cursors,
            was_lit: self.since.map(|_| self.was_lit),
        })
    }

    fn has_written(&self) -> bool {
        self.has_written
    }

    fn busy_before(&self, _: Transfer) -> Option<Busy> {
        self.busy
    }

    fn effect(&self, next: Transfer) -> Option<Effect> {
        self.chip.effect(self.chip.decode(next))
    }

    fn ready(&self) -> Ready {
        Ready::BUSY_FLAG_CLEAR
    }

    fn glass(&self, straps: Straps, rom: &Rom) -> Glass {
        glass_of(&self.chip, straps, rom, |context| self.chip.draw(context))
    }

    fn unwritten(&self, _: Straps) -> Unwritten {
        // Where the trace has not placed the picture, it is open which RAM the glass shows.
        let is_placed = self.known.mode && self.known.characters && self.known.start;
        let since = self.since.filter(|&since| is_placed || since == Since::PowerOn);
        Unwritten::new(since, self.chip.showing(&self.chip.memory.unwritten()))
    }

    fn guesses(&self, straps: Straps) -> Vec<Guess> {
        const NARROW: &str = "that a pitch below 8 dots shows the low bits of each byte";
        let (chip, regs) = (&self.chip, &self.chip.regs);
        let mut guesses = vec![Guess::about(RAM_REPEATS, &chip.showing(&chip.memory.repeated()))];
        if regs.mode.graphics && regs.hp < 8 {
            guesses.push(Guess::new(NARROW, self.glass(straps, &Rom::default()).frame));
        }
        guesses.into_iter().flatten().collect()
    }

    fn why_blank(&self) -> Option<&'static str> {
        let mode = self.chip.regs.mode;
        if mode.display {
            (!mode.master).then_some("the chip is in slave mode")
        } else {
            Some("the display is off")
        }
    }

    fn assumptions(&self) -> Vec<String> {
        [
            (self.known.mode, "that the display is on, in graphics mode".to_owned()),
            (self.known.pitch, format!("a pitch of {} dots", self.chip.regs.hp)),
            (self.known.characters, format!("{} bytes a row", self.chip.regs.characters)),
            (
                !self.wrote_unaddressed,
                "that data before the first cursor address went to 0000h".to_owned(),
            ),
            (self.known.start, "that the picture starts at 0000h".to_owned()),
        ]
        .into_iter()
        .filter_map(|(known, what)| (!known).then_some(what))
        .collect()
    }
}

impl fmt::Display for Lc7981Monitor {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.last.fmt(f)
    }
}
