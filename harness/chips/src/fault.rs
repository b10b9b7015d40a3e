//! The catalogue of faulty parts, and of legal parts that differ from the default one.

use std::fmt;

use lcdproof_bus::{Bus, Interface, Line, Lines, Param, Time};
use serde::{Deserialize, Serialize};

use crate::{CellDefect, Part, Profile, WireDefect, part::PortDefect, twist::BehaviourInfo};

/// How far out of its limit a timing fault puts a part.
const TIMING_EXCESS: Time = Time::ns(1);

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum FaultClass {
    Behaviour,
    Timing,
    Wiring,
    Memory,
    /// No fault: the datasheet allows it, so the suite must pass it.
    Legal,
}

impl fmt::Display for FaultClass {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(&format!("{self:?}").to_lowercase())
    }
}

#[derive(Debug, Clone)]
enum Effect {
    Behaviour(BehaviourInfo),
    Port(PortDefect),
    DeadHighSide(Line),
    Timing(&'static [Param]),
    Busy(usize, Time),
    Wire(WireDefect),
    Cell(usize, CellDefect),
    DeadChip(usize),
    Other(fn(&mut Part, &Profile)),
}

/// One named way in which a module can differ from the worst legal one.
#[derive(Debug, Clone)]
pub struct Fault {
    pub id: String,
    pub summary: String,
    pub class: FaultClass,
    effect: Effect,
}

impl Fault {
    /// Every fault and legal variant that a module of this type can have.
    pub fn catalogue(profile: &Profile) -> Vec<Self> {
        [
            behaviours(profile),
            port_defects(profile),
            dead_driver(profile).into_iter().collect(),
            timing(profile),
            wiring(profile),
            memory(profile),
            variants(),
        ]
        .concat()
    }

    /// Whether `name` is its id, in any letter case and with or without the controller's name.
    pub fn is_called(&self, name: &str, profile: &Profile) -> bool {
        let short =
            self.id.strip_prefix(profile.controller.name).and_then(|rest| rest.strip_prefix('-'));
        [Some(self.id.as_str()), short]
            .into_iter()
            .flatten()
            .any(|id| id.eq_ignore_ascii_case(name.trim()))
    }

    /// Whether it is sure to change nothing that the bus can read.
    pub fn is_only_on_glass(&self) -> bool {
        matches!(self.effect, Effect::Behaviour(info) if info.is_only_on_glass)
    }

    /// Whether it touches anything that `interface` uses.
    pub fn can_show_on(&self, interface: Interface) -> bool {
        let is_used = |line| !Lines::DATA.contains(line) || interface.data_lines().contains(line);
        match self.effect {
            Effect::Port(defect) => defect.interface() == interface,
            Effect::DeadHighSide(_) => interface != Interface::Serial,
            Effect::Timing([param, ..]) => {
                *param == Param::ResetPulse || param.is_serial() == (interface == Interface::Serial)
            }
            Effect::Wire(WireDefect::Stuck { line, .. } | WireDefect::Open(line)) => is_used(line),
            _ => true,
        }
    }

    pub fn apply(&self, part: &mut Part, profile: &Profile) {
        match &self.effect {
            Effect::Behaviour(info) => part.behaviours.push(info.name),
            Effect::Port(defect) => part.port_defects.push(*defect),
            Effect::DeadHighSide(line) => part.dead_high_sides |= line.only().data(),
            Effect::Timing(params) => {
                params.iter().for_each(|&param| {
                    part.timing[param] = param.worsened(part.timing[param], TIMING_EXCESS)
                });
            }
            Effect::Busy(kind, time) => part.busy[*kind] = *time,
            Effect::Wire(defect) => part.wires.push(*defect),
            Effect::Cell(chip, defect) => part.cells.push((*chip, defect.clone())),
            Effect::DeadChip(chip) => part.dead_chips.push(*chip),
            Effect::Other(change) => change(part, profile),
        }
    }

