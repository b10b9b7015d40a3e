//! The checker: it judges any trace, wherever it came from, as a stream and in constant memory.

mod allowed;
mod floor;
mod frames;
mod idle;
mod lane;
mod ledger;
mod picture;
mod results;
mod sampling;
mod scope;
mod transition;
mod unprobed;

pub use frames::Draw;
pub use idle::NoTransfers;

use std::fmt;

use lcdproof_bus::{
    Bus, Change, Interface, Line, Lines, Pins, SampleRate, Time, Transfer, decode::Decoder,
};
use lcdproof_chips::{Allowances, Profile, Start, Straps, Supply, diagnosis::Clue, rule::Rule};
use lcdproof_glass::{Glass, Rom};
use lcdproof_record::TraceFindings;

use idle::Idle;
use lane::{Ear, Lane};
use ledger::Ledger;
use sampling::Sampling;
use scope::Scope;

/// What is known about a trace besides its levels.
#[derive(Debug, Clone)]
pub struct Options {
    pub interface: Interface,
    /// The lines whose levels the trace gives. The checker takes the others as a working bus has them.
    pub probed: Lines,
    /// `None` if the times are exact.
    pub sample_rate: Option<SampleRate>,
    /// How far two lines may be apart in the trace from how they are at the module.
    pub skew: Time,
    pub start: Start,
    /// Whether the trace goes on until the host has finished.
    pub complete: bool,
    /// Rules whose failure is accepted outright, each with the reason if there is one. For floors
    /// and common practice, see [`Checked::findings_allowing`].
    pub allowed: Vec<(&'static Rule, Option<String>)>,
}

impl Options {
    /// For a capture of unknown start and end, with exact times.
    pub fn capture(interface: Interface, probed: Lines) -> Self {
        Self {
            interface,
            probed,
            sample_rate: None,
            skew: Time::ZERO,
            start: Start::Unknown,
            complete: false,
            allowed: Vec::new(),
        }
    }

    /// For all that a host did, on every line, from power-on and with exact times.
    pub fn whole(interface: Interface) -> Self {
        Self { start: Start::PowerOn, complete: true, ..Self::capture(interface, Lines::ALL) }
    }
}

/// One byte of a trace, as its chip understands it.
pub struct Decoded<'a> {
    /// When it was latched.
    pub at: Time,
    /// Counted from 0.
    pub chip: usize,
    pub transfer: Transfer,
    pub instruction: &'a dyn fmt::Display,
}

/// What the chips of one module have in common while a trace is checked.
#[derive(Clone)]
struct Shared {
    profile: Profile,
    supply: Supply,
    options: Options,
    ledger: Ledger,
    idle: Idle,
    pins: Pins,
    transfers: u64,
    /// When the first transfer began, and when the last two were latched.
    first_start: Option<Time>,
    latches: [Time; 2],
    /// When the trace ended, once it has.
    end: Time,
    /// When the last read strobe ended, on whichever chip.
    read_ended: Time,
    /// Whether a strobe or clock has lost its logic level since the last transfer.
    strobe_was_undefined: bool,
}

impl Shared {
    /// A strobe that goes from a level to `x` or `z` between transfers may have pulsed unseen.
    #[cold]
    fn strobe_undefined(&mut self, pins: Pins, strobes: Lines) {
        let lost = pins.undefined & !self.pins.undefined & strobes;
        self.strobe_was_undefined |= self.transfers > 0 && !lost.is_empty();
    }

    fn straps(&self) -> Straps {
        Straps::from_levels(self.pins.known_high())
    }
}

/// Checks one trace against one module.
#[derive(Clone)]
pub struct Checker {
    shared: Shared,
    lanes: Vec<Lane>,
    /// One for each lane, once the trace has begun.
    decoders: Vec<Decoder>,
    probed: Lines,
    /// The lines whose edges make transfers.
    strobes: Lines,
    defaults: Pins,
    scope: Scope,
}

impl Checker {
    pub fn new(profile: &Profile, supply: &Supply, options: Options) -> Self {
        let probed = options.probed & profile.wired_lines(options.interface);
        let defaults = unprobed::defaults(profile.bus(options.interface));
        let is_8080 = profile.bus(options.interface) == Bus::I8080;
        let strobes = (Line::E.only() | Line::E2).with(Line::RD, is_8080);
        let lanes =
            (0..profile.enables().len()).map(|chip| Lane::new(profile, &options, chip)).collect();
        let shared = Shared {
            ledger: Ledger::new(profile, supply, Sampling::new(options.sample_rate, options.skew)),
            profile: profile.clone(),
            supply: supply.clone(),
            options,
            idle: Idle::default(),
            pins: defaults,
            transfers: 0,
            first_start: None,
            latches: [Time::MIN; 2],
            end: Time::MIN,
            read_ended: Time::MIN,
            strobe_was_undefined: false,
        };
        Self { shared, lanes, decoders: Vec::new(), probed, strobes, defaults, scope: Scope::new() }
    }

