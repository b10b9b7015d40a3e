//! What lcdproof and its bridge say to each other.
//!
//! The host sends one [`Request`] at a time and repeats it until the [`Reply`] with the same
//! [`Header`] comes. The bridge acts on each sequence number once, and answers a repeat from
//! memory, so that no loss or repeat on the link ever repeats a bus write.

#![cfg_attr(not(test), no_std)]

mod frame;
mod macros;
mod message;
mod waveform;

pub use frame::{Frame, Header, MAX_BODY, MAX_FRAME, Receiver, TooLong, encode_frame};
pub use macros::{Item, MACRO_SLOTS, MAX_MACRO_OPS};
pub use message::{
    Description, Ending, Fault, Greeting, Hazard, Packed, Reply, Report, Request, protocol_of,
};
pub use waveform::{Check, Op, Pattern, Recording, Signals, Wiring, limits};

/// Goes up when a message changes its bytes or its meaning. A new request needs no new version:
/// firmware that lacks it answers [`Fault::Malformed`], and the session goes on.
pub const VERSION: u16 = 1;

/// How long the bridge keeps driving the bus after the host's last frame.
pub const HOST_TIMEOUT_US: u64 = 2_000_000;

/// How the bridge shows itself on USB.
pub mod usb {
    /// Raspberry Pi's vendor id.
    pub const VENDOR_ID: u16 = 0x2E8A;
    /// Their id for any RP2040 that is a plain serial port. [`PRODUCT`] tells a bridge apart.
    pub const PRODUCT_ID: u16 = 0x000A;
    pub const PRODUCT: &str = "lcdproof bridge";
    /// The start of the serial number, which tells a bridge apart where the system does not show
    /// [`PRODUCT`]. The flash chip's unique id follows, as 16 hexadecimal digits.
    pub const SERIAL_PREFIX: &str = "LCDPROOF";
}
