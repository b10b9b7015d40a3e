//! One chip's share of a trace: from strobes and bits to bytes, and the rules on the way.

mod execution;
mod nibbles;
mod phase;
mod reads;
mod start_up;

use lcdproof_bus::{
    Access, Bus, Change, Interface, Level, Line, Param, Register, Time,
    decode::{
        Framed, Framer, FramingError, Ignored, Interval, Latched, Listener, NibblePairer, Strobe,
    },
};
use lcdproof_chips::{
    Effect, Monitor, Profile, Start,
    rule::{ADDRESS_WHILE_ENABLED, CLOCK_WHILE_DESELECTED, RD_WR_OVERLAP, Rule, SERIAL_FRAMING},
};

use crate::{
    Decoded, Options, Shared,
    ledger::{Entry, Owner},
};
use nibbles::WithoutWarnings;
use phase::Phase;

#[derive(Clone)]
pub(crate) struct Lane {
    chip: usize,
    pub(crate) monitor: Box<dyn Monitor>,
    /// When the trace began.
    began: Time,
    /// Whether the chip has had a transfer that was no status read.
    has_started: bool,
    /// Whether the bus was quiet for the chip's power-on time before that.
    waited_first: bool,
    /// When the last transfer that was no status read was latched.
    latched: Option<Time>,
    /// The register that it went to.
    register: Register,
    /// Whether a status has shown ready since.
    seen_ready: bool,
    /// Whether the last strobe or bit ended a byte.
    between_bytes: bool,
    last_edge: Time,

    nibbles: NibblePairer,
    held_back: Vec<Strobe>,
    pub(crate) phase: Option<Phase>,
    /// While the phase is only a guess, the kind of every nibble so far.
    guessed_phase_of: Option<Access>,

    framer: Framer,
    /// Bits before the first sync byte of a trace that began inside a frame.
    pub(crate) bits_before_sync: u64,
    synchronised: bool,
}

impl Lane {
    pub(crate) fn new(profile: &Profile, options: &Options, chip: usize) -> Self {
        Self {
            chip,
            monitor: (profile.controller.monitor)(profile, options.interface, options.start),
            began: Time::ZERO,
            has_started: false,
            waited_first: false,
            latched: None,
            register: Register::Control,
            seen_ready: false,
            between_bytes: false,
            last_edge: Time::MIN,
            nibbles: NibblePairer::default(),
            held_back: Vec::new(),
            phase: None,
            guessed_phase_of: None,
            framer: Framer::idle(),
            bits_before_sync: 0,
            synchronised: options.start == Start::PowerOn,
        }
    }

    /// Takes note of the trace's first levels.
    pub(crate) fn begin(&mut self, first: Change) {
        self.began = first.at;
        self.synchronised |= first.pins.level(Line::SERIAL_CS) == Level::Low;
        if !self.synchronised {
            self.framer = Framer::mid_stream();
        }
    }

    /// The transfer that the last strobe or bit is part of.
    fn owner(&self) -> Owner {
        if self.between_bytes {
            Owner::Named(self.monitor.to_string())
        } else {
            Owner::Next(self.chip, self.last_edge)
        }
    }
}

/// A lane while it listens to its decoder.
pub(crate) struct Ear<'a, 'b> {
    pub(crate) lane: &'a mut Lane,
    pub(crate) shared: &'a mut Shared,
    pub(crate) sink: &'a mut (dyn FnMut(Decoded) + 'b),
}

impl Ear<'_, '_> {
    pub(crate) fn finish(&mut self, end: Time) {
        self.release_held_back(None);
        // A capture may stop anywhere. Only a silence longer than the host's own pace ends its work.
        let [before, last] = self.shared.latches;
        if self.shared.options.complete || end - last > (last - before) * 2 {
            let owner = self.lane.owner();
            self.lane.monitor.finish(&mut Entry {
                ledger: &mut self.shared.ledger,
                at: last,
                wait: None,
                owner,
            });
        }
    }

