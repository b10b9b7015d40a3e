//! Which channel is taken for which line.

use lcdproof_bus::{Line, Lines};

use crate::sample::{has, set_of};

/// A channel and a polarity for some of the lines.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(crate) struct Map {
    channels: [Option<u8>; 16],
    inverted: Lines,
}

impl Map {
    /// For samples in which each line is the channel of its own number.
    pub(crate) fn identity(lines: Lines) -> Self {
        lines.iter().fold(Self::default(), |map, line| map.with(line, Some(line as u8)))
    }

    #[inline]
    pub(crate) fn channel(&self, line: Line) -> Option<u8> {
        self.channels[line as usize]
    }

    pub(crate) fn lines(&self) -> Lines {
        Lines::ALL.iter().filter(|&line| self.channel(line).is_some()).collect()
    }

    /// The channels of `lines`, as a set.
    pub(crate) fn channels_of(&self, lines: Lines) -> u64 {
        set_of(lines.iter().filter_map(|line| self.channel(line)))
    }

    pub(crate) fn is_inverted(&self, line: Line) -> bool {
        self.inverted.contains(line)
    }

    pub(crate) fn with(mut self, line: Line, channel: Option<u8>) -> Self {
        self.channels[line as usize] = channel;
        self
    }

    /// The same map for `lines`, and no channel for the others.
    pub(crate) fn only(self, lines: Lines) -> Self {
        let map = (!lines).iter().fold(self, |map, line| map.with(line, None));
        Self { inverted: self.inverted & lines, ..map }
    }

    pub(crate) fn inverting(self, line: Line) -> Self {
        Self { inverted: self.inverted.with(line, !self.is_inverted(line)), ..self }
    }

    pub(crate) fn swapping(mut self, a: Line, b: Line) -> Self {
        self.channels.swap(a as usize, b as usize);
        self
    }

    /// The level of `line` among the channels that are `high`, if it has a channel.
    #[inline]
    pub(crate) fn level(&self, line: Line, high: u64) -> Option<bool> {
        self.channel(line).map(|channel| has(high, channel) != self.is_inverted(line))
    }

    /// DB7 to DB0 among the channels that are `high`. A line with no channel reads as 0.
    #[inline]
    pub(crate) fn data(&self, high: u64) -> u8 {
        let bit =
            |channel: &Option<u8>| u8::from(channel.is_some_and(|channel| has(high, channel)));
        let byte = self.channels[..8].iter().rfold(0, |byte, channel| byte << 1 | bit(channel));
        byte ^ self.inverted.data()
    }
}
