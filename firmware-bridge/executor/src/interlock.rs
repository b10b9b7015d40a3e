//! Refuses, before a pin moves, whatever could harm the hardware or could not be played exactly.

use core::mem;

use lcdproof_bridge_protocol::{Check, Hazard, Op, Signals, Wiring, limits::*};

/// The longest wait that any rule asks for. Counting no further makes equal situations equal states.
const LONG_AGO: u32 = SAMPLE_SPACING;
const _: () = assert!(LONG_AGO >= MODULE_RELEASE && LONG_AGO >= TURNAROUND && LONG_AGO >= DISABLE);

/// Follows the ops of a connection, batch after batch. The host runs one too, to learn in advance
/// which cases the bridge would refuse.
#[derive(Debug, Clone)]
pub struct Interlock {
    state: State,
    size: Size,
}

/// All that decides whether an op is safe.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
struct State {
    wiring: Wiring,
    /// With the data lines low, since their levels make no difference.
    signals: Signals,
    since: Since,
    single_ticks: u32,
    poll: PollState,
}

/// What some ops did to an interlock that admitted them. From the same state they do the same.
pub(crate) struct Effect {
    before: State,
    after: State,
    growth: Size,
}

/// Ticks since each of these last happened, up to [`LONG_AGO`].
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
struct Since {
    turned: u32,
    enabled: u32,
    read: u32,
    sampled: u32,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum PollState {
    Outside,
    AwaitsSample,
    AwaitsGate,
}

#[derive(Debug, Clone, Copy, Default)]
struct Size {
    steps: usize,
    samples: usize,
    polls: usize,
}

fn require(condition: bool, hazard: Hazard) -> Result<(), Hazard> {
    if condition { Ok(()) } else { Err(hazard) }
}

fn is_one_field(check: Check) -> bool {
    let field = u32::from(check.mask) >> check.mask.trailing_zeros();
    check.mask != 0 && field & (field + 1) == 0 && check.ready & !check.mask == 0
}

impl Interlock {
    /// Starts with the bus long at rest.
    pub fn new(wiring: Wiring) -> Self {
        let mut state = State {
            wiring,
            signals: Signals::resting(wiring.resting),
            since: Since { turned: LONG_AGO, enabled: LONG_AGO, read: LONG_AGO, sampled: LONG_AGO },
            single_ticks: 0,
            poll: PollState::Outside,
        };
        state.hold(0);
        Self { state, size: Size::default() }
    }

    /// Takes the next op of the batch, and returns whether it starts a sample.
    pub fn admit(&mut self, op: Op) -> Result<bool, Hazard> {
        let growth = match op {
            Op::Step { signals, ticks } => {
                let starts_sample = self.state.step(signals, ticks)?;
                Size { steps: 1, samples: starts_sample.into(), polls: 0 }
            }
            Op::Poll { check, pause, attempts } => {
                let sound = is_one_field(check) && (MIN_PAUSE..=MAX_TICKS).contains(&pause);
                require(sound && attempts > 0, Hazard::Poll)?;
                self.state.begin_poll()?;
                Size { steps: 0, samples: 0, polls: 1 }
            }
            Op::Gate => {
                self.state.gate()?;
                Size { steps: 1, samples: 0, polls: 0 }
            }
        };
        self.size = self.size.plus(growth);
        require(self.size.fits(), Hazard::Size)?;
        Ok(growth.samples > 0)
    }

    /// Whether the batch could end here, and the pins stay as they are for any time.
    pub fn may_end_batch(&self) -> Result<(), Hazard> {
        require(self.state.poll == PollState::Outside, Hazard::Poll)?;
        require(self.state.single_ticks == 0 && self.size.steps > 0, Hazard::Step)?;
        require(self.state.since.sampled >= SAMPLE_SPACING, Hazard::Sample)
    }

    pub fn end_batch(&mut self) -> Result<(), Hazard> {
        self.may_end_batch()?;
        self.size = Size::default();
        Ok(())
    }

    /// What the ops did that it has admitted since it was `earlier`, in the same batch.
    pub(crate) fn effect_since(&self, earlier: &Self) -> Effect {
        let growth = Size {
            steps: self.size.steps - earlier.size.steps,
            samples: self.size.samples - earlier.size.samples,
            polls: self.size.polls - earlier.size.polls,
        };
        Effect { before: earlier.state, after: self.state, growth }
    }

