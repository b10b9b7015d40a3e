//! Which of the bridge's pins each line is on.

use lcdproof_bridge_protocol::{Pattern, Signals, Wiring};
use lcdproof_bus::{Bus, Level, Line, Lines, Pins};

/// DB0 to DB7 are always on GP0 to GP7. The control lines may be on GP8 to GP15 in any order.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Pinout(Vec<(Line, u8)>);

impl Pinout {
    /// Each of `lines` on the pin of its own number, as the docs wire them.
    pub fn standard(lines: Lines) -> Self {
        Self(lines.iter().map(|line| (line, line as u8)).collect())
    }

    pub(crate) fn new(pins: Vec<(Line, u8)>) -> Self {
        Self(pins)
    }

    /// The lines that are wired.
    pub fn lines(&self) -> Lines {
        self.0.iter().map(|&(line, _)| line).collect()
    }

    /// The pins of those of `lines` that are wired.
    pub(crate) fn pins_of(&self, lines: Lines) -> Signals {
        let pin = |&(line, pin): &(Line, u8)| u32::from(lines.contains(line)) << pin;
        Signals(self.0.iter().map(pin).sum())
    }

    /// The lines whose pulses make transfers on `bus`.
    pub(crate) fn strobes(bus: Bus) -> Lines {
        (Line::E.only() | Line::E2).with(Line::RD, bus == Bus::I8080)
    }

    /// What the shifters put on the module's connector, or with `None` what is left when both are
    /// disabled. Resistors hold a control line that the bridge does not drive at rest.
    pub fn at_module(&self, bus: Bus, signals: Option<Signals>) -> Pins {
        let resting = Pins::driven(bus.resting_levels()).with(Lines::DATA, Level::Floating);
        let Some(signals) = signals else { return resting };
        let is_high = |&&(_, pin): &&(Line, u8)| signals.0 >> pin & 1 == 1;
        let high = self.0.iter().filter(is_high).map(|&(line, _)| line).collect();
        let driven = if signals.drives_module() { Lines::ALL } else { !Lines::DATA };
        resting.overlay(driven & self.lines(), Pins::driven(high))
    }

    /// What the bridge's interlock needs to know. It takes no account of the select line, which
    /// may be tied or miswired.
    pub(crate) fn wiring(&self, bus: Bus) -> Wiring {
        let controls = |lines| self.pins_of(lines).controls();
        let enabled = |enable: Line| {
            let mask = controls(Line::Rw.only() | enable);
            self.lines().contains(enable).then_some(Pattern { mask, levels: mask })
        };
        let reads = match bus {
            Bus::M6800 => [enabled(Line::E), enabled(Line::E2)],
            Bus::I8080 => [Some(Pattern { mask: controls(Line::RD.only()), levels: 0 }), None],
            Bus::Serial => [None, None],
        };
        Wiring { resting: controls(bus.resting_levels()), reads }
    }
}
