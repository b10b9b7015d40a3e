//! `--allow` with a floor and with `common-practice`, on the traces of working drivers.

use std::fs;

use lcdproof_bus::{Line, Pins, Time};
use lcdproof_chips::{Emulator, Part};
use lcdproof_glass::Frame;
use lcdproof_trace::{Capture, OpenOptions, Wiring, WiringRequest};
use rstest::rstest;

use crate::{Ran, Scratch, lcdproof, root, with_id};

/// U8g2, whose shortest wait is 17 us between two data bytes.
fn check_u8g2(more: &str) -> Ran {
    let trace = "fixtures/traces/u8g2-st7920-128x64-serial.vcd.gz";
    lcdproof(["check", trace, "--module", "yjd12864c-1"].into_iter().chain(more.split_whitespace()))
}

/// The trace that lies beside `picture`, and its module.
fn trace_and_module(picture: &str) -> (String, &'static str) {
    let name = picture.strip_suffix(".pbm").unwrap();
    let plain = format!("{name}.vcd");
    let trace = if root().join(&plain).exists() { plain } else { format!("{name}.vcd.gz") };
    let module = match name.rsplit('/').next().unwrap() {
        name if name.contains("t6963c") => "wg240128a",
        name if name.contains("lc7981") => "cfag240128d",
        _ => "yjd12864c-1",
    };
    (trace, module)
}

fn draws_exactly_and_is_common_practice(picture: &str, start: &[&str]) {
    let (trace, module) = trace_and_module(picture);
    let check = ["check", &trace, "--module", module, "--expect-frame", picture];
    lcdproof(check.iter().chain(start).chain(&["--allow", "common-practice"])).exits(0);
}

fn pictures_in(folder: &str) -> Vec<String> {
    let files = fs::read_dir(root().join(folder)).unwrap();
    let paths = files.map(|file| format!("{folder}/{}", file.unwrap().file_name().display()));
    paths.filter(|path| path.ends_with(".pbm")).collect()
}

#[test]
fn the_sample_traces_draw_their_pictures_and_are_common_practice() {
    let pictures = pictures_in("fixtures/traces");
    assert!(pictures.len() >= 7);
    pictures.iter().for_each(|picture| draws_exactly_and_is_common_practice(picture, &[]));
}

/// What the typical part shows after the levels in `trace`.
fn on_the_typical_part(trace: &str, module: &str) -> Frame {
    let profile = lcdproof_modules::find(module).unwrap();
    let capture = Capture::open(root().join(trace), &OpenOptions::default()).unwrap();
    let request = WiringRequest {
        bus: profile.controller.parallel_bus,
        interfaces: &profile.interfaces,
        lines: profile.lines(),
        interface: None,
        map: &[],
        tie: &[],
    };
    let wiring = Wiring::resolve(capture.channels(), &request).unwrap();
    let tied = profile.bus(wiring.interface()).resting_levels().with(Line::Select, false);
    let part = Part::typical(&profile, &profile.supplies[0]);
    let mut emulator = Emulator::new(&profile, wiring.interface(), &part);
    let played = capture.stream(&wiring, &mut |changes| {
        for change in changes {
            emulator.advance_untraced(change.at - emulator.now());
            emulator.set(Pins::driven(tied).overlay(wiring.probed(), change.pins));
        }
    });
    played.unwrap();
    emulator.advance_untraced(Time::ms(1));
    emulator.glass().frame
}

#[test]
fn the_sample_traces_draw_their_pictures_on_the_typical_part() {
    for picture in pictures_in("fixtures/traces") {
        let (trace, module) = trace_and_module(&picture);
        let expected = Frame::read(&root().join(&picture)).unwrap();
        assert!(on_the_typical_part(&trace, module) == expected, "{trace}");
    }
}

#[rstest]
#[case("../shared/drivers", 3)]
#[case("../shared/traces", 4)]
#[ignore = "needs ../shared"]
fn shared_traces_draw_their_pictures_and_are_common_practice(
    #[case] folder: &str,
    #[case] count: usize,
) {
    let pictures = pictures_in(folder);
    assert!(pictures.len() >= count);
    for picture in pictures {
        draws_exactly_and_is_common_practice(&picture, &[]);
        draws_exactly_and_is_common_practice(&picture, &["--from-power-on"]);
    }
}

