//! Registers, RAM, and what each command does to them.

use fastrand::Rng;
use lcdproof_bus::Transfer;
use lcdproof_glass::Frame;

use super::{
    COMMAND, DATA, faults,
    instruction::{Auto, Combine, DisplayMode, Instruction, Then},
    panel::{LOWER_HALF, RamWiring},
};
use crate::{
    Busy, Profile, Scan,
    memory::Memory,
    model::{Context, Model, Output},
    twist::Behaviour,
};

/// STA0 and STA1.
pub(super) const READY: u8 = 0x03;
/// STA2.
pub(super) const AUTO_READ_READY: u8 = 0x04;
/// STA3.
pub(super) const AUTO_WRITE_READY: u8 = 0x08;
/// STA5.
pub(super) const RUNNING: u8 = 0x20;
/// STA6.
pub(super) const ERROR: u8 = 0x40;
/// STA7.
pub(super) const BLINK_SHOWN: u8 = 0x80;

#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Registers {
    pub(super) arguments: [u8; 2],
    pub(super) pointer: u16,
    pub(super) cursor_x: u8,
    pub(super) cursor_y: u8,
    pub(super) cursor_lines: u8,
    pub(super) offset: u8,
    pub(super) text_home: u16,
    pub(super) text_area: u8,
    pub(super) graphic_home: u16,
    pub(super) graphic_area: u8,
    pub(super) combine: Combine,
    pub(super) external: bool,
    pub(super) display: DisplayMode,
    pub(super) auto: Option<Auto>,
    /// What a Data Read or Screen Peek has fetched, until it is collected.
    pub(super) fetched: Option<u8>,
    pub(super) error: bool,
    pub(super) awaits_status: bool,
}

#[derive(Debug, Clone)]
pub(super) struct T6963c {
    pub(super) regs: Registers,
    pub(super) memory: Memory,
    pub(super) width: usize,
    pub(super) height: usize,
    pub(super) strapped_columns: [usize; 2],
    pub(super) scan: Scan,
    wiring: RamWiring,
}

impl T6963c {
    pub(super) fn new(profile: &Profile, memory: Memory, regs: Registers) -> Self {
        Self {
            regs,
            memory,
            width: profile.width,
            height: profile.height,
            strapped_columns: profile.columns,
            scan: profile.scan(),
            wiring: RamWiring::of(profile),
        }
    }

    pub(super) fn byte_at(&self, address: u16) -> u8 {
        self.memory.read(self.wiring.ram_address(address))
    }

    /// The place in the RAM that the address pointer stands for.
    pub(super) fn pointed_address(&self) -> usize {
        self.wiring.ram_address(self.regs.pointer)
    }

    /// Whether the module has RAM at `address` itself, and not only a repeat of it.
    pub(super) fn has_ram_at(&self, address: u16) -> bool {
        self.memory.is_fitted(self.wiring.ram_address(address))
    }

    fn step(&mut self, then: Then) {
        let by = match then {
            Then::Increment => 1,
            Then::Decrement => -1,
            Then::Stay => 0,
        };
        self.regs.pointer = self.regs.pointer.wrapping_add_signed(by);
    }

    fn store(&mut self, byte: u8, then: Then) {
        self.memory.write(self.pointed_address(), byte);
        self.step(then);
    }

    /// The column and raster line that the pointer stands for, if peek and copy can work there.
    fn pointed_dots(&self, context: Context) -> Option<(usize, usize)> {
        let regs = &self.regs;
        let columns = self.strapped_columns[usize::from(context.straps.mode)];
        let areas_match =
            usize::from(regs.graphic_area) == columns && usize::from(regs.text_area) == columns;
        let rows = self.height / self.scan.screens();
        let is_lower = self.scan == Scan::Dual && regs.pointer & LOWER_HALF != 0;
        let (start, top) = if is_lower { (LOWER_HALF, rows) } else { (0, 0) };
        let offset = usize::from(regs.pointer.wrapping_sub(regs.graphic_home | start));
        (areas_match && offset < columns * rows).then(|| (offset % columns, top + offset / columns))
    }

    fn screen_peek(&mut self, context: Context) {
        let shown =
            self.pointed_dots(context).map(|(column, y)| self.shown_byte(column, y, context));
        (self.regs.error, self.regs.fetched) = (shown.is_none(), shown);
    }

    fn screen_copy(&mut self, context: Context) {
        let is_available = self.regs.combine != Combine::Attribute && self.scan == Scan::Single;
        let start = self.pointed_dots(context).filter(|_| is_available);
        self.regs.error = start.is_none();
        if let Some((first, y)) = start {
            for column in first..usize::from(self.regs.graphic_area) {
                self.store(self.shown_byte(column, y, context), Then::Increment);
            }
        }
    }
}

