//! The steps of a self-test, on the bridge's own pins. Times are in ticks.

use lcdproof_bridge_protocol::limits::{DISABLE, SAMPLE_PULSE, SAMPLE_SPACING, TURNAROUND};
use lcdproof_bridge_protocol::{Op, Signals};

/// How long the control lines keep each level: 16 us, so that no strobe or reset pulse is too short.
const HOLD: u32 = 2000;
/// For the switches to close, and a data line to follow a strap through its series resistor. It is
/// too short for the pull-up to lift a line that is open.
const SWITCH_SETTLE: u32 = 20;
/// For the data shifter's outputs to come on.
const ENABLE: u32 = 2;

#[derive(Default)]
pub(super) struct Waveform {
    ops: Vec<Op>,
    signals: Signals,
}

fn controls(levels: u8) -> Signals {
    Signals(u32::from(levels) << 8)
}

impl Waveform {
    /// Drives `byte` onto the data lines, lets go, raises the channels in `switch`, and samples.
    pub(super) fn read_back(&mut self, levels: u8, byte: u8, switch: u8) {
        let driving = controls(levels) | Signals(byte.into()) | Signals::OUTWARD;
        self.step(driving, HOLD);
        self.step(driving | Signals::DATA_OFF, DISABLE);
        let listening = controls(levels | switch);
        self.step(
            listening | Signals::DATA_OFF,
            if switch == 0 { TURNAROUND } else { SWITCH_SETTLE },
        );
        self.step(listening, ENABLE);
        self.step(listening | Signals::SAMPLE, SAMPLE_PULSE);
        self.stop_listening(levels);
    }

    /// Turns the data shifter inward, from rest.
    pub(super) fn listen(&mut self, levels: u8) {
        self.step(controls(levels) | Signals::DATA_OFF, TURNAROUND);
        self.step(controls(levels), HOLD);
    }

    /// While listening, moves the control lines to `levels` and samples `ticks` later.
    pub(super) fn sample_after_edge(&mut self, levels: u8, ticks: u32) {
        // The sample is taken a tick after its pulse rises, so the edge comes at tick 1.
        let (before, pulse) = (self.signals, ticks..ticks + SAMPLE_PULSE);
        let at = |tick: u32| {
            let lines = if tick == 0 { before } else { controls(levels) };
            lines.with(Signals::SAMPLE, pulse.contains(&tick))
        };
        let each_tick: Vec<Signals> = (0..pulse.end).map(at).collect();
        for same in each_tick.chunk_by(|a, b| a == b) {
            self.step(same[0], same.len() as u32);
        }
        self.step(controls(levels), HOLD);
    }

    /// Turns the data shifter outward again, and leaves it disabled.
    pub(super) fn stop_listening(&mut self, levels: u8) {
        self.step(controls(levels) | Signals::DATA_OFF, DISABLE);
        self.step(Signals::resting(levels), SAMPLE_SPACING);
    }

    /// Goes from `base` to `resting` in a step of its own, so that no strobe's edge shares one with
    /// a change of register. It does the same at the start.
    pub(super) fn finish(mut self, base: u8, resting: u8) -> Vec<Op> {
        self.ops.insert(0, Op::Step { signals: Signals::resting(base), ticks: HOLD });
        self.step(Signals::resting(base), HOLD);
        self.step(Signals::resting(resting), HOLD);
        self.ops
    }

    fn step(&mut self, signals: Signals, ticks: u32) {
        self.signals = signals;
        self.ops.push(Op::Step { signals, ticks });
    }
}
