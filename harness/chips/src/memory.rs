//! Display RAM, with the defects that a real one can have.

use std::ops::Range;

use fastrand::Rng;

/// A flaw in the RAM. Addresses are in a chip's single array: see [`crate::Region`].
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum CellDefect {
    /// One bit always reads the same.
    Stuck { address: usize, bit: u8, high: bool },
    /// A write that changes the bit in one byte forces the same bit of another to follow it.
    Coupled { aggressor: usize, victim: usize, bit: u8 },
    /// Within `start..end`, one bit of the offset does not reach the RAM.
    Aliased { start: usize, end: usize, bit: u8 },
}

/// Names a guess that placed a byte in RAM. Each controller numbers its own.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Doubt(u8);

impl Doubt {
    pub(crate) const NONE: Self = Self(0);
    /// The address was above the RAM, where a board may repeat the RAM or have nothing.
    const ABOVE_RAM: Self = Self(u8::MAX);

    pub(crate) const fn numbered(number: u8) -> Self {
        Self(number)
    }
}

/// What a watcher of the bus has seen of one byte.
#[derive(Debug, Clone, Copy)]
struct Seen {
    /// Whether the byte must read back as the model has it.
    known: bool,
    /// The bits that nothing has written.
    unwritten: u8,
    doubt: Doubt,
}

impl Seen {
    const NOTHING: Self = Self { known: false, unwritten: 0xFF, doubt: Doubt::NONE };
}

/// Bytes that repeat above their last address, and what a watcher of the bus has seen of each.
#[derive(Debug, Clone)]
pub(crate) struct Memory {
    bytes: Vec<u8>,
    /// Empty in an emulated chip, which nobody watches.
    seen: Vec<Seen>,
    any_known: bool,
    /// Whether writes go where the model thinks they do. A trace that starts late leaves that open.
    trusted: bool,
    /// The guess that the address of the next writes rests on.
    doubt: Doubt,
    defects: Vec<CellDefect>,
}

impl Memory {
    pub(crate) fn zeros(len: usize, defects: Vec<CellDefect>) -> Self {
        Self { defects, ..Self::holding(vec![0; len]) }
    }

    /// What a watcher of the bus starts from: zeros, none of them written.
    pub(crate) fn watched(len: usize) -> Self {
        Self { seen: vec![Seen::NOTHING; len], ..Self::holding(vec![0; len]) }
    }

    /// What a chip wakes with.
    pub(crate) fn junk(len: usize, rng: &mut Rng, defects: Vec<CellDefect>) -> Self {
        let mut memory = Self::zeros(len, defects);
        rng.fill(&mut memory.bytes);
        memory
    }

    fn holding(bytes: Vec<u8>) -> Self {
        Self {
            bytes,
            seen: Vec::new(),
            any_known: false,
            trusted: false,
            doubt: Doubt::NONE,
            defects: Vec::new(),
        }
    }

    #[inline]
    pub(crate) fn read(&self, address: usize) -> u8 {
        let cell = self.cell(address);
        self.defects.iter().fold(self.bytes[cell], |byte, defect| match *defect {
            CellDefect::Stuck { address, bit, high } if address == cell => {
                with_bit(byte, bit, high)
            }
            _ => byte,
        })
    }

    pub(crate) fn write(&mut self, address: usize, byte: u8) {
        let cell = self.cell(address);
        let changed = std::mem::replace(&mut self.bytes[cell], byte) ^ byte;
        for defect in &self.defects {
            if let CellDefect::Coupled { aggressor, victim, bit } = *defect
                && aggressor == cell
                && changed >> bit & 1 == 1
            {
                self.bytes[victim] = with_bit(self.bytes[victim], bit, byte >> bit & 1 == 1);
            }
        }
        let is_fitted = self.is_fitted(address);
        if let Some(seen) = self.seen.get_mut(cell) {
            let doubt = if is_fitted { self.doubt } else { Doubt::ABOVE_RAM };
            *seen = Seen { known: self.trusted && is_fitted, unwritten: 0, doubt };
            self.any_known |= seen.known;
        }
        if !self.trusted {
            self.forget_all();
        }
    }

    /// Changes one bit, which leaves the other seven as unknown or unwritten as they were.
    pub(crate) fn write_bit(&mut self, address: usize, bit: u8, high: bool) {
        let cell = self.cell(address);
        let before = self.seen.get(cell).copied();
        self.write(address, with_bit(self.read(address), bit, high));
        if let Some(before) = before {
            self.seen[cell].known &= before.known;
            self.seen[cell].unwritten = with_bit(before.unwritten, bit, false);
        }
    }

    /// Whether there is RAM at `address` itself, and not only a repeat of it.
    #[inline]
    pub(crate) fn is_fitted(&self, address: usize) -> bool {
        address < self.bytes.len()
    }

    /// The byte at `address`, if the trace shows what it must be.
    pub(crate) fn known(&self, address: usize) -> Option<u8> {
        let is_known = self.seen.get(address).is_some_and(|seen| seen.known);
        (self.trusted && is_known).then(|| self.read(address))
    }

    pub(crate) fn set_trusted(&mut self, trusted: bool) {
        self.trusted = trusted;
    }

    /// Makes the next writes rest on this guess.
    pub(crate) fn set_doubt(&mut self, doubt: Doubt) {
        self.doubt = doubt;
    }

    pub(crate) fn is_in_doubt(&self) -> bool {
        self.doubt != Doubt::NONE
    }

    /// Makes the byte that was written at `address` rest on this guess.
    pub(crate) fn cast_doubt(&mut self, address: usize, doubt: Doubt) {
        self.seen[address].doubt = doubt;
    }

    /// Makes every byte unknown, so that no read is compared with it.
    pub(crate) fn forget_all(&mut self) {
        if std::mem::take(&mut self.any_known) {
            self.seen.iter_mut().for_each(|seen| seen.known = false);
        }
    }

    /// Counts the bytes at `addresses` as never written.
    pub(crate) fn mark_unwritten(&mut self, addresses: Range<usize>) {
        self.seen[addresses].iter_mut().for_each(|seen| seen.unwritten = 0xFF);
    }

    /// A memory in which the bits that nothing has written are set.
    pub(crate) fn unwritten(&self) -> Self {
        Self::holding(self.seen.iter().map(|seen| seen.unwritten).collect())
    }

    /// A memory in which the bytes that rest on this guess are FFh, if there are any.
    pub(crate) fn written_with(&self, doubt: Doubt) -> Option<Self> {
        let marks = self.seen.iter().map(|seen| if seen.doubt == doubt { 0xFF } else { 0 });
        marks.clone().any(|mark| mark != 0).then(|| Self::holding(marks.collect()))
    }

    /// A memory of 64 KiB that is FFh above the RAM, and wherever a write above it has landed.
    pub(crate) fn repeated(&self) -> Self {
        let written = self.written_with(Doubt::ABOVE_RAM);
        let mut marks = written.map_or_else(|| vec![0; self.bytes.len()], |marks| marks.bytes);
        marks.resize(0x1_0000, 0xFF);
        Self::holding(marks)
    }

    #[inline]
    fn cell(&self, address: usize) -> usize {
        let address = if address < self.bytes.len() { address } else { address % self.bytes.len() };
        self.defects.iter().fold(address, |address, defect| match *defect {
            CellDefect::Aliased { start, end, bit } if (start..end).contains(&address) => {
                start + ((address - start) & !(1 << bit))
            }
            _ => address,
        })
    }
}

fn with_bit(byte: u8, bit: u8, high: bool) -> u8 {
    byte & !(1 << bit) | u8::from(high) << bit
}
