//! Benches with an analyzer: the real sigrok-cli, behind scripts that make it act as other drivers do.
#![cfg(unix)]

use std::{env, fs, process::Command};

use rstest::rstest;
use serde_json::Value;

use crate::{Ran, bridge::Simulated, command, ids_with};

const AS_IT_IS: &str = "real \"$@\"";

/// As fx2lafw's driver does, it sends its header before the device has started.
const EARLY_HEADER: &str = "echo 'cli: Received SR_DF_HEADER.' >&2; sleep 0.2; real \"$@\"";

/// As a buffered DSLogic does, it cannot stream, and sends its header and samples after the capture.
const LATE_HEADER: &str = r#"
    case "$*" in *--continuous*) echo 'It does not support continuous sampling.' >&2; exit 1;; esac
    real "$@" 2>&1 >"$0.samples" | tee "$0.log" | grep --line-buffered -v SR_DF_ >&2
    grep SR_DF_ "$0.log" >&2
    cat "$0.samples""#;

/// As with Kingst's driver, text comes before and after the samples.
const FRAME_MARKERS: &str = "echo FRAME-BEGIN; real \"$@\"; echo FRAME-END";

struct Watched(Simulated);

impl Watched {
    /// A part with room to spare, an analyzer at 12 MHz, and `capture` in place of sigrok-cli.
    fn start(module: &str, length: &str, capture: &str) -> Self {
        let simulated =
            Simulated::start(&format!("--module {module} --fault faster-part --analyzer 12MHz"));
        let script = format!(
            "#!/bin/sh\nreal() {{ PATH=${{PATH#*:}} sigrok-cli \"$@\"; }}\n\
             case \"$*\" in *--output-format*) ;; *) real \"$@\"; exit;; esac\n{capture}\n"
        );
        // A file that this process had open for writing could still be open in another test's fork.
        let install = "printf %s \"$1\" > \"$0\" && chmod +x \"$0\"";
        let program = simulated.scratch.path("sigrok-cli");
        assert!(
            Command::new("sh").args(["-c", install, &program, &script]).status().unwrap().success()
        );
        let watched = Self(simulated);
        watched
            .edit(|text| text.replace("analyzer:\n", &format!("analyzer:\n  length: {length}\n")));
        watched
    }

    /// The BeagleLogic's driver triggers reliably only with 8 channels, which this bus fits.
    fn buffered(length: &str) -> Self {
        let watched = Self::start("gdm16032b --interface 4bit", length, LATE_HEADER);
        watched.edit(|text| text.replace("logic_channels=14", "logic_channels=8"));
        watched
    }

    fn edit(&self, edit: impl Fn(String) -> String) {
        fs::write(&self.0.bench, edit(fs::read_to_string(&self.0.bench).unwrap())).unwrap();
    }

    /// Leaves the control lines and DB5 to DB7, which fit an analyzer with 8 channels.
    fn keep_eight_channels(&self) {
        let is_kept = |line: &&str| !(0..5).any(|bit| line.contains(&format!("DB{bit}:")));
        self.edit(|text| text.lines().filter(is_kept).map(|line| format!("{line}\n")).collect());
    }

    fn lcdproof(&self, line: &str) -> Ran {
        let folder = self.0.scratch.path("");
        let path = format!("{folder}:{}", env::var("PATH").unwrap());
        let args = line.split(' ').chain(["--bench", &self.0.bench, "--json"]);
        Ran::of(command().current_dir(folder).env("PATH", path).args(args))
    }
}

fn is_seen(case: &Value) -> bool {
    case["driven"].as_array().is_some_and(|all| all.iter().any(|it| it["seen_ns"].is_number()))
}

#[rstest]
#[case::early_header("yjd12864c-1", EARLY_HEADER)]
#[case::as_it_is("wg240128a", AS_IT_IS)]
#[case::frame_markers("cfag240128d", FRAME_MARKERS)]
#[ignore = "needs sigrok-cli"]
fn the_timing_cases_pass_with_a_length(#[case] module: &str, #[case] capture: &str) {
    let watched = Watched::start(module, "500ms", capture);
    let record = watched.lcdproof("run --filter timing --record tape").exits(0).json();
    assert!(record["cases"].as_array().unwrap().iter().any(is_seen), "{record}");
    let replayed = watched.lcdproof("run --filter timing --replay tape").exits(0).json();
    assert_eq!(replayed["cases"], record["cases"]);
}

#[test]
#[ignore = "needs sigrok-cli"]
fn a_buffered_analyzer_is_triggered_by_the_case() {
    let watched = Watched::buffered("500ms");
    let record = watched.lcdproof("run --filter timing.data-setup").exits(0).json();
    assert!(is_seen(&record["cases"][0]), "{record}");
}

#[test]
#[ignore = "needs sigrok-cli"]
fn a_buffered_analyzer_confirms_the_start_of_a_case_that_outlasts_it() {
    let watched = Watched::buffered("400ms");
    let steps = "clear, wait: 450ms, status: { mask: 0x80, equals: 0 }";
    let spec = format!("format: 1\ncontroller: st7920\ncases: [{{ id: long, steps: [{steps}] }}]");
    watched.0.scratch.write("long.yaml", spec);
    watched.lcdproof("run long.yaml").exits(0);
}

#[test]
#[ignore = "needs sigrok-cli"]
fn a_trigger_that_never_comes_is_the_benchs_error() {
    let watched = Watched::buffered("200ms");
    // This module has no reset pin, so a case begins with E. Nothing is wired to P8_40.
    watched.edit(|text| text.replace("E: P8_39", "E: P8_40"));
    let ran = watched.lcdproof("run --filter timing.data-setup").exits(4);
    assert!(ran.stdout.contains("no samples after the trigger E=1"), "{}", ran.stdout);
}

#[test]
#[ignore = "needs sigrok-cli"]
fn a_unit_is_qualified_under_an_analyzer_with_eight_channels() {
    let watched = Watched::start("gdm16032b", "500ms", AS_IT_IS);
    watched.keep_eight_channels();
    let line = "qualify --serial 1 --unattended --skip memory,margins --out lot";
    let record = watched.lcdproof(line).exits(0).json();
    assert_eq!(record["bench"]["sample_rate_hz"], 12_000_000);
    let captures = fs::read_dir(watched.0.scratch.path("lot/1-attempt-1/captures")).unwrap();
    assert!(captures.count() >= ids_with(&record["cases"], "pass").len());
    assert!(record["cases"].as_array().unwrap().iter().any(is_seen));
}
