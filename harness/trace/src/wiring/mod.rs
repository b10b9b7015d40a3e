//! Which channel of a capture is which line of the module.

mod error;
mod matching;
mod partial;
mod suggest;

use lcdproof_bus::{Bus, Interface, Level, Line, Lines, Pins};

pub use error::WiringError;
pub use partial::PartialWiring;
pub use suggest::Suggestion;
pub(crate) use suggest::suggest;

use crate::{Channel, source::Tap};
use matching::Matching;

/// The module, and what the user said of the probes.
#[derive(Debug, Clone)]
pub struct WiringRequest<'a> {
    /// The module's parallel bus.
    pub bus: Bus,
    pub interfaces: &'a [Interface],
    /// The lines that the module has. The data lines, RS, R/W and E go without saying.
    pub lines: Lines,
    /// The interface, if it is not to follow from the channels.
    pub interface: Option<Interface>,
    /// `LINE=CHANNEL` pairs. One entry may hold several, between commas.
    pub map: &'a [String],
    /// `LINE=0` or `LINE=1` pairs, likewise.
    pub tie: &'a [String],
}

/// A capture's channels, matched to a module's lines.
#[derive(Debug, Clone)]
pub struct Wiring {
    interface: Interface,
    bus: Bus,
    probes: Vec<(Line, Channel)>,
    tied: Lines,
    tied_high: Lines,
    notes: Vec<String>,
}

impl Wiring {
    /// Matches channels to lines: by `map` first, and then by name.
    pub fn resolve(channels: &[Channel], request: &WiringRequest) -> Result<Self, WiringError> {
        let on = |bus| Matching::new(channels, request, bus).resolve();
        match request.interface {
            Some(interface) if !request.interfaces.contains(&interface) => {
                let available = request.interfaces.iter().collect();
                Err(WiringError::NoSuchInterface { interface, available })
            }
            Some(Interface::Serial) => on(Bus::Serial),
            Some(_) => on(request.bus),
            None if !request.interfaces.contains(&Interface::Serial) => on(request.bus),
            None if request.interfaces == [Interface::Serial] => on(Bus::Serial),
            None => match on(request.bus) {
                Ok(wiring) if wiring.straps_serial() => on(Bus::Serial),
                Ok(wiring) => Ok(wiring),
                Err(_) if speaks_of_serial(channels, request) => on(Bus::Serial),
                // The serial lines are also RS, R/W and E, but spare channels may be a data bus.
                Err(error) => on(Bus::Serial)
                    .ok()
                    .filter(|wiring| channels.len() < wiring.probes.len() + 4)
                    .ok_or(error),
            },
        }
    }

    pub fn interface(&self) -> Interface {
        self.interface
    }

    /// The bus of that interface.
    pub fn bus(&self) -> Bus {
        self.bus
    }

    /// The lines that have a channel.
    pub fn probed(&self) -> Lines {
        self.probes.iter().map(|(line, _)| *line).collect()
    }

    /// Each probed line, with its channel.
    pub fn probes(&self) -> &[(Line, Channel)] {
        &self.probes
    }

    /// The lines that the user holds at one level.
    pub fn tied(&self) -> Lines {
        self.tied
    }

    /// Those of the tied lines that are high.
    pub fn tied_high(&self) -> Lines {
        self.tied_high
    }

    /// Sentences for the user about matches that could be wrong.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    pub(crate) fn unprobed_pins(&self) -> Pins {
        Pins::UNKNOWN.with(self.tied, Level::Low).with(self.tied_high, Level::High)
    }

    pub(crate) fn taps(&self) -> Vec<Tap> {
        let tap = |(line, channel): &(Line, Channel)| Tap { wire: channel.wire, bit: *line as u8 };
        self.probes.iter().map(tap).collect()
    }

    /// Whether PSB is tied low.
    fn straps_serial(&self) -> bool {
        self.tied.contains(Line::Mode) && !self.tied_high.contains(Line::Mode)
    }
}

/// Whether a clock or data line goes by a name that only the serial bus has.
fn speaks_of_serial(channels: &[Channel], request: &WiringRequest) -> bool {
    let is_serial = |name: &str| {
        request.bus.line_named(name).is_none()
            && matches!(Bus::Serial.line_named(name), Some(Line::SCLK | Line::SID))
            // Every simulation has one of these.
            && !name.eq_ignore_ascii_case("clk")
    };
    let mut mapped = pairs(request.map).filter_map(|pair| Some(pair.split_once('=')?.0));
    mapped.any(is_serial) || channels.iter().any(|channel| is_serial(channel.name()))
}

fn pairs(entries: &[String]) -> impl Iterator<Item = &str> {
    entries.iter().flat_map(|entry| entry.split(',')).map(str::trim).filter(|pair| !pair.is_empty())
}
