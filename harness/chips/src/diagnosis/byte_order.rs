//! Tells whether a driver sends the two bytes of an address in the wrong order.

/// Counts how often an address follows on from the last one, as it stands and with its bytes swapped.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct ByteOrder {
    last: Option<u16>,
    /// The bytes that have been written since the last address.
    written: u16,
    right: u32,
    swapped: u32,
    /// The first address that made sense only with its bytes swapped.
    example: Option<u16>,
}

impl ByteOrder {
    #[inline]
    pub(crate) fn wrote(&mut self) {
        self.written = self.written.wrapping_add(1);
    }

    /// Takes the next address. `row` is the bytes from one row of the picture to the next.
    pub(crate) fn addressed(&mut self, address: u16, row: u16) {
        let (last, written) = (self.last.replace(address), std::mem::take(&mut self.written));
        let Some(last) = last.filter(|&last| last != address && written > 0) else { return };
        let step = address.wrapping_sub(last);
        // A step of whole rows goes straight down the glass.
        if step == written || step.is_multiple_of(row) {
            self.right = self.right.saturating_add(1);
        } else if [written, row].contains(&address.swap_bytes().wrapping_sub(last.swap_bytes())) {
            self.swapped = self.swapped.saturating_add(1);
            self.example.get_or_insert(address);
        }
    }

    /// A sentence with the evidence, if the bytes are swapped.
    pub(crate) fn evidence(&self) -> Option<String> {
        let address =
            self.example.filter(|_| self.swapped >= 2 && self.swapped / 2 >= self.right)?;
        Some(format!(
            "The driver's addresses follow one another only with their two bytes exchanged: it \
             sets {address:04X}h where it means {:04X}h. Neighbouring bytes land rows apart.",
            address.swap_bytes()
        ))
    }
}
