//! Adds the shifter's and the sampler's signals to a program's own.
//!
//! The data shifter rests pointing outward and disabled, and turns inward only around a sample.

use std::collections::VecDeque;

use lcdproof_bridge_protocol::{Check, Hazard, Op, Signals, limits::*};
use lcdproof_bus::{self as bus, Bus, Line, Lines, Poll, Program, Step, Time};

use super::{Fixture, STEP};

/// From enabling the shifter to the sample, for its outputs to come on.
const ENABLE: i64 = 2;
/// A bound on the memory that one program may take: a day of waits.
const MAX_TOTAL_TICKS: i64 = 86_400 * 125_000_000;

/// A place between two ops where the bus may stay as it is for longer.
#[derive(Debug, Clone, Copy)]
pub(super) struct Pause {
    /// How many ops come before it.
    pub(super) after: usize,
    /// The ticks of the wait that a pause would lengthen. `None` straight after a poll, when the
    /// module has just said that it has nothing to do.
    pub(super) stretches: Option<i64>,
}

struct Lowering<'a> {
    fixture: &'a Fixture,
    ops: Vec<Op>,
    now: i64,
    /// When the shifter's and sampler's signals change. `None` leaves them to the program.
    turns: VecDeque<(i64, Option<Signals>)>,
    turn: Option<Signals>,
    /// Kept through a release, since a change could slip out before the shifter has shut.
    data: u8,
}

pub(super) fn lower(program: &Program, fixture: &Fixture) -> Result<(Vec<Op>, Vec<Pause>), Hazard> {
    let turns = turns(program, fixture.round_trip)?;
    let mut lowering = Lowering { fixture, ops: Vec::new(), now: 0, turns, turn: None, data: 0 };
    let mut pauses = Vec::new();
    for op in &program.ops {
        let (stretches, idle) = match op {
            bus::Op::Look => continue,
            bus::Op::Poll(poll) => {
                lowering.poll(poll)?;
                (None, true)
            }
            bus::Op::Step(step) => {
                let ticks = ticks(step.hold)?;
                lowering.step(step, ticks)?;
                (Some(ticks), is_idle(step, fixture.bus))
            }
        };
        if idle && lowering.turn.is_none() {
            pauses.push(Pause { after: lowering.ops.len(), stretches });
        }
    }
    Ok((lowering.ops, pauses))
}

fn ticks(time: Time) -> Result<i64, Hazard> {
    let whole = time > Time::ZERO && time.round_up(STEP) == time;
    whole.then(|| time.as_ps() / STEP.as_ps()).ok_or(Hazard::Step)
}

fn is_idle(step: &Step, bus: Bus) -> bool {
    let pulsed = match bus {
        Bus::M6800 => Line::Reset.only() | Line::E | Line::E2,
        Bus::I8080 => Line::Reset.only() | Line::RD | Line::WR,
        // SCLK may rest at either level. Its own pulses are too short to be chosen.
        Bus::Serial => Line::Reset.only(),
    };
    step.high & pulsed == bus.resting_levels() & pulsed
}

fn turns(program: &Program, round_trip: u32) -> Result<VecDeque<(i64, Option<Signals>)>, Hazard> {
    let steps = program.ops.iter().flat_map(bus::Op::steps);
    let (mut turns, mut now) = (VecDeque::new(), 0);
    for step in steps {
        if step.sample {
            let start = now - ENABLE - i64::from(TURNAROUND);
            if start < turns.back().map_or(0, |&(at, _)| at + 1) {
                return Err(Hazard::Sample);
            }
            let pulse = now - 1 + i64::from(round_trip);
            let end = pulse + i64::from(SAMPLE_PULSE);
            turns.extend([
                (start, Some(Signals::DATA_OFF)),
                (now - ENABLE, Some(Signals::default())),
                (pulse, Some(Signals::SAMPLE)),
                (end, Some(Signals::DATA_OFF)),
                (end + i64::from(DISABLE), None),
            ]);
        }
        now += ticks(step.hold)?;
        if now > MAX_TOTAL_TICKS {
            return Err(Hazard::Size);
        }
    }
    Ok(turns)
}

impl Lowering<'_> {
    fn step(&mut self, step: &Step, ticks: i64) -> Result<(), Hazard> {
        if step.drives_data {
            self.data = step.high.data();
        }
        let high = step.high.overlay(Lines::DATA, Lines(self.data.into()));
        let lines = self.fixture.pinout.pins_of(high);
        let end = self.now + ticks;
        while self.now < end {
            if let Some((_, turn)) = self.turns.pop_front_if(|&mut (at, _)| at == self.now) {
                self.turn = turn;
            }
            let shifter = match (self.turn, step.drives_data) {
                (Some(_), true) => return Err(Hazard::Sample),
                (Some(turn), false) => turn,
                (None, true) => Signals::OUTWARD,
                (None, false) => Signals::OUTWARD | Signals::DATA_OFF,
            };
            let until = self.turns.front().map_or(end, |&(at, _)| at.min(end));
            let ticks = (until - self.now).min(MAX_TICKS.into());
            self.ops.push(Op::Step { signals: lines | shifter, ticks: ticks as u32 });
            self.now += ticks;
        }
        Ok(())
    }

    /// The gate takes the end of the last step, so a poll that is ready at once adds no time.
    fn poll(&mut self, poll: &Poll) -> Result<(), Hazard> {
        let (last, steps) = poll.steps.split_last().ok_or(Hazard::Poll)?;
        let pause = u32::try_from(ticks(poll.pause)?).map_err(|_| Hazard::Poll)?.max(MIN_PAUSE);
        let check = Check { mask: poll.mask, ready: poll.ready };
        self.ops.push(Op::Poll { check, pause, attempts: poll.attempts });
        for step in steps {
            self.step(step, ticks(step.hold)?)?;
        }
        let before_gate = ticks(last.hold)? - i64::from(GATE);
        self.step(last, before_gate)?;
        self.ops.push(Op::Gate);
        self.now += i64::from(GATE);
        let undisturbed = self.turns.front().is_none_or(|&(at, _)| at >= self.now);
        (before_gate > 0 && undisturbed).then_some(()).ok_or(Hazard::Poll)
    }
}
