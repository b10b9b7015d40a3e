//! Captures each case with the bench's analyzer, and checks the capture.

use std::path::PathBuf;

use lcdproof_sigrok::{Analyzer, Length, Recording};
use lcdproof_spec::Rig;
use tempfile::TempDir;

use crate::{BenchError, capture::Evidence, file::Probes};

pub(crate) struct Watcher {
    probes: Probes,
    /// `None` where the captures were made earlier.
    analyzer: Option<Analyzer>,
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
}

impl Watcher {
    pub(crate) fn new(
        probes: Probes,
        folder: Option<PathBuf>,
        live: bool,
    ) -> Result<Self, BenchError> {
        let analyzer = live.then(|| Analyzer::connect(probes.settings.clone())).transpose()?;
        let folder = match folder {
            Some(folder) => Folder::Kept(folder),
            None => {
                Folder::Temporary(TempDir::new().map_err(BenchError::about(std::env::temp_dir()))?)
            }
        };
        Ok(Self { probes, analyzer, folder, captures: 0 })
    }

    pub(crate) fn arm(&mut self, case: &str) -> Result<Watch, BenchError> {
        self.captures += 1;
        let path = match &self.folder {
            Folder::Kept(folder) => {
                folder.join(lcdproof_files::numbered_file_name(self.captures, case) + ".sr")
            }
            Folder::Temporary(folder) => folder.path().join("case.sr"),
        };
        let length = self.probes.length.map_or(Length::UntilStopped, Length::For);
        let recording = self.analyzer.as_ref().map(|it| it.arm(length, &path)).transpose()?;
        Ok(Watch { path, recording })
    }

    pub(crate) fn check(&self, watch: Watch, rig: Rig) -> Result<Evidence, BenchError> {
        watch.recording.map(Recording::finish).transpose()?;
        Evidence::read(&watch.path, &self.probes, rig, true)
    }
}
