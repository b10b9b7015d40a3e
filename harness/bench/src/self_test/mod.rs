//! The bench checks its own lines, and measures its round trip.
//!
//! At the module's connector, an analog switch joins each channel of the control shifter to the
//! data line of the same number. One spare channel closes all eight switches. A level then goes out
//! over a control wire and comes back over a data wire, as a strobe and its answer do.

mod lines;
mod waveform;

use lcdproof_bridge_protocol::{Pattern, Wiring};
use lcdproof_bus::{Line, Lines, Register, Time};

use crate::bridge::{Bridge, Played};
use crate::file::{MAX_ROUND_TRIP, STRAPS, names};
use crate::method::interface_straps;
use crate::{BenchError, BenchFile, Pinout, STEP};
use lines::{Reading, Symptom};
use waveform::Waveform;

/// What a bench that passed its self-test found out about itself.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct SelfTest {
    /// The least whole number of steps after which every timed edge had come back.
    pub round_trip: Time,
    /// How much sooner, in whole steps, the fastest edge came back.
    pub spread: Time,
    /// The straps that the module ties to their resting level.
    pub tied_straps: Lines,
    /// The lines that could be checked only at their resting level.
    pub unmoved: Lines,
}

/// The control shifter's eight channels, GP8 to GP15, as the bits of a byte.
struct Channels<'a> {
    file: &'a BenchFile,
    /// The channel that closes the switches.
    switch: u8,
    /// The resting levels, but with the data register chosen, so that a strobe is no instruction.
    base: u8,
    wiring: Wiring,
    /// The channels that may leave their level in `base`.
    movable: u8,
}

impl SelfTest {
    /// Tests a bench whose loop-back is on GP`pin`. It does not move the straps in `fixed`.
    pub(crate) fn run(
        bridge: &mut Bridge,
        file: &BenchFile,
        pin: u8,
        fixed: Lines,
    ) -> Result<Self, BenchError> {
        let channels = Channels::new(file, pin, fixed);
        bridge.connect(channels.wiring)?;
        channels.check_data_lines(bridge)?;
        // A strobe is moved only once the other lines are known to keep the module from answering.
        let strobes = channels.of(Pinout::strobes(file.fixture().bus));
        let tied = channels.check_control_lines(bridge, channels.movable & !strobes)?;
        channels.check_control_lines(bridge, channels.movable & strobes)?;
        let (fastest, slowest) = channels.time_edges(bridge)?;
        Ok(Self {
            round_trip: slowest,
            spread: slowest - fastest,
            tied_straps: channels.lines_of(tied),
            unmoved: channels.lines_of(!channels.movable) & !STRAPS,
        })
    }

    /// Fails if the bench is no longer as it was at its `first` self-test. An edge that comes back
    /// close to a tick may fall on either side of it.
    pub(crate) fn confirms(self, first: Self, file: &BenchFile) -> Result<(), BenchError> {
        let mut faults = Vec::new();
        if !self.tied_straps.is_empty() {
            let straps = names(self.tied_straps, &file.profile, file.interface);
            faults.push(format!("{straps} has become stuck"));
        }
        if !(first.round_trip - STEP..=first.round_trip + STEP).contains(&self.round_trip) {
            let (before, now) = (first.round_trip, self.round_trip);
            faults.push(format!("the round trip has gone from {before} to {now}"));
        }
        fail_if_any(faults)
    }
}

impl<'a> Channels<'a> {
    fn new(file: &'a BenchFile, pin: u8, fixed: Lines) -> Self {
        let of = |lines: Lines| file.pinout.pins_of(lines).controls();
        let switch = 1 << (pin - 8);
        let Wiring { resting, reads: [read, _] } = file.pinout.wiring(file.fixture().bus);
        // Here the select is relied on, since it is checked before any strobe moves.
        let read = read.map(|read| Pattern { mask: read.mask | of(Line::Select.only()), ..read });
        // To the interlock, closed switches are one more chip that drives the data lines.
        let wiring =
            Wiring { resting, reads: [read, Some(Pattern { mask: switch, levels: switch })] };

        let data_is_high = file.profile.controller.register_when_high == Register::Data;
        let base = resting | of(Lines::NONE.with(Line::Rs, data_is_high));
        let starts_a_read = |&bit: &u8| read.is_some_and(|read| read.matches(base ^ bit));
        let reading: u8 = bits(0xFF).filter(starts_a_read).sum();
        Self { file, switch, base, wiring, movable: !(switch | reading | of(fixed)) }
    }

