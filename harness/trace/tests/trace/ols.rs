use lcdproof_bus::Time;
use rstest::rstest;

use crate::support::{failure, open};

const SAMPLES: &str = "00000000@0\n00000101@10\n00000200@20\n";

#[rstest]
#[case(";Channels: 2\n;EnabledChannels: 255\n", &["Channel 0", "Channel 1"], &[2, 0])]
#[case(";Channels: 2\n;EnabledChannels: 65280\n", &["Channel 8", "Channel 9"], &[2, 1])]
#[case(";Channels: 1\r\n;EnabledChannels: -1\r\n;Cursor0: 5\r\n\r\n", &["Channel 0"], &[2])]
fn the_enabled_bits_are_the_channels(
    #[case] header: &str,
    #[case] names: &[&str],
    #[case] edges: &[u64],
) {
    let capture = open(format!(";Rate: 1000000\n;AbsoluteLength: 50\n{header}{SAMPLES}")).unwrap();
    assert_eq!(capture.channels().iter().map(|channel| channel.name()).collect::<Vec<_>>(), names);
    let statistics = capture.statistics().unwrap();
    assert_eq!((statistics.edges.as_slice(), statistics.length), (edges, Some(Time::us(50))));
}

#[test]
fn a_capture_by_an_outside_clock_has_no_rate() {
    let error = open(format!(";Rate: -1\n{SAMPLES}")).unwrap().require_times().unwrap_err();
    assert!(error.to_string().contains("--sample-rate"));
}

#[rstest]
#[case(format!(";Size: 4\n{SAMPLES}"), "it has 3 of its 4 samples")]
#[case(format!(";Rate: 1000\n{SAMPLES}00000000@3"), "line 5: the capture is truncated")]
#[case(format!(";Rate: 1000\n{SAMPLES}0000"), "line 5: the capture is truncated")]
#[case(format!(";Rate: 1000\n{SAMPLES}00000000@3\n"), "line 5: time runs backwards")]
#[case(format!(";Rate: 1000\n{SAMPLES}g@30\n"), "line 5: the capture is corrupt: `g@30`")]
#[case(format!(";Rate: fast\n{SAMPLES}"), "line 1: the capture is corrupt: `Rate`")]
#[case(";Rate: 1000\n".into(), "empty")]
fn bad_files_are_refused_with_their_place(#[case] file: String, #[case] message: &str) {
    let error = failure(file);
    assert!(error.contains(message), "{error}");
}
