//! A bridge with no board: the firmware's own executor, wired to an emulated module.

mod board;
mod engine;
mod fault;
#[cfg(unix)]
mod pty;

use std::fmt::Write;
use std::time::{Duration, Instant};
use std::{io, thread};

use lcdproof_bridge_executor::Executor;
use lcdproof_bus::{Interface, Line, Lines, SampleRate, Time};
use lcdproof_chips::{Emulator, Part};
use lcdproof_sigrok::{PretendAnalyzer, Settings};
use lcdproof_spec::Rig;

#[cfg(unix)]
pub use pty::Pty;

pub use fault::{BenchFault, UnknownBenchFault};

use crate::Wire;
use board::Board;
use engine::ModelEngine;

/// The longest that a batch may keep the simulator from its port.
const TURN: Duration = Duration::from_millis(500);

/// A simulated bench with the standard wiring. Its shifters have delay and skew, its sampler lags,
/// and its data lines keep their charge against the pull-ups, so a host must treat it as a real one.
pub struct Simulator {
    executor: Box<Executor>,
    engine: ModelEngine,
    started: Instant,
    /// The executor's clock, which stands still while a batch plays: however slow the emulator or
    /// the analyzer, the engine is not stuck and the host has not gone quiet.
    idle: Duration,
    last_turn: Instant,
    /// The bench file's keys for the module and the analyzer.
    rig_keys: String,
}

impl Simulator {
    /// With a sample rate, a pretend analyzer watches the module's connector.
    pub fn new(rig: Rig, part: &Part, analyzer: Option<SampleRate>) -> io::Result<Self> {
        let Rig { profile, interface, supply } = rig;
        let bus = profile.bus(interface);
        let mut rig_keys = format!("interface: {interface}\nsupply: {}\n", supply.voltage);
        let start = |rate| PretendAnalyzer::start(bus, probed_lines(rig), rate);
        let analyzer = analyzer.map(start).transpose()?;
        rig_keys.extend(analyzer.as_ref().map(|it| analyzer_keys(&it.settings())));
        let module = Emulator::new(profile, interface, part);
        let loop_back =
            [Line::E2, Line::Reverse].into_iter().find(|&it| !profile.lines().contains(it));
        let engine =
            ModelEngine::new(Board::new(module, bus.resting_levels(), loop_back), analyzer);
        let (started, idle) = (Instant::now(), Duration::ZERO);
        Ok(Self { executor: Box::default(), engine, started, idle, last_turn: started, rig_keys })
    }

    /// Makes it a bench of the first design, which has no loop-back and has 10 kΩ pull-ups.
    pub fn remove_loop_back(&mut self) {
        self.engine.board.remove_loop_back();
    }

    /// Breaks the bench, from now on.
    pub fn add_fault(&mut self, fault: BenchFault) {
        self.engine.board.add_fault(fault);
    }

    /// For how long in all the bridge has driven a control line against the rail that it is tied to.
    pub fn time_against_a_rail(&self) -> Time {
        self.engine.board.time_against_a_rail
    }

    /// The text of a bench file for it. `module` is the profile's id or path.
    pub fn bench_file(&self, module: &str, port: &str, tolerance: Time) -> String {
        let [module, port] = [module, port].map(serde_json::Value::from);
        let mut text = format!(
            "# A simulated bridge. This file serves only while `lcdproof bridge simulate` runs.\n\
             format: 1\nmodule: {module}\nport: {port}\n"
        );
        text.extend(self.engine.board.loop_back().map(|it| format!("loop-back: GP{}\n", it as u8)));
        text.extend((tolerance > Time::ZERO).then(|| format!("tolerance: {tolerance}\n")));
        text + &self.rig_keys
    }

    /// Takes bytes from the host, and works at what they ask for up to a [`TURN`].
    fn take(&mut self, bytes: &[u8]) {
        if !self.executor.is_playing() {
            self.idle += self.last_turn.elapsed();
        }
        let (now, end) = (self.idle.as_micros() as u64, Instant::now() + TURN);
        self.executor.receive(&mut self.engine, bytes, now);
        self.executor.advance(&mut self.engine, now);
        while self.executor.is_playing() && Instant::now() < end {
            self.executor.advance(&mut self.engine, now);
        }
        self.last_turn = Instant::now();
    }
}

/// The analyzer has 14 inputs, and the straps matter least.
fn probed_lines(rig: Rig) -> Lines {
    let lines = rig.profile.wired_lines(rig.interface).with(Line::Reverse, false);
    lines.with(Line::Mode, lines.contains(Line::Mode) && rig.interface != Interface::Serial)
}

fn analyzer_keys(settings: &Settings) -> String {
    let Settings { driver, sample_rate, channels, .. } = settings;
    let mut keys =
        format!("analyzer:\n  driver: \"{driver}\"\n  sample-rate: {sample_rate}\n  map:\n");
    for (channel, line) in channels.iter().filter_map(|entry| entry.split_once('=')) {
        let _ = writeln!(keys, "    {line}: {channel}");
    }
    keys
}

impl Wire for Simulator {
    fn send(&mut self, frame: &[u8]) -> io::Result<()> {
        self.take(frame);
        Ok(())
    }

    fn receive(&mut self, buffer: &mut [u8], timeout: Duration) -> io::Result<usize> {
        let count = io::Read::read(&mut self.executor.output(), buffer)?;
        self.executor.consume_output(count);
        if count == 0 {
            thread::sleep(timeout);
        }
        Ok(count)
    }

    fn now(&self) -> Duration {
        self.started.elapsed()
    }
}
