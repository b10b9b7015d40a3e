//! One chip behind its pins: what it makes of strobes and clocks, timely or not.
//!
//! A strobe or bit stays pending until the next one, since only then is its hold time known.
//! One that misses a threshold goes wrong in the plainest way: a short pulse or cycle is not
//! noticed, late or early data is latched inverted, and a late or early address picks the other
//! register. A lenient part differs: it makes of malformed traffic what the checker does.

use lcdproof_bus::{
    Access, Bus, Interface, Line, Lines, Param, Time, Transfer,
    decode::{
        Extent, Framed, Framer, Ignored, Interval, Latched, Listener, NibblePairer, Paired,
        ReadStart, Strobe,
    },
};
use lcdproof_glass::{Frame, Glass};

use super::answer::{Answer, Drive};
use crate::{
    Busy, Part, Profile, Straps,
    model::{Context, Output},
    part::PortDefect,
    twist::Chip,
};

/// Half of the blink period. No datasheet gives a figure.
const BLINK_PHASE: Time = Time::ms(400);
/// How many transfers keep the status busy for all of [`Part::busy_flag`]. After them that time
/// ends with the first status read. A driver that ignores the status is still caught, and one that
/// polls does not fill its trace with status reads.
const SLOWEST_TRANSFERS: u64 = 256;

#[derive(Debug, Clone, Copy)]
enum Symbol {
    Strobe(Latched),
    Bit(bool),
}

#[derive(Debug, Clone, Copy)]
struct Pending {
    at: Time,
    symbol: Symbol,
    wrong_data: bool,
    wrong_register: bool,
}

pub(super) struct Socket {
    chip: Box<dyn Chip>,
    part: Part,
    enable: Line,
    dead: bool,
    serial: bool,
    levels: Lines,
    pending: Option<Pending>,
    busy_until: Time,
    /// Until when the status shows busy. That may be after the chip can take the next byte.
    flag_until: Time,
    /// How many transfers have made the chip busy.
    executed: u64,
    answer: Option<Answer>,
    /// The byte that the current read is putting out.
    read_byte: u8,
    nibbles: NibblePairer,
    /// On four wires, how long a function set takes by the datasheet.
    narrowing_takes: Option<Time>,
    framer: Framer,
    /// Set by a defect that loses the rest of a serial frame.
    frame_lost: bool,
}

impl Socket {
    pub(super) fn new(
        profile: &Profile,
        interface: Interface,
        part: &Part,
        index: usize,
        enable: Line,
    ) -> Self {
        Self {
            chip: (profile.controller.chip)(profile, part, index),
            part: part.clone(),
            enable,
            dead: part.dead_chips.contains(&index),
            serial: false,
            levels: Lines::NONE,
            pending: None,
            busy_until: Time::MIN,
            flag_until: Time::MIN,
            executed: 0,
            answer: None,
            read_byte: 0,
            nibbles: NibblePairer::default(),
            narrowing_takes: (interface == Interface::FourBit)
                .then(|| profile.busy_time(Busy(0)).limit),
            framer: Framer::idle(),
            frame_lost: false,
        }
    }

    pub(super) fn enable(&self) -> Line {
        self.enable
    }

    /// Starts listening on `bus`.
    pub(super) fn attach(&mut self, bus: Bus, levels: Lines) {
        self.commit();
        self.serial = bus == Bus::Serial;
        self.levels = levels;
        self.answer = None;
    }

    /// Takes note of new levels, before the decoder reports what they mean.
    #[inline]
    pub(super) fn follow(&mut self, levels: Lines) {
        if Straps::from_levels(levels) != Straps::from_levels(self.levels) {
            self.commit();
        }
        let selected = self.serial && (levels & !self.levels).contains(Line::SERIAL_CS);
        self.frame_lost |=
            selected && levels.contains(Line::SCLK) && self.has(PortDefect::NeedsClockIdleLow);
        self.levels = levels;
    }

    #[inline]
    pub(super) fn drive(&self, at: Time) -> Drive {
        self.answer.map_or(Drive::Off, |answer| answer.drive(at))
    }

    /// What this chip adds to a sample.
    pub(super) fn sampled(&self, at: Time) -> u8 {
        self.answer.map_or(0xFF, |answer| answer.sampled(at, self.part.lenient))
    }

