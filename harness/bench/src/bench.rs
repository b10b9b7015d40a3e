//! A bench as a target for specs.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::{fs, sync::Arc, thread, time::Duration};

use lcdproof_bus::Time;
use lcdproof_record::{BenchInfo, CaseResult, Nanoseconds, TargetKind, Verdict};
use lcdproof_spec::{self as spec, Abilities, Job, Outcome, Rig, Target, run_job};

use crate::bridge::{Bridge, Played};
use crate::commanded::Commanded;
use crate::link::{Exchange, Link, Packer, Port, find_port};
use crate::plan::Plan;
use crate::stimulus::weigh;
use crate::tape::{Recorder, Replay};
use crate::watch::Watcher;
use crate::{BenchError, BenchFile, Burst, STEP, Wire};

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
    kind: TargetKind,
    /// What broke it, after which every case ends at once.
    broken: Option<String>,
    stop: Arc<AtomicBool>,
}

impl Bench {
    /// Takes the port, greets the bridge and connects to the analyzer.
    pub fn open(file: &BenchFile, keep: Keep) -> Result<Self, BenchError> {
        let port = find_port(file.port.as_deref())?;
        let bench = Self::on_wire(file, Port::open(&port)?, keep)?;
        thread::sleep(POWER_ON_WAIT);
        Ok(bench)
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
        bridge: Bridge,
        kind: TargetKind,
        folder: Option<PathBuf>,
    ) -> Result<Self, BenchError> {
        let watcher = |probes| Watcher::new(probes, folder, kind != TargetKind::Replayed);
        let watcher = file.analyzer.clone().map(watcher).transpose()?;
        Ok(Self { file: file.clone(), bridge, watcher, kind, broken: None, stop: Arc::default() })
    }

    /// What a record says of the bench.
    pub fn info(&self) -> BenchInfo {
        let analyzer = self.file.analyzer.as_ref().map(|probes| &probes.settings);
        BenchInfo {
            firmware: self.bridge.firmware.clone(),
            firmware_build: self.bridge.build.clone(),
            serial: self.bridge.serial.clone(),
            step_ns: Nanoseconds(STEP),
            skew_ns: Nanoseconds(self.file.shifters.skew),
            tolerance_ns: Nanoseconds(self.file.tolerance),
            analyzer: analyzer.map(|settings| settings.driver.clone()),
            sample_rate_hz: analyzer.map(|settings| settings.sample_rate.hz()),
        }
    }

    /// Whether it replays a recording by lcdproof 0.1.0, and so drives the bus as that version did.
    pub fn replays_released(&self) -> bool {
        self.bridge.replays_released()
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

    /// The round trip is waited out in whole steps. And on a real chip the sample pulse comes back
    /// through the pads between two clock edges, so the sampler sees it up to a step late.
    fn sample_lag(&self) -> Time {
        let round_trip = self.file.shifters.round_trip;
        let pads = if self.bridge.simulated { Time::ZERO } else { STEP };
        round_trip.round_up(STEP) - round_trip + pads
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
                watch = Some(watcher.arm(&case.case.id)?);
            }
            self.bridge.run(batch, false, &mut played)?;
            if played.gave_up {
                break;
            }
        }

        let commanded = Commanded::of(&case.program, &played, case.rig)?;
        let capture = self.watcher.as_ref().zip(watch).map(|(it, watch)| it.check(watch, case.rig));
        let mut outcome =
            weigh(case, &self.file, self.sample_lag(), commanded, capture.transpose()?)?;
        if plan.stretches_a_wait && case.is_paced {
            let doubt = "it goes on too long without a status poll for the bridge's memory, so \
                         one of its waits was stretched";
            outcome.doubts.push(doubt.into());
        }
        Ok(outcome)
    }
}

impl Target for Bench {
    fn abilities(&self) -> Abilities {
        Abilities {
            kind: self.kind,
            step: STEP,
            skew: self.file.shifters.skew,
            sample_lag: self.sample_lag(),
            sees_glass: false,
        }
    }

    fn run(&mut self, plan: &spec::Plan) -> Result<Outcome, spec::BenchError> {
        let Rig { profile, interface, .. } = plan.rig;
        if (profile, interface) != (&self.file.profile, self.file.interface) {
            let refusal = Some("the bench has another module or interface".into());
            return Ok(Outcome { refusal, ..Outcome::default() });
        }
        let outcome = match &self.broken {
            Some(cause) => Err(BenchError::Broken(cause.clone())),
            None => self.play(plan).inspect_err(|error| {
                self.broken = (!error.is_passing()).then(|| error.to_string());
                if matches!(error, BenchError::Analyzer(_) | BenchError::Capture(_)) {
                    let _ = self.bridge.release();
                }
            }),
        };
        outcome.map_err(|error| spec::BenchError(error.into()))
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
