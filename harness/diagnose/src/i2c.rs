//! Recognises I2C on the wires of a serial bus.

use lcdproof_bus::Line;

use crate::{reading::Map, sample::Sample, sense::Sense};

/// What shows that two wires are an I2C bus.
#[derive(Debug, Clone, Copy)]
pub(crate) struct I2cBus {
    /// The address in the first transaction.
    pub(crate) address: u8,
    /// The bytes in whole transactions.
    bytes: usize,
}

impl I2cBus {
    pub(crate) fn sense(&self) -> Sense {
        Sense { instructions: 12.0 + 4.0 * self.bytes.min(10) as f32, ..Sense::default() }
    }
}

/// A transaction runs from a start condition to a stop or the next start. It has nine clocks for
/// each byte, and one more that brings the clock high for the condition that ends it.
pub(crate) fn find(samples: &[Sample], map: &Map) -> Option<I2cBus> {
    const ENOUGH: usize = 16;
    let (clock, data) = (map.channel(Line::SCLK)?, map.channel(Line::SID)?);
    let mut bits: Option<Vec<bool>> = None;
    let (mut bus, mut whole, mut broken) = (None::<I2cBus>, 0, 0);
    for pair in samples.windows(2) {
        let [before, after] = [pair[0], pair[1]].map(|it| (it.is_high(clock), it.is_high(data)));
        match (before, after) {
            ((false, _), (true, level)) => bits.iter_mut().for_each(|bits| bits.push(level)),
            ((true, was), (true, level)) if was != level => {
                let ended = std::mem::replace(&mut bits, (!level).then(Vec::new));
                match ended {
                    Some(bits) if bits.len() > 9 && bits.len() % 9 == 1 => {
                        let address =
                            bits[..7].iter().fold(0, |byte, &bit| byte << 1 | u8::from(bit));
                        bus.get_or_insert(I2cBus { address, bytes: 0 }).bytes += bits.len() / 9;
                        whole += 1;
                    }
                    Some(_) => broken += 1,
                    None => {}
                }
            }
            _ => {}
        }
        if whole + broken == ENOUGH {
            break;
        }
    }
    bus.filter(|_| whole >= 2 && whole > broken * 4)
}
