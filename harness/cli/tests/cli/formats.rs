//! One trace in every format, and the ways in and out of lcdproof.

#[path = "../../../trace/tests/trace/exports.rs"]
mod exports;

use std::{fs::File, path::Path, process::Command};

use rstest::rstest;
use serde_json::Value;

use crate::{Ran, Scratch, command, ids_with, lcdproof, with_id};
pub(crate) use exports::{Export, Sampled};

pub(crate) const MODULE: [&str; 3] = ["--module", "gdm16032b", "--json"];
const E: u16 = 1 << 9;

/// A start-up and `text` on the 8-bit bus at 24 MHz. `gap` is in samples, and 1728 are 72 us.
pub(crate) fn writing(text: &str, mut gap: impl FnMut() -> u64) -> Sampled {
    let start_up = [0x30, 0x30, 0x0C, 0x06, 0x80];
    let (mut changes, mut now) = (vec![(0, 0)], 100);
    for word in start_up.into_iter().chain(text.bytes().map(|byte| 0x100 | u16::from(byte))) {
        changes.extend([(now, word), (now + 7, word | E), (now + 20, word)]);
        now += gap();
    }
    changes.dedup_by_key(|change| change.1);
    let names = vec!["DB0", "DB1", "DB2", "DB3", "DB4", "DB5", "DB6", "DB7", "RS", "E"];
    Sampled { names, rate: "24MHz".parse().unwrap(), changes, length: now }
}

/// What must not depend on the format.
fn findings(ran: &Ran) -> [Value; 5] {
    let record = ran.json();
    ["verdict", "transfers", "text", "rules", "sample_rate_hz"].map(|key| record[key].clone())
}

fn check(path: impl AsRef<Path>, more: &[&str]) -> Ran {
    lcdproof(["check", path.as_ref().to_str().unwrap()].iter().chain(&MODULE).chain(more))
}

#[rstest]
fn every_format_gives_the_same_frame_and_findings(#[values(1, 2, 3)] seed: u64) {
    let mut random = fastrand::Rng::with_seed(seed);
    let text: String = (0..16).map(|_| random.alphanumeric()).collect();
    // The gaps lie on both sides of the execution time.
    let trace = writing(&text, || random.u64(1715..1745));
    let scratch = Scratch::new();
    let result = |path: &Path| {
        let ran = check(path, &["--frame", &scratch.path("frame.pbm")]).exits(1);
        (findings(&ran), std::fs::read(scratch.path("frame.pbm")).unwrap())
    };
    let session = trace.save(Export::SessionV2, scratch.0.path());
    let expected = result(&session);
    assert_eq!(expected.0[2][0], text);
    assert_eq!(with_id(&expected.0[3], "st7920.e-pulse-width")["checked"], 21);
    assert_eq!(ids_with(&expected.0[3], "fail"), ["st7920.exec-time"]);
    for export in Export::ALL {
        let path = trace.save(export, scratch.0.path());
        assert_eq!(result(&path), expected, "{export:?}");
        let inspected = lcdproof(["inspect", path.to_str().unwrap()]).exits(0);
        assert_eq!(inspected.stdout.contains("24 MHz is inferred"), !export.states_its_rate());
    }
    for name in ["converted.vcd", "converted.sr"] {
        let path = scratch.path(name);
        lcdproof(["convert", session.to_str().unwrap(), "--to", &path].iter().chain(&MODULE))
            .exits(0);
        assert_eq!(result(Path::new(&path)), expected, "{name}");
    }
}

#[test]
fn standard_input_takes_raw_samples_and_files() {
    let (trace, scratch) = (writing("Piped!", || 1800), Scratch::new());
    let raw = scratch
        .write("raw", trace.samples().into_iter().flat_map(u16::to_le_bytes).collect::<Vec<_>>());
    let session = trace.save(Export::SessionV2, scratch.0.path());
    let piped = |path: &Path, more: &[&str]| {
        Ran::of(
            command().args(["check", "-"]).args(MODULE).args(more).stdin(File::open(path).unwrap()),
        )
    };
    let expected = findings(&check(&session, &[]).exits(0));
    assert_eq!(findings(&piped(&session, &[])), expected);
    let options = ["--raw", "10", "--map", "RS=D8,E=D9", "--sample-rate", "24MHz"];
    assert_eq!(findings(&piped(Path::new(&raw), &options)), expected);
    piped(Path::new(&raw), &options[..4])
        .refuses("standard input: the capture states no sample rate");
    piped(Path::new(&raw), &options[2..]).refuses("--raw");
}

