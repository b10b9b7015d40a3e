//! No command writes over its own input, over another of its outputs, or over evidence.

use std::{
    collections::BTreeMap,
    fs::{self, File},
    path::{Path, PathBuf},
};

use rstest::rstest;

use crate::{Ran, Scratch, command, root};

const SPEC: &str =
    "format: 1\ncontroller: st7920\ncases:\n  - id: hi\n    steps:\n      - write: [0x48, 0x69]\n";
const RUN: &str = "run spec.yaml --module gdm16032b --interface 4bit";
const CHECK: &str = "check a.vcd --module gdm16032b";
const QUALIFY: &str =
    "qualify --module gdm16032b --unattended --skip suite,memory,margins --out lot";

fn call(scratch: &Scratch, line: &str) -> Ran {
    let line = line.replace("RUN", RUN).replace("CHECK", CHECK).replace("QUALIFY", QUALIFY);
    scratch.lcdproof(line.split(' '))
}

/// A folder with one of each kind of input.
fn inputs() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("spec.yaml", SPEC);
    call(&scratch, "RUN --save-traces traces").exits(0);
    fs::rename(scratch.path("traces/gdm16032b/4bit/hi.vcd"), scratch.path("a.vcd")).unwrap();
    call(&scratch, "CHECK --frame seen.png --out old").exits(0);
    let samples = root().join("harness/cli/tests/format-1");
    for folder in ["recording", "export", "specs", "out"] {
        fs::create_dir(scratch.path(folder)).unwrap();
    }
    for name in ["bench.yaml", "profile.yaml", "recording/exchange.jsonl"] {
        fs::copy(samples.join(name), scratch.path(name)).unwrap();
    }
    fs::copy(root().join("fixtures/modules/gdm16032b.yaml"), scratch.path("panel.yaml")).unwrap();
    fs::copy(samples.join("spec.yaml"), scratch.path("recorded.yaml")).unwrap();
    scratch.write("project.yaml", "format: 1\nallow: []\n");
    scratch.write("export/digital_0.bin", "<SALEAE>");
    scratch.write("specs/looks.yaml", format!("{SPEC}      - frame: {{file: ../seen.png}}\n"));
    scratch
}

/// Every file and folder, with its bytes.
fn everything_in(folder: &Path) -> BTreeMap<PathBuf, Option<Vec<u8>>> {
    let mut found = BTreeMap::new();
    for entry in fs::read_dir(folder).unwrap().map(Result::unwrap) {
        found.insert(entry.path(), fs::read(entry.path()).ok());
        if entry.file_type().unwrap().is_dir() {
            found.extend(everything_in(&entry.path()));
        }
    }
    found
}

#[track_caller]
fn assert_refused(scratch: &Scratch, line: &str, message: &str) {
    let before = everything_in(scratch.0.path());
    call(scratch, line).refuses(message);
    assert!(everything_in(scratch.0.path()) == before, "`{line}` wrote something");
}

#[test]
fn an_input_is_not_written_over_by_any_path() {
    let scratch = inputs();
    for line in [
        "convert a.vcd --module gdm16032b --to a.vcd",
        "convert a.vcd --module gdm16032b --to ./out/../a.vcd",
        "convert a.vcd --module gdm16032b --to not-yet/../a.vcd",
        "CHECK --frame seen.png --expect-frame seen.png",
        "CHECK --difference seen.png --expect-frame seen.png",
        "CHECK --baseline old --out old",
        "check export --module gdm16032b --out export",
        "decode --analyzer demo --sample-rate 1MHz --module panel.yaml --keep panel.yaml",
        "bridge burst --bench bench.yaml --trace bench.yaml",
    ] {
        assert_refused(&scratch, line, "which the command reads");
    }
}

