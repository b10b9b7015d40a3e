//! What the executor remembers of a batch: its length and its polls.

use lcdproof_bridge_protocol::{Check, Ending, Op, Report, limits::*};

use crate::{Bookmark, Engine};

#[derive(Clone, Copy)]
struct PollEntry {
    start: Bookmark,
    pause: u32,
    attempts: u16,
}

pub(crate) struct Batch {
    polls: [PollEntry; MAX_POLLS],
    misses: [[u8; 2]; MAX_POLLS],
    poll_count: usize,
    next_check: Option<Check>,
    ticks: u64,
    /// Counts the batches.
    number: u32,
}

/// A place between two ops of a batch.
#[derive(Clone, Copy)]
pub(crate) struct Position {
    batch: u32,
    bookmark: Bookmark,
    polls: usize,
    ticks: u64,
}

/// What to do about a failed check.
pub(crate) enum Miss {
    Retry { from: Bookmark, pause: u32 },
    GiveUp(Ending),
}

impl Batch {
    pub(crate) const fn new() -> Self {
        Self {
            polls: [PollEntry { start: Bookmark::START, pause: 0, attempts: 0 }; MAX_POLLS],
            misses: [[0; 2]; MAX_POLLS],
            poll_count: 0,
            next_check: None,
            ticks: 0,
            number: 0,
        }
    }

    pub(crate) fn clear(&mut self, engine: &mut impl Engine) {
        engine.clear();
        self.poll_count = 0;
        self.next_check = None;
        self.ticks = 0;
        self.number = self.number.wrapping_add(1);
    }

    /// Adds an op that the interlock has admitted.
    pub(crate) fn push(&mut self, engine: &mut impl Engine, op: Op, starts_sample: bool) {
        match op {
            Op::Step { signals, ticks } => {
                if starts_sample {
                    engine.push_sample(self.next_check.take());
                }
                engine.push_step(signals, ticks);
                self.ticks += u64::from(ticks);
            }
            Op::Poll { check, pause, attempts } => {
                self.push_poll(PollEntry { start: engine.bookmark(), pause, attempts });
                self.next_check = Some(check);
            }
            Op::Gate => {
                engine.push_gate();
                self.ticks += u64::from(GATE);
            }
        }
    }

    /// The end of the batch so far. `None` between a poll and the sample that it checks.
    pub(crate) fn position(&self, engine: &impl Engine) -> Option<Position> {
        self.next_check.is_none().then(|| Position {
            batch: self.number,
            bookmark: engine.bookmark(),
            polls: self.poll_count,
            ticks: self.ticks,
        })
    }

    /// Adds the ops between two positions again, with the data lines in `inverted` inverted, once
    /// the interlock has admitted them again. Returns `false` if they must be pushed one by one.
    pub(crate) fn push_copy(
        &mut self,
        engine: &mut impl Engine,
        [from, to]: &[Position; 2],
        inverted: u8,
    ) -> bool {
        let here = engine.bookmark();
        let may_copy = from.batch == self.number && self.next_check.is_none();
        if !(may_copy && engine.push_copy(from.bookmark, to.bookmark, inverted)) {
            return false;
        }
        for index in from.polls..to.polls {
            let PollEntry { start, pause, attempts } = self.polls[index];
            let start = Bookmark {
                offset: here.offset + (start.offset - from.bookmark.offset),
                samples: here.samples + (start.samples - from.bookmark.samples),
            };
            self.push_poll(PollEntry { start, pause, attempts });
        }
        self.ticks += to.ticks - from.ticks;
        true
    }

    fn push_poll(&mut self, poll: PollEntry) {
        self.polls[self.poll_count] = poll;
        self.misses[self.poll_count] = [0; 2];
        self.poll_count += 1;
    }

    /// An upper bound on one play, in microseconds. A shift spares the Cortex-M0+ a division.
    pub(crate) fn longest_play_us(&self, pause: u32) -> u64 {
        const { assert!(TICK_NS * 64 <= 1000) };
        (self.ticks + u64::from(pause)) >> 6
    }

    /// Counts a miss against the poll that checked the last of `samples_taken`, if there is one.
    pub(crate) fn miss(&mut self, samples_taken: usize) -> Option<Miss> {
        let checked = |poll: &PollEntry| usize::from(poll.start.samples) + 1;
        let index =
            self.polls[..self.poll_count].binary_search_by_key(&samples_taken, checked).ok()?;
        let misses = u16::from_le_bytes(self.misses[index]) + 1;
        self.misses[index] = misses.to_le_bytes();
        let PollEntry { start, pause, attempts } = self.polls[index];
        Some(if misses < attempts {
            Miss::Retry { from: start, pause }
        } else {
            Miss::GiveUp(Ending::NeverReady { poll: index as u16 })
        })
    }

    pub(crate) fn report<'a>(&'a self, ending: Ending, samples: &'a [u8]) -> Report<'a> {
        Report { ending, samples, misses: self.misses[..self.poll_count].as_flattened() }
    }
}
