//! The command set.

use std::fmt;

use lcdproof_bus::{Access, Transfer};

/// How text and graphics meet.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Combine {
    #[default]
    Or,
    Xor,
    And,
    /// The graphic area holds one attribute for each character.
    Attribute,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct DisplayMode {
    pub(super) graphics: bool,
    pub(super) text: bool,
    pub(super) cursor: bool,
    pub(super) blink: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Auto {
    Write,
    Read,
}

/// What the address pointer does after a transfer.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Then {
    Increment,
    Decrement,
    Stay,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Instruction {
    SetCursorPointer {
        x: u8,
        y: u8,
    },
    SetOffset(u8),
    SetAddressPointer(u16),
    SetTextHome(u16),
    SetTextArea(u8),
    SetGraphicHome(u16),
    SetGraphicArea(u8),
    ModeSet {
        combine: Combine,
        external: bool,
    },
    SetDisplayMode(DisplayMode),
    CursorPattern {
        lines: u8,
    },
    SetAuto(Auto),
    AutoReset,
    DataWrite(u8, Then),
    DataRead(Then),
    ScreenPeek,
    ScreenCopy,
    SetBit {
        bit: u8,
        high: bool,
    },
    Undefined(u8),
    /// Anything in auto mode but its data and Auto Reset.
    Refused(Transfer),
    Argument(u8),
    /// A data read that collects the result of a command.
    Collect(u8),
    AutoWrite(u8),
    AutoRead(u8),
    Status(u8),
}

impl Instruction {
    /// `arguments` are the last two data bytes, oldest first.
    pub(super) fn decode(transfer: Transfer, auto: Option<Auto>, arguments: [u8; 2]) -> Self {
        let Transfer { access, byte } = transfer;
        match (access, auto) {
            (Access::Status, _) => Self::Status(byte),
            (Access::Command, _) if byte & 0xFE == 0xB2 => Self::AutoReset,
            (Access::Command, None) => Self::command(byte, arguments),
            (Access::Write, None) => Self::Argument(byte),
            (Access::Read, None) => Self::Collect(byte),
            (Access::Write, Some(Auto::Write)) => Self::AutoWrite(byte),
            (Access::Read, Some(Auto::Read)) => Self::AutoRead(byte),
            (_, Some(_)) => Self::Refused(transfer),
        }
    }

    pub(super) fn command(code: u8, [first, last]: [u8; 2]) -> Self {
        let bit = |index: u8| code >> index & 1 == 1;
        let word = u16::from_le_bytes([first, last]);
        let then =
            [Then::Increment, Then::Decrement, Then::Stay, Then::Stay][usize::from(code >> 1 & 3)];
        let mode_set = |combine| Self::ModeSet { combine, external: bit(3) };
        match code {
            0x21 => Self::SetCursorPointer { x: first & 0x7F, y: last & 0x1F },
            0x22 => Self::SetOffset(first & 0x1F),
            0x24 => Self::SetAddressPointer(word),
            0x40 => Self::SetTextHome(word),
            0x41 => Self::SetTextArea(first),
            0x42 => Self::SetGraphicHome(word),
            0x43 => Self::SetGraphicArea(first),
            0x80 | 0x88 => mode_set(Combine::Or),
            0x81 | 0x89 => mode_set(Combine::Xor),
            0x83 | 0x8B => mode_set(Combine::And),
            0x84 | 0x8C => mode_set(Combine::Attribute),
            0x90..=0x9F => Self::SetDisplayMode(DisplayMode {
                graphics: bit(3),
                text: bit(2),
                cursor: bit(1),
                blink: bit(0),
            }),
            0xA0..=0xA7 => Self::CursorPattern { lines: (code & 7) + 1 },
            0xB0 => Self::SetAuto(Auto::Write),
            0xB1 => Self::SetAuto(Auto::Read),
            0xC0..=0xC7 if bit(0) => Self::DataRead(then),
            0xC0..=0xC7 => Self::DataWrite(last, then),
            0xE0 => Self::ScreenPeek,
            0xE8 => Self::ScreenCopy,
            0xF0..=0xFF => Self::SetBit { bit: code & 7, high: bit(3) },
            _ => Self::Undefined(code),
        }
    }

    /// How many data bytes must come before it.
    pub(super) fn arguments(self) -> usize {
        match self {
            Self::DataWrite(..) => 1,
            _ if self.has_clear_msb() => 2,
            _ => 0,
        }
    }

    pub(super) fn writes_ram(self) -> bool {
        matches!(
            self,
            Self::DataWrite(..) | Self::AutoWrite(_) | Self::SetBit { .. } | Self::ScreenCopy
        )
    }

    /// Toshiba's "MSB = 0" commands, which can stall the chip until its status is read.
    pub(super) fn has_clear_msb(self) -> bool {
        matches!(
            self,
            Self::SetCursorPointer { .. }
                | Self::SetOffset(_)
                | Self::SetAddressPointer(_)
                | Self::SetTextHome(_)
                | Self::SetTextArea(_)
                | Self::SetGraphicHome(_)
                | Self::SetGraphicArea(_)
        )
    }
}

fn lower(value: impl fmt::Debug) -> String {
    format!("{value:?}").to_lowercase()
}

impl fmt::Display for Instruction {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let bit = u8::from;
        match *self {
            Self::SetCursorPointer { x, y } => write!(f, "set-cursor-pointer X={x} Y={y}"),
            Self::SetOffset(offset) => write!(f, "set-offset-register {offset}"),
            Self::SetAddressPointer(address) => write!(f, "set-address-pointer {address:04X}h"),
            Self::SetTextHome(address) => write!(f, "set-text-home {address:04X}h"),
            Self::SetTextArea(columns) => write!(f, "set-text-area {columns}"),
            Self::SetGraphicHome(address) => write!(f, "set-graphic-home {address:04X}h"),
            Self::SetGraphicArea(columns) => write!(f, "set-graphic-area {columns}"),
            Self::ModeSet { combine, external } => {
                write!(f, "mode-set {} external={}", lower(combine), bit(external))
            }
            Self::SetDisplayMode(DisplayMode { graphics, text, cursor, blink }) => {
                let [graphics, text, cursor, blink] = [graphics, text, cursor, blink].map(bit);
                write!(
                    f,
                    "display-mode graphics={graphics} text={text} cursor={cursor} blink={blink}"
                )
            }
            Self::CursorPattern { lines } => write!(f, "cursor-pattern {lines}"),
            Self::SetAuto(auto) => write!(f, "auto-{}", lower(auto)),
            Self::AutoReset => write!(f, "auto-reset"),
            Self::DataWrite(byte, then) => write!(f, "write-{} {byte:02X}h", lower(then)),
            Self::DataRead(then) => write!(f, "read-{}", lower(then)),
            Self::ScreenPeek => write!(f, "screen-peek"),
            Self::ScreenCopy => write!(f, "screen-copy"),
            Self::SetBit { bit, high } => {
                write!(f, "bit-{} {bit}", if high { "set" } else { "reset" })
            }
            Self::Undefined(code) => write!(f, "undefined {code:02X}h"),
            Self::Refused(Transfer { access, byte }) => {
                write!(f, "{access} {byte:02X}h, refused in auto mode")
            }
            Self::Argument(byte) => write!(f, "argument {byte:02X}h"),
            Self::AutoWrite(byte) => write!(f, "write {byte:02X}h"),
            Self::Collect(byte) | Self::AutoRead(byte) => write!(f, "read {byte:02X}h"),
            Self::Status(byte) => write!(f, "status {byte:08b}"),
        }
    }
}
