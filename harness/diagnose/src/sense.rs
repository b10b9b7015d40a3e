//! How much sense a reading makes to its controller.

use std::ops::Add;

use lcdproof_bus::{Access, Interface, Line, Lines, Transfer};
use lcdproof_chips::{
    Start,
    diagnosis::{Score, TrafficModel},
};

use crate::{
    dialect::Dialect,
    reading::{Byte, Reading, Traffic},
};

/// What a frame's sync byte and padding add to the score of its byte.
const FRAME: f32 = 2.0;
/// The score of the first broken frame or nibble pair.
const FLAW: f32 = -5.0;
/// What text can add or take away at the most, however much of it there is.
const MOST_FOR_TEXT: f32 = 24.0;
/// Where bytes come with no frame, only these first ones are taken for instructions.
const UNFRAMED_INSTRUCTIONS: usize = 6;
/// A picture's bytes pass for instructions too easily, so where RS is lost and the trace has only
/// data, nothing but a start-up of this many writes is looked for.
const START_UP_WRITES: usize = 24;

/// The sum of a reading's scores, in bits. Noise makes less than none.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(crate) struct Sense {
    pub(crate) instructions: f32,
    pub(crate) text: f32,
    /// The instruction scores that were below zero, as a positive sum.
    pub(crate) oddities: f32,
    /// The same for text.
    pub(crate) odd_text: f32,
}

impl Add for Sense {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            instructions: self.instructions + other.instructions,
            text: self.text + other.text,
            oddities: self.oddities + other.oddities,
            odd_text: self.odd_text + other.odd_text,
        }
    }
}

impl Sense {
    /// A repeat is less news if it makes sense than if it does not.
    fn of(score: Score, weight: f32) -> Self {
        let weighted = |score: f32| score * if score < 0.0 { weight } else { weight * weight };
        let (instructions, text) = (weighted(score.instructions), weighted(score.text));
        Self { instructions, text, oddities: (-instructions).max(0.0), odd_text: (-text).max(0.0) }
    }

    pub(crate) fn total(&self) -> f32 {
        self.instructions + self.text / (1.0 + self.text.abs() / MOST_FOR_TEXT)
    }

    /// Whether this is a driver's traffic, with no more oddities than a sloppy one has.
    pub(crate) fn is_convincing(&self) -> bool {
        self.total() >= 12.0 && self.oddities <= 3.0 + 0.3 * self.instructions
    }
}

/// What each byte counts for. Its n-th repeat counts 1/n, or else one odd habit of a sound driver
/// would outweigh everything else in a long trace.
fn weights(bytes: &[Byte]) -> impl Iterator<Item = f32> {
    let mut seen = [[0u8; 256]; 4];
    bytes.iter().map(move |Byte { transfer, .. }| {
        let count = &mut seen[transfer.access as usize][usize::from(transfer.byte)];
        *count = count.saturating_add(1);
        f32::from(*count).recip()
    })
}

/// The sense of one chip's traffic. Where a line is lost, also the bytes that were guessed.
pub(crate) fn of(reading: &Reading, start: Start, traffic: &Traffic) -> (Sense, Option<Vec<Byte>>) {
    let is_unframed = reading.interface == Interface::Serial && !traffic.is_framed;
    let bytes = match reading.dialect {
        Dialect::Known(_) if is_unframed => traffic.opening(UNFRAMED_INSTRUCTIONS),
        _ if reading.lost == Some(Line::Rs) && !traffic.has_instructions() => {
            traffic.opening(START_UP_WRITES)
        }
        _ => &traffic.bytes,
    };
    let flaws = Sense::of(Score::of(FLAW * (traffic.flaws as f32).ln_1p()), 1.0);
    let frames =
        if traffic.is_framed { weights(bytes).map(|it| FRAME * it * it).sum() } else { 0.0 };
    let mut sense = flaws + Sense::of(Score::of(frames), 1.0);
    if let Some(line) = reading.lost {
        let (of_guesses, guessed) = guess(reading, start, bytes, line);
        return (sense + of_guesses, Some(guessed));
    }
    let mut model = reading.dialect.model(reading.interface, start);
    for (byte, weight) in bytes.iter().zip(weights(bytes)) {
        if byte.after_reset {
            model = reading.dialect.model(reading.interface, Start::PowerOn);
        }
        sense = sense + Sense::of(model.score(byte.transfer), weight);
    }
    (sense, None)
}

