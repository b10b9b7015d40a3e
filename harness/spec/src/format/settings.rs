//! Steps that change how later transfers are made.

use std::collections::BTreeMap;

use lcdproof_bus::{ScalarText, encode::SerialStyle};
use schemars::JsonSchema;
use serde::{
    Deserialize, Deserializer,
    de::{Error, MapAccess, value::MapAccessDeserializer},
};

use super::{
    TimeSpec,
    forms::{Forms, deserialize_forms},
};
use crate::schema::schema_is;

/// One of an enum's names, in any letter case, also where YAML took it for a number.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Word<T>(pub(crate) T);

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Word<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let word = deserializer.deserialize_any(ScalarText("a word"))?.trim().to_lowercase();
        T::deserialize(serde::de::value::StringDeserializer::new(word)).map(Self)
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Readiness {
    /// Wait out the busy time, then read the status until it shows ready.
    Poll,
    /// Read the status at once, and go on as soon as it shows ready.
    Eager,
    /// Wait out the slowest legal busy time, and read no status.
    Delay,
    /// Do not wait.
    None,
}

/// `None` restores every default.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct TimingStep(pub(crate) Option<BTreeMap<String, TimeSpec>>);

impl Forms for TimingStep {
    const EXPECTED: &str = "times by name, such as { data-setup: limit }, or `default`";

    fn from_word<E: Error>(word: &str) -> Result<Self, E> {
        match word.parse() {
            Ok(TimeSpec::Default) => Ok(Self(None)),
            _ => Err(Error::custom(format!("found `{word}`, expected {}", Self::EXPECTED))),
        }
    }

    fn from_keys<'de, A: MapAccess<'de>>(times: A) -> Result<Self, A::Error> {
        BTreeMap::deserialize(MapAccessDeserializer::new(times)).map(|times| Self(Some(times)))
    }
}

deserialize_forms!(TimingStep);
schema_is!(TimingStep, |generator| { "anyOf": [{ "const": "default" }, crate::schema::timings(generator)] });

#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
pub(crate) enum Chips {
    #[serde(rename = "1")]
    First,
    #[serde(rename = "2")]
    Second,
    #[serde(rename = "both")]
    Both,
}

schema_is!(Chips, { "enum": [1, 2, "both"] });

#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct SerialStep {
    /// SCLK's level between frames.
    #[schemars(with = "Option<Idle>")]
    idle: Option<Word<Idle>>,
    /// Whether each byte has its own sync byte, or a run of them has one.
    #[schemars(with = "Option<Sync>")]
    sync: Option<Word<Sync>>,
    /// Whether CS falls after each frame.
    #[schemars(with = "Option<Select>")]
    select: Option<Word<Select>>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
enum Idle {
    Low,
    High,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
enum Sync {
    Each,
    Once,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
enum Select {
    Pulsed,
    Held,
}

impl SerialStep {
    pub(crate) fn applied_to(self, style: SerialStyle) -> SerialStyle {
        SerialStyle {
            idles_high: self.idle.map_or(style.idles_high, |Word(idle)| idle == Idle::High),
            syncs_once: self.sync.map_or(style.syncs_once, |Word(sync)| sync == Sync::Once),
            holds_select: self
                .select
                .map_or(style.holds_select, |Word(select)| select == Select::Held),
        }
    }
}
