//! The C interface. `include/lcdproof.h` is generated from it, and opens with the rules for
//! pointers that every function here relies on.

#![allow(unsafe_code, clippy::missing_safety_doc)]

mod arguments;
mod boundary;
mod buffer;
mod module;
mod pins;
mod results;

pub use boundary::*;
pub use buffer::*;
pub use module::*;
pub use pins::*;
pub use results::*;
