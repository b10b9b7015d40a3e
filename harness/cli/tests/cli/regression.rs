//! `check` against a baseline, a project file and an expected frame.

use std::{fs, path::Path};

use lcdproof_driver::{Interface, Session, Setup, Time};
use lcdproof_glass::Frame;
use rstest::rstest;
use serde_json::{Value, json};

use crate::{Ran, Scratch, ids_with, root, with_id};

/// An ST7920 driver that clears the glass and writes some text, on a 1 MHz serial clock.
#[derive(Clone, Copy)]
struct Driver {
    module: &'static str,
    spi_hz: u32,
    text: &'static str,
    /// After Clear, which needs 1600 us, and after other bytes, which need 72 us. A byte takes 24 us.
    waits_us: (i64, i64),
    pulses_reset: bool,
}

const HURRIED: Driver = Driver {
    module: "yjd12864c-1",
    spi_hz: 1_000_000,
    text: "Hi",
    waits_us: (1000, 26),
    pulses_reset: true,
};

impl Driver {
    /// Writes its trace, and gives the start of the command that checks it.
    fn trace(self, scratch: &Scratch) -> [&'static str; 5] {
        let setup = Setup::new(self.module, Interface::Serial).spi_hz(self.spi_hz);
        let mut session = Session::new(setup.pin_cost(Time::us(20))).unwrap();
        if self.pulses_reset {
            let reset = session.claim("RST").unwrap().only();
            session.write(reset, !reset).and(session.write(reset, reset)).unwrap();
        }
        let commands = [0x30, 0x0C, 0x01].map(|byte| (0xF8, byte));
        for (sync, byte) in commands.into_iter().chain(self.text.bytes().map(|byte| (0xFA, byte))) {
            session.spi_write(&[sync, byte & 0xF0, byte << 4]).unwrap();
            session
                .wait(Time::us(if byte == 1 { self.waits_us.0 } else { self.waits_us.1 }))
                .unwrap();
        }
        session.save_trace(Path::new(&scratch.path("trace.vcd"))).unwrap();
        ["check", "trace.vcd", "--from-power-on", "--module", self.module]
    }

    fn check(self, scratch: &Scratch, more: &str) -> Ran {
        scratch.lcdproof(self.trace(scratch).into_iter().chain(more.split_whitespace()))
    }
}

/// A folder with the hurried driver's record in `old`.
fn with_baseline(more: &str) -> Scratch {
    let scratch = Scratch::new();
    HURRIED.check(&scratch, &format!("--out old {more}")).exits(1);
    scratch
}

#[track_caller]
fn says(ran: &Ran, text: &str) {
    let words = ran.stdout.split_whitespace().collect::<Vec<_>>().join(" ");
    assert!(words.contains(text), "no `{text}` in:\n{}", ran.stdout);
}

#[rstest]
#[case::the_same(HURRIED, 0, "allowed st7920.exec-time: no worse (violations: 4, before 4")]
#[case::better(Driver { waits_us: (1200, 60), ..HURRIED }, 0, "violations: 1, before 4")]
#[case::mended(Driver { waits_us: (2000, 60), ..HURRIED }, 0, "no longer broken")]
#[case::worse_margin(Driver { waits_us: (999, 26), ..HURRIED }, 1, "margin: -577 us, before -576 us")]
#[case::behind_the_worst(Driver { waits_us: (1000, 25), ..HURRIED }, 1, "miss by 645 us in all")]
#[case::new_rule(Driver { spi_hz: 4_000_000, waits_us: (2000, 80), ..HURRIED }, 1, "fail st7920.sclk-cycle: newly broken")]
#[case::more(Driver { text: "Hi  ", ..HURRIED }, 1, "more violations (violations: 6, before 4")]
#[case::frame(Driver { text: "Ho", ..HURRIED }, 1, "fail frame:")]
#[case::unexercised(Driver { pulses_reset: false, ..HURRIED }, 3, "reset-pulse: no longer exercised")]
fn a_baseline_accepts_only_what_it_had(#[case] now: Driver, #[case] code: i32, #[case] text: &str) {
    says(&now.check(&with_baseline(""), "--baseline old/record.json").exits(code), text);
}

