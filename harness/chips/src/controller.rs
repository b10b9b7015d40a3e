//! What the rest of lcdproof knows about a controller.

use std::{fmt, ops::Range};

use lcdproof_bus::{Bus, Interface, Line, Param, Register, decode::Port};

use crate::{
    CONTROLLERS, Exercises, Form, Monitor, Panels, Part, Practice, Profile, Start, StartUpStep,
    diagnosis::Diagnostics,
    practice::Typical,
    rule::{Measure, Rule},
    twist::{BehaviourInfo, Chip},
};

/// A kind of instruction with a busy time of its own: an index into [`Controller::busy_kinds`].
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Busy(pub usize);

/// One of a controller's memories, as a range of bytes in the emulator's single array.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Region {
    pub name: &'static str,
    pub bytes: Range<usize>,
}

/// One controller family.
pub struct Controller {
    /// In lower case, as in specs, profiles and rule ids.
    pub name: &'static str,
    pub parallel_bus: Bus,
    /// The register that RS or C/D picks when high.
    pub register_when_high: Register,
    pub interfaces: &'static [Interface],
    pub rules: &'static [&'static Rule],
    /// The ways in which widely used drivers break those rules.
    pub common_practice: &'static [Practice],
    pub(crate) typical: Typical,
    /// Limits that a profile gives and a spec can drive, but that no trace is judged by.
    pub unjudged_limits: &'static [(&'static str, &'static [Param])],
    /// The keys of a profile's busy times. The first is the ordinary one.
    pub busy_kinds: &'static [&'static str],
    /// The instructions that a spec can name.
    pub instructions: &'static [Form],
    /// Whether the datasheet says what reset does, so that a dead reset line can be told.
    pub reset_is_specified: bool,
    /// The sizes, pins and profile keys that its modules can have.
    pub panels: Panels,
    /// What is wrong with a profile for this controller, as its key and the cause.
    pub validate: fn(&Profile) -> Result<(), (&'static str, String)>,
    /// The ROM codes of a character, if the ROM has it.
    pub encode_character: fn(&Profile, char) -> Option<Vec<u8>>,
    /// Brings a module to the state that cases start from, whatever it was doing.
    pub start_up: fn(&Profile, Interface) -> Vec<StartUpStep>,
    /// Brings a chip that was just reset back to the interface in use.
    pub after_reset: fn(Interface) -> Vec<StartUpStep>,
    pub regions: fn(&Profile) -> Vec<Region>,
    pub exercises: Exercises,
    /// Its own part in finding out why a display is wrong.
    pub diagnostics: Diagnostics,
    pub monitor: fn(&Profile, Interface, Start) -> Box<dyn Monitor>,
    pub(crate) chip: fn(&Profile, &Part, usize) -> Box<dyn Chip>,
    pub(crate) behaviours: fn() -> Vec<BehaviourInfo>,
}

impl Controller {
    /// The controller called `name`, in any letter case.
    pub fn named(name: &str) -> Option<&'static Self> {
        CONTROLLERS.into_iter().find(|controller| controller.name.eq_ignore_ascii_case(name.trim()))
    }

    pub fn bus(&self, interface: Interface) -> Bus {
        if interface == Interface::Serial { Bus::Serial } else { self.parallel_bus }
    }

    /// How the chip on `enable` is attached.
    pub fn port(&self, interface: Interface, enable: Line) -> Port {
        let (bus, data_lines) = (self.bus(interface), interface.data_lines());
        Port { bus, enable, data_lines, register_when_high: self.register_when_high }
    }

    /// The rule called `name`, with or without the controller's name before it.
    pub fn rule(&self, name: &str) -> Option<&'static Rule> {
        let name = name.trim().to_lowercase();
        let name =
            name.strip_prefix(self.name).and_then(|rest| rest.strip_prefix('.')).unwrap_or(&name);
        self.rules.iter().copied().find(|rule| rule.name == name)
    }

    pub fn rule_id(&self, rule: &Rule) -> String {
        format!("{}.{}", self.name, rule.name)
    }

    /// Every AC limit by name, with the intervals that it covers.
    pub fn limits(&self) -> impl Iterator<Item = (&'static str, &'static [Param])> {
        let judged = self.rules.iter().filter_map(|rule| match rule.measure {
            Measure::Intervals(params) => Some((rule.name, params)),
            Measure::Execution | Measure::Protocol => None,
        });
        judged.chain(self.unjudged_limits.iter().copied())
    }
}

impl PartialEq for Controller {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

impl Eq for Controller {}

impl fmt::Debug for Controller {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.name)
    }
}
