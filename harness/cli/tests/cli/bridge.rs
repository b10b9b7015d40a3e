//! `run --bench` and `bridge`, against `bridge simulate`.
#![cfg(unix)]

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, Command, Stdio};
use std::time::Duration;
use std::{fs, thread};

use lcdproof_bridge_protocol::{MAX_FRAME, Receiver, encode_frame};
use rstest::rstest;
use serde_json::Value;
use serialport::{SerialPort, TTYPort};

use crate::{Scratch, command, ids_with, lcdproof};

/// A running `bridge simulate`, which ends with the test.
pub(crate) struct Simulated {
    child: Child,
    pub(crate) bench: String,
    pub(crate) scratch: Scratch,
}

impl Simulated {
    pub(crate) fn start(args: &str) -> Self {
        let scratch = Scratch::new();
        let bench = scratch.path("bench.yaml");
        let mut child = command()
            .args(["bridge", "simulate", "--write-bench", &bench])
            .args(args.split(' '))
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let ready = BufReader::new(child.stdout.take().unwrap()).lines().next();
        assert!(ready.is_some_and(|line| line.unwrap().starts_with("Simulating")));
        Self { child, bench, scratch }
    }

    fn run(&self, args: &[&str]) -> crate::Ran {
        lcdproof(["run", "--bench", &self.bench].iter().chain(args))
    }
}

