//! Finds the mistakes whose undoing gives a trace the most sense.

mod acceptance;

use lcdproof_bus::{Interface, Line, Lines};

use crate::{
    dialect::Dialect,
    mistake::{Mistake, still_lines},
    reading::{Byte, FEW_STROBES, Reader, Reading, STROBES, Traffic},
    sample::edges,
    sense::{self, Sense},
};

/// How many mistakes one trace is suspected of.
const MOST_MISTAKES: usize = 3;
/// What a second or third mistake costs beyond its own price, in bits.
const FURTHER_MISTAKE: f32 = 4.0;
/// A mistake whose undoing loses this much sense in the first few bytes is not read any further.
const HOPELESS: f32 = 10.0;

/// Some mistakes, and the trace with them undone.
#[derive(Debug, Clone)]
pub(crate) struct Repair {
    pub(crate) mistakes: Vec<Mistake>,
    pub(crate) reading: Reading,
    pub(crate) sense: Sense,
    price: f32,
}

impl Repair {
    fn none(reader: &Reader, reading: Reading) -> Self {
        Self { mistakes: Vec::new(), reading, sense: reader.sense(&reading, STROBES), price: 0.0 }
    }

    fn and(&self, reader: &Reader, mistake: Mistake) -> Self {
        const LOW_NIBBLE: Lines = Lines(0x000F);
        let reading = mistake.undo(self.reading);
        let narrow =
            narrowed(reading).filter(|_| still_lines(reader, &reading, LOW_NIBBLE) == LOW_NIBBLE);
        let reading = narrow.unwrap_or(reading);
        let sense = reader.sense(&reading, STROBES);
        let further = if self.mistakes.is_empty() { 0.0 } else { FURTHER_MISTAKE };
        let price = self.price + mistake.price() + further;
        Self { mistakes: [&self.mistakes[..], &[mistake]].concat(), reading, sense, price }
    }

    /// Its sense, less the price of its mistakes.
    pub(crate) fn worth(&self) -> f32 {
        self.sense.total() - self.price
    }

    /// The first chip's bytes, as the host meant them.
    pub(crate) fn bytes(&self, reader: &Reader) -> Vec<Byte> {
        let traffic = reader.traffic(&self.reading, STROBES);
        sense::of(&self.reading, reader.start, &traffic).1.unwrap_or(traffic.bytes)
    }
}

/// The same reading on four wires, which a host may use though all eight are probed.
fn narrowed(reading: Reading) -> Option<Reading> {
    let has_four_wires = matches!(reading.dialect, Dialect::Known(chip) if chip.interfaces.contains(&Interface::FourBit));
    (has_four_wires && reading.interface == Interface::EightBit)
        .then_some(Reading { interface: Interface::FourBit, ..reading })
}

/// The same reading with no reset line, if that line ends high after a pulse or two.
fn without_reset(reader: &Reader, reading: Reading) -> Option<Reading> {
    let edges: Vec<_> = edges(reader.samples, reading.map.channel(Line::Reset)?).take(9).collect();
    let ends_high = matches!(edges.last(), Some((_, true))) && edges.len() < 9;
    ends_high.then(|| reading.with_map(reading.map.with(Line::Reset, None)))
}

/// The trace as it stands, and what is most likely wrong with it.
pub(crate) struct Search<'a> {
    reader: &'a Reader<'a>,
    pub(crate) as_is: Repair,
    as_is_traffic: Traffic,
    /// The sense that a repair must beat.
    to_beat: Sense,
}

impl<'a> Search<'a> {
    pub(crate) fn new(reader: &'a Reader<'a>, reading: Reading) -> Self {
        let reading = reader.bounded(reading);
        let as_is = Repair::none(reader, reading);
        let as_is_traffic = reader.traffic(&reading, STROBES);
        // A reset that ends late spoils the start-up, and the wiring is not to blame for that.
        let unreset = without_reset(reader, reading).filter(|_| !as_is_traffic.bytes.is_empty());
        let innocent = [Some(reading), unreset].into_iter().flatten();
        let innocent = innocent.flat_map(|reading| [Some(reading), narrowed(reading)]).flatten();
        let to_beat = innocent.map(|reading| reader.sense(&reading, STROBES)).fold(
            as_is.sense,
            |best, sense| {
                if sense.total() > best.total().max(0.0) { sense } else { best }
            },
        );
        Self { reader, as_is, as_is_traffic, to_beat }
    }

    /// The bytes that the first chip got.
    pub(crate) fn bytes_as_is(&self) -> &[Byte] {
        &self.as_is_traffic.bytes
    }

    /// The likeliest repair, if any is sure enough to accuse the trace of its mistakes.
    pub(crate) fn run(&self) -> Option<Repair> {
        let mut best: Option<Repair> = None;
        let mut bases = vec![self.as_is.clone()];
        // With the select or RS the wrong way round, undoing a second mistake alone gains nothing.
        if !self.to_beat.is_convincing() {
            let lines = self.as_is.reading.map.lines() & (Line::Rs.only() | Line::Select);
            bases.extend(
                lines.iter().map(|line| self.as_is.and(self.reader, Mistake::Inverted(line))),
            );
        }
        while let Some(base) = bases.pop() {
            let mut promising: Option<Repair> = None;
            let to_match = self.reader.sense(&base.reading, FEW_STROBES).total() - HOPELESS;
            let has_a_chance = |mistake: &Mistake| {
                mistake.is_final()
                    || *mistake == Mistake::HalvesSwapped
                    || self.reader.sense(&mistake.undo(base.reading), FEW_STROBES).total()
                        >= to_match
            };
            let taken =
                base.mistakes.iter().fold(Lines::NONE, |lines, mistake| lines | mistake.lines());
            let mistakes = Mistake::all(self.reader, &base.reading).into_iter();
            for mistake in
                mistakes.filter(|mistake| !mistake.lines().intersects(taken)).filter(has_a_chance)
            {
                let repair = base.and(self.reader, mistake);
                let beats = |other: &Option<Repair>| {
                    other.as_ref().is_none_or(|it| repair.worth() > it.worth())
                };
                if beats(&best) && self.accepts(&repair) {
                    best = Some(repair.clone());
                }
                if beats(&promising) && !mistake.is_final() {
                    promising = Some(repair);
                }
            }
            bases.extend(
                promising
                    .filter(|it| it.worth() > base.worth() && it.mistakes.len() < MOST_MISTAKES),
            );
        }
        best
    }
}
