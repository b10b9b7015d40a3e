//! The bridge's behaviour, apart from its hardware: the firmware and the simulator both run this.
//!
//! A batch is loaded whole and then played by an [`Engine`] with no help from the processor, as if
//! every poll were ready at once. The [`Executor`] steps in only where the bus is idle and a
//! longer wait is harmless: between batches, and between two attempts of a poll.

#![no_std]

mod batch;
mod bus;
mod engine;
mod interlock;
mod macros;
mod session;

pub use engine::{Bookmark, Engine, Progress};
pub use interlock::Interlock;
pub use session::Executor;
