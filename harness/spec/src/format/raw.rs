//! Steps below the bytes.

use lcdproof_bus::Time;
use lcdproof_yaml::Number;
use schemars::JsonSchema;
use serde::{
    Deserialize,
    de::{Error, MapAccess},
};
use serde_json::Value;

use super::{
    Item, Operand,
    forms::{Forms, deserialize_forms},
};
use crate::schema::{Duration, schema_is};

pub(super) fn bits(text: &str) -> Result<Vec<bool>, String> {
    let bit = |digit| match digit {
        '0' | '1' => Ok(digit == '1'),
        _ => Err(format!("`{digit}` is not a bit")),
    };
    text.chars().filter(|&digit| digit != ' ' && digit != '_').map(bit).collect()
}

#[derive(Debug, Clone, PartialEq, Eq, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Nibble {
    Command(Operand),
    Write(Operand),
    Read(Item),
    Status(Item),
}

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(crate) struct PinsStep {
    pub(crate) levels: Vec<(String, bool)>,
    /// `Some(None)` lets go of the data lines.
    pub(crate) data: Option<Option<u8>>,
    pub(crate) duration: Option<Time>,
}

impl Forms for PinsStep {
    const EXPECTED: &str = "levels by name, such as { CS: 1 }";

    fn from_keys<'de, A: MapAccess<'de>>(mut entries: A) -> Result<Self, A::Error> {
        let mut step = Self::default();
        while let Some(key) = entries.next_key::<String>()? {
            if key == "for" {
                step.duration = Some(entries.next_value()?);
                continue;
            }
            let value: Value = entries.next_value()?;
            let word = value.as_str().map(|word| word.trim().to_lowercase());
            match (key.as_str(), word.as_deref(), Number::<u8>::deserialize(&value)) {
                ("db", Some("released"), _) => step.data = Some(None),
                ("db", _, Ok(Number(byte))) => step.data = Some(Some(byte)),
                ("db", ..) => {
                    return Err(Error::custom(format!(
                        "DB takes a byte or `released`, not {value}"
                    )));
                }
                (_, Some("low"), _) | (_, _, Ok(Number(0))) => step.levels.push((key, false)),
                (_, Some("high"), _) | (_, _, Ok(Number(1))) => step.levels.push((key, true)),
                _ => {
                    return Err(Error::custom(format!(
                        "{} takes 0 or 1, not {value}",
                        key.to_uppercase()
                    )));
                }
            }
        }
        Ok(step)
    }
}

deserialize_forms!(PinsStep);
schema_is!(PinsStep, |generator| {
    "type": "object",
    "properties": {
        "for": generator.subschema_for::<Duration>(),
        "DB": { "anyOf": [generator.subschema_for::<Operand>(), { "const": "released" }] },
    },
    "additionalProperties": { "enum": [0, 1, "low", "high"] },
});
