//! The glass in the terminal, the frame at a given time, the animation and the strip of frames.

use std::{fmt::Write, fs};

use lcdproof_glass::Frame;
use rstest::rstest;

use crate::{Ran, Scratch, command, ids_with, lcdproof};

const SERIAL: &str = "fixtures/traces/u8g2-st7920-128x64-serial.vcd.gz";

/// A 64x32 LC7981 that is filled with one byte every 100 ms. Each fill takes 2.6 ms.
/// The frame of FFh has one write that comes too soon.
fn trace(fills: &[u8]) -> String {
    let mut vcd = "$timescale 1us $end $var wire 1 e E $end $var wire 1 r RS $end \
        $var wire 1 w RW $end $var wire 8 d DB [7:0] $end $enddefinitions $end\n#0 0e 0r 0w b0 d\n"
        .to_owned();
    for (index, &fill) in fills.iter().enumerate() {
        let opening = [(1, 0x0A), (0, 0), (1, 0x0B), (0, 0), (1, 0x0C)];
        let mut at = (index + 1) * 100_000;
        for (count, (rs, byte)) in opening.into_iter().chain([(0, fill); 256]).enumerate() {
            writeln!(vcd, "#{at} {rs}r b{byte:b} d\n#{} 1e\n#{} 0e", at + 1, at + 2).unwrap();
            at += if (fill, count) == (0xFF, 99) { 4 } else { 10 };
        }
    }
    vcd + &format!("#{}\n", (fills.len() + 1) * 100_000)
}

fn check(scratch: &Scratch, fills: &[u8], more: &[&str]) -> Ran {
    scratch.write("bus.vcd", trace(fills));
    scratch.lcdproof([&["check", "bus.vcd", "--module", "lc7981-64x32"], more].concat())
}

/// Bit 0 is the leftmost dot.
fn filled(byte: u8) -> Frame {
    Frame::from_fn(64, 32, |x, _| byte >> (x % 8) & 1 == 1)
}

fn picture_lines(ran: &Ran) -> Vec<&str> {
    ran.stdout.lines().filter(|line| line.starts_with('│')).collect()
}

#[test]
fn the_glass_is_drawn_as_plain_text() {
    let scratch = Scratch::new();
    let ran = check(&scratch, &[0x01, 0x0E], &[]).exits(0);
    assert_eq!(picture_lines(&ran), vec![format!("│{}│", "⢸⣿⠀⠀".repeat(8)); 8]);
    assert!(!ran.stdout.contains(['\x1b', '░']));
    assert_eq!(picture_lines(&check(&scratch, &[0x0E], &["--no-picture"])), [""; 0]);
    assert!(check(&scratch, &[0], &[]).stdout.contains("the glass at the end is blank"));
}

#[test]
fn ram_that_is_not_written_yet_is_marked_and_explained() {
    // The first 128 bytes, which are 16 rows, have been latched by then.
    let ran = check(&Scratch::new(), &[0x0E], &["--frame-at", "101.322ms"]).exits(0);
    let lines = picture_lines(&ran);
    assert_eq!(lines[3..5], [format!("│{}│", "⢸⣿⠀⠀".repeat(8)), format!("│{}│", "░".repeat(32))]);
    assert!(ran.stdout.contains("░ RAM that the trace has not written (1024 dots)"));
}

#[test]
fn a_glass_that_is_unwritten_all_over_is_marked_thinly() {
    let trace = "fixtures/traces/st7920-text-never-cleared.vcd.gz";
    let ran = lcdproof(["check", trace, "--module", "st7920-128x64"]).exits(0);
    assert!(ran.stdout.contains("░ RAM that the trace has not written (the whole glass)"));
    assert_eq!(picture_lines(&ran)[2], format!("│{}│", "⠀⠀░⠀".repeat(16)));
}

#[rstest]
#[case(None, 62, 16)]
#[case(Some("122"), 122, 32)]
fn a_wide_glass_is_shrunk_to_fit(
    #[case] columns: Option<&str>,
    #[case] width: usize,
    #[case] height: usize,
) {
    let mut command = command();
    command.args([
        "check",
        "fixtures/traces/u8g2-lc7981-240x128.vcd.gz",
        "--module",
        "cfag240128d",
    ]);
    let ran = Ran::of(command.envs(columns.map(|columns| ("COLUMNS", columns))));
    let lines = picture_lines(&ran);
    assert_eq!((lines[0].chars().count(), lines.len()), (width, height));
    assert_eq!(ran.stdout.contains("1/2 of its size"), columns.is_none());
}

#[rstest]
#[case("202.602ms", 2)]
#[case("300ms", 2)]
#[case("399ms", 3)]
fn the_frame_at_a_time_is_written_and_compared(#[case] time: &str, #[case] fill: u8) {
    let scratch = Scratch::new();
    scratch.write("expected.pbm", filled(fill).to_pbm());
    let args = ["--frame-at", time, "--frame", "got.pbm", "--expect-frame", "expected.pbm"];
    check(&scratch, &[1, 2, 3], &args).exits(0);
    assert_eq!(fs::read(scratch.path("got.pbm")).unwrap(), filled(fill).to_pbm());
}

