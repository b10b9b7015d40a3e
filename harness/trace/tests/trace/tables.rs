use lcdproof_bus::{Change, Level, Line, Time};
use rstest::rstest;

use crate::support::{failure, open, play};

const CLEAN: &str = "Time [s],SCLK,SID\n0.000000000,0,1\n0.000000120,1,1\n0.000000160,0,0\n\
    0.000000260,1,0\n0.000001000,1,0\n";

fn read(bytes: impl AsRef<[u8]>) -> Vec<Change> {
    let capture = open(bytes).unwrap();
    assert_eq!(capture.sample_rate(), "50MHz".parse().ok());
    play(capture).unwrap().0
}

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

fn each_line(change: impl Fn(usize, &str) -> String) -> String {
    CLEAN.lines().enumerate().map(|(index, line)| change(index, line) + "\n").collect()
}

#[rstest]
#[case::semicolons(CLEAN.replace(',', ";").replace('.', ","))]
#[case::tabs(CLEAN.replace(',', "\t").replace('.', ","))]
#[case::quoted_decimal_commas(each_line(|_, line| format!("\"{}\"", line.replace(',', "\";\"").replace(['.', ';'], ","))))]
#[case::spaces(CLEAN.replace(',', " , "))]
#[case::windows(format!("\u{feff}{}", CLEAN.replace('\n', "\r\n")))]
#[case::old_mac(CLEAN.replace('\n', "\r"))]
#[case::utf16(utf16(&format!("\u{feff}{CLEAN}"), u16::to_le_bytes))]
#[case::utf16_unmarked(utf16(CLEAN, u16::to_be_bytes))]
#[case::titles(format!("sep=,\nBench 3, second try,\n,,\n{CLEAN},,\n\n"))]
#[case::no_last_newline(CLEAN.trim_end())]
#[case::empty_columns(each_line(|_, line| format!(",{line},,")))]
#[case::row_numbers(each_line(|i, line| format!("{},{line}", if i == 0 { String::new() } else { i.to_string() })))]
#[case::analog_column(each_line(|i, line| format!("{line},{}", if i == 0 { "VDD" } else { "4.98" })))]
#[case::scientific(
    "Time [s],SCLK,SID\n0,0,1\n1.2E-07,1,1\n1.6E-07,0,0\n2.6E-07,1,0\n1E-06,1.0,0.0\n"
)]
#[case::windows_1252(b"Zeit (\xb5s);SCLK;SID\n0;0;1\n0,12;1;1\n0,16;0;0\n0,26;1;0\n1;1;0\n")]
#[case::words("t [ns],SCLK,SID\n0,FALSE,TRUE\n120,H,H\n160,low,low\n260,1,0\n1000,1,0\n")]
#[case::iso(CLEAN.replace("\n0.", "\n2024-12-31 23:59:59."))]
#[case::epoch(CLEAN.replace("\n0.", "\n1700000000."))]
fn a_table_reads_the_same_however_it_was_saved(#[case] saved: impl AsRef<[u8]>) {
    let clean = read(CLEAN);
    assert_eq!(
        clean.iter().map(|change| change.at).collect::<Vec<_>>(),
        [0, 120, 160, 260].map(Time::ns)
    );
    assert_eq!(read(saved), clean);
}

#[test]
fn times_before_the_trigger_are_negative() {
    let changes = read("Time [s],SCLK,SID\n-1e-6,0,X\n-4e-8,1,1\n-2e-8,0,1\n6e-8,1,1\n1e-6,1,1\n");
    assert_eq!((changes[0].at, changes[3].at), (Time::us(-1), Time::ns(60)));
    assert_eq!(changes[0].pins.level(Line::SID), Level::Unknown);
}

#[rstest]
#[case("Time (s),Data\n0,0\n1e-6,258\n2e-6,2\n", "Channel 8", 2)]
#[case("Time[s], Data[Hex]\n0, 0\n1e-6, 10\n2e-6, 1F\n", "Channel 4", 1)]
#[case("Time (s),E,Data\n0,0,h00\n1e-6,1,h80\n2e-6,0,X\n3e-6,0,h01\n", "Data[7]", 2)]
#[case("Time (s),J2-4\n0,0\n1e-6,1\n", "J2-4", 1)]
#[case("(second try)\nE,RS,RW\n0,0,0\n1,0,0\n", "E", 1)]
#[case("0,1,2\n0,0,1\n0,1,1\n", "1", 1)]
fn columns_become_channels(#[case] table: &str, #[case] name: &str, #[case] edges: u64) {
    let capture = open(table).unwrap();
    let index = capture.channels().iter().position(|channel| channel.name() == name).unwrap();
    assert_eq!(capture.statistics().unwrap().edges[index], edges);
}

#[rstest]
#[case(format!("{CLEAN}0.0000009,0,0\n"), "line 7: time runs backwards")]
#[case(format!("{CLEAN}0.0000019,0,0\n0.0000009,0,0\n").replace('\n', "\r\n"), "line 8: time runs backwards")]
#[case(format!("{CLEAN}0.000002,0"), "line 7: the capture is truncated: the row has no level for `SID`")]
#[case(format!("{CLEAN}0.000002,0,7\n"), "line 7: the capture is corrupt: `7` is not a level for `SID`")]
#[case(format!("{CLEAN}#REF!,0,1\n"), "`#REF!` is not a time")]
#[case(format!("{CLEAN}0.000002,0,0\n0.000002,1,0\n"), "the times have been rounded")]
#[case(format!("#Samples: 9\n{CLEAN}"), "it has 5 of its 9 samples")]
#[case(format!("{CLEAN}\"{}", "0\n".repeat(2 << 20)), "bytes in a row")]
#[case("1".repeat(3 << 20), "bytes in a row")]
#[case(format!("0.5s{}\n", ",1".repeat(65)), "64 channels")]
#[case(format!("0.5{}\n", ",1".repeat(2000)), "1024 columns")]
#[case("Time,E,RS\n0,0,0\n250,1,0\n", "have no unit")]
#[case("Time [s],Supply (mA)\n0,3.29\n0.1,0.02\n", "no logic channel")]
#[case("Time [s],E\n", "empty")]
#[case("name,type,start_time,duration,\"mosi\"\n", "Export Raw Data")]
#[case("Time [s], Analyzer Name, Decoded Protocol Result\n0.1,SPI,MOSI: 248\n", "Export Data")]
#[case(CLEAN.replace("0.000000000", "n/a"), "line 2: the capture is corrupt: `n/a` is not a time")]
#[case(CLEAN.replace("0.000000120", "NaN"), "line 3: the capture is corrupt: `NaN` is not a time")]
#[case("Dear reader,\nthis is a letter.\n", "not a capture")]
fn bad_tables_are_refused_with_their_place(#[case] table: String, #[case] message: &str) {
    let error = failure(table);
    assert!(error.contains(message), "{error}");
}
