//! What a module is: its controller, glass, pins and limits.

use std::collections::BTreeMap;

use lcdproof_bus::{Bus, Interface, Line, Lines, Param, Time, Timing, Voltage};
use serde::Deserialize;

use crate::{Busy, Controller, Geometry, Inspection, Scan};

/// Which Chinese ROM an ST7920 has.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Charset {
    #[default]
    #[serde(alias = "GB2312")]
    Gb2312,
    #[serde(alias = "Big5", alias = "BIG5")]
    Big5,
}

/// The AC limits at one supply voltage.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Supply {
    pub voltage: Voltage,
    pub limits: Timing,
    /// Where each limit comes from, by its name.
    pub sources: BTreeMap<String, String>,
}

/// How long one kind of instruction keeps the controller busy.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct BusyTime {
    /// The datasheet's figure, which drivers are held to.
    pub limit: Time,
    /// The same on the slowest legal oscillator, which modules are held to.
    pub slowest: Time,
    pub source: String,
}

/// A module's pins, and how its board connects the glass.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Connector {
    pins: Vec<(String, Option<Line>)>,
    lines: Lines,
    scan: Scan,
}

impl Connector {
    /// `names` start from pin 1.
    pub fn new(bus: Bus, names: &[String]) -> Self {
        let pins: Vec<_> = names.iter().map(|name| (name.clone(), bus.line_named(name))).collect();
        let lines = pins.iter().filter_map(|(_, line)| *line).collect();
        Self { pins, lines, scan: Scan::Single }
    }

    /// The same pins on a board that scans its glass in this way.
    pub fn with_scan(self, scan: Scan) -> Self {
        Self { scan, ..self }
    }

    /// Makes the pins of `lines` carry no signal.
    pub fn tie_off(&mut self, lines: Lines) {
        self.lines = self.lines & !lines;
        for (_, line) in &mut self.pins {
            line.take_if(|line| lines.contains(*line));
        }
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.pins.iter().map(|(name, _)| name.as_str())
    }

    /// Each pin's line, or `None` for a pin that carries no logic signal.
    pub fn signals(&self) -> impl Iterator<Item = Option<Line>> {
        self.pins.iter().map(|(_, line)| *line)
    }
}

/// One module type.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Profile {
    pub id: String,
    pub name: String,
    pub controller: &'static Controller,
    pub width: usize,
    pub height: usize,
    pub interfaces: Vec<Interface>,
    pub connector: Connector,
    pub charset: Charset,
    /// The bytes of external RAM, where the controller has none of its own.
    pub ram: usize,
    /// The columns that a T6963C is strapped for, with FS low and with FS high.
    pub columns: [usize; 2],
    /// Never empty. The first is the default.
    pub supplies: Vec<Supply>,
    /// One for each of the controller's [`Controller::busy_kinds`].
    pub busy: Vec<BusyTime>,
    pub inspection: Inspection,
}

impl Profile {
    /// The lines that the connector has.
    #[inline]
    pub fn lines(&self) -> Lines {
        self.connector.lines
    }

    /// The lines that are in use on an interface.
    pub fn wired_lines(&self, interface: Interface) -> Lines {
        self.lines().overlay(Lines::DATA, interface.data_lines())
    }

    /// The line called `name` on this interface, if the module has it.
    pub fn line_named(&self, interface: Interface, name: &str) -> Option<Line> {
        self.bus(interface).line_named(name).filter(|&line| self.lines().contains(line))
    }

    /// Each chip's enable line, from the top of the glass.
    pub fn enables(&self) -> &'static [Line] {
        if self.lines().contains(Line::E2) { &[Line::E, Line::E2] } else { &[Line::E] }
    }

    /// How the rows of the glass are scanned.
    pub fn scan(&self) -> Scan {
        self.connector.scan
    }

    /// The rows in one scan: all of the glass, or half of it with dual scan.
    pub(crate) fn scanned_rows(&self) -> usize {
        self.height / self.scan().screens()
    }

    /// The glass, and how it is driven.
    pub fn geometry(&self) -> Geometry {
        let chips = self.enables().len();
        Geometry { width: self.width, height: self.height, chips, scan: self.scan() }
    }

    pub fn bus(&self, interface: Interface) -> Bus {
        self.controller.bus(interface)
    }

    /// Whether the module has the lines that `param` is about.
    pub fn has_use_for(&self, param: Param) -> bool {
        match param {
            Param::ResetPulse => self.lines().contains(Line::Reset),
            _ => self
                .interfaces
                .iter()
                .any(|&interface| (interface == Interface::Serial) == param.is_serial()),
        }
    }

    /// The limits at `voltage`, or at the default supply.
    pub fn supply(&self, voltage: Option<Voltage>) -> Option<&Supply> {
        self.supplies.iter().find(|supply| voltage.is_none_or(|voltage| voltage == supply.voltage))
    }

    pub fn busy_time(&self, busy: Busy) -> &BusyTime {
        &self.busy[busy.0]
    }

    /// Checks that the controller drives this glass. If it does not, says what would work.
    pub(crate) fn validate_geometry(&self) -> Result<(), (&'static str, String)> {
        let (panels, geometry) = (&self.controller.panels, self.geometry());
        if (panels.drives)(geometry) {
            return Ok(());
        }
        let advice = match panels.nearest(self.width, self.height, None) {
            Some(near) if (near.width, near.height) != (self.width, self.height) => {
                format!("The nearest size to {geometry} is {near}")
            }
            Some(near) if near.chips > geometry.chips => format!("{near} needs a pin called E2"),
            Some(near) if near.chips < geometry.chips => format!("{near} has no use for E2"),
            Some(near) => format!("{near} needs `scan: {}`", near.scan),
            None => String::new(),
        };
        Err(("glass", format!("{}. {advice}", panels.sizes)))
    }

    /// Whether this kind of instruction takes longer than the ordinary kind, as Clear does.
    #[inline]
    pub fn takes_long(&self, busy: Busy) -> bool {
        self.busy_time(busy).limit > self.busy[0].limit
    }

    /// Checks what controllers with external RAM have in common.
    pub(crate) fn validate_external_ram(&self) -> Result<(), (&'static str, String)> {
        let least = (self.width.div_ceil(8) * self.height).max(256);
        if self.ram.is_power_of_two() && (least..=0x1_0000).contains(&self.ram) {
            return Ok(());
        }
        Err((
            "ram",
            format!(
                "`ram` must be a power of two, from the {least} bytes that fill the glass to 65536"
            ),
        ))
    }
}
