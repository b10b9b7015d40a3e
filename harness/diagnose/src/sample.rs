//! The levels of a capture's channels, before any of them has a meaning.

use lcdproof_bus::{Change, Time};

/// The levels of up to 64 channels from `at` on, one bit for each.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Sample {
    /// When the levels begin.
    pub at: Time,
    /// The channels that are high.
    pub high: u64,
    /// The channels that have no logic level.
    pub undefined: u64,
}

/// Each line becomes the channel of its own number.
impl From<Change> for Sample {
    fn from(Change { at, pins }: Change) -> Self {
        Self { at, high: pins.known_high().0.into(), undefined: pins.undefined.0.into() }
    }
}

impl Sample {
    /// The channels that go from one logic level to the other between this sample and `next`.
    #[inline]
    pub(crate) fn edges_to(&self, next: &Self) -> u64 {
        (self.high ^ next.high) & !(self.undefined | next.undefined)
    }

    #[inline]
    pub(crate) fn is_high(&self, channel: u8) -> bool {
        has(self.high & !self.undefined, channel)
    }
}

#[inline]
pub(crate) fn has(channels: u64, channel: u8) -> bool {
    channels >> channel & 1 == 1
}

/// The numbers of the channels in a set, lowest first.
pub(crate) fn each(mut channels: u64) -> impl Iterator<Item = u8> {
    std::iter::from_fn(move || {
        let channel = (channels != 0).then_some(channels.trailing_zeros() as u8)?;
        channels &= channels - 1;
        Some(channel)
    })
}

pub(crate) fn set_of(channels: impl IntoIterator<Item = u8>) -> u64 {
    channels.into_iter().fold(0, |set, channel| set | 1 << channel)
}

/// How often each channel goes from one logic level to the other.
pub(crate) fn count_edges(samples: &[Sample]) -> [usize; 64] {
    let mut counts = [0; 64];
    for pair in samples.windows(2) {
        each(pair[0].edges_to(&pair[1])).for_each(|channel| counts[usize::from(channel)] += 1);
    }
    counts
}

/// The time of each edge of one channel, and whether it rises.
pub(crate) fn edges(samples: &[Sample], channel: u8) -> impl Iterator<Item = (Time, bool)> {
    let moves = move |pair: &&[Sample]| has(pair[0].edges_to(&pair[1]), channel);
    samples.windows(2).filter(moves).map(move |pair| (pair[1].at, pair[1].is_high(channel)))
}

/// The median length of a channel's first pulses at one level.
pub(crate) fn pulse_width(samples: &[Sample], channel: u8, high: bool) -> Option<Time> {
    let edges: Vec<(Time, bool)> = edges(samples, channel).take(200).collect();
    let pulses = edges.windows(2).filter(|pair| pair[0].1 == high);
    median(pulses.map(|pair| pair[1].0 - pair[0].0))
}

pub(crate) fn median(times: impl Iterator<Item = Time>) -> Option<Time> {
    let mut times: Vec<Time> = times.collect();
    times.sort_unstable();
    times.get(times.len() / 2).copied()
}
