//! `run` on a user's own specs.

use rstest::rstest;

use crate::{Scratch, ids_with, lcdproof};

const WRAP: &str = "\
format: 1
controller: st7920
cases:
  - id: st7920.gdram.horizontal-wrap
    title: X wraps from 15 to 0 and Y stays
    clauses: [st7920.gdram-x-wraps]
    interfaces: [8bit]
    steps:
      - command: [0x34, 0x85, 0x8F]
      - write: [0xAA, 0x55, 0x12, 0x34]
      - command: [0x85, 0x80]
      - read: [any, 0x12, 0x34]
      - wait: 100us
      - status: { mask: 0x80, equals: 0x00 }
";

fn holding(spec: &str) -> Scratch {
    let scratch = Scratch::new();
    scratch.write("wrap.yaml", spec);
    scratch
}

#[test]
fn a_spec_runs_on_every_module_with_its_controller() {
    let record = holding(WRAP).lcdproof(["run", ".", "--json"]).exits(0).json();
    let cases = record["cases"].as_array().unwrap();
    let rigs: Vec<String> = cases
        .iter()
        .map(|case| {
            format!("{} {} {}", case["module"], case["interface"], case["verdict"]).replace('"', "")
        })
        .collect();
    assert_eq!(rigs, ["gdm16032b 8bit pass", "lg256641 8bit pass", "yjd12864c-1 8bit pass"]);
}

#[test]
fn a_failure_names_the_file_case_step_values_and_clause() {
    let scratch = holding(&WRAP.replace("0x12, 0x34]\n      - wait", "0x12, 0x35]\n      - wait"));
    insta::assert_snapshot!(
        scratch.lcdproof(["run", "wrap.yaml", "--module", "yjd12864c-1"]).exits(1).stdout
    );
}

#[test]
fn every_error_of_every_file_comes_in_one_pass() {
    let scratch = holding(
        &WRAP
            .replace("title", "titel")
            .replace("0xAA", "0x1AA")
            .replace("100us", "100")
            .replace("- command: [0x85", "- comand: [0x85"),
    );
    let second = "\
format: 1
controller: t6963c
cases:
  - id: st7920.gdram.horizontal-wrap
    breaks: [status-chek]
    steps:
      - cursor-pattern: 9
      - mode-set: { mode: nand }
      - write: [any]
        read: [1]
      - timing: { e-cycle: limit }
      - for: { y: [0, 300], steps: [{ write-stay: $y }, { write-stay: $x }] }
      - status: { mask: 0x03, equals: 0x80 }
      - frame: { file: absent.pbm }
";
    scratch.write("zz.yml", second);
    let message = scratch.lcdproof(["run", "wrap.yaml", "zz.yml"]).exits(2).stderr;
    insta::assert_snapshot!(message.replace("No such file or directory (os error 2)", "..."));
}

#[rstest]
#[case(&["--filter", "nothing-like-this"], "no case selected")]
#[case(&["--module", "wg240128a"], "no case selected")]
#[case(&["--module", "yjd12864"], "did you mean `yjd12864c-1`?")]
#[case(&["--fault", "db3-stuck-lo"], "did you mean `db3-stuck-low`?")]
#[case(&["--module", "gdm16032b", "--fault", "second-chip-dead"], "gdm16032b: unknown fault")]
#[case(&["absent.yaml"], "absent.yaml: cannot read it")]
fn bad_usage_is_refused(#[case] args: &[&str], #[case] message: &str) {
    holding(WRAP).lcdproof([&["run", "wrap.yaml"], args].concat()).refuses(message);
}

#[test]
fn a_run_in_which_everything_is_skipped_is_no_pass() {
    let scratch = holding(&WRAP.replace("    interfaces: [8bit]\n", ""));
    let record = scratch
        .lcdproof(["run", "wrap.yaml", "--interface", "serial", "--json"])
        .refuses("skipped")
        .json();
    assert_eq!(record["verdict"], "skipped");
    assert_eq!(record["cases"][0]["reason"], "it reads, and the serial interface cannot");
}

#[test]
fn an_observed_case_records_and_never_fails() {
    let scratch = holding(&WRAP.replace("    steps", "    level: observed\n    steps"));
    let record = scratch
        .lcdproof([
            "run",
            "wrap.yaml",
            "--module",
            "gdm16032b",
            "--fault",
            "st7920-x-sticks-at-15",
            "--json",
        ])
        .exits(0)
        .json();
    assert_eq!(record["cases"][0]["verdict"], "observed");
    assert_eq!(record["cases"][0]["observations"][0]["as_guessed"], false);
}

#[test]
fn a_run_of_only_observed_cases_exits_0_and_claims_no_proof() {
    let scratch = holding(&WRAP.replace("    steps", "    level: observed\n    steps"));
    let printed = scratch.lcdproof(["run", "wrap.yaml"]).exits(0).stdout;
    assert!(
        printed.contains("\nobserved: 0 pass") && printed.contains("Nothing was proved"),
        "{printed}"
    );
    let help = lcdproof(["--help"]).stdout;
    let exit_0 = help.split_once("  0  pass").unwrap().1.split_once("  1  fail").unwrap().0;
    assert!(exit_0.contains("observed") && exit_0.contains("nothing was proved"), "{help}");
}

