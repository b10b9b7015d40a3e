//! The controllers that a driver may have been written for.

use std::ops::RangeInclusive;

use lcdproof_bus::{Access, Bus, Interface, Register, Transfer};
use lcdproof_chips::{
    Controller, Start,
    diagnosis::{Score, TrafficModel},
};

/// Whose instructions the bytes are taken for.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Dialect {
    Known(&'static Controller),
    Foreign(&'static ForeignChip),
    /// Any device on an I2C bus.
    I2c,
}

impl Dialect {
    pub(crate) fn bus(self, interface: Interface) -> Bus {
        match self {
            Self::Known(controller) => controller.bus(interface),
            _ if interface == Interface::Serial => Bus::Serial,
            _ => Bus::M6800,
        }
    }

    pub(crate) fn register_when_high(self) -> Register {
        match self {
            Self::Known(controller) => controller.register_when_high,
            Self::Foreign(_) | Self::I2c => Register::Data,
        }
    }

    /// Whether the chip has both kinds of bus, and so a strap that picks one.
    pub(crate) fn has_bus_strap(self) -> bool {
        matches!(self, Self::Known(controller) if controller.interfaces.contains(&Interface::Serial))
    }

    pub(crate) fn model(self, interface: Interface, start: Start) -> Box<dyn TrafficModel> {
        let commands = match self {
            Self::Known(controller) => return (controller.diagnostics.traffic)(interface, start),
            Self::Foreign(chip) => chip.commands,
            Self::I2c => &[],
        };
        let sees_data = interface != Interface::Serial;
        Box::new(CommandTable { commands, sees_data, operands: 0, has_ended: false })
    }

    /// Its name, with an article.
    pub(crate) fn name(self) -> String {
        match self {
            Self::Known(controller) => {
                let name = controller.name.to_uppercase();
                // The names are spelt out, and these letters begin with a vowel.
                let vowel = name.starts_with(|letter| "AEFHILMNORSX".contains(letter));
                format!("{} {name}", if vowel { "an" } else { "a" })
            }
            Self::Foreign(chip) => chip.name.to_owned(),
            Self::I2c => "an I2C device".to_owned(),
        }
    }
}

/// Opcodes, how many operands follow each, and its score.
type Command = (RangeInclusive<u8>, u8, f32);

/// A controller that lcdproof does not check, but whose drivers people try on these modules.
#[derive(Debug, PartialEq)]
pub(crate) struct ForeignChip {
    name: &'static str,
    pub(crate) serial: bool,
    pub(crate) parallel: bool,
    commands: &'static [Command],
}

#[rustfmt::skip]
pub(crate) static FOREIGN_CHIPS: [ForeignChip; 6] = [
    ForeignChip { name: "a KS0108", serial: false, parallel: true, commands: &[
        (0x3E..=0x3F, 0, 5.5), (0xC0..=0xC0, 0, 5.5), (0xB8..=0xBF, 0, 3.5), (0x40..=0x40, 0, 5.5),
        (0x41..=0x7F, 0, 0.0), (0xC1..=0xFF, 0, -2.0),
    ] },
    ForeignChip { name: "an SED1335 or RA8835", serial: false, parallel: true, commands: &[
        (0x40..=0x40, 0, 5.0), (0x44..=0x44, 0, 5.5), (0x58..=0x5D, 0, 5.0), (0x4C..=0x4F, 0, 4.5),
        (0x46..=0x46, 0, 5.5), (0x42..=0x42, 0, 5.0), (0x43..=0x43, 0, 2.0), (0x47..=0x47, 0, 2.0),
    ] },
    ForeignChip { name: "an SSD1306 or SH1106", serial: true, parallel: true, commands: &[
        (0xAE..=0xAF, 0, 5.0), (0xD5..=0xD5, 1, 5.0), (0xA8..=0xA8, 1, 5.0), (0xD3..=0xD3, 1, 5.0),
        (0x8D..=0x8D, 1, 5.0), (0xAD..=0xAD, 1, 4.0), (0xD9..=0xDB, 1, 4.5), (0x81..=0x81, 1, 4.0),
        (0x20..=0x20, 1, 3.0), (0x21..=0x22, 2, 3.0), (0xA0..=0xA7, 0, 2.5), (0xC0..=0xC0, 0, 3.0),
        (0xC8..=0xC8, 0, 3.0), (0x40..=0x40, 0, 3.0), (0x2E..=0x2E, 0, 2.0), (0xB0..=0xB7, 0, 2.0),
        (0x00..=0x1F, 0, 0.0),
    ] },
    ForeignChip { name: "an ST7565 or a relative", serial: true, parallel: true, commands: &[
        (0xE2..=0xE2, 0, 5.0), (0xAE..=0xAF, 0, 5.0), (0xA0..=0xA7, 0, 3.5), (0xC0..=0xC0, 0, 4.0),
        (0xC8..=0xC8, 0, 4.0), (0x2C..=0x2F, 0, 4.0), (0x20..=0x27, 0, 1.5), (0x81..=0x81, 1, 5.0),
        (0x40..=0x40, 0, 4.0), (0xAC..=0xAC, 1, 3.0), (0xB0..=0xB8, 0, 2.0), (0x00..=0x1F, 0, 0.0),
    ] },
    ForeignChip { name: "a PCD8544", serial: true, parallel: false, commands: &[
        (0x21..=0x21, 0, 6.0), (0x20..=0x20, 0, 6.0), (0x0C..=0x0D, 0, 5.0), (0x13..=0x14, 0, 5.0),
        (0x04..=0x07, 0, 3.0), (0x40..=0x45, 0, 2.0), (0xA0..=0xCF, 0, 1.0), (0x80..=0x80, 0, 3.0),
    ] },
    ForeignChip { name: "a colour TFT such as the ST7735 or ILI9341", serial: true, parallel: false, commands: &[
        (0x01..=0x01, 0, 4.0), (0x11..=0x11, 0, 5.5), (0x3A..=0x3A, 1, 5.5), (0x36..=0x36, 1, 5.5),
        (0x2A..=0x2B, 4, 6.0), (0x2C..=0x2C, 255, 6.0), (0xB1..=0xB2, 3, 4.5), (0xB3..=0xB3, 6, 4.5),
        (0xB4..=0xB4, 1, 4.5), (0x13..=0x13, 0, 3.0), (0x20..=0x21, 0, 2.0), (0x28..=0x29, 0, 4.0),
    ] },
];

/// Scores traffic by a table of commands.
#[derive(Clone)]
struct CommandTable {
    commands: &'static [Command],
    /// Whether data can be told from commands. On a serial bus the wire for that is not probed.
    sees_data: bool,
    operands: u8,
    has_ended: bool,
}

impl TrafficModel for CommandTable {
    fn score(&mut self, Transfer { access, byte }: Transfer) -> Score {
        if access == Access::Write {
            self.operands = 0;
        }
        if access != Access::Command || self.has_ended {
            return Score::default();
        }
        if self.operands > 0 {
            self.operands -= 1;
            return Score::default();
        }
        match self.commands.iter().find(|(opcodes, ..)| opcodes.contains(&byte)) {
            Some(&(_, operands, score)) => {
                self.operands = operands;
                Score::of(score)
            }
            None if self.sees_data => Score::of(-5.0),
            None => {
                self.has_ended = true;
                Score::default()
            }
        }
    }
}
