//! Which dots show which RAM.

use lcdproof_glass::{Frame, Rom};

use super::{glass::cell_width, instruction::Combine, model::T6963c};
use crate::{RamKind, ShownRam, Straps, memory::Memory, model::Context};

impl T6963c {
    /// The dots that show the bits which are set in `marks`.
    pub(super) fn showing(&self, marks: Memory, straps: Straps) -> Vec<ShownRam> {
        let (display, has_attributes) =
            (self.regs.display, self.regs.combine == Combine::Attribute);
        let context = Context { straps, rom: &Rom::default(), blinked: false };
        let mut marked = self.clone();
        marked.memory = marks;
        let whole_cell = |marks: u8| [if marks == 0 { 0 } else { 0xFF }; 8];

        let mut areas = Vec::new();
        let mut add = |kind, name, rows: &dyn Fn(usize, usize) -> [u8; 8]| {
            areas.push(ShownRam { kind, name, dots: self.cells(straps, rows) });
        };
        if display.text {
            add(RamKind::Text, "text RAM", &|column, line| {
                whole_cell(marked.code_at(column, line))
            });
            add(RamKind::Glyphs, "character RAM (CG RAM)", &|column, line| {
                let code = self.code_at(column, line);
                let is_ours = self.is_user_defined(code) && marked.code_at(column, line) == 0;
                let (screen, _) = self.screen_of(line, 8);
                if is_ours { marked.glyph(code, screen, context) } else { [0; 8] }
            });
        }
        if display.graphics && !has_attributes {
            add(RamKind::Graphics, "graphics RAM", &|column, line| {
                std::array::from_fn(|row| {
                    marked.graphic_byte(column, self.screen_of(line * 8 + row, 1))
                })
            });
        }
        if display.text && has_attributes {
            add(RamKind::Attributes, "attribute RAM", &|column, line| {
                whole_cell(marked.attribute(column, line))
            });
        }
        areas
    }

    fn cells(&self, straps: Straps, rows: &dyn Fn(usize, usize) -> [u8; 8]) -> Frame {
        let (mut frame, cell) = (Frame::new(self.width, self.height), cell_width(straps));
        for line in 0..self.height / 8 {
            for column in 0..self.glass_columns(straps) {
                for (row, dots) in rows(column, line).into_iter().enumerate() {
                    frame.draw(column * cell, line * 8 + row, dots.into(), cell);
                }
            }
        }
        frame
    }
}
