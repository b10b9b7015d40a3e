//! From nibbles to bytes, on the 4-bit bus.

use super::Strobe;
use crate::{Access, Time, Transfer};

/// A byte or a nibble that has crossed the bus.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Latched {
    /// A nibble is the high half of its byte.
    pub transfer: Transfer,
    /// Whether the bus showed its value for certain.
    pub defined: bool,
    /// When the chip had to be ready for it.
    pub accepted: Time,
    /// When the chip had all of it.
    pub latched: Time,
}

impl Latched {
    /// What one strobe carried.
    #[inline]
    pub fn of(strobe: &Strobe) -> Self {
        let accepted = if strobe.access.is_read() { strobe.addressed_at } else { strobe.end };
        let transfer = Transfer { access: strobe.access, byte: strobe.data };
        Self { transfer, defined: strobe.defined, accepted, latched: strobe.end }
    }

    fn followed_by(self, second: Self) -> Self {
        let byte = self.transfer.byte & 0xF0 | second.transfer.byte >> 4;
        Self {
            transfer: Transfer { byte, ..second.transfer },
            defined: self.defined && second.defined,
            accepted: self.accepted,
            latched: second.latched,
        }
    }
}

/// What a nibble completed.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Paired {
    /// A whole byte.
    Byte(Latched),
    /// The nibble before it was of this other kind, and is dropped. This one starts a byte.
    Mismatch(Access),
}

/// Puts nibbles together.
#[derive(Debug, Clone, Default)]
pub struct NibblePairer {
    first: Option<Latched>,
    /// Until when the chip is busy with the strobe that took it from 8-bit to 4-bit mode, if that
    /// was the last one.
    narrowing_until: Option<Time>,
    /// Whether `first` may be no more than the second half of that instruction.
    maybe_tail: bool,
}

impl NibblePairer {
    /// Says that a lone nibble has just chosen 4-bit mode, and keeps the chip busy until then.
    pub fn narrowed(&mut self, busy_until: Time) {
        self.narrowing_until = Some(busy_until);
    }

    /// The kind of the byte of which only the first half has come.
    pub fn awaited(&self) -> Option<Access> {
        self.first.map(|first| first.transfer.access)
    }

    /// Pairs nibbles as the host meant them.
    ///
    /// The ST7920's 4-bit start-up flow sends its first function set as two nibbles, though the chip
    /// takes the first for all of it. The second is passed over, as a busy chip would.
    pub fn push(&mut self, nibble: Latched) -> Option<Paired> {
        let (access, bits) = (nibble.transfer.access, nibble.transfer.byte >> 4);
        if let Some(busy_until) = self.narrowing_until.take()
            && access == Access::Command
            && bits & 0b0011 == 0
        {
            if nibble.latched < busy_until {
                return None;
            }
            self.maybe_tail = bits == 0;
        }
        let first = self.first.replace(nibble)?;
        // A slow host's tail shows only now: the flow goes on with 20h, where 02h would be Home.
        if std::mem::take(&mut self.maybe_tail) && bits & 0b1101 == 0 {
            return None;
        }
        if first.transfer.access != access {
            return Some(Paired::Mismatch(first.transfer.access));
        }
        self.first = None;
        Some(Paired::Byte(first.followed_by(nibble)))
    }

    /// Pairs nibbles by counting them, whatever their kinds.
    pub fn push_in_turn(&mut self, nibble: Latched) -> Option<Latched> {
        let first = self.first.take();
        if first.is_none() {
            self.first = Some(nibble);
        }
        first.map(|first| first.followed_by(nibble))
    }
}
