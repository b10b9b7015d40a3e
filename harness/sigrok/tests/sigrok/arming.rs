//! Scripts that stand in for sigrok-cli on drivers that send their header early, late, or with
//! frame markers.

use std::{fs, path::Path};

use lcdproof_bus::Time;
use lcdproof_sigrok::{Analyzer, Delivery, Length};
use lcdproof_trace::{Capture, OpenOptions};
use rstest::rstest;

use crate::broken_program::{installed, settings};

const EIGHT_SAMPLES: Length = Length::For(Time::us(8));
const HEADER: &str = "echo 'cli: Received SR_DF_HEADER.' >&2";

#[rstest]
#[case::fx2lafw(HEADER)]
#[case::kingst(&format!("{HEADER}; echo FRAME-BEGIN"))]
fn what_comes_before_the_samples_does_not_arm(#[case] opening: &str) {
    let folder = tempfile::tempdir().unwrap();
    let capture = format!("{opening}; sleep 0.3; touch sampling; printf abcdefgh");
    let analyzer = Analyzer::connect(settings(folder.path(), "1000000", &capture)).unwrap();
    let recording = analyzer.arm(EIGHT_SAMPLES, &folder.path().join("kept.sr")).unwrap();
    assert!(folder.path().join("sampling").exists());
    assert_eq!(recording.finish().unwrap(), 8);
}

#[test]
fn frame_markers_are_not_taken_for_samples() {
    let folder = tempfile::tempdir().unwrap();
    // Bit 0 rises once. The last sample is also the first letter of a marker.
    let capture = "echo FRAME-BEGIN; printf FFFF; echo FRAME-END; echo FRAME-BEGIN; printf EEEF";
    let analyzer = Analyzer::connect(settings(folder.path(), "1000000", capture)).unwrap();
    let kept = folder.path().join("kept.sr");
    assert_eq!(analyzer.arm(EIGHT_SAMPLES, &kept).unwrap().finish().unwrap(), 8);
    let statistics = Capture::open(&kept, &OpenOptions::default()).unwrap().statistics().unwrap();
    assert_eq!(statistics.edges, [2, 2]);
}

/// A device that takes a while to start, says `ready`, and sends nothing until its capture is over.
/// The file `edge` triggers it, but only once it is sampling.
fn buffered(folder: &Path, continuous: &str, ready: &str) -> Analyzer {
    let script = format!(
        "case \"$*\" in\n\
         *--get=continuous*) {continuous}; exit;;\n\
         *--get=captureratio*) echo 0; exit;;\n\
         *--get*) echo 1000000; exit;;\n\
         *--continuous*) echo 'This device does not support continuous sampling.' >&2; exit 1;;\n\
         esac\n\
         sleep 0.3; rm -f edge; {ready}\n\
         case \"$*\" in *--triggers*)\n\
         echo \"$*\" > arguments; until [ -e edge ]; do sleep 0.01; done;;\n\
         esac\n\
         {HEADER}; echo 'cli: Received SR_DF_LOGIC (1000 bytes, unitsize = 1).' >&2\n\
         printf %01000d 0"
    );
    Analyzer::connect(installed(folder, &script)).unwrap()
}

#[rstest]
#[case::dslogic("echo false", "echo 'sr: dreamsourcelab-dslogic: Getting trigger.' >&2")]
#[case::a_driver_that_says_nothing("exit 1", ":")]
fn a_buffered_device_is_armed_before_its_header(#[case] continuous: &str, #[case] ready: &str) {
    let folder = tempfile::tempdir().unwrap();
    let kept = folder.path().join("kept.sr");
    let mut analyzer = buffered(folder.path(), continuous, ready);
    assert_eq!(analyzer.try_out(&kept).unwrap(), Delivery::Buffered);
    let recording = analyzer.triggered_by("D1=1").arm(EIGHT_SAMPLES, &kept).unwrap();
    fs::write(folder.path().join("edge"), "").unwrap();
    assert_eq!(recording.finish().unwrap(), 8);
    let arguments = fs::read_to_string(folder.path().join("arguments")).unwrap();
    assert!(arguments.contains("captureratio=1") && arguments.contains("D1=1"), "{arguments}");
}
