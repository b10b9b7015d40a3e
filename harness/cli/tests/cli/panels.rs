//! Generic modules and profiles that extend another, through the commands.

use rstest::rstest;

use crate::{Scratch, ids_with, lcdproof, with_id};

#[rstest]
fn the_suite_passes_on_panels_of_every_shape(
    #[values(
        "st7920-122x32",
        "st7920-202x32",
        "st7920-192x64",
        "t6963c-128x160",
        "t6963c-240x128-dual",
        "t6963c-640x128",
        "lc7981-240x128-dual",
        "lc7981-640x200"
    )]
    module: &str,
) {
    let record = lcdproof(["run", "--json", "--module", module]).exits(0).json();
    assert!(ids_with(&record["cases"], "pass").len() > 60);
}

#[test]
fn a_case_for_another_scan_is_skipped_with_the_reason() {
    let args = ["run", "--json", "--module", "t6963c-240x128-dual", "--filter", "t6963c.graphics"];
    let record = lcdproof(args).exits(0).json();
    let case = with_id(&record["cases"], "t6963c.graphics.corners");
    assert_eq!(case["verdict"], "skipped");
    assert_eq!(case["reason"], "it is written for a single-scan glass");
}

#[test]
fn a_generic_modules_second_chip_is_tested() {
    let args = ["run", "--module", "st7920-192x64", "--filter", "two-chips"];
    lcdproof(args).exits(0);
    lcdproof([&args[..], &["--fault", "second-chip-dead"]].concat()).exits(1);
}

#[test]
fn a_spec_runs_on_the_generic_module_that_it_names() {
    let record = lcdproof(["run", "--json", "examples/dual-scan.yaml"]).exits(0).json();
    assert_eq!(ids_with(&record["cases"], "pass").len(), 3);
    assert_eq!(record["cases"][0]["module"], "t6963c-128x160");
}

#[test]
fn a_capture_is_checked_against_a_generic_module() {
    let name = "fixtures/traces/u8g2-lc7981-240x128";
    let (trace, picture) = (format!("{name}.vcd.gz"), format!("{name}.pbm"));
    let args =
        ["check", "--json", &trace, "--module", "LC7981-240x128", "--expect-frame", &picture];
    let record = lcdproof(args).json();
    assert_eq!(record["module"], "lc7981-240x128");
    assert!(
        record["expected_frame"].is_object() && record["expected_frame"]["difference"].is_null()
    );
}

#[test]
fn a_size_that_cannot_exist_is_refused() {
    let ran = lcdproof(["list", "modules", "--module", "st7920-320x32"]);
    ran.refuses("32 rows of up to 256 dots").refuses("The nearest that can is `st7920-256x32`");
}

#[test]
fn another_controllers_key_gives_a_warning_beside_the_json() {
    let scratch = Scratch::new();
    scratch.write("own.yaml", "format: 1\nextends: lc7981-160x80\ncharset: big5\n");
    let ran = scratch.lcdproof(["list", "modules", "--json", "--module", "own.yaml"]).exits(0);
    assert!(ran.stderr.starts_with("warning: own.yaml:3:1: the lc7981 has no use for `charset`"));
    assert_eq!(with_id(&ran.json()["modules"], "own")["glass"], "160x80");
}

/// Version 0.1.0 did not run the cases for a second chip on a user's own module.
#[test]
fn a_released_recording_of_a_users_two_chip_module_replays() {
    let folder = "harness/cli/tests/own-module-recording";
    let args = format!(
        "run --json --filter timing --shuffle 3 --bench {folder}/bench.yaml --replay {folder}/tape"
    );
    let record = lcdproof(args.split(' ')).exits(0).json();
    assert_eq!(record["cases"].as_array().unwrap().len(), 15);
}
