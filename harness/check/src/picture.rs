//! What the glass shows, and which of its dots a real module may show differently.

use lcdproof_chips::{Guess, ShownRam, Unwritten};
use lcdproof_glass::{Frame, Glass, Rom};
use lcdproof_record::counted;

use crate::{Checked, Checker};

impl Checker {
    /// The glass after the changes fed so far, as it would be had every write landed.
    pub fn glass(&self, rom: &Rom) -> Glass {
        let shares = self.lanes.iter().map(|lane| lane.monitor.glass(self.shared.straps(), rom));
        shares.reduce(Glass::stack).expect("a module has at least one chip")
    }

    /// The dots of [`Checker::glass`] that show RAM which the trace has not written. It costs about
    /// as much as drawing the glass once for each kind of RAM.
    pub fn unwritten(&self) -> Unwritten {
        let chips: Vec<Unwritten> =
            self.lanes.iter().map(|lane| lane.monitor.unwritten(self.shared.straps())).collect();
        let mut areas: Vec<ShownRam> = Vec::new();
        for (chip, unwritten) in chips.iter().enumerate() {
            for area in &unwritten.areas {
                let dots = self.on_glass(chip, &area.dots);
                match areas.iter_mut().find(|other| other.kind == area.kind) {
                    Some(other) => other.dots = other.dots.union(&dots),
                    None => areas.push(ShownRam { dots, ..*area }),
                }
            }
        }
        Unwritten { since: chips.iter().map(|chip| chip.since).min().flatten(), areas }
    }

    /// The dots of [`Checker::glass`] that are drawn by a guess, with one entry for each guess.
    pub fn guesses(&self) -> Vec<Guess> {
        let mut guesses: Vec<Guess> = Vec::new();
        for (chip, lane) in self.lanes.iter().enumerate() {
            for guess in lane.monitor.guesses(self.shared.straps()) {
                let dots = self.on_glass(chip, &guess.dots);
                match guesses.iter_mut().find(|other| other.what == guess.what) {
                    Some(other) => other.dots = other.dots.union(&dots),
                    None => guesses.push(Guess { dots, ..guess }),
                }
            }
        }
        guesses
    }

    /// A sentence for each area of unwritten RAM and each guess, with its place on the glass.
    pub(crate) fn picture_notes(&self) -> Vec<String> {
        let Unwritten { since, areas } = self.unwritten();
        let unwritten = areas.iter().map(|ShownRam { name, dots, .. }| match since {
            Some(since) => format!(
                "The frame shows {name} that was never written since {since}, in {}. \
                 A real module may show anything there.",
                place(dots)
            ),
            None => format!(
                "The frame shows {name} that the trace has not written, in {}. \
                 It is drawn as clear, but the host may have written it before the capture began.",
                place(dots)
            ),
        });
        let guessed = self.guesses().into_iter().map(|Guess { what, dots }| {
            format!("The frame rests on a guess in {}: {what}. No datasheet says so.", place(&dots))
        });
        unwritten.chain(guessed).collect()
    }

    /// Puts one chip's dots in their place on the whole glass.
    fn on_glass(&self, chip: usize, dots: &Frame) -> Frame {
        let blank = Frame::new(dots.width(), dots.height());
        let mut glass = Frame::new(dots.width(), 0);
        for index in 0..self.lanes.len() {
            glass.stack(if index == chip { dots } else { &blank });
        }
        glass
    }
}

impl Checked {
    /// As [`Checker::unwritten`], at the end of the trace.
    pub fn unwritten(&self) -> Unwritten {
        self.0.unwritten()
    }

    /// As [`Checker::guesses`], at the end of the trace.
    pub fn guesses(&self) -> Vec<Guess> {
        self.0.guesses()
    }

    /// The notes among the findings that say where a real module may show something else.
    pub fn picture_notes(&self) -> Vec<String> {
        self.0.picture_notes()
    }
}

/// How many dots are on and where, such as `16 dots (x 0 to 15, y 0 to 0)`.
pub(crate) fn place(dots: &Frame) -> String {
    let count = counted(dots.count_on(), "dot");
    dots.bounds().map_or(count.clone(), |bounds| format!("{count} ({bounds})"))
}
