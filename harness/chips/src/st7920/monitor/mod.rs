//! Following an ST7920 from its bus.

mod instructions;
mod known;
mod words;

use std::fmt;

use lcdproof_bus::{Access, Interface, Time, Transfer};
use lcdproof_glass::{Glass, Rom};

use super::{
    CLEAR, ORDINARY, START_UP,
    clues::Clues,
    instruction::Instruction,
    model::{MEMORY_LEN, Registers, Space, St7920},
};
use crate::{
    Busy, Effect, Findings, Guess, Monitor, Profile, Ready, Since, Start, Straps, Unwritten,
    diagnosis::Clue,
    memory::{Doubt, Memory},
    model::{Context, Model, glass_of},
    monitor::DummyRead,
};
use known::Known;

/// From the start-up flows on p. 34 and 35.
const POWER_ON_WAIT: Time = Time::ms(40);

#[derive(Clone)]
struct St7920Monitor {
    chip: St7920,
    serial: bool,
    known: Known,
    since: Option<Since>,
    last: Instruction,
    /// The last instruction that was not a status read.
    previous: Option<Instruction>,
    /// Whether nothing but a start-up's other instructions has been seen so far.
    opening: bool,
    busy: Option<Busy>,
    dummy: DummyRead,
    /// The address of a high byte whose low byte has not come yet.
    half_written: Option<usize>,
    wrapped: bool,
    /// Whether an instruction has come between a GDRAM Y and its X since the last data.
    pair_is_parted: bool,
    /// Whether only a function set that also set RE has changed G.
    g_is_doubtful: bool,
    /// Whether the trace has switched the display on since reset, and written to RAM.
    was_lit: bool,
    has_written: bool,
    assumed: Vec<&'static str>,
    clues: Clues,
}

pub(super) fn boxed(profile: &Profile, interface: Interface, start: Start) -> Box<dyn Monitor> {
    let mut chip = St7920::blank(profile, Memory::watched(MEMORY_LEN));
    chip.memory.mark_unwritten(0..MEMORY_LEN);
    chip.regs.display = true;
    let mut monitor = St7920Monitor {
        chip,
        serial: interface == Interface::Serial,
        known: Known::default(),
        since: None,
        last: Instruction::Undefined(0),
        previous: None,
        opening: true,
        busy: None,
        dummy: DummyRead::default(),
        half_written: None,
        wrapped: false,
        pair_is_parted: false,
        g_is_doubtful: false,
        was_lit: false,
        has_written: false,
        assumed: Vec::new(),
        clues: Clues::new(interface),
    };
    if start == Start::PowerOn {
        monitor.reset();
        monitor.since = start.since();
    }
    Box::new(monitor)
}

impl St7920Monitor {
    /// Whether the counter has just run off the end of DDRAM or CGRAM, where no datasheet follows it.
    fn ran_off_the_end(&self, before: Registers) -> bool {
        before.space != Space::Gdram && before.counter.abs_diff(self.chip.regs.counter) == 63
    }

    /// Whether the display is off, with no graphics to show in spite of that.
    fn is_dark(&self) -> bool {
        !self.chip.regs.display && self.chip.drawn().count_on() == 0
    }
}

impl Monitor for St7920Monitor {
    fn reset(&mut self) {
        self.chip.reset();
        // The datasheet does not say that the RAM outlasts a reset.
        self.chip.memory.mark_unwritten(0..MEMORY_LEN);
        self.chip.memory.set_doubt(Doubt::NONE);
        self.since =
            if self.has_written { Some(Since::Reset) } else { self.since.max(Some(Since::Reset)) };
        self.known = Known::AFTER_RESET;
        (self.previous, self.busy, self.half_written) = (None, None, None);
        self.dummy = DummyRead::default();
        self.opening = false;
        self.wrapped = false;
        self.pair_is_parted = false;
        self.g_is_doubtful = false;
        self.was_lit = false;
        self.has_written = false;
        self.clues.reset();
    }

