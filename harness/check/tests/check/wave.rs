//! Draws traces without the encoder, so that a mistake cannot be shared with it.

use std::collections::BTreeMap;

use lcdproof_bus::{Bus, Change, Interface, Level, Line, Lines, Pins, SampleRate, Time};
use lcdproof_check::{Checked, Checker, Draw, Options};
use lcdproof_chips::{Emulator, Part, Profile, Supply};
use lcdproof_glass::{Glass, Rom};
use lcdproof_record::{FramePicture, Frames, RuleResult, TraceFindings, Verdict};

/// Every interval of a cycle, in ns. The defaults are far inside every limit.
#[derive(Clone, Copy)]
pub(crate) struct Shape {
    pub(crate) width: i64,
    pub(crate) address_setup: i64,
    pub(crate) address_hold: i64,
    pub(crate) data_setup: i64,
    pub(crate) data_hold: i64,
    pub(crate) read_delay: i64,
    /// SCLK's low time; `width` is its high time.
    pub(crate) low: i64,
    /// From the end of one byte, or nibble, to the end of the next.
    pub(crate) pace: i64,
    pub(crate) nibble_pace: i64,
}

const EASY: Shape = Shape {
    width: 800,
    address_setup: 500,
    address_hold: 300,
    data_setup: 600,
    data_hold: 300,
    read_delay: 50,
    low: 900,
    pace: 100_000,
    nibble_pace: 5_000,
};

pub(crate) struct Wave {
    profile: Profile,
    interface: Interface,
    edges: BTreeMap<i64, Vec<(Lines, Pins)>>,
    pub(crate) shape: Shape,
    /// When the last strobe ended.
    pub(crate) now: i64,
    pub(crate) enables: Lines,
    pub(crate) options: Options,
    pub(crate) supply: usize,
}

impl Wave {
    /// A bus at rest, in a capture that may have begun at any time.
    pub(crate) fn new(module: &str, interface: Interface) -> Self {
        let profile = lcdproof_modules::find(module).unwrap();
        let resting =
            Pins::driven(profile.bus(interface).resting_levels().with(Line::Select, false));
        let options = Options::capture(interface, Lines::ALL);
        Self {
            profile,
            interface,
            edges: [(0, vec![(Lines::ALL, resting)])].into(),
            shape: EASY,
            now: 10_000,
            enables: Line::E.only(),
            options,
            supply: 0,
        }
    }

    pub(crate) fn set(
        &mut self,
        at: i64,
        lines: impl Into<Lines>,
        level: impl Into<Level>,
    ) -> &mut Self {
        self.edges
            .entry(at)
            .or_default()
            .push((lines.into(), Pins::UNKNOWN.with(Lines::ALL, level.into())));
        self
    }

    pub(crate) fn data(&mut self, at: i64, byte: u8) -> &mut Self {
        self.edges.entry(at).or_default().push((Lines::DATA, Pins::driven(Lines(byte.into()))));
        self
    }

    pub(crate) fn wait(&mut self, nanoseconds: i64) -> &mut Self {
        self.now += nanoseconds;
        self
    }

    pub(crate) fn reset(&mut self, width: i64) -> &mut Self {
        let start = self.now + 5_000;
        self.set(start, Line::Reset, false)
            .set(start + width, Line::Reset, true)
            .wait(5_000 + width)
    }

    /// One strobe that ends `pace` after the last. Outside its setup and hold times each line is wrong.
    pub(crate) fn strobe(
        &mut self,
        control: bool,
        reading: bool,
        byte: u8,
        pace: i64,
    ) -> &mut Self {
        let (shape, enables, end) = (self.shape, self.enables, self.now + pace);
        let (start, is_8080) =
            (end - shape.width, self.profile.controller.parallel_bus == Bus::I8080);
        let rs = control != (self.profile.controller.name == "st7920");
        let address_at = if is_8080 { end } else { start } - shape.address_setup;
        self.set(address_at - 20, Line::Rs, !rs).set(address_at, Line::Rs, rs).set(
            end + shape.address_hold,
            Line::Rs,
            !rs,
        );
        if is_8080 {
            let line = if reading { Line::RD } else { Line::WR };
            self.set(start, line, false).set(end, line, true);
        } else {
            self.set(address_at, Line::Rw, reading)
                .set(start, enables, true)
                .set(end, enables, false);
        }
        if reading {
            self.set(start - 20, Lines::DATA, Level::Floating)
                .data(start + shape.read_delay, byte)
                .set(end + 30, Lines::DATA, Level::Floating);
        } else {
            self.data(end - shape.data_setup - 20, !byte)
                .data(end - shape.data_setup, byte)
                .data(end + shape.data_hold, !byte);
        }
        self.now = end;
        self
    }