#[cfg(unix)]
#[rstest]
fn an_input_is_not_written_over_through_a_link(
    #[values(std::os::unix::fs::symlink, fs::hard_link)] link: fn(
        String,
        String,
    ) -> std::io::Result<()>,
) {
    let scratch = inputs();
    for (input, output, line) in [
        ("a.vcd", "b.vcd", "convert a.vcd --module gdm16032b --to b.vcd"),
        ("a.vcd", "b.png", "CHECK --frame b.png"),
        ("a.vcd", "out/junit.xml", "CHECK --out out"),
        ("export/digital_0.bin", "b.vcd", "convert export --module gdm16032b --to b.vcd"),
        ("seen.png", "out/difference.png", "CHECK --expect-frame seen.png --out out"),
        ("old/record.json", "out/record.json", "CHECK --baseline old --out out"),
        ("old/record.json", "out/report.html", "report old --out out"),
        ("project.yaml", "b.png", "CHECK --project project.yaml --frame b.png"),
        ("panel.yaml", "b.png", "check a.vcd --module panel.yaml --frame b.png"),
        ("panel.yaml", "b.yaml", "bridge simulate --module panel.yaml --write-bench b.yaml"),
        ("spec.yaml", "out/measurements.csv", "RUN --out out"),
        ("spec.yaml", "traces/gdm16032b/4bit/hi.vcd", "RUN --save-traces traces"),
        ("seen.png", "out/record.json", "run specs --module gdm16032b --out out"),
        ("profile.yaml", "out/record.json", "run --bench bench.yaml --out out"),
        ("bench.yaml", "out/exchange.jsonl", "run --bench bench.yaml --record out"),
        (
            "bench.yaml",
            "out/0001-a.sr",
            "qualify --bench bench.yaml --serial 1 --record out --out lot",
        ),
        (
            "recording/exchange.jsonl",
            "out/record.json",
            "run recorded.yaml --bench bench.yaml --replay recording --out out",
        ),
    ] {
        link(scratch.path(input), scratch.path(output)).unwrap();
        assert_refused(&scratch, line, "which the command reads");
        fs::remove_file(scratch.path(output)).unwrap();
    }
}

#[test]
fn a_capture_on_standard_input_is_not_written_over() {
    let scratch = inputs();
    let convert = |to: &str| {
        let capture = File::open(scratch.path("a.vcd")).unwrap();
        Ran::of(
            command()
                .args(["convert", "-", "--module", "gdm16032b", "--to", &scratch.path(to)])
                .stdin(capture),
        )
    };
    convert("a.vcd").refuses("standard input: --to would replace this capture");
    convert("b.vcd").exits(0);
}

#[test]
fn two_outputs_are_not_one_file() {
    let scratch = inputs();
    let mut lines = vec![
        "CHECK --expect-frame seen.png --frame b.png --difference ./b.png",
        "CHECK --expect-frame seen.png --frame new/difference.png --out new",
        "CHECK --frame b.png --out b.png",
        "convert --analyzer demo --sample-rate 1MHz --module gdm16032b --to capture.sr",
    ];
    #[cfg(unix)]
    {
        std::os::unix::fs::symlink("new/record.json", scratch.path("link.png")).unwrap();
        lines.push("CHECK --frame link.png --out new");
    }
    lines.iter().for_each(|line| assert_refused(&scratch, line, "would replace what"));
}

#[test]
fn nothing_replaces_the_record_of_an_attempt() {
    let scratch = inputs();
    call(&scratch, "QUALIFY --serial 7 --fault db5-stuck-low").exits(1);
    let whole = fs::read(scratch.path("lot/7-attempt-1/record.json")).unwrap();
    // A damaged record stops the lot's report, and must go on doing so.
    for record in [&whole[..], &whole[..200]] {
        scratch.write("lot/7-attempt-1/record.json", record);
        for line in [
            "CHECK --out lot/7-attempt-1",
            "RUN --out not-yet/../lot/7-attempt-1",
            "bridge burst --bench bench.yaml --trace lot/7-attempt-1/record.json",
            "inspect --analyzer demo --sample-rate 1MHz --keep lot/7-attempt-1/record.json",
        ] {
            assert_refused(&scratch, line, "the record of a `qualify` attempt");
        }
    }
}

#[test]
fn an_attempt_gets_no_reports_but_its_own() {
    let scratch = inputs();
    call(&scratch, "QUALIFY --serial 7 --fault db5-stuck-low").exits(1);
    assert_refused(&scratch, "report old --out lot/7-attempt-1", "reports of a `qualify` attempt");
    call(&scratch, "report lot --out lot/7-attempt-1").exits(0);
}

