//! From pin changes to strobes, serial bits and the intervals around them.
//!
//! A decoder measures and never judges. The checker holds what it reports against the datasheet,
//! and the emulator against the thresholds of one part.

mod framer;
mod nibbles;
mod parallel;
mod pulse;
mod serial;

pub use framer::{Framed, Framer, FramingError};
pub use nibbles::{Latched, NibblePairer, Paired};

use crate::{Access, Bus, Change, Level, Line, Lines, Param, Pins, Register, Time};
use parallel::ParallelDecoder;
use serial::SerialDecoder;

/// How much of an interval the trace shows.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Extent {
    /// Both edges.
    Whole,
    /// One edge only, so the interval is at least this long.
    AtLeast,
    /// A line moved in the same instant as the reference edge, and was counted on the other side
    /// of it. If the trace is sampled, it may have been on this side.
    Tied,
}

/// The time between two edges. It is negative where they came in the wrong order.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Interval {
    pub param: Param,
    pub start: Time,
    pub end: Time,
    pub extent: Extent,
}

impl Interval {
    #[inline]
    pub fn new(param: Param, start: Time, end: Time) -> Self {
        Self { param, start, end, extent: Extent::Whole }
    }

    #[inline]
    pub fn length(&self) -> Time {
        self.end - self.start
    }

    #[inline]
    fn with_extent(self, extent: Extent) -> Self {
        Self { extent, ..self }
    }
}

/// When some lines last moved, or else when the trace began.
#[derive(Debug, Clone, Copy)]
struct Since {
    at: Time,
    extent: Extent,
}

impl Since {
    fn start_of_trace(at: Time) -> Self {
        Self { at, extent: Extent::AtLeast }
    }

    #[inline]
    fn edge(at: Time) -> Self {
        Self { at, extent: Extent::Whole }
    }

    #[inline]
    fn until(self, param: Param, end: Time) -> Interval {
        Interval { param, start: self.at, end, extent: self.extent }
    }
}

/// A hold time that is running: it ends when the lines next move.
#[derive(Debug, Clone, Copy)]
struct Hold {
    param: Param,
    since: Option<Time>,
}

impl Hold {
    fn new(param: Param) -> Self {
        Self { param, since: None }
    }

    #[inline]
    fn end(&mut self, at: Time, extent: Extent, listener: &mut impl Listener) {
        if let Some(start) = self.since.take() {
            listener.interval(Interval::new(self.param, start, at).with_extent(extent));
        }
    }
}

/// The start of a read strobe, which is when a module must decide what to put out.
#[derive(Debug, Clone, Copy)]
pub struct ReadStart {
    pub at: Time,
    pub register: Register,
    /// The setup and cycle times that end here.
    pub intervals: [Option<Interval>; 2],
}

/// The last time that the data lines moved during a read strobe.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Settling {
    pub at: Time,
    /// What they held before, if all had a logic level.
    pub from: Option<u8>,
}

/// One whole pulse on a parallel bus.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Strobe {
    pub start: Time,
    pub end: Time,
    pub access: Access,
    /// DB7 to DB0 at the end. A floating line reads as 1, since the chips pull it up. One that is
    /// `x` or not wired reads as 0.
    pub data: u8,
    /// Whether every wired data line had a logic level.
    pub defined: bool,
    pub settling: Option<Settling>,
    /// Whether a data line turned to `x` during a read: something else was driving it.
    pub contended: bool,
    /// When RS or the select last moved, if it did so while E rested high.
    pub addressed_late: Option<Time>,
    /// When the address that counts was there: at the start, or later if it came late.
    pub addressed_at: Time,
    /// The address lines that moved between the start and the end.
    pub address_moves: Lines,
    /// Whether /RD and /WR were low together during it.
    pub overlapped: bool,
    /// Whether the E of a module's other chip was high at the end.
    pub other_enabled: bool,
}

/// Hears what a decoder finds.
///
/// A strobe or bit comes before its own intervals, and they all come before the next one.
pub trait Listener {
    fn interval(&mut self, interval: Interval);
    fn strobe(&mut self, strobe: Strobe);
    /// SID at a rising edge of SCLK.
    fn bit(&mut self, at: Time, high: bool);
    /// The serial bus's CS fell.
    fn deselected(&mut self, at: Time);
    /// The reset line fell, or was low from the start.
    fn reset(&mut self, at: Time);

