//! The unit under test, as every stage drives it.

use std::{
    ops::Range,
    sync::atomic::{AtomicBool, Ordering},
};

use lcdproof_bus::{Interface, Line, Op, Param, Program, Time, Transfer, encode::Reading};
use lcdproof_chips::{Exercises, Profile, RamStep, Region};
use lcdproof_spec::{Abilities, BenchError, Outcome, Rig, Script, Target, TestMethod, probe};

/// What ends an attempt early.
#[derive(Debug, thiserror::Error)]
pub enum Halt {
    #[error("it was interrupted")]
    Interrupted,
    #[error("the bench broke: {0}")]
    Bench(#[from] BenchError),
    #[error("the record could not be saved: {0}")]
    Unsaved(String),
}

/// Intervals that are driven exactly.
pub(crate) type Tight<'a> = &'a [(Param, Time)];

pub(crate) struct Tester<'a> {
    pub(crate) rig: Rig<'a>,
    pub(crate) abilities: Abilities,
    pub(crate) method: TestMethod,
    pub(crate) target: &'a mut dyn Target,
    patient: &'a Patient,
    stop: &'a AtomicBool,
}

/// The rig's module with limits so loose that a unit far outside the real ones still works.
/// Otherwise one slow parameter would look like a bad wire, bad RAM and every other parameter too.
pub(crate) struct Patient {
    whole: Profile,
    /// Less the reset pin, if the RAM is the controller's own: no datasheet says that it outlasts a reset.
    keeping_ram: Profile,
}

pub(crate) fn patient(rig: Rig) -> Patient {
    let mut supply = rig.supply.clone();
    for &param in rig.profile.controller.limits().flat_map(|(_, params)| params) {
        if param != Param::OutputHold {
            supply.limits[param] = rig.supply.limits[param] * 2;
        }
    }
    let mut profile = Profile { supplies: vec![supply], ..rig.profile.clone() };
    profile.busy.iter_mut().for_each(|busy| busy.slowest = busy.slowest * 4);
    let mut keeping_ram = profile.clone();
    if profile.ram == 0 {
        keeping_ram.connector.tie_off(Line::Reset.only());
    }
    Patient { whole: profile, keeping_ram }
}

impl<'a> Tester<'a> {
    pub(crate) fn new(
        rig: Rig<'a>,
        patient: &'a Patient,
        target: &'a mut dyn Target,
        stop: &'a AtomicBool,
    ) -> Self {
        Self { rig, abilities: target.abilities(), method: target.method(), target, patient, stop }
    }

