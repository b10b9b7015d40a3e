//! What someone who only watches the bus can tell about a chip.
//!
//! A monitor keeps a model as if every transfer had landed, and keeps track of which parts of it
//! the trace has really shown. It raises nothing that rests on a part it had to assume.

use std::fmt;

use lcdproof_bus::{Access, Time, Transfer};
use lcdproof_glass::{Glass, Rom};

use crate::{
    Busy, Effect, Guess, Since, Straps, Unwritten,
    diagnosis::Clue,
    rule::{DUMMY_READ, READ_DATA, Rule},
};

/// What is known of a chip when a trace begins.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Start {
    /// It may have been running for any time.
    #[default]
    Unknown,
    /// It has just been powered.
    PowerOn,
}

impl Start {
    /// What a trace has shown before its first transfer.
    pub(crate) fn since(self) -> Option<Since> {
        (self == Self::PowerOn).then_some(Since::PowerOn)
    }
}

/// The status bits that say that the next transfer may go.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Ready {
    pub mask: u8,
    pub value: u8,
}

impl Ready {
    /// A busy flag on DB7.
    pub(crate) const BUSY_FLAG_CLEAR: Self = Self { mask: 0x80, value: 0 };

    pub fn is_shown_by(self, status: u8) -> bool {
        status & self.mask == self.value
    }
}

/// Where a monitor reports each time that it checks a rule.
pub trait Findings {
    /// `detail` says what went wrong, and is looked at only if the rule was not `kept`.
    fn check(&mut self, rule: &'static Rule, kept: bool, detail: fmt::Arguments);

    /// When the transfer that is being checked was latched, to the microsecond. `None` for a
    /// transfer that is followed and not judged.
    fn now(&self) -> Option<Time> {
        None
    }
}

/// For those who follow a chip's state and judge nothing.
impl Findings for () {
    fn check(&mut self, _: &'static Rule, _: bool, _: fmt::Arguments) {}
}

/// Follows one chip. Its `Display` is the last transfer, as a named instruction.
pub trait Monitor: fmt::Display + dyn_clone::DynClone + Send {
    fn reset(&mut self);
    fn observe(&mut self, transfer: Transfer, straps: Straps, findings: &mut dyn Findings);
    /// Follows a transfer whose byte the trace does not show for certain, as when the data lines had
    /// no level. The bus has a finding for that already, so the byte itself is not judged.
    fn observe_spoiled(&mut self, transfer: Transfer, straps: Straps) {
        self.observe(transfer, straps, &mut ());
        if matches!(transfer.access, Access::Command | Access::Write) {
            self.lose_track();
        }
    }
    /// Stops comparing reads with what was written so far, or at the present address.
    fn lose_track(&mut self) {}
    /// The host has finished: judges what it left half done.
    fn finish(&mut self, _findings: &mut dyn Findings) {}
    /// The busy time that `next` must wait out.
    fn busy_before(&self, next: Transfer) -> Option<Busy>;
    /// A longer busy time that applies if what the trace has not shown is otherwise, and why.
    fn doubtful_busy(&self) -> Option<(Busy, &'static str)> {
        None
    }
    fn ready(&self) -> Ready;
    fn glass(&self, straps: Straps, rom: &Rom) -> Glass;
    /// What the trace did not show and the picture rests on, as phrases.
    fn assumptions(&self) -> Vec<String>;
    /// Why the glass shows nothing whatever is in RAM, as a phrase.
    fn why_blank(&self) -> Option<&'static str>;

    /// How `next` would change the picture, if it would.
    fn effect(&self, _next: Transfer) -> Option<Effect> {
        None
    }

    /// The dots of this chip's glass that show RAM which the trace has not written.
    fn unwritten(&self, _straps: Straps) -> Unwritten {
        Unwritten::default()
    }

    /// The dots of this chip's glass that are drawn by a guess.
    fn guesses(&self, _straps: Straps) -> Vec<Guess> {
        Vec::new()
    }

    /// The slips in the driver's logic that the trace has shown so far.
    fn clues(&self) -> Vec<Clue> {
        Vec::new()
    }

    /// Whether the trace has written to the RAM.
    fn has_written(&self) -> bool {
        false
    }

    /// How long the chip needs from power-on to its first transfer, if its datasheet says.
    fn power_on_wait(&self) -> Option<Time> {
        None
    }

    /// Whether bytes cross the bus as two nibbles, if the trace has shown it.
    fn is_four_bit(&self) -> Option<bool> {
        Some(false)
    }

    /// Settles [`Monitor::is_four_bit`] from outside.
    fn assume_four_bit(&mut self, _four_bit: bool) {}

    /// What undoes any state that no start-up flow can.
    fn wind_down(&self) -> Vec<Transfer> {
        Vec::new()
    }
}

dyn_clone::clone_trait_object!(Monitor);

/// The guess that every controller with external RAM shares.
pub(crate) const RAM_REPEATS: &str = "that the board repeats its RAM above the last address";

/// Counts the reads since an address was set.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct DummyRead {
    /// `None` unless the last thing to move the address was setting it.
    reads: Option<usize>,
}

impl DummyRead {
    pub(crate) fn address_set(&mut self, findings: &mut dyn Findings) {
        self.end(findings);
        self.reads = Some(0);
    }

    pub(crate) fn read(&mut self, findings: &mut dyn Findings) {
        self.reads = self.reads.map(|reads| reads.saturating_add(1));
        if self.reads == Some(2) {
            findings.check(&DUMMY_READ, true, format_args!(""));
        }
    }

    /// Ends a run of reads, and says how long it was.
    pub(crate) fn end(&mut self, findings: &mut dyn Findings) -> usize {
        let reads = self.reads.take().unwrap_or(0);
        if reads == 1 {
            findings.check(
                &DUMMY_READ,
                false,
                format_args!("the only read after the address was set was the dummy"),
            );
        }
        reads
    }
}

pub(crate) fn check_read_data(findings: &mut dyn Findings, written: Option<u8>, read: u8) {
    if let Some(written) = written {
        findings.check(
            &READ_DATA,
            written == read,
            format_args!("read {read:02X}h where {written:02X}h was written"),
        );
    }
}
