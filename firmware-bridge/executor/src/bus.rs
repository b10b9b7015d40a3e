//! Loading and playing batches.

use lcdproof_bridge_protocol::{Ending, Fault, Op, Report, Signals, Wiring, limits::MIN_PAUSE};

use crate::batch::{Batch, Miss};
use crate::{Bookmark, Engine, Interlock, Progress, macros::Macros};

/// How long past its own length a play may last before the engine is taken to be stuck.
const GRACE_US: u64 = 100_000;

pub(crate) struct Bus {
    /// Present while the bridge drives the bus.
    interlock: Option<Interlock>,
    batch: Batch,
    state: State,
}

#[derive(Clone, Copy)]
enum State {
    /// The next load starts a batch.
    Idle,
    Loading,
    Playing {
        deadline: u64,
    },
}

impl Bus {
    pub(crate) const fn new() -> Self {
        Self { interlock: None, batch: Batch::new(), state: State::Idle }
    }

    pub(crate) fn is_playing(&self) -> bool {
        matches!(self.state, State::Playing { .. })
    }

    pub(crate) fn connect(&mut self, engine: &mut impl Engine, wiring: Wiring) {
        engine.connect(Signals::resting(wiring.resting));
        self.interlock = Some(Interlock::new(wiring));
        self.state = State::Idle;
    }

    pub(crate) fn release(&mut self, engine: &mut impl Engine) {
        if self.interlock.take().is_some() {
            engine.release();
        }
        self.state = State::Idle;
    }

    pub(crate) fn load(&mut self, engine: &mut impl Engine, mut ops: &[u8]) -> Result<(), Fault> {
        let (interlock, batch) = self.open_batch(engine)?;
        while !ops.is_empty() {
            let (op, rest) = Op::decode(ops).ok_or(Fault::Malformed)?;
            batch.push(engine, op, interlock.admit(op).map_err(Fault::Refused)?);
            ops = rest;
        }
        Ok(())
    }

    pub(crate) fn load_items(
        &mut self,
        engine: &mut impl Engine,
        macros: &mut Macros,
        items: &[u8],
    ) -> Result<(), Fault> {
        let (interlock, batch) = self.open_batch(engine)?;
        macros.expand(items, interlock, batch, engine)
    }

    /// The batch that is being loaded, or else a new one.
    fn open_batch(
        &mut self,
        engine: &mut impl Engine,
    ) -> Result<(&mut Interlock, &mut Batch), Fault> {
        let interlock = self.interlock.as_mut().ok_or(Fault::Released)?;
        if let State::Idle = self.state {
            self.batch.clear(engine);
            self.state = State::Loading;
        }
        Ok((interlock, &mut self.batch))
    }

    pub(crate) fn run(
        &mut self,
        engine: &mut impl Engine,
        record: bool,
        now: u64,
    ) -> Result<(), Fault> {
        self.interlock.as_mut().ok_or(Fault::Released)?.end_batch().map_err(Fault::Refused)?;
        if record {
            engine.arm_recorder();
        }
        self.play(engine, Bookmark::START, MIN_PAUSE, now);
        Ok(())
    }

    /// Repeats a poll if need be, and returns how the batch ended once it has.
    pub(crate) fn advance(
        &mut self,
        engine: &mut impl Engine,
        now: u64,
    ) -> Result<Option<Ending>, Fault> {
        let State::Playing { deadline } = self.state else { return Ok(None) };
        match engine.progress() {
            Progress::Playing if now <= deadline => Ok(None),
            Progress::Playing => Err(Fault::Stuck),
            Progress::Underrun => Err(Fault::Underrun),
            Progress::Done if engine.samples().len() != usize::from(engine.bookmark().samples) => {
                Err(Fault::Stuck)
            }
            Progress::Done => {
                self.state = State::Idle;
                Ok(Some(Ending::Complete))
            }
            Progress::NotReady => match self.batch.miss(engine.samples().len()) {
                Some(Miss::Retry { from, pause }) => {
                    self.play(engine, from, pause, now);
                    Ok(None)
                }
                Some(Miss::GiveUp(ending)) => {
                    self.release(engine);
                    Ok(Some(ending))
                }
                None => Err(Fault::Stuck),
            },
        }
    }

    pub(crate) fn report<'a>(&'a self, engine: &'a impl Engine, ending: Ending) -> Report<'a> {
        self.batch.report(ending, engine.samples())
    }

    fn play(&mut self, engine: &mut impl Engine, from: Bookmark, pause: u32, now: u64) {
        engine.play(from, pause);
        let deadline = now + self.batch.longest_play_us(pause) + GRACE_US;
        self.state = State::Playing { deadline };
    }
}
