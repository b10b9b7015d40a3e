//! Looks for a serial bus.

use lcdproof_bus::{Interface, Line, Lines};

use super::{Fit, Scope, best_first};
use crate::{
    mistake::Mistake,
    reading::{FEW_STROBES, Latch, Map, STROBES},
    sample::median,
};

/// What it costs to take a channel for the select, in bits. A select that only comes along is
/// added later, by its shape.
const SELECT: f32 = 2.0;

/// The best readings of the capture as a serial bus, with any one mistake of format.
pub(super) fn fits(scope: &Scope) -> Vec<Fit> {
    let busiest = scope.busiest();
    let edges = |channel: u8| scope.reader.edges[usize::from(channel)];
    let mut tried = Vec::new();
    for clock in scope.choices(Line::SCLK, busiest.iter().copied().take(2)) {
        // Eight clocks make a byte, and a select moves at most twice for each.
        let selects =
            busiest.iter().copied().filter(|&channel| edges(channel) * 6 < edges(clock)).take(3);
        let selects = scope.choices(Line::SERIAL_CS, selects);
        for data in
            scope.choices(Line::SID, busiest.iter().copied().filter(|&it| it != clock).take(5))
        {
            let map = scope
                .known
                .only(Line::SERIAL_CS.only())
                .with(Line::SCLK, Some(clock))
                .with(Line::SID, Some(data));
            let mut maps = vec![(map, 0.0)];
            for &select in selects.iter().filter(|&&select| select != data) {
                let map = map.with(Line::SERIAL_CS, Some(select));
                maps.extend([(map, SELECT), (map.inverting(Line::SERIAL_CS), SELECT * 2.0)]);
            }
            tried.extend(maps.into_iter().map(|(map, price)| best_format(scope, map, price)));
        }
    }
    tried.sort_by(|a, b| b.0.worth.total_cmp(&a.0.worth));
    let mut fits: Vec<Fit> =
        tried.iter().take(4).map(|(fit, price)| scope.fit(fit.reading, *price, STROBES)).collect();
    best_first(&mut fits);
    // With and without its select, a bus is the same bus.
    let wires = Lines::from(Line::SCLK) | Line::SID;
    fits.dedup_by_key(|fit| fit.reading.map.channels_of(wires));
    fits
}

/// The best format for a map, and the price of both.
fn best_format(scope: &Scope, map: Map, price: f32) -> (Fit, f32) {
    let plain = scope.reading(map);
    let as_is = scope.fit(plain, price, FEW_STROBES / 2);
    if as_is.sense.is_convincing() {
        return (as_is, price);
    }
    let mistakes = [Mistake::Inverted(Line::SCLK), Mistake::Inverted(Line::SID)]
        .into_iter()
        .chain(Mistake::of_serial_format());
    let fit = |mistake: Mistake| {
        // Half the price finds the bus. Whether the mistake is sure enough is settled later.
        let price = price + mistake.price() / 2.0;
        (scope.fit(mistake.undo(plain), price, FEW_STROBES / 2), price)
    };
    mistakes
        .map(fit)
        .fold((as_is, price), |best, other| if other.0.worth > best.0.worth { other } else { best })
}

/// A bus on which many bursts of clocks begin as a sync byte does, whatever follows it.
pub(super) fn by_sync_bytes(scope: &Scope) -> Option<Fit> {
    const LEAST: usize = 6;
    if scope.candidate.interface != Interface::Serial {
        return None;
    }
    let busiest = scope.busiest();
    let clock = *scope.choices(Line::SCLK, busiest.first().copied()).first()?;
    let map = scope.known.only(Lines::NONE).with(Line::SCLK, Some(clock));
    let latches = scope.reader.latches(&scope.reading(map));
    let pause = median(latches.windows(2).map(|pair| pair[1].at - pair[0].at))? * 8;
    let bursts: Vec<&[Latch]> = latches.chunk_by(|a, b| b.at - a.at < pause).collect();
    let has_sync_bytes = |map: &Map| {
        let first_byte = |burst: &&[Latch]| {
            let bit = |latch: &Latch| u8::from(map.level(Line::SID, latch.before) == Some(true));
            Some(burst.get(..8)?.iter().fold(0, |byte, latch| byte << 1 | bit(latch)))
        };
        let syncs =
            bursts.iter().filter_map(first_byte).filter(|byte| (0xF8..=0xFE).contains(byte));
        syncs.count() >= LEAST.max(bursts.len() / 3)
    };
    let others = busiest.iter().copied().filter(|&channel| channel != clock).take(5);
    let maps = scope.choices(Line::SID, others).into_iter().map(|it| map.with(Line::SID, Some(it)));
    maps.into_iter().find(has_sync_bytes).map(|map| scope.fit(scope.reading(map), 0.0, STROBES))
}
