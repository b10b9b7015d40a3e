//! Captures each case with the bench's analyzer, and checks the capture.

use std::{
    fs,
    path::{Path, PathBuf},
};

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
        let number = format!("{:04}-", self.captures);
        let path = match &self.folder {
            Folder::Kept(folder) => {
                let path = folder.join(format!("{number}{}.sr", lcdproof_files::file_name(case)));
                let is_missing = self.analyzer.is_none() && !path.exists();
                is_missing
                    .then(|| under_other_name(folder, &number, case))
                    .flatten()
                    .unwrap_or(path)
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

/// Recordings of lcdproof 0.1 have `_` for an id's unusual characters, and cut a long id short.
fn under_other_name(folder: &Path, number: &str, case: &str) -> Option<PathBuf> {
    let is_of_case = |name: &str| {
        name.chars().count() == case.chars().count().min(100)
            && name.chars().zip(case.chars()).all(|(kept, was)| kept == was || kept == '_')
    };
    let mut paths = fs::read_dir(folder).ok()?.flatten().map(|entry| entry.path());
    paths.find(|path| {
        let name = path.file_name().and_then(|name| name.to_str()?.strip_suffix(".sr"));
        name.and_then(|name| name.strip_prefix(number)).is_some_and(is_of_case)
    })
}
