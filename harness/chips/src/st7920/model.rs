//! Registers, RAM, and what each instruction does to them.

use fastrand::Rng;
use lcdproof_bus::Transfer;
use lcdproof_glass::Frame;

use super::{
    CLEAR, ORDINARY, START_UP, faults,
    glass::Layout,
    instruction::{Instruction, Mode},
};
use crate::{
    Busy, Profile,
    memory::Memory,
    model::{Context, Model, Output},
    twist::Behaviour,
};

pub(super) const DDRAM: usize = 0;
pub(super) const CGRAM: usize = 128;
pub(super) const GDRAM: usize = 256;
pub(super) const GDRAM_ROW: usize = 32;
pub(super) const MEMORY_LEN: usize = GDRAM + 64 * GDRAM_ROW;

/// The memory that the address counter points into.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Space {
    #[default]
    Ddram,
    Cgram,
    Gdram,
}

#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Registers {
    pub(super) four_bit: bool,
    pub(super) extended: bool,
    pub(super) graphics: bool,
    pub(super) display: bool,
    pub(super) cursor: bool,
    pub(super) blink: bool,
    pub(super) decrement: bool,
    pub(super) shift_on_write: bool,
    pub(super) standby: bool,
    pub(super) scroll_select: bool,
    pub(super) scroll: u8,
    /// How many cells the text has moved left.
    pub(super) shift: u8,
    /// One bit for each DDRAM line.
    pub(super) reversed: u8,

    pub(super) space: Space,
    /// A word address; in GDRAM, X.
    pub(super) counter: u8,
    pub(super) y: u8,
    pub(super) awaits_x: bool,
    pub(super) low_byte_next: bool,
    /// Whether the dummy read is over.
    pub(super) primed: bool,
    pub(super) data_register: u8,
    /// How many basic function sets there have been since reset, until anything else comes.
    pub(super) opening_function_sets: Option<u8>,
}

#[derive(Debug, Clone)]
pub(super) struct St7920 {
    pub(super) regs: Registers,
    pub(super) memory: Memory,
    pub(super) layout: Layout,
}

impl St7920 {
    pub(super) fn new(profile: &Profile, memory: Memory) -> Self {
        let mut chip = Self { regs: Registers::default(), memory, layout: Layout::of(profile) };
        chip.reset();
        chip
    }

    /// The byte that the next data transfer moves.
    pub(super) fn address(&self) -> usize {
        let word = usize::from(self.regs.counter) * 2 + usize::from(self.regs.low_byte_next);
        match self.regs.space {
            Space::Ddram => DDRAM + word,
            Space::Cgram => CGRAM + word,
            Space::Gdram => GDRAM + usize::from(self.regs.y) * GDRAM_ROW + word,
        }
    }

    pub(super) fn fill_ddram(&mut self, code: u8) {
        (DDRAM..CGRAM).for_each(|address| self.memory.write(address, code));
    }

    fn point_at(&mut self, space: Space, counter: u8) {
        self.regs = Registers { space, counter, low_byte_next: false, primed: false, ..self.regs };
    }

    fn home(&mut self) {
        self.point_at(Space::Ddram, 0);
        self.regs.shift = 0;
    }

    fn move_counter(&mut self, back: bool) {
        let words = if self.regs.space == Space::Gdram { 16 } else { 64 };
        self.regs.counter = (self.regs.counter + if back { words - 1 } else { 1 }) % words;
    }

    fn move_text(&mut self, right: bool) {
        self.regs.shift = (self.regs.shift + if right { 15 } else { 1 }) % 16;
    }

    /// Goes on to the next byte, and says whether that ended a word.
    fn step(&mut self) -> bool {
        let word_ended = self.regs.low_byte_next;
        self.regs.low_byte_next = !word_ended;
        if word_ended {
            self.move_counter(self.regs.decrement && self.regs.space != Space::Gdram);
        }
        word_ended
    }

    fn write(&mut self, byte: u8) {
        self.memory.write(self.address(), byte);
        (self.regs.data_register, self.regs.primed) = (byte, false);
        if self.step() && self.regs.shift_on_write && self.regs.space == Space::Ddram {
            self.move_text(self.regs.decrement);
        }
    }

