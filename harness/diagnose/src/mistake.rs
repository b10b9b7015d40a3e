//! The mistakes of wiring and format, and how to undo each in a reading.

use lcdproof_bus::{Bus, Interface, Line, Lines};
use lcdproof_chips::CONTROLLERS;

use crate::{
    dialect::{Dialect, FOREIGN_CHIPS},
    reading::{Map, Reader, Reading, STROBES, SerialFormat, Word},
};

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Mistake {
    /// A line with the wrong polarity. If it never moves, it is stuck at the wrong level.
    Inverted(Line),
    Swapped(Line, Line),
    /// A line that stays at one level while the host means it to move.
    Stuck(Line),
    DataReversed,
    /// DB0 to DB3 are exchanged with DB4 to DB7.
    HalvesSwapped,
    LowNibbleFirst,
    LsbFirst,
    WordLength(Word),
    /// Plain bytes on the serial bus.
    NoFrames,
    /// F8h and FAh are exchanged.
    SyncsSwapped,
    /// Instructions and data have the same sync byte.
    OneSync,
    /// A driver for another chip.
    OtherChip(Dialect, Wires),
}

/// How a driver for another chip moves the lines.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Wires {
    Serial(Word),
    /// As that chip's 8-bit bus needs.
    Its,
    /// With the strobes that the module needs, as when a library's wrong constructor is used.
    Ours {
        rs_inverted: bool,
    },
}

fn swapping_all(map: Map, pairs: impl Iterator<Item = (Line, Line)>) -> Map {
    pairs.fold(map, |map, (a, b)| map.swapping(a, b))
}

impl Mistake {
    /// The reading that gives the bytes which a host with this mistake meant.
    pub(crate) fn undo(self, reading: Reading) -> Reading {
        let (map, format) = (reading.map, reading.serial);
        let in_format = |serial| Reading { serial, ..reading };
        match self {
            Self::Inverted(line) => reading.with_map(map.inverting(line)),
            Self::Swapped(a, b) => reading.with_map(map.swapping(a, b)),
            Self::Stuck(line) => Reading { lost: Some(line), ..reading },
            Self::DataReversed => {
                let lines: Vec<Line> = (map.lines() & Lines::DATA).iter().collect();
                let pairs = lines.iter().copied().zip(lines.iter().copied().rev());
                reading.with_map(swapping_all(map, pairs.take(lines.len() / 2)))
            }
            Self::HalvesSwapped => reading
                .with_map(swapping_all(map, Lines::DATA.iter().zip(Lines::HIGH_NIBBLE.iter()))),
            Self::LowNibbleFirst => Reading { low_nibble_first: true, ..reading },
            Self::LsbFirst => in_format(SerialFormat { lsb_first: true, ..format }),
            Self::WordLength(word) => in_format(SerialFormat { word, ..format }),
            Self::NoFrames => in_format(SerialFormat { framed: false, ..format }),
            Self::SyncsSwapped => in_format(SerialFormat { syncs_swapped: true, ..format }),
            Self::OneSync => Reading { lost: Some(Line::Rs), ..reading },
            Self::OtherChip(dialect, wires) => {
                let map = map.with(Line::Mode, None);
                let other = Reading { dialect, map, interface: Interface::EightBit, ..reading };
                match wires {
                    Wires::Serial(word) => Reading {
                        interface: Interface::Serial,
                        serial: SerialFormat { word, framed: false, ..format },
                        ..other
                    },
                    Wires::Its => other,
                    Wires::Ours { rs_inverted } => Reading {
                        map: if rs_inverted { map.inverting(Line::Rs) } else { map },
                        other_bus: Some(reading.bus()),
                        ..other
                    },
                }
            }
        }
    }

    /// The sense that undoing it must add, in bits. Where there are more mistakes of a kind to
    /// choose from, one of them is likelier to fit by chance.
    pub(crate) fn price(self) -> f32 {
        match self {
            Self::Inverted(line) if Lines::DATA.contains(line) => 10.0,
            // These two shut the chip off, and a swap that wakes it by chance must not win.
            Self::Inverted(Line::Select | Line::Reset) => 6.5,
            Self::Inverted(_) | Self::DataReversed | Self::LsbFirst => 8.0,
            Self::OtherChip(_, Wires::Ours { .. }) => 14.0,
            Self::Swapped(..) | Self::HalvesSwapped | Self::LowNibbleFirst => 9.0,
            Self::WordLength(_) | Self::NoFrames | Self::SyncsSwapped | Self::OtherChip(..) => 12.0,
            Self::Stuck(Line::Rs) | Self::OneSync => 16.0,
            Self::Stuck(Line::Rw) => 5.0,
            Self::Stuck(_) => 10.0,
        }
    }