#[test]
fn a_record_gets_no_reports_that_leave_it_out() {
    let scratch = inputs();
    call(&scratch, "QUALIFY --serial 7 --fault db5-stuck-low").exits(1);
    assert_refused(&scratch, "report lot --out old", "reports of another record");
    call(&scratch, "report old --out old").exits(0);
}

#[test]
fn each_case_gets_a_trace_file_of_its_own() {
    let (scratch, ids) = (Scratch::new(), ["a/b", "a b", "a_b", "A_b", "nul", "..", "../up"]);
    let cases = ids.map(|id| format!("  - {{id: '{id}', steps: [write: 1]}}\n")).concat();
    scratch.write("spec.yaml", format!("format: 1\ncontroller: st7920\ncases:\n{cases}"));
    call(&scratch, "RUN --save-traces out").exits(0);
    let names = fs::read_dir(scratch.path("out/gdm16032b/4bit")).unwrap();
    let mut names: Vec<String> =
        names.map(|entry| entry.unwrap().file_name().to_string_lossy().to_lowercase()).collect();
    names.sort();
    names.dedup();
    assert_eq!(names.len(), ids.len(), "{names:?}");
    assert!(names.contains(&"a_b.vcd".into()) && !names.contains(&"nul.vcd".into()));
}

#[test]
fn units_keep_their_own_folders_and_their_count_of_attempts() {
    let scratch = Scratch::new();
    // The folder that lcdproof 0.1 made for the serial number `1.2`.
    fs::create_dir_all(scratch.path("lot/12+e94218cc-attempt-1")).unwrap();
    for (serial, attempt) in [("1.2", 2), ("A7", 1), ("a7", 1), ("a7", 2), ("A7", 2)] {
        let record = call(&scratch, &format!("QUALIFY --json --serial {serial}")).json();
        assert_eq!(record["attempt"], attempt, "{serial}");
    }
    assert!(Path::new(&scratch.path("lot/A7-attempt-2")).exists());
    assert!(Path::new(&scratch.path("lot/a7+1a24b581-attempt-2")).exists());
}

/// The shell's limit on a file's size lets the record through, and stops the longer page.
#[cfg(unix)]
#[test]
fn a_full_disk_leaves_the_earlier_results_whole() {
    let scratch = Scratch::new();
    scratch.write("spec.yaml", SPEC);
    call(&scratch, "RUN --out out").exits(0);
    let before = everything_in(Path::new(&scratch.path("out")));
    let script =
        format!("trap '' XFSZ; ulimit -f 8; exec \"$0\" {RUN} --fault e-stuck-low --out out");
    let mut shell = std::process::Command::new("sh");
    shell.current_dir(scratch.0.path()).args(["-c", &script, env!("CARGO_BIN_EXE_lcdproof")]);
    Ran::of(&mut shell).refuses("report.html: cannot write it");
    assert!(everything_in(Path::new(&scratch.path("out"))) == before);
}

#[test]
fn an_old_difference_picture_goes_with_its_record_but_a_users_own_stays() {
    let scratch = inputs();
    let difference = PathBuf::from(scratch.write("out/difference.png", "the user's own"));
    call(&scratch, "CHECK --out out").exits(0);
    call(&scratch, "CHECK --out out").exits(0);
    assert!(difference.exists());
    call(&scratch, "CHECK --expect-frame seen.png --out out").exits(0);
    call(&scratch, "RUN --out out").exits(0);
    assert!(!difference.exists());
}

#[test]
fn a_record_of_any_size_is_reported_and_serves_as_a_baseline() {
    let scratch = inputs();
    let record = fs::read_to_string(scratch.path("old/record.json")).unwrap();
    scratch.write("baseline.json", record.clone() + &" ".repeat(5 << 20));
    call(&scratch, "CHECK --baseline baseline.json").exits(0);
    scratch.write("huge.json", record + &" ".repeat(65 << 20));
    call(&scratch, "report huge.json --out out").exits(0);

    File::create(scratch.path("sparse.json")).unwrap().set_len(1 << 40).unwrap();
    call(&scratch, "report sparse.json --out out").refuses("not JSON");
}
