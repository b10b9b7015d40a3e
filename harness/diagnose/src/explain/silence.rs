//! Why a trace has no write in it, where the trace holds nothing that could be undone.

use lcdproof_bus::{Access, Bus, Line, Lines};
use lcdproof_chips::{Start, diagnosis::CauseKind};

use super::{Finding, wiring};
use crate::{
    reading::{Reader, Reading, STROBES},
    search::Search,
};

/// Fewer edges than this may only be firmware that sets its pins up.
const BUSY_LINE: usize = 16;

pub(super) fn explain(search: &Search, reader: &Reader) -> Option<Finding> {
    let reading = &search.as_is.reading;
    let has = |access| search.bytes_as_is().iter().any(|byte| byte.transfer.access == access);
    if has(Access::Command) || has(Access::Write) {
        dead_second_strobe(reader, reading)
    } else if has(Access::Read) {
        only_reads(search, reader)
    } else {
        dead_strobe(reader, reading).or_else(|| no_frame(reader, reading))
    }
}

/// /WR may be tied low where /CE strobes, but then /RD must never pulse.
pub(super) fn write_strobe_held(reader: &Reader, reading: &Reading) -> Option<Finding> {
    let is_low = reader.samples.last().and_then(|last| reading.map.level(Line::WR, last.high))
        == Some(false);
    let reads = reader.edges_of(&reading.map, Line::RD) / 2;
    let is_held = reading.bus() == Bus::I8080
        && is_low
        && reader.edges_of(&reading.map, Line::WR) < 2
        && reads >= 4;
    let evidence =
        format!("RD pulses {reads} times meanwhile, so the module is read and written at once.");
    is_held.then(|| wiring::stuck(reader, reading, Line::WR, &evidence))
}

/// No driver begins with data reads, since it must set an address first.
fn only_reads(search: &Search, reader: &Reader) -> Option<Finding> {
    let (reading, reads) = (&search.as_is.reading, search.bytes_as_is().len());
    let is_stuck = reading.bus() == Bus::M6800
        && reads >= 8
        && search.shows_the_start()
        && reader.edges_of(&reading.map, Line::Rw) < 2;
    is_stuck.then(|| {
        wiring::stuck(reader, reading, Line::Rw, "Every transfer is a read, so nothing is written.")
    })
}

fn dead_strobe(reader: &Reader, reading: &Reading) -> Option<Finding> {
    let edges =
        |lines: Lines| lines.iter().map(|line| reader.edges_of(&reading.map, line)).sum::<usize>();
    let (carriers, name) = match reading.bus() {
        Bus::Serial => (Line::SID.only(), "SID changes"),
        _ => (reading.interface.data_lines(), "the data lines change"),
    };
    // A host that only polls the status moves the data lines too, but never the register select.
    let only_polls =
        !reader.traffic(reading, STROBES).bytes.is_empty() && edges(Line::Rs.only()) < 2;
    let is_dead =
        edges(Line::E.only() | Line::E2) < 2 && edges(carriers) >= BUSY_LINE && !only_polls;
    let evidence =
        format!("It never pulses, though {name} {} times, so nothing is written.", edges(carriers));
    is_dead
        .then(|| wiring::stuck(reader, reading, Line::E, &evidence))
        .or_else(|| dead_second_strobe(reader, reading))
}

/// On a module with two chips, a driver may leave one alone. But then it does not put bytes on the
/// bus that no strobe takes.
fn dead_second_strobe(reader: &Reader, reading: &Reading) -> Option<Finding> {
    let map = &reading.map;
    map.channel(Line::E2).filter(|_| reading.bus() == Bus::M6800)?;
    let (dead, alive) =
        [(Line::E2, Line::E), (Line::E, Line::E2)].into_iter().find(|&(dead, alive)| {
            reader.edges_of(map, dead) < 2 && reader.edges_of(map, alive) >= BUSY_LINE
        })?;
    let (data, strobe) = (map.channels_of(Lines::DATA), map.channels_of(alive.only()));
    let moves = reader.samples.windows(2).map(|pair| pair[0].edges_to(&pair[1]));
    let moves: Vec<u64> = moves
        .filter(|moved| moved & (data | strobe | map.channels_of(Line::Rs.only())) != 0)
        .collect();
    // A bus that is shared with another device moves by itself too, but RS does not.
    let is_unstrobed = |between: &&[u64]| {
        let count = |channels: u64| between.iter().filter(|&&moved| moved & channels != 0).count();
        count(data) >= 2 * BUSY_LINE && count(map.channels_of(Line::Rs.only())) >= 3
    };
    moves.split(|moved| moved & strobe != 0).find(is_unstrobed)?;
    let evidence = "It never pulses, though RS and the data lines carry bytes that the other chip does not take.";
    Some(wiring::stuck(reader, reading, dead, evidence))
}

/// Bits were clocked into the chip, and no frame came of them.
fn no_frame(reader: &Reader, reading: &Reading) -> Option<Finding> {
    /// A row of GDRAM is 32 bytes of 16 clocks, and an address with its sync byte follows it.
    const LONGEST_FRAME: usize = 1024;
    if reading.bus() != Bus::Serial {
        return None;
    }
    let clocks = reader.serial_clocks(reading);
    // A capture of a sound driver may lie wholly inside one frame.
    let saw_a_frame_begin =
        reader.start == Start::PowerOn || reader.traffic(reading, STROBES).flaws >= 2;
    if clocks < 48
        || !saw_a_frame_begin
            && clocks < LONGEST_FRAME
            && !reader.latches(reading)[0].saw_low(&reading.map, Line::Reset)
    {
        return None;
    }
    if reader.edges_of(&reading.map, Line::SID) < 2 {
        let evidence = format!("It never changes in {clocks} clocks, so no frame begins.");
        return Some(wiring::stuck(reader, reading, Line::SID, &evidence));
    }
    let text = format!("The module got {clocks} clocks, but no whole byte came after a sync byte.");
    Some(Finding::new(CauseKind::SpiFraming, text, wiring::FRAME_FIX))
}
