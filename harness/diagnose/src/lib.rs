//! Finds an LCD bus in a raw capture, and says why its display is wrong.
//!
//! One mechanism does both. Each controller can score how much sense a stream of bytes makes to it.
//! [`detect`] looks for the channel map with the best score. [`Diagnosis`] undoes each possible
//! mistake of wiring or format, and names one whose undoing raises the score by more than chance
//! could. Both look only at the opening of a trace, so their cost does not grow with its length.

mod detect;
mod dialect;
mod explain;
mod i2c;
mod mistake;
mod reading;
mod sample;
mod search;
mod sense;

pub use detect::{Candidate, Detection, Doubt, detect};
pub use explain::Diagnosis;
pub use sample::Sample;
