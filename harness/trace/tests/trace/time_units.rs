//! The unit and the rate of a table's times are read wherever they stand, and never guessed.

use lcdproof_bus::Time;
use lcdproof_trace::Capture;
use rstest::rstest;

use crate::support::{changes_and_notes, failure, open, open_with};

const MICROSECONDS: &str = "0.000,0,1\n1.210,1,1\n1.310,0,0\n31.030,1,0\n";
const NANOSECONDS: [i64; 4] = [0, 1210, 1310, 31030];

fn times(capture: Capture) -> Vec<Time> {
    changes_and_notes(capture).0.iter().map(|change| change.at).collect()
}

#[test]
fn microseconds_are_found_in_any_spelling_and_place() {
    let tops = [
        "Time (usec),SCLK,SID",
        "Time [µs],SCLK,SID",
        "TIME (μSec.),SCLK,SID",
        "Time (Âµs),SCLK,SID",
        "Time in microseconds,SCLK,SID",
        "time_us,SCLK,SID",
        "timeUs,SCLK,SID",
        "t/us,SCLK,SID",
        "Time (us) from trigger,SCLK,SID",
        "Time from trigger in us,SCLK,SID",
        "Time [1000 ns],SCLK,SID",
        "Time (x1e-6 s),SCLK,SID",
        "Zeit/µs,SCLK,SID",
        "microseconds,SCLK,SID",
        "# Timestamp <us>,SCLK,SID",
        "Time,SCLK,SID\n(us),,\n",
        "Time,SCLK,SID\nus,,",
        "Time,SCLK,SID\nusec,bit,bit",
        "Temps,SCLK,SID\n[µs],[V],[V]",
        "Time unit: us\nTime,SCLK,SID",
        "Time unit: us\nTime [usec],SCLK,SID",
        "Horizontal Units,ms\n\nTime [us],SCLK,SID",
        "Horizontal Units,us\n\nTIME,SCLK,SID",
    ];
    for top in tops {
        let capture =
            open(format!("{top}\n{MICROSECONDS}")).unwrap_or_else(|e| panic!("{top}: {e}"));
        assert_eq!(times(capture), NANOSECONDS.map(Time::ns), "{top}");
    }
}

#[rstest]
#[case::each_cell("Times;SCLK;SID\n0 ns;0;1\n1.210 us;1;1\n1,310 µs;0;0\n0.031 030 ms;1;0\n")]
#[case::cell_before_heading("Time [s],SCLK,SID\n0,0,1\n1210ns,1,1\n1310ns,0,0\n31030ns,1,0\n")]
#[case::tens("Time [10ns],SCLK,SID\n0,0,1\n121,1,1\n131,0,0\n3103,1,0\n3110,1,0\n4000,1,0\n")]
#[case::last("SCLK,SID,t_ns\n0,1,0\n1,1,1210\n0,0,1310\n1,0,31030\n")]
#[case::only_seconds_fit(
    "Time,SCLK,SID\n0,0,1\n1.21e-6,1,1\n1.31e-6,0,0\n3.103e-5,1,0\n3.11e-5,1,0\n4e-5,1,0\n"
)]
fn other_units_give_the_same_times(#[case] table: &str) {
    assert_eq!(times(open(table).unwrap()), NANOSECONDS.map(Time::ns));
}

#[rstest]
#[case("Sample rate: 100 MHz")]
#[case("Sample rate (MHz): 100")]
#[case("Sample Rate,100000000.0")]
#[case("Sample rate: 100,000,000 Hz")]
#[case("Sample Interval,1.000000E-08")]
fn sample_numbers_count_at_the_stated_rate(#[case] title: &str) {
    let table = format!("{title}\nSample #,SCLK,SID\n-100,0,1\n21,1,1\n31,0,0\n3003,1,0\n");
    assert_eq!(times(open(table).unwrap()), NANOSECONDS.map(|ns| Time::ns(ns - 1000)));
}

#[rstest]
#[case("500,000 Hz", "500kHz".parse().ok())]
#[case("1.2e7Hz", "12MHz".parse().ok())]
#[case("1000000.000", "1MHz".parse().ok())]
#[case("1,5 MHz", "1.5MHz".parse().ok())]
#[case("1,500 kHz", None)]
fn a_comma_never_slows_a_rate(#[case] text: &str, #[case] rate: Option<lcdproof_bus::SampleRate>) {
    let capture = open(format!("Sample rate: {text}\nSCLK;SID;CS\n0;1;1\n1;1;1\n")).unwrap();
    assert_eq!(capture.sample_rate(), rate);
}