    fn observe(&mut self, transfer: Transfer, straps: Straps, findings: &mut dyn Findings) {
        self.notice_gdram_address(transfer);
        let instruction = self.chip.decode(transfer);
        self.last = instruction;
        if transfer.access == Access::Status {
            return;
        }
        self.check_address_pair(instruction, transfer, findings);
        if transfer.access == Access::Command {
            self.check_instruction(instruction, transfer.byte, findings);
        }
        self.learn(instruction);
        self.chip.memory.set_trusted(self.known.address && !self.chip.memory.is_in_doubt());
        self.check_run(instruction, findings);

        let before = self.chip.regs;
        if self.known.instruction_set
            && (self.known.some_address || transfer.access == Access::Command)
            && let Some(at) = findings.now()
        {
            self.clues.observe(instruction, transfer.byte, &before, at);
        }
        self.busy = self
            .chip
            .execute(instruction, Context { straps, rom: &Rom::default(), blinked: false });
        if transfer.access != Access::Command && self.ran_off_the_end(before) {
            self.known.address = false;
        }
        if !self.known.instruction_set {
            // 01h may have been the quick standby.
            self.busy = self.busy.map(|busy| if busy == CLEAR { ORDINARY } else { busy });
            if !self.chip.regs.extended {
                self.assume("the basic instruction set until the first function set");
            }
        }
        self.was_lit |= matches!(instruction, Instruction::DisplayControl { display: true, .. });
        self.has_written |= matches!(instruction, Instruction::Write(_) | Instruction::Clear);
        self.previous = Some(instruction);
    }

    fn lose_track(&mut self) {
        self.known.address = false;
        self.chip.memory.forget_all();
    }

    fn finish(&mut self, findings: &mut dyn Findings) {
        self.end_run(findings);
        self.clues.end_run();
    }

    fn clues(&self) -> Vec<Clue> {
        self.clues.report(&self.chip, self.since.is_some())
    }

    fn busy_before(&self, next: Transfer) -> Option<Busy> {
        let follows_the_flow = matches!(self.chip.decode(next), Instruction::DisplayControl { .. });
        self.busy.map(|busy| if busy == START_UP && !follows_the_flow { ORDINARY } else { busy })
    }

    fn doubtful_busy(&self) -> Option<(Busy, &'static str)> {
        const WHY: &str = "01h came before any function set, so it may have been Clear or the \
            quicker Standby; capture a function set too, or give --from-power-on";
        (self.previous == Some(Instruction::Clear) && !self.known.instruction_set)
            .then_some((CLEAR, WHY))
    }

    fn effect(&self, next: Transfer) -> Option<Effect> {
        self.chip.effect(self.chip.decode(next))
    }

    fn ready(&self) -> Ready {
        Ready::BUSY_FLAG_CLEAR
    }

    fn glass(&self, straps: Straps, rom: &Rom) -> Glass {
        let mut lit = self.chip.clone();
        lit.regs.display |= self.was_lit && self.is_dark();
        glass_of(&lit, straps, rom, |context| self.chip.draw(context))
    }

    fn assumptions(&self) -> Vec<String> {
        let display = (!self.known.display).then_some("that the display is on");
        self.assumed.iter().copied().chain(display).map(String::from).collect()
    }

    fn why_blank(&self) -> Option<&'static str> {
        match (self.is_dark(), self.was_lit) {
            (false, _) => self.chip.regs.standby.then_some("the chip is in standby"),
            (true, true) => Some("the display was switched off again; the text is what it held"),
            (true, false) => Some("the display is off"),
        }
    }

    fn unwritten(&self, _: Straps) -> Unwritten {
        Unwritten::new(self.since, self.chip.showing(&self.chip.memory.unwritten()))
    }

    fn guesses(&self, _: Straps) -> Vec<Guess> {
        self.chip.guesses(self.g_is_doubtful)
    }

    fn has_written(&self) -> bool {
        self.has_written
    }

    fn power_on_wait(&self) -> Option<Time> {
        Some(POWER_ON_WAIT)
    }

    fn is_four_bit(&self) -> Option<bool> {
        self.known.width.then_some(self.chip.regs.four_bit)
    }

    fn assume_four_bit(&mut self, four_bit: bool) {
        (self.chip.regs.four_bit, self.known.width) = (four_bit, true);
    }

    /// Reverse is a toggle, so only whoever set it can clear it.
    fn wind_down(&self) -> Vec<Transfer> {
        let regs = self.chip.regs;
        if regs.reversed == 0 {
            return Vec::new();
        }
        let extended = 0x24 | u8::from(!regs.four_bit) << 4 | u8::from(regs.graphics) << 1;
        let toggles = (0..4).filter(|line| regs.reversed >> line & 1 == 1).map(|line| 0x04 | line);
        [extended].into_iter().chain(toggles).map(Transfer::command).collect()
    }
}

impl fmt::Display for St7920Monitor {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let regs = &self.chip.regs;
        match self.last {
            Instruction::Write(byte @ 0x20..=0x7E) if regs.space == Space::Ddram => {
                write!(f, "{} '{}'", self.last, char::from(byte))
            }
            instruction => instruction.fmt(f),
        }
    }
}
