//! Hosts that drive a module edge by edge, in the styles of real drivers. They share no code with
//! the product, and take their bytes from the datasheets' flows.

use fastrand::Rng;
use lcdproof_bus::{Change, Interface, Line, Lines, Pins, Time};
use lcdproof_chips::Profile;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Chip {
    St7920,
    T6963c,
    Lc7981,
}

pub(crate) const RIGS: [(Chip, Interface); 5] = [
    (Chip::St7920, Interface::EightBit),
    (Chip::St7920, Interface::FourBit),
    (Chip::St7920, Interface::Serial),
    (Chip::T6963c, Interface::EightBit),
    (Chip::Lc7981, Interface::EightBit),
];

impl Chip {
    pub(crate) fn profile(self) -> Profile {
        let id = match self {
            Self::St7920 => "st7920-128x64",
            Self::T6963c => "t6963c-240x128",
            Self::Lc7981 => "lc7981-240x128",
        };
        lcdproof_modules::find(id).unwrap()
    }
}

/// A trace, and the lines that it has.
#[derive(Debug, Clone)]
pub(crate) struct Trace {
    pub(crate) chip: Chip,
    pub(crate) interface: Interface,
    pub(crate) lines: Lines,
    pub(crate) changes: Vec<Change>,
}

pub(crate) struct Host {
    chip: Chip,
    interface: Interface,
    now: Time,
    high: Lines,
    changes: Vec<Change>,
    pub(crate) polls: bool,
    /// Whether the select frames each byte, and is not held.
    frames: bool,
    /// Whether the data goes on the bus only after the strobe has begun.
    late_data: bool,
    clock_rests_high: bool,
    /// The ST7920's address counter, and whether half of its word has been written.
    counter: (u8, bool),
    /// Whether the data lines go high when nobody drives them.
    pub(crate) is_pulled_up: bool,
    pub(crate) rng: Rng,
}

impl Host {
    pub(crate) fn new(chip: Chip, interface: Interface, seed: u64) -> Self {
        let mut rng = Rng::with_seed(seed);
        let is_serial = interface == Interface::Serial;
        let clock_rests_high = is_serial && rng.bool();
        let mut high = Line::Reset.only().with(Line::Mode, chip == Chip::St7920 && !is_serial);
        high = high.with(Line::SCLK, clock_rests_high).with(Line::Select, chip != Chip::St7920);
        if chip == Chip::T6963c {
            high = high | Line::WR | Line::RD;
        }
        let (polls, frames, late_data) = (!is_serial && rng.bool(), rng.u8(..4) > 0, rng.bool());
        let changes = vec![Change { at: Time::ZERO, pins: Pins::driven(high) }];
        Self {
            chip,
            interface,
            now: Time::ZERO,
            high,
            changes,
            polls,
            frames,
            late_data,
            clock_rests_high,
            counter: (0, false),
            is_pulled_up: false,
            rng,
        }
    }

    pub(crate) fn wait(&mut self, time: Time) {
        self.now += time;
    }

    fn put(&mut self, lines: Lines, high: Lines) {
        self.now += Time::us(1);
        let high = self.high.overlay(lines, high);
        if std::mem::replace(&mut self.high, high) != high {
            self.changes.push(Change { at: self.now, pins: Pins::driven(high) });
        }
    }

    fn set(&mut self, line: Line, high: bool) {
        self.put(line.only(), if high { Lines::ALL } else { Lines::NONE });
    }

    fn select(&mut self, active: bool) {
        match (self.chip, self.interface) {
            _ if !active && !self.frames => {}
            (_, Interface::Serial) => self.set(Line::SERIAL_CS, active),
            (Chip::St7920, _) => {}
            _ => self.set(Line::Select, !active),
        }
    }

    fn strobe(&mut self, is_instruction: bool, is_read: bool, data: u8) {
        let lines = self.interface.data_lines();
        let is_8080 = self.chip == Chip::T6963c;
        self.set(Line::Rs, is_instruction == (self.chip != Chip::St7920));
        let strobe = if is_8080 && is_read { Line::RD } else { Line::E };
        if !is_8080 {
            self.set(Line::Rw, is_read);
        }
        if !is_read && !self.late_data {
            self.put(lines, Lines(data.into()));
        }
        self.select(true);
        self.set(strobe, !is_8080);
        if is_read {
            // The module answers within its access time.
            self.now = self.now - Time::ns(950);
        }
        self.put(lines, Lines(data.into()));
        self.set(strobe, is_8080);
        if self.is_pulled_up {
            self.put(lines, Lines::ALL);
        }
        self.select(false);
    }

