//! From transfers to a timed pin program.

mod parallel;
mod serial;
mod timeline;

pub use serial::SerialStyle;

use crate::{
    Access, Bus, Interface, Line, Lines, Op, Param, Poll, Program, Register, Step, Time, Timing,
    Transfer,
};
use timeline::{Levels, Timeline};

/// What a relaxed interval has over its limit at the least: two samples of a 12 MHz analyzer.
const RELAXED_MARGIN: Time = Time::ns(200);
/// The shortest that any level lasts where no limit applies.
const GAP: Time = Time::ns(100);
/// How long a poll pauses after a status that shows busy.
const POLL_PAUSE: Time = Time::us(100);
const POLL_ATTEMPTS: u16 = 500;
/// How long a poll goes on before it gives up: far beyond any instruction of these controllers.
pub const POLL_TIMEOUT: Time = Time::ps(POLL_PAUSE.as_ps() * POLL_ATTEMPTS as i64);

/// The bus that an [`Encoder`] drives.
#[derive(Debug, Clone, Copy)]
pub struct Setup {
    pub bus: Bus,
    pub interface: Interface,
    /// The register that RS or C/D picks when high.
    pub register_when_high: Register,
    pub limits: Timing,
    /// The target's time step, or zero if it has none.
    pub step: Time,
}

/// Where one byte that a program reads is among its samples.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Reading {
    Byte(usize),
    /// On DB7 to DB4 of this sample and the next.
    Nibbles(usize),
    /// Only a nibble, on DB7 to DB4 of this sample.
    Nibble(usize),
}

impl Reading {
    /// `None` if the program stopped before it.
    pub fn value(self, samples: &[u8]) -> Option<u8> {
        match self {
            Self::Byte(index) => samples.get(index).copied(),
            Self::Nibble(index) => Some(samples.get(index)? >> 4),
            Self::Nibbles(index) => Some(samples.get(index)? & 0xF0 | samples.get(index + 1)? >> 4),
        }
    }
}

/// Builds a [`Program`], one transfer at a time.
#[derive(Debug, Clone)]
pub struct Encoder {
    setup: Setup,
    exact: Timing<Option<Time>>,
    enables: Lines,
    style: SerialStyle,
    /// The register of a serial frame that more bytes may follow.
    open_frame: Option<Register>,
    levels: Levels,
    /// How long the program is so far, if every poll succeeds at once.
    elapsed: Time,
    latched_at: Time,
    sample_next: bool,
    samples: usize,
    ops: Vec<Op>,
}

impl Encoder {
    /// Starts with the bus at rest.
    pub fn new(setup: Setup) -> Self {
        let mut encoder = Self {
            setup,
            exact: Timing::default(),
            enables: Line::E.only(),
            style: SerialStyle::default(),
            open_frame: None,
            levels: Levels { high: setup.bus.resting_levels(), drives_data: false },
            elapsed: Time::ZERO,
            latched_at: Time::ZERO,
            sample_next: false,
            samples: 0,
            ops: Vec::new(),
        };
        encoder.wait(Time::us(10));
        encoder
    }

    /// Drives `param` at exactly `time` from now on, or with `None` at a relaxed value again.
    ///
    /// Returns the time as it will be driven: rounded to the target's step on the legal side.
    pub fn set_exact(&mut self, param: Param, time: Option<Time>) -> Option<Time> {
        let step = self.setup.step;
        self.exact[param] = time.map(|time| match param {
            Param::OutputHold => time.round_down(step),
            _ => time.round_up(step),
        });
        self.exact[param]
    }

    /// Drives every interval at a relaxed value again.
    pub fn relax(&mut self) {
        self.exact = Timing::default();
    }

    /// Chooses which E lines a 6800 strobe raises.
    pub fn set_enables(&mut self, enables: Lines) {
        self.enables = enables;
    }

    /// How many ops there are so far, and so the index of the next.
    pub fn position(&self) -> usize {
        self.ops.len()
    }

    /// How long the program is so far, if every poll succeeds at once.
    pub fn elapsed(&self) -> Time {
        self.elapsed
    }

    pub fn wait(&mut self, time: Time) {
        let hold = time.round_up(self.setup.step);
        if hold > Time::ZERO {
            let sample = std::mem::take(&mut self.sample_next);
            self.ops.push(Op::Step(self.levels.step(sample, hold)));
            self.elapsed += hold;
        }
    }

    /// Waits until `time` has passed since the last transfer was latched.
    pub fn wait_since_latch(&mut self, time: Time) {
        self.wait(self.latched_at + time - self.elapsed);
    }

    /// Takes the lines in `mask` to their level in `high`, with the next step.
    pub fn set_lines(&mut self, mask: Lines, high: Lines) {
        self.levels.high = self.levels.high.overlay(mask, high);
        self.levels.drives_data |= mask.intersects(Lines::DATA);
        self.open_frame = None;
    }

