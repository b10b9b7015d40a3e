//! From a case to a pin program and what to expect of it.

mod aim;
mod expect;
mod host;
mod script;
mod trail;

pub(crate) use aim::{Aim, Side};
pub(crate) use expect::{Dots, Expectation, GlassExpectation};
pub use script::{Script, probe};
pub(crate) use trail::Trail;

use std::sync::Arc;

use lcdproof_bus::{
    Access, Interface, Line, Lines, Program, Register, Time, Transfer, encode::Reading,
};
use lcdproof_record::{Driven, Need};
use lcdproof_yaml::Number;

use crate::{
    Case, Rig, TestMethod,
    format::{Bytes, Expected, FrameStep, Item, Nibble, PinsStep, Step, TextStep, TimingStep},
    validate::operands,
};
use host::Host;

/// How long `pins` keeps its levels unless it says.
const PINS_DURATION: Time = Time::us(10);

/// Why a case cannot run on some rig.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct Unrunnable(pub(crate) String);

fn unrunnable<T>(reason: impl Into<String>) -> Result<T, Unrunnable> {
    Err(Unrunnable(reason.into()))
}

/// One case, compiled for one rig.
#[derive(Debug)]
pub struct Plan<'a> {
    pub case: &'a Case,
    pub rig: Rig<'a>,
    pub program: Program,
    /// The intervals that the case sets.
    pub driven: Vec<Driven>,
    /// Whether a longer wait between two transfers could make the case easier than it says.
    pub is_paced: bool,
    /// One for each of `driven`.
    pub(crate) aims: Vec<Aim>,
    pub(crate) side: Side,
    pub(crate) expectations: Vec<(Trail, Expectation)>,
    /// The first op of each step, in order. The start-up and the wind-down have empty trails.
    pub(crate) marks: Vec<(usize, Trail)>,
}

impl<'a> Plan<'a> {
    /// `step` is the target's time step, or zero.
    pub fn compile(case: &'a Case, rig: Rig<'a>, step: Time) -> Result<Self, Unrunnable> {
        Self::compile_for(case, rig, step, None, Side::Legal)
    }

    /// Each interval that the case sets is on that `side` of its limit, however far out a target
    /// with this `method` may be.
    pub(crate) fn compile_for(
        case: &'a Case,
        rig: Rig<'a>,
        step: Time,
        method: Option<TestMethod>,
        side: Side,
    ) -> Result<Self, Unrunnable> {
        check_fit(case, rig)?;
        let mut compiler = Compiler {
            rig,
            host: Host::started(rig, step, method, side),
            trail: Trail::default(),
            variables: Vec::new(),
            expectations: Vec::new(),
            marks: Vec::new(),
            looks: 0,
        };
        compiler.steps(&case.steps)?;
        let Compiler { host, expectations, mut marks, .. } = compiler;
        marks.push((host.encoder.position(), Trail::default()));
        let hurries = host.hurries;
        let (program, driven, aims) = host.finish();
        let is_paced = hurries || !driven.is_empty();
        Ok(Self { case, rig, program, driven, is_paced, aims, side, expectations, marks })
    }

    /// The step that op number `index` is part of.
    pub(crate) fn step_of(&self, index: usize) -> Trail {
        self.marks
            .iter()
            .rfind(|(first, _)| *first <= index)
            .map(|(_, trail)| trail.clone())
            .unwrap_or_default()
    }
}

fn check_fit(case: &Case, rig: Rig) -> Result<(), Unrunnable> {
    let profile = rig.profile;
    if rig.interface == Interface::Serial && case.needs.contains(&Need::Read) {
        return unrunnable("it reads, and the serial interface cannot");
    }
    for (wanted, actual, side) in
        [(case.glass.width, profile.width, "wide"), (case.glass.height, profile.height, "high")]
    {
        if let Some(Number(wanted)) = wanted.filter(|wanted| usize::from(wanted.0) != actual) {
            return unrunnable(format!("it is written for a glass {wanted} dots {side}"));
        }
    }
    if let Some(Number(least)) =
        case.glass.least_width.filter(|least| usize::from(least.0) > profile.width)
    {
        return unrunnable(format!("it needs a glass at least {least} dots wide"));
    }
    if let Some(scan) = case.glass.scan.filter(|&scan| scan != profile.scan()) {
        return unrunnable(format!("it is written for a {scan}-scan glass"));
    }
    if let Some(columns) = case.columns.filter(|&columns| columns != profile.columns[1]) {
        return unrunnable(format!("it needs a chip strapped for {columns} columns with FS high"));
    }
    // A controller may split its RAM between the halves of a dual-scan glass.
    let first_piece = (profile.controller.regions)(profile)[0].bytes.len();
    if case.ram > profile.ram.min(first_piece) {
        unrunnable(format!("it needs {} bytes of external RAM in one piece", case.ram))
    } else {
        Ok(())
    }
}