    fn byte(&mut self, is_instruction: bool, is_read: bool, byte: u8) {
        match self.interface {
            Interface::EightBit => self.strobe(is_instruction, is_read, byte),
            Interface::FourBit => {
                self.strobe(is_instruction, is_read, byte);
                self.strobe(is_instruction, is_read, byte << 4);
            }
            Interface::Serial => {
                self.spi(&[if is_instruction { 0xF8 } else { 0xFA }, byte & 0xF0, byte << 4]);
            }
        }
    }

    /// One selection, in SPI mode 0 or 3.
    pub(crate) fn spi(&mut self, bytes: &[u8]) {
        self.select(true);
        for bit in bytes.iter().flat_map(|byte| (0..8).rev().map(move |bit| byte >> bit & 1 == 1)) {
            self.put(Line::SCLK.only() | Line::SID, Lines::NONE.with(Line::SID, bit));
            self.set(Line::SCLK, true);
        }
        self.set(Line::SCLK, self.clock_rests_high);
        self.select(false);
    }

    fn send(&mut self, is_instruction: bool, byte: u8) {
        self.wait(Time::us(90));
        if self.polls {
            let (counter, _) = self.counter;
            let (busy, ready) = match self.chip {
                Chip::St7920 => (0x80 | counter, counter),
                Chip::T6963c => (0x20, 0x2F),
                Chip::Lc7981 => (0x80, 0x00),
            };
            for _ in 0..self.rng.u8(..3) {
                self.byte(true, true, busy);
            }
            self.byte(true, true, ready);
        }
        self.byte(is_instruction, false, byte);
        self.counter = match (is_instruction, byte, self.counter) {
            (true, 0x01 | 0x02, _) => (0, false),
            (true, 0x80.., _) => (byte & 0x3F, false),
            (true, _, counter) => counter,
            (false, _, (address, is_half)) => ((address + u8::from(is_half)) & 0x3F, !is_half),
        };
    }

