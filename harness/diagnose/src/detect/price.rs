//! How much a reading of a parallel bus assumes.

use lcdproof_bus::{Bus, Line, Lines, Time};

use super::{Scope, data_order, parallel::left_over};
use crate::{dialect::Dialect, mistake::Mistake, reading::Reading, sample::pulse_width};

/// What a channel costs that varies from strobe to strobe and has no line, in bits.
const LEFT_OVER: f32 = 5.0;

/// What a reading assumes, in bits.
pub(super) fn price(scope: &Scope, reading: &Reading) -> f32 {
    let map = &reading.map;
    let inverted = [Line::E, Line::Rs].into_iter().filter(|&line| map.is_inverted(line));
    let inverted: f32 = inverted.map(|line| Mistake::Inverted(line).price()).sum();
    let is_foreign = reading.dialect != Dialect::Known(scope.candidate.controller);
    // A select that frames each byte latches the same bytes as the strobe inside it.
    let active_high = (reading.bus() == Bus::M6800) != map.is_inverted(Line::E);
    let breadth = map.channel(Line::E).map_or(0.0, |strobe| {
        let width = pulse_width(scope.reader.samples, strobe, active_high).unwrap_or(Time::us(1));
        let rests_active =
            scope.reader.samples.last().is_some_and(|last| last.is_high(strobe) == active_high);
        (width.as_ns() as f32 / 1000.0).log2() / 4.0 + f32::from(rests_active) / 4.0
    });
    let foreign = if is_foreign || reading.low_nibble_first { 6.0 } else { 0.0 };
    let left_over = left_over(scope, *map).count_ones().min(2) as f32 * LEFT_OVER;
    // A channel that is taken for the select can hide any bytes, so it must earn its place.
    let select = if map.channel(Line::Select).is_some() { LEFT_OVER + 6.0 } else { 0.0 };
    let signs = [moves_with_the_strobe, is_outpaced, is_too_quick, reads_with_one_register];
    let unlike_a_bus = signs.iter().filter(|sign| sign(scope, reading)).count() as f32 * 16.0;
    data_order::price(scope, map) + inverted + breadth + foreign + left_over + select + unlike_a_bus
}

/// Whether most strobes follow one another faster than any of the controllers could take them.
fn is_too_quick(scope: &Scope, reading: &Reading) -> bool {
    let latches = scope.reader.latches(reading);
    let quick = latches.windows(2).filter(|pair| pair[1].at - pair[0].at < Time::ns(500));
    quick.count() * 3 > latches.len() * 2
}

/// Whether R/W moves and RS never does. A host that reads has something to write to both registers.
fn reads_with_one_register(scope: &Scope, reading: &Reading) -> bool {
    let edges = |line| scope.reader.edges_of(&reading.map, line);
    scope.wants(Line::Rs) && edges(Line::Rs) == 0 && edges(Line::Rw) > 0
}

/// Whether a line moves more often than E, which makes one pulse for each of its levels.
fn is_outpaced(scope: &Scope, reading: &Reading) -> bool {
    let edges = |line| scope.reader.edges_of(&reading.map, line);
    reading.bus() == Bus::M6800
        && (Lines::DATA | Line::Rs).iter().any(|line| edges(line) * 4 > edges(Line::E) * 5)
}

/// Whether RS mostly changes with the latching edge, as the bits of a counter do.
fn moves_with_the_strobe(scope: &Scope, reading: &Reading) -> bool {
    let (latches, select) =
        (scope.reader.latches(reading), reading.map.channels_of(Line::Rs.only()));
    let changes = latches.windows(2).filter(|pair| (pair[0].before ^ pair[1].before) & select != 0);
    let with_the_edge =
        changes.clone().filter(|pair| (pair[0].before ^ pair[0].after) & select != 0);
    with_the_edge.count() * 2 > changes.count()
}

/// Whether a reading assumes nothing odd, and leaves no channel over.
pub(super) fn is_plain(scope: &Scope, reading: &Reading) -> bool {
    *reading == scope.reading(reading.map)
        && !reading.map.is_inverted(Line::E)
        && !reading.map.is_inverted(Line::Rs)
        && price(scope, reading) < LEFT_OVER
}
