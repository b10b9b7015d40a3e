//! Macros: short runs of ops that the bridge stores, so that a transfer costs two bytes to send.
//!
//! Transfers differ in little but their data byte. A macro is stored with its data lines low, and
//! each call says which byte to put on them. The bridge expands the calls into the same batch that
//! [`Request::Load`](crate::Request::Load) would have made.

/// How many macros the bridge stores.
pub const MACRO_SLOTS: usize = 64;
/// The most ops in one macro: enough for a write, a wait and a poll.
pub const MAX_MACRO_OPS: usize = 24;

const SLOT_BITS: u8 = 0x3F;
const CALL: u8 = 0x00;
const CALL_WITH_DATA: u8 = 0x40;
const DEFINE: u8 = 0x80;

const _: () = assert!(MACRO_SLOTS == SLOT_BITS as usize + 1);

/// One piece of [`Packed::items`](crate::Packed::items).
///
/// Its first byte has its kind in the top two bits and its slot in the rest.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Item<'a> {
    /// Stores a macro until the slot is defined again or the session ends.
    Define {
        /// Below [`MACRO_SLOTS`].
        slot: u8,
        /// Encoded [`Op`](crate::Op)s. Their length comes first, as a 16-bit number.
        ops: &'a [u8],
    },
    /// Adds a macro's ops to the batch.
    Call {
        /// Below [`MACRO_SLOTS`].
        slot: u8,
        /// The levels of the data lines. `None` keeps those of the last call in this request, and
        /// they are low before the first.
        data: Option<u8>,
    },
}

impl<'a> Item<'a> {
    /// The most bytes that one item takes.
    pub const MAX_SIZE: usize = 3 + MAX_MACRO_OPS * crate::Op::MAX_SIZE;

    /// Appends the item's bytes to `out`.
    pub fn encode(self, out: &mut impl Extend<u8>) {
        match self {
            Self::Call { slot, data: None } => out.extend([CALL | slot]),
            Self::Call { slot, data: Some(data) } => out.extend([CALL_WITH_DATA | slot, data]),
            Self::Define { slot, ops } => {
                out.extend([DEFINE | slot]);
                out.extend((ops.len() as u16).to_le_bytes());
                out.extend(ops.iter().copied());
            }
        }
    }

    /// The first item in `bytes`, and the rest of them.
    pub fn decode(bytes: &'a [u8]) -> Option<(Self, &'a [u8])> {
        let (&first, rest) = bytes.split_first()?;
        let slot = first & SLOT_BITS;
        match first & !SLOT_BITS {
            CALL => Some((Self::Call { slot, data: None }, rest)),
            CALL_WITH_DATA => {
                let (&data, rest) = rest.split_first()?;
                Some((Self::Call { slot, data: Some(data) }, rest))
            }
            DEFINE => {
                let (&length, rest) = rest.split_first_chunk()?;
                let (ops, rest) = rest.split_at_checked(u16::from_le_bytes(length).into())?;
                Some((Self::Define { slot, ops }, rest))
            }
            _ => None,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_wire_bytes_are_pinned() {
        let pinned: [(Item, &[u8]); 3] = [
            (Item::Call { slot: 63, data: None }, &[0x3F]),
            (Item::Call { slot: 2, data: Some(0xA5) }, &[0x42, 0xA5]),
            (Item::Define { slot: 5, ops: &[2, 2] }, &[0x85, 2, 0, 2, 2]),
        ];
        for (item, bytes) in pinned {
            let mut encoded = Vec::new();
            item.encode(&mut encoded);
            assert_eq!(encoded, bytes);
            assert_eq!(Item::decode(bytes), Some((item, &[][..])));
            assert_eq!(Item::decode(&bytes[..bytes.len() - 1]), None);
        }
    }
}
