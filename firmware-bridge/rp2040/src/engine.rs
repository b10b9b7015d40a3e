//! The executor's engine, out of the player, the sampler and the recorder.

use lcdproof_bridge_executor::{Bookmark, Engine, Progress};
use lcdproof_bridge_protocol::{Check, Description, Recording, Signals};
use rp2040_hal::pac;

use crate::player::{self, Player};
use crate::recorder::{self, Recorder};
use crate::sampler::{self, Sampler};
use crate::{dma, pins};

/// Cycles for the shifters and the data pins to follow a change.
const SETTLE: u32 = 64;

pub struct Buffers {
    player: player::Words,
    sampler: sampler::Buffers,
    recorder: recorder::Words,
}

impl Buffers {
    pub const fn new() -> Self {
        Self { player: [0; _], sampler: sampler::Buffers::new(), recorder: [0; _] }
    }
}

pub struct PioEngine {
    player: Player,
    sampler: Sampler,
    recorder: Recorder,
    record_next: bool,
    description: Description<'static>,
}

impl PioEngine {
    pub fn new(
        buffers: &'static mut Buffers,
        description: Description<'static>,
        resets: &mut pac::RESETS,
    ) -> Self {
        // A debugger's reset leaves the peripherals running.
        resets.reset().modify(|_, w| w.pio0().set_bit().pio1().set_bit().dma().set_bit());
        resets.reset().modify(|_, w| {
            w.pio0().clear_bit().pio1().clear_bit().dma().clear_bit().busctrl().clear_bit()
        });
        let is_up = |done: pac::resets::reset_done::R| {
            done.pio0().bit() && done.pio1().bit() && done.dma().bit() && done.busctrl().bit()
        };
        while !is_up(resets.reset_done().read()) {}
        dma::take_priority();
        Self {
            player: Player::new(&mut buffers.player),
            sampler: Sampler::new(&mut buffers.sampler),
            recorder: Recorder::new(&mut buffers.recorder),
            record_next: false,
            description,
        }
    }
}

impl Engine for PioEngine {
    const SIMULATED: bool = false;

    fn describe(&self) -> Description<'_> {
        self.description
    }

    fn connect(&mut self, resting: Signals) {
        self.player.force(resting);
        pins::give_to_pio();
        cortex_m::asm::delay(SETTLE);
        pins::enable_controls();
    }

    fn release(&mut self) {
        pins::disable_shifters();
        self.sampler.stop();
        self.player.force(Signals::resting(0));
    }

    fn clear(&mut self) {
        self.player.clear();
        self.sampler.clear();
    }

    fn push_step(&mut self, signals: Signals, ticks: u32) {
        self.player.push_step(signals, ticks);
    }

    fn push_sample(&mut self, check: Option<Check>) {
        self.sampler.push(check);
    }

    fn push_gate(&mut self) {
        self.player.push_gate();
    }

    fn push_copy(&mut self, from: Bookmark, to: Bookmark, inverted: u8) -> bool {
        let copied = self.player.push_copy(from.offset.into()..to.offset.into(), inverted);
        if copied {
            self.sampler.push_copy(from.samples.into()..to.samples.into());
        }
        copied
    }

    fn bookmark(&self) -> Bookmark {
        Bookmark { offset: self.player.length() as u16, samples: self.sampler.count() as u16 }
    }

    fn arm_recorder(&mut self) {
        self.record_next = true;
    }

    fn play(&mut self, from: Bookmark, pause: u32) {
        self.player.prepare(from.offset.into(), pause);
        self.sampler.start(from.samples.into());
        if core::mem::take(&mut self.record_next) {
            self.recorder.prepare();
            self.recorder.start();
        }
        self.player.start();
    }

    fn progress(&mut self) -> Progress {
        // After a miss the player cannot pass its next gate, so the order of these reads matters.
        let progress = if self.sampler.has_missed() && self.player.is_at_gate() {
            Progress::NotReady
        } else if self.player.is_at_end() {
            Progress::Done
        } else {
            return Progress::Playing;
        };
        self.sampler.collect();
        if self.player.starved() { Progress::Underrun } else { progress }
    }

    fn samples(&self) -> &[u8] {
        self.sampler.samples()
    }

    fn recording(&mut self) -> Recording<'_> {
        self.recorder.recording()
    }
}
