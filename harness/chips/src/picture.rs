//! The parts of a picture that a real module may show differently.

use std::fmt;

use lcdproof_glass::Frame;

/// How a transfer changes what the glass shows.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Effect {
    /// It writes this byte of the chip's RAM.
    Ram(usize),
    /// It changes the whole picture at once, as clearing, scrolling or switching off does.
    Display,
}

/// What a part of the RAM holds.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum RamKind {
    /// Character codes.
    Text,
    /// One bit for each dot.
    Graphics,
    /// The dots of characters that the host defines.
    Glyphs,
    /// One display attribute for each character.
    Attributes,
}

/// The event that a trace shows, and since which its writes are known. Later variants are stronger
/// evidence that RAM which the trace did not write holds junk.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Since {
    /// The trace opens with the instructions that start the controller.
    StartUp,
    /// The reset line was low.
    Reset,
    /// The trace begins at power-on.
    PowerOn,
}

impl fmt::Display for Since {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(match self {
            Self::StartUp => "the start-up",
            Self::Reset => "the reset",
            Self::PowerOn => "power-on",
        })
    }
}

/// The dots of the glass that show some bytes of one kind of RAM.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct ShownRam {
    /// What the RAM holds.
    pub kind: RamKind,
    /// Its name in a sentence, such as `text RAM (DDRAM)`.
    pub name: &'static str,
    /// As large as the glass, with those dots on.
    pub dots: Frame,
}

/// The dots that show RAM which the trace has not written. They are drawn as if it were clear.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Unwritten {
    /// `None` if the host may have written that RAM before the capture began.
    pub since: Option<Since>,
    /// One entry for each kind of RAM that has such dots.
    pub areas: Vec<ShownRam>,
}

impl Unwritten {
    /// The dots of all the areas together, or `None` if there is none.
    pub fn mask(&self) -> Option<Frame> {
        union(&self.areas)
    }

    /// The area of this kind, if it has any dots.
    pub fn area(&self, kind: RamKind) -> Option<&ShownRam> {
        self.areas.iter().find(|area| area.kind == kind)
    }

    pub(crate) fn new(since: Option<Since>, mut areas: Vec<ShownRam>) -> Self {
        areas.retain(|area| area.dots.count_on() > 0);
        Self { since, areas }
    }
}

/// Dots that are drawn by a guess, because no datasheet says what the controller does.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Guess {
    /// What is guessed, as a phrase that starts with "that".
    pub what: &'static str,
    /// As large as the glass, with those dots on.
    pub dots: Frame,
}

impl Guess {
    /// `None` if no dot depends on the guess.
    pub(crate) fn new(what: &'static str, dots: Frame) -> Option<Self> {
        (dots.count_on() > 0).then_some(Self { what, dots })
    }

    /// A guess about the bytes that `areas` show.
    pub(crate) fn about(what: &'static str, areas: &[ShownRam]) -> Option<Self> {
        Self::new(what, union(areas)?)
    }
}

fn union(areas: &[ShownRam]) -> Option<Frame> {
    areas.iter().map(|area| area.dots.clone()).reduce(|all, dots| all.union(&dots))
}
