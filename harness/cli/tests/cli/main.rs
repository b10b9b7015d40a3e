//! The `lcdproof` binary, as its users run it.

mod allowances;
mod analyzers;
mod bridge;
mod causes;
mod check;
mod detection;
mod field;
mod formats;
mod inputs;
mod live_capture;
mod lost_files;
mod manual;
mod panels;
mod pictures;
mod public_captures;
mod qualify;
mod regression;
mod reports;
mod run;
mod stored;
mod suite;
mod usage;

use std::{
    ffi::OsStr,
    path::{Path, PathBuf},
    process::Command,
};

use serde_json::Value;
use tempfile::TempDir;

/// The repository's root.
fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().nth(2).unwrap().to_owned()
}

/// The binary, to be run in the repository's root.
fn command() -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_lcdproof"));
    command.current_dir(root()).env_remove("CLICOLOR_FORCE").env_remove("COLUMNS");
    command
}

#[derive(Debug)]
struct Ran {
    code: i32,
    stdout: String,
    stderr: String,
}

impl Ran {
    fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        let [stdout, stderr] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        assert!(!stderr.contains("panicked"), "{stderr}");
        Self { code: output.status.code().unwrap(), stdout, stderr }
    }

    #[track_caller]
    fn exits(self, code: i32) -> Self {
        assert_eq!(self.code, code, "\n{}\n{}", self.stdout, self.stderr);
        self
    }

    /// Exit 2, with a message that holds `text`.
    #[track_caller]
    fn refuses(self, text: &str) -> Self {
        assert!(self.stderr.contains(text), "no `{text}` in:\n{}", self.stderr);
        self.exits(2)
    }

    /// Standard output, which must be one JSON document of format 1.
    #[track_caller]
    fn json(&self) -> Value {
        let document: Value =
            serde_json::from_str(&self.stdout).unwrap_or_else(|error| panic!("{error}: {self:?}"));
        assert_eq!(document["format"], 1);
        document
    }
}

fn lcdproof<S: AsRef<OsStr>>(args: impl IntoIterator<Item = S>) -> Ran {
    Ran::of(command().args(args))
}

/// A folder that goes away with the test.
struct Scratch(TempDir);

impl Scratch {
    fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    fn path(&self, name: &str) -> String {
        self.0.path().join(name).display().to_string()
    }

    /// Writes a file, and gives its path.
    fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> String {
        std::fs::write(self.path(name), contents).unwrap();
        self.path(name)
    }

    /// Runs the binary in this folder, so that messages name files without it.
    fn lcdproof<S: AsRef<OsStr>>(&self, args: impl IntoIterator<Item = S>) -> Ran {
        Ran::of(command().current_dir(self.0.path()).args(args))
    }
}

/// The entry of a JSON list that has this id.
#[track_caller]
fn with_id<'a>(list: &'a Value, id: &str) -> &'a Value {
    list.as_array()
        .unwrap()
        .iter()
        .find(|entry| entry["id"] == id)
        .unwrap_or_else(|| panic!("no {id} in {list}"))
}

/// The ids in a JSON list of rules or cases that have this verdict.
fn ids_with<'a>(list: &'a Value, verdict: &str) -> Vec<&'a str> {
    list.as_array()
        .unwrap()
        .iter()
        .filter(|entry| entry["verdict"] == verdict)
        .map(|entry| entry["id"].as_str().unwrap())
        .collect()
}
