//! What lies between the bridge's pins and the module: two shifters, the pull resistors and the
//! loop-back. Each line is on the pin of its own number.

use std::collections::VecDeque;

use lcdproof_bridge_protocol::Signals;
use lcdproof_bus::{Change, Level, Line, Lines, Pins, Time};
use lcdproof_chips::Emulator;

use super::BenchFault;
use crate::STEP;

/// The delay from the bridge's pins to the connector, for each group of pins. A 74LVC8T245 takes up
/// to 4.4 ns from 3.3 V to 5 V. The groups are up to 2 ns apart.
const OUTWARD_DELAYS: [(u32, Time); 4] = [
    (0x000F, Time::ps(2400)),
    (Line::Rw.only().0 as u32, Time::ps(2900)),
    ((Line::E.only().0 | Line::E2.only().0) as u32, Time::ps(3600)),
    (0xF1F0 | Signals::OUTWARD.0 | Signals::DATA_OFF.0, Time::ps(4400)),
];
/// The delay from the connector back to the bridge's pins: the 74LVC8T245's longest.
const INWARD_DELAY: Time = Time::ns(6);
/// How late the sampler is, since its pulse comes back through the pads between two clock edges.
const PAD_LAG: Time = Time::ns(4);
/// What [`BenchFault::Slow`] adds to a delay.
const SLOW_LINE: Time = Time::ns(24);
/// How long a released data line of 30 pF stays low against 100 kΩ and an ST7920's own pull-up.
const RISE_TIME: Time = Time::ns(600);
/// The same against the 10 kΩ of a bench with no loop-back.
const RISE_TIME_10K: Time = Time::ns(200);

#[derive(Clone, Copy)]
enum Event {
    /// The pins in `mask` reach the connector at their level in `signals`.
    Arrival {
        mask: u32,
        signals: Signals,
    },
    Sample,
}

pub(super) struct Board {
    module: Emulator,
    /// The levels that resistors give the control lines while their shifter is disabled.
    resting: Lines,
    /// The channel that closes the loop-back's switches, on a bench that has them.
    loop_back: Option<Line>,
    faults: Vec<BenchFault>,
    delays: Vec<(u32, Time)>,
    /// The bridge's pins, and what has arrived of them. `None` while the shifters are disabled.
    sent: Signals,
    arrived: Option<Signals>,
    /// In the order of their times.
    events: VecDeque<(Time, Event)>,
    /// What the bench puts on the connector.
    connector: Pins,
    /// The byte that the data lines last had on the shifter's side, and when.
    charge: (u8, Time),
    /// Whether a shifter now drives a line that is tied to the other rail.
    is_against_a_rail: bool,
    /// For how long that has been so in all.
    pub(super) time_against_a_rail: Time,
}

impl Board {
    pub(super) fn new(module: Emulator, resting: Lines, loop_back: Option<Line>) -> Self {
        Self {
            module,
            resting,
            loop_back,
            faults: Vec::new(),
            delays: OUTWARD_DELAYS.into(),
            sent: Signals::default(),
            arrived: None,
            events: VecDeque::new(),
            connector: Pins::driven(resting).with(Lines::DATA, Level::Floating),
            charge: (0xFF, Time::ZERO),
            is_against_a_rail: false,
            time_against_a_rail: Time::ZERO,
        }
    }

    pub(super) fn loop_back(&self) -> Option<Line> {
        self.loop_back
    }

    pub(super) fn remove_loop_back(&mut self) {
        self.loop_back = None;
    }

    pub(super) fn add_fault(&mut self, fault: BenchFault) {
        if let BenchFault::Slow(line) = fault {
            let pin = u32::from(line.only().0);
            if let Some((mask, delay)) = self.delays.iter_mut().find(|(mask, _)| mask & pin != 0) {
                let slower = *delay + SLOW_LINE;
                *mask &= !pin;
                self.delays.push((pin, slower));
            }
        }
        self.faults.push(fault);
        self.update_connector();
    }

    pub(super) fn now(&self) -> Time {
        self.module.now()
    }

    /// Enables the shifters with the pins at `signals`, or with `None` disables them.
    pub(super) fn enable(&mut self, signals: Option<Signals>) {
        self.events.clear();
        self.sent = signals.unwrap_or_default();
        self.arrived = signals;
        self.update_connector();
    }

    /// Sets the bridge's pins as of now.
    pub(super) fn set(&mut self, signals: Signals) {
        let changed = std::mem::replace(&mut self.sent, signals).0 ^ signals.0;
        for index in 0..self.delays.len() {
            let (mask, delay) = self.delays[index];
            if changed & mask != 0 {
                self.schedule(delay, Event::Arrival { mask, signals });
            }
        }
        if Signals(changed & signals.0).has(Signals::SAMPLE) {
            // The sampler reads its pins a tick after the pulse, and they show the past.
            self.schedule(STEP + PAD_LAG - INWARD_DELAY, Event::Sample);
        }
    }

