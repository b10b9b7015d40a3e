//! FST dumps from real writers, whole and damaged.

use std::{
    io::Write,
    path::{Path, PathBuf},
};

use lcdproof_bus::Time;
use lcdproof_trace::{Capture, OpenOptions};
use rstest::rstest;

use crate::support::{failure, open, play};

fn path(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fst").join(name)
}

fn bytes(name: &str) -> Vec<u8> {
    std::fs::read(path(name)).unwrap()
}

fn from_file(name: &str) -> Capture {
    Capture::open(path(name), &OpenOptions::default()).unwrap()
}

#[rstest]
fn a_dump_gives_what_the_same_simulation_gives_as_vcd(
    #[values("icarus.fst", "lz4.fst", "fastlz.fst", "zlib.fst", "wrapped.fst")] name: &str,
) {
    let (fst, vcd) = (from_file(name), from_file("bus.vcd"));
    assert_eq!((fst.format(), fst.exact_step()), ("FST", Some(Time::ps(1))));
    assert_eq!(fst.channels(), vcd.channels());
    let expected = play(vcd).unwrap();
    // Each of the 21 writes has four changes, and the first E rises at 1200.5 ns.
    assert_eq!((expected.0.len(), expected.0[2].at), (1 + 21 * 4, Time::ps(1_200_500)));
    assert_eq!(play(fst).unwrap(), expected);
    assert_eq!(play(open(bytes(name)).unwrap()).unwrap(), expected, "through a pipe");
    assert_eq!(from_file(name).statistics().unwrap(), from_file("bus.vcd").statistics().unwrap());
}

#[test]
fn a_dump_may_be_gzipped() {
    let mut zipped = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    zipped.write_all(&bytes("lz4.fst")).unwrap();
    let played = play(open(zipped.finish().unwrap()).unwrap()).unwrap();
    assert_eq!(played, play(from_file("bus.vcd")).unwrap());
}

#[rstest]
fn a_dump_that_is_cut_anywhere_is_refused(#[values("icarus.fst", "wrapped.fst")] name: &str) {
    let whole = bytes(name);
    for length in 18..whole.len() {
        let error = failure(&whole[..length]);
        assert!(error.contains("truncated"), "at {length}: {error}");
    }
}

/// A panic fails this test, and a huge allocation or an endless loop would end it.
#[rstest]
fn damage_to_any_byte_is_survived(
    #[values("icarus.fst", "lz4.fst", "fastlz.fst", "zlib.fst")] name: &str,
) {
    let whole = bytes(name);
    let mut refused = 0;
    for index in 0..whole.len() {
        for byte in [0x00, 0xFF, whole[index] ^ 0x41] {
            let mut damaged = whole.clone();
            damaged[index] = byte;
            refused += usize::from(open(damaged).and_then(Capture::statistics).is_err());
        }
    }
    assert!(refused > whole.len() / 2, "{refused}");
}