#[rstest]
#[case("faster-part", "st7920-address-setup-out-of-limit")]
#[case("faster-part", "slowest-oscillator")]
#[case("slowest-oscillator", "busy-clear-too-long")]
#[case("dummy-zero", "dummy-ones")]
#[case("db3-stuck-low", "db3-stuck-high")]
#[case("db3-open", "db3-db4-short")]
#[case("gdram-address-alias", "gdram-cell-stuck-high")]
#[case("st7920-busy-flag-never-set", "st7920-busy-flag-never-clears")]
#[case("xor-is-or", "or-is-xor")]
fn faults_that_contradict_are_refused_in_either_order(#[case] one: &str, #[case] other: &str) {
    for (first, second) in [(one, other), (other, one)] {
        lcdproof(["run", "--fault", first, "--fault", second]).refuses("contradict each other");
    }
}

#[test]
fn faults_that_agree_are_all_there_in_either_order() {
    let failed = |faults: &[&str]| {
        let run =
            "run --module yjd12864c-1 --interface 8bit --filter st7920.timing --json".split(' ');
        let ran = lcdproof(run.chain(faults.iter().flat_map(|fault| ["--fault", fault])));
        let record = ran.exits(1).json();
        ids_with(&record["cases"], "fail").into_iter().map(String::from).collect::<Vec<_>>()
    };
    let (setup, busy) = ("address-setup-out-of-limit", "busy-clear-too-long");
    let both = failed(&[setup, "dummy-zero", busy]);
    assert!([setup, busy].iter().flat_map(|fault| failed(&[fault])).all(|id| both.contains(&id)));
    assert_eq!(failed(&[busy, setup, setup, "dummy-zero"]), both);
}

#[rstest]
#[case(
    "[st7920.gdram-x-wraps]",
    "st7920.init-sequence",
    "string \"st7920.init-sequence\", expected a list"
)]
#[case("wait: 100us", "wait: a sequence", "`a sequence` is not a duration")]
#[case("wait: 100us", "ready: found map", "unknown value `found map`; expected poll")]
#[case("wait: 100us", "repeat: { times: 2, stpes: [] }", "did you mean `steps`?")]
#[case("wait: 100us", "for: { y: [1], steps: [] }", "found a list of 1, expected a list of 2")]
#[case("wait: 100us", "nibble: { write: -1 }", "found integer `-1`, expected a whole number")]
fn an_error_keeps_the_users_words(#[case] from: &str, #[case] to: &str, #[case] message: &str) {
    let ran = holding(&WRAP.replace(from, to)).lcdproof(["run", "wrap.yaml"]).refuses(message);
    assert_eq!(ran.stderr.matches("wrap.yaml:").count(), 1, "{}", ran.stderr);
}

#[test]
fn a_fault_fails_the_cases_that_look_for_it() {
    let ran = lcdproof([
        "run",
        "--module",
        "cfag240128d",
        "--filter",
        "cursor.carry",
        "--fault",
        "lc7981-no-carry-on-low-write",
        "--json",
    ]);
    let record = ran.exits(1).json();
    assert!(
        !ids_with(&record["cases"], "fail").is_empty()
            && !ids_with(&record["cases"], "pass").is_empty()
    );
}

#[test]
fn a_new_module_is_one_file() {
    let run = |more: &[&str]| {
        lcdproof([&["run", "--module", "examples/t6963c-240x64.yaml", "--json"], more].concat())
    };
    let record = run(&[]).exits(0).json();
    assert!(ids_with(&record["cases"], "pass").len() > 80);
    assert_eq!(record["cases"][0]["module"], "t6963c-240x64");
    run(&["--filter", "status", "--fault", "t6963c-sta3-never-set"]).exits(1);
}

#[rstest]
#[case("      data-hold:", "      # data-hold:", "panel.yaml:13:5: missing limits: data-hold")]
#[case("limit: 40ns", "limit: 40s", "longer than any limit")]
#[case("height: 64", "height: 65", "panel.yaml:6:1: a single-scan T6963C drives up to 128 rows")]
#[case("/WR, ", "", "no pin is called WR")]
#[case("ram: 8192", "ram: 1000", "`ram` must be a power of two")]
#[case("[8bit]", "[8bit, serial]", "list one or more of 8bit")]
#[case("columns:", "colums:", "did you mean `columns`?")]
fn a_wrong_profile_is_refused(#[case] from: &str, #[case] to: &str, #[case] message: &str) {
    let (scratch, profile) =
        (Scratch::new(), include_str!("../../../../examples/t6963c-240x64.yaml"));
    scratch.write("panel.yaml", profile.replace(from, to));
    scratch.lcdproof(["run", "--module", "panel.yaml"]).refuses(message);
}

#[rstest]
#[case("wg240128a", &[("width: 240", "width: 128"), ("ram: 8192", "ram: 4096")])]
#[case("wg240128a", &[("fs-high: 40", "fs-high: 64"), (", RV]", "]"), ("ram: 8192", "ram: 4096")])]
#[case("cfag240128d", &[("width: 240, height: 128", "width: 160, height: 80"), ("ram: 4096", "ram: 2048")])]
#[case("gdm16032b", &[("width: 160", "width: 112"), ("gb2312", "big5")])]
#[case("lg256641", &[("width: 256", "width: 192")])]
fn the_suite_fails_no_sound_panel_of_another_shape(
    #[case] like: &str,
    #[case] edits: &[(&str, &str)],
) {
    let profile =
        std::fs::read_to_string(crate::root().join(format!("fixtures/modules/{like}.yaml")))
            .unwrap();
    let (scratch, profile) = (Scratch::new(), profile.replace(&format!("id: {like}"), "id: panel"));
    scratch.write(
        "panel.yaml",
        edits.iter().fold(profile, |profile, (from, to)| profile.replace(from, to)),
    );
    scratch.lcdproof(["run", "--module", "panel.yaml"]).exits(0);
}
