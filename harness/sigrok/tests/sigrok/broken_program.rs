//! Scripts that stand in for a sigrok-cli that misbehaves.

use std::{fs, path::Path, time::Duration};

use lcdproof_bus::Time;
use lcdproof_sigrok::{Analyzer, AnalyzerError, Length, Settings};
use rstest::rstest;

pub(crate) fn settings(folder: &Path, rate: &str, capture: &str) -> Settings {
    let script = format!(
        "case \"$*\" in\n*--get*) echo {rate};;\n\
         *) echo 'cli: Received SR_DF_LOGIC (4 bytes, unitsize = 1).' >&2; {capture};;\nesac"
    );
    installed(folder, &script)
}

/// Settings for a program in `folder` that finds one device, and otherwise runs `script` there.
pub(crate) fn installed(folder: &Path, script: &str) -> Settings {
    let program = folder.join("sigrok-cli");
    let script = format!(
        "#!/bin/sh\ncd \"$(dirname \"$0\")\"\n\
         case \"$*\" in *--scan*) echo 'fake - Fake with 2 channels: D0 D1'; exit;; esac\n{script}\n"
    );
    // A file that this process had open for writing could still be open in another test's fork.
    let install = duct::cmd!("sh", "-c", "cat > \"$0\" && chmod +x \"$0\"", &program);
    install.stdin_bytes(script).run().unwrap();
    let patience = Duration::from_secs(3);
    Settings { program, patience, ..Settings::new("fake", "1MHz".parse().unwrap()) }
}

fn record(settings: Settings, folder: &Path) -> Result<u64, AnalyzerError> {
    Analyzer::connect(settings)?.arm(Length::For(Time::us(8)), &folder.join("kept.sr"))?.finish()
}

#[rstest]
#[case("1000000", "printf abcd", "the analyzer sent 4 of 8 samples")]
#[case("1000000", "echo 'sr: fake: FIFO overflow' >&2; printf abcdefgh", "overran")]
#[case("1000000", "echo 'Failed to open device.' >&2; exit 1", "Failed to open device.")]
#[case("500000", "printf abcdefgh", "cannot sample at 1 MHz; it offers 500 kHz")]
fn a_capture_that_cannot_be_trusted_is_an_error(
    #[case] rate: &str,
    #[case] capture: &str,
    #[case] message: &str,
) {
    let folder = tempfile::tempdir().unwrap();
    let error = record(settings(folder.path(), rate, capture), folder.path()).unwrap_err();
    assert!(error.to_string().contains(message), "{error}");
}

#[test]
fn samples_beyond_the_length_are_dropped() {
    let folder = tempfile::tempdir().unwrap();
    let settings = settings(folder.path(), "1000000", "printf abcdefghijk");
    assert_eq!(record(settings, folder.path()).unwrap(), 8);
}

#[test]
fn a_missing_program_is_named() {
    let folder = tempfile::tempdir().unwrap();
    let settings =
        Settings { program: folder.path().join("absent"), ..settings(folder.path(), "", ":") };
    assert!(matches!(Analyzer::connect(settings), Err(AnalyzerError::NoProgram { .. })));
}

#[test]
fn a_hang_is_ended_with_all_that_it_started() {
    let folder = tempfile::tempdir().unwrap();
    let pipe = folder.path().join("pipe");
    duct::cmd!("mkfifo", &pipe).run().unwrap();
    let settings = settings(folder.path(), "1000000", "(sleep 60; echo survived) > pipe & wait");
    // The pipe ends when the last process that holds it does.
    let witness = std::thread::spawn(|| fs::read_to_string(pipe).unwrap());
    assert!(matches!(record(settings, folder.path()), Err(AnalyzerError::Hung { .. })));
    assert_eq!(witness.join().unwrap(), "");
}