    #[inline]
    pub(super) fn next_output_change(&self, after: Time) -> Time {
        self.answer.map_or(Time::MAX, |answer| answer.next_change(after))
    }

    pub(super) fn glass(&mut self) -> Glass {
        self.commit();
        let glass = self.chip.glass(Straps::from_levels(self.levels), &self.part.rom);
        if !self.dead {
            return glass;
        }
        let frame = Frame::new(glass.frame.width(), glass.frame.height());
        Glass { frame, blinked: None, text: vec![String::new(); glass.text.len()] }
    }

    fn has(&self, defect: PortDefect) -> bool {
        self.part.port_defects.contains(&defect)
    }

    fn context(part: &Part, levels: Lines, at: Time) -> Context<'_> {
        let blinked = at.as_ps() / BLINK_PHASE.as_ps() % 2 == 1;
        Context { straps: Straps::from_levels(levels), rom: &part.rom, blinked }
    }

    #[inline]
    fn is_short(&self, interval: Interval) -> bool {
        let length = interval.length();
        // A lenient part takes the address that the decoder found, as the checker does.
        let is_excused = self.part.lenient && length < Time::ZERO;
        interval.extent == Extent::Whole && length < self.part.timing[interval.param] && !is_excused
    }

    fn is_busy(&self, at: Time) -> bool {
        let is_not_ready = at < self.flag_until || self.chip.awaits_status();
        at < self.busy_until || (self.part.insists_on_status && is_not_ready)
    }

    /// Acts on the pending strobe or bit.
    #[inline]
    fn commit(&mut self) {
        let Some(Pending { at, symbol, wrong_data, wrong_register }) = self.pending.take() else {
            return;
        };
        match symbol {
            Symbol::Bit(high) => self.shift_in(at, high != wrong_data),
            Symbol::Strobe(latched) => {
                let Transfer { access, byte } = latched.transfer;
                let register =
                    if wrong_register { access.register().other() } else { access.register() };
                let transfer = Transfer {
                    access: Access::new(register, access.is_read()),
                    byte: if wrong_data { !byte } else { byte },
                };
                self.latch(Latched { transfer, ..latched });
            }
        }
    }

    fn is_dropped(&self, latched: Latched) -> bool {
        latched.transfer.access != Access::Status && self.is_busy(latched.accepted)
    }

    fn latch(&mut self, strobe: Latched) {
        if self.chip.is_four_bit() {
            if let Some(byte) = self.pair(strobe) {
                let swapped =
                    byte.transfer.access == Access::Write && self.has(PortDefect::LowNibbleFirst);
                let value = byte.transfer.byte.rotate_left(if swapped { 4 } else { 0 });
                self.execute(Transfer { byte: value, ..byte.transfer }, byte.latched);
            }
        } else if !self.is_dropped(strobe) {
            self.execute(strobe.transfer, strobe.latched);
            if let Some(time) = self.narrowing_takes.filter(|_| self.chip.is_four_bit()) {
                self.nibbles.narrowed(strobe.latched + time);
            }
        }
    }

    /// The byte that a nibble completes, unless the chip is too busy to take it.
    fn pair(&mut self, nibble: Latched) -> Option<Latched> {
        if self.part.lenient {
            match self.nibbles.push(nibble)? {
                Paired::Byte(byte) => Some(byte).filter(|&byte| !self.is_dropped(byte)),
                Paired::Mismatch(_) => None,
            }
        } else if self.is_dropped(nibble) {
            None
        } else {
            self.nibbles.push_in_turn(nibble)
        }
    }

    #[inline]
    fn shift_in(&mut self, at: Time, high: bool) {
        match self.framer.push(high) {
            Some(Framed::Sync(cut))
                if cut.is_some() && self.has(PortDefect::ResyncsOnlyOnSelect) =>
            {
                self.frame_lost = true
            }
            Some(Framed::Sync(_)) if self.has(PortDefect::OneByteASync) => self.frame_lost = false,
            Some(Framed::Byte(transfer, error))
                if !self.frame_lost && (error.is_none() || self.part.lenient) =>
            {
                self.frame_lost = self.has(PortDefect::OneByteASync);
                if !self.is_busy(at) {
                    self.execute(transfer, at);
                }
            }
            _ => {}
        }
    }

    fn execute(&mut self, transfer: Transfer, at: Time) {
        if let Some(busy) = self.chip.transfer(transfer, Self::context(&self.part, self.levels, at))
        {
            let flag = self.part.busy_flag.get(busy.0).copied().unwrap_or_default();
            self.busy_until = at + self.part.busy[busy.0];
            self.flag_until = self.busy_until.max(at + flag);
            self.executed += 1;
        } else if transfer.access == Access::Status && self.executed > SLOWEST_TRANSFERS {
            self.flag_until = self.busy_until;
        }
    }

    /// The byte for a read that starts now.
    fn fetch(&self, access: Access, at: Time) -> u8 {
        let busy = at < self.flag_until;
        let byte = match self.chip.peek(access, busy, Self::context(&self.part, self.levels, at)) {
            Output::Data(byte) if access == Access::Read && self.is_busy(at) => !byte,
            Output::Data(byte) => byte,
            Output::Dummy(stale) => self.part.dummy.unwrap_or(stale),
        };
        let swapped = access == Access::Read
            && self.chip.is_four_bit()
            && self.has(PortDefect::ReadsLowNibbleFirst);
        byte.rotate_left(if swapped { 4 } else { 0 })
    }

    fn restart(&mut self) {
        self.chip.reset();
        (self.busy_until, self.flag_until) = (Time::MIN, Time::MIN);
        (self.nibbles, self.framer) = (NibblePairer::default(), Framer::idle());
    }

    fn end_answer(&mut self, at: Time) {
        if let Some(answer) = &mut self.answer {
            answer.end(at, self.part.timing[Param::OutputHold]);
        }
    }
}

