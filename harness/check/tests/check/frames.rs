//! Where frames end, and which frame a violation falls in.

use lcdproof_bus::{Interface, Line, Time};
use lcdproof_glass::Frame;
use lcdproof_record::{FramePicture, Frames};
use rstest::rstest;

use crate::wave::Wave;

/// Its 256 bytes of graphics are 8 to a row.
const MODULE: &str = "lc7981-64x32";
const BYTES: usize = 256;

fn set(wave: &mut Wave, register: u8, value: u8) -> &mut Wave {
    wave.command(&[register]).write(&[value])
}

fn write_at(wave: &mut Wave, address: usize, bytes: &[u8]) {
    set(wave, 0x0A, address as u8);
    set(wave, 0x0B, (address >> 8) as u8).command(&[0x0C]).write(bytes);
}

/// The byte that each picture shows all over the glass, or `None` for one that is not all alike.
fn fills(pictures: &[FramePicture]) -> Vec<Option<u8>> {
    let fill = |frame: &Frame| {
        let byte = (0..8).fold(0, |byte, x| byte | u8::from(frame.get(x, 0)) << x);
        (*frame == Frame::from_fn(64, 32, |x, _| byte >> (x % 8) & 1 == 1)).then_some(byte)
    };
    pictures.iter().map(|picture| fill(&picture.frame)).collect()
}

/// Each rule that is broken, with its first frame and its counts of frames and violations.
fn broken(frames: &Frames) -> Vec<(String, u64, u64, u64)> {
    let totals = frames.broken().into_iter();
    totals.map(|it| (it.rule, it.first_frame, it.frames, it.violations)).collect()
}

#[rstest]
#[case::slower_than_the_glass(100_000)]
#[case::faster_than_the_glass(10_000)]
fn a_return_to_the_start_ends_a_frame_with_no_pause(#[case] pace: i64) {
    let mut wave = Wave::new(MODULE, Interface::EightBit);
    wave.shape.pace = pace;
    [1, 2, 0xFF, 4].into_iter().for_each(|fill| write_at(&mut wave, 0, &[fill; BYTES]));
    assert_eq!(fills(&wave.frames().1), [1, 2, 0xFF, 4].map(Some));
}

#[test]
fn a_capture_that_begins_inside_a_frame_finds_the_next_one_whole() {
    let mut wave = Wave::new(MODULE, Interface::EightBit);
    write_at(&mut wave, 100, &[1; BYTES - 100]);
    [2, 3].into_iter().for_each(|fill| write_at(&mut wave, 0, &[fill; BYTES]));
    let (_, pictures) = wave.frames();
    assert_eq!(fills(&pictures), [None, Some(2), Some(3)]);
    let unwritten = pictures.iter().map(|it| it.unwritten.as_ref().map(Frame::count_on));
    assert_eq!(unwritten.collect::<Vec<_>>(), [Some(800), None, None]);
}

#[rstest]
#[case::shorter_than_a_refresh(10_000_000, &[Some(1)])]
#[case::longer_than_a_refresh(20_000_000, &[None, Some(1)])]
fn a_pause_ends_a_frame_if_the_glass_shows_it(#[case] pause: i64, #[case] expected: &[Option<u8>]) {
    let mut wave = Wave::new(MODULE, Interface::EightBit);
    write_at(&mut wave, 0, &[1; BYTES / 2]);
    wave.wait(pause).write(&[1; BYTES / 2]);
    assert_eq!(fills(&wave.frames().1), expected);
}

#[test]
fn a_host_that_flips_between_two_pages_shows_each_of_them() {
    let mut wave = Wave::new(MODULE, Interface::EightBit);
    for fill in 1..=4 {
        write_at(&mut wave, usize::from(fill % 2) * BYTES, &[fill; BYTES]);
        set(&mut wave, 0x09, fill % 2);
    }
    let mut seen = fills(&wave.frames().1);
    seen.dedup();
    assert_eq!(seen, [0, 1, 2, 3, 4].map(Some));
}

