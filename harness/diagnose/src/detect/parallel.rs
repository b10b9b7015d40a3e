//! Looks for a parallel bus.

use lcdproof_bus::{Bus, Interface, Line, Lines};

use super::{
    Fit, Scope, best_first, data_order,
    price::{is_plain, price},
};
use crate::{
    dialect::{Dialect, FOREIGN_CHIPS},
    mistake::{Mistake, Wires, still_lines},
    reading::{FEW_STROBES, Map, Reading, STROBES},
    sample::{each, has, set_of},
};

/// How many of the best first looks are read in full and improved.
const REFINED: usize = 6;

/// The channels that may be the write strobe. It is among the busiest, unless the host polls a lot.
/// Even then the other channels show the most different levels at its edges, and stay as they are
/// during its pulses.
fn strobes(scope: &Scope) -> Vec<u8> {
    let busiest = scope.busiest();
    let mut seen = [[0u64; 16]; 64];
    for pair in scope.reader.samples.windows(2).take(20_000) {
        let hash = (pair[0].high.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 54) as usize;
        each(pair[0].edges_to(&pair[1]))
            .for_each(|channel| seen[usize::from(channel)][hash / 64] |= 1 << (hash % 64));
    }
    let variety = |channel: &u8| {
        seen[usize::from(*channel)].iter().map(|bits| bits.count_ones()).sum::<u32>()
    };
    let most_varied = busiest.iter().copied().max_by_key(variety);
    let mut quiet_pulses = [0usize; 64];
    for three in scope.reader.samples.windows(3).take(20_000) {
        let pulses = three[0].edges_to(&three[1]) & three[1].edges_to(&three[2]);
        if pulses.is_power_of_two() {
            quiet_pulses[pulses.trailing_zeros() as usize] += 1;
        }
    }
    let quietest = busiest.iter().copied().max_by_key(|&it| quiet_pulses[usize::from(it)]);
    let mut strobes: Vec<u8> = busiest.iter().copied().take(3).collect();
    for channel in most_varied.into_iter().chain(quietest) {
        if !strobes.contains(&channel) {
            strobes.push(channel);
        }
    }
    scope.choices(Line::E, strobes)
}

/// The known lines that bytes are made of, and a strobe. A select and a reset are left out, since
/// they may be what is wrong.
fn strobed_by(scope: &Scope, strobe: u8) -> Map {
    let is_6800 = scope.reading(scope.known).bus() == Bus::M6800;
    scope.known.only((Lines::DATA | Line::Rs).with(Line::Rw, is_6800)).with(Line::E, Some(strobe))
}

/// The free channels whose level is not the same at every strobe.
fn varying(scope: &Scope, map: Map) -> u64 {
    let latches = scope.reader.latches(&scope.reading(map));
    let changes = latches.windows(2).map(|pair| pair[0].before ^ pair[1].before);
    changes.fold(0, |all, changed| all | changed) & scope.free
}

/// Whether every channel that varies from strobe to strobe has a line.
pub(super) fn explains_all(scope: &Scope, map: Map) -> bool {
    left_over(scope, map) == 0
}

pub(super) fn left_over(scope: &Scope, map: Map) -> u64 {
    varying(scope, map) & !map.channels_of(Lines::ALL)
}

/// Whether a channel with no line pulses more than E, and in step with it. It may be the real E.
pub(super) fn has_a_busier_strobe(scope: &Scope, reading: &Reading) -> bool {
    let (map, reader) = (reading.map, scope.reader);
    let in_step = scope.unused(&map) & !varying(scope, map);
    reading.bus() == Bus::M6800
        && each(in_step)
            .any(|it| reader.edges[usize::from(it)] > reader.edges_of(&map, Line::E) + 2)
}

/// `map` with each choice of RS among `spare`, and with each choice of R/W or none.
fn with_controls(scope: &Scope, map: Map, spare: u64, with_reads: Option<bool>) -> Vec<Map> {
    const MOST: usize = 12;
    let mut maps = Vec::new();
    let has_direction = scope.reading(map).bus() == Bus::M6800 && scope.wants(Line::Rw);
    for select in scope.choices(Line::Rs, each(spare).take(MOST)) {
        let map = map.with(Line::Rs, Some(select));
        if with_reads != Some(true) {
            maps.push(map);
        }
        if has_direction && with_reads != Some(false) {
            let directions = each(spare).take(MOST).filter(|&channel| channel != select);
            maps.extend(directions.map(|channel| map.with(Line::Rw, Some(channel))));
        }
    }
    maps
}