/// What the host may have meant by a byte if `line` is lost, each with its price.
fn meanings(reading: &Reading, line: Line, seen: Transfer) -> Vec<(Transfer, f32)> {
    let mut meanings = vec![(seen, 0.0)];
    let as_access = |access| Transfer { access, ..seen };
    match (line, seen.access) {
        (Line::Rs, Access::Command) => meanings.push((as_access(Access::Write), 0.7)),
        (Line::Rs, Access::Write) => meanings.push((as_access(Access::Command), 0.7)),
        (Line::Rs, Access::Read) => meanings.push((as_access(Access::Status), 0.0)),
        (Line::Rs, Access::Status) => meanings.push((as_access(Access::Read), 0.7)),
        (Line::Rw, Access::Command) => meanings.push((as_access(Access::Status), 1.0)),
        (_, Access::Command | Access::Write | Access::Status) if Lines::DATA.contains(line) => {
            let bit = line.only().data();
            let flips: &[u8] = match reading.interface {
                Interface::FourBit => &[bit, bit >> 4, bit | bit >> 4],
                _ => &[bit],
            };
            let flipped =
                |flip: &u8| (Transfer { byte: seen.byte ^ flip, ..seen }, flip.count_ones() as f32);
            meanings.extend(flips.iter().map(flipped));
        }
        _ => {}
    }
    meanings
}

/// One sequence of guesses so far.
struct Path {
    model: Box<dyn TrafficModel>,
    sense: Sense,
    /// Its last guess, as an index into the list of all guesses.
    last: Option<usize>,
    /// Its last instruction and its last two writes. Paths that agree on these go on alike.
    recent: [Option<Transfer>; 3],
}

/// A beam search for the levels of a lost line that make the most sense.
fn guess(reading: &Reading, start: Start, bytes: &[Byte], line: Line) -> (Sense, Vec<Byte>) {
    const BEAM: usize = 8;
    /// Even the hundredth repeat of a byte must count for something, or any guess would do for it.
    const LEAST_WEIGHT: f32 = 0.01;
    let fresh = |start| reading.dialect.model(reading.interface, start);
    let mut guesses: Vec<(Option<usize>, Byte)> = Vec::new();
    let mut paths =
        vec![Path { model: fresh(start), sense: Sense::default(), last: None, recent: [None; 3] }];
    for (byte, weight) in bytes.iter().zip(weights(bytes)) {
        let mut next: Vec<(f32, Path)> = Vec::new();
        for (transfer, price) in meanings(reading, line, byte.transfer) {
            for path in &paths {
                let mut model =
                    if byte.after_reset { fresh(Start::PowerOn) } else { path.model.clone() };
                let score = model.score(transfer);
                let mut sense = path.sense + Sense::of(score, weight);
                sense.instructions -= price * weight * weight;
                let [instruction, _, last] = path.recent;
                let recent = match transfer.access {
                    Access::Command => [Some(transfer), last, Some(transfer)],
                    Access::Write => [instruction, last, Some(transfer)],
                    Access::Read | Access::Status => path.recent,
                };
                guesses.push((path.last, Byte { transfer, ..*byte }));
                let rank = sense.total() + (score.instructions - price) * LEAST_WEIGHT;
                next.push((rank, Path { model, sense, last: Some(guesses.len() - 1), recent }));
            }
        }
        next.sort_by(|a, b| b.0.total_cmp(&a.0));
        paths.clear();
        for (_, path) in next {
            if paths.len() < BEAM && paths.iter().all(|better| better.recent != path.recent) {
                paths.push(path);
            }
        }
    }
    let best = &paths[0];
    let indices = std::iter::successors(best.last, |&index| guesses[index].0);
    let mut guessed: Vec<Byte> = indices.map(|index| guesses[index].1).collect();
    guessed.reverse();
    (best.sense, guessed)
}