#[test]
fn rewriting_one_byte_makes_one_frame_for_each_refresh() {
    let mut wave = Wave::new(MODULE, Interface::EightBit);
    // Six transfers of 100 us each, 200 times, are 120 ms or 7.2 refresh periods.
    (0..200).for_each(|byte| write_at(&mut wave, 0, &[byte]));
    assert_eq!(wave.frames().0.count, 8);
}

#[test]
fn a_violation_belongs_to_the_frame_that_the_host_was_drawing() {
    let mut wave = Wave::new(MODULE, Interface::EightBit);
    write_at(&mut wave, 0, &[1; BYTES - 1]);
    wave.shape.data_hold = 5;
    let end_of_first = wave.write(&[1]).now;
    wave.shape.data_hold = 300;
    // The address of the second frame is set up too late, before any of its data is written.
    wave.wait(50_000_000).shape.data_setup = 100;
    set(&mut wave, 0x0A, 0).shape.data_setup = 600;
    set(&mut wave, 0x0B, 0).command(&[0x0C]).write(&[2; BYTES]);
    write_at(&mut wave, 0, &[3; BYTES]);

    let (frames, _) = wave.frames();
    let expected = [("lc7981.data-hold".into(), 1, 1, 1), ("lc7981.data-setup".into(), 2, 1, 2)];
    assert_eq!(broken(&frames), expected);
    assert_eq!(frames.spans[0].to_ns.0, Time::ns(end_of_first));
}

#[test]
fn a_long_trace_keeps_a_short_account_with_every_violation_in_it() {
    let mut wave = Wave::new(MODULE, Interface::EightBit);
    write_at(&mut wave, 0, &[]);
    for number in 1..=1000 {
        wave.shape.data_setup = if number % 100 == 37 { 100 } else { 600 };
        wave.wait(20_000_000).write(&[0xFF]);
        if number == 901 {
            wave.shape.pace = 3_000;
            wave.write(&[0xFF]).shape.pace = 100_000;
        }
    }
    let (frames, _) = wave.frames();
    assert_eq!((frames.count, frames.spans.len()), (1000, 125));
    let expected =
        [("lc7981.data-setup".into(), 37, 10, 10), ("lc7981.exec-time".into(), 901, 1, 1)];
    assert_eq!(broken(&frames), expected);
    let marked = frames.spans.iter().filter(|span| !span.broken.is_empty());
    assert_eq!(marked.map(|span| span.first).take(3).collect::<Vec<_>>(), [33, 137, 233]);
    let samples: Vec<u64> = frames.samples.iter().map(|sample| sample.number).collect();
    assert_eq!(samples, [37, 137, 237, 256, 512, 768, 901]);
}

#[test]
fn a_frame_has_both_chips_as_they_were_when_it_ended() {
    let mut wave = Wave::new("st7920-192x64", Interface::EightBit);
    wave.enables = Line::E.only() | Line::E2;
    wave.command(&[0x30, 0x0C, 0x01]).wait(2_000_000).command(&[0x34, 0x36]);
    for byte in [0x80, 0xC0] {
        for enable in [Line::E, Line::E2] {
            wave.enables = enable.only();
            wave.command(&[0x80, 0x80]).write(&[byte, 0]);
        }
        wave.wait(50_000_000);
    }
    let (_, pictures) = wave.frames();
    let first_dots = |count| Frame::from_fn(192, 64, |x, y| x < count && y % 32 == 0);
    let shown: Vec<Frame> = pictures.into_iter().map(|picture| picture.frame).collect();
    assert_eq!(shown, [first_dots(1), first_dots(2)]);
}

#[test]
fn a_t6963c_that_is_switched_off_for_a_moment_has_a_blank_frame() {
    let mut wave = Wave::new("t6963c-64x32", Interface::EightBit);
    wave.write(&[0, 0]).command(&[0x24, 0xB0]).write(&[0xFF; BYTES]).command(&[0xB2, 0x90]);
    wave.wait(30_000_000).command(&[0x98]);
    assert_eq!(fills(&wave.frames().1), [0xFF, 0, 0xFF].map(Some));
}
