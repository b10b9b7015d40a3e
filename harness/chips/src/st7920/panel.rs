//! The modules that are built with an ST7920.
//!
//! One chip drives 32 rows of up to 256 dots. A glass may leave the last segments unused, as the
//! 122x32 and 202x32 ones do. A folded glass puts the second half of the segments under the first.

use lcdproof_bus::{Interface, Line, Lines};

use super::glass::COMMONS;
use crate::{Geometry, Panels, Profile, Scan};

const SEGMENTS: usize = 256;

pub(super) const PANELS: Panels = Panels {
    keys: &["charset"],
    optional_lines: Lines::NONE.with(Line::E2, true).with(Line::Mode, true),
    sizes: "an ST7920 drives 32 rows of up to 256 dots, or 64 rows of up to 128 dots in steps of \
            16, and a second chip on E2 doubles the rows",
    drives,
    // PSB picks the serial interface, which has no second enable.
    useful_lines: |geometry| if geometry.chips > 1 { Line::E2.only() } else { Line::Mode.only() },
    fit_straps: |_| {},
};

fn drives(Geometry { width, height, chips, scan }: Geometry) -> bool {
    let is_flat = height == COMMONS * chips && width <= SEGMENTS;
    // The fold must fall between two words of RAM.
    let is_folded =
        height == 2 * COMMONS * chips && width <= SEGMENTS / 2 && width.is_multiple_of(16);
    scan == Scan::Single && (is_flat || is_folded)
}

pub(super) fn validate(profile: &Profile) -> Result<(), (&'static str, String)> {
    if profile.enables().len() > 1 && profile.interfaces.contains(&Interface::Serial) {
        return Err(("interfaces", "a module with two chips has no serial interface".into()));
    }
    profile.validate_geometry()
}
