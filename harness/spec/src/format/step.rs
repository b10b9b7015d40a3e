//! The steps of a case.

use std::sync::Arc;

use lcdproof_bus::Time;
use lcdproof_yaml::Number;
use schemars::JsonSchema;
use serde::{
    Deserialize,
    de::{Error, MapAccess, value::MapAccessDeserializer},
};
use serde_json::Value;

use super::{
    After, Bytes, Chips, Expected, FrameStep, Item, Nibble, Operand, PinsStep, Readiness,
    SerialStep, TextStep, TimeSpec, TimingStep,
    forms::{Forms, deserialize_forms},
    raw::bits,
    settings::Word,
};
use crate::schema::{Duration, schema_is};

#[derive(Debug, Clone, PartialEq, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Step {
    /// Bytes to the instruction register.
    Command(Bytes),
    /// Bytes to the data register.
    Write(Bytes),
    /// Reads from the data register, and what each must give.
    Read(Bytes),
    /// One status read.
    Status(StatusStep),
    /// The bus stays idle.
    Wait(#[schemars(with = "Duration")] Time),
    /// The steps, that many times.
    Repeat(Repeat),
    /// The steps, for each value of a variable.
    For(For),
    /// Characters that the glass must show.
    Text(TextStep),
    /// Dots that the glass must show.
    Frame(FrameStep),
    /// How each transfer waits for the controller.
    Ready(Readiness),
    /// Intervals to drive exactly.
    Timing(TimingStep),
    /// Which enable to strobe.
    Chip(Chips),
    /// The habits of the serial bus.
    Serial(SerialStep),
    /// Pulses the reset line.
    Reset(TimeSpec),
    /// One strobe on DB7 to DB4.
    Nibble(Nibble),
    /// Bits to clock out on the serial bus.
    Bits(#[schemars(with = "String", pattern(r"^[01 _]+$"))] Vec<bool>),
    /// Levels for lines, by name.
    Pins(PinsStep),
    /// Samples the data lines, with no strobe.
    Sample(Item),
    /// One of the controller's instructions. Its fields are read once the controller is known.
    #[schemars(skip)]
    Named { name: String, fields: Value },
}

impl Step {
    pub(crate) const KEYS: [&str; 18] = [
        "command", "write", "read", "status", "wait", "repeat", "for", "text", "frame", "ready",
        "timing", "chip", "serial", "reset", "nibble", "bits", "pins", "sample",
    ];

    /// The steps inside a loop, with the key that they stand under.
    pub(crate) fn body(&self) -> Option<(&'static str, &[Self])> {
        match self {
            Self::Repeat(repeat) => Some(("repeat", &repeat.steps)),
            Self::For(sweep) => Some(("for", &sweep.steps)),
            _ => None,
        }
    }
}

impl Forms for Step {
    const EXPECTED: &str = "a step, such as `write: [0x41]`";

    fn from_word<E: Error>(name: &str) -> Result<Self, E> {
        Ok(Self::Named { name: name.trim().to_lowercase(), fields: Value::Null })
    }

    fn from_keys<'de, A: MapAccess<'de>>(mut entry: A) -> Result<Self, A::Error> {
        let key: String = entry.next_key()?.ok_or_else(|| Error::custom("the step is empty"))?;
        let step = match key.as_str() {
            "command" => Self::Command(entry.next_value()?),
            "write" => Self::Write(entry.next_value()?),
            "read" => Self::Read(entry.next_value()?),
            "status" => Self::Status(entry.next_value()?),
            "wait" => Self::Wait(entry.next_value()?),
            "repeat" => Self::Repeat(entry.next_value()?),
            "for" => Self::For(entry.next_value()?),
            "text" => Self::Text(entry.next_value()?),
            "frame" => Self::Frame(entry.next_value()?),
            "ready" => Self::Ready(entry.next_value::<Word<_>>()?.0),
            "timing" => Self::Timing(entry.next_value()?),
            "chip" => Self::Chip(entry.next_value::<Word<_>>()?.0),
            "serial" => Self::Serial(entry.next_value()?),
            "reset" => Self::Reset(entry.next_value()?),
            "nibble" => Self::Nibble(entry.next_value()?),
            "bits" => Self::Bits(bits(&entry.next_value::<String>()?).map_err(Error::custom)?),
            "pins" => Self::Pins(entry.next_value()?),
            "sample" => Self::Sample(entry.next_value()?),
            _ => Self::Named { name: key.clone(), fields: entry.next_value()? },
        };
        match entry.next_key::<String>()? {
            Some(second) => Err(Error::custom(format!(
                "a step does one thing: start `{second}` with its own `-`, or put it inside `{key}`"
            ))),
            None => Ok(step),
        }
    }
}

deserialize_forms!(Step);

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct StatusStep {
    pub(crate) expected: Expected,
    pub(crate) after: Option<After>,
}

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct StatusKeys {
    #[schemars(with = "Option<Operand>")]
    mask: Option<Number<u8>>,
    #[schemars(with = "Option<Operand>")]
    equals: Option<Number<u8>>,
    /// Read it this long after the last transfer, ready or not.
    after: Option<After>,
}

impl Forms for StatusStep {
    const EXPECTED: &str = "{ mask, equals }, or `any`";

    fn from_word<E: Error>(word: &str) -> Result<Self, E> {
        match word.trim().eq_ignore_ascii_case("any") {
            true => Ok(Self { expected: Expected::ANY, after: None }),
            false => Err(Error::custom(format!("found `{word}`, expected {}", Self::EXPECTED))),
        }
    }

    fn from_keys<'de, A: MapAccess<'de>>(keys: A) -> Result<Self, A::Error> {
        let StatusKeys { mask, equals, after } =
            StatusKeys::deserialize(MapAccessDeserializer::new(keys))?;
        let expected = match equals {
            Some(equals) => Expected::masked(mask, equals).map_err(Error::custom)?,
            None if mask.is_none() && after.is_some() => Expected::ANY,
            None => return Err(Error::missing_field("equals")),
        };
        Ok(Self { expected, after })
    }
}

deserialize_forms!(StatusStep);
schema_is!(StatusStep, |generator| { "anyOf": [{ "const": "any" }, generator.subschema_for::<StatusKeys>()] });

#[derive(Debug, Clone, PartialEq, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct Repeat {
    #[schemars(with = "Operand")]
    pub(crate) times: Number<u32>,
    pub(crate) steps: Vec<Step>,
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct For {
    pub(crate) variable: Arc<str>,
    pub(crate) first: u16,
    pub(crate) last: u16,
    pub(crate) steps: Vec<Step>,
}

impl For {
    pub(crate) fn values(&self) -> impl ExactSizeIterator<Item = u16> + use<> {
        let (first, last) = (self.first, self.last);
        (0..=first.abs_diff(last))
            .map(move |offset| if first <= last { first + offset } else { first - offset })
    }
}

impl Forms for For {
    const EXPECTED: &str = "{ y: [0, 63], steps: [...] }";

    fn from_keys<'de, A: MapAccess<'de>>(mut entries: A) -> Result<Self, A::Error> {
        let (mut ranges, mut steps) = (Vec::new(), None);
        while let Some(key) = entries.next_key::<String>()? {
            match key.as_str() {
                "steps" => steps = Some(entries.next_value()?),
                _ => ranges.push((key, entries.next_value::<[Number<u16>; 2]>()?)),
            }
        }
        let [(variable, [Number(first), Number(last)])] = &ranges[..] else {
            return Err(Error::custom(
                "give one variable with its first and last value, such as `y: [0, 63]`",
            ));
        };
        let steps = steps.ok_or_else(|| Error::missing_field("steps"))?;
        Ok(Self { variable: variable.as_str().into(), first: *first, last: *last, steps })
    }
}

deserialize_forms!(For);
schema_is!(For, |generator| {
    "type": "object",
    "properties": { "steps": generator.subschema_for::<Vec<Step>>() },
    "required": ["steps"],
    "additionalProperties": generator.subschema_for::<[Operand; 2]>(),
    "minProperties": 2,
    "maxProperties": 2,
});
