//! Finds the mistakes whose undoing gives a trace the most sense.

use std::collections::HashSet;

use lcdproof_bus::{Access, Bus, Interface, Line, Lines, Time, Transfer};
use lcdproof_chips::Start;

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
/// What any mistake costs beyond its price in a trace that shows no start-up.
const NO_START_UP: f32 = 6.0;
/// A mistake whose undoing loses this much sense in the first few bytes is not read any further.
const HOPELESS: f32 = 10.0;
/// The oddities that sound traffic stays below, and the sense of a short start-up.
const CLEARLY_ODD: f32 = 8.0;
const WHOLE_START_UP: f32 = 24.0;
/// A driver waits at least this long before it starts a module, and seldom between two bytes.
const IDLE_AT_START: Time = Time::ms(5);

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

    /// Whether a repair is so much better than the trace as it stands that chance cannot explain it.
    fn accepts(&self, repair: &Repair) -> bool {
        let (before, after) = (self.to_beat, repair.sense);
        if self.as_is_traffic.bytes.is_empty() && self.only_wakes_the_chip(repair) {
            return true;
        }
        if !after.is_convincing() || !self.has_a_plausible_strobe(repair) {
            return false;
        }
        // A mistake in the wires spoils every frame. One broken frame among many is a lost clock.
        let traffic = &self.as_is_traffic;
        if traffic.is_framed && before.is_convincing() && traffic.flaws * 4 < traffic.bytes.len() {
            return false;
        }
        if let [Mistake::Stuck(line)] = repair.mistakes[..]
            && self.is_too_still(repair, line)
        {
            return true;
        }
        let instructions = after.instructions - before.instructions;
        let (mended, mended_text) =
            (before.oddities - after.oddities, before.odd_text - after.odd_text);
        // Bytes that merely become text add no more than the instructions that make them so.
        let text = (after.total() - before.total() - instructions)
            .min(instructions.max(0.0) + 2.0 * mended_text.max(0.0));
        // A start-up is nearly the same in every driver. Without one, odd traffic may be sound, and
        // the bytes of a picture can pass for a few instructions.
        let price = match self.opens_with_the_start_up(repair) {
            true => repair.price,
            false if before.oddities < CLEARLY_ODD => {
                (repair.price + NO_START_UP).max(WHOLE_START_UP)
            }
            false => repair.price + NO_START_UP,
        };
        let was_wrong = mended + mended_text / 2.0 >= 3.0
            || before.total() < after.total() / 2.0
            || instructions >= price + 6.0;
        was_wrong
            && instructions >= -1.0
            && instructions + text >= price
            && repair.reading.lost.is_none_or(|line| self.accepts_guesses(repair, line))
    }

    /// E moves twice for each byte, and so at least as often as any line that it latches. A select
    /// that frames each byte does too, but it rests high.
    fn has_a_plausible_strobe(&self, repair: &Repair) -> bool {
        let (map, as_is) = (&repair.reading.map, &self.as_is.reading.map);
        let Some(strobe) =
            map.channel(Line::E).filter(|&strobe| Some(strobe) != as_is.channel(Line::E))
        else {
            return true;
        };
        let edges = |line| self.reader.edges_of(map, line);
        let rests_high = self.reader.samples[0].is_high(strobe);
        let is_the_select =
            Some(strobe) == as_is.channel(Line::Select) && rests_high && edges(Line::Select) == 0;
        repair.reading.bus() != Bus::M6800
            || map.channel(Line::E2).is_some()
            || !is_the_select
                && Lines::DATA.iter().all(|line| edges(line) * 4 <= edges(Line::E) * 5)
    }

    /// Whether a data line alone stays still through a start-up and many different bytes. Only the
    /// top two bits can do that in sound traffic, as they do with text or a font 6 dots wide.
    fn is_too_still(&self, repair: &Repair, line: Line) -> bool {
        let many = if self.opens_with_the_start_up(repair) { 16 } else { 32 };
        let reading = &self.as_is.reading;
        let writes = self
            .as_is_traffic
            .bytes
            .iter()
            .map(|byte| byte.transfer)
            .filter(|it| !it.access.is_read());
        let (instructions, data): (HashSet<Transfer>, HashSet<Transfer>) =
            writes.partition(|it| it.access == Access::Command);
        (reading.interface == Interface::FourBit || line < Line::Db6)
            && still_lines(self.reader, reading, reading.interface.data_lines()) == line.only()
            && self.shows_the_start()
            && instructions.len() >= 4
            && instructions.len() + data.len() >= many
    }

    /// Whether a chip that took nothing at all would take some bytes with one line the other way.
    fn only_wakes_the_chip(&self, repair: &Repair) -> bool {
        let select = if repair.reading.interface == Interface::Serial {
            Line::SERIAL_CS
        } else {
            Line::Select
        };
        matches!(repair.mistakes[..], [Mistake::Inverted(line)] if [select, Line::Reset, Line::Mode].contains(&line))
            && repair.sense.total() >= 0.0
            && repair.bytes(self.reader).len() >= 4
    }

    /// Guessed levels can explain a lot, so a stuck line needs evidence of its own kind.
    fn accepts_guesses(&self, repair: &Repair, line: Line) -> bool {
        let (before, after) = (self.to_beat, repair.sense);
        let (seen, meant) = (&self.as_is_traffic.bytes, repair.bytes(self.reader));
        let changed = seen.iter().zip(&meant).filter(|(seen, meant)| seen != meant).count();
        match line {
            // Any byte may have been a status read, but a driver that polls does so all the time.
            Line::Rw => changed >= 8 && changed * 4 >= meant.len(),
            // In the middle of a picture there is nothing but data, and some of it looks like a start-up.
            Line::Rs if seen.iter().all(|byte| byte.transfer.access != Access::Command) => {
                after.instructions - before.instructions
                    >= if self.shows_the_start() { 20.0 } else { 40.0 }
            }
            Line::Rs => true,
            _ => changed >= 2 && after.instructions - before.instructions >= 5.0,
        }
    }

    /// Whether a reset comes first, or a pause and then what can only be a start-up.
    fn opens_with_the_start_up(&self, repair: &Repair) -> bool {
        const WRITES: usize = 12;
        let opening = || {
            let traffic = self.reader.traffic(&repair.reading, FEW_STROBES);
            let opening = Traffic { bytes: traffic.opening(WRITES).to_vec(), flaws: 0, ..traffic };
            sense::of(&repair.reading, Start::Unknown, &opening).0
        };
        self.saw_a_reset(repair)
            || self.shows_the_start() && opening().instructions >= WHOLE_START_UP
    }

    fn saw_a_reset(&self, repair: &Repair) -> bool {
        let opens_with_one = |bytes: &[Byte]| bytes.first().is_some_and(|byte| byte.after_reset);
        self.reader.start == Start::PowerOn
            || opens_with_one(&self.as_is_traffic.bytes)
            || self.as_is_traffic.bytes.is_empty()
                && opens_with_one(&self.reader.traffic(&repair.reading, FEW_STROBES).bytes)
    }

    /// Whether the trace shows a reset, or the bus at rest before its first strobe.
    pub(crate) fn shows_the_start(&self) -> bool {
        let (reader, reading) = (self.reader, &self.as_is.reading);
        let carriers = reading.map.channels_of(Lines::DATA | Line::E | Line::Rw);
        let moves =
            reader.samples.windows(2).filter(|pair| pair[0].edges_to(&pair[1]) & carriers != 0);
        // Firmware moves each pin once or twice as it sets them up.
        let busy_from = moves.map(|pair| pair[1].at).nth(2 * carriers.count_ones() as usize);
        self.saw_a_reset(&self.as_is)
            || busy_from.is_some_and(|at| at - reader.samples[0].at >= IDLE_AT_START)
    }
}
