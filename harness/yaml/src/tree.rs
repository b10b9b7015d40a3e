//! Parses text to a plain tree, within limits.

use std::{cell::Cell, fmt};

use serde::de::{DeserializeSeed, Deserializer, Error, MapAccess, SeqAccess, Visitor};
use serde_json::{Map, Value};

use crate::{Problem, Source, code_page::looks_western};

/// What a document may hold once its aliases are expanded: a value counts 32, and text its bytes.
const MAX_WEIGHT: usize = 64 << 20;
const VALUE_WEIGHT: usize = 32;
const MAX_DEPTH: usize = 100;

/// The tree and its weight.
pub(crate) fn parse(source: &Source) -> Result<(Value, usize), Problem> {
    refuse_deep_brackets(source)?;
    let walk = Walk {
        budget: Cell::new(MAX_WEIGHT),
        has_guessed_encoding: source.has_guessed_encoding,
        refusal: Cell::new(None),
    };
    let tree = Node(&walk).deserialize(serde_yaml::Deserializer::from_str(source.text()));
    tree.map(|tree| (tree, MAX_WEIGHT - walk.budget.get())).map_err(|error| {
        let refusal = walk.refusal.take();
        let is_syntax = refusal.is_none();
        let message = refusal.map_or_else(|| error.to_string(), |refusal| refusal.to_string());
        let Some(at) = error.location() else {
            return Problem::in_file(source.name(), message);
        };
        let tabbed = source
            .text()
            .lines()
            .nth(at.line().saturating_sub(1))
            .is_some_and(|line| line.contains('\t'));
        let hint =
            if tabbed && is_syntax { "; YAML is indented with spaces, not tabs" } else { "" };
        source.problem(at.line(), at.column(), message + hint)
    })
}

/// The scanner takes time that grows with the square of the depth, before it looks at the depth.
fn refuse_deep_brackets(source: &Source) -> Result<(), Problem> {
    // Only the scanner knows for certain what is a string or a comment. So brackets are counted
    // both with and without those that seem to be in one, and the bound is a generous one.
    let (mut depths, mut quoting) = ([0usize; 2], Quoting::default());
    for (offset, byte) in source.text().bytes().enumerate() {
        for depth in &mut depths[usize::from(quoting.covers(byte))..] {
            match byte {
                b'[' | b'{' => *depth += 1,
                b']' | b'}' => *depth = depth.saturating_sub(1),
                _ => {}
            }
        }
        if depths[0].max(depths[1]) > MAX_DEPTH * 2 {
            return Err(
                source.problem_at(offset, format!("values are nested more than {MAX_DEPTH} deep"))
            );
        }
    }
    Ok(())
}

/// Follows roughly where strings and comments begin and end.
#[derive(Default)]
struct Quoting {
    closer: Option<u8>,
    escaped: bool,
    in_word: bool,
}

impl Quoting {
    fn covers(&mut self, byte: u8) -> bool {
        match (self.closer, byte) {
            _ if std::mem::take(&mut self.escaped) => {}
            (Some(b'"'), b'\\') => self.escaped = true,
            (Some(closer), _) => self.closer = (byte != closer).then_some(closer),
            (None, b'"' | b'\'') if !self.in_word => self.closer = Some(byte),
            (None, b'#') if !self.in_word => self.closer = Some(b'\n'),
            (None, _) => self.in_word = !b" \t\n[]{},:".contains(&byte),
        }
        self.closer.is_some()
    }
}

/// What is wrong with text that is good YAML.
#[derive(Debug, thiserror::Error)]
enum Refusal {
    #[error("the aliases expand to more than a file may hold")]
    TooHeavy,
    #[error("`<<` takes keys to merge, or a list of them")]
    BadMerge,
    #[error("the key `{0}` is given twice")]
    RepeatedKey(String),
    #[error(
        "this is not UTF-8 text, and `{0}` does not look like Windows-1252; save the file as UTF-8"
    )]
    OtherCodePage(String),
}

/// What all the values of one document share.
struct Walk {
    budget: Cell<usize>,
    has_guessed_encoding: bool,
    refusal: Cell<Option<Refusal>>,
}

#[derive(Clone, Copy)]
struct Node<'a>(&'a Walk);

impl Node<'_> {
    /// The parser's error has only text to offer, so it carries the place and no more.
    fn refuse<E: Error>(self, refusal: Refusal) -> E {
        self.0.refusal.set(Some(refusal));
        E::custom("refused")
    }

    fn spend<E: Error>(self, weight: usize) -> Result<(), E> {
        let left = self.0.budget.get().checked_sub(weight);
        self.0.budget.set(left.ok_or_else(|| self.refuse(Refusal::TooHeavy))?);
        Ok(())
    }

    fn admit<E: Error>(self, text: &str) -> Result<(), E> {
        if self.0.has_guessed_encoding && !looks_western(text) {
            return Err(self.refuse(Refusal::OtherCodePage(text.into())));
        }
        self.spend(text.len())
    }
}

impl<'de> DeserializeSeed<'de> for Node<'_> {
    type Value = Value;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Value, D::Error> {
        self.spend(VALUE_WEIGHT)?;
        deserializer.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for Node<'_> {
    type Value = Value;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a value with no tag")
    }

    fn visit_unit<E>(self) -> Result<Value, E> {
        Ok(Value::Null)
    }

    fn visit_none<E>(self) -> Result<Value, E> {
        Ok(Value::Null)
    }

    fn visit_bool<E>(self, value: bool) -> Result<Value, E> {
        Ok(value.into())
    }

    fn visit_u64<E>(self, value: u64) -> Result<Value, E> {
        Ok(value.into())
    }

    fn visit_i64<E>(self, value: i64) -> Result<Value, E> {
        Ok(value.into())
    }

    fn visit_f64<E>(self, value: f64) -> Result<Value, E> {
        Ok(value.into())
    }

    fn visit_str<E: Error>(self, text: &str) -> Result<Value, E> {
        self.admit(text)?;
        Ok(text.into())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Value, A::Error> {
        std::iter::from_fn(|| items.next_element_seed(self).transpose()).collect()
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<Value, A::Error> {
        let mut map = Map::new();
        while let Some(key) = entries.next_key_seed(NewKey(&map, self))? {
            self.spend(VALUE_WEIGHT)?;
            map.insert(key, entries.next_value_seed(self)?);
        }
        let merged = match map.shift_remove("<<") {
            Some(Value::Array(several)) => several,
            one => one.into_iter().collect(),
        };
        for keys in merged {
            let Value::Object(keys) = keys else {
                return Err(self.refuse(Refusal::BadMerge));
            };
            for (key, value) in keys {
                map.entry(key).or_insert(value);
            }
        }
        Ok(map.into())
    }
}

/// A key, in lower case, that the map does not have yet.
struct NewKey<'a>(&'a Map<String, Value>, Node<'a>);

impl<'de> DeserializeSeed<'de> for NewKey<'_> {
    type Value = String;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<String, D::Error> {
        deserializer.deserialize_str(self)
    }
}

impl Visitor<'_> for NewKey<'_> {
    type Value = String;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a key")
    }

    fn visit_str<E: Error>(self, key: &str) -> Result<String, E> {
        let Self(map, node) = self;
        node.admit(key)?;
        let folded = key.trim().to_lowercase();
        if map.contains_key(&folded) {
            Err(node.refuse(Refusal::RepeatedKey(folded)))
        } else {
            Ok(folded)
        }
    }
}
