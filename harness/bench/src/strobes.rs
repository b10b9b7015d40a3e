//! Counts of what happens at a bus's strobes, which need no decoder and no particular data line.
//!
//! The bridge's waveform and an analyzer's capture are counted alike, and then compared.

use lcdproof_bus::{Bus, Change, Line, Lines, Pins, Time};

use crate::Pinout;

#[derive(Debug, Clone)]
pub(crate) struct Strobes {
    bus: Bus,
    last: Option<Pins>,
    /// How many pulses the strobe lines have had.
    pub(crate) pulses: u64,
    /// For each line, at how many writes it was high.
    pub(crate) highs: [u64; Line::ALL.len()],
    /// The lines that had no level at some write.
    pub(crate) undefined: Lines,
    /// The shortest time between two edges of strobe lines.
    pub(crate) shortest_pulse: Time,
    /// The shortest time between the end of a write and a change of what it writes.
    pub(crate) shortest_margin: Time,
    strobed_at: Time,
    written_at: Time,
    changed_at: Time,
}

impl Strobes {
    /// The lines that carry what a write writes.
    pub(crate) const PAYLOAD: Lines = Lines(Lines::DATA.0 | Line::Rs.only().0);

    pub(crate) fn new(bus: Bus) -> Self {
        Self {
            bus,
            last: None,
            pulses: 0,
            highs: Default::default(),
            undefined: Lines::NONE,
            shortest_pulse: Time::MAX,
            shortest_margin: Time::MAX,
            strobed_at: Time::MIN,
            written_at: Time::MIN,
            changed_at: Time::MIN,
        }
    }

    pub(crate) fn feed(&mut self, Change { at, pins }: Change) {
        let Some(before) = self.last.replace(pins) else { return };
        let changed = before.differences(pins);
        let edges = changed & Pinout::strobes(self.bus) & !(before.undefined | pins.undefined);
        if changed.intersects(Self::PAYLOAD) {
            self.changed_at = at;
            self.shortest_margin = self.shortest_margin.min(at - self.written_at);
        }
        if edges.is_empty() {
            return;
        }
        self.shortest_pulse = self.shortest_pulse.min(at - self.strobed_at);
        self.strobed_at = at;
        let (rises, falls) = (edges & pins.high, edges & before.high);
        self.pulses += u64::from(rises.0.count_ones());
        let is_write = match self.bus {
            Bus::M6800 => !falls.is_empty() && !before.high.contains(Line::Rw),
            Bus::I8080 => rises.contains(Line::WR),
            Bus::Serial => false,
        };
        if is_write {
            self.written_at = at;
            self.shortest_margin = self.shortest_margin.min(at - self.changed_at);
            self.undefined = self.undefined | before.undefined;
            (before.high & Self::PAYLOAD).iter().for_each(|line| self.highs[line as usize] += 1);
        }
    }
}
