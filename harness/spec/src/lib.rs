//! Specs: reading them, turning their cases into pin programs, and judging what a target makes of those.

mod budget;
mod compile;
mod coverage;
mod emulated;
mod faults;
mod format;
mod guard_band;
mod judge;
mod method;
mod mutate;
mod run;
mod schema;
mod suite;
mod target;
mod validate;

pub use compile::{Plan, Script, Unrunnable, probe};
pub use coverage::{ClauseCoverage, Coverage};
pub use emulated::{Emulated, emulate};
pub use faults::{FaultError, UnknownFault, part_with};
pub use format::{Clause, Level};
pub use guard_band::GuardBand;
pub use method::{TestMethod, Uncertainty};
pub use mutate::{FaultResult, Mutation, mutate};
pub use run::{Job, NothingSelected, Selection, run_job};
pub use schema::schema;
pub use suite::{Case, Suite};
pub use target::{Abilities, BenchError, Outcome, Rig, Target};
