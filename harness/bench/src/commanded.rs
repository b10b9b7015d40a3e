//! What a program and the bridge's report say happened on the bus.

use std::slice;

use lcdproof_bridge_protocol::Wiring;
use lcdproof_bus::{Change, Level, Lines, Op, Pins, Poll, Program, Step, Time};
use lcdproof_check::{Checker, Options};
use lcdproof_record::TraceFindings;
use lcdproof_spec::{Outcome, Rig};

use crate::{BenchError, Pinout, bridge::Played, strobes::Strobes};

/// How much of the trace is gathered before the checker gets it.
const BATCH: usize = 1024;

pub(crate) struct Commanded {
    /// It has no findings yet.
    pub(crate) outcome: Outcome,
    /// The rules on the waveform as programmed, with each sample standing for its whole read.
    pub(crate) findings: TraceFindings,
    /// Its strobes, with those of the status reads that found the module busy.
    pub(crate) strobes: Strobes,
}

struct Tracer<'a> {
    checker: Checker,
    pinout: Pinout,
    wiring: Wiring,
    strobes: Strobes,
    samples: slice::Iter<'a, u8>,
    changes: Vec<Change>,
    last: Option<Pins>,
    now: Time,
    /// The changes of the last read strobe, while it has no sample.
    unsampled: Vec<usize>,
    /// While a read strobe lasts, its sample if it has been taken.
    reading: Option<Option<u8>>,
}

impl Commanded {
    pub(crate) fn of(program: &Program, played: &Played, rig: Rig) -> Result<Self, BenchError> {
        let mut tracer = Tracer::new(rig, &played.samples);
        let mut outcome = Outcome::default();
        let mut misses = played.misses.iter().peekable();
        for (index, op) in program.ops.iter().enumerate() {
            match op {
                Op::Look => {}
                Op::Step(step) => outcome.samples.extend(tracer.step(step)),
                Op::Poll(poll) => {
                    let missed = *misses.next().ok_or(BenchError::Garbled)?;
                    let gave_up = played.gave_up && misses.peek().is_none();
                    let earlier = missed.saturating_sub(gave_up.into());
                    tracer.poll(poll, earlier);
                    if gave_up {
                        outcome.stalled_at = Some(index);
                        break;
                    }
                }
            }
        }
        tracer.checker.feed(&tracer.changes);
        let findings = tracer.checker.finish(tracer.now).findings();
        Ok(Self { outcome, findings, strobes: tracer.strobes })
    }
}

impl<'a> Tracer<'a> {
    fn new(rig: Rig, samples: &'a [u8]) -> Self {
        let (bus, pinout) = (rig.profile.bus(rig.interface), Pinout::standard(rig.profile.lines()));
        Self {
            checker: Checker::new(rig.profile, rig.supply, Options::whole(rig.interface)),
            wiring: pinout.wiring(bus),
            pinout,
            strobes: Strobes::new(bus),
            samples: samples.iter(),
            changes: Vec::new(),
            last: None,
            now: Time::ZERO,
            unsampled: Vec::new(),
            reading: None,
        }
    }

    fn poll(&mut self, poll: &Poll, earlier_attempts: u16) {
        let attempt = poll.steps.iter().map(|step| step.hold).sum::<Time>() + poll.pause;
        self.now += attempt * earlier_attempts.into();
        let before = self.strobes.pulses;
        for step in &poll.steps {
            self.step(step);
        }
        self.strobes.pulses += (self.strobes.pulses - before) * u64::from(earlier_attempts);
    }

    /// Returns the step's sample, if it takes one.
    fn step(&mut self, step: &Step) -> Option<u8> {
        let sample = if step.sample { self.samples.next().copied() } else { None };
        if let Some(byte) = sample {
            for index in self.unsampled.drain(..) {
                self.changes[index].pins = with_data(self.changes[index].pins, Some(byte));
            }
            self.reading = self.reading.map(|_| sample);
        }

        let controls = self.pinout.pins_of(step.high).controls();
        let reads = self.wiring.reads.iter().flatten().any(|read| read.matches(controls));
        if reads && self.reading.is_none() || step.drives_data {
            self.unsampled.clear();
        }
        self.reading = reads.then(|| self.reading.flatten());
        let pins = Pins::driven(step.high);
        self.push(if step.drives_data { pins } else { with_data(pins, self.reading.flatten()) });
        self.now += step.hold;
        sample
    }

    fn push(&mut self, pins: Pins) {
        let changed = self.last.replace(pins).map_or(Lines::ALL, |last| last.differences(pins));
        if changed.is_empty() {
            return;
        }
        self.strobes.feed(Change { at: self.now, pins });
        if self.changes.len() >= BATCH && self.unsampled.is_empty() {
            self.checker.feed(&self.changes);
            self.changes.clear();
        }
        if self.reading == Some(None) {
            self.unsampled.push(self.changes.len());
        }
        self.changes.push(Change { at: self.now, pins });
    }
}

fn with_data(pins: Pins, byte: Option<u8>) -> Pins {
    match byte {
        Some(byte) => pins.overlay(Lines::DATA, Pins::driven(Lines(byte.into()))),
        None => pins.with(Lines::DATA, Level::Floating),
    }
}
