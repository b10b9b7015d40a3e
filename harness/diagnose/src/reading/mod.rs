//! One way to read a trace, and the bytes that it gives.
//!
//! Detection and diagnosis each try hundreds of readings. They only need bytes, so these decoders
//! measure nothing and are far lighter than the checker's.

mod latch;
mod map;
mod parallel;
mod serial;

use std::{cell::RefCell, collections::HashMap, rc::Rc};

use lcdproof_bus::{Access, Bus, Interface, Line, Time, Transfer};
use lcdproof_chips::Start;

pub(crate) use latch::Latch;
pub(crate) use map::Map;
pub(crate) use parallel::{Cycle, cycles};
pub(crate) use serial::{SerialFormat, Word};

use crate::{
    dialect::Dialect,
    i2c,
    sample::{Sample, count_edges, edges, pulse_width},
    sense::{self, Sense},
};

/// How many strobes a reading looks at. A start-up and a few rows of a picture fit in them.
pub(crate) const STROBES: usize = 1024;
/// The same for a first look, which only ranks readings.
pub(crate) const FEW_STROBES: usize = 160;
/// A serial frame has 24 clocks, but its padding is evidence too, so fewer bytes will do.
const CLOCKS_FOR_A_STROBE: usize = 6;
/// With a longer sample period, two edges in one sample may have been a legal time apart.
pub(crate) const FINE_PERIOD: Time = Time::ns(100);

/// What a trace is taken to be.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Reading {
    pub(crate) dialect: Dialect,
    pub(crate) interface: Interface,
    pub(crate) map: Map,
    pub(crate) low_nibble_first: bool,
    pub(crate) serial: SerialFormat,
    /// A line that the host moved and the trace does not show. Its levels are to be guessed.
    pub(crate) lost: Option<Line>,
    /// The bus that the bytes come on, where it is not the dialect's own.
    pub(crate) other_bus: Option<Bus>,
    /// When the reading stops. Two readings compare fairly only over the same time.
    pub(crate) until: Time,
}

impl Reading {
    pub(crate) fn new(dialect: Dialect, interface: Interface, map: Map) -> Self {
        Self {
            dialect,
            interface,
            map,
            low_nibble_first: false,
            serial: SerialFormat::RIGHT,
            lost: None,
            other_bus: None,
            until: Time::MAX,
        }
    }

    pub(crate) fn with_map(self, map: Map) -> Self {
        Self { map, ..self }
    }

    pub(crate) fn bus(&self) -> Bus {
        self.other_bus.unwrap_or(self.dialect.bus(self.interface))
    }

    /// Whether the chip is out of reset, and any strap that picks its bus picks this one.
    fn is_listening(&self, high: u64) -> bool {
        let other_bus = Some(self.interface == Interface::Serial);
        self.map.level(Line::Reset, high) != Some(false)
            && !(self.dialect.has_bus_strap() && self.map.level(Line::Mode, high) == other_bus)
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Byte {
    pub(crate) at: Time,
    pub(crate) transfer: Transfer,
    pub(crate) after_reset: bool,
}

/// What one chip gets under a reading.
#[derive(Debug, Clone, Default)]
pub(crate) struct Traffic {
    pub(crate) bytes: Vec<Byte>,
    /// How many frames or nibble pairs were broken.
    pub(crate) flaws: usize,
    /// Whether each byte came in a frame that noise would seldom make.
    pub(crate) is_framed: bool,
}

impl Traffic {
    pub(crate) fn has_instructions(&self) -> bool {
        self.bytes.iter().any(|byte| byte.transfer.access == Access::Command)
    }

    /// The bytes up to the end of the first `writes` writes.
    pub(crate) fn opening(&self, writes: usize) -> &[Byte] {
        let mut indices =
            (0..self.bytes.len()).filter(|&index| !self.bytes[index].transfer.access.is_read());
        &self.bytes[..indices.nth(writes).unwrap_or(self.bytes.len())]
    }
}

/// The latches for each choice of a bus and its strobes.
type LatchCache = HashMap<(Bus, Map), Rc<[Latch]>>;

/// The opening of a trace, which can be read in many ways.
pub(crate) struct Reader<'a> {
    pub(crate) samples: &'a [Sample],
    pub(crate) start: Start,
    /// How often each channel moves.
    pub(crate) edges: [usize; 64],
    is_fine: bool,
    latches: RefCell<LatchCache>,
}

impl<'a> Reader<'a> {
    /// `period` is the sample period, or zero for exact times.
    pub(crate) fn new(samples: &'a [Sample], period: Time, start: Start) -> Self {
        let (edges, is_fine) = (count_edges(samples), period <= FINE_PERIOD);
        Self { samples, start, edges, is_fine, latches: RefCell::default() }
    }

