//! Test a driver for an ST7920, T6963C or LC7981 module with no hardware.
//!
//! An [`Lcd`] hands out embedded-hal pins, SPI and delays that share one virtual clock and are
//! wired to an emulated module. The test then asserts on what the glass shows, and the datasheet's
//! rules are checked when the module is dropped.
//!
//! ```
//! use lcdproof_driver::{Frame, Interface, Lcd};
//!
//! let lcd = Lcd::new("yjd12864c-1", Interface::Serial);
//! let [reset, select] = lcd.pins(["RST", "CS"]);
//! let mut driver = st7920::ST7920::new(lcd.spi_device(), reset, Some(select), false);
//! driver.init(&mut lcd.delay()).unwrap();
//! driver.clear(&mut lcd.delay()).unwrap();
//! lcd.assert_frame(&Frame::new(128, 64));
//! ```

mod buffer;
mod delay;
mod error;
mod evidence;
mod lcd;
mod legacy;
mod pins;
mod session;
mod setup;
mod spi;
mod tape;
mod verdicts;
mod watchdog;

pub use buffer::Layout;
pub use delay::Delay;
pub use error::Error;
pub use lcd::Lcd;
pub use lcdproof_bus::{Interface, Line, Lines, Time};
pub use lcdproof_glass::{Frame, Glass};
pub use lcdproof_record::{RuleResult, TraceFindings, Verdict};
pub use pins::{DataBus, Pin};
pub use session::Session;
pub use setup::{Part, Setup};
pub use spi::{SpiBus, SpiDevice};

/// The guide's examples run as doctests.
#[cfg(doctest)]
#[doc = include_str!("../../../docs/drivers.md")]
struct Guide;
