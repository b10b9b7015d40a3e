//! The tests that are ignored here run the real sigrok-cli.

#[cfg(unix)]
mod arming;
#[cfg(unix)]
mod broken_program;
mod live;
