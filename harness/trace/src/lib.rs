//! Captures from logic analyzers and simulators, as streams of pin changes.
//!
//! [`Capture::open`] finds a file's format and its channels, [`Wiring::resolve`] says which
//! channel is which line, and [`Capture::stream`] plays the lines in constant memory.
//! Without the default feature `captures` there is only [`VcdWriter`].

mod vcd_writer;
pub use vcd_writer::VcdWriter;

#[cfg(feature = "captures")]
mod archive;
#[cfg(feature = "captures")]
mod capture;
#[cfg(feature = "captures")]
mod channel;
#[cfg(feature = "captures")]
mod detect;
#[cfg(feature = "captures")]
mod dump;
#[cfg(feature = "captures")]
mod error;
#[cfg(feature = "captures")]
mod fst;
#[cfg(feature = "captures")]
mod glitch;
#[cfg(feature = "captures")]
mod grid;
#[cfg(feature = "captures")]
mod input;
#[cfg(feature = "captures")]
mod limits;
#[cfg(feature = "captures")]
mod ols;
#[cfg(feature = "captures")]
mod opening;
#[cfg(feature = "captures")]
mod options;
#[cfg(feature = "captures")]
mod rate;
#[cfg(feature = "captures")]
mod saleae;
#[cfg(feature = "captures")]
mod samples;
#[cfg(feature = "captures")]
mod source;
#[cfg(feature = "captures")]
mod table;
#[cfg(feature = "captures")]
mod vcd;
#[cfg(feature = "captures")]
mod wiring;

#[cfg(feature = "captures")]
pub use archive::{SessionWriter, SrWriter};
#[cfg(feature = "captures")]
pub use capture::{Capture, OpenOptions, Statistics, StreamSummary};
#[cfg(feature = "captures")]
pub use channel::{Channel, Labels};
#[cfg(feature = "captures")]
pub use error::{Place, Problem, TraceError};
#[cfg(feature = "captures")]
pub use input::Progress;
#[cfg(feature = "captures")]
pub use opening::ChannelLevels;
#[cfg(feature = "captures")]
pub use options::{Base, FormatOptions, OptionError, Threshold, TimeUnit};
#[cfg(feature = "captures")]
pub use samples::{SampleLayout, Sampler};
#[cfg(feature = "captures")]
pub use wiring::{PartialWiring, Suggestion, Wiring, WiringError, WiringRequest};
