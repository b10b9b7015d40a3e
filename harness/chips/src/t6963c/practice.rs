//! What working T6963C drivers do that the datasheet forbids.

use lcdproof_bus::{Param, Time};

use crate::{Practice, practice::Typical};

pub(super) const COMMON: &[Practice] = &[Practice {
    rule: "status-check",
    // The chip takes at most one byte in 16 clocks: 3.3 or 4.1 us with the two usual crystals.
    floor: Some(Time::us(4)),
    summary: "Drivers tie /RD high and leave time between bytes, where the datasheet asks for a \
              status read before each.",
    evidence: &[
        "U8g2 never reads the status, and has /RD tied high: \
         https://github.com/olikraus/u8g2/issues/190",
        "Rasp-T6963C does the same with a short sleep for each byte: \
         https://github.com/Orabig/Rasp-T6963C",
        "The chip takes at most one byte in 16 clocks, about 4 us: T6963C datasheet p. 5",
    ],
    risk: "A byte that comes while the chip is busy is lost. Commands can take 8 us, longer at \
           the end of a display line, and up to 80 us with a slow crystal.",
}];

/// A byte takes 16 clocks at 4.915 MHz, the crystal that scans 40 columns and 128 rows at 60 Hz.
/// zoomx/arduino-t6963c moves C/D in the same port write that ends the strobe.
pub(super) const TYPICAL: Typical =
    Typical { busy: Some(Time::ns(3_300)), timing: &[(Param::AddressHold, Time::ZERO)] };
