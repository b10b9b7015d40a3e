//! The thirteen registers.

use std::fmt;

use lcdproof_bus::{Access, Transfer};

/// A code that picks no register, so that data goes nowhere.
pub(super) const NO_REGISTER: u8 = 0x05;
const WRITE_DATA: u8 = 0x0C;
const READ_DATA: u8 = 0x0D;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Mode {
    pub(super) display: bool,
    pub(super) master: bool,
    pub(super) blink: bool,
    pub(super) cursor: bool,
    pub(super) graphics: bool,
    pub(super) external: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Instruction {
    /// A write to the instruction register.
    Pick(u8),
    ModeControl(Mode),
    Pitch {
        hp: u8,
        vp: u8,
    },
    CharacterCount(u16),
    Duty(u16),
    CursorPosition(u8),
    StartLow(u8),
    StartHigh(u8),
    CursorLow(u8),
    CursorHigh(u8),
    Write(u8),
    Read(u8),
    SetBit {
        bit: u8,
        high: bool,
    },
    /// Data for a register that does not exist, or does not go that way.
    Stray(Transfer),
    Status(u8),
}

impl Instruction {
    pub(super) fn decode(transfer: Transfer, register: u8) -> Self {
        let Transfer { access, byte } = transfer;
        let bit = |index: u8| byte >> index & 1 == 1;
        match (access, register) {
            (Access::Status, _) => Self::Status(byte),
            (Access::Command, _) => Self::Pick(byte & 0x0F),
            (Access::Read, READ_DATA) => Self::Read(byte),
            (Access::Read, _) => Self::Stray(transfer),
            (_, 0x00) => Self::ModeControl(Mode {
                display: bit(5),
                master: bit(4),
                blink: bit(3),
                cursor: bit(2),
                graphics: bit(1),
                external: bit(0),
            }),
            (_, 0x01) => Self::Pitch { hp: (byte & 7) + 1, vp: (byte >> 4) + 1 },
            (_, 0x02) => Self::CharacterCount(u16::from(byte) + 1),
            (_, 0x03) => Self::Duty(u16::from(byte) + 1),
            (_, 0x04) => Self::CursorPosition((byte & 0x0F) + 1),
            (_, 0x08) => Self::StartLow(byte),
            (_, 0x09) => Self::StartHigh(byte),
            (_, 0x0A) => Self::CursorLow(byte),
            (_, 0x0B) => Self::CursorHigh(byte),
            (_, WRITE_DATA) => Self::Write(byte),
            (_, 0x0E | 0x0F) => Self::SetBit { bit: byte & 7, high: register == 0x0F },
            _ => Self::Stray(transfer),
        }
    }
}

pub(super) fn register_name(register: u8) -> &'static str {
    #[rustfmt::skip]
    const NAMES: [&str; 16] = [
        "mode-control", "character-pitch", "character-count", "duty", "cursor-position", "undefined", "undefined", "undefined",
        "start-low", "start-high", "cursor-low", "cursor-high", "write-data", "read-data", "bit-clear", "bit-set",
    ];
    NAMES[usize::from(register & 0x0F)]
}

impl fmt::Display for Instruction {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match *self {
            Self::Pick(register) => {
                write!(f, "instruction {register:02X}h ({})", register_name(register))
            }
            Self::ModeControl(Mode { display, master, blink, cursor, graphics, external }) => {
                let [display, master, blink, cursor, graphics, external] =
                    [display, master, blink, cursor, graphics, external].map(u8::from);
                write!(
                    f,
                    "mode-control display={display} master={master} blink={blink} cursor={cursor} "
                )?;
                write!(f, "graphics={graphics} external={external}")
            }
            Self::Pitch { hp, vp } => write!(f, "character-pitch Hp={hp} Vp={vp}"),
            Self::CharacterCount(count) => write!(f, "character-count {count}"),
            Self::Duty(rows) => write!(f, "duty {rows}"),
            Self::CursorPosition(row) => write!(f, "cursor-position {row}"),
            Self::StartLow(byte) => write!(f, "start-low {byte:02X}h"),
            Self::StartHigh(byte) => write!(f, "start-high {byte:02X}h"),
            Self::CursorLow(byte) => write!(f, "cursor-low {byte:02X}h"),
            Self::CursorHigh(byte) => write!(f, "cursor-high {byte:02X}h"),
            Self::Write(byte) => write!(f, "write {byte:02X}h"),
            Self::Read(byte) => write!(f, "read {byte:02X}h"),
            Self::SetBit { bit, high } => {
                write!(f, "bit-{} {bit}", if high { "set" } else { "clear" })
            }
            Self::Stray(Transfer { access, byte }) => {
                write!(f, "{access} {byte:02X}h, to no known register")
            }
            Self::Status(byte) => write!(f, "status BF={}", byte >> 7),
        }
    }
}
