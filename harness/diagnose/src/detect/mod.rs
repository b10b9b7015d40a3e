//! Finds the controller, the interface and the channel map of a capture from its traffic.

mod data_order;
mod parallel;
mod price;
mod serial;
mod side_lines;

use lcdproof_bus::{Interface, Line, Lines, Time};
use lcdproof_chips::{
    Controller, Start,
    diagnosis::{GlassGuess, GlassHints},
};

use crate::{
    dialect::Dialect,
    reading::{FEW_STROBES, Map, Reader, Reading},
    sample::{Sample, each, has, set_of},
    search::Search,
    sense::Sense,
};

/// The least worth, in bits, of a map that is taken up. A function set and one more instruction
/// reach it.
const LEAST_WORTH: f32 = 8.0;
/// A rival that comes this close to the best reading, in bits, fits too.
const CLOSE: f32 = 3.0;
/// What each line that a channel's name has settled adds to a bus.
const NAMED_LINE: f32 = 4.0;

/// A bus that the capture may hold, and what is known of its channels already.
#[derive(Debug, Clone)]
pub struct Candidate {
    /// The module's controller.
    pub controller: &'static Controller,
    /// The interface that it is driven through.
    pub interface: Interface,
    /// The lines that have a channel already, each with the channel's position in a [`Sample`].
    pub known: Vec<(Line, usize)>,
    /// The lines to look for. With none, only the controller is to be found.
    pub wanted: Lines,
}

/// What a capture was found to be.
#[derive(Debug, Clone)]
pub struct Detection {
    /// The index of the candidate that fits best.
    pub candidate: usize,
    /// The wanted lines that were found, each with its channel.
    pub found: Vec<(Line, usize)>,
    /// Whether /RD was not found, and the other lines show that it never pulses.
    pub never_reads: bool,
    /// The glass that the traffic is meant for.
    pub glass: GlassGuess,
    /// Other readings that fit too. While there is any, the capture must not pass.
    pub doubts: Vec<Doubt>,
    /// The channels that move, and were given no line.
    pub unexplained: Vec<usize>,
    /// The channels that never move, and were given no line.
    pub still: Vec<usize>,
}

/// A second reading that fits a capture.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Doubt {
    /// Another candidate, or another map, makes about as much sense.
    Rival {
        /// The index of its candidate.
        candidate: usize,
        /// The lines that it finds, each with its channel.
        found: Vec<(Line, usize)>,
    },
    /// The data lines are on neighbouring channels and in order but for these two, so their wires
    /// may be swapped as well as their probes.
    OutOfOrder(Line, Line),
    /// This channel rises only after the first transfers. It may be the reset line or another one.
    LateReset(usize),
    /// This channel pulses high before the first transfer, as an inverted reset line would.
    InvertedReset(usize),
    /// The bytes make no sense. The bus was found only by what looks like its sync bytes.
    OnlySyncBytes,
}

/// A reading of a capture, and its sense less the price of what it assumes.
#[derive(Debug, Clone, Copy)]
struct Fit {
    candidate: usize,
    reading: Reading,
    worth: f32,
    sense: Sense,
}

impl Fit {
    /// Whether it has so much worth that it has no rival among shuffled data lines.
    fn is_sure(&self) -> bool {
        self.sense.is_convincing() && self.worth >= 24.0
    }
}

/// The search for one candidate's lines.
struct Scope<'a> {
    reader: &'a Reader<'a>,
    index: usize,
    candidate: &'a Candidate,
    known: Map,
    /// The channels that may be given a line.
    free: u64,
}

