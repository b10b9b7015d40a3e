//! A controller's behaviour, byte by byte. A model is always the right chip.

use fastrand::Rng;
use lcdproof_bus::{Line, Lines, Transfer};
use lcdproof_glass::{Frame, Glass, Rom};

use crate::{Busy, Profile, memory::Memory, twist::Behaviour};

/// The levels of a module's strap pins.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Straps {
    /// PSB or FS.
    pub mode: bool,
    /// RV.
    pub reverse: bool,
}

impl Straps {
    pub fn from_levels(high: Lines) -> Self {
        Self { mode: high.contains(Line::Mode), reverse: high.contains(Line::Reverse) }
    }
}

/// What a chip depends on besides its own state.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Context<'a> {
    pub(crate) straps: Straps,
    pub(crate) rom: &'a Rom,
    /// Whether this is the half of the blink period in which blinking things are hidden.
    pub(crate) blinked: bool,
}

/// The byte that a data read would give.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Output {
    Data(u8),
    /// What happens to be in the output register: no datasheet promises it.
    Dummy(u8),
}

pub(crate) trait Model: Clone + Send + 'static {
    type Instruction: Copy;
    /// All of the state but the RAM.
    type Registers: Copy;
    const BEHAVIOURS: &'static [&'static [Behaviour<Self>]];

    /// A chip that has just been powered, with junk wherever the datasheet promises nothing.
    fn powered(profile: &Profile, memory: Memory, rng: &mut Rng) -> Self;
    /// A chip that has just been powered, with clear RAM and with registers that suit the glass.
    /// The checker draws from this one, and so do the lenient parts.
    fn blank(profile: &Profile, memory: Memory) -> Self;
    fn registers(&self) -> Self::Registers;
    fn reset(&mut self);
    fn decode(&self, transfer: Transfer) -> Self::Instruction;
    /// Carries an instruction out at once, and says what then keeps the chip busy.
    fn execute(&mut self, instruction: Self::Instruction, context: Context) -> Option<Busy>;
    fn status(&self, busy: bool, context: Context) -> u8;
    fn output(&self) -> Output;
    /// This chip's share of the glass.
    fn draw(&self, context: Context) -> Frame;
    fn blinks(&self) -> bool;
    fn text(&self, context: Context) -> Vec<String>;

    /// Whether bytes cross the bus as two nibbles.
    fn is_four_bit(&self) -> bool {
        false
    }

    /// Whether the chip may take nothing more until its status has been read.
    fn awaits_status(&self) -> bool {
        false
    }
}

/// What `model` shows, with `draw` as its way of drawing.
pub(crate) fn glass_of<M: Model>(
    model: &M,
    straps: Straps,
    rom: &Rom,
    draw: impl Fn(Context) -> Frame,
) -> Glass {
    let context = Context { straps, rom, blinked: false };
    let frame = draw(context);
    let blinked = model
        .blinks()
        .then(|| draw(Context { blinked: true, ..context }))
        .filter(|blinked| *blinked != frame);
    let text =
        model.text(context).into_iter().map(|row| row.trim_end_matches(' ').to_owned()).collect();
    Glass { frame, blinked, text }
}
