//! A dump as a stream of words between white space.

use crate::{
    Place, Problem,
    error::Fault,
    input::{Reader, read_some},
    limits,
};

const READ_BYTES: usize = 128 << 10;

pub(super) struct Words {
    reader: Reader,
    buffer: Vec<u8>,
    /// The next byte to look at.
    next: usize,
    /// Where the last whole word in the buffer ends.
    whole: usize,
    filled: usize,
    /// Lines and bytes that have left the buffer.
    lines_before: u64,
    bytes_before: u64,
    /// What `bytes_before` was when time last moved on.
    advanced_at: u64,
    /// The last word, once it is reached, if no white space follows it.
    unended: Option<Vec<u8>>,
}

#[inline]
fn is_space(byte: u8) -> bool {
    // NUL is not space: a file that a crash padded with it is corrupt.
    byte <= b' ' && byte != 0
}

/// Looks at eight bytes at a time, so that a word costs no branch on its length.
#[inline]
fn word_length(bytes: &[u8]) -> usize {
    const EACH: u64 = u64::from_le_bytes([1; 8]);
    let mut length = 0;
    while let Some(eight) = bytes[length..].first_chunk() {
        let eight = u64::from_le_bytes(*eight);
        let up_to_space = eight.wrapping_sub(EACH * 0x21) & !eight & (EACH * 0x80);
        if up_to_space == 0 {
            length += 8;
            continue;
        }
        length += up_to_space.trailing_zeros() as usize / 8;
        if bytes[length] != 0 {
            return length;
        }
        break;
    }
    length + bytes[length..].iter().take_while(|&&byte| !is_space(byte)).count()
}

impl Words {
    pub(super) fn new(reader: Reader) -> Self {
        let buffer = vec![0; READ_BYTES];
        Self {
            reader,
            buffer,
            next: 0,
            whole: 0,
            filled: 0,
            lines_before: 0,
            bytes_before: 0,
            advanced_at: 0,
            unended: None,
        }
    }

    #[inline]
    pub(super) fn note_advance(&mut self) {
        self.advanced_at = self.bytes_before;
    }

    #[inline]
    pub(super) fn next(&mut self) -> Result<Option<&[u8]>, Fault> {
        loop {
            let rest = &self.buffer[self.next..self.whole];
            if let Some(skipped) = rest.iter().position(|&byte| !is_space(byte)) {
                let start = self.next + skipped;
                let rest = &rest[skipped..];
                self.next = start + word_length(rest);
                return Ok(Some(&self.buffer[start..self.next]));
            }
            if !self.refill()? {
                return Ok(None);
            }
        }
    }

    /// Drops the whole words, and reads until there is another. False at the end.
    #[cold]
    fn refill(&mut self) -> Result<bool, Fault> {
        self.lines_before += count_lines(&self.buffer[..self.whole]);
        self.bytes_before += self.whole as u64;
        self.buffer.copy_within(self.whole..self.filled, 0);
        self.filled -= self.whole;
        (self.next, self.whole) = (0, 0);
        Problem::check_standstill(self.bytes_before - self.advanced_at)
            .map_err(|problem| self.fault(problem))?;
        loop {
            if self.filled > limits::LINE_BYTES {
                return Err(self.fault(Problem::over_limit(limits::LINE_BYTES, "bytes in a word")));
            }
            if self.filled == self.buffer.len() {
                self.buffer.resize(self.filled + READ_BYTES, 0);
            }
            let old = self.filled;
            match read_some(&mut self.reader, &mut self.buffer[old..]) {
                Ok(0) => {
                    self.whole = old;
                    if old > 0 {
                        self.unended = Some(self.buffer[..old].to_vec());
                    }
                    return Ok(old > 0);
                }
                Ok(bytes) => self.filled += bytes,
                Err(error) => return Err(self.fault(error.into())),
            }
            if let Some(space) = self.buffer[old..self.filled].iter().rposition(|&b| is_space(b)) {
                self.whole = old + space + 1;
                return Ok(true);
            }
        }
    }

    pub(super) fn unended(&self) -> Option<&[u8]> {
        self.unended.as_deref()
    }

    pub(super) fn offset(&self) -> u64 {
        self.bytes_before + self.next as u64
    }

    /// Places `problem` at the word last read.
    #[cold]
    pub(super) fn fault(&self, problem: Problem) -> Fault {
        problem.at(Place::Line(self.lines_before + count_lines(&self.buffer[..self.next]) + 1))
    }
}

fn count_lines(bytes: &[u8]) -> u64 {
    // Byte-wide sums become vector code.
    let in_block = |block: &[u8]| block.iter().map(|&byte| u8::from(byte == b'\n')).sum::<u8>();
    bytes.chunks(128).map(|block| u64::from(in_block(block))).sum()
}
