//! Small, ordinary files that are easy to misread, each with its right answer.

use rstest::rstest;
use serde_json::{Value, json};

use crate::{Ran, Scratch, ids_with, lcdproof};

fn path(name: &str) -> String {
    format!("harness/cli/tests/inputs/{name}")
}

fn check(name: &str, more: &[&str]) -> Ran {
    lcdproof(["check", &path(name), "--module", "yjd12864c-1", "--json"].iter().chain(more))
}

fn inspect(name: &str) -> Value {
    lcdproof(["inspect", &path(name), "--json"]).exits(0).json()
}

fn edges(inspected: &Value) -> Vec<u64> {
    let channels = inspected["channels"].as_array().unwrap();
    channels.iter().map(|channel| channel["edges"].as_u64().unwrap()).collect()
}

#[rstest]
fn microseconds_fail_two_rules_wherever_their_unit_stands(
    #[values("time-reference", "time-usec", "time-unit-in-second-row", "time-unit-row-with-volts")]
    name: &str,
) {
    let record = check(&format!("{name}.csv"), &[]).exits(1).json();
    assert_eq!(ids_with(&record["rules"], "fail"), ["st7920.e-pulse-width", "st7920.exec-time"]);
    assert_eq!(record["rules"], check("time-reference.csv", &[]).json()["rules"]);
}

#[rstest]
fn words_and_volts_give_the_same_text(
    #[values("word-reference", "word-binary", "word-bare-hex", "volts")] name: &str,
) {
    let record = check(&format!("{name}.csv"), &[]).exits(0).json();
    assert_eq!(record["text"][0].as_str().unwrap().trim_end(), "Hi");
    assert_eq!(record["rules"], check("word-reference.csv", &[]).json()["rules"]);
}

#[test]
fn the_threshold_is_stated_and_can_be_set() {
    assert!(check("volts.csv", &[]).stdout.contains("threshold of 1.65 V"));
    assert!(
        check("volts.csv", &["--threshold", "3V"]).exits(0).stdout.contains("threshold of 3 V")
    );
    check("volts.csv", &["--threshold", "4V"]).exits(2);
    check("volts.csv", &["--threshold", "2V..1V"]).refuses("0.8V..2V");
}

#[rstest]
#[case(&[], ["write 31h", "write 34h"], true)]
#[case(&["--word-base", "dec"], ["write 1Fh", "write 22h"], false)]
fn digits_are_hexadecimal_unless_the_option_says_otherwise(
    #[case] options: &[&str],
    #[case] bytes: [&str; 2],
    #[case] is_noted: bool,
) {
    let file = path("word-digits-only.csv");
    let ran = lcdproof(["decode", &file, "--module", "yjd12864c-1"].iter().chain(options)).exits(0);
    let printed = ran.stdout + &ran.stderr;
    assert!(bytes.iter().all(|byte| printed.contains(byte)), "{printed}");
    assert_eq!(printed.contains("--word-base"), is_noted, "{printed}");
}

#[test]
fn times_without_a_unit_need_the_option() {
    let scratch = Scratch::new();
    let table = std::fs::read_to_string(crate::root().join(path("time-reference.csv"))).unwrap();
    let file = scratch.write("no-unit.csv", table.replace("Time [us]", "Time"));
    let arguments = ["check", &file, "--module", "yjd12864c-1"];
    lcdproof(arguments).refuses("--time-unit");
    lcdproof(arguments.iter().chain(&["--time-unit", "us"])).exits(1);
}

#[rstest]
#[case(
    "word-cut-short.csv",
    "line 26: the capture is truncated: its last cell, `0x6`, is cut short"
)]
#[case("analyzer-table.csv", "Options > Export Data")]
fn what_cannot_be_read_is_refused_with_its_cause(#[case] name: &str, #[case] cause: &str) {
    check(name, &[]).refuses(cause);
}

#[rstest]
#[case("scope.csv", 25_000_000, 280, &[7, 3])]
#[case("capture.ols", 1_000_000, 21_000, &[2, 1, 0, 0, 0, 0, 0, 0])]
#[case("times-with-units.csv", 1_000_000, 1_202_500, &[3, 1])]
fn other_instruments_are_read(
    #[case] name: &str,
    #[case] hertz: u64,
    #[case] nanoseconds: u64,
    #[case] counts: &[u64],
) {
    let inspected = inspect(name);
    assert_eq!(inspected["sample_rate_hz"], json!(hertz));
    assert_eq!(inspected["length_ns"].as_f64(), Some(nanoseconds as f64));
    assert_eq!(edges(&inspected), counts);
}

#[test]
fn a_few_rounded_times_claim_no_more_than_their_true_rate() {
    assert!(inspect("short-32mhz.csv")["sample_rate_hz"].as_u64().unwrap() <= 32_000_000);
}

#[test]
fn an_fst_dump_is_checked() {
    let dump = "harness/trace/tests/fst/icarus.fst";
    let record = lcdproof(["check", dump, "--module", "yjd12864c-1", "--json"]).exits(0).json();
    assert_eq!(record["text"][0], "Hello, FST dump!");
}
