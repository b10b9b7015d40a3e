//! `check` names the cause of a wrong display.

use std::fs;

use rstest::rstest;
use serde_json::Value;

use crate::{Ran, Scratch, lcdproof, root};

const FAULTS: &str = "fixtures/faults";

#[derive(Debug, serde::Deserialize)]
pub(crate) struct Fault {
    pub(crate) bad: String,
    pub(crate) fixed: String,
    pub(crate) module: String,
    pub(crate) map: String,
    pub(crate) options: String,
    pub(crate) cause: String,
    lines: String,
}

pub(crate) fn faults() -> Vec<Fault> {
    let index = csv::Reader::from_path(root().join(FAULTS).join("index.csv")).unwrap();
    let faults: Vec<Fault> = index.into_deserialize().map(Result::unwrap).collect();
    assert_eq!(faults.len(), 37);
    faults
}

pub(crate) fn path(file: &str) -> String {
    format!("{FAULTS}/{file}")
}

fn fault(name: &str) -> Fault {
    faults().into_iter().find(|fault| fault.bad.starts_with(&format!("{name}.bad"))).unwrap()
}

impl Fault {
    fn check(&self, file: &str, more: &[&str]) -> Ran {
        let path = path(file);
        let words = ["check", &path, "--module", &self.module, "--map", &self.map];
        lcdproof(
            words.into_iter().chain(self.options.split_whitespace()).chain(more.iter().copied()),
        )
    }
}

/// The ids of the causes that say that the module got the wrong bytes.
pub(crate) fn accusations(record: &Value) -> Vec<&str> {
    let causes = record["causes"].as_array().unwrap().iter();
    causes
        .filter(|cause| cause["fails"] == true)
        .map(|cause| cause["id"].as_str().unwrap())
        .collect()
}

#[test]
fn each_fault_has_its_cause_and_lines_first() {
    let mut wrong = Vec::new();
    for fault in faults() {
        let ran = fault.check(&fault.bad, &["--json"]);
        let (record, lines): (_, Vec<&str>) =
            (ran.json(), fault.lines.split_whitespace().collect());
        let first = &record["causes"][0];
        if first["id"] != fault.cause || first["lines"] != serde_json::json!(lines) {
            wrong.push(format!("{}: {}", fault.bad, record["causes"]));
        }
        assert!(accusations(&record).is_empty() || ran.code != 0, "{}", fault.bad);
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn no_twin_is_accused_or_keeps_its_faults_cause() {
    // These twins mend what the bug report was about, and still break the datasheet.
    let still_broken = ["st7920-short-wait-at-sync", "st7920-re-and-g-together"];
    for fault in faults() {
        let record = fault.check(&fault.fixed, &["--json"]).json();
        assert_eq!(accusations(&record), [""; 0], "{}", fault.fixed);
        let keeps_it =
            record["causes"].as_array().unwrap().iter().any(|cause| cause["id"] == fault.cause);
        assert!(
            !keeps_it || still_broken.iter().any(|name| fault.fixed.starts_with(name)),
            "{}",
            fault.fixed
        );
    }
}

#[test]
fn no_working_driver_is_accused() {
    let mut count = 0;
    for entry in fs::read_dir(root().join("fixtures/traces")).unwrap() {
        let path = entry.unwrap().path();
        if path.to_str().unwrap().contains(".vcd") {
            let record = lcdproof(["check", path.to_str().unwrap(), "--json"]).json();
            assert_eq!(accusations(&record), [""; 0], "{}", path.display());
            count += 1;
        }
    }
    assert!(count >= 7);
}

#[test]
fn the_output_opens_with_the_cause() {
    let fault = fault("st7920-data-lines-reversed");
    let text = fault.check(&fault.bad, &[]).exits(1).stdout;
    insta::assert_snapshot!(text.split("\n\n").next().unwrap());
    assert!(!text.contains("\nfail st7920.exec-time:"), "{text}");
}

#[test]
fn no_allowance_lets_a_wiring_mistake_pass() {
    let fault = fault("st7920-rs-and-rw-swapped");
    let failing = fault.check(&fault.bad, &["--json"]).json();
    let rules: Vec<&str> = failing["rules"]
        .as_array()
        .unwrap()
        .iter()
        .map(|rule| rule["id"].as_str().unwrap())
        .collect();
    fault.check(&fault.bad, &["--allow", &rules.join(",")]).exits(1);
}

#[rstest]
#[case("st7920-rs-and-rw-swapped", 1)]
#[case("st7920-cs-active-low", 2)]
#[case("st7920-graphics-never-on", 0)]
#[case("st7920-sclk-4mhz", 1)]
fn the_same_text_reaches_the_terminal_the_page_and_junit(#[case] name: &str, #[case] code: i32) {
    let (fault, scratch) = (fault(name), Scratch::new());
    let record = fault.check(&fault.bad, &["--json"]).exits(code).json();
    let terminal = fault.check(&fault.bad, &["--out", &scratch.path("out")]).exits(code).stdout;
    let [page, junit] = ["report.html", "junit.xml"]
        .map(|file| fs::read_to_string(scratch.path(&format!("out/{file}"))).unwrap());
    for key in ["text", "fix"] {
        let words = record["causes"][0][key].as_str().unwrap();
        for text in [&terminal, &page, &junit] {
            assert!(text.replace("&apos;", "'").contains(words), "no `{words}` in\n{text}");
        }
    }
}

/// A frame is 24 clocks. U8g2 shares one sync byte, so its bytes are 16 clocks and 17 us apart.
#[test]
fn a_fix_gives_the_figure_that_is_needed() {
    let trace = "fixtures/traces/u8g2-st7920-128x64-serial.vcd.gz";
    let record = lcdproof(["check", trace, "--module", "yjd12864c-1", "--json"]).exits(1).json();
    let fix = &crate::with_id(&record["rules"], "st7920.exec-time")["fix"];
    assert_eq!(fix, "Add 55 us after each byte, or clock at 220 kHz or less.");
}

#[test]
fn a_coarse_capture_is_told_to_slow_the_host_before_it_is_told_to_sample_faster() {
    let fault = fault("st7920-sclk-4mhz");
    let text = fault.check(&fault.fixed, &["--sample-rate", "6MHz"]).stdout;
    let rule = &text[text.find("inconclusive st7920.sclk-").unwrap()..];
    assert!(
        rule.find("Fix: Clock at").unwrap() < rule.find("sampling at about").unwrap(),
        "{rule}"
    );
}