impl Scope<'_> {
    fn reading(&self, map: Map) -> Reading {
        Reading::new(Dialect::Known(self.candidate.controller), self.candidate.interface, map)
    }

    fn wants(&self, line: Line) -> bool {
        self.candidate.wanted.contains(line)
    }

    /// The channel that is known for `line`, or else those of `among` that are free for it.
    fn choices(&self, line: Line, among: impl IntoIterator<Item = u8>) -> Vec<u8> {
        match self.known.channel(line) {
            Some(channel) => vec![channel],
            None if self.wants(line) => {
                among.into_iter().filter(|&it| has(self.free, it)).collect()
            }
            None => Vec::new(),
        }
    }

    /// The free channels to which `map` gives no line.
    fn unused(&self, map: &Map) -> u64 {
        self.free & !map.channels_of(Lines::ALL)
    }

    /// What the lines that are known already add to the worth of any reading.
    fn named(&self) -> f32 {
        NAMED_LINE * self.candidate.known.len() as f32
    }

    /// The free channels that move, the busiest first.
    fn busiest(&self) -> Vec<u8> {
        let edges = |channel: &u8| self.reader.edges[usize::from(*channel)];
        let mut channels: Vec<u8> = each(self.free).filter(|channel| edges(channel) > 0).collect();
        channels.sort_by_key(|channel| std::cmp::Reverse(edges(channel)));
        channels
    }

    fn fit(&self, reading: Reading, price: f32, strobes: usize) -> Fit {
        let sense = self.reader.sense(&reading, strobes);
        Fit { candidate: self.index, reading, worth: sense.total() - price + self.named(), sense }
    }

    /// How well a map fits once its likeliest mistake, if it has one, is undone.
    fn fit_with_mistakes(&self, map: Map) -> Fit {
        let search = Search::new(self.reader, self.reading(map));
        let repair = search.run().unwrap_or(search.as_is);
        Fit {
            candidate: self.index,
            reading: self.reading(map),
            worth: repair.worth() + self.named(),
            sense: repair.sense,
        }
    }

    fn found(&self, map: &Map) -> Vec<(Line, usize)> {
        let lines = (map.lines() & self.candidate.wanted).iter();
        lines.filter_map(|line| Some((line, map.channel(line)?.into()))).collect()
    }
}

fn best_first(fits: &mut [Fit]) {
    fits.sort_by(|a, b| b.worth.total_cmp(&a.worth));
}

/// Finds which of `candidates` the opening of a capture holds, and on which of its `free` channels.
///
/// `period` is the sample period, or zero for exact times. Gives `None` if nothing makes sense.
pub fn detect(
    samples: &[Sample],
    period: Time,
    free: &[usize],
    candidates: &[Candidate],
) -> Option<Detection> {
    let reader = Reader::new(samples, period, Start::Unknown);
    let scope = |(index, candidate): (usize, _)| {
        let candidate: &Candidate = candidate;
        let known = candidate
            .known
            .iter()
            .fold(Map::default(), |map, &(line, at)| map.with(line, Some(at as u8)));
        let free =
            set_of(free.iter().map(|&channel| channel as u8)) & !known.channels_of(Lines::ALL);
        Scope { reader: &reader, index, candidate, known, free }
    };
    let scopes: Vec<Scope> = candidates.iter().enumerate().map(scope).collect();
    let fits = all_fits(&scopes);
    let is_found = |fit: &&Fit| {
        let scope = &scopes[fit.candidate];
        scope.candidate.wanted.is_empty() || is_beyond_chance(scope, fit)
    };
    let sure = fits.first().filter(is_found).copied();
    let best = sure.or_else(|| scopes.iter().find_map(serial::by_sync_bytes))?;
    let scope = &scopes[best.candidate];

    let rivals = if sure.is_some() { &fits[1..] } else { &[] };
    let mut doubts: Vec<Doubt> = (rivals.iter())
        .take_while(|fit| fit.worth > best.worth - CLOSE)
        .find(|fit| differs(&reader, &best, fit))
        .map(|fit| Doubt::Rival {
            candidate: fit.candidate,
            found: scopes[fit.candidate].found(&fit.reading.map),
        })
        .or(sure.is_none().then_some(Doubt::OnlySyncBytes))
        .into_iter()
        .collect();
    doubts.extend(
        data_order::out_of_order(scope, &best.reading.map).map(|(a, b)| Doubt::OutOfOrder(a, b)),
    );
    let map = side_lines::add(scope, best.reading, &mut doubts);

    let spare = each(scope.unused(&map)).map(usize::from);
    let (still, unexplained) = spare.partition(|&channel| reader.edges[channel] == 0);
    let glass = guess_glass(scope, best.reading.with_map(map));
    Some(Detection {
        candidate: best.candidate,
        found: scope.found(&map),
        never_reads: side_lines::shows_no_reads(scope, best.reading.with_map(map)),
        glass,
        doubts,
        unexplained,
        still,
    })
}

/// Among thousands of maps, one gives some sense to almost any signals. A few instructions are
/// enough only where nothing is odd, and the map is the plain one.
fn is_beyond_chance(scope: &Scope, fit: &Fit) -> bool {
    let (map, worth) = (fit.reading.map, fit.worth - scope.named());
    let is_plain = fit.reading.interface == Interface::Serial
        || parallel::explains_all(scope, map) && data_order::price(scope, &map) == 0.0;
    match (is_plain, fit.sense.is_convincing()) {
        (true, true) if fit.sense.oddities < 3.0 => worth >= LEAST_WORTH,
        (true, false) => worth >= LEAST_WORTH && fit.sense.oddities < 1.0,
        (_, true) => worth >= 2.0 * LEAST_WORTH,
        (false, false) => false,
    }
}

