//! What to do about the rules that only the T6963C has.

use crate::diagnosis::{Advice, CauseKind};

pub(super) const ADVICE: &[Advice] = &[
    Advice::new(
        "cd-setup",
        "C/D changes too late for the end of the strobe.",
        "Set C/D before the strobe begins, and {more} earlier than now.",
    )
    .showing(CauseKind::NoSetupTime),
    Advice::new(
        "cd-hold",
        "C/D changes too soon after the strobe ends.",
        "End the strobe first, and leave C/D alone {more} longer.",
    )
    .showing(CauseKind::NoHoldTime),
    Advice::new(
        "pulse-width",
        "The strobes are too short.",
        "Keep /CE low together with /WR or /RD {more} longer.",
    )
    .showing(CauseKind::ClockTooFast),
    Advice::new(
        "access-time",
        "A read ends before the module's data is valid, or the module answers late.",
        "Keep /RD low {more} longer, and take the data just before /RD rises. If the data is late \
         even then, check the wires, their load and the supply.",
    )
    .showing(CauseKind::ClockTooFast),
    Advice::new(
        "status-check",
        "The driver sends bytes without reading the status first. One that comes while the \
         controller is busy is lost.",
        "Before each byte, read the status until (status & 03h) is 03h. In auto write mode wait \
         for 08h instead, and in auto read mode for 04h.",
    )
    .showing(CauseKind::NoBusyWait),
    Advice::new(
        "not-ready",
        "The driver reads the status, and goes on though it shows busy.",
        "Loop until (status & 03h) is 03h, or in auto mode until 08h (write) or 04h (read) is \
         set. Check the brackets in the loop's condition.",
    )
    .showing(CauseKind::NoBusyWait),
    Advice::new(
        "auto-mode-command",
        "The driver sends a command while the controller is still in auto mode, where it takes none.",
        "End each auto write or auto read with Auto Reset (B2h).",
    )
    .showing(CauseKind::WrongSequence),
    Advice::new(
        "arguments",
        "A command comes without the data bytes that it needs.",
        "Send a command's data bytes first, the low byte before the high byte, and then the command.",
    )
    .showing(CauseKind::WrongSequence),
    Advice::new(
        "rd-wr-overlap",
        "/RD and /WR are low at the same time.",
        "Take /RD and /WR high before /CE goes low, and pulse only one of them at a time.",
    )
    .showing(CauseKind::BusContention),
    // An area that is never shown may lie anywhere, so the clues decide whether this is a cause.
    Advice::new(
        "address-range",
        "The driver uses an address or a value beyond its range.",
        "Keep the value within its range, and all areas within the module's RAM. Send the low \
         byte of an address first.",
    ),
    Advice::new(
        "area-vs-glass",
        "The bytes in a row do not match the glass, so the picture repeats or shears.",
        "Set the FS pin for the font that the driver expects: low for 8 dots a byte, high for 6. \
         Or set the area to the glass's width divided by that number. If FS is high and has no \
         probe, give --tie FS=1.",
    )
    .showing(CauseKind::WrongGeometry),
];
