//! The modules that are built with an LC7981.
//!
//! The duty and the number of bytes in a row are both registers of 8 bits. On a dual-scan panel
//! the duty is half of the rows, and the lower half follows the upper one in the RAM.

use lcdproof_bus::Lines;

use crate::{Geometry, Panels, Profile};

pub(super) const PANELS: Panels = Panels {
    keys: &["ram", "scan"],
    optional_lines: Lines::NONE,
    sizes: "an LC7981 drives up to 256 rows of 2048 dots, or with dual scan an even number of \
            rows up to 512, as far as 64 KiB of RAM can fill them",
    drives,
    useful_lines: |_| Lines::NONE,
    fit_straps: |_| {},
};

fn drives(Geometry { width, height, chips, scan }: Geometry) -> bool {
    let has_rows = height.is_multiple_of(scan.screens()) && height <= 256 * scan.screens();
    chips == 1 && has_rows && width <= 256 * 8 && width.div_ceil(16) * 2 * height <= 0x1_0000
}

pub(super) fn validate(profile: &Profile) -> Result<(), (&'static str, String)> {
    profile.validate_geometry()?;
    profile.validate_external_ram()
}