/// The rule as a whole is no worse: its count is the same, and its margin and shortfall are better.
#[test]
fn a_fix_to_one_kind_of_transition_does_not_hide_a_loss_in_another() {
    let traded = Driver { waits_us: (1500, 20), ..HURRIED };
    let scratch = with_baseline("");
    let ran = traded.check(&scratch, "--baseline old").exits(1);
    says(&ran, "fail st7920.exec-time: worse in data-to-data, command-to-command");
    says(&ran, "allowed st7920.exec-time.after-clear: no worse");
    traded.check(&scratch, "--baseline old --allow exec-time=44us").exits(0);
    traded.check(&scratch, "--baseline old --allow exec-time=45us").exits(1);

    let mended = Driver { waits_us: (2000, 26), ..HURRIED }.check(&scratch, "--baseline old");
    says(&mended.exits(0), "pass st7920.exec-time.after-clear: no longer broken");
}

/// Edits the rules of the hurried driver's record, to make one that an older lcdproof wrote.
fn with_older_baseline(edit: impl Fn(&mut Vec<Value>)) -> Scratch {
    let scratch = Scratch::new();
    let mut record = HURRIED.check(&scratch, "--json").json();
    edit(record["rules"].as_array_mut().unwrap());
    scratch.write("old.json", record.to_string());
    scratch
}

#[test]
fn a_baseline_without_transitions_holds_the_rule_as_a_whole() {
    let scratch = with_older_baseline(|rules| {
        rules.iter_mut().for_each(|rule| _ = rule.as_object_mut().unwrap().remove("transitions"))
    });
    let record = HURRIED.check(&scratch, "--baseline old.json --json").exits(0).json();
    let transitions = &with_id(&record["rules"], "st7920.exec-time")["transitions"];
    assert_eq!(with_id(transitions, "st7920.exec-time.after-clear")["verdict"], "allowed");
    Driver { waits_us: (999, 26), ..HURRIED }.check(&scratch, "--baseline old.json").exits(1);
}

#[test]
fn a_rule_that_the_baseline_never_knew_is_shown_and_does_not_fail() {
    let scratch =
        with_older_baseline(|rules| rules.retain(|rule| rule["id"] != "st7920.exec-time"));
    let ran = HURRIED.check(&scratch, "--baseline old.json").exits(0);
    says(&ran, "warning st7920.exec-time: the baseline is older than this rule");
}

#[test]
fn bus_time_and_transfers_are_shown_before_and_after() {
    let (scratch, slower) =
        (with_baseline(""), Driver { text: "Hi  ", waits_us: (1976, 76), ..HURRIED });
    let ran = slower.check(&scratch, "--baseline old").exits(0);
    says(&ran, "before after transfers 5 7 bus time 1.174 ms 2.5 ms");
    let record = slower.check(&scratch, "--baseline old --json").exits(0).json();
    assert_eq!((&record["baseline"]["transfers"], &record["transfers"]), (&json!(5), &json!(7)));
}

#[rstest]
#[case(999, 0)]
#[case(998, 1)]
fn a_margin_may_move_by_the_sampling_error(#[case] wait_us: i64, #[case] code: i32) {
    // Two traces at 2 MHz may differ by 1 us. At 100 kHz, SCLK's limits are still settled.
    let driver = |wait_us| Driver { spi_hz: 100_000, waits_us: (wait_us, 0), ..HURRIED };
    let scratch = Scratch::new();
    driver(1000).check(&scratch, "--sample-rate 2MHz --out old").exits(1);
    driver(wait_us).check(&scratch, "--sample-rate 2MHz --baseline old").exits(code);
}

#[test]
fn a_trace_too_coarse_to_tell_is_no_pass() {
    let ran = HURRIED.check(&with_baseline(""), "--sample-rate 2MHz --baseline old").exits(3);
    says(&ran, "this trace cannot settle it; the baseline kept it");
}

#[test]
fn a_record_that_passed_its_baseline_serves_as_the_next() {
    let scratch = with_baseline("");
    HURRIED.check(&scratch, "--baseline old --out new").exits(0);
    HURRIED.check(&scratch, "--baseline new").exits(0);
    Driver { waits_us: (900, 26), ..HURRIED }.check(&scratch, "--baseline new").exits(1);
}

#[rstest]
#[case("format", json!(2), "reads format 1, not 2")]
#[case("module", json!("gdm16032b"), "the baseline is of gdm16032b on serial")]
#[case("interface", json!("4bit"), "yjd12864c-1 on 4bit")]
#[case("supply", json!("3.3V"), "at 3.3 V")]
#[case("rules", json!([]), "nothing to compare")]
#[case("frame", json!(null), "damaged")]
fn a_baseline_of_something_else_is_refused(
    #[case] key: &str,
    #[case] value: Value,
    #[case] cause: &str,
) {
    let scratch = Scratch::new();
    let mut record = HURRIED.check(&scratch, "--json").json();
    record[key] = value;
    scratch.write("other.json", record.to_string());
    HURRIED.check(&scratch, "--baseline other.json").refuses("other.json").refuses(cause);
}