/// Every reading that is worth comparing, the best first.
fn all_fits(scopes: &[Scope]) -> Vec<Fit> {
    let is_parallel = |scope: &&Scope| scope.candidate.interface != Interface::Serial;
    let (settled, open): (Vec<&Scope>, Vec<&Scope>) =
        scopes.iter().partition(|it| it.candidate.wanted.is_empty());
    let mut fits: Vec<Fit> =
        settled.iter().map(|scope| scope.fit_with_mistakes(scope.known)).collect();
    fits.extend(
        open.iter().filter(|scope| !is_parallel(scope)).flat_map(|scope| serial::fits(scope)),
    );
    let open: Vec<&Scope> = open.into_iter().filter(is_parallel).collect();

    let in_order: Vec<Fit> = open.iter().flat_map(|scope| parallel::in_order(scope)).collect();
    fits.extend(parallel::refine(scopes, in_order.clone()));
    // Moving one line at a time seldom gets all the way to a shuffled order.
    let is_settled = |fits: &[Fit]| {
        let best = fits.iter().max_by(|a, b| a.worth.total_cmp(&b.worth));
        best.is_some_and(|fit| {
            let scope = &scopes[fit.candidate];
            fit.is_sure()
                && !data_order::is_shuffled(scope, &fit.reading.map)
                && !parallel::has_a_busier_strobe(scope, &fit.reading)
        })
    };
    let hides = |fit: &Fit| data_order::hides_a_dead_line(&scopes[fit.candidate], &fit.reading);
    if !is_settled(&fits) || fits.iter().any(|fit| fit.is_sure() && hides(fit)) {
        fits.extend(parallel::with_a_stuck_line(scopes, in_order.clone()));
    }
    if !is_settled(&fits) {
        // Most drivers never read, and without R/W there are far fewer maps to try.
        let shuffled = |with_reads| {
            parallel::refine(
                scopes,
                open.iter().flat_map(|scope| parallel::shuffled(scope, with_reads)).collect(),
            )
        };
        let mut write_only = shuffled(false);
        fits.extend(&write_only);
        write_only.retain(|fit| parallel::explains_all(&scopes[fit.candidate], fit.reading.map));
        if !write_only.iter().any(Fit::is_sure) {
            fits.extend(shuffled(true));
        }
    }
    if !fits.iter().any(|fit| fit.sense.is_convincing() && fit.worth >= 2.0 * LEAST_WORTH) {
        fits.extend(parallel::with_a_mistake(scopes, in_order));
    }
    // A map that is out of order, and has a dead data line too, only hides that line somewhere else.
    let is_stuck_in_order = |fit: &Fit| {
        fit.reading.lost.is_some()
            && fit.is_sure()
            && parallel::explains_all(&scopes[fit.candidate], fit.reading.map)
    };
    if fits.iter().any(is_stuck_in_order) {
        fits.retain(|fit| !hides(fit));
    }
    best_first(&mut fits);
    fits
}

/// Whether two readings disagree about what the module got, or would do so for other data.
fn differs(reader: &Reader, a: &Fit, b: &Fit) -> bool {
    let transfers = |fit: &Fit| {
        let bytes = reader.traffic(&fit.reading, FEW_STROBES).bytes;
        bytes
            .into_iter()
            .map(|byte| byte.transfer)
            .filter(|it| !it.access.is_read())
            .collect::<Vec<_>>()
    };
    let data = |fit: &Fit| {
        let moving = Lines::DATA.iter().filter(|&line| reader.edges_of(&fit.reading.map, line) > 0);
        moving.map(|line| (line, fit.reading.map.channel(line))).collect::<Vec<_>>()
    };
    a.candidate != b.candidate || data(a) != data(b) || transfers(a) != transfers(b)
}

fn guess_glass(scope: &Scope, reading: Reading) -> GlassGuess {
    let (reader, map) = (scope.reader, reading.map);
    let controller = scope.candidate.controller;
    let hints = GlassHints {
        chips: 1 + usize::from(map.channel(Line::E2).is_some()),
        mode: reader.samples.last().and_then(|sample| map.level(Line::Mode, sample.high)),
    };
    // Garbled bytes say nothing about the glass, and so leave it at the commonest size.
    let is_sound = reading.dialect == Dialect::Known(controller)
        && reading.lost.is_none()
        && reader.sense(&reading, FEW_STROBES).total() > 0.0;
    let mut transfers = if is_sound { reader.transfers(&reading) } else { Vec::new() };
    transfers.retain(|transfer| !transfer.access.is_read());
    (controller.diagnostics.guess_glass)(&transfers, hints)
}