    /// How often the channel of `line` moves.
    pub(crate) fn edges_of(&self, map: &Map, line: Line) -> usize {
        map.channel(line).map_or(0, |channel| self.edges[usize::from(channel)])
    }

    pub(crate) fn latches(&self, reading: &Reading) -> Rc<[Latch]> {
        let bus = reading.bus();
        let map = reading.map.only(latch::strobe_lines(bus));
        let scan = || match bus {
            Bus::Serial => {
                latch::scan(self.samples, bus, &map, STROBES * CLOCKS_FOR_A_STROBE, false)
            }
            _ => latch::scan(self.samples, bus, &map, STROBES, true),
        };
        self.latches.borrow_mut().entry((bus, map)).or_insert_with(|| scan().into()).clone()
    }

    /// What the first chip gets in the first `strobes` strobes. Long repeats are cut short.
    pub(crate) fn traffic(&self, reading: &Reading, strobes: usize) -> Traffic {
        let latches = self.latches(reading);
        let latches = &latches[..latches.partition_point(|latch| latch.at <= reading.until)];
        if reading.bus() != Bus::Serial {
            return parallel::traffic(reading, &latches[..strobes.min(latches.len())]);
        }
        let latches = &latches[..(strobes * CLOCKS_FOR_A_STROBE).min(latches.len())];
        let mut traffic = serial::traffic(reading, latches);
        // A chip may take either level of such a bit, so the right bytes here are only luck.
        traffic.flaws += self.moves_on_the_latching_edge(reading, latches).unwrap_or(0);
        traffic
    }

    /// The same reading, and those made from it, stopped where its strobes are used up.
    pub(crate) fn bounded(&self, reading: Reading) -> Reading {
        let latches = self.latches(&reading);
        let is_cut = reading.bus() != Bus::Serial && latches.len() == STROBES;
        Reading { until: if is_cut { latches[STROBES - 1].at } else { Time::MAX }, ..reading }
    }

    /// Every transfer that the first chip gets.
    pub(crate) fn transfers(&self, reading: &Reading) -> Vec<Transfer> {
        let latches = latch::scan(self.samples, reading.bus(), &reading.map, usize::MAX, false);
        let decode = if reading.bus() == Bus::Serial { serial::traffic } else { parallel::traffic };
        decode(reading, &latches).bytes.iter().map(|byte| byte.transfer).collect()
    }

    /// How often serial data moves with the clock's latching edge, if it nearly always does.
    pub(crate) fn moves_on_the_latching_edge(
        &self,
        reading: &Reading,
        latches: &[Latch],
    ) -> Option<usize> {
        if !self.is_fine {
            return None;
        }
        let (moves, with_the_edge) = serial::data_moves(reading, latches);
        (moves >= 12 && with_the_edge * 20 >= moves * 19).then_some(with_the_edge)
    }

    /// Whether serial data mostly moves just after the clock has risen, and before it falls.
    pub(crate) fn data_follows_the_rise(&self, reading: &Reading) -> bool {
        let (Some(clock), Some(data)) =
            (reading.map.channel(Line::SCLK), reading.map.channel(Line::SID))
        else {
            return false;
        };
        let width = pulse_width(self.samples, clock, true).unwrap_or_default();
        let latches = self.latches(reading);
        let is_soon_after_a_rise = |&(at, _): &(Time, bool)| {
            let rises = latches.partition_point(|latch| latch.at <= at);
            rises > 0 && (at - latches[rises - 1].at) * 2 <= width
        };
        let moves: Vec<_> = edges(self.samples, data).take(100).collect();
        moves.iter().filter(|edge| is_soon_after_a_rise(edge)).count() * 2 > moves.len()
    }

    /// How many serial bits the chip takes.
    pub(crate) fn serial_clocks(&self, reading: &Reading) -> usize {
        self.latches(reading).iter().filter(|latch| serial::is_taken(reading, latch)).count()
    }

    /// How much sense the first `strobes` strobes of each chip make.
    pub(crate) fn sense(&self, reading: &Reading, strobes: usize) -> Sense {
        if reading.dialect == Dialect::I2c {
            return i2c::find(self.samples, &reading.map)
                .map_or(Sense::default(), |bus| bus.sense());
        }
        let of_chip =
            |reading: &Reading| sense::of(reading, self.start, &self.traffic(reading, strobes)).0;
        let first = of_chip(reading);
        match reading.map.channel(Line::E2).filter(|_| reading.bus() == Bus::M6800) {
            Some(_) => first + of_chip(&reading.with_map(second_chip(reading.map))),
            None => first,
        }
    }
}

/// The map with E2 in the place of E, each with its polarity.
fn second_chip(map: Map) -> Map {
    let swapped = map.swapping(Line::E, Line::E2);
    if map.is_inverted(Line::E) == map.is_inverted(Line::E2) {
        swapped
    } else {
        swapped.inverting(Line::E).inverting(Line::E2)
    }
}
