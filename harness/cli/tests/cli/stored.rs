//! Files in format 1, which every later lcdproof must open.

use std::{fs, path::PathBuf};

use lcdproof_record::{CheckRecord, QualifyRecord, RunRecord};
use rstest::rstest;
use serde::{Serialize, de::DeserializeOwned};
use serde_json::Value;

use crate::{Ran, Scratch, command, ids_with, root, with_id};

fn samples() -> PathBuf {
    root().join("harness/cli/tests/format-1")
}

fn among_samples(line: &str) -> Ran {
    Ran::of(command().current_dir(samples()).args(line.split(' ')))
}

/// Keys may have been added since, but none lost or changed.
fn assert_kept(stored: &Value, read: &Value, place: &str) {
    match (stored, read) {
        (Value::Object(keys), _) => {
            keys.iter().for_each(|(key, it)| assert_kept(it, &read[key], &format!("{place}.{key}")))
        }
        (Value::Array(stored), Value::Array(read)) if stored.len() == read.len() => {
            stored.iter().zip(read).for_each(|(stored, read)| assert_kept(stored, read, place))
        }
        _ => assert_eq!(stored, read, "{place}"),
    }
}

fn through<Record: DeserializeOwned + Serialize>(text: &str) -> Value {
    serde_json::to_value(serde_json::from_str::<Record>(text).unwrap()).unwrap()
}

#[rstest]
#[case("run.json", through::<RunRecord>)]
#[case("check.json", through::<CheckRecord>)]
#[case("qualify.json", through::<QualifyRecord>)]
fn a_record_is_read_whole_and_reported(#[case] name: &str, #[case] read: fn(&str) -> Value) {
    let file = samples().join(name);
    let text = fs::read_to_string(&file).unwrap();
    let stored: Value = serde_json::from_str(&text).unwrap();
    assert_kept(&stored, &read(&text), name);
    let report = ["report", file.to_str().unwrap(), "--json", "--out", "."];
    assert_eq!(Scratch::new().lcdproof(report).exits(0).json()["verdict"], stored["verdict"]);
}

#[test]
fn a_spec_runs_on_a_profile() {
    let record = among_samples("run spec.yaml --module profile.yaml --json").exits(0).json();
    assert_eq!(ids_with(&record["cases"], "pass"), ["sample.read-back", "sample.glass"]);
    assert_eq!(ids_with(&record["cases"], "observed"), ["sample.status"]);
    assert_eq!(record["cases"][0]["module"], "sample");
}

#[test]
fn a_recording_replays_on_its_bench_file() {
    let line = "run spec.yaml --bench bench.yaml --replay recording --json";
    let record = among_samples(line).exits(0).json();
    assert_eq!(ids_with(&record["cases"], "pass"), ["sample.read-back"]);
    assert_eq!(record["bench"]["tolerance_ns"], 12);
}

#[rstest]
#[case("--project project.yaml")]
#[case("--baseline check.json")]
fn a_project_file_or_a_baseline_allows_a_rule(#[case] option: &str) {
    let trace = "../../../../fixtures/traces/u8g2-t6963c-240x128.vcd.gz";
    let line = format!("check {trace} --module wg240128a --json {option}");
    let record = among_samples(&line).exits(0).json();
    assert_eq!(with_id(&record["rules"], "t6963c.status-check")["verdict"], "allowed");
}

#[test]
fn each_yaml_format_opens_as_windows_1252() {
    let scratch = Scratch::new();
    for name in ["spec.yaml", "profile.yaml", "bench.yaml", "project.yaml"] {
        let text = fs::read_to_string(samples().join(name)).unwrap();
        let text = text.replace("no wire to /RD.", "no wire to /RD – at 25 °C.") + "# ±5 µs\n";
        scratch.write(name, encoding_rs::WINDOWS_1252.encode(&text).0);
    }
    let recording = samples().join("recording").display().to_string();
    scratch
        .lcdproof(["run", "spec.yaml", "--bench", "bench.yaml", "--replay", &recording])
        .exits(0);
    let trace = root().join("fixtures/traces/u8g2-t6963c-240x128.vcd.gz").display().to_string();
    let check = ["check", &trace, "--module", "wg240128a", "--project", "project.yaml"];
    assert!(scratch.lcdproof(check).exits(0).stdout.contains("/RD – at 25 °C"));
}
