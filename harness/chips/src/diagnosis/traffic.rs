//! How much a stream of bytes looks like the work of a driver.

use lcdproof_bus::Transfer;

/// How much likelier a byte is from a working driver than from noise, in bits.
///
/// A byte that a driver sends at this point half of the time scores 7, a byte of a picture scores
/// 0, and a byte that no driver would send scores about -5.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Score {
    /// For instructions, their operands and their order.
    pub instructions: f32,
    /// For characters. It is weaker evidence, since a display may show any of them.
    pub text: f32,
}

impl Score {
    /// A score that says nothing about text.
    pub const fn of(instructions: f32) -> Self {
        Self { instructions, text: 0.0 }
    }
}

/// Scores the transfers to one chip, in their order.
///
/// The scores are estimates from the datasheet's start-up flow and from public drivers. A mistake
/// in a driver's logic should cost little, so that it is not taken for a mistake in the wiring.
pub trait TrafficModel: dyn_clone::DynClone {
    /// Scores the next transfer.
    fn score(&mut self, transfer: Transfer) -> Score;
}

dyn_clone::clone_trait_object!(TrafficModel);

/// Predicts addresses that go up in even steps, and trusts itself as far as it has been right.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Sequence {
    last: Option<u8>,
    step: u8,
    hits: f32,
    tries: f32,
}

impl Sequence {
    /// The score of `byte`, where a `usual_step` is expected and any other byte scores `otherwise`.
    pub(crate) fn score(&self, byte: u8, usual_step: u8, otherwise: f32) -> f32 {
        if self.last.is_none() {
            return otherwise;
        }
        // Three values are predicted, and the usual step is by far the likeliest.
        let share = match self.step_to(byte) {
            step if step == usual_step => 0.5,
            step if step == self.step || step == 0 => 0.25,
            _ => 0.0,
        };
        let trust = (self.hits + 0.5) / (self.tries + 2.0);
        (trust * share * 256.0 + (1.0 - trust) * otherwise.exp2()).log2()
    }

    pub(crate) fn learn(&mut self, byte: u8, usual_step: u8) {
        if self.last.is_some() {
            let step = self.step_to(byte);
            self.hits += f32::from([usual_step, self.step, 0].contains(&step));
            self.tries += 1.0;
            self.step = step;
        }
        self.last = Some(byte);
    }

    fn step_to(&self, byte: u8) -> u8 {
        byte.wrapping_sub(self.last.unwrap_or(byte))
    }
}
