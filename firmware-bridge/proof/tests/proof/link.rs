//! How long the image keeps the module waiting between two batches, in rp2040-emu.

use std::path::Path;

use lcdproof_bench::{Bench, BenchFile, Keep};
use lcdproof_bridge_build::{Route, build};
use lcdproof_bridge_proof::Board;
use lcdproof_bridge_protocol::limits::MAX_STEPS;
use lcdproof_bus::{Time, Transfer};
use lcdproof_spec::{Script, Target, part_with, probe};
use lcdproof_yaml::Source;
use rstest::rstest;

/// The longest that the bus is idle in a program of several full batches, for each step of one.
/// It is a count of simulated cycles, for the report of one batch and the loading of the next.
fn idle_time_for_each_step(flash: &[u8], module: &str, interface: &str) -> Time {
    let text = format!("format: 1\nmodule: {module}\ninterface: {interface}");
    let file = BenchFile::parse(&Source::new("bench", &text), Path::new("")).unwrap();
    let part = part_with(&file.profile, &file.supply, &[]).unwrap();
    let board = Board::boot(flash, &file.profile, file.interface, &part);
    let mut bench = Bench::on_wire(&file, board.clone(), Keep::Nothing).unwrap();

    let mut script = Script::new(file.rig(), bench.abilities().step);
    let mut random = fastrand::Rng::with_seed(1);
    script.send((0..MAX_STEPS / 7).map(|_| Transfer::write(random.u8(..))));
    let outcome = probe(&mut bench, file.rig(), script.finish()).unwrap();
    assert_eq!((outcome.refusal, outcome.stalled_at), (None, None));

    let trace = board.take_findings().trace;
    let later = trace[trace.len() / 4..].windows(2).map(|pair| pair[1].at - pair[0].at);
    later.max().unwrap() / MAX_STEPS as i64
}

/// The estimate of a unit's time in `cargo bench --bench link` rests on this figure.
#[rstest]
#[case("wg240128a", "8bit")]
#[case("cfag240128d", "8bit")]
#[case("yjd12864c-1", "4bit")]
fn the_firmware_takes_about_a_microsecond_a_step(#[case] module: &str, #[case] interface: &str) {
    let time = idle_time_for_each_step(&crate::flash(), module, interface);
    assert!((Time::ns(100)..Time::ns(1200)).contains(&time), "{time}");
}

#[test]
#[ignore = "needs the firmware toolchain"]
fn an_image_built_on_this_machine_works_too() {
    let flash = crate::flash_of(build(Route::choose().unwrap()).unwrap());
    assert!(idle_time_for_each_step(&flash, "wg240128a", "8bit") < Time::us(2));
}
