//! The state machines that make the edges.
//!
//! The player takes three kinds of word. Each but the first ends by jumping to the code for the
//! next word, so that no cycle is spent on telling them apart:
//!
//! | Word | Bits, from the lowest | Ticks |
//! |---|---|---|
//! | single | signals:19, unused:8, ones:5 | 1, and a single or a pair must follow |
//! | pair | signals:19, next:5, unused:8 | 2 |
//! | wait | count:27, next:5 | count + 3, and 1 more if it is entered as a gate |

use core::ops::Range;

use lcdproof_bridge_protocol::{Signals, limits};
use pio::OutDestination;

use crate::machine::{Block, Config, Fifos, Machine, jump};
use crate::{dma, pins};

const PLAYER: Machine = Machine { block: Block::Pio0, index: 0 };
/// Turns the data pins around behind the shifter's direction pin.
const TURNER: Machine = Machine { block: Block::Pio0, index: 1 };

const PAIR: u8 = 9;
const GATE: u8 = 11;
const WAIT: u8 = 12;
const END: u8 = 15;
const TURNER_ORIGIN: u8 = 16;
/// The first address that these programs leave free.
pub const CODE_END: u8 = 21;

const WAIT_OVERHEAD: u32 = 3;
const WAIT_NEXT_AT: u32 = 27;
const PAIR_NEXT_AT: u32 = Signals::COUNT as u32;
const SINGLE: u32 = 0x1F << WAIT_NEXT_AT;

// A step of three ticks adds one more single to a run of them.
const _: () = assert!(PAIR as u32 == limits::MAX_SINGLE_TICKS + 1);
const _: () = assert!(limits::GATE == WAIT_OVERHEAD + 1 && limits::MAX_TICKS <= 1 << WAIT_NEXT_AT);
const _: () = assert!(pins::OUTWARD == 16 && Signals::COUNT == 19);

pub type Words = [u32; 2 * limits::MAX_STEPS];

pub struct Player {
    words: &'static mut Words,
    length: usize,
    /// The last word with a `next` field, and where that field is in it.
    link: Option<(usize, u32)>,
    /// How many singles follow that word.
    singles: u8,
}

impl Player {
    pub fn new(words: &'static mut Words) -> Self {
        let player = pio::pio_asm!(
            "out pins, 32",
            "out pins, 32",
            "out pins, 32",
            "out pins, 32",
            "out pins, 32",
            "out pins, 32",
            "out pins, 32",
            "out pins, 32",
            "out pins, 32",
            "public pair:",
            "out pins, 19",
            "out pc, 13",
            "public gate:",
            "wait 1 irq 0",
            "public hold:",
            "out x, 27",
            "count:",
            "jmp x-- count",
            "out pc, 5",
            "public end:",
            "jmp end",
        );
        let at = player.public_defines;
        assert!([at.pair, at.gate, at.hold, at.end] == [PAIR, GATE, WAIT, END].map(i32::from));
        let config = Config {
            out_count: Signals::COUNT,
            autopull: true,
            fifos: Fifos::OnlyTx,
            ..Config::default()
        };
        PLAYER.install(&player.program, 0, config);
        PLAYER.force(OutDestination::PINS, Signals::resting(0).0);
        PLAYER.force(OutDestination::PINDIRS, !Signals::DATA.0);

        let turner = pio::pio_asm!(
            "mov osr, !null",
            "wait 1 gpio 16",
            "out pindirs, 32",
            "wait 0 gpio 16",
            // The last `out` has shifted zeros in.
            "out pindirs, 32",
        );
        let config = Config { out_count: pins::DATA_COUNT, ..Config::default() };
        TURNER.install(&turner.program, TURNER_ORIGIN, config);
        TURNER.set_enabled(true);
        Self { words, length: 0, link: None, singles: 0 }
    }

    pub fn clear(&mut self) {
        self.stop();
        (self.length, self.link, self.singles) = (0, None, 0);
    }

    pub fn length(&self) -> usize {
        self.length
    }