#[test]
fn the_datasheet_decides_and_the_output_gives_the_flag() {
    const FLAG: &str = "add --allow common-practice";
    assert!(check_u8g2("").exits(1).stdout.contains(FLAG));
    assert!(check_u8g2("--json").json()["advice"].as_str().unwrap().contains(FLAG));
    // The flag would mend neither a wrong frame nor a floor of the user's own.
    let other_frame = Scratch::new();
    let blank = other_frame.write("blank.pbm", Frame::new(128, 64).to_pbm());
    assert!(!check_u8g2(&format!("--expect-frame {blank}")).exits(1).stdout.contains(FLAG));
    assert!(!check_u8g2("--allow exec-time=20us").exits(1).stdout.contains(FLAG));
}

#[rstest]
#[case("exec-time=17us", 0, "allowed")]
#[case("exec-time=17.001us", 1, "fail")]
fn a_floor_is_exact(#[case] floor: &str, #[case] code: i32, #[case] verdict: &str) {
    let record = check_u8g2(&format!("--json --allow {floor},common-practice")).exits(code).json();
    let transitions = &with_id(&record["rules"], "st7920.exec-time")["transitions"];
    let verdict_of = |kind| &with_id(transitions, &format!("st7920.exec-time.{kind}"))["verdict"];
    assert_eq!(verdict_of("data-to-data"), verdict);
    assert_eq!(verdict_of("rs-change"), "allowed");
    assert_eq!(verdict_of("after-clear"), "pass");
}

#[test]
fn a_project_file_takes_the_set_and_the_command_line_overrides_its_floor() {
    let scratch = Scratch::new();
    let entries = "- rule: common-practice\n- {rule: st7920.exec-time, floor: 20us, reason: Ours}";
    let project = scratch.write("p.yaml", format!("format: 1\nallow:\n{entries}\n"));
    check_u8g2(&format!("--project {project}")).exits(1);
    check_u8g2(&format!("--project {project} --allow exec-time=16us")).exits(0);
    check_u8g2("--allow exec-time=16").refuses("--allow: the floor of `exec-time`");
}

#[test]
fn every_report_has_each_kind_of_transition() {
    let scratch = Scratch::new();
    check_u8g2(&format!("--allow common-practice --out {}", scratch.path("out"))).exits(0);
    let mut reports = 0;
    for file in fs::read_dir(scratch.path("out")).unwrap() {
        let text = fs::read_to_string(file.unwrap().path()).unwrap_or_default();
        reports += usize::from(text.contains("data-to-data") && text.contains("after-clear"));
    }
    assert_eq!(reports, 4, "the record, the page, JUnit and CSV");
}

#[test]
fn the_set_is_listed_with_its_evidence_and_risk() {
    let text = lcdproof(["list", "allowances", "--module", "wg240128a"]).exits(0).stdout;
    assert!(text.contains("t6963c.status-check, down to 4 us") && !text.contains("st7920"));
    let listed = lcdproof(["list", "allowances", "--json"]).exits(0).json();
    let entry = with_id(&listed["allowances"], "st7920.exec-time");
    assert_eq!(entry["floor_ns"], 15_000);
    assert!(entry["risk"].is_string() && entry["evidence"][0].is_string());
}

#[test]
fn the_manual_has_the_set_as_it_is_and_a_project_file_that_works() {
    let page = fs::read_to_string(root().join("docs/common-practice.md")).unwrap();
    let listed = lcdproof(["list", "allowances", "--json"]).exits(0).json();
    for entry in listed["allowances"].as_array().unwrap() {
        let start = format!("| `{}` |", entry["id"].as_str().unwrap());
        let row = page.lines().find(|line| line.starts_with(&start)).expect(&start);
        if let Some(floor_ns) = entry["floor_ns"].as_u64() {
            assert!(row.contains(&format!(" {} us ", floor_ns / 1000)), "{row}");
        }
    }
    let project = page.split("```yaml").nth(1).and_then(|rest| rest.split("```").next());
    let scratch = Scratch::new();
    check_u8g2(&format!("--project {}", scratch.write("p.yaml", project.unwrap()))).exits(0);
}