#[rstest]
#[case(&["--frame-at", "2s"], "--frame-at 2 s is outside the trace, which runs from 0 ns to 200 ms")]
#[case(&["--frame-at", "-1ms"], "--frame-at -1 ms is outside the trace")]
#[case(&["--animation", "a.mp4"], "--animation writes .gif")]
#[case(&["--animation", "a.gif", "--expect-frame", "a.gif"], "--animation")]
fn a_wrong_option_is_refused_and_nothing_is_written(#[case] args: &[&str], #[case] message: &str) {
    let scratch = Scratch::new();
    scratch.write("a.gif", filled(1).to_pbm());
    check(&scratch, &[1], args).refuses(message);
    assert_eq!(fs::read(scratch.path("a.gif")).unwrap(), filled(1).to_pbm());
    assert_eq!(fs::read_dir(scratch.path("")).unwrap().count(), 2);
}

#[test]
fn the_animation_has_each_picture_for_as_long_as_the_glass_does() {
    let scratch = Scratch::new();
    check(&scratch, &[1, 2, 2, 2, 0xFF, 3], &["--animation", "all.gif"]).exits(1);
    let file = fs::File::open(scratch.path("all.gif")).unwrap();
    let mut decoder = gif::DecodeOptions::new().read_info(file).unwrap();
    let width = usize::from(decoder.width());
    let mut screen = vec![0; width * usize::from(decoder.height())];
    let mut seen = Vec::new();
    while let Some(part) = decoder.read_next_frame().unwrap() {
        for (y, row) in part.buffer.chunks(part.width.into()).enumerate() {
            let start = (usize::from(part.top) + y) * width + usize::from(part.left);
            screen[start..][..row.len()].copy_from_slice(row);
        }
        let frame = Frame::from_fn(64, 32, |x, y| screen[y * 4 * width + x * 4] == 1);
        seen.push((frame, part.delay));
    }
    let expected = [(1, 10), (2, 30), (0xFF, 10), (3, 100)];
    assert_eq!(seen, expected.map(|(fill, ticks)| (filled(fill), ticks)));
}

#[test]
fn the_page_marks_every_frame_with_a_violation_and_is_drawn_from_the_record() {
    let scratch = Scratch::new();
    let ran = check(&scratch, &[1, 0xFF, 2, 0xFF].repeat(4), &["--out", "out"]).exits(1);
    assert!(ran.stdout.contains(
        "lc7981.exec-time is broken in 8 frames, first in frame 2 (--frame-at 202.596ms)"
    ));
    let page = fs::read_to_string(scratch.path("out/report.html")).unwrap();
    for number in 1..=16 {
        let is_marked = page.contains(&format!("<span class=\"fail\" title=\"Frame {number},"));
        assert_eq!(is_marked, number % 2 == 0, "frame {number}");
    }
    scratch.lcdproof(["report", "out/record.json", "--out", "again"]);
    assert_eq!(fs::read_to_string(scratch.path("again/report.html")).unwrap(), page);
}

#[test]
fn violations_within_a_floor_do_not_hide_the_frame_that_fails() {
    let scratch = Scratch::new();
    // On this module every write comes too soon, after 10 us.
    scratch
        .write("slow.yaml", "format: 1\nextends: lc7981-64x32\nbusy: { memory: { limit: 12us } }");
    scratch.write("bus.vcd", trace(&[1, 2, 0xFF, 3]));
    let args = "check bus.vcd --module slow.yaml --allow exec-time=8us --out out";
    let ran = scratch.lcdproof(args.split(' ')).exits(1);
    assert!(ran.stdout.contains("lc7981.exec-time is broken in 1 frame, first in frame 3"));
    let page = fs::read_to_string(scratch.path("out/report.html")).unwrap();
    let has = |tone: &str, frame: u8| {
        page.contains(&format!("<span class=\"{tone}\" title=\"Frame {frame},"))
    };
    assert_eq!([1, 2, 3, 4].map(|frame| has("fail", frame)), [false, false, true, false]);
    assert!((1..=4).all(|frame| has("allowed", frame)));
}

#[test]
fn the_rules_of_another_interface_are_only_in_the_json() {
    let scratch = Scratch::new();
    let args = ["check", SERIAL, "--module", "yjd12864c-1", "--out", &scratch.path("out")];
    let terminal = lcdproof(args).stdout;
    let page = fs::read_to_string(scratch.path("out/report.html")).unwrap();
    let record = lcdproof([&args[..], &["--json"]].concat()).json();
    for rule in ["e-cycle", "data-setup", "dummy-read", "nibble-pairing", "bus-contention"] {
        assert!(!terminal.contains(rule) && !page.contains(rule), "{rule}");
        assert!(
            ids_with(&record["rules"], "unchecked").contains(&format!("st7920.{rule}").as_str())
        );
    }
    assert!(terminal.contains("sclk-cycle") && terminal.contains("reset-pulse"));
}
