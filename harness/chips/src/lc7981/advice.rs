//! What to do about the rules that only the LC7981 has.

use crate::diagnosis::{Advice, CauseKind};

pub(super) const ADVICE: &[Advice] = &[
    // The LC7981's own datasheet has no figure for it, so a short pulse is no likely cause.
    Advice::new("e-pulse-width", "The pulses on E are short.", "Keep E high {more} longer."),
    Advice::new(
        "cursor-order",
        "The cursor's low byte is set last, and can carry into the high byte.",
        "Set the low byte (0Ah) first, and then always the high byte (0Bh).",
    )
    .showing(CauseKind::WrongAddress),
    Advice::new(
        "register-range",
        "The driver uses a register that does not exist, or gives one a value outside its table.",
        "Check the value against the datasheet's table. Counts are written less one.",
    )
    .showing(CauseKind::WrongSequence),
    Advice::new(
        "duty-vs-glass",
        "The duty does not match the rows of the glass, so the picture is blank, shifted or repeated.",
        "Write the rows that one scan drives, less one, to register 03h: 7Fh for 128 rows.",
    )
    .showing(CauseKind::WrongGeometry),
];
