//! The macros that the host has defined, and their expansion into a batch.
//!
//! To check and push every op of every call would take the processor several times as long as the
//! module takes over the transfers. So a call that finds the bus as an earlier one did is not
//! checked again, and is a copy of that one.

use lcdproof_bridge_protocol::{Fault, Hazard, Item, MACRO_SLOTS, MAX_MACRO_OPS, Op, Signals};

use crate::Engine;
use crate::batch::{Batch, Position};
use crate::interlock::{Effect, Interlock};

pub(crate) struct Macros {
    slots: [Macro; MACRO_SLOTS],
}

struct Macro {
    ops: [Op; MAX_MACRO_OPS],
    /// Zero while the slot is undefined.
    length: usize,
    /// The last call that was checked and pushed op by op, unless it cannot be copied.
    original: Option<Original>,
}

struct Original {
    effect: Effect,
    span: [Position; 2],
    data: u8,
}

impl Macros {
    pub(crate) const fn new() -> Self {
        Self { slots: [Macro::UNDEFINED; MACRO_SLOTS] }
    }

    pub(crate) fn clear(&mut self) {
        self.slots.iter_mut().for_each(|slot| slot.length = 0);
    }

    /// Stores the definitions among `items`, and adds the ops of their calls to `batch`.
    pub(crate) fn expand(
        &mut self,
        mut items: &[u8],
        interlock: &mut Interlock,
        batch: &mut Batch,
        engine: &mut impl Engine,
    ) -> Result<(), Fault> {
        let mut levels = 0;
        while !items.is_empty() {
            let (item, rest) = Item::decode(items).ok_or(Fault::Malformed)?;
            match item {
                Item::Define { slot, ops } => self.slots[usize::from(slot)].define(ops)?,
                Item::Call { slot, data } => {
                    let called = &mut self.slots[usize::from(slot)];
                    if called.length == 0 {
                        return Err(Fault::Malformed);
                    }
                    levels = data.unwrap_or(levels);
                    called.call(levels, interlock, batch, engine).map_err(Fault::Refused)?;
                }
            }
            items = rest;
        }
        Ok(())
    }
}

impl Macro {
    const UNDEFINED: Self = Self {
        ops: [Op::Step { signals: Signals(0), ticks: 0 }; MAX_MACRO_OPS],
        length: 0,
        original: None,
    };

    fn define(&mut self, mut ops: &[u8]) -> Result<(), Fault> {
        self.length = 0;
        self.original = None;
        while !ops.is_empty() {
            let (op, rest) = Op::decode(ops).ok_or(Fault::Malformed)?;
            *self.ops.get_mut(self.length).ok_or(Fault::Malformed)? = op;
            self.length += 1;
            ops = rest;
        }
        Ok(())
    }

    fn call(
        &mut self,
        data: u8,
        interlock: &mut Interlock,
        batch: &mut Batch,
        engine: &mut impl Engine,
    ) -> Result<(), Hazard> {
        if let Some(original) = &self.original
            && interlock.would_repeat(&original.effect)
            && batch.push_copy(engine, &original.span, data ^ original.data)
        {
            interlock.repeat(&original.effect);
            return Ok(());
        }

        let before = interlock.clone();
        let start = batch.position(engine).filter(|_| self.ops[0] != Op::Gate);
        for &op in &self.ops[..self.length] {
            let op = match op {
                Op::Step { signals, ticks } => {
                    Op::Step { signals: Signals(signals.0 ^ u32::from(data)), ticks }
                }
                other => other,
            };
            batch.push(engine, op, interlock.admit(op)?);
        }
        self.original = start.zip(batch.position(engine)).map(|(start, end)| Original {
            effect: interlock.effect_since(&before),
            span: [start, end],
            data,
        });
        Ok(())
    }
}