#[rstest]
#[case("Sample Interval (ns),10", Some("100MHz"))]
#[case("Sample Interval,10 ns", Some("100MHz"))]
#[case("Sampling period: 10 ns", Some("100MHz"))]
#[case("Time unit: us\nSample interval: 0.01", Some("100MHz"))]
#[case("Sample interval: 1e-8", Some("100MHz"))]
#[case("Sample interval: 0.01 s", Some("100Hz"))]
#[case("Sample interval: 0.01", None)]
#[case("Sample rate: 100 Hz", Some("100Hz"))]
#[case("META samplerate: 100", Some("100Hz"))]
#[case("Sample rate: 100", None)]
fn a_title_never_gives_a_slow_rate_by_a_guess(#[case] title: &str, #[case] rate: Option<&str>) {
    let capture = open(format!("{title}\nSCLK,SID,CS\n0,1,1\n1,1,1\n0,1,1\n")).unwrap();
    assert_eq!(capture.sample_rate(), rate.map(|rate| rate.parse().unwrap()));
    assert_eq!(capture.channels()[0].name(), "SCLK");
}

#[test]
fn a_time_column_for_each_channel_is_read_only_if_they_agree() {
    let table = "Time1 (us),SCLK,Time2 (us),SID\n0,0,0,1\n10.00,1,10.00,1\n20.00,0,20.00,0\n";
    assert_eq!(times(open(table).unwrap()), [0, 10, 20].map(Time::us));
    let error = failure(table.replace("0,20.00", "0,20.05"));
    assert!(error.contains("columns 1 and 3 hold different times"), "{error}");
}

#[rstest]
#[case("Time,SCLK,SID", "have no unit")]
#[case("Zeit,SCLK,SID", "have no unit")]
#[case("Time (ticks),SCLK,SID", "unknown unit `ticks`")]
#[case("Time (?s),SCLK,SID", "unknown unit `?s`")]
#[case("Time [25 ns],SCLK,SID", "unknown unit `25 ns`")]
#[case("Time,SCLK,SID\n(min),,", "unknown unit `min`")]
#[case("Time [s],SCLK,SID\n(us),,", "two units")]
#[case("Time unit: us\nTime [s],SCLK,SID", "two units, `us` and `Time [s]`")]
#[case("Time unit: us\nTime,SCLK,SID\n(ms),,", "two units, `us` and `ms`")]
fn a_doubtful_unit_is_refused_until_it_is_given(#[case] top: &str, #[case] cause: &str) {
    let table = format!("{top}\n{MICROSECONDS}");
    let error = failure(&table);
    assert!(error.contains(cause) && error.contains("--time-unit"), "{error}");
    let given = open_with(&table, |format| format.time_unit = "us".parse().ok()).unwrap();
    assert_eq!(times(given), NANOSECONDS.map(Time::ns));
}

#[rstest]
fn a_channel_is_not_taken_for_the_time(#[values("TX", "TS", "T_CLK", "PS", "Timer")] name: &str) {
    let capture = open(format!("{name},SCLK,SID\n0,0,1\n1,1,1\n")).unwrap();
    assert_eq!(capture.channels()[0].name(), name);
}

#[test]
fn times_with_too_few_digits_lower_the_rate() {
    // Four digits leave 10 ns at first, and 1 us from 1 ms on.
    let nanoseconds = [10_010, 10_020, 10_050].into_iter().chain((1..20).map(|n| n * 333_330));
    let row = |(index, ns): (usize, i32)| format!("{:.3e},{},1\n", f64::from(ns) / 1e9, index % 2);
    let rows: String = nanoseconds.enumerate().map(row).collect();
    for title in ["", "Sample rate: 100 MHz\n"] {
        let capture = open(format!("{title}Time [s],SCLK,SID\n{rows}")).unwrap();
        assert_eq!(capture.sample_rate(), "1MHz".parse().ok());
        assert!(capture.notes()[0].contains("rounded to 1 us"));
    }
}

#[test]
fn times_that_lose_their_digits_late_are_refused() {
    // Six digits leave 10 ns up to 10 ms.
    let row = |index: i32| format!("{:.5e},{},1\n", f64::from(index) * 1e-8, index % 2);
    let table = format!("Time [s],SCLK,SID\n{}", (0..21_000).map(row).collect::<String>());
    assert!(open(format!("{table}9.99999e-3,0,0\n")).unwrap().statistics().is_ok());
    let error = failure(format!("{table}1.00001e-2,0,0\n"));
    assert!(error.contains("from 10 ms on") && error.contains("--sample-rate"), "{error}");
}