    fn bus(&self) -> Bus {
        self.shared.profile.bus(self.shared.options.interface)
    }

    #[inline]
    fn check(&mut self, rule: &Rule, at: Time, kept: bool, detail: std::fmt::Arguments) {
        let (ledger, lane) = (&mut self.shared.ledger, &self.lane);
        ledger.check(ledger.slot(rule), at, kept, detail, || lane.owner());
    }

    /// Counts a strobe or bit, unless PSB says that the chip is not listening to this bus.
    #[inline]
    fn takes(&mut self, parallel: bool) -> bool {
        let deaf =
            self.shared.pins.level(Line::Mode) == (!parallel).into() && self.bus() != Bus::I8080;
        *if deaf { &mut self.shared.idle.other_bus } else { &mut self.shared.idle.taken } += 1;
        !deaf
    }

    fn byte(&mut self, byte: Latched) {
        let Latched { transfer, latched, .. } = byte;
        let (lane, shared) = (&mut *self.lane, &mut *self.shared);
        if std::mem::take(&mut shared.strobe_was_undefined) {
            let is_serial = shared.options.interface == Interface::Serial;
            let why = "the strobe or clock was x or z between two transfers, so it may have pulsed";
            shared
                .ledger
                .doubt_whole(if is_serial { Param::ClockHigh } else { Param::WritePulse }, why);
        }
        // A byte that goes to two chips at once crosses the bus once.
        if shared.latches[1] != latched {
            shared.transfers += 1;
            shared.first_start.get_or_insert(byte.accepted);
            shared.latches = [shared.latches[1], latched];
        }
        let wait = if transfer.access == Access::Status {
            // The host may have seen a ready status where the trace shows none.
            lane.seen_ready |= !byte.defined || lane.monitor.ready().is_shown_by(transfer.byte);
            None
        } else {
            if !std::mem::replace(&mut lane.has_started, true) {
                self.check_power_on_wait(byte);
            }
            self.check_execution(byte)
        };
        let (lane, shared) = (&mut *self.lane, &mut *self.shared);
        let straps = shared.straps();
        if let Some(timeline) = &mut shared.ledger.timeline {
            let effect = lane.monitor.effect(transfer);
            timeline.before(lane.chip, &*lane.monitor, straps, latched, effect);
        }
        let owner = Owner::Next(lane.chip, latched);
        let mut entry = Entry { ledger: &mut shared.ledger, at: latched, wait, owner };
        if !byte.defined {
            lane.monitor.observe_spoiled(transfer, straps);
        } else if lane.guessed_phase_of.is_some() {
            lane.monitor.observe(transfer, straps, &mut WithoutWarnings(entry));
        } else {
            lane.monitor.observe(transfer, straps, &mut entry);
        }
        lane.between_bytes = true;
        shared.ledger.name_owner(lane.chip, latched, &lane.monitor);
        (self.sink)(Decoded { at: latched, chip: lane.chip, transfer, instruction: &lane.monitor });
    }

    /// Warns of an address that came while E rested high.
    fn check_rest(&mut self, strobe: &Strobe) {
        let rule = &ADDRESS_WHILE_ENABLED;
        if let Some(at) = strobe.addressed_late {
            let has_moved = |line| strobe.address_moves.contains(line);
            let moved = match (has_moved(Line::Rs), has_moved(Line::Select)) {
                (true, true) => "RS and /CS",
                (true, false) => "RS",
                (false, _) => "/CS",
            };
            self.check(rule, at, false, format_args!("{moved} moved while E was high"));
        } else if !strobe.access.is_read() {
            self.check(rule, strobe.end, true, format_args!(""));
        }
    }

    fn framing(&mut self, at: Time, error: Option<FramingError>) {
        match error {
            Some(error) => self.check(&SERIAL_FRAMING, at, false, format_args!("{error}")),
            None => self.check(&SERIAL_FRAMING, at, true, format_args!("")),
        }
    }

