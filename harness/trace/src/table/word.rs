//! Columns that hold several channels at once, as numbers in some base.

use lcdproof_bus::Decimal;

use super::cell;
use crate::Base;

/// The digits of a word, and its base if the word itself shows it.
///
/// A `b` or a `d` can be a mark or a hexadecimal digit. The base of the `column` decides.
fn unmarked(cell: &[u8], column: Option<Base>) -> (&[u8], Option<Base>) {
    let fewest_bits = match column {
        Some(Base::Binary) => 1,
        Some(Base::Hexadecimal) => 4,
        _ => 2,
    };
    let is_binary = |digits: &[u8]| {
        digits.len() >= fewest_bits && digits.iter().all(|digit| b"01xXzZ_ ".contains(digit))
    };
    let is_decimal = |digits: &[u8]| {
        column == Some(Base::Decimal) && !digits.is_empty() && digits.iter().all(u8::is_ascii_digit)
    };
    // Verilog's `8'h3F`.
    let after_width = cell.iter().position(|&byte| byte == b'\'').map(|quote| &cell[quote + 1..]);
    match after_width {
        Some([b'h' | b'H', digits @ ..]) => return (digits, Some(Base::Hexadecimal)),
        Some([b'd' | b'D', digits @ ..]) => return (digits, Some(Base::Decimal)),
        Some([b'o' | b'O', digits @ ..]) => return (digits, Some(Base::Octal)),
        Some([b'b' | b'B', digits @ ..]) => return (digits, Some(Base::Binary)),
        _ => {}
    }
    match cell {
        [b'0', b'x' | b'X', digits @ ..]
        | [b'&' | b'#', b'h' | b'H', digits @ ..]
        | [b'h' | b'H' | b'$' | b'#', digits @ ..]
        | [digits @ .., b'h' | b'H'] => (digits, Some(Base::Hexadecimal)),
        [b'0', b'o' | b'O', digits @ ..] => (digits, Some(Base::Octal)),
        [b'%', digits @ ..] => (digits, Some(Base::Binary)),
        [b'0', b'b', b'0' | b'1'] => (&cell[2..], Some(Base::Binary)),
        [b'0', b'b' | b'B', digits @ ..]
        | [b'b' | b'B', digits @ ..]
        | [digits @ .., b'b' | b'B']
            if is_binary(digits) =>
        {
            (digits, Some(Base::Binary))
        }
        [b'd' | b'D', digits @ ..] | [digits @ .., b'd' | b'D'] if is_decimal(digits) => {
            (digits, Some(Base::Decimal))
        }
        _ => (cell, None),
    }
}

/// A scope may write a word as it writes a voltage: `2.550000E+02`.
fn is_float(cell: &[u8]) -> bool {
    cell.iter().any(|byte| b".,+".contains(byte)) && Decimal::parse(cell).is_some()
}

/// Digits in `base`, as the two planes of a state. A digit `x` or `z` stands for its bits.
fn planes(digits: &[u8], base: Base) -> Option<(u64, u64)> {
    let radix = base as u64;
    if !digits.is_empty() && digits.iter().all(|digit| digit.eq_ignore_ascii_case(&b'x')) {
        return Some((0, u64::MAX));
    }
    if !digits.is_empty() && digits.iter().all(|digit| digit.eq_ignore_ascii_case(&b'z')) {
        return Some((u64::MAX, u64::MAX));
    }
    let mut planes = None;
    for &digit in digits.iter().filter(|digit| !b" _".contains(digit)) {
        let (high, undefined) = match digit.to_ascii_lowercase() {
            b'x' if base != Base::Decimal => (0, radix - 1),
            b'z' if base != Base::Decimal => (radix - 1, radix - 1),
            digit => (char::from(digit).to_digit(base as u32)?.into(), 0),
        };
        let (highs, undefineds): (u64, u64) = planes.unwrap_or_default();
        let append = |plane: u64, digit| plane.checked_mul(radix)?.checked_add(digit);
        planes = Some((append(highs, high)?, append(undefineds, undefined)?));
    }
    planes
}

