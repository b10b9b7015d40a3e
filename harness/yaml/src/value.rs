//! Reads a tree's values into types, with errors in a YAML author's words.

use std::fmt;

use serde::{
    de::{
        self, Deserialize, Deserializer, Error as _, Expected, IntoDeserializer, Unexpected,
        Visitor,
        value::{MapAccessDeserializer, MapDeserializer, SeqDeserializer},
    },
    forward_to_deserialize_any,
};
use serde_json::Value;

use crate::unknown;

/// Why a value does not fit the type that it is read into.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ValueError {
    /// A key that must be given is not.
    #[error("missing key `{0}`")]
    MissingKey(&'static str),
    /// A key, or a word that chooses among several, is none of those known.
    #[error("{}", unknown(kind, name, known.iter().copied()))]
    Unknown {
        /// `key` or `value`.
        kind: &'static str,
        /// What the file has.
        name: String,
        /// What it may have.
        known: &'static [&'static str],
    },
    /// The value is of another kind, such as text where a list belongs.
    #[error("found {found}, expected {expected}")]
    Mismatch {
        /// What the file has.
        found: String,
        /// What it should have.
        expected: String,
    },
    /// A list is too short or too long.
    #[error("found a list of {0}, expected another number of items")]
    Length(usize),
    /// What the type itself has to say.
    #[error("{0}")]
    Other(String),
}

/// Reads a value that a format had put aside until it knew its type.
pub fn from_value<'a, T: Deserialize<'a>>(value: &'a Value) -> Result<T, ValueError> {
    T::deserialize(Reader(value))
}

impl de::Error for ValueError {
    fn custom<T: fmt::Display>(message: T) -> Self {
        Self::Other(message.to_string())
    }

    fn invalid_type(found: Unexpected, expected: &dyn Expected) -> Self {
        let found = match found {
            Unexpected::Unit => "nothing".into(),
            Unexpected::Seq => "a list".into(),
            Unexpected::Map => "keys".into(),
            Unexpected::Str(text) => format!("string \"{text}\""),
            other => other.to_string(),
        };
        Self::Mismatch { found, expected: expected.to_string() }
    }

    fn invalid_value(found: Unexpected, expected: &dyn Expected) -> Self {
        Self::invalid_type(found, expected)
    }

    fn invalid_length(length: usize, _: &dyn Expected) -> Self {
        Self::Length(length)
    }

    fn unknown_variant(name: &str, known: &'static [&'static str]) -> Self {
        Self::Unknown { kind: "value", name: name.into(), known }
    }

    fn unknown_field(name: &str, known: &'static [&'static str]) -> Self {
        Self::Unknown { kind: "key", name: name.into(), known }
    }

    fn missing_field(key: &'static str) -> Self {
        Self::MissingKey(key)
    }
}

/// A value as a deserializer whose errors are [`ValueError`]s.
#[derive(Clone, Copy)]
pub(crate) struct Reader<'a>(pub(crate) &'a Value);

impl<'a> Reader<'a> {
    fn mismatch(self, expected: &str) -> ValueError {
        let found = match self.0 {
            Value::Null => Unexpected::Unit,
            Value::Bool(value) => Unexpected::Bool(*value),
            Value::Number(number) => match number.as_i64() {
                Some(whole) => Unexpected::Signed(whole),
                None => Unexpected::Float(number.as_f64().unwrap_or_default()),
            },
            Value::String(text) => Unexpected::Str(text),
            Value::Array(_) => Unexpected::Seq,
            Value::Object(_) => Unexpected::Map,
        };
        ValueError::invalid_type(found, &expected)
    }

    fn entries(
        keys: &'a serde_json::Map<String, Value>,
    ) -> MapDeserializer<'a, impl Iterator<Item = (&'a str, Self)>, ValueError> {
        MapDeserializer::new(keys.iter().map(|(key, value)| (key.as_str(), Self(value))))
    }
}

impl<'de> IntoDeserializer<'de, ValueError> for Reader<'de> {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}

impl<'de> Deserializer<'de> for Reader<'de> {
    type Error = ValueError;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, ValueError> {
        match self.0 {
            Value::Null => visitor.visit_unit(),
            Value::Bool(value) => visitor.visit_bool(*value),
            Value::Number(number) => match (number.as_u64(), number.as_i64()) {
                (Some(whole), _) => visitor.visit_u64(whole),
                (_, Some(negative)) => visitor.visit_i64(negative),
                _ => visitor.visit_f64(number.as_f64().unwrap_or_default()),
            },
            Value::String(text) => visitor.visit_borrowed_str(text),
            Value::Array(items) => {
                SeqDeserializer::new(items.iter().map(Self)).deserialize_any(visitor)
            }
            Value::Object(keys) => Self::entries(keys).deserialize_any(visitor),
        }
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, ValueError> {
        if self.0.is_null() { visitor.visit_none() } else { visitor.visit_some(self) }
    }

    fn deserialize_str<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, ValueError> {
        match self.0 {
            Value::String(_) => self.deserialize_any(visitor),
            Value::Number(_) | Value::Bool(_) => Err(self.mismatch("text; put it in quotes")),
            _ => Err(self.mismatch("text")),
        }
    }

    fn deserialize_string<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, ValueError> {
        self.deserialize_str(visitor)
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, ValueError> {
        match self.0 {
            Value::Array(_) => self.deserialize_any(visitor),
            Value::String(_) | Value::Number(_) => Err(self.mismatch("a list; put it in [ ]")),
            _ => Err(self.mismatch("a list")),
        }
    }

    fn deserialize_tuple<V: Visitor<'de>>(
        self,
        length: usize,
        visitor: V,
    ) -> Result<V::Value, ValueError> {
        let expected = format!("a list of {length}");
        match self.0.as_array().map(Vec::len) {
            Some(given) if given == length => self.deserialize_any(visitor),
            Some(given) => {
                Err(ValueError::Mismatch { found: format!("a list of {given}"), expected })
            }
            None => Err(self.mismatch(&expected)),
        }
    }

    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, ValueError> {
        if self.0.is_object() { self.deserialize_any(visitor) } else { Err(self.mismatch("keys")) }
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        _: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, ValueError> {
        if self.0.is_object() {
            return self.deserialize_any(visitor);
        }
        // Unless a type describes itself with `expecting`, serde gives its name in Rust.
        let described = (&visitor as &dyn Expected).to_string();
        let expected = if described == format!("struct {name}") { "keys" } else { &described };
        if !self.0.is_array() {
            return Err(self.mismatch(expected));
        }
        // Serde also takes the values as a list in the order of the keys, and files may rely on it.
        self.deserialize_any(visitor).map_err(|error| match error {
            ValueError::Length(_) => self.mismatch(expected),
            other => other,
        })
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        visitor: V,
    ) -> Result<V::Value, ValueError> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &'static str,
        variants: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, ValueError> {
        match self.0 {
            Value::String(word) => visitor.visit_enum(word.as_str().into_deserializer()),
            Value::Object(keys) if keys.len() == 1 => {
                visitor.visit_enum(MapAccessDeserializer::new(Self::entries(keys)))
            }
            _ => Err(self.mismatch(&format!("one of {}", variants.join(", ")))),
        }
    }

    forward_to_deserialize_any! {
        bool i8 i16 i32 i64 i128 u8 u16 u32 u64 u128 f32 f64 char bytes byte_buf unit unit_struct
        tuple_struct identifier ignored_any
    }
}
