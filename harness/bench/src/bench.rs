//! A bench as a target for specs.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::{fs, sync::Arc, thread, time::Duration};

use lcdproof_bus::{Lines, Op, Program};
use lcdproof_record::{BenchInfo, CaseResult, Nanoseconds, TargetKind, Verdict};
use lcdproof_spec::{self as spec, Abilities, Job, Outcome, Rig, Target, TestMethod, run_job};

use crate::bridge::{Bridge, Played};
use crate::commanded::Commanded;
use crate::file::names;
use crate::link::{Exchange, Link, Packer, Port, find_port};
use crate::method::{cannot_show, interface_straps, method, released_method};
use crate::plan::Plan;
use crate::stimulus::weigh;
use crate::tape::{Recorder, Replay, is_newer_than_release};
use crate::watch::Watcher;
use crate::{BenchError, BenchFile, Burst, STEP, SelfTest, Wire};

/// The ST7920 wants 40 ms, and the module may have been powered together with the bridge.
const POWER_ON_WAIT: Duration = Duration::from_millis(50);

/// What to keep of a run, in a folder that is made if need be.
#[derive(Debug, Clone, Copy, Default)]
pub enum Keep<'a> {
    #[default]
    Nothing,
    /// The analyzer's capture of each case.
    Captures(&'a Path),
    /// All that [`Bench::replay`] needs: the captures, and the exchange with the bridge.
    Exchange(&'a Path),
}

/// An open bench. No other run can have it until it is dropped, which releases the bus.
pub struct Bench {
    file: BenchFile,
    bridge: Bridge,
    watcher: Option<Watcher>,
    method: TestMethod,
    /// `None` on a bench with no loop-back.
    self_test: Option<SelfTest>,
    /// What broke it, after which every case ends at once.
    broken: Option<String>,
    stop: Arc<AtomicBool>,
}

impl Bench {
    /// Takes the port, greets the bridge, has the bench test itself and connects to the analyzer.
    pub fn open(file: &BenchFile, keep: Keep) -> Result<Self, BenchError> {
        let port = Port::open(&find_port(file.port.as_deref())?)?;
        thread::sleep(POWER_ON_WAIT);
        Self::on_wire(file, port, keep)
    }

    /// As [`Bench::open`], with a bridge that is not on a serial port.
    pub fn on_wire(
        file: &BenchFile,
        wire: impl Wire + 'static,
        keep: Keep,
    ) -> Result<Self, BenchError> {
        let mut link: Box<dyn Exchange> = Box::new(Packer::new(Link::new(Box::new(wire))));
        let folder = match keep {
            Keep::Captures(folder) if file.analyzer.is_some() => Some(folder),
            Keep::Exchange(folder) => Some(folder),
            _ => None,
        };
        if let Some(folder) = folder {
            fs::create_dir_all(folder).map_err(BenchError::about(folder))?;
        }
        if let Keep::Exchange(folder) = keep {
            link = Box::new(Recorder::create(link, folder)?);
        }
        let bridge = Bridge::greet(link)?;
        let kind = if bridge.simulated { TargetKind::Simulated } else { TargetKind::Real };
        Self::new(file, bridge, kind, folder.map(PathBuf::from))
    }

    /// Answers from what [`Keep::Exchange`] left in `folder`, and touches no port.
    pub fn replay(file: &BenchFile, folder: &Path) -> Result<Self, BenchError> {
        let bridge = Bridge::greet(Box::new(Replay::open(folder)?))?;
        Self::new(file, bridge, TargetKind::Replayed, Some(folder.into()))
    }

    fn new(
        file: &BenchFile,
        mut bridge: Bridge,
        kind: TargetKind,
        folder: Option<PathBuf>,
    ) -> Result<Self, BenchError> {
        let watcher = |probes| Watcher::new(probes, folder, kind != TargetKind::Replayed);
        let watcher = file.analyzer.clone().map(watcher).transpose()?;
        let pin = file.loop_back.filter(|_| !bridge.replays_released());
        let self_test =
            pin.map(|pin| SelfTest::run(&mut bridge, file, pin, interface_straps(file)));
        let self_test = self_test.transpose().inspect_err(|_| _ = bridge.release())?;
        let method = if bridge.replays_released() {
            released_method(file, bridge.simulated)
        } else {
            method(file, kind, self_test.as_ref())
        };
        let mut file = file.clone();
        if let Some(test) = self_test {
            file.shifters.round_trip = test.round_trip;
        }
        Ok(Self { file, bridge, watcher, method, self_test, broken: None, stop: Arc::default() })
    }

    /// What the bench found when it was opened. `None` if it has no loop-back, and so no self-test.
    pub fn self_test_result(&self) -> Option<SelfTest> {
        self.self_test
    }

    /// What a record says of the bench.
    pub fn info(&self) -> BenchInfo {
        let analyzer = self.file.analyzer.as_ref().map(|probes| &probes.settings);
        BenchInfo {
            firmware: self.bridge.firmware.clone(),
            firmware_build: self.bridge.build.clone(),
            serial: self.bridge.serial.clone(),
            step_ns: Nanoseconds(STEP),
            skew_ns: Nanoseconds(self.method.abilities.skew),
            tolerance_ns: Nanoseconds(self.file.tolerance),
            analyzer: analyzer.map(|settings| settings.driver.clone()),
            sample_rate_hz: analyzer.map(|settings| settings.sample_rate.hz()),
            round_trip_ns: self.self_test.map(|test| Nanoseconds(test.round_trip)),
            cannot_show: cannot_show(&self.file, self.self_test.as_ref()),
        }
    }

    /// Whether it replays a recording by lcdproof 0.1.0, and so drives the bus as that version did.
    pub fn replays_released(&self) -> bool {
        self.bridge.replays_released()
    }

    /// Whether it replays a recording by a version of lcdproof that did not run `job`.
    /// Such a job is skipped.
    pub fn recording_predates(&self, job: Job) -> bool {
        self.replays_released() && is_newer_than_release(job)
    }

    /// Whether it has broken for good, so that no more cases can run.
    pub fn is_broken(&self) -> bool {
        self.broken.is_some()
    }

    /// Has [`Bench::run_jobs`] start no more cases once `stop` is set.
    pub fn stop_on(&mut self, stop: Arc<AtomicBool>) {
        self.stop = stop;
    }

    /// Runs the jobs in order, calling `done` after each. Those after a breakdown are skipped. So
    /// are those after a stop, but for the first: it is inconclusive, so that the run is no pass.
    pub fn run_jobs(&mut self, jobs: &[Job], mut done: impl FnMut()) -> Vec<CaseResult> {
        let mut once_stopped = Verdict::Inconclusive;
        let run = |&job: &Job| {
            let runnable = || spec::Plan::compile(job.case, job.rig, STEP);
            let result = if self.is_broken() {
                runnable()
                    .map(|_| job.result(Verdict::Skipped, Some("the bench had broken".into())))
            } else if self.stop.load(Ordering::Relaxed) {
                runnable().map(|_| {
                    let verdict = std::mem::replace(&mut once_stopped, Verdict::Skipped);
                    job.result(verdict, Some("the run was interrupted before it".into()))
                })
            } else {
                run_job(job, self)
            };
            done();
            result
        };
        Job::collect(jobs, jobs.iter().map(run).collect())
    }

    /// Has the bridge record its own pins through a few transfers at the module's limits.
    pub fn burst(&mut self) -> Result<Burst, BenchError> {
        Burst::record(&mut self.bridge, &self.file)
    }

    /// Why the bench will not run `plan`, if it will not.
    fn refusal(&self, plan: &spec::Plan) -> Option<String> {
        let Rig { profile, interface, .. } = plan.rig;
        if (profile, interface) != (&self.file.profile, self.file.interface) {
            return Some("the bench has another module or interface".into());
        }
        if self.recording_predates(Job { case: plan.case, rig: plan.rig }) {
            return Some("the recording is older than this case".into());
        }
        let resting = profile.bus(interface).resting_levels();
        let straps = moved_lines(&plan.program, resting) & self.method.fixed_straps;
        (!straps.is_empty()).then(|| {
            let names = names(straps, profile, interface);
            format!("it moves {names}, which this bench leaves alone since a module may tie it to a rail")
        })
    }

    /// Does `work` unless the bench has broken, and notes an error that breaks it.
    fn unless_broken<T>(
        &mut self,
        work: impl FnOnce(&mut Self) -> Result<T, BenchError>,
    ) -> Result<T, spec::BenchError> {
        let result = match &self.broken {
            Some(cause) => Err(BenchError::Broken(cause.clone())),
            None => work(self).inspect_err(|error| {
                self.broken = (!error.is_passing()).then(|| error.to_string());
                if matches!(
                    error,
                    BenchError::Analyzer(_) | BenchError::Capture(_) | BenchError::SelfTest(_)
                ) {
                    let _ = self.bridge.release();
                }
            }),
        };
        result.map_err(|error| spec::BenchError(error.into()))
    }

    fn play(&mut self, case: &spec::Plan) -> Result<Outcome, BenchError> {
        let fixture = self.file.fixture();
        let plan = match Plan::new(&case.program, &fixture) {
            Ok(plan) => plan,
            Err(hazard) => {
                let refusal = Some(format!("the bridge cannot run it: {hazard}"));
                return Ok(Outcome { refusal, ..Outcome::default() });
            }
        };
        self.bridge.connect(fixture.pinout.wiring(fixture.bus))?;
        let mut unarmed = self.watcher.as_mut().filter(|_| !case.is_probe());
        let (mut watch, mut played) = (None, Played::default());
        for batch in plan.batches() {
            self.bridge.load(batch)?;
            // The analyzer is armed last, so that loading takes nothing from its capture.
            if let Some(watcher) = unarmed.take() {
                self.bridge.flush()?;
                watch = Some(watcher.arm(case)?);
            }
            self.bridge.run(batch, false, &mut played)?;
            if played.gave_up {
                break;
            }
        }

        let commanded = Commanded::of(&case.program, &played, case.rig)?;
        let check =
            |(it, watch): (&Watcher, _)| it.check(watch, case.rig, plan.duration(&played.misses));
        let capture = self.watcher.as_ref().zip(watch).map(check);
        let mut outcome = weigh(case, commanded, capture.transpose()?)?;
        if plan.stretches_a_wait && case.is_paced {
            let doubt = "it goes on too long without a status poll for the bridge's memory, so \
                         one of its waits was stretched";
            outcome.doubts.push(doubt.into());
        }
        Ok(outcome)
    }
}

/// The lines that ever leave their level in `resting`.
fn moved_lines(program: &Program, resting: Lines) -> Lines {
    let steps = program.ops.iter().flat_map(Op::steps);
    Lines(steps.fold(0, |moved, step| moved | (step.high.0 ^ resting.0)))
}

impl Target for Bench {
    fn abilities(&self) -> Abilities {
        self.method.abilities
    }

    fn method(&self) -> TestMethod {
        self.method
    }

    fn run(&mut self, plan: &spec::Plan) -> Result<Outcome, spec::BenchError> {
        match self.refusal(plan) {
            None => self.unless_broken(|bench| bench.play(plan)),
            refusal => Ok(Outcome { refusal, ..Outcome::default() }),
        }
    }

    fn self_test(&mut self) -> Result<(), spec::BenchError> {
        let Some((pin, first)) = self.file.loop_back.zip(self.self_test) else { return Ok(()) };
        self.unless_broken(|bench| {
            let fixed = bench.method.fixed_straps;
            SelfTest::run(&mut bench.bridge, &bench.file, pin, fixed)?.confirms(first, &bench.file)
        })
    }
}

impl Drop for Bench {
    fn drop(&mut self) {
        // Should this fail, the bridge lets go by itself when the port closes.
        if !self.is_broken() {
            let _ = self.bridge.release();
        }
    }
}