    /// Reports what belongs to no transfer.
    fn stray(&mut self, rule: &Rule, at: Time, detail: std::fmt::Arguments) {
        let ledger = &mut self.shared.ledger;
        ledger.check(ledger.slot(rule), at, false, detail, || Owner::None);
    }
}

impl Listener for Ear<'_, '_> {
    #[inline]
    fn interval(&mut self, interval: Interval) {
        let lane = &self.lane;
        self.shared.ledger.interval(interval, || {
            if interval.param == Param::ResetPulse { Owner::None } else { lane.owner() }
        });
    }

    fn strobe(&mut self, mut strobe: Strobe) {
        if !self.takes(true) {
            return;
        }
        (self.lane.between_bytes, self.lane.last_edge) = (false, strobe.end);
        if strobe.access.is_read() {
            strobe.defined = self.check_read(&strobe);
        }
        // R/W that moves has broken a setup or hold time, and left open what the chip made of it.
        strobe.defined &= !strobe.address_moves.contains(Line::Rw);
        self.check_rest(&strobe);
        if self.bus() == Bus::I8080 && self.shared.options.probed.contains(Line::RD) {
            self.check(&RD_WR_OVERLAP, strobe.end, true, format_args!(""));
        }
        self.nibble_or_byte(strobe);
    }

    #[inline]
    fn bit(&mut self, at: Time, high: bool) {
        if !self.takes(false) {
            return;
        }
        (self.lane.between_bytes, self.lane.last_edge) = (false, at);
        // One rise before any frame only takes SCLK to its resting level. The chip waits for 1s.
        if !high && self.lane.synchronised && self.shared.idle.taken == 1 {
            return;
        }
        match self.lane.framer.push(high) {
            None => self.lane.bits_before_sync += u64::from(!self.lane.synchronised),
            Some(Framed::Sync(None)) if !self.lane.synchronised => {
                (self.lane.synchronised, self.lane.bits_before_sync) =
                    (true, self.lane.bits_before_sync.saturating_sub(4));
            }
            Some(Framed::Sync(None)) => {}
            Some(Framed::Sync(Some(error)) | Framed::Error(error)) => {
                self.stray(&SERIAL_FRAMING, at, format_args!("{error}"))
            }
            Some(Framed::Byte(transfer, error)) => {
                self.byte(Latched {
                    transfer,
                    defined: error.is_none(),
                    accepted: at,
                    latched: at,
                });
                self.framing(at, error);
                if self.shared.options.probed.contains(Line::SERIAL_CS) {
                    self.check(&CLOCK_WHILE_DESELECTED, at, true, format_args!(""));
                }
            }
        }
    }

    fn deselected(&mut self, at: Time) {
        self.lane.synchronised = true;
        if let Some(error) = self.lane.framer.deselect() {
            self.stray(&SERIAL_FRAMING, at, format_args!("{error}"));
        }
    }

    fn reset(&mut self, at: Time) {
        self.release_held_back(None);
        self.shared.strobe_was_undefined = false;
        let lane = &mut *self.lane;
        let straps = self.shared.straps();
        if let Some(timeline) = &mut self.shared.ledger.timeline {
            timeline.before(lane.chip, &*lane.monitor, straps, at, Some(Effect::Display));
        }
        lane.monitor.reset();
        (lane.latched, lane.guessed_phase_of) = (None, None);
        (lane.nibbles, lane.framer) = (NibblePairer::default(), Framer::idle());
        lane.between_bytes = false;
        lane.synchronised = true;
    }

    fn ignored(&mut self, at: Time, why: Ignored) {
        let idle = &mut self.shared.idle;
        idle.count(why);
        // One rise before any frame only takes SCLK to its resting level.
        let setting_up = idle.taken == 0 && idle.deselected == 1;
        if why == Ignored::Deselected && !setting_up && self.bus() == Bus::Serial {
            self.stray(&CLOCK_WHILE_DESELECTED, at, format_args!("SCLK rose while CS was low"));
        }
    }

    fn overlap(&mut self, at: Time) {
        self.stray(&RD_WR_OVERLAP, at, format_args!("/RD and /WR were both low"));
    }
}
