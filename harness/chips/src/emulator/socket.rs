//! One chip behind its pins: what it makes of strobes and clocks, timely or not.
//!
//! A strobe or bit stays pending until the next one, since only then is its hold time known.
//! One that misses a threshold goes wrong in the plainest way: a short pulse or cycle is not
//! noticed, late or early data is latched inverted, and a late or early address picks the other
//! register.

use lcdproof_bus::{
    Access, Bus, Line, Lines, Param, Time, Transfer,
    decode::{Extent, Framed, Framer, Ignored, Interval, Listener, ReadStart, Strobe},
};
use lcdproof_glass::{Frame, Glass};

use crate::{
    Part, Profile, Straps,
    model::{Context, Output},
    part::PortDefect,
    twist::Chip,
};

/// Half of the blink period. No datasheet gives a figure.
const BLINK_PHASE: Time = Time::ms(400);

/// What a chip is doing to the data lines.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Drive {
    Off,
    /// Its drivers are on, but the data is not valid yet.
    Settling,
    Valid(u8),
}

#[derive(Debug, Clone, Copy)]
struct Answer {
    byte: u8,
    valid_from: Time,
    valid_until: Time,
}

#[derive(Debug, Clone, Copy)]
enum Symbol {
    Strobe { access: Access, data: u8, start: Time },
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
    answer: Option<Answer>,
    /// The byte that the current read is putting out.
    read_byte: u8,
    /// In 4-bit mode, the first half of a byte.
    first_nibble: Option<u8>,
    framer: Framer,
    /// Set by a defect that loses the rest of a serial frame.
    frame_lost: bool,
}

impl Socket {
    pub(super) fn new(profile: &Profile, part: &Part, index: usize, enable: Line) -> Self {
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
            answer: None,
            read_byte: 0,
            first_nibble: None,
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
        match self.answer {
            Some(answer) if at >= answer.valid_until => Drive::Off,
            Some(answer) if at >= answer.valid_from => Drive::Valid(answer.byte),
            Some(_) => Drive::Settling,
            None => Drive::Off,
        }
    }

    /// What this chip adds to a sample. Just outside its valid time it is as wrong as can be.
    pub(super) fn sampled(&self, at: Time) -> u8 {
        const LINGERS: Time = Time::ns(100);
        match self.answer {
            Some(answer) if (answer.valid_from..=answer.valid_until).contains(&at) => answer.byte,
            Some(answer) if at <= answer.valid_until + LINGERS => !answer.byte,
            _ => 0xFF,
        }
    }

    #[inline]
    pub(super) fn next_output_change(&self, after: Time) -> Time {
        match self.answer {
            Some(answer) if after >= answer.valid_until => Time::MAX,
            Some(answer) if after >= answer.valid_from => answer.valid_until,
            Some(answer) => answer.valid_from.min(answer.valid_until),
            None => Time::MAX,
        }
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
        interval.extent == Extent::Whole && interval.length() < self.part.timing[interval.param]
    }

    fn is_busy(&self, at: Time) -> bool {
        at < self.busy_until || (self.part.insists_on_status && self.chip.awaits_status())
    }

    /// Acts on the pending strobe or bit.
    #[inline]
    fn commit(&mut self) {
        let Some(Pending { at, symbol, wrong_data, wrong_register }) = self.pending.take() else {
            return;
        };
        match symbol {
            Symbol::Bit(high) => self.shift_in(at, high != wrong_data),
            Symbol::Strobe { access, data, start } => {
                let register =
                    if wrong_register { access.register().other() } else { access.register() };
                let access = Access::new(register, access.is_read());
                self.latch(
                    Transfer { access, byte: if wrong_data { !data } else { data } },
                    start,
                    at,
                );
            }
        }
    }

    fn latch(&mut self, mut transfer: Transfer, start: Time, end: Time) {
        if transfer.access != Access::Status
            && self.is_busy(if transfer.access.is_read() { start } else { end })
        {
            return;
        }
        if self.chip.is_four_bit() {
            let Some(first) = self.first_nibble.take() else {
                return self.first_nibble = Some(transfer.byte & 0xF0);
            };
            let swapped = transfer.access == Access::Write && self.has(PortDefect::LowNibbleFirst);
            transfer.byte = (first | transfer.byte >> 4).rotate_left(if swapped { 4 } else { 0 });
        }
        self.execute(transfer, end);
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
            Some(Framed::Byte(transfer, None)) if !self.frame_lost => {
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
            self.busy_until = at + self.part.busy[busy.0];
            self.flag_until = self.busy_until.max(at + self.part.busy_flag[busy.0]);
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

    fn end_answer(&mut self, at: Time) {
        if let Some(answer) = self.answer.as_mut().filter(|answer| answer.valid_until == Time::MAX)
        {
            answer.valid_until = at + self.part.timing[Param::OutputHold];
        }
    }
}

impl Listener for Socket {
    #[inline]
    fn interval(&mut self, interval: Interval) {
        if interval.param == Param::ResetPulse {
            if !self.is_short(interval) {
                self.chip.reset();
                self.flag_until = Time::MIN;
                (self.busy_until, self.first_nibble, self.framer) =
                    (Time::MIN, None, Framer::idle());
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
        if self.first_nibble.is_none() {
            self.read_byte = self.fetch(Access::new(start.register, true), start.at);
        }
        let byte = if self.first_nibble.is_some() { self.read_byte << 4 } else { self.read_byte };
        let hurried = start.intervals.into_iter().flatten().any(|interval| self.is_short(interval));
        let valid_from = start.at + self.part.timing[Param::ReadDelay];
        self.answer = Some(Answer {
            byte: if hurried { !byte } else { byte },
            valid_from,
            valid_until: Time::MAX,
        });
    }

    fn strobe(&mut self, strobe: Strobe) {
        self.commit();
        self.end_answer(strobe.end);
        let data = if strobe.access.is_read() {
            self.answer.map_or(0, |answer| answer.byte)
        } else {
            strobe.data
        };
        let symbol = Symbol::Strobe { access: strobe.access, data, start: strobe.start };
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

    fn reset(&mut self, _: Time) {
        self.commit();
    }

    fn ignored(&mut self, at: Time, _: Ignored) {
        self.end_answer(at);
    }
}
