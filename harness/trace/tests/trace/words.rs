//! Columns of whole words, in every base.

use lcdproof_bus::{Level, Line, Lines};
use lcdproof_trace::{Base, Capture};
use rstest::rstest;

use crate::support::{changes_and_notes, failure, open, open_with};

const BYTES: [u8; 7] = [0x00, 0x30, 0x0C, 0x01, 0xB1, 0x1E, 0x69];

fn table(heading: &str, words: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let row = |(index, word): (usize, &str)| format!("{index},0,{},{word}\n", index % 2);
    let words: Vec<_> = words.into_iter().collect();
    let rows: String = words.iter().map(AsRef::as_ref).enumerate().map(row).collect();
    format!("Time [us],RS,E,{heading}\n{rows}")
}

fn bytes_and_notes(capture: Capture) -> (Vec<u8>, String) {
    let (changes, notes) = changes_and_notes(capture);
    (changes.iter().map(|change| (change.pins.high & Lines::DATA).0 as u8).collect(), notes)
}

#[rstest]
#[case("Data", |byte| format!("0x{byte:02X}"))]
#[case("Data", |byte| format!("{byte:#x}"))]
#[case("Data", |byte| format!("${byte:02X}"))]
#[case("Data", |byte| format!("{byte:02X}h"))]
#[case("Data", |byte| format!("h{byte:02X}"))]
#[case("Data", |byte| format!("8'h{byte:02x}"))]
#[case("Data", |byte| format!("8'd{byte}"))]
#[case("Data", |byte| format!("0b{byte:08b}"))]
#[case("Data", |byte| format!("{byte:#b}"))]
#[case("Data", |byte| format!("b{byte:08b}"))]
#[case("Data", |byte| format!("{byte:08b}b"))]
#[case("Data", |byte| format!("b{byte:b}"))]
#[case("Data", |byte| format!("{byte:b}b"))]
#[case("Data (dec)", |byte| format!("{byte}d"))]
#[case("Data", |byte| format!("%{byte:08b}"))]
#[case("Data", |byte| format!("{byte:#o}"))]
#[case("Data", |byte| format!("{byte:02x}"))]
#[case("Data", |byte| format!("{byte:X}"))]
#[case("Data", |byte| format!("{byte:08b}"))]
#[case("Data", |byte| format!("{byte:b}"))]
#[case("Data", |byte| format!("{:04b} {:04b}", byte >> 4, byte & 15))]
#[case("Data", |byte| format!("{byte}"))]
#[case("Data", |byte| format!("{byte:03}"))]
#[case("Data (oct)", |byte| format!("{byte:03o}"))]
#[case("Data hex", |byte| format!("{byte:02X}"))]
#[case("DB[7:0]", |byte| format!("{byte:02X}"))]
#[case("DB0..7", |byte| format!("{byte:02X}"))]
#[case("D7-D0", |byte| format!("{:.6e}", f64::from(byte)))]
fn every_way_to_write_a_byte_gives_that_byte(
    #[case] heading: &str,
    #[case] write: fn(u8) -> String,
) {
    let table = table(heading, BYTES.map(write));
    assert_eq!(bytes_and_notes(open(&table).unwrap()).0, BYTES, "{table}");
}

#[test]
fn padded_pairs_of_digits_are_hexadecimal_with_a_note() {
    let table = table("Data", ["00", "31", "32"]);
    let (bytes, notes) = bytes_and_notes(open(&table).unwrap());
    assert_eq!(bytes, [0, 0x31, 0x32]);
    assert!(notes.contains("read as hexadecimal") && notes.contains("--word-base"), "{notes}");
    let decimal = open_with(&table, |format| format.word_base = Some(Base::Decimal)).unwrap();
    assert_eq!(bytes_and_notes(decimal).0, [0, 31, 32]);
}

#[rstest]
#[case(&["0", "31", "32"], Base::Hexadecimal, [0, 0x31, 0x32])]
#[case(&["0", "10", "101"], Base::Binary, [0, 2, 5])]
#[case(&["000", "060", "151"], Base::Octal, [0, 0x30, 0x69])]
#[case(&["0d", "48d", "105d"], Base::Decimal, [0, 48, 105])]
#[case(&["d0", "d48", "d105"], Base::Decimal, [0, 48, 105])]
#[case(&["b0", "b1", "b0"], Base::Binary, [0, 1, 0])]
#[case(&["B0", "B1", "B0"], Base::Hexadecimal, [0xB0, 0xB1, 0xB0])]
fn an_ambiguous_base_is_refused_until_it_is_given(
    #[case] words: &[&str],
    #[case] base: Base,
    #[case] bytes: [u8; 3],
) {
    let error = failure(table("Data", words));
    assert!(error.contains("`Data`") && error.contains("--word-base"), "{error}");
    let given = open_with(table("Data", words), |format| format.word_base = Some(base)).unwrap();
    assert_eq!(bytes_and_notes(given).0, bytes);
}

#[test]
fn a_base_that_shows_only_late_is_never_guessed() {
    let idle: String = (0..25_000).map(|time| format!("{time},0,0,00\n")).collect();
    let late = format!("Time [us],RS,E,Data\n{idle}25000,0,1,30\n25001,0,0,0C\n");
    assert_eq!(bytes_and_notes(open(late).unwrap()).0, [0, 0x30, 0x0C]);
    let busy = table("Data", std::iter::repeat_n("00", 25_000).chain(["30"]));
    let error = failure(busy);
    assert!(error.contains("line 25002") && error.contains("--word-base"), "{error}");
}

#[test]
fn unknown_digits_are_unknown_bits() {
    let (changes, _) = changes_and_notes(open(table("Data", ["0x3C", "0x3X", "ZZ"])).unwrap());
    assert_eq!(changes[1].pins.level(Line::Db4), Level::High);
    assert_eq!(changes[1].pins.level(Line::Db3), Level::Unknown);
    assert_eq!(changes[2].pins.level(Line::Db7), Level::Floating);
}

#[rstest]
#[case("Data", ["0011", "1100"], "Data[0] Data[1] Data[2] Data[3]")]
#[case("DB[7:4]", ["3", "C"], "DB[4] DB[5] DB[6] DB[7]")]
fn nibbles_are_four_channels(#[case] heading: &str, #[case] words: [&str; 2], #[case] names: &str) {
    let capture = open(table(heading, words)).unwrap();
    let found: Vec<_> = capture.channels()[2..].iter().map(|channel| channel.name()).collect();
    assert_eq!(found.join(" "), names);
}

#[test]
fn a_table_that_is_cut_in_its_last_word_never_gives_a_wrong_byte() {
    let padded = table("Data", BYTES.map(|byte| format!("0x{byte:02X}")));
    assert_eq!(bytes_and_notes(open(padded.trim_end()).unwrap()).0, BYTES);
    for lost in 2..=5 {
        let error = failure(&padded[..padded.len() - lost]);
        assert!(error.contains("line 8: the capture is truncated"), "{error}");
    }
    let decimal = table("Data", BYTES.map(|byte| byte.to_string()));
    let (bytes, notes) = bytes_and_notes(open(&decimal[..decimal.len() - 2]).unwrap());
    assert_eq!(bytes, BYTES[..6]);
    assert!(notes.contains("`10` may be cut short"), "{notes}");
}
