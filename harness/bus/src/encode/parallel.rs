//! One cycle of the 6800 or 8080 bus. Time zero is the start of the strobe.
//!
//! Outside an interval that is driven exactly, its lines carry a decoy: the opposite level. Without
//! one, a line that happened not to change would meet any setup or hold time.

use super::{Encoder, Timeline};
use crate::{Access, Bus, Line, Lines, Param, Time};

/// How long before a read strobe the host lets go of data lines that it has pulled.
const RELEASE_BEFORE_STROBE: Time = Time::ns(24);
/// How long before a sample it does so at the latest, for a level shifter to turn around.
const RELEASE_BEFORE_SAMPLE: Time = Time::ns(88);

impl Encoder {
    /// `data` is the byte of a write, or the levels that the bus is pulled to before a read.
    pub(super) fn strobe(&mut self, access: Access, data: Option<u8>, after: Time) {
        let reading = access.is_read();
        let (read_width, sample_at) = self.read_timing();
        let write_width = self.strobe_width(Param::WritePulse);
        let width = if reading { read_width } else { write_width };

        // Reads and writes share one lead-in, so that strobes of either kind are a cycle apart.
        let earliest = self
            .address_at(read_width)
            .min(self.address_at(write_width))
            .min(self.data_at(write_width));
        let start = earliest.min(Time::ZERO) - self.gap();
        let tail = if reading {
            // The module may drive the bus for a while yet, and the next cycle may be a write.
            self.relaxed(Param::OutputHold).max(sample_at - width)
        } else {
            self.interval(Param::DataHold)
        };
        let end = (width + tail.max(self.interval(Param::AddressHold)) + self.gap())
            .max(start + self.interval(Param::Cycle));

        let mut timeline = Timeline::new(start, end);
        self.lay_out_address(&mut timeline, access, width);
        self.lay_out_strobe(&mut timeline, reading, width);
        timeline.drive_data(start, data.is_some());
        match data {
            Some(pull) if reading => self.lay_out_pull(&mut timeline, pull, sample_at),
            Some(byte) => self.lay_out_data(&mut timeline, byte, width),
            None => {}
        }
        if reading {
            timeline.sample(sample_at);
        }
        let origin = self.play(timeline, if reading { Time::ZERO } else { width }, after);
        if access != Access::Status {
            self.latched_at = origin + width;
        }
    }

    fn strobe_width(&self, param: Param) -> Time {
        self.interval(param).max(self.setup.step).max(Time::ps(1))
    }

    /// The width of a read strobe, and when to sample.
    fn read_timing(&self) -> (Time, Time) {
        let delay = self.interval(Param::ReadDelay);
        // A pulse-width limit below the access time is no use to a read.
        let width_is_usable =
            self.setup.limits[Param::ReadPulse] >= self.setup.limits[Param::ReadDelay];
        let (width, sample_at) = match (self.exact[Param::ReadPulse], self.exact[Param::ReadDelay])
        {
            (Some(_), None) if width_is_usable => {
                let width = self.strobe_width(Param::ReadPulse);
                (width, delay.min(width))
            }
            (Some(_), Some(_)) => (self.strobe_width(Param::ReadPulse).max(delay), delay),
            _ => (self.relaxed(Param::ReadPulse).max(delay + self.gap()), delay),
        };
        (width, self.exact[Param::OutputHold].map_or(sample_at, |hold| width + hold))
    }

    fn address_at(&self, width: Time) -> Time {
        match (self.setup.bus, self.exact[Param::AddressSetup]) {
            (Bus::I8080, Some(setup)) => width - setup,
            _ => Time::ZERO - self.interval(Param::AddressSetup),
        }
    }

    fn data_at(&self, width: Time) -> Time {
        width - self.interval(Param::DataSetup)
    }

    fn lay_out_address(&self, timeline: &mut Timeline, access: Access, width: Time) {
        let lines =
            if self.setup.bus == Bus::I8080 { Line::CD.only() } else { Line::Rs.only() | Line::Rw };
        let address = Lines::NONE
            .with(Line::Rs, access.register() == self.setup.register_when_high)
            .with(Line::Rw, access.is_read());
        if self.exact[Param::AddressSetup].is_some() {
            timeline.set(timeline.start, lines, !address);
        }
        // A read has to know its register before it can put data out.
        let latest = if access.is_read() { Time::ZERO } else { width };
        timeline.set(self.address_at(width).min(latest), lines, address);
        if let Some(hold) = self.exact[Param::AddressHold] {
            timeline.set(width + hold, lines, !address);
        }
    }

    fn lay_out_strobe(&self, timeline: &mut Timeline, reading: bool, width: Time) {
        let (lines, active) = match self.setup.bus {
            Bus::I8080 => (if reading { Line::RD } else { Line::WR }.only(), Lines::NONE),
            _ => (self.enables, Lines::ALL),
        };
        timeline.set(Time::ZERO, lines, active);
        timeline.set(width, lines, !active);

        // The 6800 bus times its select as an address line; the 8080 bus as a second strobe.
        let (select_at, deselect_at) = match self.setup.bus {
            Bus::I8080 if self.exact[Param::WritePulse].is_some() => (Time::ZERO, width),
            Bus::I8080 => {
                (timeline.start, width + self.gap().min(self.interval(Param::AddressHold)))
            }
            _ => (self.address_at(width), width + self.interval(Param::AddressHold)),
        };
        timeline.set(select_at, Line::Select, Lines::NONE);
        timeline.set(deselect_at, Line::Select, Lines::ALL);
    }

    fn lay_out_pull(&self, timeline: &mut Timeline, pull: u8, sample_at: Time) {
        let release = (Time::ZERO - RELEASE_BEFORE_STROBE).min(sample_at - RELEASE_BEFORE_SAMPLE);
        timeline.set(timeline.start, Lines::DATA, Lines(pull.into()));
        timeline.drive_data(release.round_down(self.setup.step).max(timeline.start), false);
    }

    fn lay_out_data(&self, timeline: &mut Timeline, data: u8, width: Time) {
        let value = Lines(data.into());
        let decoy = value.overlay(self.setup.interface.data_lines(), !value);
        timeline.set(timeline.start, Lines::DATA, value);
        if self.exact[Param::DataSetup].is_some() {
            timeline.set(timeline.start, Lines::DATA, decoy);
            timeline.set(self.data_at(width), Lines::DATA, value);
        }
        if let Some(hold) = self.exact[Param::DataHold] {
            timeline.set(width + hold, Lines::DATA, decoy);
        }
    }
}
