//! Checks the lengths in an FST file before the decoder allocates or seeks by them.
//!
//! A file is a row of blocks. Each starts with a byte for its kind and its length in eight bytes,
//! big-endian. The length counts those eight, but not the kind.

use std::{
    fs::File,
    io::{BufReader, Read, Seek},
    ops::Range,
};

use flate2::read::GzDecoder;

use crate::{Problem, dump::Declarations, input::spool, limits};

const HEADER: u8 = 0;
const CHANGES: u8 = 1;
const BLACKOUTS: u8 = 2;
const GEOMETRY: u8 = 3;
const HIERARCHY_GZIP: u8 = 4;
const CHANGES_WITH_ALIASES: u8 = 5;
const HIERARCHY_LZ4: u8 = 6;
const HIERARCHY_LZ4_TWICE: u8 = 7;
const CHANGES_WITH_SIGNED_INDEX: u8 = 8;
const GZIP_WRAPPER: u8 = 254;
const SKIP: u8 = 255;

/// The kind, the length and the unpacked length.
const WRAPPER_BYTES: usize = 17;

pub(crate) fn recognises(head: &[u8]) -> bool {
    match head {
        // The header block is always 329 bytes long.
        [HEADER, 0, 0, 0, 0, 0, 0, 1, 0x49, ..] => true,
        [GZIP_WRAPPER, 0, 0, ..] => head.len() > WRAPPER_BYTES,
        _ => false,
    }
}

/// The file without the gzip wrapper that it may have, which the decoder would unpack into memory.
pub(super) fn unwrapped(mut file: File) -> Result<File, Problem> {
    let mut head = [0; WRAPPER_BYTES];
    file.rewind()?;
    file.read_exact(&mut head)?;
    if head[0] == GZIP_WRAPPER { spool(GzDecoder::new(file)) } else { Ok(file) }
}

/// Checks every block, and gives the number of signals.
pub(super) fn check(mut file: &File) -> Result<u64, Problem> {
    file.rewind()?;
    let size = file.metadata()?.len();
    let mut blocks = Blocks { reader: BufReader::new(file), position: 0 };
    let (mut signals, mut has_hierarchy) = (None, false);
    while blocks.position < size {
        let kind = blocks.byte()?;
        let start = blocks.position;
        let length = blocks.number()?;
        if kind == SKIP && length == 0 {
            break;
        }
        if length > size - start {
            return Err(Problem::Truncated(format!("it ends inside the block at byte {start}")));
        }
        let block = start..start + length;
        blocks.require(length >= 8)?;
        match kind {
            HEADER => blocks.require(start == 1)?,
            SKIP => {}
            CHANGES | CHANGES_WITH_ALIASES | CHANGES_WITH_SIGNED_INDEX => {
                blocks.changes(kind, &block)?;
            }
            BLACKOUTS => {
                let count = blocks.varint()?;
                blocks.require(count <= length)?;
            }
            GEOMETRY => signals = Some(blocks.geometry()?),
            HIERARCHY_GZIP | HIERARCHY_LZ4 | HIERARCHY_LZ4_TWICE => {
                blocks.hierarchy(kind)?;
                has_hierarchy = true;
            }
            _ => blocks.require(false)?,
        }
        blocks.require(blocks.position <= block.end)?;
        blocks.go_to(block.end)?;
    }
    signals.filter(|_| has_hierarchy).ok_or_else(|| {
        Problem::Truncated("it has no list of signals, which a simulator writes as it ends".into())
    })
}

struct Blocks<'a> {
    reader: BufReader<&'a File>,
    position: u64,
}

