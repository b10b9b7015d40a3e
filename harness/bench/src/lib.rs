//! Benches: a real module behind the RP2040 bridge, perhaps watched by a logic analyzer.
//!
//! [`Bench::open`] turns a [`BenchFile`] into a target for specs. [`Simulator`] stands in for the
//! board and the module, underneath everything else.

mod bench;
mod bridge;
mod burst;
mod capture;
mod commanded;
mod doctor;
mod error;
mod file;
mod flash;
mod link;
mod method;
mod pinout;
mod plan;
mod self_test;
mod simulate;
mod stimulus;
mod strobes;
mod tape;
mod watch;

pub use bench::{Bench, Keep};
pub use burst::Burst;
pub use doctor::{Component, Observation, UDEV_RULES, diagnose};
pub use error::BenchError;
pub use file::BenchFile;
pub use flash::{FlashError, FlashTarget, Flashed, flash, flash_built_in};
pub use link::Wire;
pub use pinout::Pinout;
pub use plan::STEP;
pub use self_test::SelfTest;
#[cfg(unix)]
pub use simulate::Pty;
pub use simulate::{BenchFault, Simulator, UnknownBenchFault};