    fn of(&self, lines: Lines) -> u8 {
        self.file.pinout.pins_of(lines).controls()
    }

    fn lines_of(&self, channels: u8) -> Lines {
        self.file
            .pinout
            .lines()
            .iter()
            .filter(|line| self.of(line.only()) & channels != 0)
            .collect()
    }

    /// Such as `E (GP10)`, or just the pin where no line is on it.
    fn name(&self, channel: u8) -> String {
        let pin = format!("GP{}", 8 + channel.ilog2());
        match self.lines_of(channel).iter().next() {
            Some(line) => format!("{} ({pin})", self.file.fixture().bus.line_name(line)),
            None => pin,
        }
    }

    /// What it is that needs the strap on this channel at its resting level.
    fn who_needs(&self, strap: u8) -> String {
        if self.of(interface_straps(self.file)) & strap == 0 {
            return "the cases need".into();
        }
        format!("the {} interface needs", self.file.interface)
    }

    fn play(&self, bridge: &mut Bridge, waveform: Waveform) -> Result<Vec<u8>, BenchError> {
        let (ops, mut played) =
            (waveform.finish(self.base, self.wiring.resting), Played::default());
        bridge.load(&ops)?;
        bridge.run(&ops, false, &mut played)?;
        Ok(played.samples)
    }

    /// Walks a one and a zero over the data lines, which keep each byte long enough to read it back.
    fn check_data_lines(&self, bridge: &mut Bridge) -> Result<(), BenchError> {
        let bytes: Vec<u8> = bits(0xFF).flat_map(|bit| [bit, !bit]).collect();
        let mut waveform = Waveform::default();
        bytes.iter().for_each(|&byte| waveform.read_back(self.base, byte, 0));
        let samples = self.play(bridge, waveform)?;
        let reading = |(&byte, got)| Reading { pulled: byte, expected: byte, got };
        let readings: Vec<Reading> = bytes.iter().zip(samples).map(reading).collect();

        let symptoms = Symptom::of_each_line(&readings);
        if symptoms.len() == 8 {
            let check = "no data line follows the bridge; check the data shifter's supplies, its DIR \
                         (GP16) and its /OE (GP17)";
            return Err(BenchError::SelfTest(check.into()));
        }
        let describe = |&(bit, symptom): &(u8, Symptom)| format!("DB{} {symptom}", bit.ilog2());
        fail_if_any(symptoms.iter().map(describe).collect())
    }

