//! The 6800 and 8080 buses.
//!
//! Where a line moves in the same instant as a strobe's edge, it is taken to have moved on the
//! side that a working driver intends: before the start, and after the end.

use super::{
    Extent, Hold, Ignored, Instant, Interval, Listener, Port, ReadStart, Since, Strobe,
    pulse::{Active, AddressMove, Addressing, DataHistory, Origin, Pulse, Surroundings},
};
use crate::{Access, Bus, Change, Line, Lines, Param, Pins, Register, Time};

#[derive(Debug, Clone)]
pub(super) struct ParallelDecoder {
    port: Port,
    strobe_lines: Lines,
    address_lines: Lines,
    address_since: Since,
    data_since: Since,
    address_hold: Hold,
    data_hold: Hold,
    previous_start: Option<Time>,
    /// When the last pulse of any kind ended, or else when the trace began.
    idle_since: Time,
    pulse: Option<Pulse>,
}

impl ParallelDecoder {
    pub(super) fn new(port: Port, first: Change, levels: Lines) -> Self {
        let (strobe_lines, address_lines) = match port.bus {
            Bus::I8080 => (Line::RD.only() | Line::WR | Line::Select, Line::CD.only()),
            _ => (port.enable.only(), Line::Rs.only() | Line::Rw | Line::Select),
        };
        let mut decoder = Self {
            port,
            strobe_lines,
            address_lines,
            address_since: Since::start_of_trace(first.at),
            data_since: Since::start_of_trace(first.at),
            address_hold: Hold::new(Param::AddressHold),
            data_hold: Hold::new(Param::DataHold),
            previous_start: None,
            idle_since: first.at,
            pulse: None,
        };
        decoder.pulse =
            decoder.active(levels).map(|active| decoder.open(active, first, Origin::BeforeTrace));
        decoder
    }

    #[inline]
    pub(super) fn feed(&mut self, now: &Instant, listener: &mut impl Listener) {
        if !now.moved.intersects(self.strobe_lines) {
            return self.follow_lines(now, listener);
        }
        if self.port.bus == Bus::I8080 {
            self.watch_8080_strobes(now, listener);
        }
        let active = self.active(now.levels);
        if let Some(pulse) = self.pulse.take_if(|pulse| Some(pulse.active) != active) {
            self.close(pulse, now, listener);
        }
        self.follow_lines(now, listener);
        if let (Some(active), None) = (active, self.pulse) {
            self.begin(active, now, listener);
        }
    }

    pub(super) fn end_holds(&mut self, at: Time, listener: &mut impl Listener) {
        self.address_hold.end(at, Extent::AtLeast, listener);
        self.data_hold.end(at, Extent::AtLeast, listener);
    }

    fn active(&self, levels: Lines) -> Option<Active> {
        if self.port.bus != Bus::I8080 {
            return levels.contains(self.port.enable).then_some(Active::Enable);
        }
        match (levels.contains(Line::Select), levels.contains(Line::RD), levels.contains(Line::WR))
        {
            (true, _, _) | (_, true, true) => None,
            (_, false, true) => Some(Active::Read),
            (_, true, false) => Some(Active::Write),
            (_, false, false) => Some(self.pulse.map_or(Active::Write, |pulse| pulse.active)),
        }
    }

    /// Whether /RD, /WR and /CE are all low.
    fn is_overlap(&self, levels: Lines) -> bool {
        self.port.bus == Bus::I8080 && !levels.intersects(self.strobe_lines)
    }

    fn watch_8080_strobes(&mut self, now: &Instant, listener: &mut impl Listener) {
        if self.is_overlap(now.levels) && !self.is_overlap(now.levels_before) && !now.in_reset {
            listener.overlap(now.at);
            if let Some(pulse) = &mut self.pulse {
                pulse.overlapped = true;
            }
        }
        let write_ended = now.levels.contains(Line::WR) && !now.levels_before.contains(Line::WR);
        if write_ended && now.levels_before.contains(Line::Select) {
            listener.ignored(now.at, Ignored::Deselected);
        }
    }

    #[inline]
    fn follow_lines(&mut self, now: &Instant, listener: &mut impl Listener) {
        if now.moved.intersects(self.address_lines) {
            self.address_hold.end(now.at, Extent::Whole, listener);
            self.address_since = Since::edge(now.at);
            if self.pulse.is_some() {
                self.follow_address_in_pulse(now, listener);
            }
        }
        if now.moved.intersects(self.port.data_lines) {
            self.data_hold.end(now.at, Extent::Whole, listener);
            self.data_since = Since::edge(now.at);
            if let Some(pulse) = &mut self.pulse {
                pulse.data.follow(now, self.port.data_lines);
            }
        }
    }