    fn new(
        class: FaultClass,
        id: impl Into<String>,
        summary: impl Into<String>,
        effect: Effect,
    ) -> Self {
        Self { id: id.into(), summary: summary.into(), class, effect }
    }

    fn of_controller(mut self, profile: &Profile) -> Self {
        self.id = format!("{}-{}", profile.controller.name, self.id);
        self
    }
}

fn behaviours(profile: &Profile) -> Vec<Fault> {
    let fault = |info: BehaviourInfo| {
        let class = if info.legal { FaultClass::Legal } else { FaultClass::Behaviour };
        Fault::new(class, info.name, info.summary, Effect::Behaviour(info)).of_controller(profile)
    };
    (profile.controller.behaviours)().into_iter().map(fault).collect()
}

fn port_defects(profile: &Profile) -> Vec<Fault> {
    use PortDefect::*;
    [
        (LowNibbleFirst, "low-nibble-first", "Takes the low nibble of written data first"),
        (
            ReadsLowNibbleFirst,
            "reads-low-nibble-first",
            "Puts out the low nibble of read data first",
        ),
        (
            ResyncsOnlyOnSelect,
            "serial-resyncs-only-on-cs",
            "A sync byte does not restart a partial frame",
        ),
        (IgnoresDeselect, "serial-ignores-cs-low", "CS low does not drop a partial frame"),
        (OneByteASync, "serial-one-byte-a-sync", "Takes only the first byte after a sync byte"),
        (
            NeedsClockIdleLow,
            "serial-needs-sclk-idle-low",
            "Misses a frame's first bit if SCLK rests high",
        ),
    ]
    .into_iter()
    .filter(|(defect, ..)| profile.interfaces.contains(&defect.interface()))
    .map(|(defect, id, summary)| {
        Fault::new(FaultClass::Behaviour, id, summary, Effect::Port(defect)).of_controller(profile)
    })
    .collect()
}

/// DB6 is used on every parallel interface, and is no controller's ready flag.
fn dead_driver(profile: &Profile) -> Option<Fault> {
    let summary = "Cannot drive DB6 high in a read, so the line floats instead";
    let effect = Effect::DeadHighSide(Line::Db6);
    let fault = Fault::new(FaultClass::Behaviour, "db6-high-side-driver-dead", summary, effect);
    profile.has_use_for(Param::ReadDelay).then_some(fault)
}

fn timing(profile: &Profile) -> Vec<Fault> {
    let controller = profile.controller;
    let is_demanded = |name| controller.rule(name).is_none_or(|rule| !rule.advisory);
    let limits = controller
        .limits()
        .filter(|(name, params)| is_demanded(name) && profile.has_use_for(params[0]));
    let limits = limits.map(|(name, params)| {
        let summary = format!("Its {name} is {TIMING_EXCESS} worse than the limit");
        Fault::new(
            FaultClass::Timing,
            format!("{name}-out-of-limit"),
            summary,
            Effect::Timing(params),
        )
    });
    let busy =
        controller.busy_kinds.iter().zip(&profile.busy).enumerate().map(|(index, (kind, busy))| {
            let summary = format!("Its {kind} busy time is a tenth over the slowest legal one");
            Fault::new(
                FaultClass::Timing,
                format!("busy-{kind}-too-long"),
                summary,
                Effect::Busy(index, busy.slowest + busy.slowest / 10),
            )
        });
    limits.chain(busy).map(|fault| fault.of_controller(profile)).collect()
}

fn wiring(profile: &Profile) -> Vec<Fault> {
    let bus: Bus = profile.controller.parallel_bus;
    let mut faults = Vec::new();
    let mut add = |id: String, summary: String, effect| {
        faults.push(Fault::new(FaultClass::Wiring, id.to_lowercase(), summary, effect))
    };
    for line in profile.lines().iter() {
        let name = bus.line_name(line);
        add(
            format!("{name}-stuck-low"),
            format!("{name} is stuck low"),
            Effect::Wire(WireDefect::Stuck { line, high: false }),
        );
        if line != Line::Reset || profile.controller.reset_is_specified {
            add(
                format!("{name}-stuck-high"),
                format!("{name} is stuck high"),
                Effect::Wire(WireDefect::Stuck { line, high: true }),
            );
            add(
                format!("{name}-open"),
                format!("{name} is not connected"),
                Effect::Wire(WireDefect::Open(line)),
            );
        }
    }
    let connector: Vec<Option<Line>> = profile.connector.signals().collect();
    for pair in connector.windows(2) {
        if let [Some(first), Some(second)] = *pair {
            let (a, b) = (bus.line_name(first), bus.line_name(second));
            add(
                format!("{a}-{b}-short"),
                format!("{a} and {b} are shorted"),
                Effect::Wire(WireDefect::Short(first, second)),
            );
        }
    }
    if profile.enables().len() > 1 {
        add("second-chip-dead".into(), "The chip on E2 does nothing".into(), Effect::DeadChip(1));
    }
    faults
}

fn memory(profile: &Profile) -> Vec<Fault> {
    let last_chip = profile.enables().len() - 1;
    let mut faults = Vec::new();
    for region in (profile.controller.regions)(profile) {
        let (name, start, end) = (region.name, region.bytes.start, region.bytes.end);
        let len = end - start;
        let mut add = |id: &str, summary: String, defect| {
            let id = format!("{name}-{id}").to_lowercase();
            faults.push(
                Fault::new(FaultClass::Memory, id, summary, Effect::Cell(last_chip, defect))
                    .of_controller(profile),
            );
        };
        // Odd places, which only a test of the whole memory reaches.
        let (low, high, coupled) = (len * 5 / 7, len - 3, len * 4 / 11);
        let stuck = |offset, bit, high| CellDefect::Stuck { address: start + offset, bit, high };
        add(
            "cell-stuck-low",
            format!("Bit 3 of {name} byte {low:X}h is stuck at 0"),
            stuck(low, 3, false),
        );
        add(
            "cell-stuck-high",
            format!("Bit 6 of {name} byte {high:X}h is stuck at 1"),
            stuck(high, 6, true),
        );
        let defect =
            CellDefect::Coupled { aggressor: start + coupled + 2, victim: start + coupled, bit: 1 };
        add(
            "cells-coupled",
            format!("Bit 1 of {name} byte {coupled:X}h follows changes two bytes on"),
            defect,
        );
        let bit = len.ilog2() as u8 - 1;
        add(
            "address-alias",
            format!("The upper half of {name} is the lower half again"),
            CellDefect::Aliased { start, end, bit },
        );
    }
    faults
}

fn variants() -> Vec<Fault> {
    let variant = |id: &str, summary: &str, change| {
        Fault::new(FaultClass::Legal, id, summary, Effect::Other(change))
    };
    vec![
        variant(
            "faster-part",
            "Needs half of every interval and a quarter of every busy time",
            |part, profile| {
                for &param in profile.controller.limits().flat_map(|(_, params)| params) {
                    part.timing[param] = if param == Param::OutputHold {
                        part.timing[param] * 2
                    } else {
                        part.timing[param] / 2
                    };
                }
                part.busy.iter_mut().for_each(|time| *time = *time / 4);
                part.insists_on_status = false;
            },
        ),
        variant(
            "slowest-oscillator",
            "Every busy time is the slowest legal one",
            |part, profile| {
                part.busy = profile.busy.iter().map(|busy| busy.slowest).collect();
            },
        ),
        variant("other-junk", "Wakes with other junk in RAM and registers", |part, _| {
            part.seed = 0x5EED
        }),
        variant("dummy-zero", "A dummy read gives 00h", |part, _| part.dummy = Some(0x00)),
        variant("dummy-ones", "A dummy read gives FFh", |part, _| part.dummy = Some(0xFF)),
        variant("other-font", "Every ROM glyph has other dots", |part, _| {
            part.rom.scrambled = true
        }),
    ]
}
