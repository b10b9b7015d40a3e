//! What working ST7920 drivers do that the datasheet forbids.

use lcdproof_bus::{Param, Time};

use crate::{Practice, practice::Typical};

pub(super) const COMMON: &[Practice] = &[
    Practice {
        rule: "exec-time",
        // A byte takes 16 us at 1 MHz. The rest is room for the host's clock and the analyzer's.
        floor: Some(Time::us(15)),
        summary: "Drivers send a byte every 16 to 20 us, where the datasheet asks for 72 us.",
        evidence: &[
            "U8g2 sends data with no pause at 1 MHz, which is 16 us a byte: \
             https://github.com/olikraus/u8g2, csrc/u8x8_d_st7920.c and csrc/u8x8_cad.c",
            "Klipper waits 20 us between bytes, and 45 us when RS changes: \
             https://github.com/Klipper3d/klipper, klippy/extras/display/st7920.py",
            "One module showed garbage with U8g2 on an ESP32 until the clock was lowered to \
             500 kHz: https://github.com/olikraus/u8g2/issues/769",
        ],
        risk: "A slow module loses bytes and shows garbage. Some need 45 us when RS changes.",
    },
    Practice {
        rule: "function-set-one-change",
        floor: None,
        summary: "Drivers set RE and G with one function set, where the datasheet asks for two.",
        evidence: &[
            "U8g2 goes from 38h to 3Eh: https://github.com/olikraus/u8g2, csrc/u8x8_d_st7920.c",
            "Marlin sends 3Eh straight from the basic set: \
             https://github.com/MarlinFirmware/Marlin/issues/5870",
            "One module showed garbage in its top rows until U8g2 sent 3Eh twice: \
             https://github.com/olikraus/u8g2/issues/487",
        ],
        risk: "Some modules take only one of the two changes. Sending the function set twice \
               makes it safe.",
    },
];

/// These are the quickest that published drivers go, so they lie beyond common practice.
/// JMW95/pyST7920 and ShrimpingIt/micropython-st7920 send data with no pause at 1.8 MHz, which is
/// 8.9 us a byte. BornaBiro/ST7920_GFX_Library clocks at 8 MHz.
pub(super) const TYPICAL: Typical = Typical {
    busy: Some(Time::us(8)),
    timing: &[
        (Param::ClockCycle, Time::ns(120)),
        (Param::ClockHigh, Time::ns(60)),
        (Param::ClockLow, Time::ns(60)),
    ],
};
