//! Runs of bytes to write or to expect.

use std::fmt;

use lcdproof_yaml::Number;
use schemars::JsonSchema;
use serde::{
    Deserialize,
    de::{
        Error, MapAccess, SeqAccess,
        value::{MapAccessDeserializer, SeqAccessDeserializer},
    },
};
use serde_json::Value;

use super::{
    Operand, Variables,
    forms::{Forms, deserialize_forms},
};
use crate::schema::schema_is;

/// What a byte that is read must be, in the bits of `mask`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Expected {
    pub(crate) mask: u8,
    pub(crate) value: u8,
}

impl Expected {
    pub(crate) const ANY: Self = Self { mask: 0, value: 0 };

    fn exactly(value: u8) -> Self {
        Self { mask: 0xFF, value }
    }

    pub(crate) fn masked(
        mask: Option<Number<u8>>,
        Number(value): Number<u8>,
    ) -> Result<Self, String> {
        let mask = mask.map_or(0xFF, |Number(mask)| mask);
        if value & !mask == 0 {
            Ok(Self { mask, value })
        } else {
            Err(format!(
                "0x{value:02X} has bits outside the mask 0x{mask:02X}, so it can never match"
            ))
        }
    }

    pub(crate) fn admits(self, byte: u8) -> bool {
        byte & self.mask == self.value
    }
}

impl fmt::Display for Expected {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.mask {
            0x00 => write!(f, "any"),
            0xFF => write!(f, "0x{:02X}", self.value),
            mask => write!(f, "0x{:02X} under the mask 0x{mask:02X}", self.value),
        }
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum Item {
    Byte(Operand),
    /// Only for reads.
    Loose(Expected),
    Text(String),
    Repeat {
        times: usize,
        bytes: Bytes,
    },
    Count {
        count: usize,
        from: Operand,
        invert: bool,
    },
    Random {
        count: usize,
        seed: Operand,
        invert: bool,
    },
}

/// Several bytes, or a byte that is only partly known.
#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct ItemKeys {
    /// These characters' codes in the module's ROM.
    text: Option<String>,
    /// `bytes`, this many times.
    #[schemars(with = "Option<Operand>")]
    times: Option<Number<u16>>,
    bytes: Option<Bytes>,
    /// This many bytes that count up from `from`.
    #[schemars(with = "Option<Operand>")]
    count: Option<Number<u16>>,
    from: Option<Operand>,
    /// This many pseudo-random bytes, the same for the same `seed`.
    #[schemars(with = "Option<Operand>")]
    random: Option<Number<u16>>,
    seed: Option<Operand>,
    /// The complement of what `count` or `random` gives.
    #[schemars(with = "Option<Operand>")]
    invert: Option<Number<u8>>,
    /// The bits of a read that must equal `equals`.
    #[schemars(with = "Option<Operand>")]
    mask: Option<Number<u8>>,
    #[schemars(with = "Option<Operand>")]
    equals: Option<Number<u8>>,
}

impl ItemKeys {
    fn into_item(mut self) -> Result<Item, String> {
        const FORMS: &str =
            "give one of: text; times and bytes; count and from; random and seed; mask and equals";
        let zero = Operand::Literal(0);
        let mut invert = || self.invert.take().is_some_and(|Number(invert)| invert != 0);
        let item = if let Some(text) = self.text.take() {
            Item::Text(text)
        } else if let (Some(Number(times)), Some(bytes)) =
            (self.times, self.bytes.take_if(|_| self.times.is_some()))
        {
            self.times = None;
            Item::Repeat { times: times.into(), bytes }
        } else if let Some(Number(count)) = self.count.take() {
            Item::Count {
                count: count.into(),
                from: self.from.take().unwrap_or(zero),
                invert: invert(),
            }
        } else if let Some(Number(count)) = self.random.take() {
            Item::Random {
                count: count.into(),
                seed: self.seed.take().unwrap_or(zero),
                invert: invert(),
            }
        } else {
            Item::Loose(Expected::masked(self.mask.take(), self.equals.take().ok_or(FORMS)?)?)
        };
        let numbers_left = self.times.or(self.count).or(self.random).is_some()
            || self.invert.or(self.mask).or(self.equals).is_some();
        if numbers_left || self.bytes.is_some() || self.from.or(self.seed).is_some() {
            Err(FORMS.into())
        } else {
            Ok(item)
        }
    }
}

impl Item {
    fn from_scalar<E: Error>(scalar: impl Into<Value>) -> Result<Self, E> {
        let scalar = scalar.into();
        if scalar.as_str().is_some_and(|word| word.trim().eq_ignore_ascii_case("any")) {
            return Ok(Self::Loose(Expected::ANY));
        }
        match Operand::from_value(&scalar).map_err(E::custom)? {
            Operand::Literal(value @ 0x100..) => {
                Err(E::custom(format!("{value} (0x{value:X}) does not fit in a byte")))
            }
            operand => Ok(Self::Byte(operand)),
        }
    }

