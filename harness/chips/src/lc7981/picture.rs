//! Which dots show which RAM.

use super::model::Lc7981;
use crate::{RamKind, ShownRam, memory::Memory};

impl Lc7981 {
    /// The dots that show the bits which are set in `marks`.
    pub(super) fn showing(&self, marks: &Memory) -> Vec<ShownRam> {
        let graphics = self.regs.mode.graphics;
        let dots = self.draw_cells(|address| match marks.read(address.into()) {
            bits if graphics => [bits.reverse_bits(); 16],
            0 => [0; 16],
            _ => [0xFF; 16],
        });
        let (kind, name) = if graphics {
            (RamKind::Graphics, "graphics RAM")
        } else {
            (RamKind::Text, "text RAM")
        };
        vec![ShownRam { kind, name, dots }]
    }
}
