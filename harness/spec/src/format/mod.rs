//! The spec format, as types. Their doc comments are the descriptions in the JSON Schema.

mod bytes;
mod forms;
mod glass;
mod hardware;
mod raw;
mod settings;
mod step;
mod value;

pub(crate) use bytes::{Bytes, Expected, Item};
pub(crate) use glass::{Dot, FrameStep, Picture, TextStep};
pub(crate) use hardware::Hardware;
pub(crate) use raw::{Nibble, PinsStep};
pub(crate) use settings::{Chips, Readiness, SerialStep, TimingStep};
pub(crate) use step::Step;
pub(crate) use value::{After, Operand, TimeSpec, Variables};

use lcdproof_bus::{Interface, Voltage};
use lcdproof_chips::Scan;
use lcdproof_yaml::Number;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// Cases and clauses for one controller.
#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct SpecFile {
    pub(crate) controller: String,
    #[serde(default)]
    pub(crate) clauses: Vec<Clause>,
    #[serde(default)]
    pub(crate) cases: Vec<CaseFile>,
}

/// Whether something is demanded of a part.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum Level {
    /// A datasheet demands it.
    #[default]
    #[serde(alias = "Required", alias = "REQUIRED")]
    Required,
    /// The datasheets are silent or contradict each other, so it is only recorded.
    #[serde(alias = "Observed", alias = "OBSERVED")]
    Observed,
}

/// One checkable statement of a datasheet.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Clause {
    pub id: String,
    pub statement: String,
    /// The document, and its section or page.
    pub source: String,
    #[serde(default)]
    pub level: Level,
    /// Why no logic bench can test it.
    pub untestable: Option<String>,
}

/// A side that is left out may have any length.
#[derive(Debug, Clone, Copy, Default, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub(crate) struct GlassSize {
    #[schemars(with = "Option<Operand>")]
    pub(crate) least_width: Option<Number<u16>>,
    #[schemars(with = "Option<Operand>")]
    pub(crate) width: Option<Number<u16>>,
    #[schemars(with = "Option<Operand>")]
    pub(crate) height: Option<Number<u16>>,
    #[schemars(with = "Option<crate::schema::ScanName>")]
    pub(crate) scan: Option<Scan>,
}

/// One test, which starts from the maker's start-up flow.
#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct CaseFile {
    pub(crate) id: String,
    pub(crate) title: Option<String>,
    /// The ids of the clauses that it checks.
    #[serde(default)]
    pub(crate) clauses: Vec<String>,
    #[serde(default)]
    pub(crate) level: Level,
    /// Only these modules.
    pub(crate) modules: Option<Vec<String>>,
    /// Only modules that are built like this.
    #[serde(default)]
    #[schemars(with = "Option<Hardware>")]
    pub(crate) hardware: Hardware,
    /// Only these interfaces.
    #[schemars(schema_with = "crate::schema::interfaces", default)]
    pub(crate) interfaces: Option<Vec<Interface>>,
    /// Only modules with limits for this voltage, at this voltage.
    #[schemars(with = "Option<String>")]
    pub(crate) supply: Option<Voltage>,
    /// The size of glass that its addresses are worked out for.
    #[serde(default)]
    #[schemars(with = "Option<GlassSize>")]
    pub(crate) glass: GlassSize,
    /// The least external RAM that it needs, in bytes.
    #[schemars(with = "Option<Operand>")]
    pub(crate) ram: Option<Number<u32>>,
    /// The columns that a T6963C must be strapped for with FS high.
    #[schemars(with = "Option<Operand>")]
    pub(crate) columns: Option<Number<u8>>,
    /// Rules that the case breaks on purpose.
    #[serde(default)]
    pub(crate) breaks: Vec<String>,
    pub(crate) steps: Vec<Step>,
}
