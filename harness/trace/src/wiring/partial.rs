//! What is known of the wiring before the traffic has been looked at.

use lcdproof_bus::{Bus, Interface, Line, Lines};

use super::{Matching, Wiring, WiringError, WiringRequest};
use crate::{Channel, Labels};

/// The lines that the user and the channels' names settle on one interface.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct PartialWiring {
    /// Each line that has a channel, with that channel's index.
    pub probes: Vec<(Line, usize)>,
    /// The module's lines that have neither a channel nor a level.
    pub open: Lines,
    /// Those of the open lines that no transfer can do without.
    pub missing: Lines,
}

impl PartialWiring {
    /// Matches what can be matched. A name such as `D3` counts as the analyzer's own, not as DB3.
    pub fn on(
        interface: Interface,
        channels: &[Channel],
        request: &WiringRequest,
    ) -> Result<Self, WiringError> {
        let bus = if interface == Interface::Serial { Bus::Serial } else { request.bus };
        let request = WiringRequest { interface: Some(interface), ..request.clone() };
        Matching::new(channels, &request, bus).partial()
    }
}

impl Wiring {
    /// The value for `--map` that gives each line the channel with this index.
    pub fn map_option(bus: Bus, channels: &[Channel], probes: &[(Line, usize)]) -> String {
        let labels = Labels::of(channels);
        let pair = |&(line, channel): &(Line, usize)| {
            // `Channel 3` also answers to `3`, which needs no quotes in a shell.
            let label = labels.label(&channels[channel]);
            let number = channels[channel].number().filter(|_| label.contains(' '));
            format!("{}={}", bus.line_name(line), number.map_or(label, |number| number.to_string()))
        };
        probes.iter().map(pair).collect::<Vec<_>>().join(",")
    }

    /// The index of each channel that has a line.
    pub fn channel_indices(&self, channels: &[Channel]) -> Vec<(Line, usize)> {
        let index = |channel: &Channel| channels.iter().position(|other| other == channel);
        self.probes.iter().filter_map(|(line, channel)| Some((*line, index(channel)?))).collect()
    }
}

impl Channel {
    /// Whether this and `other` are two names for one wire.
    pub fn is_same_wire(&self, other: &Self) -> bool {
        self.wire == other.wire
    }
}
