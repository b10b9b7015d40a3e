//! `check`, `decode` and `convert` with no module and no map.

use std::{fs, io::Write, process::Stdio};

use rstest::rstest;
use serde_json::Value;

use crate::{
    Ran, Scratch,
    causes::{accusations, faults, path},
    command, lcdproof, root,
};

/// A driver's trace as a dump whose channels are called D0, D1 and so on, in a random order.
fn shuffled(scratch: &Scratch, name: &str, seed: u64) -> String {
    let (trace, plain) = (format!("fixtures/traces/{name}.vcd.gz"), scratch.path("plain.vcd"));
    lcdproof(["convert", &trace, "--to", &plain]).exits(0);
    let dump = fs::read_to_string(plain).unwrap();
    let is_channel = |line: &&str| line.starts_with("$var");
    let mut codes: Vec<&str> =
        dump.lines().filter(is_channel).map(|line| line.split(' ').nth(3).unwrap()).collect();
    fastrand::Rng::with_seed(seed).shuffle(&mut codes);
    let mut codes = codes.into_iter().enumerate();
    let renamed = |line: &str| match is_channel(&line).then(|| codes.next().unwrap()) {
        Some((number, code)) => format!("$var wire 1 {code} D{number} $end\n"),
        None => format!("{line}\n"),
    };
    scratch.write("shuffled.vcd", dump.lines().map(renamed).collect::<String>())
}

fn options(record: &Value) -> Vec<&str> {
    record["detected"]["options"].as_str().unwrap().split(' ').collect()
}

#[rstest]
#[case("u8g2-st7920-128x64-8bit", "st7920-128x64", "8bit")]
#[case("u8g2-st7920-128x64-serial", "st7920-128x64", "serial")]
#[case("u8g2-t6963c-240x128", "t6963c-240x128", "8bit")]
#[case("u8g2-lc7981-240x128", "lc7981-240x128", "8bit")]
#[case("klipper-serial", "st7920-128x64", "serial")]
fn a_shuffled_trace_draws_its_picture_with_no_options(
    #[case] name: &str,
    #[case] module: &str,
    #[case] interface: &str,
    #[values(1, 2, 3)] seed: u64,
) {
    let scratch = Scratch::new();
    let (trace, frame) = (shuffled(&scratch, name, seed), scratch.path("frame.pbm"));
    let check = ["check", &trace, "--json", "--allow", "common-practice"];
    let record = lcdproof(check.into_iter().chain(["--frame", &frame])).exits(0).json();
    assert_eq!((&record["module"], &record["interface"]), (&module.into(), &interface.into()));
    let read = |path: &std::path::Path| lcdproof_glass::Frame::read(path).unwrap();
    assert_eq!(read(frame.as_ref()), read(&root().join(format!("fixtures/traces/{name}.pbm"))));

    let pasted = lcdproof(check.into_iter().chain(options(&record))).exits(0).json();
    assert_eq!((&pasted["rules"], &pasted["detected"]), (&record["rules"], &Value::Null));
}

#[test]
fn each_twin_is_found_as_it_is_wired() {
    for fault in faults() {
        let found = lcdproof(["check", &path(&fault.fixed), "--json"]).json();
        let told = lcdproof([
            "check",
            &path(&fault.fixed),
            "--json",
            "--module",
            &fault.module,
            "--map",
            &fault.map,
        ])
        .json();
        assert!(
            found["module"].as_str().unwrap().starts_with(fault.fixed.split('-').next().unwrap()),
            "{found}"
        );
        for key in ["interface", "transfers", "frame"] {
            assert_eq!(found[key], told[key], "{key} of {}", fault.fixed);
        }
        assert_eq!(accusations(&found), [""; 0], "{}", fault.fixed);
    }
}

