//! The controllers, and an emulator of modules built from them.
//!
//! Each controller is one folder and one entry in [`CONTROLLERS`]. A folder holds the chip's
//! behaviour (its model), what a watcher of its bus can tell (its monitor), how a host drives it,
//! and the ways in which a faulty one goes wrong.

mod allowance;
mod contradiction;
mod controller;
pub mod diagnosis;
mod emulator;
mod exercise;
mod fault;
mod host;
mod inspection;
mod memory;
mod model;
mod monitor;
mod panel;
mod part;
mod picture;
mod practice;
mod profile;
pub mod rule;
mod twist;

mod lc7981;
mod st7920;
mod t6963c;

pub use allowance::{Allowances, AllowedRule, NoFloor};
pub use controller::{Busy, Controller, Region};
pub use emulator::Emulator;
pub use exercise::{Chore, Drawing, Exercises, RamStep};
pub use fault::{Fault, FaultClass};
pub use host::{Field, Form, StartUpStep};
pub use inspection::{Appearance, BlemishLimit, CurrentLimit, Inspection, SizeClass};
pub use memory::CellDefect;
pub use model::Straps;
pub use monitor::{Findings, Monitor, Ready, Start};
pub use panel::{Geometry, Panels, Scan, parse_size};
pub use part::{Part, WireDefect};
pub use picture::{Effect, Guess, RamKind, ShownRam, Since, Unwritten};
pub use practice::{COMMON_PRACTICE, Practice};
pub use profile::{BusyTime, Charset, Connector, Profile, Supply};

/// Every controller that lcdproof knows.
pub static CONTROLLERS: [&Controller; 3] = [&st7920::ST7920, &t6963c::T6963C, &lc7981::LC7981];