/// A first look at every map whose data lines are on neighbouring channels, in either direction.
pub(super) fn in_order(scope: &Scope) -> Vec<Fit> {
    let lines: Vec<Line> = scope.candidate.interface.data_lines().iter().collect();
    let mut fits = Vec::new();
    for strobe in strobes(scope) {
        let upright = strobed_by(scope, strobe);
        for base in [upright, upright.inverting(Line::E)] {
            let varying = varying(scope, base) & !(1 << strobe);
            let usable = scope.free & !(1 << strobe) | base.channels_of(Lines::DATA);
            let channels: Vec<u8> = each(usable).collect();
            let moving = |window: &&[u8]| {
                (set_of(window.iter().copied()) & (varying | !scope.free)).count_ones()
            };
            let most =
                channels.windows(lines.len()).map(|window| moving(&window)).max().unwrap_or(0);
            for window in channels.windows(lines.len()).filter(|window| moving(window) + 2 >= most)
            {
                let spare = varying & !set_of(window.iter().copied());
                for order in [window.to_vec(), window.iter().rev().copied().collect()] {
                    let fits_the_known = |(&line, &channel): (&Line, &u8)| {
                        base.channel(line)
                            .map_or(has(scope.free, channel), |known| known == channel)
                    };
                    if !lines.iter().zip(&order).all(fits_the_known) {
                        continue;
                    }
                    let map = lines
                        .iter()
                        .zip(order)
                        .fold(base, |map, (&line, at)| map.with(line, Some(at)));
                    let maps = with_controls(scope, map, spare, None);
                    fits.extend(maps.into_iter().flat_map(|map| first_looks(scope, map)));
                }
            }
        }
    }
    fits
}

/// A map as it stands, with RS inverted, and as other chips would read it.
fn first_looks(scope: &Scope, map: Map) -> Vec<Fit> {
    let plain = scope.reading(map);
    let mut readings = vec![plain];
    if !map.is_inverted(Line::E) {
        readings.push(plain.with_map(map.inverting(Line::Rs)));
        if plain.interface == Interface::FourBit {
            readings.push(Mistake::LowNibbleFirst.undo(plain));
        }
        // A module with a foreign driver is taken for the first chip with the same pins.
        if plain.interface == Interface::EightBit && plain.bus() == Bus::M6800 {
            let has_same_pins = |other: &Reading| {
                other.dialect.register_when_high() == plain.dialect.register_when_high()
            };
            let chips = FOREIGN_CHIPS.iter().filter(|chip| !chip.serial).map(Dialect::Foreign);
            let others = chips.map(|chip| Mistake::OtherChip(chip, Wires::Its).undo(plain));
            readings.extend(others.filter(has_same_pins));
        }
    }
    let fit = |reading| scope.fit(reading, 0.0, FEW_STROBES);
    let priced = |fit: Fit| Fit { worth: fit.worth - price(scope, &fit.reading), ..fit };
    readings
        .into_iter()
        .map(fit)
        .map(|fit| if fit.worth > -40.0 { priced(fit) } else { fit })
        .collect()
}

/// A first look at the best order of the data lines for each choice of the other lines.
pub(super) fn shuffled(scope: &Scope, with_reads: bool) -> Vec<Fit> {
    let mut fits = Vec::new();
    for strobe in strobes(scope) {
        let base = strobed_by(scope, strobe);
        let varying = varying(scope, base) & !(1 << strobe);
        for map in with_controls(scope, base, varying, Some(with_reads)) {
            let spare = scope.unused(&map);
            let readings = data_order::search(scope, map, spare & varying, spare & !varying);
            let readings = readings.into_iter().map(|map| scope.reading(map));
            fits.extend(
                readings.map(|reading| scope.fit(reading, price(scope, &reading), FEW_STROBES)),
            );
        }
    }
    fits
}