#[rstest]
#[case("", "not JSON")]
#[case(r#"{"format": 1, "verdict": "pass", "cases": []}"#, "not the record of a check")]
#[case("[]", "no `format`")]
fn a_file_that_is_no_check_record_is_refused(#[case] contents: &str, #[case] cause: &str) {
    let scratch = Scratch::new();
    scratch.write("other.json", contents);
    HURRIED.check(&scratch, "--baseline other.json").refuses(cause);
}

#[test]
fn a_baseline_is_read_as_powershell_saves_it() {
    let scratch = Scratch::new();
    let text =
        format!("\u{feff}{}", HURRIED.check(&scratch, "--json").stdout.replace('\n', "\r\n"));
    scratch.write("old.json", text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>());
    HURRIED.check(&scratch, "--baseline old.json").exits(0);
}

#[test]
fn a_check_cannot_replace_its_own_baseline() {
    HURRIED.check(&with_baseline(""), "--baseline old/record.json --out ./old").refuses("replace");
}

#[test]
fn a_project_file_allows_rules_with_their_reasons() {
    let scratch = Scratch::new();
    scratch.write("p.yaml", "format: 1\nallow:\n- rule: st7920.exec-time\n  reason: Fast chips\n");
    let record = HURRIED.check(&scratch, "--project p.yaml --json").exits(0).json();
    assert_eq!(ids_with(&record["rules"], "allowed"), ["st7920.exec-time"]);
    assert_eq!(with_id(&record["rules"], "st7920.exec-time")["reason"], "Fast chips");
    Driver { spi_hz: 4_000_000, ..HURRIED }.check(&scratch, "--project p.yaml").exits(1);

    scratch.write("p.yaml", "format: 1\nallow:\n- rule: st7920.exec-time\n");
    HURRIED.check(&scratch, "--project p.yaml").refuses("p.yaml:3:").refuses("reason");
}

#[test]
fn a_wrong_frame_is_counted_bounded_and_drawn() {
    let scratch = with_baseline("--frame right.pbm");
    let read = |name| Frame::read(Path::new(&scratch.path(name))).unwrap();
    let mut frame = read("right.pbm");
    frame.set(90, 40, true);
    frame.set(99, 44, true);
    scratch.write("wrong.pbm", frame.to_pbm());

    let ran = HURRIED.check(&scratch, "--baseline old --expect-frame wrong.pbm --out new").exits(1);
    says(&ran, "2 dots differ (2 missing, 0 extra) within x 90 to 99, y 40 to 44");
    // Read as a frame, only the coloured dots are dark.
    let marked = Frame::from_fn(128, 64, |x, y| [(90, 40), (99, 44)].contains(&(x, y)));
    assert_eq!(read("new/difference.png"), marked);

    HURRIED.check(&scratch, "--baseline old --expect-frame right.pbm --out new").exits(0);
    assert_eq!(read("new/difference.png").count_on(), 0);

    Driver { text: "Ho", ..HURRIED }.check(&scratch, "--baseline old --difference d.png").exits(1);
    assert!(read("d.png").count_on() > 0);
    HURRIED.check(&scratch, "--baseline old --difference d.pbm").refuses("writes .png");
    HURRIED.check(&scratch, "--difference d.png").refuses("--expect-frame");
    assert!(!fs::exists(scratch.path("d.pbm")).unwrap());
}

#[test]
fn the_guides_project_file_and_ci_commands_work() {
    let page = |name: &str| fs::read_to_string(root().join("docs").join(name)).unwrap();
    let scratch = Scratch::new();
    let guide = page("regressions.md");
    let project = guide.split("```yaml").nth(1).and_then(|rest| rest.split("```").next());
    scratch.write("p.yaml", project.unwrap());
    HURRIED.check(&scratch, "--project p.yaml --out accepted").exits(0);

    fs::create_dir(scratch.path("evidence")).unwrap();
    fs::copy(scratch.path("trace.vcd"), scratch.path("evidence/menu.vcd")).unwrap();
    let recipes = page("ci.md");
    let folded: Vec<&str> = recipes.split(">-").skip(1).collect();
    assert_eq!(folded.len(), 2);
    for step in folded {
        let words = step.lines().skip(1).take(2).flat_map(str::split_whitespace);
        says(&scratch.lcdproof(words.skip(1)).exits(0), "no worse");
    }
}