/// A word's two planes. Without a `base`, a word with no mark must be the same in every base.
pub(super) fn read(cell: &[u8], base: Option<Base>) -> Option<(u64, u64)> {
    if is_float(cell) {
        return Some((cell::integer(cell)?, 0));
    }
    let (digits, marked) = unmarked(cell, base);
    match marked.or(base) {
        Some(base) => planes(digits, base),
        None => planes(digits, Base::Decimal)
            .filter(|&decimal| planes(digits, Base::Hexadecimal) == Some(decimal)),
    }
}

pub(super) fn is_word(cell: &[u8], base: Base) -> bool {
    read(cell, Some(base)).is_some()
}

pub(super) fn is_marked(cell: &[u8]) -> bool {
    unmarked(cell, None).1.is_some() && is_word(cell, Base::Hexadecimal)
}

/// What the words of a column show of their base.
pub(super) enum Evidence<'a> {
    /// Every word has a mark, or is the same in any base.
    NotNeeded,
    /// Only this base fits.
    Certain(Base),
    /// Another base fits too, but nobody writes it so. The text gives the reason.
    Likely(Base, &'static str),
    /// Nothing says which base this word is in.
    Ambiguous(&'a [u8]),
}

pub(super) fn base_of<'a>(cells: &[&'a [u8]]) -> Evidence<'a> {
    let is_bare = |cell: &&[u8]| !is_float(cell) && unmarked(cell, None).1.is_none();
    let words = cells.iter().copied().filter(|cell| is_word(cell, Base::Hexadecimal));
    let bare: Vec<_> = words.filter(is_bare).collect();
    let has_letter = |cell: &[u8]| cell.iter().any(|c| matches!(c, b'a'..=b'f' | b'A'..=b'F'));
    if let Some(&example) = bare.iter().find(|cell| has_letter(cell)) {
        let is_in = |cell: &[u8], base| unmarked(cell, Some(base)).1 == Some(base);
        // Words such as `XX` have no digit to go by.
        let known = || bare.iter().filter(|cell| cell.iter().any(u8::is_ascii_hexdigit));
        let all_marked = |base| known().all(|cell| is_in(cell, base));
        let has_long_binary = cells.iter().any(|cell| unmarked(cell, None).1 == Some(Base::Binary));
        return if all_marked(Base::Binary) && has_long_binary {
            // `b1` beside `b110000`.
            Evidence::Certain(Base::Binary)
        } else if all_marked(Base::Binary) || all_marked(Base::Decimal) {
            Evidence::Ambiguous(example)
        } else {
            Evidence::Certain(Base::Hexadecimal)
        };
    }
    let Some(&example) = bare.iter().find(|cell| read(cell, None).is_none()) else {
        return Evidence::NotNeeded;
    };
    let numbers = || bare.iter().filter(|cell| cell.iter().any(u8::is_ascii_digit));
    let all_fit = |base| numbers().all(|cell| is_word(cell, base));
    let longest = numbers().map(|cell| cell.len()).max().unwrap_or(0);
    let is_padded =
        numbers().all(|cell| cell.len() == longest) && numbers().any(|cell| cell.starts_with(b"0"));
    let may_be_octal = is_padded && all_fit(Base::Octal);
    match longest {
        4.. if all_fit(Base::Binary) => Evidence::Likely(Base::Binary, "have only 0 and 1"),
        2 | 4 if is_padded => {
            Evidence::Likely(Base::Hexadecimal, "have leading zeros, and two digits for a byte")
        }
        // Three digits are too many for a byte in hexadecimal.
        3.. if !all_fit(Base::Binary) && !may_be_octal => {
            Evidence::Likely(Base::Decimal, "reach three digits with no letter")
        }
        _ => Evidence::Ambiguous(example),
    }
}

/// Four, if every word is a nibble in binary.
pub(super) fn written_bits<'a>(
    mut cells: impl Iterator<Item = &'a [u8]>,
    base: Option<Base>,
) -> Option<u32> {
    let is_nibble = |cell| {
        let (digits, marked) = unmarked(cell, None);
        digits.len() == 4 && marked.or(base) == Some(Base::Binary)
    };
    cells.all(is_nibble).then_some(4)
}
