//! What every format's reader provides, and how it hands over what it reads.

use std::{ops::Range, panic::resume_unwind, sync::mpsc::sync_channel, thread};

use lcdproof_bus::{SampleRate, Time};

use crate::{Channel, Problem, error::Fault, rate};

/// How well a capture knows when its edges came.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Timing {
    Exact {
        step: Time,
    },
    Sampled(SampleRate),
    /// Sampled, at a rate that the capture neither states nor shows.
    Unknown,
}

/// A capture whose header has been read.
pub(crate) struct Opened {
    pub(crate) format: &'static str,
    pub(crate) channels: Vec<Channel>,
    pub(crate) timing: Timing,
    pub(crate) notes: Vec<String>,
    pub(crate) source: Box<dyn Source>,
}

impl Opened {
    pub(crate) fn sampled(
        format: &'static str,
        channels: Vec<Channel>,
        stated: Option<SampleRate>,
        source: impl Source + 'static,
    ) -> Self {
        let timing = stated.map_or(Timing::Unknown, Timing::Sampled);
        Self { format, channels, timing, notes: Vec::new(), source: Box::new(source) }
    }

    pub(crate) fn with_inferred_rate(mut self, rate: Option<SampleRate>) -> Self {
        if let Some(rate) = rate {
            self.timing = Timing::Sampled(rate);
            self.notes.push(rate::inferred_note(rate));
        }
        self
    }
}

/// The body of a capture.
pub(crate) trait Source: Send {
    /// Plays the tapped wires into `out`, and gives the time at which the capture ends.
    fn play(self: Box<Self>, taps: &[Tap], out: &mut States) -> Result<Time, Fault>;

    /// As [`Source::play_into`], but reads on another thread while `sink` works.
    fn play_ahead(
        self: Box<Self>,
        taps: &[Tap],
        sink: &mut dyn FnMut(&[State]),
    ) -> Result<Range<Time>, Fault> {
        const QUEUED_BATCHES: usize = 32;
        thread::scope(|scope| {
            let (sender, batches) = sync_channel(QUEUED_BATCHES);
            // A send fails only while a panic in `sink` unwinds.
            let reader = scope.spawn(move || {
                self.play_into(taps, &mut |states| drop(sender.send(states.to_vec())))
            });
            batches.into_iter().for_each(|states| sink(&states));
            reader.join().unwrap_or_else(|panic| resume_unwind(panic))
        })
    }

    /// Plays the tapped wires in batches, and gives the time that the capture spans.
    fn play_into(
        self: Box<Self>,
        taps: &[Tap],
        sink: &mut dyn FnMut(&[State]),
    ) -> Result<Range<Time>, Fault> {
        let mut states = States { batch: Vec::with_capacity(States::BATCH), start: None, sink };
        let end = self.play(taps, &mut states);
        states.hand_over(states.batch.len());
        let end = end?;
        Ok(states.start.ok_or(Problem::Empty)?..end)
    }

    /// Counts each channel's edges. A format with more channels than a state has bits replaces this.
    fn count_edges(
        self: Box<Self>,
        channels: &[Channel],
    ) -> Result<(Range<Time>, Vec<u64>), Fault> {
        let mut edges = vec![0; channels.len()];
        let (mut high, mut known) = (0, 0);
        let span = self.play_into(&Tap::each_of(channels), &mut |states| {
            for state in states {
                let mut flipped = (high ^ state.high) & known & !state.undefined;
                high = high & state.undefined | state.high & !state.undefined;
                known |= !state.undefined;
                while flipped != 0 {
                    edges[flipped.trailing_zeros() as usize] += 1;
                    flipped &= flipped - 1;
                }
            }
        })?;
        Ok((span, edges))
    }
}

/// Routes one wire to one bit of a [`State`].
#[derive(Debug, Clone, Copy)]
pub(crate) struct Tap {
    pub(crate) wire: usize,
    pub(crate) bit: u8,
}

impl Tap {
    /// Routes each of up to 64 channels to the bit of its position.
    pub(crate) fn each_of(channels: &[Channel]) -> Vec<Self> {
        channels.iter().zip(0..).map(|(channel, bit)| Self { wire: channel.wire, bit }).collect()
    }

    /// The tapped ones of up to 64 `wires`, each at its bit of a state.
    #[inline]
    pub(crate) fn route(taps: &[Self], wires: u64) -> u64 {
        taps.iter().map(|tap| (wires >> tap.wire & 1) << tap.bit).sum()
    }

    pub(crate) fn mask(self) -> u64 {
        1 << self.bit
    }
}

/// The levels of up to 64 tapped wires from `at` on, in the two planes of `Pins`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct State {
    pub(crate) at: Time,
    pub(crate) high: u64,
    pub(crate) undefined: u64,
}

impl State {
    #[inline]
    fn same_levels(&self, other: &Self) -> bool {
        self.high == other.high && self.undefined == other.undefined
    }
}

/// Gathers states into batches, in which times strictly increase and each state is a change.
pub(crate) struct States<'a> {
    batch: Vec<State>,
    start: Option<Time>,
    sink: &'a mut dyn FnMut(&[State]),
}

impl States<'_> {
    const BATCH: usize = 1024;

    /// Times must not decrease. Of several states at one instant, the last one counts.
    #[inline]
    pub(crate) fn push(&mut self, state: State) {
        if self.batch.last().is_some_and(|last| last.at == state.at) {
            self.batch.pop();
        }
        if self.batch.last().is_some_and(|last| last.same_levels(&state)) {
            return;
        }
        if self.batch.len() == Self::BATCH {
            // The newest state stays, since the next ones are compared with it.
            self.hand_over(Self::BATCH - 1);
        }
        self.batch.push(state);
    }

    pub(crate) fn extend(&mut self, states: &[State]) {
        states.iter().for_each(|&state| self.push(state));
    }

    #[cold]
    fn hand_over(&mut self, count: usize) {
        if let Some(first) = self.batch.first() {
            self.start.get_or_insert(first.at);
            (self.sink)(&self.batch[..count]);
            self.batch.drain(..count);
        }
    }
}
