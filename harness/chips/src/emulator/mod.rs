//! A module that is driven only by pin levels in virtual time.

mod answer;
mod socket;
mod wires;

use lcdproof_bus::{Bus, Change, Interface, Level, Line, Lines, Pins, Time, decode::Decoder};
use lcdproof_glass::Glass;

use crate::{Controller, Part, Profile};
use answer::Drive;
use socket::Socket;
use wires::Wires;

/// An emulated module and the wires to it.
///
/// The host [sets](Emulator::set) its pins and then lets time [pass](Emulator::advance). What an
/// analyzer on the connector would record comes out as a trace.
pub struct Emulator {
    controller: &'static Controller,
    interface: Interface,
    has_mode_pin: bool,
    wires: Wires,
    sockets: Vec<Socket>,
    /// Made when the first levels arrive, and again when PSB picks the other bus.
    decoders: Vec<Decoder>,
    bus: Bus,
    now: Time,
    host: Pins,
    /// Levels that the host has set at `now`, and may yet change within that instant.
    pending: Option<Pins>,
    traced: Option<Pins>,
}

impl Emulator {
    /// A module that has just been powered, at time zero, with the bus at rest.
    pub fn new(profile: &Profile, interface: Interface, part: &Part) -> Self {
        let bus = profile.bus(interface);
        let host = Pins::driven(bus.resting_levels()).with(Lines::DATA, Level::Floating);
        let sockets = profile
            .enables()
            .iter()
            .enumerate()
            .map(|(index, &enable)| Socket::new(profile, interface, part, index, enable));
        Self {
            controller: profile.controller,
            interface,
            has_mode_pin: profile.lines().contains(Line::Mode),
            wires: Wires::new(profile, interface, part),
            sockets: sockets.collect(),
            decoders: Vec::new(),
            bus,
            now: Time::ZERO,
            host,
            pending: Some(host),
            traced: None,
        }
    }

    pub fn now(&self) -> Time {
        self.now
    }

    /// Makes the next change that is reported a trace's first: it gives every level.
    pub fn restart_trace(&mut self) {
        self.traced = None;
    }

    /// Sets the host's pins as of now. Data lines that it does not drive are [`Level::Floating`].
    #[inline]
    pub fn set(&mut self, host: Pins) {
        self.pending = Some(host);
    }

    /// Lets `time` pass.
    #[inline]
    pub fn advance_untraced(&mut self, time: Time) {
        self.now = self.begin(time);
    }

    /// Lets `time` pass, and reports each change on the wires.
    #[inline]
    pub fn advance(&mut self, time: Time, trace: &mut impl FnMut(Change)) {
        let end = self.begin(time);
        while self.now < end {
            let pins = self.on_the_wires();
            if self.traced.replace(pins) != Some(pins) {
                trace(Change { at: self.now, pins });
            }
            self.now = self
                .sockets
                .iter()
                .fold(end, |next, socket| next.min(socket.next_output_change(self.now)));
        }
    }

    /// What the host reads on DB7 to DB0 now, before any levels that it set in this same instant.
    pub fn sample(&self) -> u8 {
        let host_drives = !self.host.undefined & Lines::DATA;
        // The bus is pulled low for a read, and otherwise rests high.
        let module = match self.output() {
            Some(byte) => self.wires.at_host(byte),
            None => self.wires.at_host_over(0xFF, 0xFF),
        };
        Lines(module.into()).overlay(host_drives, self.host.high).data()
    }

    /// The levels on DB7 to DB0 now, for a model of a board. A line that the module does not drive
    /// has its level in `charge`, or with `None` has been pulled up.
    ///
    /// The module's wiring defects are weak ones. They overcome a pull-up, but not a fresh charge.
    pub fn sample_over(&self, charge: Option<u8>) -> u8 {
        match (self.output(), charge) {
            (None, Some(charge)) => charge,
            (output, _) => self.wires.at_host_over(output.unwrap_or(0xFF), charge.unwrap_or(0xFF)),
        }
    }

    /// What the chips put out, if any of them does.
    fn output(&self) -> Option<u8> {
        let byte = self.sockets.iter().fold(0xFF, |bus, socket| bus & socket.sampled(self.now));
        let is_driving = |socket: &Socket| socket.drive(self.now) != Drive::Off;
        (byte != 0xFF || self.sockets.iter().any(is_driving)).then_some(byte)
    }

    /// What can be seen now.
    pub fn glass(&mut self) -> Glass {
        let shares = self.sockets.iter_mut().map(Socket::glass);
        shares.reduce(Glass::stack).expect("a module has at least one chip")
    }

    /// Ends the present instant if any time is to pass, and says when that time will be over.
    #[inline]
    fn begin(&mut self, time: Time) -> Time {
        let end = self.now + time.max(Time::ZERO);
        if let Some(host) = self.pending.take_if(|_| end > self.now) {
            self.apply(host);
        }
        end
    }

    /// Lets the chips see the host's new levels.
    #[inline]
    fn apply(&mut self, host: Pins) {
        self.host = host;
        let levels = self.wires.at_chips(host);
        let change = Change { at: self.now, pins: Pins::driven(levels) };
        let bus = self.strapped_bus(levels);
        if bus != self.bus || self.decoders.is_empty() {
            return self.attach(bus, change);
        }
        for (decoder, socket) in self.decoders.iter_mut().zip(&mut self.sockets) {
            socket.follow(levels);
            decoder.feed(change, socket);
        }
    }

    #[inline]
    fn strapped_bus(&self, levels: Lines) -> Bus {
        match self.controller.parallel_bus {
            Bus::M6800 if self.has_mode_pin && levels.contains(Line::Mode) => Bus::M6800,
            Bus::M6800 if self.has_mode_pin => Bus::Serial,
            _ => self.controller.bus(self.interface),
        }
    }

    #[cold]
    fn attach(&mut self, bus: Bus, change: Change) {
        self.bus = bus;
        let interface = if bus == Bus::Serial { Interface::Serial } else { Interface::EightBit };
        let attach = |socket: &mut Socket| {
            socket.attach(bus, change.pins.high);
            Decoder::new(self.controller.port(interface, socket.enable()), change, socket)
        };
        self.decoders = self.sockets.iter_mut().map(attach).collect();
    }

    /// The host's levels, with the module's on the data lines while it drives them.
    #[inline]
    fn on_the_wires(&self) -> Pins {
        let wired = self.interface.data_lines();
        let mut pins = self.host;
        for socket in &self.sockets {
            let drive = socket.drive(self.now);
            let contended = !(pins.undefined & pins.high) & wired;
            pins = match drive {
                Drive::Off => continue,
                Drive::Settling => pins,
                Drive::Valid(byte) => {
                    pins.overlay(wired, Pins::driven(Lines(self.wires.at_host(byte).into())))
                }
            }
            .with(contended, Level::Unknown);
        }
        pins
    }
}
