//! Programs that code writes, for searches and tests that no spec could list in advance.

use lcdproof_bus::{
    Program, Register, Time, Transfer,
    encode::{Encoder, Reading},
};
use lcdproof_chips::Ready;

use super::{Host, Plan, Side};
use crate::{
    BenchError, Case, Outcome, Rig, Target, TestMethod,
    format::{After, Chips, Expected, TimeSpec},
};

/// The host that cases use: it goes through the start-up flow, and waits for ready as they do.
pub struct Script<'a>(Host<'a>);

impl<'a> Script<'a> {
    /// `step` is the target's time step, or zero.
    pub fn new(rig: Rig<'a>, step: Time) -> Self {
        Self(Host::started(rig, step, None, Side::Legal))
    }

    /// As [`Script::new`], for a target that tests by `method`.
    pub fn for_method(rig: Rig<'a>, method: TestMethod) -> Self {
        Self(Host::started(rig, method.abilities.step, Some(method), Side::Legal))
    }

    /// Turns to the chip with this index, which the module must have.
    pub fn choose(&mut self, chip: usize) {
        self.0.choose([Chips::First, Chips::Second][chip]).expect("the module has that chip");
    }

    pub fn send(&mut self, transfers: impl IntoIterator<Item = Transfer>) {
        transfers.into_iter().for_each(|transfer| self.0.write(transfer));
    }

    /// Reads the data register.
    pub fn read(&mut self) -> Reading {
        self.0.read(Register::Data, None, Expected::ANY).expect("one chip is chosen")
    }

    /// Reads the data register, which should give `byte`. A target that pulls the bus pulls each
    /// line the other way first.
    pub fn read_expecting(&mut self, byte: u8) -> Reading {
        let expected = Expected { value: byte, mask: 0xFF };
        self.0.read(Register::Data, None, expected).expect("one chip is chosen")
    }

    /// Reads the status this long after the last transfer, and says what would show ready.
    pub fn status_after(&mut self, time: Time) -> (Reading, Ready) {
        let reading = self.0.read(Register::Control, Some(After::Time(time)), Expected::ANY);
        (reading.expect("one chip is chosen"), self.0.ready())
    }

    /// Pulses the reset line, which the module must have, for `time` or else amply.
    pub fn reset(&mut self, time: Option<Time>) {
        let spec = time.map_or(TimeSpec::Default, TimeSpec::Exactly);
        self.0.reset(spec).expect("the module has a reset pin");
    }

    pub fn encoder(&mut self) -> &mut Encoder {
        &mut self.0.encoder
    }

    pub fn finish(self) -> Program {
        self.0.finish().0
    }
}

/// Runs a program that may break any rule on purpose. Only its samples and looks are of interest.
pub fn probe(target: &mut dyn Target, rig: Rig, program: Program) -> Result<Outcome, BenchError> {
    let case = Case::stand_in("probe", rig.profile.controller);
    let (driven, is_paced, aims, expectations, marks) = Default::default();
    let (case, side) = (&case, Side::Legal);
    target.run(&Plan { case, rig, program, driven, is_paced, aims, side, expectations, marks })
}

impl Plan<'_> {
    /// Whether it comes from [`probe`], so that nobody will look at its trace.
    pub fn is_probe(&self) -> bool {
        self.marks.is_empty()
    }
}
