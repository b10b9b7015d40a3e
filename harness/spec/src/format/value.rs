//! Numbers, variables and times.

use std::{fmt, str::FromStr, sync::Arc};

use lcdproof_bus::{Time, serde_as_text};
use lcdproof_yaml::Number;
use serde::{Deserialize, Deserializer, de::Error};
use serde_json::Value;

use crate::schema::{DURATION, schema_is};

/// The loop variables in force, innermost last.
pub(crate) type Variables<T> = [(Arc<str>, T)];

/// A number, or `$name` for a loop's variable.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum Operand {
    Literal(u16),
    Variable(String),
}

impl Operand {
    pub(crate) fn from_value(value: &Value) -> Result<Self, String> {
        match value.as_str().and_then(|text| text.trim().strip_prefix('$')) {
            Some(name) => Ok(Self::Variable(name.to_lowercase())),
            None => lcdproof_yaml::from_value(value)
                .map(|Number(number)| Self::Literal(number))
                .map_err(|error| error.to_string()),
        }
    }

    /// What `variables` have for a variable, or what `literal` makes of a number.
    pub(crate) fn resolve<T: Clone>(
        &self,
        variables: &Variables<T>,
        literal: impl FnOnce(u16) -> T,
    ) -> Option<T> {
        match self {
            Self::Literal(number) => Some(literal(*number)),
            Self::Variable(name) => variables
                .iter()
                .rfind(|(known, _)| **known == **name)
                .map(|(_, value)| value.clone()),
        }
    }

    /// Its value, in a case that has been validated.
    pub(crate) fn value(&self, variables: &Variables<u16>) -> u16 {
        self.resolve(variables, |number| number).unwrap_or_default()
    }
}

impl<'de> Deserialize<'de> for Operand {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Self::from_value(&Value::deserialize(deserializer)?).map_err(D::Error::custom)
    }
}

schema_is!(Operand, {
    "description": "A number such as 63, 0x3F, 3Fh or 0b111111, or a loop's $variable",
    "type": ["integer", "boolean", "string"],
    "minimum": 0,
    "pattern": "^(\\$\\w+|[0-9a-fA-F_]+[hH]|0[xX][0-9a-fA-F_]+|0[bB][01_]+|[0-9_]+)$",
});

/// A time, given outright or against the module's own limit.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum TimeSpec {
    Default,
    /// The limit and this much, which may be negative.
    Limit(Time),
    Exactly(Time),
}

impl TimeSpec {
    /// `None` for the default.
    pub(crate) fn resolve(self, limit: Time) -> Option<Time> {
        match self {
            Self::Default => None,
            Self::Limit(offset) => Some((limit + offset).max(Time::ZERO)),
            Self::Exactly(time) => Some(time),
        }
    }
}

impl FromStr for TimeSpec {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let lower = text.trim().to_lowercase();
        let parsed =
            match lower.strip_prefix("limit").map(|offset| offset.trim_start().split_at_checked(1))
            {
                None if lower == "default" => Some(Self::Default),
                None => lower.parse().ok().map(Self::Exactly),
                Some(None) => (lower == "limit").then_some(Self::Limit(Time::ZERO)),
                Some(Some(("+", offset))) => offset.parse().ok().map(Self::Limit),
                Some(Some(("-", offset))) => {
                    offset.parse().ok().map(|offset| Self::Limit(Time::ZERO - offset))
                }
                Some(_) => None,
            };
        parsed.ok_or_else(|| {
            format!("`{text}` is not a time such as 40ns, `limit`, `limit - 1ns` or `default`")
        })
    }
}

impl fmt::Display for TimeSpec {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match *self {
            Self::Default => write!(f, "default"),
            Self::Limit(offset) if offset < Time::ZERO => {
                write!(f, "limit - {}", Time::ZERO - offset)
            }
            Self::Limit(offset) => write!(f, "limit + {offset}"),
            Self::Exactly(time) => time.fmt(f),
        }
    }
}

serde_as_text!(TimeSpec, "a time, `limit` or `default`");
schema_is!(TimeSpec, { "type": "string", "pattern": format!("^(default|limit( *[+-] *{DURATION})?|{DURATION})$") });

/// How long after the last transfer a status is read.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum After {
    /// That transfer's busy time on the slowest legal part.
    Slowest,
    Time(Time),
}

impl FromStr for After {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        if text.trim().eq_ignore_ascii_case("slowest") {
            return Ok(Self::Slowest);
        }
        text.parse()
            .map(Self::Time)
            .map_err(|_| format!("`{text}` is not a time such as 83us, or `slowest`"))
    }
}

impl fmt::Display for After {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Slowest => write!(f, "slowest"),
            Self::Time(time) => time.fmt(f),
        }
    }
}

serde_as_text!(After, "a time, or `slowest`");
schema_is!(After, { "type": "string", "pattern": format!("^(slowest|{DURATION})$") });