impl Blocks<'_> {
    fn require(&self, holds: bool) -> Result<(), Problem> {
        if holds {
            return Ok(());
        }
        Err(Problem::Corrupt(format!("a block makes no sense near byte {}", self.position)))
    }

    fn go_to(&mut self, position: u64) -> Result<(), Problem> {
        self.reader.seek_relative(position as i64 - self.position as i64)?;
        self.position = position;
        Ok(())
    }

    fn bytes<const N: usize>(&mut self) -> Result<[u8; N], Problem> {
        let mut bytes = [0; N];
        self.reader.read_exact(&mut bytes)?;
        self.position += N as u64;
        Ok(bytes)
    }

    fn byte(&mut self) -> Result<u8, Problem> {
        self.bytes().map(u8::from_be_bytes)
    }

    fn number(&mut self) -> Result<u64, Problem> {
        self.bytes().map(u64::from_be_bytes)
    }

    /// A number in groups of seven bits, lowest first (LEB128).
    fn varint(&mut self) -> Result<u64, Problem> {
        let (mut value, mut shift) = (0, 0);
        loop {
            self.require(shift < u64::BITS)?;
            let byte = self.byte()?;
            value |= u64::from(byte & 0x7F) << shift;
            shift += 7;
            if byte < 0x80 {
                return Ok(value);
            }
        }
    }

    /// Gives the number of signals.
    fn geometry(&mut self) -> Result<u64, Problem> {
        check_unpacked(self.number()?)?;
        check_signals(self.number()?)
    }

    fn hierarchy(&mut self, kind: u8) -> Result<(), Problem> {
        let unpacked = self.number()?;
        let half_unpacked = if kind == HIERARCHY_LZ4_TWICE { self.varint()? } else { 0 };
        if unpacked.max(half_unpacked) > limits::VCD_HEADER_BYTES as u64 {
            return Err(Declarations::too_long());
        }
        Ok(())
    }

    /// Such a block has three numbers, every signal's first value, every signal's changes, an index
    /// of those, and the times. The last two are followed by their lengths.
    fn changes(&mut self, kind: u8, block: &Range<u64>) -> Result<(), Problem> {
        self.go_to(block.start + 4 * 8)?;
        check_unpacked(self.varint()?)?;
        let first_values = self.varint()?;
        check_signals(self.varint()?)?;
        self.require(first_values < block.end.saturating_sub(self.position))?;
        self.go_to(self.position + first_values)?;
        let signals = check_signals(self.varint()?)?;
        let changes_start = self.position;

        let times_end = block.end - 3 * 8;
        self.go_to(times_end)?;
        let (unpacked, packed, count) = (self.number()?, self.number()?, self.number()?);
        check_unpacked(unpacked)?;
        self.require(count <= unpacked)?;
        self.require(packed.saturating_add(8) < times_end.saturating_sub(changes_start))?;

        let index_end = times_end - packed - 8;
        self.go_to(index_end)?;
        let index_length = self.number()?;
        self.require(index_length < index_end - changes_start)?;
        let index_start = index_end - index_length;
        self.go_to(index_start)?;
        let offsets = self.index(kind, index_end, signals)?;

        let ends = offsets.iter().skip(1).copied().chain([index_start - changes_start]);
        for (&start, end) in offsets.iter().zip(ends) {
            self.require(start < end && end <= index_start - changes_start)?;
            self.go_to(changes_start + start)?;
            check_unpacked(self.varint()?)?;
            self.require(self.position <= changes_start + end)?;
        }
        Ok(())
    }

    /// Reads an index up to `end`, and gives the offsets at which signals' changes start.
    fn index(&mut self, kind: u8, end: u64, signals: u64) -> Result<Vec<u64>, Problem> {
        let (mut offsets, mut offset, mut listed) = (Vec::new(), 0u64, 0u64);
        while self.position < end {
            let start = self.position;
            let entry = self.varint()?;
            let sign_bit = (7 * (self.position - start) - 1).min(63);
            let is_negative = entry >> sign_bit == 1;
            listed += match (kind, entry) {
                // An alias of another signal, in the one form and in the other.
                (CHANGES | CHANGES_WITH_ALIASES, 0) => self.varint().map(|_| 1)?,
                (CHANGES_WITH_SIGNED_INDEX, _) if entry == 1 || entry & 1 == 1 && is_negative => 1,
                // A run of signals that do not change.
                _ if entry & 1 == 0 => entry >> 1,
                _ => {
                    offset = offset.saturating_add(entry >> 1);
                    offsets.push(offset);
                    1
                }
            };
            self.require(listed <= signals)?;
        }
        Ok(offsets)
    }
}

fn check_unpacked(bytes: u64) -> Result<(), Problem> {
    if bytes > (limits::FST_PART_MIB as u64) << 20 {
        return Err(Problem::over_limit(limits::FST_PART_MIB, "MiB in one part of an FST block"));
    }
    Ok(())
}

fn check_signals(count: u64) -> Result<u64, Problem> {
    if count > limits::VCD_CHANNELS as u64 {
        return Err(Problem::over_limit(limits::VCD_CHANNELS, "channels"));
    }
    Ok(count)
}
