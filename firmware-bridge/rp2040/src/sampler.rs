//! The state machine that reads the data pins, and opens the player's gate when a poll is ready.
//!
//! It takes two words a sample: the value that means ready, then two instructions. For a check they
//! cut the masked field out of the sample; for a plain sample they skip the comparison.

use core::ops::Range;

use lcdproof_bridge_protocol::{Check, limits::MAX_SAMPLES};
use pio::{InSource, InstructionOperands as Operands};

use crate::machine::{Block, Config, Machine, NOP, jump};
use crate::{dma, pins, player};

const SAMPLER: Machine = Machine { block: Block::Pio0, index: 2 };
const ORIGIN: u8 = player::CODE_END;
const MISSED: u8 = 31;
const GATE_FLAG: u8 = 1 << 0;

const _: () = assert!(pins::SAMPLE == 18 && ORIGIN == 21);

pub struct Buffers {
    orders: [[u32; 2]; MAX_SAMPLES],
    samples: [u8; MAX_SAMPLES],
}

impl Buffers {
    pub const fn new() -> Self {
        Self { orders: [[0; 2]; MAX_SAMPLES], samples: [0; MAX_SAMPLES] }
    }
}

pub struct Sampler {
    buffers: &'static mut Buffers,
    count: usize,
    taken: usize,
}

impl Sampler {
    pub fn new(buffers: &'static mut Buffers) -> Self {
        let program = pio::pio_asm!(
            ".wrap_target",
            "out y, 32",
            "wait 1 gpio 18",
            "mov x, pins",
            "mov isr, x",
            "push block",
            "out exec, 16",
            "out exec, 16",
            "mov x, isr",
            "jmp x!=y 31",
            "irq set 0",
            ".wrap",
            "jmp 31",
        );
        assert!(usize::from(ORIGIN) + program.program.code.len() == usize::from(MISSED) + 1);
        SAMPLER.install(&program.program, ORIGIN, Config { autopull: true, ..Config::default() });
        Self { buffers, count: 0, taken: 0 }
    }

    pub fn clear(&mut self) {
        self.stop();
        (self.count, self.taken) = (0, 0);
    }

    pub fn count(&self) -> usize {
        self.count
    }

    pub fn push(&mut self, check: Option<Check>) {
        let (ready, instructions) = match check {
            None => (0, [NOP, jump(ORIGIN)]),
            Some(Check { mask, ready }) => {
                // The first shift drops the bits above the field, the second those below it.
                let above = Operands::IN { source: InSource::X, bit_count: mask.ilog2() as u8 + 1 };
                let bit_count = 32 - mask.count_ones() as u8;
                let below = Operands::IN { source: InSource::NULL, bit_count };
                (ready >> mask.trailing_zeros(), [above, below])
            }
        };
        let [first, second] = instructions.map(|operands| u32::from(operands.encode()));
        self.buffers.orders[self.count] = [ready.into(), first | second << 16];
        self.count += 1;
    }

    pub fn push_copy(&mut self, samples: Range<usize>) {
        for index in samples {
            self.buffers.orders[self.count] = self.buffers.orders[index];
            self.count += 1;
        }
    }

    pub fn stop(&mut self) {
        SAMPLER.set_enabled(false);
        dma::CHECKS.abort();
        dma::SAMPLES.abort();
        SAMPLER.reset();
    }

    /// Waits for sample number `first`.
    pub fn start(&mut self, first: usize) {
        self.stop();
        // SAFETY: the register has a bit for each flag.
        Block::Pio0.registers().irq().write(|w| unsafe { w.irq().bits(GATE_FLAG) });
        SAMPLER.execute(jump(ORIGIN));
        self.taken = first;
        let Buffers { orders, samples } = &mut *self.buffers;
        // SAFETY: the buffers are static, `clear` aborts the channels before the orders change,
        // and `samples` shows only what `collect` has found complete.
        unsafe {
            dma::CHECKS.feed(SAMPLER, orders[first..self.count].as_flattened());
            dma::SAMPLES.drain(SAMPLER, &mut samples[first..self.count]);
        }
        SAMPLER.set_enabled(true);
    }

    pub fn has_missed(&self) -> bool {
        SAMPLER.address() == MISSED
    }

    /// Counts the samples, once the player has come to rest.
    pub fn collect(&mut self) {
        // Long enough for the last one to get from the FIFO to memory.
        cortex_m::asm::delay(32);
        self.taken = self.count - dma::SAMPLES.remaining();
    }

    pub fn samples(&self) -> &[u8] {
        &self.buffers.samples[..self.taken]
    }
}
