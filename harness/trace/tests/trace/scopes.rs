//! Oscilloscopes' exports, in volts. The layouts are those of files that these makes wrote.

use lcdproof_bus::{Line, Time};
use lcdproof_trace::{Capture, Wiring};
use rstest::rstest;

use crate::support::{changes_and_notes, failure, open, open_with, request};

/// A serial bus at 25 MHz, from 1 us before the trigger. Each level lasts four samples.
fn rows(write: impl Fn(usize, f64, f64, f64) -> String) -> String {
    let volts = |is_high: bool| if is_high { 3.34 } else { -0.04 };
    let row = |i: usize| write(i, (i as f64 - 25.0) * 4e-8, volts(i & 4 != 0), volts(i & 8 != 0));
    (0..32).map(|index| row(index) + "\n").collect()
}

/// The time, the clock and the data of each change.
fn levels(capture: Capture, clock: &str, data: &str) -> Vec<(Time, bool, bool)> {
    let map = [format!("SCLK={clock}"), format!("SID={data}")];
    let wiring = Wiring::resolve(capture.channels(), &request(&map, &[])).unwrap();
    let mut levels = Vec::new();
    let mut keep = |changes: &[lcdproof_bus::Change]| {
        for change in changes.iter().filter(|change| !change.pins.undefined.contains(Line::SCLK)) {
            let is_high = |line| change.pins.high.contains(line);
            levels.push((change.at, is_high(Line::SCLK), is_high(Line::SID)));
        }
    };
    capture.stream(&wiring, &mut keep).unwrap();
    levels
}

const RIGOL: &str = "X,CH1,CH2,Start,Increment,\nSequence,Volt,Volt,-1.000000e-06,4.000000e-08\n";
const SIGLENT: &str = "Record Length,Analog:32\nSample Interval,CH1:0.00000004 CH2:0.00000004\n\
    Vertical Units,CH1:V CH2:V,,\nHorizontal Units,s,,\nModel Number,SDS1202X-E,,\n\n\
    Source,CH1,CH2\nSecond,Volt,Volt\n";
const SIGLENT_SCREEN: &str = "Record Length,Analog:32\nSample Rate,1000000000.0\n\
    Vertical Scale,CH1: 1.00 CH2: 1.00\nHorizontal Scale, 0.000010000\nSecond,Volt,Volt\n";

fn pod(clock: f64, data: f64) -> u8 {
    u8::from(clock > 1.0) | u8::from(data > 1.0) << 7
}

fn clipped(volts: f64, mark: &str) -> String {
    if volts > 1.0 { mark.to_owned() } else { volts.to_string() }
}

#[rstest]
#[case::rigol(RIGOL, rows(|i, _, a, b| format!("{i},{a:.2e},{b:.2e},")), ["CH1", "CH2"])]
#[case::rigol_with_pods(
    "X,CH1,D7-D0,D15-D8,Start,Increment,\nSequence,Volt,,,-1.000000e-06,4.000000e-08\n",
    rows(|i, _, a, b| format!("{i},{a:.2e},0x00,{:#04x},", pod(0.0, b))), ["CH1", "D15"])]
#[case::rigol_pods_as_floats(
    "Time(s),D7-D0,D15-D8,t0 = -1e-06s, tInc = 4e-08,\n",
    rows(|_, t, a, b| format!("{t:.6E},{:.6E},0.000000E+00,,", f64::from(pod(a, b)))), ["D0", "D7"])]
#[case::rigol_without_times(
    "CH1V,CH2V,t0 =-1.000000e-06, tInc = 4.000000e-08,\n",
    rows(|_, _, a, b| format!("{a:.6e},{b:.6e},,")), ["CH1", "CH2"])]
#[case::rigol_in_single_precision(
    "X,CH1,CH2,\nSecond,Volt,Volt,\n",
    rows(|_, t, a, b| format!("{:.7e},{a:.5e},{b:.5e},", t as f32)), ["CH1", "CH2"])]
#[case::rigol_units_in_names(
    "X,CH 1 (V),CH 2 (V)\n", rows(|_, t, a, b| format!("{t:.8},{a},{b}")), ["CH 1", "CH 2"])]