    /// The single lines that it is about.
    pub(crate) fn lines(self) -> Lines {
        match self {
            Self::Inverted(line) | Self::Stuck(line) => line.only(),
            Self::Swapped(a, b) => a.only() | b,
            _ => Lines::NONE,
        }
    }

    /// Whether the reading that undoes it can have no further mistake undone.
    pub(crate) fn is_final(self) -> bool {
        matches!(self, Self::Stuck(_) | Self::OneSync | Self::NoFrames | Self::OtherChip(..))
    }

    /// Whether it leaves serial frames whole, and spoils only what is in them.
    pub(crate) fn keeps_frames(self) -> bool {
        matches!(self, Self::LowNibbleFirst | Self::SyncsSwapped | Self::OneSync)
    }

    /// The mistakes of format that a serial bus can have, other chips among them.
    pub(crate) fn of_serial_format() -> impl Iterator<Item = Self> {
        let chips = FOREIGN_CHIPS.iter().filter(|chip| chip.serial).map(Dialect::Foreign);
        let other = |dialect, word| Self::OtherChip(dialect, Wires::Serial(word));
        let chips =
            chips.flat_map(move |chip| [Word::BYTE, Word::NINE_BITS].map(|word| other(chip, word)));
        [Self::LsbFirst, Self::NoFrames, Self::LowNibbleFirst]
            .into_iter()
            .chain([other(Dialect::I2c, Word::BYTE)])
            .chain(Word::LONG.map(Self::WordLength))
            .chain(chips)
    }

    /// Drivers for every other chip on the 8-bit bus.
    fn of_other_parallel_chips(reading: &Reading) -> Vec<Self> {
        let foreign = FOREIGN_CHIPS.iter().filter(|chip| chip.parallel).map(Dialect::Foreign);
        let others = foreign.chain(CONTROLLERS.map(Dialect::Known));
        let of_chip = |other: Dialect| {
            let is_same_bus = other.bus(Interface::EightBit) == reading.bus();
            let ours = [true, false].map(|rs_inverted| Wires::Ours { rs_inverted });
            let wires = [Wires::Its].into_iter().chain(ours).take(if is_same_bus { 2 } else { 3 });
            wires.map(move |wires| Self::OtherChip(other, wires))
        };
        others.filter(|&other| other != reading.dialect).flat_map(of_chip).collect()
    }

    /// Every mistake that could lie behind `reading`.
    pub(crate) fn all(reader: &Reader, reading: &Reading) -> Vec<Self> {
        let lines: Vec<Line> = reading.map.lines().iter().collect();
        let mut all: Vec<Self> = lines.iter().map(|&line| Self::Inverted(line)).collect();
        for (index, &a) in lines.iter().enumerate() {
            all.extend(lines[index + 1..].iter().map(|&b| Self::Swapped(a, b)));
        }
        if reading.interface == Interface::Serial {
            all.extend(Self::of_serial_format());
            let bytes = reader.traffic(reading, STROBES).bytes;
            let runs = bytes.chunk_by(|a, b| a.transfer.access == b.transfer.access);
            all.extend(match runs.count() {
                1 => Some(Self::OneSync),
                3.. => Some(Self::SyncsSwapped),
                _ => None,
            });
            return all;
        }
        all.push(Self::DataReversed);
        if reading.interface == Interface::FourBit {
            all.push(Self::LowNibbleFirst);
        }
        if reading.map.lines() & Lines::DATA == Lines::DATA {
            all.push(Self::HalvesSwapped);
            all.extend(Self::of_other_parallel_chips(reading));
        }
        let can_stick =
            (reading.interface.data_lines() | Line::Rs).with(Line::Rw, reading.bus() == Bus::M6800);
        all.extend(still_lines(reader, reading, can_stick).iter().map(Self::Stuck));
        all
    }
}

/// Those of `lines` that have one level at every strobe. Firmware that sets its pins up may make a
/// stray strobe or two first, and the module drives the data lines in a read.
pub(crate) fn still_lines(reader: &Reader, reading: &Reading, lines: Lines) -> Lines {
    let latches = reader.latches(reading);
    let latches = &latches[if latches.len() > 16 { 2 } else { 0 }..];
    let is_still = |&line: &Line| {
        let counts = |latch: &&crate::reading::Latch| {
            let is_read = latch.is_read_strobe
                || reading.bus() == Bus::M6800
                    && reading.map.level(Line::Rw, latch.before) == Some(true);
            !(is_read && Lines::DATA.contains(line))
        };
        let mut levels =
            latches.iter().filter(counts).map(|latch| reading.map.level(line, latch.before));
        levels.next().is_some_and(|first| levels.all(|level| level == first))
    };
    (lines & reading.map.lines()).iter().filter(is_still).collect()
}
