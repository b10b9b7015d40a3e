//! The wires from the connector to the chips, and their defects.

use lcdproof_bus::{Interface, Line, Lines, Pins};

use crate::{Part, Profile, WireDefect};

/// The inputs that read high when nothing drives them.
const PULLED_UP: Lines = Lines(
    Lines::DATA.0
        | Line::Rs.only().0
        | Line::Rw.only().0
        | Line::Reset.only().0
        | Line::Select.only().0,
);

#[derive(Debug)]
pub(super) struct Wires {
    wired: Lines,
    /// The levels of the lines that the host has no wire to.
    strapped: Lines,
    defects: Vec<WireDefect>,
    dead_high_sides: u8,
    /// The host's last levels, which the data lines' capacitance keeps.
    host: Lines,
}

impl Wires {
    pub(super) fn new(profile: &Profile, interface: Interface, part: &Part) -> Self {
        let resting = profile.bus(interface).resting_levels();
        Self {
            wired: profile.wired_lines(interface),
            strapped: resting.with(Line::Select, false),
            defects: part.wires.clone(),
            dead_high_sides: part.dead_high_sides,
            host: resting,
        }
    }

    /// What the chips' inputs see.
    #[inline]
    pub(super) fn at_chips(&mut self, host: Pins) -> Lines {
        self.host = host.high.overlay(host.undefined, self.host);
        let levels =
            self.strapped.overlay(self.wired, host.high.overlay(host.undefined, PULLED_UP));
        self.defects.iter().fold(levels, |levels, defect| defect.bend(levels, PULLED_UP))
    }

    /// What the host sees while the module puts `byte` out, on a bus that is pulled low.
    #[inline]
    pub(super) fn at_host(&self, byte: u8) -> u8 {
        self.at_host_over(byte, 0x00)
    }

    /// The same, where a line that the module fails to drive has its level in `floating`.
    #[inline]
    pub(super) fn at_host_over(&self, byte: u8, floating: u8) -> u8 {
        let byte = byte & (floating | !self.dead_high_sides);
        let levels = self.host.overlay(Lines::DATA, Lines(byte.into()));
        self.defects.iter().fold(levels, |levels, defect| defect.bend(levels, self.host)).data()
    }
}

impl WireDefect {
    /// `floating` gives the level of a line that is cut off from its driver.
    fn bend(self, levels: Lines, floating: Lines) -> Lines {
        match self {
            Self::Stuck { line, high } => levels.with(line, high),
            Self::Open(line) => levels.overlay(line.only(), floating),
            Self::Short(a, b) => {
                let high = levels.contains(a) && levels.contains(b);
                levels.with(a, high).with(b, high)
            }
        }
    }
}
