//! From the latches of a serial bus to bytes.

use lcdproof_bus::{
    Access, Line, Time, Transfer,
    decode::{Framed, Framer},
};

use super::{Byte, Latch, Reading, Traffic};

/// How a host puts bytes on the serial bus.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct SerialFormat {
    pub(crate) lsb_first: bool,
    pub(crate) word: Word,
    /// Whether bytes go in the ST7920's frames, with a sync byte and padded nibbles.
    pub(crate) framed: bool,
    /// Whether instructions have the sync byte of data, and data that of instructions.
    pub(crate) syncs_swapped: bool,
}

impl SerialFormat {
    pub(crate) const RIGHT: Self =
        Self { lsb_first: false, word: Word::BYTE, framed: true, syncs_swapped: false };
}

/// An SPI word, and where in it the byte is.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Word {
    pub(crate) bits: usize,
    pub(crate) byte_at: usize,
}

impl Word {
    pub(crate) const BYTE: Self = Self { bits: 8, byte_at: 0 };
    pub(crate) const NINE_BITS: Self = Self { bits: 9, byte_at: 1 };
    pub(crate) const LONG: [Self; 3] =
        [Self::NINE_BITS, Self { bits: 16, byte_at: 8 }, Self { bits: 16, byte_at: 0 }];
}

/// The bits of one selection.
#[derive(Debug, Default)]
struct Burst {
    bits: Vec<(Time, bool)>,
    /// Whether the trace shows its beginning.
    is_whole: bool,
    after_reset: bool,
}

pub(super) fn is_taken(reading: &Reading, latch: &Latch) -> bool {
    let is_low = |high| reading.map.level(Line::SERIAL_CS, high) == Some(false);
    reading.is_listening(latch.before) && !(is_low(latch.before) && is_low(latch.after))
}

fn bursts(reading: &Reading, latches: &[Latch]) -> Vec<Burst> {
    let map = &reading.map;
    let mut bursts = Vec::new();
    let mut burst = Burst::default();
    for latch in latches {
        let was_reset = latch.saw_low(map, Line::Reset);
        if was_reset || latch.saw_low(map, Line::SERIAL_CS) {
            if !burst.bits.is_empty() {
                bursts.push(std::mem::take(&mut burst));
            }
            burst.is_whole = true;
            burst.after_reset |= was_reset;
        }
        if is_taken(reading, latch) {
            // A line that moves with the edge is read as a working driver would have meant it.
            let level = if map.is_inverted(Line::SCLK) { latch.before } else { latch.after };
            burst.bits.push((latch.at, map.level(Line::SID, level) == Some(true)));
        }
    }
    bursts.extend((!burst.bits.is_empty()).then_some(burst));
    bursts
}

/// How often SID has another level than at the last edge, and how often it moved with the edge.
pub(super) fn data_moves(reading: &Reading, latches: &[Latch]) -> (usize, usize) {
    let level = |high| reading.map.level(Line::SID, high);
    let taken: Vec<&Latch> = latches.iter().filter(|latch| is_taken(reading, latch)).collect();
    let moves = taken.windows(2).filter(|pair| level(pair[0].after) != level(pair[1].after));
    let with_the_edge = moves.clone().filter(|pair| level(pair[1].before) != level(pair[1].after));
    (moves.count(), with_the_edge.count())
}

/// The bits of a burst's bytes, each with its highest bit first.
fn in_order(format: SerialFormat, bits: Vec<(Time, bool)>) -> Vec<(Time, bool)> {
    if !format.lsb_first && format.word == Word::BYTE {
        return bits;
    }
    let mut ordered = Vec::with_capacity(bits.len());
    for word in bits.chunks_exact(format.word.bits) {
        let start = ordered.len();
        ordered.extend_from_slice(&word[format.word.byte_at..][..8]);
        if format.lsb_first {
            ordered[start..].reverse();
        }
    }
    ordered
}

fn as_meant(reading: &Reading, Transfer { access, byte }: Transfer) -> Transfer {
    let access = match access {
        Access::Command if reading.serial.syncs_swapped => Access::Write,
        Access::Write if reading.serial.syncs_swapped => Access::Command,
        _ => access,
    };
    Transfer { access, byte: if reading.low_nibble_first { byte.rotate_left(4) } else { byte } }
}

pub(super) fn traffic(reading: &Reading, latches: &[Latch]) -> Traffic {
    let format = reading.serial;
    let mut traffic = Traffic { is_framed: format.framed, ..Traffic::default() };
    let bursts = bursts(reading, latches);
    let count = bursts.len();
    for (index, burst) in bursts.into_iter().enumerate() {
        let mut after_reset = burst.after_reset;
        let mut push = |at, transfer| {
            let after_reset = std::mem::take(&mut after_reset);
            traffic.bytes.push(Byte { at, transfer, after_reset });
        };
        let bits = in_order(format, burst.bits);
        if !format.framed {
            for bits in bits.chunks_exact(8) {
                let byte = bits.iter().fold(0, |byte, &(_, high)| byte << 1 | u8::from(high));
                push(bits[7].0, Transfer::command(byte));
            }
            continue;
        }
        let mut framer = if burst.is_whole { Framer::idle() } else { Framer::mid_stream() };
        let mut flaws = 0;
        for (at, high) in bits {
            match framer.push(high) {
                Some(Framed::Byte(transfer, None)) => push(at, as_meant(reading, transfer)),
                Some(Framed::Sync(None)) | None => {}
                Some(_) => flaws += 1,
            }
        }
        // The last burst may only have been cut off by the end of the trace.
        traffic.flaws += flaws + usize::from(index + 1 < count && framer.deselect().is_some());
    }
    traffic
}
