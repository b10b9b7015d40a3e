//! Both ends of the bridge's link, and the executor behind it.
//!
//! The input is first taken as raw bytes on the wire. Then each piece of it between `~` bytes is
//! framed, so that the CRC does not hide the messages from the fuzzer. A piece's first byte moves
//! the sequence number and the clock, and says how the engine gets on.
#![no_main]

use lcdproof_bridge_executor::{Bookmark, Engine, Executor, Progress};
use lcdproof_bridge_protocol::{limits::*, *};

/// Holds the executor to what the firmware's buffers and the hardware rely on.
struct Strict {
    last: Option<Signals>,
    /// The signals of each step, or `None` for a gate.
    steps: Vec<Option<Signals>>,
    samples: usize,
    taken: usize,
    progress: Progress,
}

impl Engine for Strict {
    const SIMULATED: bool = true;

    fn connect(&mut self, resting: Signals) {
        self.last = Some(resting);
    }

    fn release(&mut self) {
        self.last = None;
    }

    fn clear(&mut self) {
        self.steps.clear();
        self.samples = 0;
    }

    fn push_step(&mut self, signals: Signals, ticks: u32) {
        let last = self.last.replace(signals).expect("steps come only while connected");
        let turns = last.has(Signals::OUTWARD) != signals.has(Signals::OUTWARD);
        assert!(!turns || last.has(Signals::DATA_OFF) && signals.has(Signals::DATA_OFF));
        assert!((1..=MAX_TICKS).contains(&ticks) && signals.0 >> Signals::COUNT == 0);
        self.steps.push(Some(signals));
        assert!(self.steps.len() <= MAX_STEPS);
    }

    fn push_sample(&mut self, check: Option<Check>) {
        self.samples += 1;
        assert!(self.samples <= MAX_SAMPLES && check.is_none_or(|check| check.mask != 0));
    }

    fn push_gate(&mut self) {
        self.steps.push(None);
        assert!(self.steps.len() <= MAX_STEPS);
    }

    fn push_copy(&mut self, from: Bookmark, to: Bookmark, _: u8) -> bool {
        assert!(from.offset <= to.offset && usize::from(to.offset) <= self.steps.len());
        assert!(from.samples <= to.samples && usize::from(to.samples) <= self.samples);
        // The signals are followed through the copy, so that the next step is checked against them.
        for index in from.offset..to.offset {
            match self.steps[usize::from(index)] {
                Some(signals) => self.push_step(signals, 1),
                None => self.push_gate(),
            }
        }
        (from.samples..to.samples).for_each(|_| self.push_sample(None));
        true
    }

    fn bookmark(&self) -> Bookmark {
        Bookmark { offset: self.steps.len() as u16, samples: self.samples as u16 }
    }

    fn arm_recorder(&mut self) {}

    fn play(&mut self, from: Bookmark, pause: u32) {
        assert!(
            self.last.is_some()
                && usize::from(from.offset) < self.steps.len()
                && pause >= MIN_PAUSE
        );
    }

    fn progress(&mut self) -> Progress {
        self.progress
    }

    fn samples(&self) -> &[u8] {
        &[0; MAX_SAMPLES][..self.taken.min(self.samples)]
    }

    fn recording(&mut self) -> Recording<'_> {
        Recording(&[0; Recording::SIZE])
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut executor = Box::new(Executor::new());
    let mut engine =
        Strict { last: None, steps: Vec::new(), samples: 0, taken: 0, progress: Progress::Playing };
    executor.receive(&mut engine, bytes, 0);

    let (mut frame, mut sequence, mut now) = ([0; MAX_FRAME], 0u32, 0);
    for (&control, body) in bytes.split(|&byte| byte == b'~').filter_map(<[u8]>::split_first) {
        let _ = (Reply::decode(body), protocol_of(body));
        sequence = sequence.wrapping_add_signed([1, 0, -1, 2][usize::from(control & 3)]);
        now += u64::from(control >> 7) * HOST_TIMEOUT_US;
        engine.taken = usize::from(control >> 4 & 7);
        engine.progress =
            [Progress::Done, Progress::NotReady, Progress::Playing, Progress::Underrun]
                [usize::from(control >> 2 & 3)];
        if let Ok(length) = encode_frame(Header { session: 1, sequence }, body, &mut frame) {
            executor.receive(&mut engine, &frame[..length], now);
        }
        executor.advance(&mut engine, now);

        let (output, mut receiver) = (executor.output(), Receiver::new());
        let reply = |&byte: &u8| receiver.push(byte).map(|it| Reply::decode(it.body).is_some());
        assert!(output.is_empty() || output.iter().find_map(reply) == Some(true));
        executor.consume_output(output.len());
    }
});