    pub fn push_step(&mut self, signals: Signals, ticks: u32) {
        if ticks == 1 || ticks == 3 {
            self.push_word(SINGLE | signals.0);
            self.singles += 1;
        }
        if ticks >= 2 {
            self.push_linked(PAIR - self.singles, signals.0, PAIR_NEXT_AT);
        }
        match ticks {
            ..4 => {}
            4 => self.push_linked(PAIR, signals.0, PAIR_NEXT_AT),
            5.. => self.push_linked(WAIT, ticks - 2 - WAIT_OVERHEAD, WAIT_NEXT_AT),
        }
    }

    pub fn push_gate(&mut self) {
        self.push_linked(GATE, 0, WAIT_NEXT_AT);
    }

    /// Appends a copy of some whole steps and gates, with the data lines in `inverted` inverted.
    /// They begin with a step. Returns `false`, and does nothing, if they end in a single.
    #[inline(never)]
    pub fn push_copy(&mut self, words: Range<usize>, inverted: u8) -> bool {
        let (pushed, free) = self.words.split_at_mut(self.length);
        let original = &pushed[words];
        let Some((&last, others)) = original.split_last().filter(|&(&it, _)| !is_single(it)) else {
            return false;
        };
        // As for the player itself, only the word before says whether a word is a wait.
        let mut is_wait = false;
        for (copy, &word) in free.iter_mut().zip(others) {
            let next = if is_wait {
                *copy = word;
                word >> WAIT_NEXT_AT
            } else {
                *copy = word ^ u32::from(inverted);
                // A single has no such field, and gives a number that is no address.
                word >> PAIR_NEXT_AT
            };
            is_wait = next == WAIT.into() || next == GATE.into();
        }
        let entry = PAIR - self.singles - leading_singles(original);
        self.length += others.len();
        let (last, next_at) = match is_wait {
            true => (last, WAIT_NEXT_AT),
            false => (last ^ u32::from(inverted), PAIR_NEXT_AT),
        };
        self.push_linked(entry, last & ((1 << next_at) - 1), next_at);
        true
    }

    /// Stops, with the pins as they are.
    pub fn stop(&mut self) {
        PLAYER.set_enabled(false);
        dma::STEPS.abort();
        PLAYER.reset();
    }

    pub fn force(&mut self, signals: Signals) {
        self.stop();
        PLAYER.force(OutDestination::PINS, signals.0);
    }

    /// Gets ready to wait `pause` ticks and then play from the step at word `offset`.
    pub fn prepare(&mut self, offset: usize, pause: u32) {
        self.stop();
        let words = &self.words[offset..self.length];
        let singles = leading_singles(words);
        PLAYER.preload((pause - WAIT_OVERHEAD) | u32::from(PAIR - singles) << WAIT_NEXT_AT);
        PLAYER.execute(jump(WAIT));
        // SAFETY: the words are static, and `clear` aborts the channel before they change.
        unsafe { dma::STEPS.feed(PLAYER, words) };
        while dma::STEPS.is_busy() && !PLAYER.tx_is_full() {}
        PLAYER.take_tx_stall();
    }

    pub fn start(&mut self) {
        PLAYER.set_enabled(true);
    }

    pub fn is_at_gate(&self) -> bool {
        PLAYER.address() == GATE
    }

    pub fn is_at_end(&self) -> bool {
        PLAYER.address() == END
    }

    /// Whether DMA fell behind. The player never waits for a word otherwise: it ends in a loop.
    pub fn starved(&mut self) -> bool {
        PLAYER.take_tx_stall()
    }

    /// Adds a word that ends the batch, and points the word that did so far at `entry`.
    fn push_linked(&mut self, entry: u8, payload: u32, next_at: u32) {
        if let Some((index, at)) = self.link.replace((self.length, next_at)) {
            self.words[index] ^= u32::from(END ^ entry) << at;
        }
        self.singles = 0;
        self.push_word(payload | u32::from(END) << next_at);
    }

    fn push_word(&mut self, word: u32) {
        self.words[self.length] = word;
        self.length += 1;
    }
}

fn is_single(word: u32) -> bool {
    word & SINGLE == SINGLE
}

fn leading_singles(words: &[u32]) -> u8 {
    words.iter().take_while(|&&word| is_single(word)).count() as u8
}