    /// Whether it is in the state in which the ops of `effect` were admitted, and has room for them.
    pub(crate) fn would_repeat(&self, effect: &Effect) -> bool {
        self.state == effect.before && self.size.plus(effect.growth).fits()
    }

    /// Takes those ops again, once [`Self::would_repeat`] has said that it would.
    pub(crate) fn repeat(&mut self, effect: &Effect) {
        self.state = effect.after;
        self.size = self.size.plus(effect.growth);
    }
}

impl Size {
    fn plus(self, other: Self) -> Self {
        Self {
            steps: self.steps + other.steps,
            samples: self.samples + other.samples,
            polls: self.polls + other.polls,
        }
    }

    fn fits(self) -> bool {
        self.steps <= MAX_STEPS && self.samples <= MAX_SAMPLES && self.polls <= MAX_POLLS
    }
}

impl State {
    /// Returns whether the step starts a sample.
    fn step(&mut self, next: Signals, ticks: u32) -> Result<bool, Hazard> {
        self.single_ticks = if ticks == 1 { self.single_ticks + 1 } else { 0 };
        let playable = (1..=MAX_TICKS).contains(&ticks) && self.single_ticks <= MAX_SINGLE_TICKS;
        require(playable && next.0 >> Signals::COUNT == 0, Hazard::Step)?;
        let last = mem::replace(&mut self.signals, next.with(Signals::DATA, false));
        self.check_shifter(last)?;
        let starts_sample = next.has(Signals::SAMPLE) && !last.has(Signals::SAMPLE);
        self.check_sample_pin(starts_sample, ticks)?;
        self.hold(ticks);
        Ok(starts_sample)
    }

    fn begin_poll(&mut self) -> Result<(), Hazard> {
        require(self.poll == PollState::Outside && self.is_settled(), Hazard::Poll)?;
        self.poll = PollState::AwaitsSample;
        Ok(())
    }

    fn check_shifter(&mut self, last: Signals) -> Result<(), Hazard> {
        let next = self.signals;
        if next.has(Signals::OUTWARD) != last.has(Signals::OUTWARD) {
            require(self.since.enabled >= DISABLE, Hazard::Turnaround)?;
            self.since.turned = 0;
        }
        let readers = self.readers();
        require(readers < 2, Hazard::BothChipsRead)?;
        if next.drives_module() {
            require(readers == 0 && self.since.read >= MODULE_RELEASE, Hazard::Contention)?;
        }
        require(next.has(Signals::DATA_OFF) || self.since.turned >= TURNAROUND, Hazard::Turnaround)
    }

    fn check_sample_pin(&mut self, starts_sample: bool, ticks: u32) -> Result<(), Hazard> {
        if starts_sample {
            require(self.since.sampled >= SAMPLE_SPACING, Hazard::Sample)?;
            self.since.sampled = 0;
            if self.poll == PollState::AwaitsSample {
                self.poll = PollState::AwaitsGate;
            }
        }
        let fits = match self.signals.has(Signals::SAMPLE) {
            true => self.signals.listens() && self.since.sampled + ticks <= SAMPLE_PULSE,
            false => self.since.sampled >= SAMPLE_PULSE,
        };
        require(fits, Hazard::Sample)
    }

    /// A failed check jumps from here back to the poll's first step. That step was safe after a
    /// settled bus, so it is safe after one that is settled, released and has paused.
    fn gate(&mut self) -> Result<(), Hazard> {
        let released = self.signals.has(Signals::DATA_OFF) && self.readers() == 0;
        let decided = self.poll == PollState::AwaitsGate && self.since.sampled >= SAMPLE_SPACING;
        require(decided && released && self.is_settled() && self.single_ticks == 0, Hazard::Poll)?;
        self.poll = PollState::Outside;
        self.hold(GATE);
        Ok(())
    }

    fn is_settled(&self) -> bool {
        self.signals.has(Signals::OUTWARD) && self.since.turned >= TURNAROUND
    }

    fn readers(&self) -> usize {
        let controls = self.signals.controls();
        self.wiring.reads.iter().flatten().filter(|read| read.matches(controls)).count()
    }

    fn hold(&mut self, ticks: u32) {
        let after = |since: u32, ongoing| if ongoing { 0 } else { LONG_AGO.min(since + ticks) };
        self.since = Since {
            turned: after(self.since.turned, false),
            enabled: after(self.since.enabled, !self.signals.has(Signals::DATA_OFF)),
            read: after(self.since.read, self.readers() > 0),
            sampled: after(self.since.sampled, false),
        };
    }
}
