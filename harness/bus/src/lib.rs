//! Pin levels over time, and the three buses that give them meaning.
//!
//! Nothing here knows a controller's instructions, a file or a port.

mod decimal;
pub mod decode;
pub mod encode;
mod pins;
mod program;
mod time;
mod timing;
mod transfer;
mod units;

pub use decimal::Decimal;
pub use pins::{Bus, Change, Interface, Level, Line, Lines, Pins};
pub use program::{Op, Poll, Program, Step};
pub use time::{SampleRate, Time};
pub use timing::{Param, Timing};
pub use transfer::{Access, Register, Transfer};
pub use units::{Current, Length, UnitError, Voltage};

/// Implements serde for a type through its `Display` and `FromStr`.
#[macro_export]
macro_rules! serde_as_text {
    ($type:ty, $expecting:literal) => {
        impl serde::Serialize for $type {
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.collect_str(self)
            }
        }

        impl<'de> serde::Deserialize<'de> for $type {
            fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                let text = deserializer.deserialize_any($crate::ScalarText($expecting))?;
                text.parse().map_err(serde::de::Error::custom)
            }
        }
    };
}

/// Reads a string or a number as text, since YAML makes a number of whatever looks like one.
#[doc(hidden)]
pub struct ScalarText(pub &'static str);

impl serde::de::Visitor<'_> for ScalarText {
    type Value = String;

    fn expecting(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str(self.0)
    }

    fn visit_str<E>(self, text: &str) -> Result<String, E> {
        Ok(text.to_owned())
    }

    fn visit_u64<E>(self, number: u64) -> Result<String, E> {
        Ok(number.to_string())
    }

    fn visit_i64<E>(self, number: i64) -> Result<String, E> {
        Ok(number.to_string())
    }

    fn visit_f64<E>(self, number: f64) -> Result<String, E> {
        Ok(number.to_string())
    }
}
