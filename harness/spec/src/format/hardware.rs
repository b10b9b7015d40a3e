//! The kind of module that a case is meant for.

use lcdproof_chips::Profile;
use lcdproof_yaml::Number;
use schemars::JsonSchema;
use serde::Deserialize;

use super::Operand;

/// A module must match every key that is given.
#[derive(Debug, Clone, Default, PartialEq, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct Hardware {
    /// The number of controllers on the module.
    #[schemars(with = "Option<Operand>")]
    chips: Option<Number<u8>>,
    /// The sizes that its glass may have, such as 128x64.
    #[schemars(with = "Option<Vec<String>>")]
    sizes: Option<Vec<Size>>,
    /// The pins that it must have, such as PSB.
    #[serde(default)]
    pub(crate) pins: Vec<String>,
}

#[derive(Debug, Clone, Copy, PartialEq, Deserialize)]
#[serde(try_from = "String")]
struct Size((usize, usize));

impl TryFrom<String> for Size {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        let size = lcdproof_chips::parse_size(&text).map(Self);
        size.ok_or_else(|| format!("`{text}` is not a size such as 128x64"))
    }
}

impl Hardware {
    pub(crate) fn matches(&self, profile: &Profile) -> bool {
        let bus = profile.controller.parallel_bus;
        let has_pin =
            |name: &String| bus.line_named(name).is_some_and(|line| profile.lines().contains(line));
        let size = Size((profile.width, profile.height));
        self.chips.is_none_or(|Number(chips)| usize::from(chips) == profile.enables().len())
            && self.sizes.as_ref().is_none_or(|sizes| sizes.contains(&size))
            && self.pins.iter().all(has_pin)
    }
}