impl Model for T6963c {
    type Instruction = Instruction;
    type Registers = Registers;
    const BEHAVIOURS: &'static [&'static [Behaviour<Self>]] = faults::BEHAVIOURS;

    fn powered(profile: &Profile, memory: Memory, rng: &mut Rng) -> Self {
        let regs = Registers {
            arguments: [rng.u8(..), rng.u8(..)],
            pointer: rng.u16(..),
            cursor_x: rng.u8(..0x80),
            cursor_y: rng.u8(..0x20),
            cursor_lines: rng.u8(1..=8),
            offset: rng.u8(..0x20),
            text_home: rng.u16(..),
            text_area: rng.u8(..),
            graphic_home: rng.u16(..),
            graphic_area: rng.u8(..),
            external: rng.bool(),
            ..Registers::default()
        };
        Self::new(profile, memory, regs)
    }

    fn blank(profile: &Profile, memory: Memory) -> Self {
        let area = profile.width.div_ceil(8) as u8;
        let regs = Registers {
            text_area: area,
            graphic_area: area,
            cursor_lines: 1,
            ..Registers::default()
        };
        Self::new(profile, memory, regs)
    }

    fn registers(&self) -> Registers {
        self.regs
    }

    fn reset(&mut self) {
        let display = DisplayMode::default();
        self.regs = Registers {
            display,
            auto: None,
            fetched: None,
            error: false,
            awaits_status: false,
            ..self.regs
        };
    }

    fn decode(&self, transfer: Transfer) -> Instruction {
        Instruction::decode(transfer, self.regs.auto, self.regs.arguments)
    }

    fn execute(&mut self, instruction: Instruction, context: Context) -> Option<Busy> {
        let regs = &mut self.regs;
        regs.awaits_status = instruction.has_clear_msb();
        match instruction {
            Instruction::Status(_) => return None,
            Instruction::SetCursorPointer { x, y } => (regs.cursor_x, regs.cursor_y) = (x, y),
            Instruction::SetOffset(offset) => regs.offset = offset,
            Instruction::SetAddressPointer(address) => regs.pointer = address,
            Instruction::SetTextHome(address) => regs.text_home = address,
            Instruction::SetTextArea(columns) => regs.text_area = columns,
            Instruction::SetGraphicHome(address) => regs.graphic_home = address,
            Instruction::SetGraphicArea(columns) => regs.graphic_area = columns,
            Instruction::ModeSet { combine, external } => {
                (regs.combine, regs.external) = (combine, external)
            }
            Instruction::SetDisplayMode(display) => regs.display = display,
            Instruction::CursorPattern { lines } => regs.cursor_lines = lines,
            Instruction::SetAuto(auto) => regs.auto = Some(auto),
            Instruction::AutoReset => regs.auto = None,
            Instruction::DataWrite(byte, then) => self.store(byte, then),
            Instruction::DataRead(then) => {
                self.regs.fetched = Some(self.byte_at(self.regs.pointer));
                self.step(then);
            }
            Instruction::ScreenPeek => self.screen_peek(context),
            Instruction::ScreenCopy => self.screen_copy(context),
            Instruction::SetBit { bit, high } => {
                self.memory.write_bit(self.pointed_address(), bit, high)
            }
            Instruction::Undefined(_) | Instruction::Refused(_) => {}
            Instruction::Argument(byte) => regs.arguments = [regs.arguments[1], byte],
            Instruction::Collect(_) => regs.fetched = None,
            Instruction::AutoWrite(byte) => self.store(byte, Then::Increment),
            Instruction::AutoRead(_) => self.step(Then::Increment),
        }
        let moves_data = matches!(
            instruction,
            Instruction::Argument(_)
                | Instruction::Collect(_)
                | Instruction::AutoWrite(_)
                | Instruction::AutoRead(_)
        );
        Some(if moves_data { DATA } else { COMMAND })
    }

    fn status(&self, busy: bool, context: Context) -> u8 {
        // Toshiba calls STA0 and STA1 invalid in auto mode, but Densitron's flow waits for them there.
        let ready = READY | self.regs.auto.map_or(0, auto_ready);
        let flags = [
            (ready, !busy),
            (RUNNING, true),
            (ERROR, self.regs.error),
            (BLINK_SHOWN, !context.blinked),
        ];
        flags.into_iter().filter(|&(_, set)| set).fold(0, |status, (bits, _)| status | bits)
    }

    fn output(&self) -> Output {
        match (self.regs.auto, self.regs.fetched) {
            (Some(Auto::Read), _) => Output::Data(self.byte_at(self.regs.pointer)),
            (None, Some(byte)) => Output::Data(byte),
            _ => Output::Dummy(self.regs.arguments[1]),
        }
    }

    fn draw(&self, context: Context) -> Frame {
        self.draw_dots(context)
    }

    fn blinks(&self) -> bool {
        self.regs.display.blink || self.regs.combine == Combine::Attribute
    }

    fn text(&self, context: Context) -> Vec<String> {
        self.text_rows(context)
    }

    fn awaits_status(&self) -> bool {
        self.regs.awaits_status
    }
}

pub(super) fn auto_ready(auto: Auto) -> u8 {
    match auto {
        Auto::Write => AUTO_WRITE_READY,
        Auto::Read => AUTO_READ_READY,
    }
}