    /// How many bytes it stands for, at the most.
    pub(crate) fn most_bytes(&self) -> usize {
        match self {
            Self::Byte(_) | Self::Loose(_) => 1,
            Self::Text(text) => text.len(),
            Self::Repeat { times, bytes } => times.saturating_mul(bytes.most_bytes().max(1)),
            Self::Count { count, .. } | Self::Random { count, .. } => *count,
        }
    }

    /// Appends its bytes, or gives the character that `encode` has no code for.
    pub(crate) fn expand(
        &self,
        variables: &Variables<u16>,
        encode: &dyn Fn(char) -> Option<Vec<u8>>,
        out: &mut Vec<Expected>,
    ) -> Result<(), char> {
        let byte =
            |invert: bool| move |value: u8| Expected::exactly(if invert { !value } else { value });
        match self {
            Self::Byte(operand) => out.push(Expected::exactly(operand.value(variables) as u8)),
            Self::Loose(expected) => out.push(*expected),
            Self::Text(text) => {
                for character in text.chars() {
                    out.extend(
                        encode(character).ok_or(character)?.into_iter().map(Expected::exactly),
                    );
                }
            }
            Self::Repeat { times, bytes } => {
                out.extend(bytes.expand(variables, encode)?.repeat(*times))
            }
            Self::Count { count, from, invert } => {
                out.extend(
                    (usize::from(from.value(variables))..)
                        .take(*count)
                        .map(|value| value as u8)
                        .map(byte(*invert)),
                );
            }
            Self::Random { count, seed, invert } => {
                out.extend(random_bytes(seed.value(variables)).take(*count).map(byte(*invert)))
            }
        }
        Ok(())
    }
}

/// SplitMix64's top bytes. Specs may spell such bytes out, so the sequence is part of the format
/// and cannot come from a crate that is free to change it.
fn random_bytes(seed: u16) -> impl Iterator<Item = u8> {
    (1u64..).map(move |index| {
        let state = u64::from(seed).wrapping_add(index.wrapping_mul(0x9E37_79B9_7F4A_7C15));
        let mixed = (state ^ state >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        ((mixed ^ mixed >> 27).wrapping_mul(0x94D0_49BB_1331_11EB) >> 56) as u8
    })
}

impl Forms for Item {
    const EXPECTED: &str = "a byte, `any`, or a pattern such as { count: 8, from: 0 }";

    fn from_number<E: Error>(number: u64) -> Result<Self, E> {
        Self::from_scalar(number)
    }

    fn from_word<E: Error>(word: &str) -> Result<Self, E> {
        Self::from_scalar(word)
    }

    fn from_keys<'de, A: MapAccess<'de>>(keys: A) -> Result<Self, A::Error> {
        ItemKeys::deserialize(MapAccessDeserializer::new(keys))?.into_item().map_err(Error::custom)
    }
}

deserialize_forms!(Item);
schema_is!(Item, |generator| { "anyOf": [generator.subschema_for::<Operand>(), { "const": "any" }, generator.subschema_for::<ItemKeys>()] });

/// One item, or a list of them.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Bytes(pub(crate) Vec<Item>);

impl Bytes {
    pub(crate) fn most_bytes(&self) -> usize {
        self.0.iter().map(Item::most_bytes).fold(0, usize::saturating_add)
    }

    pub(crate) fn expand(
        &self,
        variables: &Variables<u16>,
        encode: &dyn Fn(char) -> Option<Vec<u8>>,
    ) -> Result<Vec<Expected>, char> {
        let mut bytes = Vec::new();
        self.0.iter().try_for_each(|item| item.expand(variables, encode, &mut bytes))?;
        Ok(bytes)
    }
}

impl Forms for Bytes {
    const EXPECTED: &str = Item::EXPECTED;

    fn from_number<E: Error>(number: u64) -> Result<Self, E> {
        Item::from_number(number).map(|item| Self(vec![item]))
    }

    fn from_word<E: Error>(word: &str) -> Result<Self, E> {
        Item::from_word(word).map(|item| Self(vec![item]))
    }

    fn from_list<'de, A: SeqAccess<'de>>(items: A) -> Result<Self, A::Error> {
        Vec::deserialize(SeqAccessDeserializer::new(items)).map(Self)
    }

    fn from_keys<'de, A: MapAccess<'de>>(keys: A) -> Result<Self, A::Error> {
        Item::from_keys(keys).map(|item| Self(vec![item]))
    }
}

deserialize_forms!(Bytes);
schema_is!(Bytes, |generator| { "anyOf": [generator.subschema_for::<Item>(), generator.subschema_for::<Vec<Item>>()] });

#[cfg(test)]
mod tests {
    #[test]
    fn random_bytes_are_splitmix64() {
        // The generator's published outputs for seed 0 begin E220…, 6E78…, 06C4….
        assert_eq!(super::random_bytes(0).take(3).collect::<Vec<_>>(), [0xE2, 0x6E, 0x06]);
    }
}
