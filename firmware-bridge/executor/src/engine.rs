//! What the executor needs of the hardware.

use lcdproof_bridge_protocol::{Check, Description, Recording, Signals};

/// A place in a batch from which it can be played.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Bookmark {
    /// In the engine's own units.
    pub offset: u16,
    /// How many samples come before it.
    pub samples: u16,
}

impl Bookmark {
    pub const START: Self = Self { offset: 0, samples: 0 };
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Progress {
    Playing,
    /// It waits at a gate, since the last of its samples failed its check.
    NotReady,
    Done,
    /// Some step lasted longer than it should have.
    Underrun,
}

/// Makes the edges. It is only given batches that have passed the [`Interlock`](crate::Interlock).
pub trait Engine {
    /// Whether the module is only a model.
    const SIMULATED: bool;

    /// Which bridge this is.
    fn describe(&self) -> Description<'_> {
        Description::default()
    }

    /// Sets the outputs, then enables the control lines' shifter.
    fn connect(&mut self, resting: Signals);

    /// Stops, and disables both shifters.
    fn release(&mut self);

    /// Empties the batch.
    fn clear(&mut self);

    fn push_step(&mut self, signals: Signals, ticks: u32);

    /// Says what to do at the next rise of the sample pin.
    fn push_sample(&mut self, check: Option<Check>);

    fn push_gate(&mut self);

    /// Pushes once more the steps, samples and gates between two bookmarks of this batch, with
    /// the data lines in `inverted` inverted. The first of them is a step.
    ///
    /// An engine that cannot do that quicker than it takes them one by one returns `false`.
    fn push_copy(&mut self, _from: Bookmark, _to: Bookmark, _inverted: u8) -> bool {
        false
    }

    /// The place of the next step to be pushed.
    fn bookmark(&self) -> Bookmark;

    /// Records the pins as the next play starts.
    fn arm_recorder(&mut self);

    /// Keeps the pins as they are for at least `pause` ticks, then plays from `from`.
    fn play(&mut self, from: Bookmark, pause: u32);

    fn progress(&mut self) -> Progress;

    /// The samples so far, when it is not playing.
    fn samples(&self) -> &[u8];

    fn recording(&mut self) -> Recording<'_>;
}
