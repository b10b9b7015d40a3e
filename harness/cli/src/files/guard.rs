//! Refuses a command that would write over its own input, or over evidence.

use std::{
    collections::HashMap,
    fs,
    path::{Path, PathBuf},
};

use lcdproof_record::RecordKind;
use lcdproof_reports::REPORT_NAMES;

use super::{
    DIFFERENCE, RECORD, has_old_difference,
    identity::{Identity, resolve},
};

/// The files that a command will read and write.
///
/// A command first loads its specs, profiles, pictures and so on, then names its outputs, and calls
/// [`Guard::check`] before it writes anything. What it has loaded counts as input without being
/// named, since the readers use [`lcdproof_files::open`].
#[derive(Default)]
#[must_use = "nothing is protected until `check` is called"]
pub(crate) struct Guard {
    inputs: Vec<Input>,
    reads_standard_input: bool,
    outputs: Vec<Output>,
    /// What would be removed as outdated, unless it is written again.
    outdated: Vec<Output>,
}

/// A file or folder to be read, and a word for what it is.
#[derive(Debug, Clone)]
pub(crate) struct Input {
    noun: &'static str,
    path: PathBuf,
}

/// A file or folder to be written, and the option that asks for it.
#[derive(Debug, Clone)]
pub(crate) struct Output {
    option: &'static str,
    path: PathBuf,
}

#[derive(Debug, thiserror::Error)]
pub(crate) enum Clash {
    #[error(
        "{}: {} would replace this {}, which the command reads; choose another name than {}",
        input.path.display(), output.option, input.noun, output.path.display()
    )]
    Input { output: Output, input: Input },
    #[error(
        "{}: {} would replace what {} writes to {}; choose another name",
        second.path.display(), second.option, first.option, first.path.display()
    )]
    Outputs { first: Output, second: Output },
    #[error(
        "{}: {} would replace the record of a `qualify` attempt; choose another place",
        .0.path.display(), .0.option
    )]
    Attempt(Output),
}

impl Guard {
    /// Files that the command has not opened yet.
    pub(crate) fn inputs(
        mut self,
        noun: &'static str,
        paths: impl IntoIterator<Item = impl Into<PathBuf>>,
    ) -> Self {
        self.inputs.extend(paths.into_iter().map(|path| Input { noun, path: path.into() }));
        self
    }

    /// A capture: a file, the folder of a binary export, or `-` for standard input.
    pub(crate) fn capture(mut self, path: &Path) -> Self {
        if path.as_os_str() == "-" {
            self.reads_standard_input = true;
            return self;
        }
        self.inputs("capture", [path]).inputs("capture", files_in(path, &["bin"]))
    }

    /// The files that `option` writes. An `Option` serves for one that may not have been given.
    pub(crate) fn outputs(
        mut self,
        option: &'static str,
        paths: impl IntoIterator<Item = impl Into<PathBuf>>,
    ) -> Self {
        self.outputs.extend(paths.into_iter().map(|path| Output { option, path: path.into() }));
        self
    }

    /// The folder of `--out`, with the files of [`super::results`].
    pub(crate) fn results(mut self, out: Option<&Path>) -> Self {
        let Some(folder) = out else { return self };
        if has_old_difference(&resolve(folder)) {
            self.outdated.push(Output { option: "--out", path: folder.join(DIFFERENCE) });
        }
        let files = [RECORD].into_iter().chain(REPORT_NAMES).map(|name| folder.join(name));
        self.outputs("--out", [folder]).outputs("--out", files)
    }

    /// Fails if an output is also an input, another output, or the record of an attempt.
    pub(crate) fn check(self) -> Result<(), Clash> {
        let mut inputs = HashMap::new();
        let opened = lcdproof_files::opened().into_iter().map(|path| Input { noun: "file", path });
        // One that does not exist gets its reader's error.
        for input in opened.chain(self.inputs).filter(|input| input.path.exists()) {
            inputs.extend(Identity::of(&input.path).map(|file| (file, input)));
        }
        if self.reads_standard_input {
            let input = Input { noun: "capture", path: "standard input".into() };
            inputs.extend(Identity::of_standard_input().map(|file| (file, input)));
        }
        let spare_inputs = |output: &Output, file: &Identity| match inputs.get(file) {
            Some(input) => Err(Clash::Input { output: output.clone(), input: input.clone() }),
            None => Ok(()),
        };

        let mut written = HashMap::new();
        for output in self.outputs {
            let Some(file) = Identity::of(&output.path) else { continue };
            spare_inputs(&output, &file)?;
            if RecordKind::of_file(&resolve(&output.path)) == Some(RecordKind::Qualify) {
                return Err(Clash::Attempt(output));
            }
            if let Some(first) = written.insert(file, output.clone()) {
                return Err(Clash::Outputs { first, second: output });
            }
        }
        for output in &self.outdated {
            Identity::of(&output.path).map_or(Ok(()), |file| spare_inputs(output, &file))?;
        }
        Ok(())
    }
}

/// The files that are now in `folder` and have one of these extensions.
pub(crate) fn files_in(folder: &Path, extensions: &[&str]) -> Vec<PathBuf> {
    let has_extension = |path: &PathBuf| {
        path.extension().is_some_and(|end| extensions.iter().any(|it| end.eq_ignore_ascii_case(it)))
    };
    let entries = fs::read_dir(resolve(folder)).into_iter().flatten().flatten();
    entries.map(|entry| folder.join(entry.file_name())).filter(has_extension).collect()
}
