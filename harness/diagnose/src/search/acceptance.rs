//! Whether a repair is sure enough to accuse a trace of its mistakes.

use std::collections::HashSet;

use lcdproof_bus::{Access, Bus, Interface, Line, Lines, Time, Transfer};
use lcdproof_chips::Start;

use super::{Repair, Search};
use crate::{
    mistake::{Mistake, still_lines},
    reading::{Byte, FEW_STROBES, Traffic},
    sense,
};

/// What any mistake costs beyond its price in a trace that shows no start-up.
const NO_START_UP: f32 = 6.0;
/// The oddities that sound traffic stays below, and the sense of a short start-up.
const CLEARLY_ODD: f32 = 8.0;
const WHOLE_START_UP: f32 = 24.0;
/// A driver waits at least this long before it starts a module, and seldom between two bytes.
const IDLE_AT_START: Time = Time::ms(5);

impl Search<'_> {
    /// Whether a repair is so much better than the trace as it stands that chance cannot explain it.
    pub(super) fn accepts(&self, repair: &Repair) -> bool {
        let (before, after) = (self.to_beat, repair.sense);
        if self.as_is_traffic.bytes.is_empty() && self.only_wakes_the_chip(repair) {
            return true;
        }
        if !after.is_convincing() || !self.has_a_plausible_strobe(repair) {
            return false;
        }
        // A mistake in the wires spoils every frame. One broken frame among many is a lost clock.
        let traffic = &self.as_is_traffic;
        let frames_are_whole = traffic.is_framed && traffic.flaws * 4 < traffic.bytes.len();
        let keeps_frames = repair.mistakes.iter().all(|mistake| mistake.keeps_frames());
        if frames_are_whole && before.is_convincing() && !keeps_frames {
            return false;
        }
        // A start-up is the surest part of a trace, so no repair may spoil one to gain elsewhere.
        let spoils = || self.start_up_sense(repair) + 3.0 < self.start_up_sense(&self.as_is);
        if self.shows_the_start() && spoils() {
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
        self.saw_a_reset(repair)
            || self.shows_the_start() && self.start_up_sense(repair) >= WHOLE_START_UP
    }

    fn start_up_sense(&self, repair: &Repair) -> f32 {
        const WRITES: usize = 12;
        let traffic = self.reader.traffic(&repair.reading, FEW_STROBES);
        let opening = Traffic { bytes: traffic.opening(WRITES).to_vec(), flaws: 0, ..traffic };
        sense::of(&repair.reading, Start::Unknown, &opening).0.instructions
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
