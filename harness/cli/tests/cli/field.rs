//! `check` on the traces of drivers that work on real modules, and on small cases taken from them.

use lcdproof_glass::Frame;
use rstest::rstest;
use serde_json::Value;

use crate::lcdproof;

fn check(trace: &str, options: &[&str]) -> Value {
    let module = match trace {
        _ if trace.starts_with("t6963c") => "wg240128a",
        _ if trace.starts_with("lc7981") => "cfag240128d",
        _ => "yjd12864c-1",
    };
    let trace = format!("fixtures/traces/{trace}");
    lcdproof(["check", &trace, "--module", module, "--json"].iter().chain(options)).json()
}

/// Each broken rule with its count, such as `warning address-range 2`.
fn broken(record: &Value) -> Vec<String> {
    let rules = record["rules"].as_array().unwrap().iter().filter(|rule| rule["violations"] != 0);
    rules
        .map(|rule| {
            let (_, name) = rule["id"].as_str().unwrap().split_once('.').unwrap();
            format!("{} {name} {}", rule["verdict"].as_str().unwrap(), rule["violations"])
        })
        .collect()
}

fn has_note(record: &Value, parts: &[&str]) -> bool {
    let mut notes = record["notes"].as_array().unwrap().iter().map(|note| note.as_str().unwrap());
    notes.any(|note| parts.iter().all(|part| note.contains(part)))
}

fn frame(record: &Value) -> Frame {
    serde_json::from_value(record["frame"].clone()).unwrap()
}

#[rstest]
#[case("dc42-lcd7920-serial", &["undefined-instruction"])]
#[case("joyit-serial", &["text-not-cleared"])]
#[case("klipper-serial", &["undefined-instruction"])]
fn a_published_driver_draws_its_picture(#[case] name: &str, #[case] warnings: &[&str]) {
    let (trace, picture) = (format!("{name}.vcd.gz"), format!("fixtures/traces/{name}.pbm"));
    let late = check(&trace, &["--expect-frame", &picture]);
    let whole = check(&trace, &["--expect-frame", &picture, "--from-power-on"]);
    for record in [&late, &whole] {
        assert_eq!(record["expected_frame"]["difference"], Value::Null);
        assert!(frame(record).count_on() > 0);
    }
    let raised = broken(&whole);
    let raised: Vec<&str> =
        raised.iter().filter_map(|rule| rule.strip_prefix("warning ")?.split(' ').next()).collect();
    assert_eq!(raised, warnings);
}

#[rstest]
#[case("st7920-graphics-with-display-off.vcd.gz", &["warning undefined-instruction 1"])]
#[case("st7920-text-never-cleared.vcd.gz", &["warning text-not-cleared 1"])]
#[case("st7920-parted-gdram-address.vcd.gz", &["warning gdram-address-pair 1"])]
#[case("st7920-undefined.vcd", &["warning undefined-instruction 2", "warning address-range 2"])]
#[case("t6963c-undefined.vcd", &["warning undefined-instruction 4"])]
#[case("lc7981-selected-while-e-high.vcd.gz", &["warning address-while-enabled 1"])]
#[case("t6963c-host-drives-during-status.vcd", &["fail bus-contention 1"])]
fn a_small_case_gives_its_findings_and_no_others(
    #[case] trace: &str,
    #[case] findings: &[&str],
    #[values(&[][..], &["--from-power-on"][..])] options: &[&str],
) {
    assert_eq!(broken(&check(trace, options)), findings);
}

#[rstest]
#[case("st7920-graphics-with-display-off.vcd.gz", &["guess", "D=0", "16 dots (x 0 to 15, y 0 to 0)"])]
#[case("st7920-text-never-cleared.vcd.gz", &["DDRAM", "since power-on", "(x 0 to 127, y 0 to 63)"])]
fn a_frame_says_what_it_rests_on_and_where(#[case] trace: &str, #[case] note: &[&str]) {
    let record = check(trace, &["--from-power-on"]);
    assert_eq!(frame(&record), Frame::from_fn(128, 64, |x, y| x < 16 && y == 0));
    assert!(has_note(&record, note), "{}", record["notes"]);
}

#[test]
fn a_write_lands_when_the_select_falls_while_e_rests_high() {
    let record = check("lc7981-selected-while-e-high.vcd.gz", &[]);
    // That write picks the mode register, so without it the display would stay off.
    assert!(frame(&record).get(0, 0));
}

#[test]
fn a_status_that_the_host_drives_over_is_listed_as_the_module_gave_it() {
    let trace = "fixtures/traces/t6963c-host-drives-during-status.vcd";
    let listing = lcdproof(["decode", trace, "--module", "wg240128a"]).exits(0).stdout;
    assert!(listing.contains("status 10100011"), "{listing}");
}
