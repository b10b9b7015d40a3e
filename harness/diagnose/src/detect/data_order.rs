//! Which channel is which data line.
//!
//! There are 40,320 orders of eight lines. Each instruction that is taken for a byte parts the
//! channels into those that were high and those that were low, so a beam search over the first few
//! instructions narrows them down to one.

use lcdproof_bus::{Access, Interface, Line, Lines, Transfer};
use lcdproof_chips::{Start, diagnosis::TrafficModel};

use super::Scope;
use crate::{
    mistake::still_lines,
    reading::{Cycle, Map, Reading, cycles},
    sample::{each, has},
};

const BEAM: usize = 16;
/// How many transfers the search goes through, and how many of each run of data.
const CYCLES: usize = 40;
const DATA_IN_A_ROW: usize = 4;

/// The channels of the data lines, from the lowest line up.
fn channels(map: &Map) -> Vec<u8> {
    Lines::DATA.iter().filter_map(|line| map.channel(line)).collect()
}

fn is_in_order(channels: &[u8]) -> bool {
    channels.is_sorted() || channels.iter().rev().is_sorted()
}

/// Whether no channel but the strobe lies between the data lines.
fn are_neighbours(map: &Map) -> bool {
    let data = map.channels_of(Lines::DATA);
    let between = data.trailing_zeros() as u8..data.ilog2() as u8;
    between.into_iter().all(|channel| has(data, channel) || map.channel(Line::E) == Some(channel))
}

/// The two data lines that alone are out of order, on channels that are neighbours.
pub(super) fn out_of_order(scope: &Scope, map: &Map) -> Option<(Line, Line)> {
    let lines: Vec<Line> = (map.lines() & scope.candidate.wanted & Lines::DATA).iter().collect();
    if lines.is_empty() || is_in_order(&channels(map)) || !are_neighbours(map) {
        return None;
    }
    let pairs =
        lines.iter().flat_map(|&a| lines.iter().map(move |&b| (a, b))).filter(|(a, b)| a < b);
    // Four lines may be one swap from either direction, and most people count upwards.
    pairs
        .filter(|&(a, b)| is_in_order(&channels(&map.swapping(a, b))))
        .max_by_key(|&(a, b)| channels(&map.swapping(a, b)).is_sorted())
}

/// Whether the data lines had to be looked for, and were found out of order.
pub(super) fn is_shuffled(scope: &Scope, map: &Map) -> bool {
    scope.candidate.wanted.intersects(Lines::DATA) && !is_in_order(&channels(map))
}

/// Whether a data line never moves, in a map that is not the plain one.
pub(super) fn hides_a_dead_line(scope: &Scope, reading: &Reading) -> bool {
    reading.interface != Interface::Serial
        && price(scope, &reading.map) > 0.0
        && !still_lines(scope.reader, reading, Lines::DATA).is_empty()
}

/// What an order of the data lines assumes, in bits. People mostly clip their probes on in order.
pub(super) fn price(scope: &Scope, map: &Map) -> f32 {
    let channels = channels(map);
    if !scope.candidate.wanted.intersects(Lines::DATA) {
        0.0
    } else if is_in_order(&channels) {
        if are_neighbours(map) { 0.0 } else { 4.0 }
    } else if let Some((a, b)) = out_of_order(scope, map) {
        // A line that never moves is likelier to be stuck than to be swapped.
        let is_still = |line| line < Line::Db6 && scope.reader.edges_of(map, line) == 0;
        if is_still(a) || is_still(b) { 100.0 } else { 8.0 }
    } else if channels.len() == 4 {
        8.0
    } else {
        14.0
    }
}

/// Data bits that nothing has told apart yet, and the channels that they are among.
#[derive(Debug, Clone, Copy)]
struct Group {
    bits: u8,
    channels: u64,
}

#[derive(Clone)]
struct Path {
    groups: Vec<Group>,
    model: Box<dyn TrafficModel>,
    score: f32,
}

/// Each bit with a channel of its group.
fn assigned(groups: &[Group]) -> impl Iterator<Item = (u8, u8)> {
    groups.iter().flat_map(|group| each(group.bits.into()).zip(each(group.channels)))
}

/// The bytes that the channels which are `high` can stand for.
fn possible_bytes(groups: &[Group], high: u64) -> Vec<u8> {
    let mut bytes = vec![0];
    for group in groups {
        let (ones, zeros) =
            ((group.channels & high).count_ones(), (group.channels & !high).count_ones());
        let subsets = std::iter::successors(Some(group.bits), |&set| {
            (set != 0).then(|| (set - 1) & group.bits)
        });
        let fitting = subsets
            .filter(|set| set.count_ones() <= ones && (group.bits & !set).count_ones() <= zeros);
        bytes = fitting.flat_map(|set| bytes.iter().map(move |byte| byte | set)).collect();
    }
    bytes
}

