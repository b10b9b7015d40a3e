//! `lcdproof qualify`: its folders, its terminal, its end, and a bench.

use std::{
    fs,
    io::{BufRead, BufReader, Write},
    path::Path,
    process::{Child, Command, Stdio},
    thread,
    time::{Duration, Instant},
};

use rstest::rstest;
use serde_json::Value;

use crate::{Ran, Scratch, command, with_id};

const QUICK: [&str; 4] = ["--module", "gdm16032b", "--skip", "suite,memory,margins"];

fn qualify(scratch: &Scratch, serial: &str, args: &[&str]) -> Command {
    let mut command = command();
    command.args(["qualify", "--serial", serial, "--out", &scratch.path("out")]).args(args);
    command
}

fn unattended(scratch: &Scratch, serial: &str, args: &[&str]) -> Ran {
    Ran::of(qualify(scratch, serial, args).args(["--unattended", "--json"]))
}

fn names_in(folder: impl AsRef<Path>) -> Vec<String> {
    let entries = fs::read_dir(folder).unwrap();
    let mut names: Vec<_> =
        entries.map(|it| it.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

fn stored(scratch: &Scratch, folder: &str) -> Option<Value> {
    let bytes = fs::read(scratch.path(&format!("out/{folder}/record.json"))).ok()?;
    Some(serde_json::from_slice(&bytes).expect("a record is never half written"))
}

/// A process that ends with the test.
struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

#[test]
fn a_sound_unit_passes_with_a_whole_record_and_reports() {
    let scratch = Scratch::new();
    let args = [
        "--module",
        "gdm16032b",
        "--lot",
        "L7",
        "--station",
        "bench 2",
        "--condition",
        "temperature=70 C",
    ];
    let record = unattended(&scratch, "A1", &args).exits(0).json();
    assert_eq!(stored(&scratch, "A1-attempt-1").unwrap(), record);
    for (key, value) in [
        ("verdict", "pass"),
        ("serial", "A1"),
        ("lot", "L7"),
        ("station", "bench 2"),
        ("target", "emulated"),
    ] {
        assert_eq!(record[key], value);
    }
    assert_eq!(
        (&record["finished"], &record["conditions"]["temperature"]),
        (&true.into(), &"70 C".into())
    );
    assert_eq!(record["diagnosis"], Value::Array(Vec::new()));
    assert_eq!(record["hashes"]["specs"].as_str().unwrap().len(), 64);
    assert_eq!(with_id(&record["readings"], "supply-current")["verdict"], "skipped");
    assert!(names_in(scratch.path("out/A1-attempt-1")).iter().any(|name| name.ends_with(".html")));
}

#[test]
fn a_retest_leaves_the_first_attempt_as_it_was() {
    let scratch = Scratch::new();
    let faulty = [&QUICK[..], &["--fault", "db3-stuck-low", "--unattended"]].concat();
    let text = Ran::of(&mut qualify(&scratch, "A1", &faulty)).exits(1).stdout;
    assert!(text.contains("Diagnosis:\n  DB3 is stuck low.\n"), "{text}");
    let first = stored(&scratch, "A1-attempt-1").unwrap();
    assert_eq!(unattended(&scratch, "A1", &QUICK).exits(0).json()["attempt"], 2);
    assert_eq!(stored(&scratch, "A1-attempt-1").unwrap(), first);
}

#[test]
fn any_serial_number_stays_text_and_inside_the_folder() {
    let (scratch, long) = (Scratch::new(), "9".repeat(300));
    let serials =
        ["../up", "up", "..", "<b>x</b>", "=1+1", "-2", "a/b", "a\\b", "ab", "面板", &long];
    for serial in serials {
        let record = unattended(&scratch, serial, &QUICK).exits(0).json();
        assert_eq!((record["serial"].as_str().unwrap(), &record["attempt"]), (serial, &1.into()));
    }
    assert_eq!(names_in(scratch.path("")), ["out"]);
    assert_eq!(names_in(scratch.path("out")).len(), serials.len());
}

#[rstest]
#[case(&["--fault", "db3-stuk-low"], "db3-stuck-low")]
#[case(&["--shmoo", "data-setup,colour"], "data-hold")]
#[case(&["--soak", "ever"], "30min")]
#[case(&["--supply", "9V"], "not for 9 V")]
#[case(&["--condition", "hot"], "NAME=VALUE")]
#[case(&["--lot", " "], "empty")]
fn bad_input_is_refused_before_anything_is_written(#[case] args: &[&str], #[case] message: &str) {
    let scratch = Scratch::new();
    unattended(&scratch, "A1", &[&QUICK, args].concat()).refuses(message);
    assert_eq!(names_in(scratch.path("")), [""; 0]);
}

#[rstest]
#[case("y\ny\ny\ny\ny\ny\ny\nlots\n3.9 mA\n1\n0.2\ny\ny\ny\ny\ny\ny\n", 0)]
#[case("y\r\ny\r\ny\r\ny\r\ny\r\ny\r\ny\r\n4.5\r\n", 1)]
#[case("y\ny\n", 3)]
fn an_operator_answers_on_standard_input(#[case] answers: &str, #[case] code: i32) {
    let scratch = Scratch::new();
    let input = fs::File::open(scratch.write("answers", answers)).unwrap();
    let ran = Ran::of(qualify(&scratch, "A1", &QUICK).arg("--json").stdin(input)).exits(code);
    assert_eq!(ran.json()["finished"], code == 0);
    assert!(ran.stderr.contains("should show") && ran.stderr.contains("⣿⣿⣿"));
}

#[cfg(unix)]
#[rstest]
#[case::ctrl_c_in_a_soak("INT", "--unattended", "/soak/rounds", Some(3))]
#[case::kill_in_a_soak("KILL", "--unattended", "/soak/rounds", None)]
#[case::ctrl_c_at_a_question("INT", "--json", "/operator_steps/0", Some(3))]
fn an_attempt_that_is_cut_short_is_readable_and_no_pass(
    #[case] signal: &str,
    #[case] mode: &str,
    #[case] awaited: &str,
    #[case] code: Option<i32>,
) {
    let scratch = Scratch::new();
    let mut command = qualify(&scratch, "A1", &QUICK);
    command
        .args(["--soak", "1h", mode])
        .stdin(Stdio::piped())
        .stdout(Stdio::null())
        .stderr(Stdio::null());
    let mut attempt = Running(command.spawn().unwrap());
    let mut input = attempt.0.stdin.take().unwrap();
    input.write_all(b"y\n").unwrap();
    let deadline = Instant::now() + Duration::from_secs(120);
    while stored(&scratch, "A1-attempt-1").is_none_or(|record| record.pointer(awaited).is_none()) {
        assert!(Instant::now() < deadline, "the record never had {awaited}");
        thread::sleep(Duration::from_millis(10));
    }
    let kill = format!("kill -{signal} {}", attempt.0.id());
    assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
    assert_eq!(attempt.0.wait().unwrap().code(), code);
    let record = stored(&scratch, "A1-attempt-1").unwrap();
    assert_eq!((&record["verdict"], &record["finished"]), (&"inconclusive".into(), &false.into()));
    assert_eq!(record["stages"][0]["verdict"], "pass");
    assert!(record.pointer(awaited).is_some());
}

/// A limit on the size of a file fails a write part of the way through, as a full disk does.
#[cfg(unix)]
#[test]
fn a_full_disk_leaves_the_last_whole_record() {
    let scratch = Scratch::new();
    let mut limited = Command::new("sh");
    limited.args([
        "-c",
        "trap '' XFSZ; ulimit -f 8; exec \"$@\"",
        "sh",
        env!("CARGO_BIN_EXE_lcdproof"),
    ]);
    limited.args(qualify(&scratch, "A1", &QUICK).arg("--unattended").get_args());
    Ran::of(&mut limited).refuses("the record could not be saved");
    let record = stored(&scratch, "A1-attempt-1").unwrap();
    assert_eq!((&record["verdict"], &record["finished"]), (&"inconclusive".into(), &false.into()));
    assert_eq!(names_in(scratch.path("out/A1-attempt-1")), ["record.json"]);
}

#[cfg(unix)]
#[rstest]
#[case::sound("faster-part", 0, "")]
#[case::miswired("db4-db5-short", 1, "DB4 and DB5 are shorted.")]
fn a_unit_on_a_simulated_bench_is_qualified_alike(
    #[case] fault: &str,
    #[case] code: i32,
    #[case] diagnosis: &str,
) {
    let scratch = Scratch::new();
    let bench = scratch.path("bench.yaml");
    let mut simulate = command();
    simulate.args(["bridge", "simulate", "--module", "gdm16032b"]);
    simulate.args(["--fault", fault, "--write-bench", &bench]).stdout(Stdio::piped());
    let mut bridge = Running(simulate.spawn().unwrap());
    BufReader::new(bridge.0.stdout.as_mut().unwrap()).read_line(&mut String::new()).unwrap();

    let record =
        unattended(&scratch, "A1", &["--bench", &bench, "--skip", "suite"]).exits(code).json();
    assert_eq!((&record["target"], &record["step_ns"]), (&"simulated".into(), &8.into()));
    assert!(record["firmware_version"].is_string());
    assert_eq!(record["diagnosis"][0].as_str().unwrap_or_default(), diagnosis);
    // The faster part needs half of the 140 ns, and that takes nine steps.
    let pulse =
        record["margins"].as_array().unwrap().iter().find(|it| it["name"] == "e-pulse-width");
    assert_eq!(pulse.map(|pulse| pulse["value_ns"].clone()), (code == 0).then_some(72.into()));
    for margin in record["margins"].as_array().unwrap() {
        assert_eq!(margin["verdict"] == "observed", margin["name"] == "output-hold", "{margin}");
    }
}