    fn follow_address_in_pulse(&mut self, now: &Instant, listener: &mut impl Listener) {
        let Some(pulse) = &mut self.pulse else { return };
        let is_selected = !now.levels.contains(Line::Select);
        let first_move = AddressMove { at: now.at, before: now.before, data: pulse.data };
        pulse.first_move.get_or_insert(first_move);
        pulse.address_moves = pulse.address_moves | now.moved & self.address_lines;
        pulse.selected |= is_selected;

        let Pulse { active, start, origin, .. } = *pulse;
        let access = self.access(active, now.after);
        if access.is_read() && is_selected && !now.in_reset && origin != Origin::Overlap {
            // C/D need only be set up for the end of the strobe, so its move costs a read no time.
            let at = if active == Active::Read { start } else { now.at };
            listener.read_starts(ReadStart {
                at,
                register: access.register(),
                intervals: [None; 2],
            });
        } else {
            listener.read_ends(now.at);
        }
    }

    fn open(&self, active: Active, change: Change, origin: Origin) -> Pulse {
        Pulse {
            active,
            start: change.at,
            origin,
            opening: change.pins,
            address_since: self.address_since,
            first_move: None,
            address_moves: Lines::NONE,
            selected: active != Active::Enable || !change.pins.high.contains(Line::Select),
            overlapped: false,
            data: DataHistory::default(),
        }
    }

    fn begin(&mut self, active: Active, now: &Instant, listener: &mut impl Listener) {
        let origin = if active == Active::Read && self.is_overlap(now.levels_before) {
            Origin::Overlap
        } else if now.before.undefined.intersects(now.moved & self.strobe_lines) {
            Origin::Undefined
        } else {
            Origin::Edge
        };
        let mut pulse = self.open(active, Change { at: now.at, pins: now.after }, origin);
        if now.moved.intersects(self.port.data_lines) {
            pulse.data.follow(now, self.port.data_lines);
        }
        let access = self.access(active, now.after);
        if access.is_read() && pulse.selected && !now.in_reset && origin != Origin::Overlap {
            let setup = (active == Active::Enable)
                .then(|| self.address_since.until(Param::AddressSetup, now.at));
            let intervals = [setup, self.cycle(now.at)];
            listener.read_starts(ReadStart { at: now.at, register: access.register(), intervals });
        }
        self.pulse = Some(pulse);
    }

    fn cycle(&self, start: Time) -> Option<Interval> {
        self.previous_start.map(|previous| Interval::new(Param::Cycle, previous, start))
    }

    fn access(&self, active: Active, pins: Pins) -> Access {
        let high = pins.known_high();
        let when_high: Register = self.port.register_when_high;
        let register = if high.contains(Line::Rs) { when_high } else { when_high.other() };
        Access::new(
            register,
            active == Active::Read || (active == Active::Enable && high.contains(Line::Rw)),
        )
    }

    fn why_ignored(&self, pulse: &Pulse, now: &Instant) -> Option<Ignored> {
        let half_set_up =
            now.before.undefined.intersects(self.address_lines | self.port.data_lines);
        if now.in_reset {
            Some(Ignored::InReset)
        } else if pulse.origin == Origin::BeforeTrace
            || (pulse.origin == Origin::Undefined && half_set_up)
        {
            Some(Ignored::Truncated)
        } else {
            (!pulse.selected).then_some(Ignored::Deselected)
        }
    }