    /// Lets `time` pass. It adds each change at the connector to `trace`, and each sample to `samples`.
    pub(super) fn advance(&mut self, time: Time, trace: &mut Vec<Change>, samples: &mut Vec<u8>) {
        let end = self.now() + time;
        while let Some((at, event)) = self.events.pop_front_if(|(at, _)| *at < end) {
            self.advance_to(at, trace);
            match event {
                Event::Arrival { mask, signals } => {
                    let merge = |old: Signals| Signals(old.0 & !mask | signals.0 & mask);
                    self.arrived = self.arrived.map(merge);
                    self.update_connector();
                }
                Event::Sample => {
                    self.charge = (self.data_at_shifter(), at);
                    samples.push(self.charge.0);
                }
            }
        }
        self.advance_to(end, trace);
    }

    /// What the data shifter would pass inward now.
    pub(super) fn data_at_shifter(&self) -> u8 {
        if self.faults.contains(&BenchFault::DataShifterDead) {
            return 0;
        }
        let (charge, since) = self.charge;
        let rise_time = if self.loop_back.is_some() { RISE_TIME } else { RISE_TIME_10K };
        let charge = (self.now() - since < rise_time).then_some(charge);
        let floating = Lines(charge.unwrap_or(0xFF).into());
        let from_module = Lines(self.module.sample_over(charge).into());
        let data = from_module.overlay(!self.connector.undefined, self.connector.high);
        self.shorted(data.overlay(self.open_lines(), floating), Lines::DATA).data()
    }

    fn schedule(&mut self, delay: Time, event: Event) {
        let at = self.now() + delay;
        self.events.insert(self.events.partition_point(|&(other, _)| other <= at), (at, event));
    }

    fn advance_to(&mut self, at: Time, trace: &mut Vec<Change>) {
        let time = at - self.now();
        if self.is_against_a_rail {
            self.time_against_a_rail += time;
        }
        if let Some(byte) = self.driven_byte() {
            self.charge = (byte, at);
        }
        self.module.advance(time, &mut |change| trace.push(change));
    }

    /// What the data shifter drives outward, if it does.
    fn driven_byte(&self) -> Option<u8> {
        let signals = self.arrived.filter(|signals| signals.drives_module())?;
        (!self.faults.contains(&BenchFault::DataShifterDead)).then_some(signals.0 as u8)
    }

    fn update_connector(&mut self) {
        let outputs =
            self.arrived.filter(|_| !self.faults.contains(&BenchFault::ControlShifterDead));
        let wanted = outputs.map_or(self.resting, |signals| Lines(signals.0 as u16));
        let controls = self.shorted(wanted, !Lines::DATA);
        self.is_against_a_rail =
            outputs.is_some() && (wanted.0 ^ controls.0) & self.stuck_lines().0 != 0;

        let open = self.open_lines();
        let is_looped = self.loop_back.is_some_and(|line| controls.contains(line))
            && !self.faults.contains(&BenchFault::LoopBackOpen);
        let (data, driven) = match self.driven_byte() {
            Some(byte) => (Lines(byte.into()), !open),
            None if is_looped => (Lines(controls.0 >> 8), !Lines(open.0 >> 8)),
            None => (Lines::NONE, Lines::NONE),
        };
        let high = controls.overlay(Lines::DATA, self.shorted(data, Lines::DATA));
        let floating = open.overlay(Lines::DATA, !driven);
        self.connector = Pins::driven(high).with(floating, Level::Floating);
        self.module.set(self.connector);
    }

    /// `levels`, after the shorts to a rail or between two lines that lie `among` these.
    fn shorted(&self, levels: Lines, among: Lines) -> Lines {
        self.faults.iter().fold(levels, |levels, fault| match *fault {
            BenchFault::Stuck { line, high } if among.contains(line) => levels.with(line, high),
            BenchFault::Short(a, b) if among.contains(a) && among.contains(b) => {
                let high = levels.contains(a) && levels.contains(b);
                levels.with(a, high).with(b, high)
            }
            _ => levels,
        })
    }

    fn open_lines(&self) -> Lines {
        let open = |fault: &BenchFault| match *fault {
            BenchFault::Open(line) => Some(line),
            _ => None,
        };
        self.faults.iter().filter_map(open).collect()
    }

    fn stuck_lines(&self) -> Lines {
        let stuck = |fault: &BenchFault| match *fault {
            BenchFault::Stuck { line, .. } => Some(line),
            _ => None,
        };
        self.faults.iter().filter_map(stuck).collect()
    }
}
