//! What each controller contributes to finding out why a display is wrong.

mod advice;
mod byte_order;
mod cause;
mod traffic;

pub use advice::Advice;
pub(crate) use byte_order::ByteOrder;
pub use cause::{CauseKind, Clue};
pub(crate) use traffic::Sequence;
pub use traffic::{Score, TrafficModel};

use lcdproof_bus::{Interface, Transfer};

use crate::Start;

/// A controller's own part in detection and diagnosis.
pub struct Diagnostics {
    /// What working drivers send to this controller.
    pub traffic: fn(Interface, Start) -> Box<dyn TrafficModel>,
    /// The glass that these writes were most likely meant for.
    pub guess_glass: fn(&[Transfer], GlassHints) -> GlassGuess,
    /// What to do about each of the rules that only this controller has.
    pub(crate) advice: &'static [Advice],
}

/// What the probes show of a module, besides its traffic.
#[derive(Debug, Clone, Copy)]
pub struct GlassHints {
    /// How many chips are strobed.
    pub chips: usize,
    /// The level of the mode strap, if it is probed or tied.
    pub mode: Option<bool>,
}

/// A glass that fits the traffic.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct GlassGuess {
    /// In dots.
    pub width: usize,
    /// In dots.
    pub height: usize,
    /// Whether the size holds only if a mode strap that nobody probed is high.
    pub assumes_mode_high: bool,
}

impl GlassGuess {
    pub(crate) fn of(width: usize, height: usize) -> Self {
        Self { width, height, assumes_mode_high: false }
    }
}

/// The value that comes most often. Of several, the greatest.
pub(crate) fn commonest(values: &[usize]) -> Option<usize> {
    let mut sorted = values.to_vec();
    sorted.sort_unstable();
    sorted.chunk_by(|a, b| a == b).max_by_key(|run| run.len()).map(|run| run[0])
}
