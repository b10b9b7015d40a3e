//! Turns a batch into calls of the macros that the bridge stores.

use std::collections::HashMap;

use lcdproof_bridge_protocol::{Item, MACRO_SLOTS, MAX_MACRO_OPS, Op, Packed, Signals};

/// A step of this many ticks, 20 us, lies between two transfers.
const LONG_WAIT: u32 = 2500;

/// What the bridge's macro slots hold.
#[derive(Default)]
pub(super) struct MacroCache {
    /// By the encoded ops of the macro.
    slots: HashMap<Vec<u8>, Slot>,
    calls: u64,
}

struct Slot {
    number: u8,
    last_call: u64,
}

impl MacroCache {
    /// The items that load `ops`, as those of one request after another. There is at least one
    /// request, and the bridge must take them all.
    pub(super) fn pack(&mut self, mut ops: &[Op]) -> Vec<Vec<u8>> {
        /// Room for a definition and its call.
        const FULL: usize = Packed::MAX_ITEMS_SIZE - Item::MAX_SIZE - 2;
        let (mut requests, mut items, mut last_data) = (Vec::new(), Vec::new(), 0);
        let mut body = Vec::new();
        while !ops.is_empty() {
            if items.len() > FULL {
                requests.push(std::mem::take(&mut items));
                last_data = 0;
            }
            let (run, rest) = ops.split_at(macro_length(ops));
            body.clear();
            for &op in run {
                body.extend_from_slice(without_data(op).encode(&mut [0; Op::MAX_SIZE]));
            }
            let slot = self.slot_of(&body, &mut items);
            let data = run.iter().find_map(data_of).filter(|&data| data != last_data);
            Item::Call { slot, data }.encode(&mut items);
            last_data = data.unwrap_or(last_data);
            ops = rest;
        }
        requests.push(items);
        requests
    }

    /// A macro that the bridge lacks is defined in `items`, in the slot least recently called.
    fn slot_of(&mut self, body: &[u8], items: &mut Vec<u8>) -> u8 {
        self.calls += 1;
        if let Some(slot) = self.slots.get_mut(body) {
            slot.last_call = self.calls;
            return slot.number;
        }
        let number = match self.slots.values().min_by_key(|slot| slot.last_call) {
            Some(oldest) if self.slots.len() == MACRO_SLOTS => oldest.number,
            _ => self.slots.len() as u8,
        };
        self.slots.retain(|_, slot| slot.number != number);
        self.slots.insert(body.to_vec(), Slot { number, last_call: self.calls });
        Item::Define { slot: number, ops: body }.encode(items);
        number
    }
}

/// How many of `ops` make the next macro. It has one data byte. It also ends where a transfer is
/// likely to begin, so that like transfers are cut alike.
fn macro_length(ops: &[Op]) -> usize {
    let ops = &ops[..ops.len().min(MAX_MACRO_OPS)];
    let data = ops.iter().find_map(data_of);
    for (index, op) in ops.iter().enumerate() {
        if data_of(op).is_some_and(|other| Some(other) != data) {
            return index;
        }
        let is_long_wait = matches!(op, Op::Step { ticks: LONG_WAIT.., .. });
        let leads_to_poll = matches!(ops.get(index + 1), Some(Op::Poll { .. }));
        if *op == Op::Gate || is_long_wait && !leads_to_poll {
            return index + 1;
        }
    }
    ops.len()
}

fn data_of(op: &Op) -> Option<u8> {
    match op {
        Op::Step { signals, .. } => Some((signals.0 & Signals::DATA.0) as u8),
        _ => None,
    }
}

fn without_data(op: Op) -> Op {
    match op {
        Op::Step { signals, ticks } => {
            Op::Step { signals: signals.with(Signals::DATA, false), ticks }
        }
        other => other,
    }
}

#[cfg(test)]
mod tests {
    use lcdproof_bridge_protocol::Check;

    use super::*;

    /// Reads the items as the protocol describes them.
    fn expand(requests: &[Vec<u8>], slots: &mut [Vec<u8>; MACRO_SLOTS]) -> Vec<Op> {
        let mut ops = Vec::new();
        for request in requests {
            assert!(request.len() <= Packed::MAX_ITEMS_SIZE);
            let (mut items, mut levels) = (&request[..], 0);
            while let Some((item, rest)) = Item::decode(items) {
                items = rest;
                let (slot, data) = match item {
                    Item::Define { slot, ops } => {
                        slots[usize::from(slot)] = ops.to_vec();
                        continue;
                    }
                    Item::Call { slot, data } => (usize::from(slot), data),
                };
                levels = data.unwrap_or(levels);
                let mut body = &slots[slot][..];
                while let Some((mut op, rest)) = Op::decode(body) {
                    if let Op::Step { signals, .. } = &mut op {
                        *signals = *signals | Signals(levels.into());
                    }
                    ops.push(op);
                    body = rest;
                }
            }
        }
        ops
    }

    #[test]
    fn any_ops_come_back_whatever_the_bridge_has_stored() {
        let mut random = fastrand::Rng::with_seed(1);
        let (mut cache, mut slots) = (MacroCache::default(), [const { Vec::new() }; MACRO_SLOTS]);
        for length in [0, 1, 50, 5000, 3, 5000] {
            let mut data = 0;
            let mut op = || match random.u8(..40) {
                0..4 => Op::Gate,
                4 => Op::Poll { check: Check { mask: 1, ready: 1 }, pause: 99, attempts: 9 },
                choice => {
                    data = if choice < 15 { random.u32(..3) } else { data };
                    let ticks = [2, 2, 2, LONG_WAIT][random.usize(..4)];
                    Op::Step { signals: Signals(random.u32(..2) << 10 | data), ticks }
                }
            };
            let ops: Vec<_> = (0..length).map(|_| op()).collect();
            assert_eq!(expand(&cache.pack(&ops), &mut slots), ops);
        }
    }
}