    /// A serial frame whose last rise comes `pace` after the last frame's. The address times are CS's.
    pub(crate) fn frame(&mut self, bits: &str) -> &mut Self {
        let bits: Vec<bool> =
            bits.chars().filter(|&bit| bit != ' ').map(|bit| bit == '1').collect();
        let (shape, last) = (self.shape, self.now + self.shape.pace);
        let first = last - (bits.len() as i64 - 1) * (shape.width + shape.low);
        self.set(first - shape.address_setup, Line::SERIAL_CS, true).set(
            last + shape.address_hold,
            Line::SERIAL_CS,
            false,
        );
        for (index, bit) in bits.into_iter().enumerate() {
            let rise = first + index as i64 * (shape.width + shape.low);
            self.set(rise - shape.data_setup - 5, Line::SID, !bit)
                .set(rise - shape.data_setup, Line::SID, bit)
                .set(rise + shape.data_hold, Line::SID, !bit);
            self.set(rise, Line::SCLK, true).set(rise + shape.width, Line::SCLK, false);
        }
        self.now = last;
        self
    }

    fn transfers(&mut self, control: bool, reading: bool, bytes: &[u8]) -> &mut Self {
        let Shape { pace, nibble_pace, .. } = self.shape;
        for &byte in bytes {
            match self.interface {
                Interface::EightBit => self.strobe(control, reading, byte, pace),
                Interface::FourBit => self.strobe(control, reading, byte & 0xF0, pace).strobe(
                    control,
                    reading,
                    byte << 4,
                    nibble_pace,
                ),
                Interface::Serial => self.frame(&format!(
                    "111110{}0 {:04b}0000 {:04b}0000",
                    u8::from(!control),
                    byte >> 4,
                    byte & 15
                )),
            };
        }
        self
    }

    pub(crate) fn command(&mut self, bytes: &[u8]) -> &mut Self {
        self.transfers(true, false, bytes)
    }

    pub(crate) fn write(&mut self, bytes: &[u8]) -> &mut Self {
        self.transfers(false, false, bytes)
    }

    pub(crate) fn read(&mut self, bytes: &[u8]) -> &mut Self {
        self.transfers(false, true, bytes)
    }

    pub(crate) fn status(&mut self, byte: u8) -> &mut Self {
        self.transfers(true, true, &[byte])
    }

    /// Moves each edge to the first sample that sees it.
    pub(crate) fn sampled_every(&mut self, period: i64) -> &mut Self {
        for (at, edits) in std::mem::take(&mut self.edges) {
            self.edges.entry((at + period - 1) / period * period).or_default().extend(edits);
        }
        self.options.sample_rate = SampleRate::from_hz(1_000_000_000 / period as u64);
        self
    }

    /// Drops what came before `start`.
    pub(crate) fn captured_from(&mut self, start: i64) -> &mut Self {
        let mut kept = self.edges.split_off(&(start + 1));
        kept.insert(start, std::mem::take(&mut self.edges).into_values().flatten().collect());
        self.edges = kept;
        self
    }

    fn changes(&self) -> impl Iterator<Item = Change> {
        self.edges.iter().scan(Pins::UNKNOWN, |pins, (&at, edits)| {
            *pins = edits.iter().fold(*pins, |pins, &(lines, levels)| pins.overlay(lines, levels));
            Some(Change { at: Time::ns(at), pins: *pins })
        })
    }

    /// What an emulated module shows after these levels.
    pub(crate) fn emulated_glass(&self) -> Glass {
        self.emulated(Part::forgiving)
    }

    /// The same, on another part.
    pub(crate) fn emulated(&self, part: fn(&Profile, &Supply) -> Part) -> Glass {
        let part = part(&self.profile, &self.profile.supplies[self.supply]);
        let mut module = Emulator::new(&self.profile, self.interface, &part);
        for Change { at, pins } in self.changes() {
            module.advance_untraced(at - module.now());
            module.set(pins);
        }
        module.advance_untraced(Time::ms(1));
        module.glass()
    }

    fn checker(&self) -> Checker {
        Checker::new(&self.profile, &self.profile.supplies[self.supply], self.options.clone())
    }

    /// The account of the frames, and the picture of each.
    pub(crate) fn frames(&self) -> (Frames, Vec<FramePicture>) {
        let mut checker = self.checker();
        checker.follow_frames(Draw::All, &Rom::default(), &Default::default());
        checker.feed(&self.changes().collect::<Vec<_>>());
        let checked = checker.finish(Time::ns(self.now + 2_000));
        (checked.frames().unwrap(), checked.last_frames().to_vec())
    }

    pub(crate) fn checked(&self) -> Checked {
        let mut checker = self.checker();
        self.changes().for_each(|change| checker.feed(&[change]));
        checker.finish(Time::ns(self.now + 2_000))
    }

    pub(crate) fn findings(&self) -> TraceFindings {
        self.checked().findings()
    }

    pub(crate) fn glass(&self) -> Glass {
        self.checked().glass(&Rom::default())
    }

    pub(crate) fn rule(&self, name: &str) -> RuleResult {
        self.findings().rule(name).unwrap().clone()
    }

    /// The rules that are neither passed nor unchecked, like `fail exec-time`.
    pub(crate) fn problems(&self) -> Vec<String> {
        let rules = self.findings().rules;
        let problems =
            rules.iter().filter(|rule| !matches!(rule.verdict, Verdict::Pass | Verdict::Unchecked));
        problems.map(|rule| format!("{} {}", rule.verdict, rule.name())).collect()
    }
}

pub(crate) const NONE: [&str; 0] = [];
