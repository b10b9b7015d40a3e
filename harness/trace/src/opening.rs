//! A look at the opening of a capture, which can then still be played from its start.

use std::{
    ops::Range,
    panic::resume_unwind,
    sync::mpsc::{Receiver, sync_channel},
    thread::{self, JoinHandle},
};

use lcdproof_bus::{Change, Lines, Pins, Time};

use crate::{
    Capture, Progress, TraceError,
    error::Fault,
    glitch::GlitchFilter,
    source::{Opened, Source, State, States, Tap},
};

/// The levels of some channels from `at` on. Bit n is the n-th of the channels that were asked for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct ChannelLevels {
    /// When the levels begin.
    pub at: Time,
    /// The channels that are high.
    pub high: u64,
    /// The channels that have no logic level.
    pub undefined: u64,
}

impl Capture {
    /// The most channels that [`Capture::peek`] follows.
    pub const PEEKED_CHANNELS: usize = 64;

    /// Reads about `count` changes of `channels`, which are indices into [`Capture::channels`].
    ///
    /// The capture that comes back plays from its start, also if it is a pipe, but it has only the
    /// first [`Capture::PEEKED_CHANNELS`] of those channels left.
    pub fn peek(
        self,
        channels: &[usize],
        count: usize,
    ) -> Result<(Vec<ChannelLevels>, Self), TraceError> {
        const QUEUED_BATCHES: usize = 32;
        let Opened { source, channels: all, .. } = self.opened;
        let wires: Vec<usize> =
            channels.iter().take(Self::PEEKED_CHANNELS).map(|&index| all[index].wire).collect();
        let taps: Vec<Tap> = wires.iter().zip(0..).map(|(&wire, bit)| Tap { wire, bit }).collect();
        let (sender, batches) = sync_channel(QUEUED_BATCHES);
        // A send fails only once the replay is dropped, and that cancels the reading.
        let reader = thread::spawn(move || {
            source.play_into(&taps, &mut |states| drop(sender.send(states.to_vec())))
        });
        let mut replay = Replay {
            wires,
            seen: Vec::new(),
            batches,
            rest: Rest::Reading(reader),
            cancel: CancelOnDrop(self.progress.clone()),
        };

        while replay.seen.len() < count {
            let Ok(states) = replay.batches.recv() else {
                replay.rest =
                    Rest::Ended(replay.rest.end().map_err(|fault| fault.in_file(&self.name))?);
                break;
            };
            replay.seen.extend(states);
        }
        let levels =
            match self.glitch_filter.filter(|_| replay.wires.len() <= Lines::ALL.iter().count()) {
                Some(width) => without_glitches(&replay.seen, width),
                None => replay
                    .seen
                    .iter()
                    .map(|&State { at, high, undefined }| ChannelLevels { at, high, undefined })
                    .collect(),
            };
        let opened = Opened { source: Box::new(replay), channels: all, ..self.opened };
        Ok((levels, Self { opened, ..self }))
    }
}

/// For at most sixteen channels, which is what the filter takes.
fn without_glitches(states: &[State], width: Time) -> Vec<ChannelLevels> {
    let (mut filter, mut changes) = (GlitchFilter::new(width), Vec::new());
    for state in states {
        let pins =
            Pins { high: Lines(state.high as u16), undefined: Lines(state.undefined as u16) };
        filter.push(Change { at: state.at, pins }, &mut changes);
    }
    filter.settle(Time::MAX, &mut changes);
    let levels = |Change { at, pins }| ChannelLevels {
        at,
        high: pins.high.0.into(),
        undefined: pins.undefined.0.into(),
    };
    changes.into_iter().map(levels).collect()
}

/// The part of a capture that was not looked at.
enum Rest {
    Reading(JoinHandle<Result<Range<Time>, Fault>>),
    Ended(Time),
}

impl Rest {
    /// Waits for the reader, and gives the time at which the capture ends.
    fn end(self) -> Result<Time, Fault> {
        match self {
            Self::Reading(reader) => {
                reader.join().unwrap_or_else(|panic| resume_unwind(panic)).map(|span| span.end)
            }
            Self::Ended(end) => Ok(end),
        }
    }
}

struct CancelOnDrop(Progress);

impl Drop for CancelOnDrop {
    fn drop(&mut self) {
        self.0.cancel();
    }
}

/// Plays the states that were looked at, and then those that the reader goes on to send.
struct Replay {
    /// The wire of each bit of those states.
    wires: Vec<usize>,
    seen: Vec<State>,
    batches: Receiver<Vec<State>>,
    rest: Rest,
    cancel: CancelOnDrop,
}

impl Source for Replay {
    fn play(self: Box<Self>, taps: &[Tap], out: &mut States) -> Result<Time, Fault> {
        let Self { wires, seen, batches, rest, cancel: _cancel } = *self;
        let bit_of = |tap: &Tap| Some((wires.iter().position(|&wire| wire == tap.wire)?, tap.bit));
        let routes: Vec<(usize, u8)> = taps.iter().filter_map(bit_of).collect();
        let routed = |bits: u64| {
            routes.iter().fold(0, |routed, &(from, to)| routed | (bits >> from & 1) << to)
        };
        for state in seen.into_iter().chain(batches.into_iter().flatten()) {
            let undefined = if state.undefined == 0 { 0 } else { routed(state.undefined) };
            out.push(State { at: state.at, high: routed(state.high), undefined });
        }
        rest.end()
    }
}
