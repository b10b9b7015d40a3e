//! What to do about the rules that only the ST7920 has.

use crate::diagnosis::{Advice, CauseKind};

pub(super) const ADVICE: &[Advice] = &[
    Advice::new(
        "e-cycle",
        "The pulses on E come too close together.",
        "Add {more} between two pulses of E, also between the two nibbles of a byte.",
    )
    .showing(CauseKind::ClockTooFast),
    Advice::new("sclk-cycle", "The serial clock is too fast.", "Make each clock {more} longer.")
        .showing(CauseKind::ClockTooFast),
    Advice::new("sclk-high", "SCLK is high for too short a time.", "Keep SCLK high {more} longer.")
        .showing(CauseKind::ClockTooFast),
    Advice::new("sclk-low", "SCLK is low for too short a time.", "Keep SCLK low {more} longer.")
        .showing(CauseKind::ClockTooFast),
    Advice::new(
        "sid-setup",
        "SID changes too late for the rise of SCLK.",
        "Set SID {more} earlier. With an SPI port, use mode 0 or mode 3.",
    )
    .showing(CauseKind::NoSetupTime),
    Advice::new(
        "sid-hold",
        "SID changes too soon after SCLK rises.",
        "Keep SID steady {more} longer. With an SPI port, use mode 0 or mode 3.",
    )
    .showing(CauseKind::NoHoldTime),
    Advice::new(
        "cs-setup",
        "CS rises too late for the first clock.",
        "Wait {more} longer after raising CS.",
    )
    .showing(CauseKind::NoSetupTime),
    Advice::new(
        "cs-hold",
        "CS falls too soon after the last clock.",
        "Wait until the SPI port has sent its last bit, and {more} longer, before lowering CS.",
    )
    .showing(CauseKind::NoHoldTime),
    Advice::new(
        "function-set-one-change",
        "One function set changes two of DL, RE and G, and some modules take only one of the changes.",
        "Change one bit with each function set: for graphics send 34h and then 36h, or 24h and \
         then 26h on four wires.",
    )
    .showing(CauseKind::FunctionSet),
    Advice::new(
        "nibble-pairing",
        "A byte on the 4-bit bus got only one of its two nibbles, so the nibbles after it pair up wrongly.",
        "Give every byte two pulses of E, also each status read, and change RS and R/W only \
         between bytes.",
    )
    .showing(CauseKind::WrongSequence),
    Advice::new(
        "serial-framing",
        "A serial frame is broken, so the module loses its byte or takes a wrong one.",
        "Bring SCLK to its resting level before CS rises, and keep CS high until the last bit is \
         out. Send three bytes for each one: F8h or FAh, then (byte & 0xF0), then (byte << 4).",
    )
    .showing(CauseKind::SpiFraming),
    Advice::new(
        "clock-while-deselected",
        "SCLK runs while CS is low, as when another device shares the bus. An ST7920 may take \
         those bits for its own.",
        "Give the module SCLK and SID wires of its own, or pass them through a gate that CS opens.",
    )
    .showing(CauseKind::SharedBus),
    Advice::new(
        "gdram-wrap",
        "The driver writes on past the end of a GDRAM row. X wraps round, and Y stays.",
        "Set Y and X again for each row, which holds 32 bytes.",
    )
    .showing(CauseKind::WrongAddress),
    Advice::new(
        "half-word",
        "An odd number of bytes was moved, but the RAM holds words of two.",
        "Write two bytes for each address, and pad text of an odd length with a space. After \
         setting an address for a read, throw one byte away.",
    ),
    Advice::new(
        "gdram-address-pair",
        "Something comes between the two halves of a GDRAM address.",
        "Send Y and then X, with nothing between them.",
    )
    .showing(CauseKind::WrongAddress),
    Advice::new(
        "power-on-wait",
        "The driver starts before the controller has come out of its power-on reset, so its first \
         instructions may be lost.",
        "Wait more than 40 ms after power-on before the first instruction.",
    )
    .showing(CauseKind::NoPowerOnWait),
    Advice::new(
        "text-not-cleared",
        "The glass shows text RAM that nothing has written.",
        "Send Clear (01h, with RE=0) once the reset has ended, and wait 1.6 ms.",
    )
    .showing(CauseKind::RamNotCleared),
];
