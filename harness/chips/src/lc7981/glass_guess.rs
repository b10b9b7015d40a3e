//! Which glass an LC7981's traffic was meant for.

use lcdproof_bus::Transfer;

use super::instruction::Instruction;
use crate::diagnosis::{GlassGuess, GlassHints, commonest};

/// The registers give the size. A trace that starts after they were set shows at least the width,
/// by the steps of the cursor address.
pub(super) fn guess(transfers: &[Transfer], _: GlassHints) -> GlassGuess {
    let (mut pitch, mut characters, mut duty) = (8, None, 128);
    let (mut register, mut cursor, mut steps) = (None, None, Vec::new());
    for &transfer in transfers {
        // Register 05h does not exist, so data before the first instruction means nothing.
        match Instruction::decode(transfer, register.unwrap_or(0x05)) {
            Instruction::Pick(picked) => register = Some(picked),
            Instruction::Pitch { hp: hp @ 6.., .. } => pitch = usize::from(hp),
            Instruction::CharacterCount(count) => characters = Some(usize::from(count)),
            Instruction::Duty(rows) => duty = usize::from(rows),
            Instruction::CursorLow(low) => {
                steps.extend(cursor.replace(low).map(|last| usize::from(low.wrapping_sub(last))));
            }
            _ => {}
        }
    }
    let step = commonest(&steps).filter(|step| (16..=80).contains(step) && step % 2 == 0);
    // Glass comes in multiples of 8 dots. Rounding to one shows a register that is off by one.
    let rounded = |dots: usize| ((dots + 3) / 8 * 8).max(8);
    // No glass is wider than 640 dots, so a longer row is a slip or is there for panning.
    let characters = characters.filter(|count| count * pitch <= 640).or(step).unwrap_or(30) & !1;
    GlassGuess::of(rounded(characters * pitch), rounded(duty))
}
