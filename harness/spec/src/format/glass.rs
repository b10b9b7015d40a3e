//! What the glass is expected to show.

use lcdproof_glass::Frame;
use lcdproof_yaml::Number;
use schemars::JsonSchema;
use serde::{
    Deserialize,
    de::{
        MapAccess, SeqAccess,
        value::{MapAccessDeserializer, SeqAccessDeserializer},
    },
};

use super::{
    Operand,
    forms::{Forms, deserialize_forms},
};
use crate::schema::schema_is;

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum TextStep {
    At(TextAt),
    /// Whole rows from the top.
    Rows(Vec<String>),
}

/// Characters at one place.
#[derive(Debug, Clone, PartialEq, Eq, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct TextAt {
    #[schemars(with = "Operand")]
    pub(crate) row: Number<u8>,
    #[serde(default)]
    #[schemars(with = "Option<Operand>")]
    pub(crate) column: Number<u8>,
    pub(crate) equals: String,
}

impl Forms for TextStep {
    const EXPECTED: &str = "{ row, column, equals }, or a list of rows";

    fn from_list<'de, A: SeqAccess<'de>>(rows: A) -> Result<Self, A::Error> {
        Vec::deserialize(SeqAccessDeserializer::new(rows)).map(Self::Rows)
    }

    fn from_keys<'de, A: MapAccess<'de>>(keys: A) -> Result<Self, A::Error> {
        TextAt::deserialize(MapAccessDeserializer::new(keys)).map(Self::At)
    }
}

deserialize_forms!(TextStep);
schema_is!(TextStep, |generator| { "anyOf": [generator.subschema_for::<TextAt>(), generator.subschema_for::<Vec<String>>()] });

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Dot {
    On,
    Off,
    Blinking,
    Any,
}

impl Dot {
    const SYMBOLS: [(char, Self); 4] =
        [('#', Self::On), ('.', Self::Off), ('*', Self::Blinking), ('?', Self::Any)];

    pub(crate) fn symbol(self) -> char {
        Self::SYMBOLS[self as usize].0
    }

    fn row(text: &str) -> Result<Vec<Self>, String> {
        let dot = |symbol| {
            let known = Self::SYMBOLS.iter().find(|(known, _)| *known == symbol);
            known.map(|&(_, dot)| dot).ok_or_else(|| {
                format!(
                    "`{symbol}` is not a dot: use # for on, . for off, * for blinking, ? for any"
                )
            })
        };
        text.chars().filter(|symbol| !symbol.is_whitespace()).map(dot).collect()
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum Picture {
    Rows(Vec<Vec<Dot>>),
    /// A side that is not given reaches the edge of the glass.
    All {
        dot: Dot,
        width: Option<usize>,
        height: Option<usize>,
    },
    /// Validation reads it, and makes rows of it.
    File(String),
}

impl Picture {
    pub(crate) fn of(frame: &Frame) -> Self {
        let row = |y| {
            (0..frame.width()).map(|x| if frame.get(x, y) { Dot::On } else { Dot::Off }).collect()
        };
        Self::Rows((0..frame.height()).map(row).collect())
    }
}

#[derive(Debug, Clone, PartialEq, Eq, Deserialize)]
#[serde(try_from = "FrameKeys")]
pub(crate) struct FrameStep {
    pub(crate) x: Operand,
    pub(crate) y: Operand,
    pub(crate) picture: Picture,
}

/// Dots from `x` and `y`: `rows`, a rectangle that is `all` one kind, or a `file`.
#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct FrameKeys {
    x: Option<Operand>,
    y: Option<Operand>,
    /// `#` is on, `.` off, `*` blinking and `?` anything.
    rows: Option<Vec<String>>,
    all: Option<String>,
    #[schemars(with = "Option<Operand>")]
    width: Option<Number<u16>>,
    #[schemars(with = "Option<Operand>")]
    height: Option<Number<u16>>,
    /// A PBM or PNG picture, named relative to the spec.
    file: Option<String>,
}

schema_is!(FrameStep, |generator| { "allOf": [generator.subschema_for::<FrameKeys>()] });

impl TryFrom<FrameKeys> for FrameStep {
    type Error = String;

    fn try_from(keys: FrameKeys) -> Result<Self, String> {
        let [width, height] =
            [keys.width, keys.height].map(|side| side.map(|Number(dots)| usize::from(dots)));
        let picture = match (keys.rows, keys.all, keys.file, width.or(height)) {
            (Some(rows), None, None, None) => {
                Picture::Rows(rows.iter().map(|row| Dot::row(row)).collect::<Result<_, _>>()?)
            }
            (None, None, Some(file), None) => Picture::File(file),
            (None, Some(all), None, _) => match Dot::row(&all)?[..] {
                [dot] => Picture::All { dot, width, height },
                _ => return Err("`all` takes one dot, such as \"#\"".into()),
            },
            _ => {
                return Err(
                    "give one of `rows`, `file`, or `all` with any `width` and `height`".into()
                );
            }
        };
        let looks_at_nothing = match &picture {
            Picture::Rows(rows) => rows.iter().flatten().all(|&dot| dot == Dot::Any),
            Picture::All { dot, width, height } => {
                *dot == Dot::Any || [*width, *height].contains(&Some(0))
            }
            Picture::File(_) => false,
        };
        if looks_at_nothing {
            return Err(
                "this expects no dot, so it cannot fail; a row that starts with # needs quotes"
                    .into(),
            );
        }
        let [x, y] = [keys.x, keys.y].map(|operand| operand.unwrap_or(Operand::Literal(0)));
        Ok(Self { x, y, picture })
    }
}
