//! What a failure prints and leaves behind.

use std::{
    env, fs, io,
    path::{Path, PathBuf},
    process, thread,
};

use lcdproof_glass::{Difference, Frame};
use lcdproof_record::{Causes, TraceFindings};

use crate::{Error, Session};

/// A test in C goes on after a failure, and must not fill the disk.
const MOST_FAILURES_SAVED: usize = 5;

/// What the failures so far have shown.
#[derive(Default)]
pub(crate) struct Explained {
    pub(crate) failures: usize,
    findings: Option<TraceFindings>,
}

/// Makes the folder if need be. What was at `path` stays until the new file is complete.
pub(crate) fn write(path: &Path, contents: io::Result<Vec<u8>>) -> Result<(), Error> {
    let unwritable = |source| Error::Write { path: path.to_owned(), source };
    lcdproof_files::write(path, &contents.map_err(unwritable)?)
        .map_err(|error| unwritable(error.source))
}

/// A folder for the running test, under `LCDPROOF_OUT`, cargo's target folder or `lcdproof-out`.
fn default_folder() -> PathBuf {
    let program = env::current_exe().unwrap_or_default();
    let target = program.ancestors().find(|folder| folder.join("CACHEDIR.TAG").exists());
    let root = env::var_os("LCDPROOF_OUT").filter(|root| !root.is_empty()).map(PathBuf::from);
    let root = root.or_else(|| target.map(|target| target.join("lcdproof")));
    // A test harness names each thread for its test, unless it has only the main one.
    let name = thread::current().name().filter(|&name| name != "main").map(String::from);
    let name = name.or_else(|| env::var("NEXTEST_TEST_NAME").ok()).unwrap_or_else(|| {
        format!("{}-{}", program.file_stem().unwrap_or_default().display(), process::id())
    });
    let name = lcdproof_files::file_name(&name.replace("::", "-"));
    root.unwrap_or_else(|| "lcdproof-out".into()).join(name)
}

impl Session {
    /// The complaint, the findings, and where the trace and the pictures now are.
    pub(crate) fn explain(&mut self, complaint: &str, expected: Option<&Frame>) -> String {
        let findings = self.diagnosed();
        let mut lines = vec![complaint.to_owned()];
        if self.explained.findings.as_ref() != Some(&findings) {
            let TraceFindings { module, interface, supply, transfers, .. } = &findings;
            let causes = Causes(&findings);
            let (cost, now) = (self.setup.pin_cost, self.now());
            lines.push(format!(
                "\n{causes}{module} on {interface} at {supply}, {cost} a pin, after {now}; transfers: {transfers}\n{findings}"
            ));
        }
        self.explained =
            Explained { failures: self.explained.failures + 1, findings: Some(findings) };
        if self.explained.failures <= MOST_FAILURES_SAVED {
            lines.extend(self.save_evidence(expected));
        }
        lines.join("\n")
    }

    /// Gives a line for each file. One that cannot be written must not hide the failure itself.
    fn save_evidence(&mut self, expected: Option<&Frame>) -> Vec<String> {
        let mut folder = self.setup.out.clone().unwrap_or_else(default_folder);
        if self.explained.failures > 1 {
            folder.push(format!("failure-{}", self.explained.failures));
        }
        let (frame, now) = (self.emulator.glass().frame, self.now());
        let extent = self.tape.gap_from().map(|at| format!(" until {at}")).unwrap_or_default();
        let ending = self.tape.ending(now).map(|(at, vcd)| (format!("trace from {at}"), vcd));
        let difference = expected.map(|expected| {
            (
                "difference (blue is missing, red extra)".into(),
                Ok(Difference::to_png(expected, &frame)),
            )
        });
        let files = [
            ("trace.vcd", Some((format!("trace{extent}"), self.tape.beginning(now)))),
            ("trace-end.vcd", ending),
            ("frame.png", Some(("frame".into(), Ok(frame.to_png())))),
            ("difference.png", difference),
        ];
        let mut lines = Vec::new();
        for (name, file) in files {
            let path = folder.join(name);
            match file.map(|(what, contents)| write(&path, contents).map(|()| what)) {
                Some(Ok(what)) => lines.push(format!("{what}: {}", path.display())),
                Some(Err(error)) => lines.push(error.to_string()),
                // An earlier failure's file would mislead.
                None => drop(fs::remove_file(path)),
            }
        }
        lines
    }
}
