use lcdproof_bus::{Bus, Level, Line, Lines, Time};
use lcdproof_trace::VcdWriter;
use rstest::rstest;

use crate::support::{changes_and_notes, failure, open, open_with, play};

const HEADER: &str = "$timescale 10ns $end\n$scope module tb $end\n$var wire 1 ! e $end\n\
    $var wire 1 \" rs $end\n$var reg 8 # data [7:0] $end\n$var wire 1 abc other $end\n\
    $upscope $end\n$enddefinitions $end\n";

#[test]
fn vectors_split_and_only_wired_changes_come_through() {
    let body = "$dumpvars x! z\" bx # $end\n#1 0! b101 #\n#2 1abc\n#3 1!\n#3 1\"\n#4 0! 1!\n#9\n";
    let (changes, summary) = play(open(format!("{HEADER}{body}")).unwrap()).unwrap();
    let times: Vec<_> = changes.iter().map(|change| change.at).collect();
    assert_eq!(times, [0, 10, 30].map(Time::ns));
    assert_eq!(changes[0].pins.level(Line::Db7), Level::Unknown);
    assert_eq!(changes[0].pins.level(Line::Rs), Level::Floating);
    assert_eq!(changes[2].pins.high, Lines(5) | Line::E | Line::Rs);
    assert_eq!(changes[2].pins.level(Line::Rw), Level::Unknown);
    assert_eq!(summary.end, Time::ns(90));
}

#[test]
fn what_is_written_reads_back() {
    let body = "#0 x! z\" b0 #\n#1 0! b11110000 #\n#3 1! 1\"\n#9\n";
    let original = play(open(format!("{HEADER}{body}")).unwrap()).unwrap();
    let mut writer = VcdWriter::new(vec![], Bus::M6800, Lines::DATA | Line::E | Line::Rs).unwrap();
    writer.write(&original.0).unwrap();
    let written = writer.finish(original.1.end).unwrap();
    assert_eq!(play(open(written).unwrap()).unwrap(), original);
}

#[rstest]
#[case("#5 1!\n#4 0!\n", "line 10: time runs backwards, from 50 ns to 40 ns")]
#[case("#5 1!\n#6 b10", "line 10: the capture is truncated")]
#[case("#5 1!\n#6 1", "line 10: the capture is truncated")]
#[case("#50 1!\n#6", "line 10: the capture is truncated: it ends inside `#6`")]
#[case("#5 1!\n#6 1ab", "line 10: the capture is truncated")]
#[case("#0 $dumpvars 1!", "line 9: the capture is truncated")]
#[case("#5 1?\n", "line 9: the capture is corrupt: no variable has the code `?`")]
#[case("#5 1!\n\0\0\0", "line 10: the capture is corrupt")]
#[case("#5x 1!\n", "`5x` is not a time stamp")]
#[case("#99999999999999999 1!\n", "106 days")]
#[case("", "empty")]
fn bad_dumps_are_refused_with_their_place(#[case] body: &str, #[case] message: &str) {
    let error = play(open(format!("{HEADER}{body}")).unwrap()).unwrap_err().to_string();
    assert!(error.contains(message), "{error}");
}

#[rstest]
#[case("$var wire 4 ! d [4:7] $end", "d[7] d[6] d[5] d[4]")]
#[case("$var reg 2 ! d $end $var real 64 # v $end $var string 0 % s $end", "d[0] d[1]")]
#[case("$var wire 1 ! d [2] $end $var wire 1 # e[0:0] $end", "d[2] e")]
#[case("$var wire 4000000000 ! memory $end $var wire 1 # e $end", "e")]
fn variables_become_channels(#[case] variables: &str, #[case] names: &str) {
    let capture = open(format!("{variables} $enddefinitions $end")).unwrap();
    let found: Vec<_> = capture.channels().iter().map(|channel| channel.name()).collect();
    assert_eq!(found.join(" "), names);
}

#[rstest]
#[case("$timescale 1 fs $end", "#2500600", Time::ps(2501))]
#[case("$timescale\n100us\n$end", "#3", Time::us(300))]
#[case("", "#3.2", Time::ps(3200))]
fn stamps_follow_the_timescale(#[case] timescale: &str, #[case] stamp: &str, #[case] end: Time) {
    let capture =
        open(format!("{timescale} $var wire 1 ! e $end $enddefinitions $end #0 0! {stamp}"))
            .unwrap();
    assert_eq!(capture.notes().is_empty(), !timescale.is_empty());
    assert_eq!(capture.statistics().unwrap().length, Some(end));
}

#[rstest]
#[case("$scope module a $end\n".repeat(300), "line 257: over the limit of 256 nested scopes")]
#[case("$var wire 1024 ! a $end\n".repeat(500), "500000 channels")]
#[case(format!("$comment {}", "a".repeat(2 << 20)), "bytes in a word")]
#[case("$timescale 1 day $end".into(), "not a timescale")]
#[case("$var wire 1 ! e $end".into(), "truncated")]
fn bad_headers_are_refused(#[case] header: String, #[case] message: &str) {
    let error = failure(header);
    assert!(error.contains(message), "{error}");
}

#[test]
fn a_short_value_takes_the_rest_of_a_vector_low() {
    let dump =
        "$var wire 3 ! d $end $enddefinitions $end #0 b1 ! #1 b101 ! #2 bx ! #3 b0 ! #4 b0 !";
    let statistics = open(dump).unwrap().statistics().unwrap();
    assert_eq!(statistics.edges, [1, 0, 2]);
}

#[rstest]
#[case::declarations("$timescale 1ns $end".into(), " ".into())]
#[case::values(format!("{HEADER}#0 0! #1 $comment "), "a".repeat(999) + " ")]
#[case::rows("Time [s],E\n0,0\n1,1\n2,0\n".into(), format!("2,0{}\n", " ".repeat(999)))]
fn a_capture_whose_time_stands_still_is_refused(#[case] start: String, #[case] filler: String) {
    let error = failure(start + &filler.repeat((98 << 20) / filler.len()));
    assert!(error.contains("96 MiB in which time stands still"), "{error}");
}

const SERIAL: &str = "$var wire 1 ! sclk $end $var wire 1 !! sid $end $enddefinitions $end";

#[test]
fn a_missing_timescale_is_not_guessed_where_a_finer_one_would_make_sense() {
    let dump = format!("{SERIAL} #0 0! 0!! #100000 1! #200000 0!\n");
    let error = play(open(&dump).unwrap()).unwrap_err().to_string();
    assert!(error.contains("no timescale") && error.contains("--time-unit"), "{error}");
    let given = open_with(&dump, |format| format.time_unit = "1ps".parse().ok()).unwrap();
    assert_eq!(play(given).unwrap().1.end, Time::ns(200));
    let in_nanoseconds = open(dump.replace("000 ", " ")).unwrap();
    assert_eq!(play(in_nanoseconds).unwrap().1.end, Time::ns(200));
}

#[rstest]
#[case("1!", true)]
#[case("1!\n", false)]
#[case("1!!", false)]
fn a_last_code_that_may_be_cut_is_noted(#[case] end: &str, #[case] is_noted: bool) {
    let (_, notes) = changes_and_notes(open(format!("{SERIAL} #0 0! 0!! #5 {end}")).unwrap());
    assert_eq!(notes.contains("cut short"), is_noted, "{notes}");
}
