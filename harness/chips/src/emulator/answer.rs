//! What a chip puts on the data lines during a read.

use lcdproof_bus::Time;

/// What a chip is doing to the data lines.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Drive {
    Off,
    /// Its drivers are on, but the data is not valid yet.
    Settling,
    Valid(u8),
}

/// A chip's answer to one read strobe.
#[derive(Debug, Clone, Copy)]
pub(super) struct Answer {
    byte: u8,
    valid_from: Time,
    /// [`Time::MAX`] until the strobe ends.
    valid_until: Time,
    /// When a busy status turns to ready during the strobe, and what it is then.
    turns_ready: Option<(Time, u8)>,
}

impl Answer {
    pub(super) fn new(byte: u8, valid_from: Time, turns_ready: Option<(Time, u8)>) -> Self {
        Self { byte, valid_from, valid_until: Time::MAX, turns_ready }
    }

    /// Ends the read at `at`, unless it has ended already. The byte stays for `hold`.
    pub(super) fn end(&mut self, at: Time, hold: Time) {
        if self.valid_until == Time::MAX {
            self.valid_until = at + hold;
            self.turns_ready.take_if(|(from, _)| *from >= at);
        }
    }

    #[inline]
    pub(super) fn drive(&self, at: Time) -> Drive {
        if at >= self.valid_until {
            Drive::Off
        } else if at >= self.valid_from {
            Drive::Valid(self.byte_at(at))
        } else {
            Drive::Settling
        }
    }

    /// What the host reads. Just outside the valid time it is as wrong as can be, unless the part
    /// is `lenient`: then the host reads the pull-ups, as it would on a real bus.
    pub(super) fn sampled(&self, at: Time, lenient: bool) -> u8 {
        const LINGERS: Time = Time::ns(100);
        if (self.valid_from..=self.valid_until).contains(&at) {
            self.byte_at(at)
        } else if !lenient && at <= self.valid_until + LINGERS {
            !self.byte_at(at)
        } else {
            0xFF
        }
    }

    #[inline]
    pub(super) fn next_change(&self, after: Time) -> Time {
        if after >= self.valid_until {
            return Time::MAX;
        }
        let turns_ready = self.turns_ready.map_or(Time::MAX, |(from, _)| from);
        let ahead = [self.valid_from, turns_ready].into_iter().filter(|&at| at > after);
        ahead.fold(self.valid_until, Time::min)
    }

    #[inline]
    fn byte_at(&self, at: Time) -> u8 {
        self.turns_ready.filter(|&(from, _)| at >= from).map_or(self.byte, |(_, ready)| ready)
    }
}