/// Reads the best of `fits` in full, and moves their lines while that adds sense. Gives each as it
/// began and as it ended, with its nearest rival.
pub(super) fn refine(scopes: &[Scope], mut fits: Vec<Fit>) -> Vec<Fit> {
    best_first(&mut fits);
    let best = fits.first().map_or(0.0, |fit| fit.worth);
    let mut refined = Vec::new();
    for fit in fits.iter().take(REFINED).filter(|fit| fit.worth > best - 30.0) {
        let scope = &scopes[fit.candidate];
        let in_full = |reading: Reading| scope.fit(reading, price(scope, &reading), STROBES);
        let mut current = in_full(fit.reading);
        // Each step settles at least one line.
        for _ in 0..8 {
            if refined.iter().any(|known: &Fit| known.reading == current.reading) {
                break;
            }
            refined.push(current);
            let mut moves: Vec<Fit> =
                neighbours(scope, current.reading).into_iter().map(in_full).collect();
            best_first(&mut moves);
            match moves.first() {
                Some(&better) if better.worth > current.worth + 0.1 => current = better,
                _ => {
                    refined.extend(moves.into_iter().take(2));
                    break;
                }
            }
        }
    }
    refined
}

/// The readings with two lines exchanged, or with one line on a spare channel.
fn neighbours(scope: &Scope, reading: Reading) -> Vec<Reading> {
    let map = reading.map;
    let movable = map.lines() & scope.candidate.wanted & (Lines::DATA | Line::Rs | Line::Rw);
    let lines: Vec<Line> = movable.iter().collect();
    let spare = left_over(scope, map);
    let mut maps = Vec::new();
    for (index, &line) in lines.iter().enumerate() {
        maps.extend(lines[index + 1..].iter().map(|&other| map.swapping(line, other)));
        maps.extend(each(spare).take(4).map(|channel| map.with(line, Some(channel))));
    }
    let unused = scope.unused(&map);
    let other_strobes = each(unused).filter(|&it| {
        scope.reader.edges[usize::from(it)] * 2 > scope.reader.edges_of(&map, Line::E)
    });
    maps.extend(
        other_strobes
            .filter(|_| scope.wants(Line::E))
            .take(2)
            .map(|channel| map.with(Line::E, Some(channel))),
    );
    if reading.bus() == Bus::M6800 && scope.wants(Line::Rw) && map.channel(Line::Rw).is_none() {
        maps.extend(each(spare).map(|channel| map.with(Line::Rw, Some(channel))));
    }
    // On a bus that is shared with other devices, only the select tells the module's bytes apart.
    if map.channel(Line::Select).is_none() {
        let selects = scope.choices(Line::Select, each(spare).take(4));
        maps.extend(selects.into_iter().map(|channel| map.with(Line::Select, Some(channel))));
    }
    maps.into_iter().map(|map| reading.with_map(map)).collect()
}

/// The best of the maps in order that have a data line which never moves, with its levels guessed.
pub(super) fn with_a_stuck_line(scopes: &[Scope], mut fits: Vec<Fit>) -> Vec<Fit> {
    best_first(&mut fits);
    let guessed = |fit: &Fit, strobes| {
        let (scope, reading) = (&scopes[fit.candidate], fit.reading);
        let still = still_lines(scope.reader, &reading, reading.interface.data_lines());
        let [line] = still.iter().collect::<Vec<_>>()[..] else { return None };
        let mistake = Mistake::Stuck(line);
        Some(scope.fit(mistake.undo(reading), price(scope, &reading) + mistake.price(), strobes))
    };
    // A line that is stuck high can spoil every instruction, so a plain map may rank very low.
    let (best, others) = fits.split_at(fits.len().min(REFINED * 4));
    let plain = others.iter().filter(|fit| is_plain(&scopes[fit.candidate], &fit.reading));
    let mut looks: Vec<Fit> =
        best.iter().chain(plain).filter_map(|fit| guessed(fit, FEW_STROBES / 2)).collect();
    best_first(&mut looks);
    looks.iter().take(REFINED).filter_map(|fit| guessed(fit, STROBES)).collect()
}

/// The best of the plain maps in order that make sense once some mistake is undone.
pub(super) fn with_a_mistake(scopes: &[Scope], mut fits: Vec<Fit>) -> Vec<Fit> {
    fits.retain(|fit| is_plain(&scopes[fit.candidate], &fit.reading));
    best_first(&mut fits);
    let with_its_mistake = |fit: &Fit| {
        let scope = &scopes[fit.candidate];
        let mended = scope.fit_with_mistakes(fit.reading.map);
        Fit { worth: mended.worth - price(scope, &fit.reading), ..mended }
    };
    fits.iter().take(REFINED * 2).map(with_its_mistake).collect()
}
