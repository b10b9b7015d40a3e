//! Captures each case with the bench's analyzer, and checks the capture.
//!
//! An analyzer that streams records from before the case until after it. One that only fills its
//! own memory records for the bench file's `length`, from a trigger on the case's first edge.

use std::path::PathBuf;

use lcdproof_bus::{Lines, Op, Time};
use lcdproof_sigrok::{Analyzer, AnalyzerError, Delivery, Length, Recording};
use lcdproof_spec::{Plan, Rig};
use tempfile::TempDir;

use crate::{BenchError, capture::Evidence, file::Probes};

pub(crate) struct Watcher {
    probes: Probes,
    /// `None` where the captures were made earlier.
    analyzer: Option<Analyzer>,
    /// How long a buffered analyzer records. `None` for one that streams.
    buffer: Option<Time>,
    folder: Folder,
    captures: usize,
}

enum Folder {
    Kept(PathBuf),
    Temporary(TempDir),
}

/// The capture of one case.
pub(crate) struct Watch {
    path: PathBuf,
    recording: Option<Recording>,
    trigger: Option<String>,
}

impl Watcher {
    pub(crate) fn new(
        probes: Probes,
        folder: Option<PathBuf>,
        live: bool,
    ) -> Result<Self, BenchError> {
        let mut analyzer = live.then(|| Analyzer::connect(probes.settings.clone())).transpose()?;
        let temporary = || TempDir::new().map_err(BenchError::about(std::env::temp_dir()));
        let mut buffer = None;
        if let Some((analyzer, length)) = analyzer.as_mut().zip(probes.length) {
            let delivery = analyzer.try_out(&temporary()?.path().join("trial.sr"))?;
            buffer = (delivery == Delivery::Buffered).then_some(length);
        }
        let folder = match folder {
            Some(folder) => Folder::Kept(folder),
            None => Folder::Temporary(temporary()?),
        };
        Ok(Self { probes, analyzer, buffer, folder, captures: 0 })
    }

    /// Returns once the analyzer is ready for the case's first edge.
    pub(crate) fn arm(&mut self, plan: &Plan) -> Result<Watch, BenchError> {
        let path = self.next_path(&plan.case.id);
        let Some(analyzer) = &self.analyzer else {
            return Ok(Watch { path, recording: None, trigger: None });
        };
        let length = self.buffer.map_or(Length::UntilStopped, Length::For);
        let trigger = self.buffer.and_then(|_| first_edge(plan, analyzer));
        let recording = match &trigger {
            Some(trigger) => analyzer.triggered_by(trigger).arm(length, &path)?,
            None => analyzer.arm(length, &path)?,
        };
        Ok(Watch { path, recording: Some(recording), trigger })
    }

    fn next_path(&mut self, case: &str) -> PathBuf {
        self.captures += 1;
        match &self.folder {
            Folder::Kept(folder) => {
                folder.join(lcdproof_files::numbered_file_name(self.captures, case) + ".sr")
            }
            Folder::Temporary(folder) => folder.path().join("case.sr"),
        }
    }

    /// Ends the capture of a case that took at most `duration`, or with `None` any time.
    pub(crate) fn check(
        &self,
        watch: Watch,
        rig: Rig,
        duration: Option<Time>,
    ) -> Result<Evidence, BenchError> {
        match (watch.recording.map(Recording::finish), watch.trigger) {
            (None | Some(Ok(_)), _) => {}
            // Some drivers count the samples before the trigger towards the length. The strobes
            // show whether anything is missing.
            (Some(Err(AnalyzerError::Short { received: 1.., .. })), Some(_)) => {}
            (
                Some(Err(AnalyzerError::Hung { .. } | AnalyzerError::Short { .. })),
                Some(trigger),
            ) => {
                return Err(BenchError::NotTriggered { trigger });
            }
            (Some(Err(error)), _) => return Err(error.into()),
        }
        // A tenth of the length is left for the samples before the trigger.
        let covers = |length: Time| duration.is_some_and(|duration| duration <= length * 9 / 10);
        Evidence::read(&watch.path, &self.probes, rig, self.probes.length.is_none_or(covers))
    }
}

/// A trigger on the first probed control line that the case moves. It is the line's new level,
/// since more analyzers can wait for a level than for an edge.
fn first_edge(plan: &Plan, analyzer: &Analyzer) -> Option<String> {
    let Rig { profile, interface, .. } = plan.rig;
    let controls = profile.wired_lines(interface) & !Lines::DATA;
    let probe = |name| Some((profile.bus(interface).line_named(name)?, name));
    let probes = analyzer.channels().iter().filter_map(|channel| probe(channel.name()));
    let probes: Vec<_> = probes.filter(|&(line, _)| controls.contains(line)).collect();

    let mut levels = plan.program.ops.iter().flat_map(Op::steps).map(|step| step.high);
    let resting = levels.next()?;
    levels.find_map(|high| {
        let has_moved = |&&(line, _): &&_| high.contains(line) != resting.contains(line);
        let &(line, name) = probes.iter().find(has_moved)?;
        Some(format!("{name}={}", u8::from(high.contains(line))))
    })
}
