//! `check` and `decode` on a real driver's traces.

use std::{fs, process::Stdio};

use lcdproof_glass::Frame;
use rstest::rstest;

use crate::{Scratch, command, ids_with, lcdproof, root, with_id};

const ST7920: &str = "fixtures/traces/u8g2-st7920-128x64-8bit.vcd.gz";
const LC7981: &str = "fixtures/traces/u8g2-lc7981-240x128.vcd.gz";
const ST7920_FAILURES: &[&str] = &["st7920.exec-time", "st7920.function-set-one-change"];

#[rstest]
#[case("st7920-128x64-8bit", "yjd12864c-1", 2343, ST7920_FAILURES, &[("st7920.e-pulse-width", 17750), ("st7920.data-setup", 1180), ("st7920.exec-time", 22250)])]
#[case("st7920-128x64-serial", "yjd12864c-1", 2343, ST7920_FAILURES, &[("st7920.sclk-cycle", 810), ("st7920.sclk-low", 310), ("st7920.exec-time", 17000)])]
#[case("t6963c-240x128", "wg240128a", 8984, &["t6963c.status-check"], &[("t6963c.pulse-width", 4500), ("t6963c.data-setup", 5680)])]
#[case("lc7981-240x128", "cfag240128d", 8972, &[], &[("lc7981.e-pulse-width", 13060), ("lc7981.data-setup", 26250)])]
fn a_real_drivers_trace_gives_its_picture_and_findings(
    #[case] name: &str,
    #[case] module: &str,
    #[case] transfers: u64,
    #[case] failures: &[&str],
    #[case] shortest: &[(&str, u64)],
    #[values("glass.pbm", "glass.png")] picture: &str,
) {
    let (scratch, trace) = (Scratch::new(), format!("fixtures/traces/u8g2-{name}.vcd.gz"));
    let ran = lcdproof([
        "check",
        &trace,
        "--module",
        module,
        "--json",
        "--frame",
        &scratch.path(picture),
    ]);
    let record = ran.exits((!failures.is_empty()).into()).json();
    assert_eq!(record["transfers"], transfers);
    assert_eq!(ids_with(&record["rules"], "fail"), failures);
    for &(rule, nanoseconds) in shortest {
        assert_eq!(with_id(&record["rules"], rule)["worst_ns"], nanoseconds, "{rule}");
    }
    let expected = Frame::read(&root().join(format!("fixtures/traces/u8g2-{name}.pbm"))).unwrap();
    assert_eq!(Frame::read(scratch.path(picture).as_ref()).unwrap(), expected);
}

#[test]
fn thousands_of_violations_are_one_entry() {
    insta::assert_snapshot!(lcdproof(["check", ST7920, "--module", "yjd12864c-1"]).exits(1).stdout);
}

#[test]
fn an_allowed_rule_is_still_shown() {
    let check = |allowed: &str| {
        lcdproof(["check", ST7920, "--module", "yjd12864c-1", "--json", "--allow", allowed])
    };
    check("exec-time").exits(1);
    let record = check("exec-time,st7920.function-set-one-change").exits(0).json();
    assert_eq!(ids_with(&record["rules"], "allowed"), ST7920_FAILURES);
    assert_eq!(with_id(&record["rules"], "st7920.function-set-one-change")["violations"], 1);
    check("exec-tim").refuses("did you mean `exec-time`?");
    check("lc7981.exec-time").refuses("`lc7981.exec-time` is a rule of the lc7981");
}

#[test]
fn one_wrong_dot_fails_the_expected_frame() {
    let scratch = Scratch::new();
    let mut frame = Frame::read(&root().join("fixtures/traces/u8g2-lc7981-240x128.pbm")).unwrap();
    let check = |frame: &Frame| {
        lcdproof([
            "check",
            LC7981,
            "--module",
            "cfag240128d",
            "--expect-frame",
            &scratch.write("a.pbm", frame.to_pbm()),
        ])
    };
    check(&frame).exits(0);
    frame.set(100, 50, !frame.get(100, 50));
    assert!(check(&frame).exits(1).stdout.contains("within x 100 to 100, y 50 to 50"));
    check(&Frame::new(8, 8)).refuses("the picture is 8x8, and the glass 240x128");
}

#[test]
fn the_record_is_what_json_prints() {
    let scratch = Scratch::new();
    let printed = lcdproof([
        "check",
        LC7981,
        "--module",
        "cfag240128d",
        "--json",
        "--out",
        &scratch.path("new/folder"),
    ])
    .exits(0);
    assert_eq!(fs::read_to_string(scratch.path("new/folder/record.json")).unwrap(), printed.stdout);
}

#[rstest]
#[case::select_polarity(LC7981, "cfag240128d", "--tie=CS=1", "CS is active low")]
#[case::held_in_reset(LC7981, "cfag240128d", "--tie=RST=0", "all while RST was low")]
#[case::wrong_strobe(LC7981, "cfag240128d", "--map=E=RW,RW=E", "E never makes a whole pulse")]
#[case::other_bus(ST7920, "yjd12864c-1", "--tie=PSB=0 --interface=8bit", "PSB chose the other bus")]
fn a_trace_with_no_transfer_gives_the_likely_cause(
    #[case] trace: &str,
    #[case] module: &str,
    #[case] flags: &str,
    #[case] cause: &str,
) {
    let ran = lcdproof(
        ["check", trace, "--module", module, "--json"].into_iter().chain(flags.split(' ')),
    )
    .refuses(cause);
    assert!(ran.json()["error"].as_str().unwrap().contains("no transfer found"));
}

#[test]
fn decode_names_each_instruction() {
    let text = lcdproof(["decode", LC7981, "--module", "cfag240128d"]).exits(0).stdout;
    insta::assert_snapshot!(text.lines().take(8).collect::<Vec<_>>().join("\n"));
    let document =
        lcdproof(["decode", ST7920, "--module", "yjd12864c-1", "--json"]).exits(0).json();
    assert_eq!(document["transfers"].as_array().unwrap().len(), 2343);
    assert_eq!(document["transfers"][4]["instruction"], "clear");
}

#[test]
fn a_closed_pipe_changes_nothing() {
    let mut child = command()
        .args(["decode", LC7981, "--module", "cfag240128d"])
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr.as_slice()), (Some(0), &b""[..]));
}