    /// Moves each of `moved` in turn, and reads all channels back. Returns the straps that are tied.
    fn check_control_lines(&self, bridge: &mut Bridge, moved: u8) -> Result<u8, BenchError> {
        // Two straps that are shorted would each seem tied, unless they also move together.
        let straps = Some(moved & self.of(STRAPS)).filter(|straps| straps.count_ones() > 1);
        let levels = [0].into_iter().chain(bits(moved)).chain(straps).map(|it| self.base ^ it);
        let tries: Vec<(u8, u8)> = levels.flat_map(|it| [(it, 0x00), (it, 0xFF)]).collect();
        let mut waveform = Waveform::default();
        tries.iter().for_each(|&(controls, pull)| waveform.read_back(controls, pull, self.switch));
        let samples = self.play(bridge, waveform)?;
        let reading =
            |(&(controls, pulled), got)| Reading { pulled, expected: controls | self.switch, got };
        let readings: Vec<Reading> = tries.iter().zip(samples).map(reading).collect();

        let symptoms = Symptom::of_each_line(&readings);
        if symptoms.iter().filter(|(_, symptom)| *symptom == Symptom::Open).count() == 8 {
            return Err(BenchError::SelfTest(format!(
                "nothing comes back through the loop-back; check the control shifter's supplies and \
                 its /OE (GP19), and that {} closes the switches. If this bench has no loop-back, \
                 remove `loop-back` from its bench file",
                self.name(self.switch)
            )));
        }
        let (mut tied, mut faults) = (0, Vec::new());
        for (bit, symptom) in symptoms {
            let (name, is_strap) = (self.name(bit), self.of(STRAPS) & bit != 0);
            match symptom {
                Symptom::Stuck { high } if is_strap && high == (self.base & bit != 0) => {
                    tied |= bit
                }
                Symptom::Stuck { high } if is_strap => faults.push(format!(
                    "{name} is tied {}, and {} it the other way (the module may have a solder link \
                     for it)",
                    if high { "high" } else { "low" },
                    self.who_needs(bit)
                )),
                Symptom::Open => faults.push(format!("{name} or DB{} {symptom}", bit.ilog2())),
                _ => faults.push(format!("{name} {symptom}")),
            }
        }
        fail_if_any(faults).map(|()| tied)
    }

    /// The round trips of the fastest and of the slowest edge. Straps are slow by design.
    fn time_edges(&self, bridge: &mut Bridge) -> Result<(Time, Time), BenchError> {
        let timed = self.movable & self.of(!STRAPS);
        let most = (MAX_ROUND_TRIP.as_ps() / STEP.as_ps()) as u32;
        let mut waveform = Waveform::default();
        waveform.listen(self.base | self.switch);
        let mut edges = Vec::new();
        for bit in bits(timed) {
            for ticks in 0..=most {
                for controls in [self.base ^ bit, self.base] {
                    waveform.sample_after_edge(controls | self.switch, ticks);
                    edges.push((bit, controls & bit, ticks));
                }
            }
        }
        waveform.stop_listening(self.base);
        let samples = self.play(bridge, waveform)?;

        // An edge's round trip is one step more than the last sample that did not yet show it.
        let round_trip = |bit: u8, level: u8| {
            let own = edges.iter().zip(&samples).filter(|(it, _)| (it.0, it.1) == (bit, level));
            let early = own.filter(|&(_, sample)| sample & bit != level);
            STEP * early.map(|(&(.., ticks), _)| i64::from(ticks) + 1).max().unwrap_or(0)
        };
        let of_line = |bit| [(bit, round_trip(bit, 0)), (bit, round_trip(bit, bit))];
        let all: Vec<(u8, Time)> = bits(timed).flat_map(of_line).collect();
        let fastest = all.iter().map(|&(_, time)| time).min().unwrap_or_default();
        let slowest = all.iter().map(|&(_, time)| time).max().unwrap_or_default();

        let allowed = MAX_ROUND_TRIP.min(fastest + STEP);
        let is_slow = |&bit: &u8| all.iter().any(|&(own, time)| own == bit && time > allowed);
        let describe = |bit: u8| {
            let name = self.name(bit);
            format!("{name} or DB{} is slow, with a round trip of over {allowed}", bit.ilog2())
        };
        fail_if_any(bits(timed).filter(is_slow).map(describe).collect())?;
        Ok((fastest, slowest))
    }
}

/// Each bit that is set in `mask`, on its own.
fn bits(mask: u8) -> impl Iterator<Item = u8> {
    (0..8).map(|index| 1 << index).filter(move |bit| mask & bit != 0)
}

fn fail_if_any(faults: Vec<String>) -> Result<(), BenchError> {
    if faults.is_empty() {
        return Ok(());
    }
    Err(BenchError::SelfTest(format!(
        "{}. Switch the supply off, unplug the module, switch on, and run `lcdproof bridge \
         self-test`: if that passes, the module is the cause",
        faults.join("; ")
    )))
}
