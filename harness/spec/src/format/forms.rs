//! Values that may be written in several forms, such as a word or a set of keys.

use std::{fmt, marker::PhantomData};

use serde::de::{Deserializer, Error, MapAccess, SeqAccess, Unexpected, Visitor};

/// The forms in which a value may be written. One that is not overridden is refused.
///
/// Unlike serde's untagged enums, this keeps the place and the type of an error within the value.
pub(super) trait Forms: Sized {
    /// What to write instead, for an error message.
    const EXPECTED: &str;

    fn from_number<E: Error>(number: u64) -> Result<Self, E> {
        Err(E::invalid_type(Unexpected::Unsigned(number), &Self::EXPECTED))
    }

    fn from_word<E: Error>(word: &str) -> Result<Self, E> {
        Err(E::invalid_type(Unexpected::Str(word), &Self::EXPECTED))
    }

    fn from_list<'de, A: SeqAccess<'de>>(_: A) -> Result<Self, A::Error> {
        Err(Error::invalid_type(Unexpected::Seq, &Self::EXPECTED))
    }

    fn from_keys<'de, A: MapAccess<'de>>(keys: A) -> Result<Self, A::Error>;
}

/// Implements `Deserialize` for a type through its [`Forms`].
macro_rules! deserialize_forms {
    ($type:ty) => {
        impl<'de> serde::Deserialize<'de> for $type {
            fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                super::forms::read(deserializer)
            }
        }
    };
}
pub(super) use deserialize_forms;

pub(super) fn read<'de, T: Forms, D: Deserializer<'de>>(deserializer: D) -> Result<T, D::Error> {
    deserializer.deserialize_any(FormsVisitor(PhantomData))
}

struct FormsVisitor<T>(PhantomData<T>);

impl<'de, T: Forms> Visitor<'de> for FormsVisitor<T> {
    type Value = T;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(T::EXPECTED)
    }

    fn visit_u64<E: Error>(self, number: u64) -> Result<T, E> {
        T::from_number(number)
    }

    fn visit_str<E: Error>(self, word: &str) -> Result<T, E> {
        T::from_word(word)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, items: A) -> Result<T, A::Error> {
        T::from_list(items)
    }

    fn visit_map<A: MapAccess<'de>>(self, keys: A) -> Result<T, A::Error> {
        T::from_keys(keys)
    }
}
