//! The slips in LC7981 drivers that leave the wrong picture on the glass.

use super::model::Lc7981;
use crate::diagnosis::{ByteOrder, CauseKind, Clue};

/// What the trace has shown of a chip's set-up.
pub(super) struct Shown {
    /// Whether the pitch and the characters in a row were set.
    pub(super) row: bool,
    /// Whether the start address and the mode were set too.
    pub(super) window: bool,
    /// Whether the display has been on, as a master. `None` if the trace does not show the start.
    pub(super) was_lit: Option<bool>,
    pub(super) cursors: ByteOrder,
}

impl Lc7981 {
    /// The slips that the registers and the RAM show at the end of a trace.
    pub(super) fn clues(&self, shown: &Shown) -> Vec<Clue> {
        let regs = &self.regs;
        let (pitch, characters) = (usize::from(regs.hp), usize::from(regs.characters));
        let holds_something = |address: usize| self.memory.read(address) != 0;
        let is_written = (0..=0xFFFF).any(holds_something);
        let mut clues = Vec::new();
        // A row may be longer than the glass, for panning, but not by a mix-up of dots and bytes.
        let counts_dots = characters.abs_diff(self.width) <= 1;
        if shown.row && (pitch * characters < self.width || counts_dots) {
            let needed = self.width.div_ceil(pitch).next_multiple_of(2);
            clues.push(Clue::new(
                CauseKind::WrongGeometry,
                format!("A row is set to {characters} bytes of {pitch} dots, which is {} dots, but the glass is {} wide.", pitch * characters, self.width),
                format!("Write {:02X}h to register 02h for {needed} bytes, or set another pitch in register 01h.", needed - 1),
            ));
        }
        if is_written && shown.was_lit == Some(false) {
            clues.push(Clue::new(
                CauseKind::LayerOff,
                "The RAM is written, but the mode register never has both the display and the master bit set.",
                "Write 32h to register 00h for graphics, or 30h for text.",
            ));
        }
        let lines =
            if regs.mode.graphics { self.height } else { self.height.div_ceil(regs.vp.into()) };
        let start = usize::from(regs.start);
        let window = start..start + lines * characters;
        let low_first = "Send an address's low byte to register 0Ah and its high byte to 0Bh, and count it from the start address.";
        let is_off_the_glass = shown.window
            && is_written
            && !window.clone().any(|address| holds_something(address & 0xFFFF));
        let off_the_glass = is_off_the_glass.then(|| {
            format!("The glass shows addresses {:04X}h to {:04X}h, and all the dots that were written lie outside them.", window.start, window.end - 1)
        });
        let evidence = shown.cursors.evidence().or(off_the_glass);
        clues.extend(evidence.map(|text| Clue::new(CauseKind::WrongAddress, text, low_first)));
        clues
    }
}