impl Listener for Socket {
    #[inline]
    fn interval(&mut self, interval: Interval) {
        if interval.param == Param::ResetPulse {
            if !self.is_short(interval) {
                self.restart();
            }
        } else if self.is_short(interval)
            && let Some(pending) = &mut self.pending
        {
            match interval.param {
                Param::DataSetup | Param::DataHold | Param::SidSetup | Param::SidHold => {
                    pending.wrong_data = true
                }
                Param::AddressSetup | Param::AddressHold => pending.wrong_register = true,
                _ => self.pending = None,
            }
        }
    }

    fn read_starts(&mut self, start: ReadStart) {
        self.commit();
        if self.dead {
            return;
        }
        let access = Access::new(start.register, true);
        let is_second_nibble =
            self.nibbles.awaited().is_some_and(|awaited| awaited == access || !self.part.lenient);
        if !is_second_nibble {
            self.read_byte = self.fetch(access, start.at);
        }
        let byte = if is_second_nibble { self.read_byte << 4 } else { self.read_byte };
        let hurried = start.intervals.into_iter().flatten().any(|interval| self.is_short(interval));
        let valid_from = start.at + self.part.timing[Param::ReadDelay];
        let is_live =
            access == Access::Status && !is_second_nibble && !self.part.busy_flag.is_empty();
        let turns_ready = (is_live && start.at < self.flag_until)
            .then(|| (self.flag_until, self.fetch(access, self.flag_until)));
        self.answer =
            Some(Answer::new(if hurried { !byte } else { byte }, valid_from, turns_ready));
    }

    fn strobe(&mut self, strobe: Strobe) {
        self.commit();
        self.end_answer(strobe.end);
        let symbol = Symbol::Strobe(Latched::of(&strobe));
        self.pending =
            Some(Pending { at: strobe.end, symbol, wrong_data: false, wrong_register: false });
    }

    #[inline]
    fn bit(&mut self, at: Time, high: bool) {
        self.commit();
        self.pending = Some(Pending {
            at,
            symbol: Symbol::Bit(high),
            wrong_data: false,
            wrong_register: false,
        });
    }

    fn deselected(&mut self, _: Time) {
        self.commit();
        self.frame_lost = false;
        if !self.has(PortDefect::IgnoresDeselect) {
            self.framer.deselect();
        }
    }

    fn read_ends(&mut self, at: Time) {
        self.end_answer(at);
    }

    fn reset(&mut self, _: Time) {
        self.commit();
        if self.part.lenient {
            self.restart();
        }
    }

    fn ignored(&mut self, at: Time, _: Ignored) {
        self.end_answer(at);
    }
}