    /// Lets go of the data lines, with the next step.
    pub fn release_data(&mut self) {
        self.levels.drives_data = false;
    }

    /// Samples the data lines as the next step begins.
    pub fn sample(&mut self) -> Reading {
        if !std::mem::replace(&mut self.sample_next, true) {
            self.samples += 1;
        }
        Reading::Byte(self.samples - 1)
    }

    /// Looks at the glass, unless the program has just done so. Says whether the look is a new one.
    pub fn look(&mut self) -> bool {
        let is_new = self.ops.last() != Some(&Op::Look);
        if is_new {
            self.ops.push(Op::Look);
        }
        is_new
    }

    /// Holds the reset line low for `time`.
    pub fn pulse_reset(&mut self, time: Time) {
        self.set_lines(Line::Reset.only(), Lines::NONE);
        self.wait(time);
        self.set_lines(Line::Reset.only(), Lines::ALL);
    }

    /// Writes a byte so that it is latched `after` the last transfer was, or else as soon as may be.
    pub fn write(&mut self, transfer: Transfer, after: Time) {
        let Transfer { access, byte } = transfer;
        match self.setup.interface {
            Interface::Serial => self.write_frame(transfer, after),
            Interface::EightBit => self.strobe(access, Some(byte), after),
            Interface::FourBit => {
                self.strobe(access, Some(byte & 0xF0), after);
                self.strobe(access, Some(byte << 4), Time::ZERO);
            }
        }
    }

    /// Reads a byte on a parallel bus, starting `after` the last transfer was latched.
    pub fn read(&mut self, register: Register, after: Time) -> Reading {
        self.read_pulled(register, after, None)
    }

    /// As [`Encoder::read`], with the data lines driven to `pull` until just before the strobe.
    /// They then keep that level, unless the module drives them to the other.
    pub fn read_pulled(&mut self, register: Register, after: Time, pull: Option<u8>) -> Reading {
        let access = Access::new(register, true);
        self.strobe(access, pull, after);
        let first = self.samples - 1;
        if self.setup.interface != Interface::FourBit {
            return Reading::Byte(first);
        }
        self.strobe(access, pull.map(|byte| byte << 4), Time::ZERO);
        Reading::Nibbles(first)
    }

    /// One write strobe, whatever the interface.
    pub fn write_strobe(&mut self, transfer: Transfer) {
        self.strobe(transfer.access, Some(transfer.byte), Time::ZERO);
    }

    /// One read strobe of DB7 to DB4, whatever the interface.
    pub fn read_nibble(&mut self, register: Register) -> Reading {
        self.strobe(Access::new(register, true), None, Time::ZERO);
        Reading::Nibble(self.samples - 1)
    }

    /// Reads the status until its first sample, masked, equals `ready`.
    pub fn poll(&mut self, mask: u8, ready: u8) {
        self.flush_sample();
        let (position, samples) = (self.ops.len(), self.samples);
        self.read(Register::Control, Time::ZERO);
        self.samples = samples;
        let step = |op| if let Op::Step(step) = op { Some(step) } else { None };
        let steps: Vec<Step> = self.ops.drain(position..).filter_map(step).collect();
        let pause = POLL_PAUSE.round_up(self.setup.step);
        self.ops.push(Op::Poll(Box::new(Poll {
            steps,
            mask,
            ready,
            pause,
            attempts: POLL_ATTEMPTS,
        })));
    }

    /// Ends with the bus at rest.
    pub fn finish(mut self) -> Program {
        self.flush_sample();
        self.levels = Levels { high: self.setup.bus.resting_levels(), drives_data: false };
        self.wait(Time::us(10));
        Program { ops: self.ops }
    }

    fn relaxed(&self, param: Param) -> Time {
        let limit = self.setup.limits[param];
        (limit * 2).max(limit + RELAXED_MARGIN).round_up(self.setup.step)
    }

    fn interval(&self, param: Param) -> Time {
        self.exact[param].unwrap_or_else(|| self.relaxed(param))
    }

    fn gap(&self) -> Time {
        GAP.round_up(self.setup.step)
    }

    /// Gives a pending sample a step of its own, so that it cannot merge with a transfer's.
    fn flush_sample(&mut self) {
        if self.sample_next {
            self.wait(self.gap());
        }
    }

    /// Appends `timeline`, so that its instant `accepted` comes `after` the last latch if it can.
    fn play(&mut self, timeline: Timeline, accepted: Time, after: Time) -> Time {
        self.flush_sample();
        self.wait_since_latch(after - (accepted - timeline.start));
        let origin = self.elapsed - timeline.start;
        for step in timeline.steps(&mut self.levels) {
            self.samples += usize::from(step.sample);
            self.elapsed += step.hold;
            self.ops.push(Op::Step(step));
        }
        origin
    }
}