#[case::rigol_saved_again(
    "x,CH1,CH2,Remark,START,INCREMENT\nsequence,volt,volt,none,-1e-6,4e-8\n",
    rows(|i, _, a, b| format!("{i},{a},{b},ok,,")), ["CH1", "CH2"])]
#[case::siglent(SIGLENT, rows(|_, t, a, b| format!("{t:.11},{a:.5},{b:.5}")), ["CH1", "CH2"])]
#[case::siglent_screen(SIGLENT_SCREEN, rows(|_, t, a, b| format!("{t:.11},{a},{b}")), ["0", "1"])]
#[case::keysight(
    "x-axis,1,2\nsecond,Volt,Volt\n-1.080000E-06,,\n-1.040000E-06,,\n",
    rows(|_, t, a, b| format!("{t:+.6E},{:+.5}E-03,{}", a * 1e3, clipped(b, "+9.9E+37"))), ["1", "2"])]
#[case::picoscope(
    "Zeit;Kanal A;Kanal B\n(us);(V);(mV)\n\n",
    rows(|_, t, a, b| format!("{:.8};{a:.8};{:.8}", t * 1e6, b * 1e3).replace('.', ",")), ["Kanal A", "Kanal B"])]
#[case::picoscope_over_range(
    "Time,Channel A,Channel B\n(ms),(V),(V)\n\n",
    rows(|_, t, a, b| format!("{:.8},{},{}", t * 1e3, clipped(a, "∞"), clipped(b, "Infinity"))), ["Channel A", "Channel B"])]
#[case::picoscope_mixed(
    "Time,Channel A,D0,D1\n(us),(V),,\n\n",
    rows(|_, t, a, b| format!("{:.8},{a},0,{}", t * 1e6, u8::from(b > 1.0))), ["Channel A", "D1"])]
#[case::volts_in_cells("Time [s],A,B\n", rows(|_, t, a, b| format!("{t:.9},{a} V,{}mV", b * 1e3)), ["A", "B"])]
#[case::whole_volts("Time [s],A,B\n", rows(|_, t, a, b| format!("{t:.9},{:.0},{:.0}", a.abs(), b.abs())), ["A", "B"])]
fn every_layout_gives_the_same_edges(
    #[case] top: &str,
    #[case] rows: String,
    #[case] names: [&str; 2],
) {
    let capture = open(format!("{top}{rows}")).unwrap();
    assert_eq!(capture.sample_rate(), "25MHz".parse().ok());
    let expected = (0..8).map(|step| (Time::ns(step * 160 - 1000), step & 1 != 0, step & 2 != 0));
    assert_eq!(levels(capture, names[0], names[1]), expected.collect::<Vec<_>>());
}

/// One sample a microsecond on SCLK, beside an SID that rests low with a little noise.
fn clock(volts: impl IntoIterator<Item = f64>) -> String {
    let row = |(index, volts): (usize, f64)| format!("{index},{volts:.3},0.0{}\n", index % 7);
    format!(
        "Time [us],SCLK (V),SID (V)\n{}",
        volts.into_iter().enumerate().map(row).collect::<String>()
    )
}

fn edges_and_notes(table: &str, threshold: &str) -> (Vec<Time>, String) {
    let capture = open_with(table, |format| format.threshold = threshold.parse().ok()).unwrap();
    let (changes, notes) = changes_and_notes(capture);
    (changes[1..].iter().map(|change| change.at).collect(), notes)
}

#[rstest]
#[case(1.8, "0.9 V")]
#[case(3.3, "1.65 V")]
#[case(5.0, "2.5 V")]
fn the_threshold_is_halfway_and_stated(#[case] high: f64, #[case] threshold: &str) {
    // The record is idle for longer than the rows that are looked at first. The edge overshoots.
    let idle = std::iter::repeat_n(0.0, 21_000);
    let table = clock(idle.chain([high * 1.3, high, high, high, 0.0]));
    let (edges, notes) = edges_and_notes(&table, "");
    assert_eq!(edges, [21_000, 21_004].map(Time::us));
    assert!(notes.contains(&format!("threshold of {threshold} (halfway")), "{notes}");
}