    pub(crate) fn exercises(&self) -> &'static Exercises {
        &self.rig.profile.controller.exercises
    }

    pub(crate) fn can_read(&self) -> bool {
        self.rig.interface != Interface::Serial
    }

    /// Whether the module has `line`, and the target may move it.
    pub(crate) fn has(&self, line: Line) -> bool {
        (self.rig.profile.lines() & !self.method.fixed_straps).contains(line)
    }

    pub(crate) fn chips(&self) -> Range<usize> {
        0..self.rig.profile.enables().len()
    }

    /// `None` on a module with one chip.
    pub(crate) fn enable_name(&self, chip: usize) -> Option<String> {
        (self.chips().len() > 1).then(|| format!("E{}", chip + 1))
    }

    pub(crate) fn regions(&self) -> Vec<Region> {
        (self.rig.profile.controller.regions)(self.rig.profile)
    }

    /// Every memory of every chip.
    pub(crate) fn memories(&self) -> Vec<Memory> {
        let regions = 0..self.regions().len();
        let on = |chip| regions.clone().map(move |region| self.memory(chip, region));
        self.chips().flat_map(on).collect()
    }

    pub(crate) fn memory(&self, chip: usize, region: usize) -> Memory {
        let region = self.regions().swap_remove(region);
        let on = self.enable_name(chip).map(|name| format!(" on {name}")).unwrap_or_default();
        Memory { name: format!("{}{on}", region.name), chip, region, exercises: self.exercises() }
    }

    /// A memory that keeps its bytes from one program to the next.
    pub(crate) fn scratch(&self, chip: usize) -> Memory {
        self.memory(chip, self.exercises().scratch)
    }

    /// A program so far as the end of the start-up flow, which also mends what a garbled transfer did.
    pub(crate) fn script(&self) -> Script<'a> {
        self.script_for(&self.patient.whole)
    }

    /// A program that is ready to access `memory`, and finds the scratch memory as it was left.
    pub(crate) fn script_in(&self, memory: &Memory) -> Script<'a> {
        self.open(self.script_for(&self.patient.keeping_ram), memory)
    }

    pub(crate) fn open(&self, mut script: Script<'a>, memory: &Memory) -> Script<'a> {
        script.choose(memory.chip);
        script.send((memory.exercises.open)(&memory.region, self.rig.interface));
        script
    }

    fn script_for(&self, profile: &'a Profile) -> Script<'a> {
        Script::for_method(Rig { profile, supply: &profile.supplies[0], ..self.rig }, self.method)
    }

    pub(crate) fn check_stop(&self) -> Result<(), Halt> {
        if self.stop.load(Ordering::Relaxed) { Err(Halt::Interrupted) } else { Ok(()) }
    }

    /// The inner error is why the target would not run the program.
    pub(crate) fn offer(&mut self, program: Program) -> Result<Result<Outcome, String>, Halt> {
        self.check_stop()?;
        let asked = program.ops.iter().filter(|op| matches!(op, Op::Step(step) if step.sample));
        let asked = asked.count();
        let mut outcome = probe(self.target, self.rig, program)?;
        match outcome.refusal.take() {
            Some(why) => Ok(Err(why)),
            None if outcome.stalled_at.is_none() && outcome.samples.len() < asked => {
                Err(broken("the target gave fewer results than the program asks for".into()))
            }
            None => Ok(Ok(outcome)),
        }
    }

    pub(crate) fn run(&mut self, program: Program) -> Result<Outcome, Halt> {
        self.offer(program)?.map_err(broken)
    }
}

pub(crate) fn broken(why: String) -> Halt {
    Halt::Bench(BenchError(why.into()))
}

/// Keeps a line at one level from a program's first step until the next program's.
pub(crate) fn hold(program: &mut Program, line: Line, high: bool) {
    for op in &mut program.ops {
        let steps = match op {
            Op::Step(step) => std::slice::from_mut(step),
            Op::Poll(poll) => poll.steps.as_mut_slice(),
            Op::Look => continue,
        };
        steps.iter_mut().for_each(|step| step.high = step.high.with(line, high));
    }
}

/// One region of one chip.
pub(crate) struct Memory {
    pub(crate) name: String,
    pub(crate) chip: usize,
    region: Region,
    exercises: &'static Exercises,
}

impl Memory {
    pub(crate) fn len(&self) -> usize {
        self.region.bytes.len()
    }

    /// Only the bytes themselves go at `tight` timing, so that nothing is misaddressed.
    pub(crate) fn store(&self, script: &mut Script, offset: usize, bytes: &[u8], tight: Tight) {
        let steps = (self.exercises.write)(&self.region, offset..offset + bytes.len());
        let mut transfers = bytes.iter().copied().map(Transfer::write);
        follow(script, steps, tight, |script| script.send(transfers.next()));
    }

    pub(crate) fn load(
        &self,
        script: &mut Script,
        offsets: Range<usize>,
        tight: Tight,
    ) -> Vec<Reading> {
        let mut readings = Vec::with_capacity(offsets.len());
        let steps = (self.exercises.read)(&self.region, offsets);
        follow(script, steps, tight, |script| readings.push(script.read()));
        readings
    }

    /// Reads from the start, where `bytes` should be. A target that can pull the bus pulls it the
    /// other way before each.
    pub(crate) fn load_expecting(
        &self,
        script: &mut Script,
        bytes: &[u8],
        tight: Tight,
    ) -> Vec<Reading> {
        let mut readings = Vec::with_capacity(bytes.len());
        let steps = (self.exercises.read)(&self.region, 0..bytes.len());
        let mut bytes = bytes.iter();
        follow(script, steps, tight, |script| {
            readings.extend(bytes.next().map(|&byte| script.read_expecting(byte)));
        });
        readings
    }
}

fn follow(script: &mut Script, steps: Vec<RamStep>, tight: Tight, mut go: impl FnMut(&mut Script)) {
    for step in steps {
        match step {
            RamStep::Send(transfer) => script.send([transfer]),
            RamStep::Dummy => _ = script.read(),
            RamStep::Move => {
                for &(param, time) in tight {
                    script.encoder().set_exact(param, Some(time));
                }
                go(script);
                script.encoder().relax();
            }
        }
    }
}

/// Whether every reading was made, and gave its byte.
pub(crate) fn reads_back(readings: &[Reading], samples: &[u8], bytes: &[u8]) -> bool {
    readings.iter().map(|reading| reading.value(samples)).eq(bytes.iter().copied().map(Some))
}