impl Drop for Simulated {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

#[test]
fn a_good_module_passes_and_the_record_describes_the_bench() {
    let simulated = Simulated::start("--module cfag240128d --fault faster-part");
    let record = simulated.run(&["--filter", "timing", "--json"]).exits(0).json();
    assert_eq!(record["target"], "simulated");
    assert_eq!(record["bench"]["serial"], "LCDPROOFSIMULATED");
    assert_eq!(
        (&record["bench"]["step_ns"], &record["bench"]["tolerance_ns"]),
        (&8.into(), &0.into())
    );
    assert_eq!(record["bench"]["round_trip_ns"], 8);
    simulated.run(&["--module", "wg240128a"]).refuses("the bench has cfag240128d");
}

#[rstest]
#[case("--module yjd12864c-1 --interface 4bit --fault db6-stuck-low", "dummy-read", 1)]
#[case("--module yjd12864c-1 --fault db7-stuck-high", "dummy-read", 1)]
#[case("--module yjd12864c-1", "timing.address-setup", 3)]
#[case("--module gdm16032b --supply 3.3V --fault faster-part", "3v3", 0)]
#[case("--module wg240128a --fault faster-part --no-loop-back", "timing", 0)]
#[case("--module wg240128a --fault t6963c-output-hold-out-of-limit", "output-hold", 3)]
#[case("--module wg240128a --bench-fault wr-open", "timing", 4)]
#[case("--module gdm16032b --interface serial", "sclk", 2)]
fn the_exit_code_is_the_verdict(#[case] args: &str, #[case] filter: &str, #[case] code: i32) {
    Simulated::start(args).run(&["--filter", filter]).exits(code);
}

#[test]
#[ignore = "needs sigrok-cli"]
fn an_analyzers_captures_are_checked_and_kept() {
    let simulated = Simulated::start("--module wg240128a --analyzer --fault faster-part");
    let out = simulated.scratch.path("out");
    let record = simulated.run(&["--filter", "timing.data-setup", "--json", "--out", &out]);
    assert_eq!(record.exits(0).json()["cases"][0]["driven"][0]["seen_ns"], 70);
    let capture = format!("{out}/captures/0001-t6963c.timing.data-setup.sr");
    assert!(
        lcdproof(["decode", &capture, "--module", "wg240128a"]).exits(0).stdout.contains("status")
    );
}

#[test]
fn a_pass_that_rests_on_the_tolerance_says_so_everywhere() {
    let simulated = Simulated::start("--module yjd12864c-1 --tolerance 8ns");
    let out = simulated.scratch.path("out");
    let ran = simulated.run(&["--filter", "timing.address-setup", "--out", &out]).exits(0);
    let read = |name| fs::read_to_string(format!("{out}/{name}")).unwrap();
    for text in [ran.stdout, read("report.html"), read("junit.xml")] {
        assert!(text.contains("address-setup within 8 ns of 10 ns"), "{text}");
        assert!(text.contains("may be up to 8 ns outside"), "{text}");
    }
}

/// Sends `signal` to the bridge, or else to the run, once some cases are over. Gives the run's
/// exit code, its output and its record.
fn disturbed_run(signal: &str, to_bridge: bool) -> (Option<i32>, String, Value) {
    let simulated = Simulated::start("--module wg240128a");
    let case = |index| {
        format!("  - {{ id: c{index}, steps: [repeat: {{ times: 300, steps: [status: any] }}] }}\n")
    };
    let cases: String = (0..600).map(case).collect();
    let spec = simulated
        .scratch
        .write("long.yaml", format!("format: 1\ncontroller: t6963c\ncases:\n{cases}"));
    let (out, tape) = (simulated.scratch.path("out"), simulated.scratch.path("tape"));
    let mut run = command()
        .args(["run", &spec, "--bench", &simulated.bench, "--out", &out, "--record", &tape])
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let exchanged = || fs::read_to_string(format!("{tape}/exchange.jsonl")).unwrap_or_default();
    while exchanged().lines().count() < 40 && run.try_wait().unwrap().is_none() {
        thread::sleep(Duration::from_millis(2));
    }
    let kill = format!("kill {signal} {}", if to_bridge { simulated.child.id() } else { run.id() });
    assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
    let ran = run.wait_with_output().unwrap();
    let record = serde_json::from_slice(&fs::read(format!("{out}/record.json")).unwrap()).unwrap();
    (ran.status.code(), String::from_utf8(ran.stdout).unwrap(), record)
}

#[rstest]
#[case::unplugged("-KILL", true, 4, "error", "unplugged")]
#[case::silent("-STOP", true, 4, "error", "has not answered")]
#[case::ctrl_c("-INT", false, 3, "inconclusive", "interrupted")]
fn a_run_that_is_cut_short_keeps_the_results_so_far_and_is_no_pass(
    #[case] signal: &str,
    #[case] to_bridge: bool,
    #[case] code: i32,
    #[case] verdict: &str,
    #[case] reason: &str,
) {
    let (exit, stdout, record) = disturbed_run(signal, to_bridge);
    assert!(exit == Some(code) && stdout.contains(reason), "{exit:?}: {stdout}");
    let with = |verdict| ids_with(&record["cases"], verdict);
    assert_eq!((with("pass")[0], with(verdict).len()), ("c0", 1));
}

#[test]
fn firmware_of_another_version_ends_in_exit_4() {
    let (mut bridge, port) = TTYPort::pair().unwrap();
    let scratch = Scratch::new();
    let text =
        format!("format: 1\nmodule: lg256641\ninterface: 8bit\nport: {}", port.name().unwrap());
    let bench = scratch.write("bench.yaml", text);
    bridge.set_timeout(Duration::from_secs(60)).unwrap();
    let firmware = thread::spawn(move || {
        let (mut receiver, mut reply) = (Receiver::new(), [0; MAX_FRAME]);
        let mut bytes = BufReader::new(&mut bridge).bytes();
        let header = bytes.find_map(|byte| Some(receiver.push(byte.unwrap())?.header)).unwrap();
        let length = encode_frame(header, &[0, 99], &mut reply).unwrap();
        bridge.write_all(&reply[..length]).unwrap();
        bridge
    });
    assert!(lcdproof(["run", "--bench", &bench]).exits(4).stderr.contains("speaks protocol 99"));
    firmware.join().unwrap();
}

#[test]
fn a_recording_replays_once_the_bench_has_gone() {
    let mut simulated = Simulated::start("--module lg256641");
    let tape = simulated.scratch.path("tape");
    let run = |simulated: &Simulated, how| {
        simulated.run(&["--filter", "dummy-read", "--json", how, &tape])
    };
    let live = run(&simulated, "--record").exits(0).json();
    simulated.child.kill().unwrap();
    let replayed = run(&simulated, "--replay").exits(0).json();
    assert_eq!((&replayed["target"], &replayed["cases"]), (&"replayed".into(), &live["cases"]));
}

#[test]
fn a_qualification_that_the_first_release_recorded_replays() {
    let (kept, scratch) =
        (crate::root().join("harness/cli/tests/released-qualify"), Scratch::new());
    let packed = fs::File::open(kept.join("exchange.jsonl.gz")).unwrap();
    let exchange = std::io::read_to_string(flate2::read::GzDecoder::new(packed)).unwrap();
    scratch.write("exchange.jsonl", exchange);
    scratch.write("bench.yaml", fs::read(kept.join("bench.yaml")).unwrap());
    let line = "qualify --bench bench.yaml --replay . --skip suite --unattended --serial 1 --out lot --json";
    let record = scratch.lcdproof(line.split(' ')).exits(0).json();
    let count = |key: &str| record[key].as_array().unwrap().len();
    assert_eq!((&record["target"], count("memory"), count("margins")), (&"replayed".into(), 3, 13));
}

#[test]
fn doctor_and_burst_answer_for_a_bridge() {
    let simulated = Simulated::start("--module yjd12864c-1");
    let found =
        lcdproof(["bridge", "doctor", "--json", "--bench", &simulated.bench]).exits(0).json();
    assert!(found["found"][0]["detail"].as_str().unwrap().contains("simulated, firmware"));
    let trace = simulated.scratch.path("burst.vcd");
    let burst = lcdproof(["bridge", "burst", "--bench", &simulated.bench, "--trace", &trace]);
    assert!(burst.exits(0).stdout.contains("every edge was on its tick"));
    assert!(lcdproof(["decode", &trace, "--module", "yjd12864c-1"]).exits(0).stdout.contains("55"));
}

#[rstest]
#[case("", 0, "every line works")]
#[case(" --no-loop-back", 3, "cannot test itself")]
#[case(" --bench-fault e-open", 4, "E (GP10) or DB2 is open")]
fn the_self_test_has_a_command(#[case] args: &str, #[case] code: i32, #[case] text: &str) {
    let simulated = Simulated::start(&format!("--module yjd12864c-1{args}"));
    let ran = lcdproof(["bridge", "self-test", "--bench", &simulated.bench]).exits(code);
    assert!((ran.stdout + &ran.stderr).contains(text));
}

#[test]
fn the_built_in_firmware_is_flashed_outside_the_checkout() {
    let drive = Scratch::new();
    drive
        .write("INFO_UF2.TXT", "UF2 Bootloader v3.0\nModel: Raspberry Pi RP2\nBoard-ID: RPI-RP2\n");
    let flash = || drive.lcdproof(["bridge", "flash", "--drive", "."]).exits(0).stdout;
    assert!(!flash().contains("your own build"));
    // A build that lies about is never flashed unasked, nor passed over in silence.
    fs::create_dir_all(drive.path("target/firmware")).unwrap();
    drive.write("target/firmware/lcdproof-bridge.uf2", "another build");
    assert!(flash().contains("To flash your own build"));
    let shipped = crate::root().join("harness/bench/firmware/lcdproof-bridge.uf2");
    assert!(fs::read(drive.path("lcdproof.uf2")).unwrap() == fs::read(shipped).unwrap());
}

#[test]
fn a_missing_port_is_the_benchs_error_and_a_bad_file_the_users() {
    let scratch = Scratch::new();
    let text =
        format!("format: 1\nmodule: lg256641\ninterface: 8bit\nport: {}", scratch.path("gone"));
    let bench = scratch.write("bench.yaml", &text);
    assert_eq!(lcdproof(["run", "--json", "--bench", &bench]).exits(4).json()["verdict"], "error");
    lcdproof(["bridge", "doctor", "--bench", &bench]).exits(4);
    let bad = scratch.write("bad.yaml", text.replace("8bit", "9bit"));
    lcdproof(["run", "--bench", &bad]).refuses("bad.yaml:3:");
    scratch.lcdproof(["bridge", "flash", "gone.uf2"]).refuses("gone.uf2");
    assert!(lcdproof(["bridge", "doctor", "--udev-rules"]).exits(0).stdout.contains("2e8a"));
}

/// The filter also fits `t6963c.timing.reset-pulse`, which version 0.1.0 did not have.
#[test]
fn a_released_recording_replays_without_the_newer_cases() {
    let folder = "harness/cli/tests/released-t6963c";
    let args =
        format!("run --json --filter pulse --bench {folder}/bench.yaml --replay {folder}/tape");
    let record = lcdproof(args.split(' ')).exits(0).json();
    assert_eq!(record["cases"].as_array().unwrap().len(), 2);
}
