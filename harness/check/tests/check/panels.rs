//! Panels of every shape, driven as their datasheets say, in the checker and in the emulator.

use lcdproof_bus::{Interface, Line};
use lcdproof_glass::{Frame, Glass};
use rstest::rstest;

use crate::wave::Wave;

/// A picture in which no two rows and no two columns of bytes are alike.
fn picture(width: usize, height: usize) -> Frame {
    Frame::from_fn(width, height, |x, y| (x * x * 7 + y * y * 13 + x * y * 3 + x + y) % 31 < 15)
}

/// One row of dots as `count` bytes, with the leftmost dot in bit 7. Dots beyond the glass are on.
fn row(frame: &Frame, y: usize, count: usize) -> Vec<u8> {
    let dot = |x: usize| u8::from(x >= frame.width() || frame.get(x, y));
    (0..count).map(|byte| (0..8).fold(0, |bits, bit| bits << 1 | dot(byte * 8 + bit))).collect()
}

/// The glass, which must be the same in the checker and on an emulated module.
#[track_caller]
fn shown(wave: &Wave) -> Glass {
    assert_eq!(wave.glass(), wave.emulated_glass());
    wave.glass()
}

fn started(module: &str) -> Wave {
    let mut wave = Wave::new(module, Interface::EightBit);
    wave.wait(50_000_000).reset(100_000).wait(1_000_000);
    wave
}

fn start_st7920(wave: &mut Wave) -> &mut Wave {
    wave.command(&[0x30, 0x30, 0x0C, 0x01]).wait(10_000_000)
}

#[rstest]
#[case(122, 32)]
#[case(202, 32)]
#[case(192, 64)]
fn an_st7920_shows_gdram_from_the_left_and_e2_drives_the_lower_half(
    #[case] width: usize,
    #[case] height: usize,
) {
    let (mut wave, expected) =
        (started(&format!("st7920-{width}x{height}")), picture(width, height));
    for (top, enable) in (0..height).step_by(32).zip([Line::E, Line::E2]) {
        wave.enables = enable.only();
        start_st7920(&mut wave).command(&[0x34, 0x36]);
        for y in 0..32 {
            wave.command(&[0x80 + y as u8, 0x80]).write(&row(&expected, top + y, 32));
        }
    }
    assert_eq!(shown(&wave).frame, expected);
}

#[rstest]
#[case("st7920-122x32", "ABCDEFGHIJKLMNO")]
#[case("st7920-202x32", "ABCDEFGHIJKLMNOPQRSTUVWXY")]
fn text_ends_where_the_glass_does(#[case] module: &str, #[case] expected: &str) {
    let mut wave = started(module);
    start_st7920(&mut wave).command(&[0x90]).write(b"ABCDEFGHIJKLMNOPQRSTUVWXYZ");
    assert_eq!(shown(&wave).text, ["", expected]);
}

fn set_word(wave: &mut Wave, command: u8, word: u16) -> &mut Wave {
    wave.write(&word.to_le_bytes()).command(&[command])
}

fn write_at(wave: &mut Wave, address: u16, bytes: &[u8]) {
    set_word(wave, 0x24, address).command(&[0xB0]).write(bytes).command(&[0xB2]);
}

/// Datasheet p. 8: the lower half is at the same addresses as the upper, but for ad15.
#[rstest]
#[case("t6963c-640x64", 640, 64, &[0x0200])]
#[case("t6963c-128x160", 128, 160, &[0x0200, 0x8200])]
#[case("t6963c-160x128-dual", 160, 128, &[0x0200, 0x8200])]
#[case("t6963c-640x256", 640, 256, &[0x0200, 0x8200])]
fn a_t6963c_takes_each_half_from_its_own_addresses(
    #[case] module: &str,
    #[case] width: usize,
    #[case] height: usize,
    #[case] starts: &[u16],
) {
    let (mut wave, expected, area) = (started(module), picture(width, height), width / 8);
    set_word(&mut wave, 0x42, 0x0200);
    set_word(&mut wave, 0x43, area as u16).command(&[0x80, 0x98]);
    let rows = height / starts.len();
    for (half, &start) in starts.iter().enumerate() {
        let bytes: Vec<u8> =
            (0..rows).flat_map(|y| row(&expected, half * rows + y, area)).collect();
        write_at(&mut wave, start, &bytes);
    }
    assert_eq!(shown(&wave).frame, expected);
}

/// Datasheet p. 12: the cursor's Y is 10h in the first line of the lower half. Application notes
/// 10.2.3: each half has its own text and its own character generator RAM.
#[test]
fn the_lower_half_of_a_t6963c_has_its_own_text_glyphs_and_cursor_lines() {
    let mut wave = started("t6963c-128x160");
    for (command, word) in [(0x40, 0x0A00), (0x41, 16), (0x22, 1), (0x21, 0x1102)] {
        set_word(&mut wave, command, word);
    }
    wave.command(&[0x80, 0xA0, 0x96]);
    for (half, letter, glyph) in [(0, 0x21, 0xF0), (0x8000, 0x22, 0x0F)] {
        write_at(&mut wave, half + 0x0A00, &[&[0x80, letter][..], &[0; 158]].concat());
        write_at(&mut wave, half + 0x0C00, &[glyph; 8]);
    }
    let Glass { frame, text, .. } = shown(&wave);
    assert_eq!((text.len(), text[0].as_str(), text[10].as_str()), (20, "□A", "□B"));
    assert_eq!([row(&frame, 0, 1), row(&frame, 80, 1)], [[0xF0], [0x0F]]);
    assert_eq!(row(&frame, 80 + 15, 4), [0, 0, 0xFF, 0]);
}

/// The duty is half of the rows, and the lower half starts at the start address + Nx * HN.
#[test]
fn the_lower_half_of_an_lc7981_follows_the_rows_of_the_duty() {
    let expected = picture(240, 128);
    let draw = |duty: u8| {
        let mut wave = started("lc7981-240x128-dual");
        let registers = [(0, 0x32), (1, 0x77), (2, 29), (3, duty - 1), (8, 0), (9, 1)];
        for (register, value) in registers.into_iter().chain([(0x0A, 0), (0x0B, 1)]) {
            wave.command(&[register]).write(&[value]);
        }
        let rows = (0..192).flat_map(|y| row(&expected, y, 30));
        wave.command(&[0x0C]).write(&rows.map(u8::reverse_bits).collect::<Vec<_>>());
        (shown(&wave).frame, wave.rule("duty-vs-glass").violations)
    };
    assert_eq!(draw(64), (expected.clone(), 0));
    // With a single-scan panel's duty, the lower half shows the blank rows after the picture.
    assert_eq!(draw(128), (Frame::from_fn(240, 128, |x, y| y < 64 && expected.get(x, y)), 1));
}
