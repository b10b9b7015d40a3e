//! What a bench file says of the level shifters' timing.

use lcdproof_bus::Time;
use lcdproof_yaml::Path as Key;
use serde::Deserialize;

/// Beyond this, the data shifter could not turn around between two transfers.
pub(crate) const MAX_ROUND_TRIP: Time = Time::ns(32);
const MAX_SKEW: Time = Time::ns(50);
/// A 74LVC8T245 takes about 4 ns each way, and 10.4 ns in all at the most, which [`SKEW`] covers.
const ROUND_TRIP: Time = Time::ns(8);
/// From 3.3 V to 5 V it takes between 0.5 and 4.4 ns, so two of them can differ by this much.
const SKEW: Time = Time::ns(4);
/// The channels of one shifter share a die, a supply and a temperature. No datasheet gives a figure.
const CONTROL_SKEW: Time = Time::ns(2);

#[derive(Debug, Clone, Copy, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub(crate) struct Shifters {
    pub(crate) round_trip: Time,
    skew: Option<Time>,
    control_skew: Option<Time>,
}

impl Default for Shifters {
    fn default() -> Self {
        Self { round_trip: ROUND_TRIP, skew: None, control_skew: None }
    }
}

impl Shifters {
    /// How far any two edges may drift apart.
    pub(crate) fn skew(self) -> Time {
        self.skew.unwrap_or(SKEW)
    }

    /// How far two edges on the control shifter may drift apart. A file that gives only `skew`
    /// means it for these too.
    pub(crate) fn control_skew(self) -> Time {
        self.control_skew.or(self.skew).unwrap_or(CONTROL_SKEW)
    }

    /// Whether the file gives less skew than the shifters' datasheet allows.
    pub(crate) fn claims_low_skew(self) -> bool {
        self.skew() < SKEW
    }

    /// The one skew that lcdproof 0.1 knew, with its default.
    pub(crate) fn released_skew(self) -> Time {
        self.skew.unwrap_or(CONTROL_SKEW)
    }

    pub(super) fn check(self, report: &mut dyn FnMut(&Key, String)) {
        for (key, time, most) in [
            ("round-trip", self.round_trip, MAX_ROUND_TRIP),
            ("skew", self.skew(), MAX_SKEW),
            ("control-skew", self.control_skew.unwrap_or_default(), self.skew()),
        ] {
            if time > most {
                let message = format!("the bridge needs shifters with a {key} of at most {most}");
                report(&Key::root().key("shifters").key(key), message);
            }
        }
    }
}