#[rstest]
#[case("1V", &[4, 13])]
#[case("4200mV", &[8, 11])]
#[case("0.5V..3.5V", &[7, 13])]
#[case("6V", &[])]
fn the_threshold_can_be_set(#[case] threshold: &str, #[case] microseconds: &[i64]) {
    let volts = [0., 0., 0., 1., 2., 2.5, 3., 4., 5., 5., 5., 3., 1., 0., 0.];
    let (edges, notes) = edges_and_notes(&clock(volts), threshold);
    assert_eq!(edges, microseconds.iter().copied().map(Time::us).collect::<Vec<_>>());
    assert!(notes.contains("as given"), "{notes}");
}

#[test]
fn noise_on_a_slow_edge_is_one_edge_and_is_noted() {
    let edge = [1.3, 1.8, 1.5, 1.9, 1.6, 2.0];
    let table = clock([[0.0; 6], edge, [3.3; 6]].concat());
    let (edges, notes) = edges_and_notes(&table, "");
    assert_eq!(edges, [Time::us(12)]);
    assert!(notes.contains("taken as noise: 2 on `SCLK`"), "{notes}");
    assert!(notes.contains("on `SCLK`, takes 5 us"), "{notes}");
    assert_eq!(edges_and_notes(&table, "1.65V..1.65V").0, [7, 8, 9, 10, 11].map(Time::us));
    let (_, notes) = edges_and_notes(&clock([0.0, 0.0, 3.3, 3.3, 0.0]), "");
    assert!(!notes.contains("noise") && !notes.contains("slowest"), "{notes}");
}

#[rstest]
fn a_column_of_zeros_can_turn_out_as_levels_or_as_volts(#[values("1.0", "3.3")] high: &str) {
    let row = |index: usize| format!("{index},{},0.0\n", ["0.1", "3.3"][index % 2]);
    let table = format!(
        "Time [us],SCLK,SID\n{}21000,0.1,{high}\n",
        (0..21_000).map(row).collect::<String>()
    );
    assert_eq!(open(table).unwrap().statistics().unwrap().edges, [21_000, 1]);
}

#[test]
fn what_is_not_volts_is_left_out() {
    let table = rows(|i, t, a, _| format!("{i},{t:.9},{a},{a},{}", a * 1e3));
    let capture = open(format!("Row,Time [s],SCLK,Load (mA),ADC\n{table}")).unwrap();
    assert_eq!(capture.channels().len(), 1);
    assert!(capture.notes().concat().contains("left out: `Row`, `Load (mA)`, `ADC`"));
}

#[test]
fn an_export_that_is_cut_short_is_refused_or_noted() {
    let whole = format!("{RIGOL}{}", rows(|i, _, a, b| format!("{i},{a:.3},{b:.3}")));
    assert!(failure(&whole[..whole.len() - 4]).contains("`3.`, is cut short"));
    assert!(failure(&whole[..whole.len() - 7]).contains("no level for `CH2`"));
    let short = SIGLENT.replace(":32", ":14000").replace("Source,CH1,CH2", "Source,SCLK,SID");
    let capture = open(short + &rows(|_, t, a, b| format!("{t:.11},{a},{b}"))).unwrap();
    assert!(changes_and_notes(capture).1.contains("fewer than its record length"));
}

#[test]
fn damage_to_an_export_never_panics() {
    let mut random = fastrand::Rng::with_seed(11);
    let pieces =
        ["", ",", ";", "\n", "-", ".", "e99", "0x", "(", "\u{b5}", "9999999999999999999999"];
    let values = rows(|i, t, a, b| format!("{i},{a:.2e},{:#04x},{t}", pod(a, b)));
    for top in [RIGOL, SIGLENT, "Time,A,D7-D0,tInc = 4e-08\n(us),(mV),,\n"] {
        for _ in 0..300 {
            let mut file = format!("{top}{}", &values[..200]).into_bytes();
            for _ in 0..3 {
                let at = random.usize(..file.len());
                file.splice(at..=at, pieces[random.usize(..pieces.len())].bytes());
            }
            if let Ok(capture) = open(file) {
                let channels = capture.channels().len();
                assert!(capture.statistics().ok().is_none_or(|all| all.edges.len() == channels));
            }
        }
    }
}
