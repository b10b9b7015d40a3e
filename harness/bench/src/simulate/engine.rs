//! The executor's engine, with a model of the bench and its module where the firmware has PIO.

use std::time::Duration;

use lcdproof_bridge_executor::{Bookmark, Engine, Progress};
use lcdproof_bridge_protocol::{Check, Description, Recording, Signals, limits::GATE};
use lcdproof_bus::{Change, Time};
use lcdproof_sigrok::PretendAnalyzer;

use super::board::Board;
use crate::STEP;

/// How long the bus waits for USB before each batch.
const USB_LATENCY: Time = Time::ms(1);
/// How long to wait for the analyzer before the executor gets a turn.
const PATIENCE: Duration = Duration::from_millis(50);

#[derive(Clone, Copy)]
enum Item {
    Step(Signals, u32),
    Gate,
}

pub(super) struct ModelEngine {
    pub(super) board: Board,
    analyzer: Option<PretendAnalyzer>,
    changes: Vec<Change>,
    signals: Signals,
    items: Vec<Item>,
    checks: Vec<Option<Check>>,
    samples: Vec<u8>,
    progress: Progress,
    /// Not full while it is recording.
    recorded: Vec<Signals>,
    recording: Box<[u8; Recording::SIZE]>,
}

impl ModelEngine {
    pub(super) fn new(board: Board, analyzer: Option<PretendAnalyzer>) -> Self {
        Self {
            board,
            analyzer,
            changes: Vec::new(),
            signals: Signals::resting(0),
            items: Vec::new(),
            checks: Vec::new(),
            samples: Vec::new(),
            progress: Progress::Done,
            recorded: vec![Signals::default(); Recording::TICKS],
            recording: Box::new([0; Recording::SIZE]),
        }
    }

    fn set(&mut self, signals: Signals) {
        self.signals = signals;
        self.board.set(signals);
    }

    fn pass(&mut self, ticks: u32) {
        let recorded = ticks.min((Recording::TICKS - self.recorded.len()) as u32);
        for _ in 0..recorded {
            let heard = self.signals.with(Signals::DATA, false)
                | Signals(self.board.data_at_shifter().into());
            self.recorded.push(if self.signals.listens() { heard } else { self.signals });
            self.wait(STEP);
        }
        self.wait(STEP * (ticks - recorded).into());
    }

    fn wait(&mut self, time: Time) {
        self.board.advance(time, &mut self.changes, &mut self.samples);
    }

    /// Lets the bus idle while USB is at work, and hands all that has happened to `show`.
    fn await_host(&mut self, show: fn(&PretendAnalyzer, &[Change], Time)) {
        self.pass((USB_LATENCY.as_ps() / STEP.as_ps()) as u32);
        if let Some(analyzer) = &self.analyzer {
            show(analyzer, &self.changes, self.board.now());
        }
        self.changes.clear();
    }

    fn last_check_passed(&self) -> bool {
        let mut taken = self.checks.iter().zip(&self.samples).rev();
        taken.find_map(|(check, &sample)| Some(check.as_ref()?.passes(sample))).unwrap_or(false)
    }

    /// The firmware's sampler stops at a failed check.
    fn drop_samples_after_check(&mut self) {
        let checked = self.checks[..self.samples.len()].iter().rposition(Option::is_some);
        self.samples.truncate(checked.map_or(0, |index| index + 1));
    }
}

impl Engine for ModelEngine {
    const SIMULATED: bool = true;

    fn describe(&self) -> Description<'_> {
        Description { serial: "LCDPROOFSIMULATED", build: "" }
    }

    fn connect(&mut self, resting: Signals) {
        self.signals = resting;
        self.board.enable(Some(resting));
        self.await_host(PretendAnalyzer::play);
    }

    fn release(&mut self) {
        self.board.enable(None);
        self.await_host(PretendAnalyzer::play);
    }

    fn clear(&mut self) {
        self.items.clear();
        self.checks.clear();
    }

    fn push_step(&mut self, signals: Signals, ticks: u32) {
        self.items.push(Item::Step(signals, ticks));
    }

    fn push_sample(&mut self, check: Option<Check>) {
        self.checks.push(check);
    }

    fn push_gate(&mut self) {
        self.items.push(Item::Gate);
    }

    fn bookmark(&self) -> Bookmark {
        Bookmark { offset: self.items.len() as u16, samples: self.checks.len() as u16 }
    }

    fn arm_recorder(&mut self) {
        self.recorded.clear();
    }

    fn play(&mut self, from: Bookmark, pause: u32) {
        self.samples.truncate(from.samples.into());
        self.pass(pause);
        for index in usize::from(from.offset)..self.items.len() {
            match self.items[index] {
                Item::Step(signals, ticks) => {
                    self.set(signals);
                    self.pass(ticks);
                }
                Item::Gate => {
                    self.pass(GATE);
                    if !self.last_check_passed() {
                        self.drop_samples_after_check();
                        self.progress = Progress::NotReady;
                        return;
                    }
                }
            }
        }
        self.progress = Progress::Done;
        self.await_host(PretendAnalyzer::queue);
    }

    /// Under an analyzer a batch takes real time, in which the bridge must go on answering.
    fn progress(&mut self) -> Progress {
        let is_sampling = self.analyzer.as_ref().is_some_and(|it| !it.catch_up(PATIENCE));
        if is_sampling { Progress::Playing } else { self.progress }
    }

    fn samples(&self) -> &[u8] {
        &self.samples
    }

    fn recording(&mut self) -> Recording<'_> {
        let (lower, upper) = self.recording.split_at_mut(Recording::UPPER_PINS_AT);
        for (word, signals) in lower.chunks_exact_mut(2).zip(&self.recorded) {
            word.copy_from_slice(&signals.0.to_le_bytes()[..2]);
        }
        for (byte, pair) in upper.iter_mut().zip(self.recorded.chunks_exact(2)) {
            *byte = (pair[0].0 >> 16 | pair[1].0 >> 16 << 4) as u8;
        }
        Recording(&self.recording)
    }
}
