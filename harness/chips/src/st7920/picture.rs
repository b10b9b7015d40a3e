//! Which dots show which RAM, and which are drawn by a guess.

use lcdproof_glass::{Frame, Rom};

use super::model::{CGRAM, DDRAM, Registers, St7920};
use crate::{
    Guess, RamKind, ShownRam, Straps,
    memory::{Doubt, Memory},
    model::Context,
};

pub(super) const PARTED_ADDRESS: Doubt = Doubt::numbered(1);
pub(super) const ADDRESS_OUT_OF_RANGE: Doubt = Doubt::numbered(2);
pub(super) const LONE_BYTE: Doubt = Doubt::numbered(3);

const DOUBTS: [(Doubt, &str); 3] = [
    (PARTED_ADDRESS, "that a GDRAM address starts again at Y if X does not follow at once"),
    (ADDRESS_OUT_OF_RANGE, "that the chip ignores the extra bits of an address that is too large"),
    (LONE_BYTE, "that the chip stores a high byte which no low byte follows"),
];

const SPACES: [u8; 2] = *b"  ";

impl St7920 {
    /// The dots that show the bits which are set in `marks`.
    ///
    /// It draws copies of the chip whose RAM lights just those dots, so that scrolling, shifting and
    /// the layout of the glass apply as they do to the picture.
    pub(super) fn showing(&self, marks: &Memory) -> Vec<ShownRam> {
        let regs =
            Registers { cursor: false, blink: false, reversed: 0, graphics: false, ..self.regs };
        let marked = Self { regs, memory: marks.clone(), ..self.clone() };

        let mut text = marked.clone();
        // Glyph 1 is the right half of a cell, glyph 2 the left half, and glyph 3 all of it.
        for (glyph, row) in [(1, [0x00, 0xFF]), (2, [0xFF, 0x00]), (3, [0xFF, 0xFF])] {
            (0..16).for_each(|y| text.set_word(CGRAM + glyph * 32 + y * 2, row));
        }
        let mut glyphs = marked.clone();
        for address in (DDRAM..CGRAM).step_by(2) {
            let [left, right] = [0, 1].map(|byte| u8::from(marks.read(address + byte) != 0));
            let glyph = left << 1 | right;
            text.set_word(address, if glyph == 0 { SPACES } else { [0, glyph << 1] });
            let code = [0, 1].map(|byte| self.memory.read(address + byte));
            let is_user_defined = u16::from_be_bytes(code) <= 0x000F;
            glyphs.set_word(address, if is_user_defined { code } else { SPACES });
        }
        let graphics = marked.drawn_with(|regs| {
            (regs.display, regs.graphics) = (false, self.regs.graphics);
        });
        vec![
            ShownRam { kind: RamKind::Text, name: "text RAM (DDRAM)", dots: text.drawn() },
            ShownRam { kind: RamKind::Graphics, name: "graphics RAM (GDRAM)", dots: graphics },
            ShownRam { kind: RamKind::Glyphs, name: "character RAM (CGRAM)", dots: glyphs.drawn() },
        ]
    }

    /// `g_is_doubtful` says that only a function set which also set RE has set G.
    pub(super) fn guesses(&self, g_is_doubtful: bool) -> Vec<Guess> {
        let regs = self.regs;
        let graphics = || self.drawn_with(|regs| regs.display = false);
        let overlap = || graphics().intersection(&self.drawn_with(|regs| regs.graphics = false));
        let moved = |undo| self.drawn().symmetric_difference(&self.drawn_with(undo));
        let unscroll: fn(&mut Registers) = |regs| regs.scroll = 0;
        let unshift: fn(&mut Registers) = |regs| regs.shift = 0;
        let by_state: [(bool, &'static str, &dyn Fn() -> Frame); 6] = [
            (
                regs.graphics && !regs.display,
                "that graphics show while the display is off (D=0), as they do on real modules",
                &graphics,
            ),
            (
                regs.graphics && !regs.extended,
                "that graphics stay on after a function set clears RE",
                &graphics,
            ),
            (
                regs.graphics && g_is_doubtful,
                "that one function set can set both RE and G, which some modules refuse",
                &graphics,
            ),
            (regs.graphics, "that text and graphics combine by XOR where they overlap", &overlap),
            (regs.scroll != 0, "that a vertical scroll moves text and graphics up", &|| {
                moved(unscroll)
            }),
            (regs.shift != 0, "that a display shift rotates each line of text by itself", &|| {
                moved(unshift)
            }),
        ];
        let by_state = by_state
            .into_iter()
            .filter(|(applies, ..)| *applies)
            .filter_map(|(_, what, dots)| Guess::new(what, dots()));
        let by_write = DOUBTS.into_iter().filter_map(|(doubt, what)| {
            Guess::about(what, &self.showing(&self.memory.written_with(doubt)?))
        });
        by_state.chain(by_write).collect()
    }

    /// The dots, which no strap changes.
    pub(super) fn drawn(&self) -> Frame {
        self.draw_dots(Context { straps: Straps::default(), rom: &Rom::default(), blinked: false })
    }

    fn drawn_with(&self, change: impl FnOnce(&mut Registers)) -> Frame {
        let mut changed = self.clone();
        change(&mut changed.regs);
        changed.drawn()
    }

    fn set_word(&mut self, address: usize, [high, low]: [u8; 2]) {
        self.memory.write(address, high);
        self.memory.write(address + 1, low);
    }
}