/// The groups once the channels which are `high` are taken to stand for `byte`.
fn parted(groups: &[Group], high: u64, byte: u8) -> Vec<Group> {
    let halves = |group: &Group| {
        [
            Group { bits: group.bits & byte, channels: group.channels & high },
            Group { bits: group.bits & !byte, channels: group.channels & !high },
        ]
    };
    groups.iter().flat_map(halves).filter(|group| group.bits != 0).collect()
}

/// The bytes that a cycle can stand for.
fn readings(groups: &[Group], cycle: &Cycle) -> Vec<u8> {
    let firsts = possible_bytes(groups, cycle.first);
    let Some(second) = cycle.second else { return firsts };
    let both = |first: u8| {
        let seconds = possible_bytes(&parted(groups, cycle.first, first), second);
        seconds.into_iter().map(move |second| first | second >> 4)
    };
    firsts.into_iter().flat_map(both).collect()
}

/// What a cycle may do to a path: its new score, and the byte that settles its groups further.
struct Step {
    score: f32,
    byte: Option<u8>,
    model: Box<dyn TrafficModel>,
}

impl Path {
    fn steps(&self, cycle: &Cycle, weight: f32) -> Vec<Step> {
        const MOST_FOR_DATA: usize = 12;
        let step = |byte: u8| {
            let mut model = self.model.clone();
            let score = model.score(Transfer { access: cycle.access, byte });
            Step {
                score: self.score + weight * (score.instructions + score.text / 2.0),
                byte: Some(byte),
                model,
            }
        };
        let mut bytes = readings(&self.groups, cycle);
        if cycle.access == Access::Command {
            return bytes.into_iter().map(step).collect();
        }
        // Most data makes the same sense in any order, and must then settle nothing.
        if bytes.len() > MOST_FOR_DATA {
            bytes.truncate(1);
        }
        let mut steps: Vec<Step> = bytes.into_iter().map(step).collect();
        if steps.iter().all(|step| step.score == steps[0].score) {
            steps.truncate(1);
            steps.iter_mut().for_each(|step| step.byte = None);
        }
        steps
    }
}

fn follow(paths: &[Path], cycle: &Cycle, weight: f32) -> Vec<Path> {
    let mut next: Vec<(&Path, Step)> = Vec::new();
    for path in paths {
        next.extend(path.steps(cycle, weight).into_iter().map(|step| (path, step)));
    }
    next.sort_by(|a, b| b.1.score.total_cmp(&a.1.score));
    next.truncate(BEAM);
    let settle = |(path, Step { score, byte, model }): (&Path, Step)| {
        let mut groups = byte
            .map_or_else(|| path.groups.clone(), |byte| parted(&path.groups, cycle.first, byte));
        if let Some((byte, second)) = byte.zip(cycle.second) {
            groups = parted(&groups, second, byte << 4);
        }
        Path { groups, model, score }
    };
    next.into_iter().map(settle).collect()
}

/// The best ways to add the data lines to `map`. They are among the `varying` channels, and where
/// those are too few also among the `still` ones.
pub(super) fn search(scope: &Scope, map: Map, varying: u64, still: u64) -> Vec<Map> {
    const MOST_SPARE: u32 = 4;
    let reading = scope.reading(map);
    let open = (reading.interface.data_lines() & !map.lines()).data();
    let channels = if varying.count_ones() < open.count_ones() { varying | still } else { varying };
    let spare = channels.count_ones().checked_sub(open.count_ones());
    if open == 0 || spare.is_none_or(|spare| spare > MOST_SPARE && channels == varying) {
        return Vec::new();
    }
    let (cycles, unpaired) = cycles(&reading, &scope.reader.latches(&reading));
    if reading.interface == Interface::FourBit && unpaired > 2 + cycles.len() / 32 {
        return Vec::new();
    }

    let known = (map.lines() & Lines::DATA)
        .iter()
        .map(|line| Group { bits: line.only().data(), channels: map.channels_of(line.only()) });
    let groups = known.chain([Group { bits: open, channels }]).collect();
    let model = reading.dialect.model(reading.interface, Start::Unknown);
    let mut paths = vec![Path { groups, model, score: 0.0 }];
    let mut seen = Vec::new();
    let runs = cycles.iter().filter(|cycle| cycle.access != Access::Status).collect::<Vec<_>>();
    let runs = runs.chunk_by(|a, b| a.access == b.access && a.access != Access::Command);
    for cycle in runs.flat_map(|run| run.iter().take(DATA_IN_A_ROW)).take(CYCLES) {
        let levels =
            (cycle.access, cycle.first & channels, cycle.second.map(|second| second & channels));
        seen.push(levels);
        let repeats = seen.iter().filter(|&&other| other == levels).count();
        paths = follow(&paths, cycle, (repeats as f32).powi(-2));
    }
    let to_map = |path: &Path| {
        assigned(&path.groups)
            .fold(map, |map, (bit, at)| map.with(Line::ALL[usize::from(bit)], Some(at)))
    };
    paths.iter().take(2).map(to_map).collect()
}