    fn close(&mut self, pulse: Pulse, now: &Instant, listener: &mut impl Listener) {
        let end = now.at;
        let around = Surroundings {
            idle_for: pulse.start - std::mem::replace(&mut self.idle_since, end),
            idle_is_whole: self.previous_start.is_some(),
            last_address_move: self.address_since.at,
            end,
        };
        if let Some(why) = self.why_ignored(&pulse, now) {
            return listener.ignored(end, why);
        }
        if pulse.origin == Origin::Overlap {
            return;
        }
        let addressing = pulse.addressing(around, now.levels_before);
        if let Addressing::Deselected = addressing {
            return listener.ignored(end, Ignored::Deselected);
        }
        self.end_holds(end, listener);

        let address =
            if let Addressing::LeftEarly(_) = addressing { pulse.opening } else { now.before };
        let access = self.access(pulse.active, address);
        // Once the chip has turned away, the data lines no longer belong to this transfer.
        let cut_short = match addressing {
            Addressing::LeftEarly(first)
                if access.is_read() || pulse.address_moves != Line::Rs.only() =>
            {
                Some(first)
            }
            _ => None,
        };
        let (data, history) = match cut_short {
            Some(first) => (first.before, first.data),
            None => self.data_at_the_end(&pulse, access, now),
        };
        let defined = !data.undefined.intersects(self.port.data_lines);
        let answered = history.before_contention.filter(|_| access.is_read() && !defined);
        let came_late = matches!(addressing, Addressing::InRest | Addressing::Late);
        let other_enable = (Line::E.only() | Line::E2).with(self.port.enable, false);
        let strobe = Strobe {
            start: pulse.start,
            end,
            access,
            data: answered.unwrap_or((data.high & self.port.data_lines).data()),
            defined,
            settling: history.settling,
            contended: history.contended && access.is_read(),
            addressed_late: matches!(addressing, Addressing::InRest)
                .then_some(self.address_since.at),
            addressed_at: if came_late { self.address_since.at } else { pulse.start },
            address_moves: pulse.address_moves,
            overlapped: pulse.overlapped,
            other_enabled: now.levels_before.intersects(other_enable),
        };
        listener.strobe(strobe);
        self.measure_pulse(&pulse, &strobe, listener);
        self.measure_address(&pulse, addressing, now, listener);
        if !access.is_read() && cut_short.is_none() {
            self.measure_data(&strobe, now, listener);
        }
    }

    /// A module that answers in the same instant as the strobe ends has still answered.
    #[inline]
    fn data_at_the_end(&self, pulse: &Pulse, access: Access, now: &Instant) -> (Pins, DataHistory) {
        let (data_lines, mut history) = (self.port.data_lines, pulse.data);
        let answers_now = access.is_read()
            && !history.contended
            && now.before.undefined.intersects(data_lines)
            && !now.after.undefined.intersects(data_lines);
        if answers_now {
            history.follow(now, data_lines);
        }
        (if answers_now { now.after } else { now.before }, history)
    }

    fn measure_pulse(&mut self, pulse: &Pulse, strobe: &Strobe, listener: &mut impl Listener) {
        let param = if strobe.access.is_read() { Param::ReadPulse } else { Param::WritePulse };
        let extent = if pulse.origin == Origin::Edge { Extent::Whole } else { Extent::AtLeast };
        listener.interval(
            Interval::new(param, strobe.addressed_late.unwrap_or(strobe.start), strobe.end)
                .with_extent(extent),
        );
        if let Some(cycle) = self.cycle(strobe.start) {
            listener.interval(cycle);
        }
        self.previous_start = Some(strobe.start);
    }

    fn measure_address(
        &mut self,
        pulse: &Pulse,
        addressing: Addressing,
        now: &Instant,
        listener: &mut impl Listener,
    ) {
        let end = now.at;
        let reference = if pulse.active == Active::Enable { pulse.start } else { end };
        let since = match addressing {
            _ if now.before.undefined.intersects(self.address_lines) => Some(Since::edge(end)),
            Addressing::Late => Some(self.address_since),
            // A rise of E that the chip was not selected for needs no address.
            _ => pulse.opened_selected().then_some(pulse.address_since),
        };
        if let Some(since) = since {
            listener.interval(since.until(Param::AddressSetup, reference));
        }
        if pulse.active != Active::Enable && now.moved.intersects(self.address_lines) {
            listener
                .interval(Interval::new(Param::AddressSetup, end, end).with_extent(Extent::Tied));
        }
        match addressing {
            Addressing::LeftEarly(first) => {
                listener.interval(Interval::new(Param::AddressHold, end, first.at));
            }
            _ => self.address_hold.since = Some(end),
        }
    }

    fn measure_data(&mut self, strobe: &Strobe, now: &Instant, listener: &mut impl Listener) {
        let end = strobe.end;
        // Data that has no logic level when it is latched was never set up.
        let since = if strobe.defined { self.data_since } else { Since::edge(end) };
        listener.interval(since.until(Param::DataSetup, end));
        if now.moved.intersects(self.port.data_lines) {
            listener.interval(Interval::new(Param::DataSetup, end, end).with_extent(Extent::Tied));
        }
        self.data_hold.since = Some(end);
    }
}