#[test]
fn a_fault_that_anonymous_channels_can_show_is_named_with_no_options() {
    // Swapped wires look like swapped probes, a line that never moves like no probe at all, and
    // how much RAM a module has cannot be seen.
    let hidden = [
        "swapped",
        "reversed",
        "psb-strapped",
        "fs-high",
        "select-on-rs",
        "strobe-on-ce",
        "past-end-of-ram",
    ];
    let mut wrong = Vec::new();
    for fault in faults().iter().filter(|fault| !hidden.iter().any(|name| fault.bad.contains(name)))
    {
        let path = path(&fault.bad);
        let record = lcdproof(
            ["check", &path, "--json"].into_iter().chain(fault.options.split_whitespace()),
        )
        .json();
        if record["causes"][0]["id"] != fault.cause {
            wrong.push(format!(
                "{}: {} {} {}",
                fault.bad, record["detected"], record["causes"], record["error"]
            ));
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn swapped_wires_are_said_to_look_like_swapped_probes() {
    let ran = lcdproof(["check", &path("st7920-rs-and-rw-swapped.bad.vcd.gz")]);
    assert!(ran.stdout.contains("a swapped wire looks just like a swapped probe"), "{ran:?}");
    let ran = lcdproof(["check", &path("st7920-db5-and-db6-swapped.bad.vcd.gz")]).exits(3);
    assert!(ran.stdout.contains("in order but for DB5 and DB6"), "{ran:?}");
}

#[test]
fn bytes_that_fit_two_controllers_do_not_pass() {
    // With RS low, 40h is a CGRAM address to an ST7920 and data to an LC7981.
    let table =
        "Time [us],RS,RW,E,Data\n0,0,0,0,0x40\n100,0,0,1,0x40\n101,0,0,0,0x40\n300,0,0,0,0x40\n";
    let scratch = Scratch::new();
    let trace = scratch.write("few.csv", table);
    let ran = lcdproof(["check", &trace, "--sample-rate", "100MHz"]).exits(3);
    assert!(ran.stdout.contains("The traffic fits the LC7981 on 8bit about as well"), "{ran:?}");
    lcdproof(["check", &trace, "--sample-rate", "100MHz", "--module", "st7920-128x64"]).exits(0);
}

#[test]
fn a_missing_line_is_named_and_no_named_line_is_moved() {
    let scratch = Scratch::new();
    let row = |(step, byte): (usize, u8)| {
        let bits: String = (0..7).map(|bit| format!(",{}", byte >> bit & 1)).collect();
        [0, 1, 0]
            .iter()
            .enumerate()
            .map(|(edge, e)| format!("{},0,0,{e}{bits}\n", step * 200 + edge))
            .collect::<String>()
    };
    let rows: String = [0x30, 0x30, 0x0C, 0x01, 0x06].into_iter().enumerate().map(row).collect();
    let trace = scratch
        .write("no-db7.csv", format!("Time [us],RS,RW,E,DB0,DB1,DB2,DB3,DB4,DB5,DB6\n{rows}"));
    for module in [&[][..], &["--module", "yjd12864c-1"]] {
        let ran = lcdproof(["check", &trace].iter().chain(module)).refuses("no channel for DB7;");
        assert!(!ran.stderr.contains("RS="), "{ran:?}");
    }
}

#[test]
fn a_pipe_is_detected_and_then_read_from_its_start() {
    let scratch = Scratch::new();
    let trace = shuffled(&scratch, "u8g2-lc7981-240x128", 4);
    let mut child = command()
        .args(["check", "-", "--json"])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    child.stdin.take().unwrap().write_all(&fs::read(&trace).unwrap()).unwrap();
    let piped: Value = serde_json::from_slice(&child.wait_with_output().unwrap().stdout).unwrap();
    assert_eq!(piped["transfers"], 8972);
    assert_eq!(piped["rules"], lcdproof(["check", &trace, "--json"]).exits(0).json()["rules"]);
}

#[test]
fn decode_and_convert_detect_too() {
    let (scratch, trace) = (Scratch::new(), path("st7920-lsb-first.fixed.vcd.gz"));
    let assumed =
        "assumed: --module st7920-128x64 --interface serial --map SCLK=D0,SID=D1,CS=D2,RST=D3\n";
    let opens_with_it = |ran: Ran| assert!(ran.exits(0).stdout.starts_with(assumed));
    opens_with_it(lcdproof(["decode", &trace]));
    opens_with_it(lcdproof(["convert", &trace, "--to", &scratch.path("named.sr")]));
    let record = lcdproof(["check", &scratch.path("named.sr"), "--json"]).json();
    assert_eq!(record["text"][0], "Hello world!");
    lcdproof(["decode", &path("st7920-cs-active-low.bad.vcd.gz")]).refuses("CS is inverted");
}

#[test]
fn a_wrong_map_is_told_the_right_one() {
    let trace = path("st7920-lsb-first.fixed.vcd.gz");
    lcdproof(["check", &trace, "--module", "yjd12864c-1", "--map", "SCLK=D5,SID=D1"])
        .refuses("--map SCLK=D0,SID=D1,CS=D2,RST=D3");
}
