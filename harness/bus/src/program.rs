//! The timed pin program that every target runs.

use crate::{Level, Lines, Pins, Time};

/// Sets every line at one instant, then keeps them so.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Step {
    /// The lines to drive high; the rest go low.
    pub high: Lines,
    /// Whether the host drives DB0 to DB7. If not, their bits in `high` mean nothing.
    pub drives_data: bool,
    /// Whether to sample DB0 to DB7 as the step begins, before its own edges take effect.
    pub sample: bool,
    /// Always more than zero, and a multiple of the target's step.
    pub hold: Time,
}

impl Step {
    /// The host's levels, with the data lines floating where it lets go of them.
    #[inline]
    pub fn pins(&self) -> Pins {
        let pins = Pins::driven(self.high);
        if self.drives_data { pins } else { pins.with(Lines::DATA, Level::Floating) }
    }
}

/// Reads the status until it shows ready.
///
/// The target runs `steps`. If their first sample, masked, equals `ready`, the program goes on.
/// Otherwise it waits `pause` and runs them again, `attempts` times in all, and then stops the
/// program. A poll's samples are not part of the program's results.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Poll {
    /// One whole status read, which starts and ends with the strobes idle.
    pub steps: Vec<Step>,
    pub mask: u8,
    pub ready: u8,
    pub pause: Time,
    pub attempts: u16,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Op {
    Step(Step),
    Poll(Box<Poll>),
    /// Takes a picture of the glass, on a target that can see it. It takes no time.
    Look,
}

impl Op {
    /// Its steps. Those of a poll are given once.
    pub fn steps(&self) -> &[Step] {
        match self {
            Self::Step(step) => std::slice::from_ref(step),
            Self::Poll(poll) => &poll.steps,
            Self::Look => &[],
        }
    }
}

/// Everything that a host does in one case, edge by edge.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Program {
    pub ops: Vec<Op>,
}