struct Compiler<'a> {
    rig: Rig<'a>,
    host: Host<'a>,
    trail: Trail,
    variables: Vec<(Arc<str>, u16)>,
    expectations: Vec<(Trail, Expectation)>,
    marks: Vec<(usize, Trail)>,
    looks: usize,
}

impl Compiler<'_> {
    fn steps(&mut self, steps: &[Step]) -> Result<(), Unrunnable> {
        for (index, step) in steps.iter().enumerate() {
            self.trail.enter(index);
            self.marks.push((self.host.encoder.position(), self.trail.clone()));
            self.step(step)?;
            self.trail.leave();
        }
        Ok(())
    }

    fn step(&mut self, step: &Step) -> Result<(), Unrunnable> {
        match step {
            Step::Command(bytes) => self.write(Access::Command, bytes)?,
            Step::Write(bytes) => self.write(Access::Write, bytes)?,
            Step::Read(bytes) => {
                let reads = self.expand(bytes)?.into_iter().map(|expected| {
                    Ok((self.host.read(Register::Data, None, expected)?, expected))
                });
                let reads = reads.collect::<Result<_, Unrunnable>>()?;
                self.expect_bytes("read", reads);
            }
            Step::Status(status) => {
                let reading = self.host.read(Register::Control, status.after, status.expected)?;
                self.expect_bytes("status", vec![(reading, status.expected)]);
            }
            Step::Wait(time) => self.host.encoder.wait(*time),
            Step::Repeat(repeat) => {
                for round in 1..=repeat.times.0 {
                    self.trail.set_round(round);
                    self.steps(&repeat.steps)?;
                }
            }
            Step::For(sweep) => {
                for value in sweep.values() {
                    self.trail.set_round(value.into());
                    self.variables.push((sweep.variable.clone(), value));
                    self.steps(&sweep.steps)?;
                    self.variables.pop();
                }
            }
            Step::Text(text) => self.text(text)?,
            Step::Frame(frame) => self.frame(frame)?,
            Step::Ready(readiness) => self.host.set_readiness(*readiness),
            Step::Timing(TimingStep(None)) => self.host.relax_timing(),
            Step::Timing(TimingStep(Some(times))) => {
                times.iter().for_each(|(name, &spec)| self.host.set_timing(name, spec))
            }
            Step::Chip(chips) => self.host.choose(*chips)?,
            Step::Serial(serial) => {
                self.host.encoder.set_style(serial.applied_to(self.host.encoder.style()))
            }
            Step::Reset(spec) => self.host.reset(*spec)?,
            Step::Nibble(nibble) => self.nibble(nibble)?,
            Step::Bits(_) if self.rig.interface != Interface::Serial => {
                return unrunnable("it clocks out bits, which needs the serial interface");
            }
            Step::Bits(bits) => self.host.raw().write_bits(bits),
            Step::Pins(pins) => self.pins(pins)?,
            Step::Sample(item) => {
                let read = (self.host.encoder.sample(), self.single(item)?);
                self.expect_bytes("sample", vec![read]);
            }
            Step::Named { name, fields } => self.named(name, fields),
        }
        Ok(())
    }

    fn expand(&self, bytes: &Bytes) -> Result<Vec<Expected>, Unrunnable> {
        let profile = self.rig.profile;
        let bytes = bytes.expand(&self.variables, &|character| {
            (profile.controller.encode_character)(profile, character)
        });
        bytes.or_else(|character| unrunnable(format!("the module's ROM has no `{character}`")))
    }

    fn single(&self, item: &Item) -> Result<Expected, Unrunnable> {
        Ok(self.expand(&Bytes(vec![item.clone()]))?.first().copied().unwrap_or(Expected::ANY))
    }

    fn write(&mut self, access: Access, bytes: &Bytes) -> Result<(), Unrunnable> {
        self.expand(bytes)?
            .into_iter()
            .for_each(|Expected { value, .. }| self.host.write(Transfer { access, byte: value }));
        Ok(())
    }

    fn named(&mut self, name: &str, fields: &serde_json::Value) {
        let form = self.rig.profile.controller.instructions.iter().find(|form| form.name == name);
        let (form, operands) = form
            .and_then(|form| Some((form, operands(form, fields).ok()?)))
            .expect("the case was validated");
        let values: Vec<u16> =
            operands.iter().map(|operand| operand.value(&self.variables)).collect();
        (form.encode)(&values, self.rig.interface)
            .into_iter()
            .for_each(|transfer| self.host.write(transfer));
    }

    fn nibble(&mut self, nibble: &Nibble) -> Result<(), Unrunnable> {
        if self.rig.interface == Interface::Serial {
            return unrunnable("it strobes nibbles, which needs a parallel interface");
        }
        let (register, item) = match nibble {
            Nibble::Read(item) => (Register::Data, item),
            Nibble::Status(item) => (Register::Control, item),
            Nibble::Command(value) | Nibble::Write(value) => {
                let access = if matches!(nibble, Nibble::Write(_)) {
                    Access::Write
                } else {
                    Access::Command
                };
                self.host.raw().write_strobe(Transfer {
                    access,
                    byte: (value.value(&self.variables) as u8) << 4,
                });
                return Ok(());
            }
        };
        self.host.require_one_chip()?;
        let read = (self.host.raw().read_nibble(register), self.single(item)?);
        self.expect_bytes("nibble", vec![read]);
        Ok(())
    }

    fn pins(&mut self, pins: &PinsStep) -> Result<(), Unrunnable> {
        let (mut mask, mut high) = (Lines::NONE, Lines::NONE);
        for (name, level) in &pins.levels {
            let Some(line) = self.rig.profile.line_named(self.rig.interface, name) else {
                return unrunnable(format!(
                    "it moves {}, which the module does not have on this interface",
                    name.to_uppercase()
                ));
            };
            (mask, high) = (mask | line, high.with(line, *level));
        }
        match pins.data {
            Some(Some(byte)) => (mask, high) = (mask | Lines::DATA, high | Lines(byte.into())),
            Some(None) => self.host.encoder.release_data(),
            None => {}
        }
        if (mask & !high).contains(Line::Reset) {
            self.host.note_reset();
        }
        self.host.raw().set_lines(mask, high);
        self.host.encoder.wait(pins.duration.unwrap_or(PINS_DURATION));
        Ok(())
    }

    fn text(&mut self, text: &TextStep) -> Result<(), Unrunnable> {
        let rows = match text {
            TextStep::At(at) => usize::from(at.row.0) + 1,
            TextStep::Rows(rows) => rows.len(),
        };
        if rows > self.host.text_rows() {
            return unrunnable(format!(
                "it looks at text row {}, which the glass does not have",
                rows - 1
            ));
        }
        self.expect_glass(GlassExpectation::Text(text.clone()));
        Ok(())
    }

    fn frame(&mut self, frame: &FrameStep) -> Result<(), Unrunnable> {
        let [x, y] =
            [&frame.x, &frame.y].map(|operand| usize::from(operand.value(&self.variables)));
        let (width, height) = (self.rig.profile.width, self.rig.profile.height);
        let Some(dots) = Dots::place(&frame.picture, x, y, width, height) else {
            return unrunnable(format!("it looks at dots beyond the {width}x{height} glass"));
        };
        self.expect_glass(GlassExpectation::Dots(dots));
        Ok(())
    }

    fn expect_bytes(&mut self, what: &'static str, reads: Vec<(Reading, Expected)>) {
        self.expectations.push((self.trail.clone(), Expectation::Bytes { what, reads }));
    }

    fn expect_glass(&mut self, expected: GlassExpectation) {
        if self.host.encoder.look() {
            self.looks += 1;
        }
        self.expectations
            .push((self.trail.clone(), Expectation::Glass { look: self.looks - 1, expected }));
    }
}
