//! The slips in T6963C drivers that leave the wrong picture on the glass.

use std::ops::Range;

use super::{
    instruction::{Combine, DisplayMode},
    model::T6963c,
};
use crate::diagnosis::{ByteOrder, CauseKind, Clue};

/// A text or graphic area whose home and width the trace has set.
struct Area {
    name: &'static str,
    addresses: Range<usize>,
    is_shown: bool,
    was_shown: bool,
}

impl Area {
    fn overlaps(&self, other: &Self) -> bool {
        self.addresses.start < other.addresses.end && other.addresses.start < self.addresses.end
    }

    fn span(&self) -> String {
        format!("{:04X}h to {:04X}h", self.addresses.start, self.addresses.end.saturating_sub(1))
    }
}

/// What the trace has shown of a chip's set-up.
pub(super) struct Shown {
    /// Whether the home and the width of each area were set.
    pub(super) text_area: bool,
    pub(super) graphic_area: bool,
    /// The layers that were ever switched on. `None` if the trace does not show the start.
    pub(super) layers: Option<DisplayMode>,
    pub(super) pointers: ByteOrder,
    /// Whether data went to or came from an address beyond the RAM.
    pub(super) used_missing_ram: bool,
    /// Whether the trace shows the start and the address of every write, and the homes stay.
    pub(super) all_writes: bool,
}

impl T6963c {
    /// The slips that the registers and the RAM show at the end of a trace.
    pub(super) fn clues(&self, shown: &Shown) -> Vec<Clue> {
        let (regs, rows) = (&self.regs, self.height / self.scan.screens());
        let ever =
            shown.layers.unwrap_or(DisplayMode { text: true, graphics: true, ..regs.display });
        let area = |name, home: u16, bytes: usize, is_shown, was_shown| Area {
            name,
            addresses: home.into()..usize::from(home) + bytes,
            is_shown,
            was_shown,
        };
        let graphic_rows = if regs.combine == Combine::Attribute { rows / 8 } else { rows };
        let text = shown.text_area.then(|| {
            area(
                "text",
                regs.text_home,
                usize::from(regs.text_area) * (rows / 8),
                regs.display.text,
                ever.text,
            )
        });
        let graphics = shown.graphic_area.then(|| {
            let bytes = usize::from(regs.graphic_area) * graphic_rows;
            area("graphic", regs.graphic_home, bytes, regs.display.graphics, ever.graphics)
        });

        let areas: Vec<&Area> = text.iter().chain(&graphics).collect();
        let mut clues: Vec<Clue> =
            areas.iter().filter_map(|area| self.past_the_ram(area)).collect();
        let low_first = "Send the low byte of an address first, and then the high byte.";
        if let Some(text) = shown.pointers.evidence() {
            clues = vec![
                Clue::new(CauseKind::WrongAddress, text, low_first).breaking(&["address-range"]),
            ];
        } else if shown.used_missing_ram && clues.is_empty() {
            let text =
                "The address pointer goes beyond the module's RAM, where the board may repeat it.";
            let fix = format!("Keep every address within the RAM. {low_first}");
            clues.push(Clue::new(CauseKind::WrongAddress, text, fix).breaking(&["address-range"]));
        }
        if let (Some(text), Some(graphics)) = (&text, &graphics)
            && text.is_shown
            && graphics.is_shown
            && text.overlaps(graphics)
        {
            clues.push(Clue::new(
                CauseKind::WrongAddress,
                format!("The text area ({}) and the graphic area ({}) overlap, so dots show as characters and characters as dots.", text.span(), graphics.span()),
                format!("Set the homes at least {} bytes apart with the text first, or {} with the graphics first.", text.addresses.len(), graphics.addresses.len()),
            ));
        }
        let is_alone =
            |area: &&&Area| !areas.iter().any(|other| other.was_shown && other.overlaps(area));
        let hidden = areas.iter().filter(|area| !area.was_shown).filter(is_alone);
        clues.extend(hidden.filter(|area| self.bytes_in(area).any(|byte| byte != 0)).map(|area| {
            Clue::new(
                CauseKind::LayerOff,
                format!(
                    "The {} area ({}) is written, but no Display Mode command switches it on.",
                    area.name,
                    area.span()
                ),
                "Send 94h for text, 98h for graphics, or 9Ch for both. A reset switches both off.",
            )
        }));
        clues.extend(
            self.all_off_the_glass(&areas).filter(|_| clues.is_empty() && shown.all_writes),
        );
        clues.extend(
            text.filter(|text| text.is_shown && !regs.external)
                .and_then(|text| self.plain_ascii(&text)),
        );
        clues
    }

    fn bytes_in(&self, area: &Area) -> impl Iterator<Item = u8> {
        area.addresses.clone().map(|address| self.byte_at(address as u16))
    }

    fn all_off_the_glass(&self, areas: &[&Area]) -> Option<Clue> {
        let layers = usize::from(self.regs.display.text) + usize::from(self.regs.display.graphics);
        let shown: Vec<&&Area> = areas.iter().filter(|area| area.is_shown).collect();
        let is_blank = |area: &&Area| self.bytes_in(area).all(|byte| byte == 0);
        if shown.len() != layers || self.scan.screens() > 1 || !areas.iter().all(is_blank) {
            return None;
        }
        let is_glyph =
            |address: u16| address >> 11 == u16::from(self.regs.offset) && self.regs.offset != 0;
        let first = (0..=u16::MAX)
            .find(|&at| self.has_ram_at(at) && !is_glyph(at) && self.byte_at(at) != 0)?;
        let text = format!(
            "The {} area is {}, and all that was written lies outside it, from {first:04X}h on.",
            shown.first()?.name,
            shown[0].span()
        );
        Some(Clue::new(CauseKind::WrongAddress, text, "Add the area's home to each address."))
    }

    fn past_the_ram(&self, area: &Area) -> Option<Clue> {
        let last = area.addresses.end.checked_sub(1).filter(|_| area.is_shown)?;
        let fits = u16::try_from(last).is_ok_and(|last| self.has_ram_at(last));
        let clue = Clue::new(
            CauseKind::WrongAddress,
            format!(
                "The {} area ({}) runs past the end of the module's RAM. The board may repeat the RAM there, so the areas disturb each other.",
                area.name,
                area.span()
            ),
            "Move its home down, so that the whole area fits. Send the low byte of an address first.",
        );
        (!fits).then(|| clue.breaking(&["address-range"]))
    }

    /// The ROM's codes are ASCII less 20h. In plain ASCII, small letters show as accented ones, and
    /// spaces as `@`.
    fn plain_ascii(&self, text: &Area) -> Option<Clue> {
        let codes: Vec<u8> = self.bytes_in(text).filter(|&code| code != 0).collect();
        let telling =
            codes.iter().filter(|&&code| code == b' ' || code.is_ascii_lowercase()).count();
        let is_ascii = codes.iter().all(|code| (b' '..=b'~').contains(code));
        let spaces = codes.iter().filter(|&&code| code == b' ').count();
        let is_likely = telling >= 3 && telling * 4 >= codes.len() || spaces >= 2;
        (is_ascii && is_likely).then(|| {
            let sample: String = codes.iter().map(|&code| char::from(code)).collect();
            let sample: String = sample.trim().chars().take(24).collect();
            Clue::new(
                CauseKind::TextEncoding,
                format!("The text RAM holds plain ASCII ({sample:?}), but the character ROM starts with a space at 00h."),
                "Take 20h off each character's code before writing it.",
            )
        })
    }
}