#[test]
fn a_glitch_counts_unless_it_is_filtered() {
    let (mut trace, scratch) = (writing("Glitch", || 1800), Scratch::new());
    let (index, levels) = trace.changes[trace.changes.len() - 1];
    trace.changes.extend([(index + 50, levels | E), (index + 51, levels)]);
    let path = trace.save(Export::SessionV2, scratch.0.path());
    check(&path, &[]).exits(1);
    let filtered = check(&path, &["--glitch-filter", "50ns"]).exits(0);
    assert_eq!(filtered.json()["text"][0], "Glitch");
    assert!(filtered.stdout.contains("removed 1 pulse shorter than 50 ns"));
}

#[test]
fn a_capture_that_breaks_off_gives_no_verdict_and_replaces_no_file() {
    let scratch = Scratch::new();
    let whole =
        std::fs::read(writing("Cut", || 1800).save(Export::Logic2Csv, scratch.0.path())).unwrap();
    let cut = scratch.write("cut.csv", &whole[..whole.len() - 6]);
    let last_line = whole.iter().filter(|&&byte| byte == b'\n').count();
    check(&cut, &[]).refuses(&format!("cut.csv, line {last_line}: the capture is truncated"));
    let earlier = scratch.write("earlier.vcd", "earlier");
    lcdproof(["convert", &cut, "--to", &earlier].iter().chain(&MODULE)).refuses("truncated");
    assert_eq!(std::fs::read_to_string(earlier).unwrap(), "earlier");
}

#[rstest]
#[case("vcd", &[])]
#[case("sr", &["--save-rate", "100MHz"])]
fn a_case_is_saved_as_a_trace_that_checks(#[case] extension: &str, #[case] more: &[&str]) {
    let scratch = Scratch::new();
    scratch.write("spec.yaml", "format: 1\ncontroller: st7920\ncases:\n  - id: st7920.hi\n    steps:\n      - write: [0x48, 0x69]\n");
    let run = [
        "run",
        "spec.yaml",
        "--module",
        "gdm16032b",
        "--interface",
        "4bit",
        "--save-traces",
        "out",
    ];
    scratch.lcdproof(run.iter().chain(more)).exits(0);
    let saved = scratch.path(&format!("out/gdm16032b/4bit/st7920.hi.{extension}"));
    assert_eq!(check(saved, &["--from-power-on"]).json()["text"][0], "Hi");
}

#[rstest]
#[case("ours.sr", "srzip")]
#[case("ours.sr", "vcd")]
#[case("ours.sr", "csv")]
#[case("ours.sr", "csv:time=true:dedup=true")]
#[case("ours.vcd", "srzip")]
#[case("ours.vcd", "csv")]
#[ignore = "needs sigrok-cli"]
fn sigrok_opens_what_is_written_and_its_exports_read_back(
    #[case] name: &str,
    #[case] export: &str,
) {
    let mut trace = writing("sigrok", || 2000);
    trace.rate = "25MHz".parse().unwrap();
    let scratch = Scratch::new();
    let original = trace.save(Export::DsView, scratch.0.path());
    let (ours, theirs) = (scratch.path(name), scratch.path("theirs"));
    lcdproof(["convert", original.to_str().unwrap(), "--to", &ours].iter().chain(&MODULE)).exits(0);
    // sigrok makes a sample of each of a dump's ticks, which are 10 ns here.
    let input: &[&str] = if name.ends_with("vcd") { &["-I", "vcd:downsample=4"] } else { &[] };
    Ran::of(
        Command::new("sigrok-cli").args(input).args(["-i", &ours, "-O", export, "-o", &theirs]),
    )
    .exits(0);
    assert_eq!(findings(&check(theirs, &[]).exits(0)), findings(&check(original, &[])));
}

#[test]
#[ignore = "needs sigrok-cli"]
fn sigroks_ols_export_gives_the_same_findings() {
    let scratch = Scratch::new();
    let original = writing("OLS", || 2000).save(Export::DsView, scratch.0.path());
    let (session, exported) = (scratch.path("ours.sr"), scratch.path("theirs.ols"));
    lcdproof(["convert", original.to_str().unwrap(), "--to", &session].iter().chain(&MODULE))
        .exits(0);
    Ran::of(
        Command::new("sigrok-cli").arg("-i").arg(&session).args(["-O", "ols", "-o", &exported]),
    )
    .exits(0);
    // The format keeps no names.
    let map = "DB0=0,DB1=1,DB2=2,DB3=3,DB4=4,DB5=5,DB6=6,DB7=7,RS=8,E=9";
    assert_eq!(
        findings(&check(exported, &["--map", map])),
        findings(&check(session, &[]).exits(0))
    );
}