    fn read(&mut self) {
        if std::mem::replace(&mut self.regs.primed, true) {
            self.regs.data_register = self.memory.read(self.address());
            self.step();
        }
    }
}

impl Model for St7920 {
    type Instruction = Instruction;
    type Registers = Registers;
    const BEHAVIOURS: &'static [&'static [Behaviour<Self>]] = faults::BEHAVIOURS;

    fn powered(profile: &Profile, memory: Memory, rng: &mut Rng) -> Self {
        let mut chip = Self::new(profile, memory);
        chip.regs = Registers { counter: rng.u8(..64), data_register: rng.u8(..), ..chip.regs };
        chip
    }

    fn blank(profile: &Profile, memory: Memory) -> Self {
        let mut chip = Self::new(profile, memory);
        chip.fill_ddram(b' ');
        chip
    }

    fn registers(&self) -> Registers {
        self.regs
    }

    fn reset(&mut self) {
        self.regs = Registers { opening_function_sets: Some(0), ..Registers::default() };
    }

    fn decode(&self, transfer: Transfer) -> Instruction {
        let Registers { extended, scroll_select, awaits_x, .. } = self.regs;
        Instruction::decode(transfer, Mode { extended, scroll_select, awaits_x })
    }

    fn execute(&mut self, instruction: Instruction, _: Context) -> Option<Busy> {
        if let Instruction::Status(_) = instruction {
            return None;
        }
        let regs = &mut self.regs;
        regs.standby = instruction == Instruction::Standby;
        regs.awaits_x = matches!(instruction, Instruction::SetGdramY(_));
        let opening = matches!(
            instruction,
            Instruction::FunctionSet { eight_bit: true, extended: false, .. }
        );
        regs.opening_function_sets =
            regs.opening_function_sets.filter(|&count| opening && count < 2).map(|count| count + 1);

        match instruction {
            Instruction::Clear => {
                self.fill_ddram(b' ');
                self.home();
                self.regs.decrement = false;
                return Some(CLEAR);
            }
            Instruction::Home => self.home(),
            Instruction::EntryMode { increment, shift } => {
                (regs.decrement, regs.shift_on_write) = (!increment, shift)
            }
            Instruction::DisplayControl { display, cursor, blink } => {
                *regs = Registers { display, cursor, blink, ..*regs }
            }
            Instruction::Shift { display: true, right } => self.move_text(right),
            Instruction::Shift { display: false, right } => {
                self.move_counter(!right);
                self.point_at(self.regs.space, self.regs.counter);
            }
            Instruction::FunctionSet { eight_bit, extended, graphics } => {
                (regs.four_bit, regs.extended) = (!eight_bit, extended);
                regs.graphics = if extended { graphics } else { regs.graphics };
            }
            Instruction::SetCgramAddress(address) => self.point_at(Space::Cgram, address),
            Instruction::SetDdramAddress(address) => self.point_at(Space::Ddram, address),
            Instruction::ScrollSelect(on) => regs.scroll_select = on,
            Instruction::Reverse(line) => regs.reversed ^= 1 << line,
            Instruction::SetScrollAddress(rows) => regs.scroll = rows,
            Instruction::SetGdramY(y) => regs.y = y,
            Instruction::SetGdramX(x) => self.point_at(Space::Gdram, x),
            Instruction::Write(byte) => self.write(byte),
            Instruction::Read(_) => self.read(),
            Instruction::Standby | Instruction::Undefined(_) | Instruction::Status(_) => {}
        }
        Some(if self.regs.opening_function_sets == Some(2) { START_UP } else { ORDINARY })
    }

    fn status(&self, busy: bool, _: Context) -> u8 {
        u8::from(busy) << 7 | self.regs.counter
    }

    fn output(&self) -> Output {
        if self.regs.primed {
            Output::Data(self.memory.read(self.address()))
        } else {
            Output::Dummy(self.regs.data_register)
        }
    }

    fn draw(&self, context: Context) -> Frame {
        self.draw_dots(context)
    }

    fn blinks(&self) -> bool {
        self.regs.blink
    }

    fn text(&self, _: Context) -> Vec<String> {
        self.text_rows()
    }

    fn is_four_bit(&self) -> bool {
        self.regs.four_bit
    }
}