    pub(crate) fn instructions(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            self.send(true, byte);
            if self.chip == Chip::St7920 && byte == 0x01 {
                self.wait(Time::ms(2));
            }
        }
    }

    pub(crate) fn data(&mut self, bytes: &[u8]) {
        bytes.iter().for_each(|&byte| self.send(false, byte));
    }

    /// A T6963C command after its two data bytes.
    pub(crate) fn with_word(&mut self, command: u8, word: u16) {
        self.data(&word.to_le_bytes());
        self.instructions(&[command]);
    }

    /// A value for an LC7981's register.
    pub(crate) fn register(&mut self, register: u8, value: u8) {
        self.instructions(&[register]);
        self.data(&[value]);
    }

    pub(crate) fn reset(&mut self) {
        self.wait(Time::ms(1));
        self.set(Line::Reset, false);
        self.wait(Time::ms(2));
        self.set(Line::Reset, true);
        self.wait(Time::ms(50));
    }

    fn function_set(&self) -> u8 {
        if self.interface == Interface::FourBit { 0x20 } else { 0x30 }
    }

    pub(crate) fn start_up(&mut self) {
        self.reset();
        match self.chip {
            Chip::St7920 => {
                let polls = std::mem::take(&mut self.polls);
                if self.interface == Interface::FourBit && self.rng.bool() {
                    for nibble in [0x30, 0x30, 0x30, 0x20] {
                        self.wait(Time::ms(1));
                        self.strobe(true, false, nibble);
                    }
                }
                let basic = self.function_set() | if self.rng.bool() { 0x08 } else { 0 };
                self.instructions(&[basic, basic]);
                self.polls = polls;
                let flows: [&[u8]; 3] =
                    [&[0x0C, 0x01, 0x06], &[0x08, 0x06, 0x02, 0x01, 0x0C], &[0x01, 0x06, 0x0C]];
                let flow = flows[self.rng.usize(..3)];
                self.instructions(flow);
            }
            Chip::T6963c => {
                let area = [30, 32][self.rng.usize(..2)];
                for (command, word) in [(0x40, 0x1000), (0x41, area), (0x42, 0), (0x43, area)] {
                    self.with_word(command, word);
                }
                let mode = 0x80 | self.rng.u8(..2);
                self.instructions(&[mode, 0x9C]);
            }
            Chip::Lc7981 => {
                let pitch = [0x07, 0x77][self.rng.usize(..2)];
                for (register, value) in [(0, 0x32), (1, pitch), (2, 29), (3, 127), (8, 0), (9, 0)]
                {
                    self.register(register, value);
                }
            }
        }
    }

    /// Noise, thin lines or blocks, as pictures have them.
    fn dots(&mut self, style: u8, count: usize) -> Vec<u8> {
        const LINES: [u8; 10] = [0x00, 0x00, 0x80, 0x01, 0x30, 0x0C, 0x06, 0x18, 0x24, 0xC0];
        let byte = |_| match style {
            0 => self.rng.u8(..),
            1 => LINES[self.rng.usize(..LINES.len())],
            _ => [0x00, 0xFF, 0x7E, 0x3C][self.rng.usize(..4)],
        };
        (0..count).map(byte).collect()
    }

    fn text(&mut self) {
        const LINES: [&[u8]; 6] = [
            b"Hello, world",
            b"Temp: 21.5 C",
            b"0048 0360 0286",
            b"X 120.40 Y 88.00",
            b"\xCE\xC2\xB6\xC8\xCF\xD4\xCA\xBE",
            b"\x03\x04\x05\x06 MENU ",
        ];
        for _ in 0..self.rng.usize(1..6) {
            let address = [0x80, 0x90, 0x88, 0x98, 0x81, 0x82, 0x94][self.rng.usize(..7)];
            let line = LINES[self.rng.usize(..LINES.len())];
            self.instructions(&[address]);
            self.data(line);
        }
    }

    /// Some rows of a picture, in order or at random places.
    pub(crate) fn draw(&mut self) {
        if self.chip == Chip::St7920 {
            let has_text = self.rng.u8(..3);
            if has_text > 0 {
                self.text();
            }
            if has_text == 2 {
                return;
            }
            self.instructions(&[self.function_set() | 0x04, self.function_set() | 0x06]);
        }
        let (style, in_order, uses_auto) =
            (self.rng.u8(..3), self.rng.u8(..4) > 0, self.rng.bool());
        let count = [2, 4, 16][self.rng.usize(..3)];
        for row in 0..self.rng.u8(6..20) {
            let (y, x) = if in_order { (row, 0) } else { (self.rng.u8(..32), self.rng.u8(..8)) };
            let (dots, address) = (self.dots(style, count), u16::from(y) * 30 + u16::from(x));
            match self.chip {
                Chip::St7920 => {
                    self.instructions(&[0x80 | y, 0x80 | x]);
                    self.data(&dots);
                }
                Chip::T6963c if uses_auto => {
                    self.with_word(0x24, address);
                    self.instructions(&[0xB0]);
                    self.data(&dots);
                    self.instructions(&[0xB2]);
                }
                Chip::T6963c => {
                    self.with_word(0x24, address);
                    for byte in dots {
                        self.data(&[byte]);
                        self.instructions(&[0xC0]);
                    }
                }
                Chip::Lc7981 => {
                    self.register(0x0A, address as u8);
                    self.register(0x0B, (address >> 8) as u8);
                    self.instructions(&[0x0C]);
                    self.data(&dots);
                }
            }
        }
    }

    pub(crate) fn finish(mut self) -> Trace {
        self.select(false);
        let straps = Line::Reverse.only().with(Line::Mode, self.chip == Chip::T6963c);
        let lines = self.chip.profile().wired_lines(self.interface) & !straps;
        Trace { chip: self.chip, interface: self.interface, lines, changes: self.changes }
    }
}

/// A start-up and some drawing, in a style that `seed` picks.
pub(crate) fn sound((chip, interface): (Chip, Interface), seed: u64) -> Trace {
    let mut host = Host::new(chip, interface, seed);
    host.start_up();
    host.draw();
    let trace = host.finish();
    // Many boards reset themselves, or have no probe on that pin.
    Trace { lines: trace.lines.with(Line::Reset, seed % 3 != 2), ..trace }
}

impl Trace {
    /// The same trace with each set of levels changed by `fault`.
    pub(crate) fn with(&self, fault: impl Fn(Lines) -> Lines) -> Self {
        let mut changes: Vec<Change> = self
            .changes
            .iter()
            .map(|it| Change { pins: Pins::driven(fault(it.pins.high)), ..*it })
            .collect();
        changes.dedup_by_key(|change| change.pins);
        Self { changes, ..self.clone() }
    }
}
