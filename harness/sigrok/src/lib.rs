//! Live capture from any logic analyzer that sigrok-cli drives.
//!
//! [`Analyzer::connect`] finds the device and proves its sample rate. [`Analyzer::arm`] returns
//! once it is sampling, and [`Recording::finish`] once everything up to that call is on disk.
//! [`PretendAnalyzer`] stands in for the hardware, underneath the real sigrok-cli.

mod analyzer;
mod error;
mod markers;
mod pretend;
mod process;
mod recording;
mod store;
mod supervisor;
mod trial;

pub use analyzer::{Analyzer, Device, Length, Settings, scan};
pub use error::AnalyzerError;
pub use pretend::{Mishap, PretendAnalyzer};
pub use recording::{Recording, Stopper};
pub use trial::Delivery;

/// The program's name on the `PATH`.
pub const PROGRAM: &str = "sigrok-cli";
