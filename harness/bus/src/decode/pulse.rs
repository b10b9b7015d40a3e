//! What happens on the other lines while a parallel strobe is active.

use super::{Instant, Settling, Since};
use crate::{Line, Lines, Pins, Time};

/// E may be high this long for a strobe, so it takes a clear contrast to show a shorter rest.
const LONG_STROBE: Time = Time::us(2);
/// E that is high this long is at rest, however long it was low before.
const LONG_REST: Time = Time::ms(1);

/// Which strobe is active.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Active {
    Enable,
    Read,
    Write,
}

/// How a pulse started.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Origin {
    Edge,
    /// The strobe had no logic level before.
    Undefined,
    BeforeTrace,
    /// /RD fell during a write, and is still low after it. That is no read of its own.
    Overlap,
}

/// What the data lines have done since a pulse started.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct DataHistory {
    pub(super) settling: Option<Settling>,
    pub(super) contended: bool,
    /// The byte that had appeared on the lines before they turned to `x`.
    pub(super) before_contention: Option<u8>,
}

impl DataHistory {
    pub(super) fn follow(&mut self, now: &Instant, data_lines: Lines) {
        let from = (!now.before.undefined.intersects(data_lines))
            .then(|| (now.before.high & data_lines).data());
        let turns_unknown =
            (now.moved & now.after.undefined & !now.after.high).intersects(data_lines);
        if turns_unknown && !self.contended {
            self.contended = true;
            self.before_contention = self.settling.and(from);
        }
        self.settling = Some(Settling { at: now.at, from });
    }
}

/// The first move of an address line during a pulse, with the bus as it was just before.
#[derive(Debug, Clone, Copy)]
pub(super) struct AddressMove {
    pub(super) at: Time,
    pub(super) before: Pins,
    pub(super) data: DataHistory,
}

/// What the moves of the address lines make of a pulse.
#[derive(Debug, Clone, Copy)]
pub(super) enum Addressing {
    /// They did not move.
    Steady,
    /// Some working drivers rest E high and pulse it low, so RS or the select moves while it is
    /// high. The transfer counts from that move.
    InRest,
    /// The address came after the start of the pulse.
    Late,
    /// The address left before the end of the pulse.
    LeftEarly(AddressMove),
    /// The chip was deselected while E rested high, so the fall of E is not meant for it.
    Deselected,
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Pulse {
    pub(super) active: Active,
    pub(super) start: Time,
    pub(super) origin: Origin,
    pub(super) opening: Pins,
    pub(super) address_since: Since,
    pub(super) first_move: Option<AddressMove>,
    /// Which address lines have moved since the start.
    pub(super) address_moves: Lines,
    /// Whether the chip has been selected at any time since the start.
    pub(super) selected: bool,
    /// Whether /RD and /WR have been low together since the start.
    pub(super) overlapped: bool,
    pub(super) data: DataHistory,
}

/// The times around a pulse that tell a strobe from a rest.
#[derive(Debug, Clone, Copy)]
pub(super) struct Surroundings {
    /// How long the strobe was inactive before, and whether that was between two pulses.
    pub(super) idle_for: Time,
    pub(super) idle_is_whole: bool,
    pub(super) last_address_move: Time,
    pub(super) end: Time,
}

impl Pulse {
    /// `closing` has the levels just before the end.
    #[inline]
    pub(super) fn addressing(&self, around: Surroundings, closing: Lines) -> Addressing {
        let Some(first) = self.first_move else { return Addressing::Steady };
        if self.active != Active::Enable {
            return Addressing::Late;
        }
        let Surroundings { last_address_move: last, end, .. } = around;
        let is_rest = self.is_a_rest(first.at, around);
        let is_selected = !closing.contains(Line::Select);
        // R/W turns the module's outputs on, so neither it nor the RS of a read may ever move.
        let may_move = Line::Select.only().with(Line::Rs, !closing.contains(Line::Rw));
        if is_rest && is_selected && (self.address_moves & !may_move).is_empty() {
            return Addressing::InRest;
        }
        if is_rest && !is_selected && end - last > LONG_STROBE {
            return Addressing::Deselected;
        }
        // A move counts against the nearer edge. But an address that the chip was not selected for
        // cannot have left early, and neither can one that left long before the end of a rest.
        let could_leave = self.opened_selected() && (!is_rest || end - first.at <= LONG_STROBE);
        if could_leave && end - first.at < last - self.start {
            Addressing::LeftEarly(first)
        } else {
            Addressing::Late
        }
    }

    pub(super) fn opened_selected(&self) -> bool {
        self.active != Active::Enable || !self.opening.high.contains(Line::Select)
    }

    /// Whether E's high time is a pause between pulses that go low, and no mere long strobe.
    fn is_a_rest(&self, first_move: Time, around: Surroundings) -> bool {
        let Surroundings { idle_for: low, idle_is_whole, last_address_move, end } = around;
        let (high, before_the_move) = (end - self.start, first_move - self.start);
        if high <= LONG_STROBE {
            return high > low * 4 && idle_is_whole;
        }
        let is_far_from_the_edges = before_the_move.min(end - last_address_move) > LONG_STROBE;
        high > low * 4 || before_the_move > low || (high > LONG_REST && is_far_from_the_edges)
    }
}