    /// Takes the next entries of the trace.
    #[inline]
    pub fn feed(&mut self, changes: &[Change]) {
        self.decode(changes, &mut |_| {});
    }

    /// Takes the next entries of the trace, and reports each byte in them.
    pub fn decode(&mut self, changes: &[Change], sink: &mut dyn FnMut(Decoded)) {
        for &Change { at, pins } in changes {
            let change = Change { at, pins: self.defaults.overlay(self.probed, pins) };
            if change.pins.undefined.intersects(self.strobes) {
                self.shared.strobe_undefined(change.pins, self.strobes);
            }
            self.shared.pins = change.pins;
            self.scope.push(change, &mut self.shared.ledger);
            if self.decoders.is_empty() {
                self.begin(change, sink);
                continue;
            }
            for (decoder, lane) in self.decoders.iter_mut().zip(&mut self.lanes) {
                decoder.feed(change, &mut Ear { lane, shared: &mut self.shared, sink });
            }
        }
        self.draw_ended_frames();
    }

    /// Ends the trace at `end`, and reports any bytes that were held back to find the 4-bit phase.
    pub fn finish_decoding(mut self, end: Time, sink: &mut dyn FnMut(Decoded)) -> Checked {
        for (decoder, lane) in self.decoders.iter_mut().zip(&mut self.lanes) {
            let mut ear = Ear { lane, shared: &mut self.shared, sink };
            decoder.finish(end, &mut ear);
            ear.finish(end);
        }
        self.check_text_cleared();
        self.scope.flush(&mut self.shared.ledger);
        self.shared.end = end;
        self.end_last_frame(end);
        Checked(self)
    }

    /// Ends the trace at `end`.
    pub fn finish(self, end: Time) -> Checked {
        self.finish_decoding(end, &mut |_| {})
    }

    #[cold]
    fn begin(&mut self, first: Change, sink: &mut dyn FnMut(Decoded)) {
        let (controller, enables) = (self.shared.profile.controller, self.shared.profile.enables());
        for (lane, &enable) in self.lanes.iter_mut().zip(enables) {
            let port = controller.port(self.shared.options.interface, enable);
            lane.begin(first);
            self.decoders.push(Decoder::new(
                port,
                first,
                &mut Ear { lane, shared: &mut self.shared, sink },
            ));
        }
    }
}

/// A trace that has been checked to its end.
pub struct Checked(Checker);

impl Checked {
    /// Every rule's result. A trace with no transfer proves nothing: see [`Checked::require_transfers`].
    pub fn findings(&self) -> TraceFindings {
        self.findings_allowing(&Allowances::default())
    }

    /// The same, with these failures accepted besides those in [`Options::allowed`].
    pub fn findings_allowing(&self, allowances: &Allowances) -> TraceFindings {
        let mut findings = results::findings(&self.0);
        allowed::apply(&self.0, allowances, &mut findings);
        findings
    }

    /// The slips in the driver's logic that the monitors have noticed, each kind of slip once.
    pub fn clues(&self) -> Vec<Clue> {
        let mut clues: Vec<Clue> = Vec::new();
        for clue in self.0.lanes.iter().flat_map(|lane| lane.monitor.clues()) {
            if !clues.iter().any(|other| (other.kind, &other.fix) == (clue.kind, &clue.fix)) {
                clues.push(clue);
            }
        }
        clues
    }

    /// When the trace ended.
    pub fn end(&self) -> Time {
        self.0.shared.end
    }

    /// Says what is probably wrong if the trace has no transfer in it.
    pub fn require_transfers(&self) -> Result<(), NoTransfers> {
        let shared = &self.0.shared;
        if shared.transfers > 0 {
            Ok(())
        } else {
            Err(shared.idle.likely_cause(shared.profile.bus(shared.options.interface)))
        }
    }

    /// The glass as it would be had every write landed.
    pub fn glass(&self, rom: &Rom) -> Glass {
        self.0.glass(rom)
    }
}