    fn read_starts(&mut self, _start: ReadStart) {}
    /// The chip must stop driving the data lines before the strobe ends, as R/W or the select moved.
    fn read_ends(&mut self, _at: Time) {}
    /// A strobe ended that the chip did not take, for the reason given.
    fn ignored(&mut self, _at: Time, _why: Ignored) {}
    /// /RD and /WR were both low while the chip was selected.
    fn overlap(&mut self, _at: Time) {}
}

/// Why a strobe or a clock edge meant nothing to the chip.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Ignored {
    Deselected,
    InReset,
    /// It began before the trace did.
    Truncated,
}

/// How one chip is attached.
#[derive(Debug, Clone, Copy)]
pub struct Port {
    pub bus: Bus,
    /// The chip's E line, on the 6800 bus.
    pub enable: Line,
    pub data_lines: Lines,
    /// The register that RS or C/D picks when high.
    pub register_when_high: Register,
}

/// Watches one chip's pins.
#[derive(Debug, Clone)]
pub struct Decoder {
    kind: Kind,
    pins: Pins,
    /// Each line's last logic level: a strobe or select that turns to `x` or `z` makes no edge.
    levels: Lines,
    reset_since: Option<Since>,
}

#[derive(Debug, Clone)]
enum Kind {
    Parallel(ParallelDecoder),
    Serial(SerialDecoder),
}

/// One instant of a trace, with what came before it.
#[derive(Debug, Clone, Copy)]
struct Instant {
    at: Time,
    before: Pins,
    after: Pins,
    moved: Lines,
    levels_before: Lines,
    levels: Lines,
    in_reset: bool,
}

impl Decoder {
    /// Starts from a trace's first entry.
    pub fn new(port: Port, first: Change, listener: &mut impl Listener) -> Self {
        let levels = first.pins.high.overlay(first.pins.undefined, port.bus.resting_levels());
        let kind = match port.bus {
            Bus::Serial => Kind::Serial(SerialDecoder::new(first.at)),
            Bus::M6800 | Bus::I8080 => Kind::Parallel(ParallelDecoder::new(port, first, levels)),
        };
        let in_reset = first.pins.level(Line::Reset) == Level::Low;
        if in_reset {
            listener.reset(first.at);
        }
        Self {
            kind,
            pins: first.pins,
            levels,
            reset_since: in_reset.then_some(Since::start_of_trace(first.at)),
        }
    }

    #[inline]
    pub fn feed(&mut self, change: Change, listener: &mut impl Listener) {
        let Change { at, pins } = change;
        let levels = pins.high.overlay(pins.undefined, self.levels);
        let instant = Instant {
            at,
            before: self.pins,
            after: pins,
            moved: self.pins.differences(pins),
            levels_before: self.levels,
            levels,
            in_reset: self.reset_since.is_some(),
        };
        (self.pins, self.levels) = (pins, levels);
        match &mut self.kind {
            Kind::Parallel(decoder) => decoder.feed(&instant, listener),
            Kind::Serial(decoder) => decoder.feed(&instant, listener),
        }
        if instant.in_reset == levels.contains(Line::Reset) {
            self.reset_moved(&instant, listener);
        }
    }

    /// Reports the hold times that were still running when the trace ended.
    pub fn finish(&mut self, at: Time, listener: &mut impl Listener) {
        match &mut self.kind {
            Kind::Parallel(decoder) => decoder.end_holds(at, listener),
            Kind::Serial(decoder) => decoder.end_hold(at, listener),
        }
    }

    #[cold]
    fn reset_moved(&mut self, instant: &Instant, listener: &mut impl Listener) {
        let at = instant.at;
        if let Some(since) = self.reset_since.take() {
            listener.interval(since.until(Param::ResetPulse, at));
        } else {
            // Firmware that sets up its pins takes this one from `x` through low, which is no pulse.
            let fell = instant.before.level(Line::Reset) == Level::High;
            self.reset_since = Some(if fell { Since::edge(at) } else { Since::start_of_trace(at) });
            listener.reset(at);
        }
    }
}
