//! The modules that are built with a T6963C (datasheet p. 3 and 8).
//!
//! Straps on the board set the number of text lines and columns. With dual scan, address line 15
//! picks the upper or the lower half of the glass.

use lcdproof_bus::{Line, Lines};

use crate::{Geometry, Panels, Profile, Region, Scan};

/// The column counts that MD2 and MD3 can select.
const COLUMNS: [usize; 4] = [32, 40, 64, 80];
const MOST_COLUMNS: usize = 80;
/// The dots across a column, with FS low and with FS high.
const CELL_WIDTHS: [usize; 2] = [8, 6];

/// The first address of a dual-scan panel's lower half.
pub(super) const LOWER_HALF: u16 = 0x8000;

pub(super) const PANELS: Panels = Panels {
    keys: &["ram", "columns", "scan"],
    optional_lines: Lines::NONE.with(Line::Mode, true).with(Line::Reverse, true),
    sizes: "a single-scan T6963C drives up to 128 rows in steps of 8, a dual-scan one up to 256 \
            rows in steps of 32, and both up to 640 dots across",
    drives,
    useful_lines: |geometry| Line::Reverse.only().with(Line::Mode, has_narrow_font(geometry.width)),
    fit_straps,
};

fn drives(Geometry { width, height, chips, scan }: Geometry) -> bool {
    let step = if scan == Scan::Dual { 32 } else { 8 };
    let has_rows = height.is_multiple_of(step) && height <= 128 * scan.screens();
    chips == 1 && has_rows && width <= MOST_COLUMNS * 8
}

/// Whether the 6x8 font can fill a glass this wide.
fn has_narrow_font(width: usize) -> bool {
    width <= MOST_COLUMNS * 6
}

fn covers(columns: usize, cell: usize, width: usize) -> bool {
    COLUMNS.contains(&columns) && columns * cell >= width
}

/// Takes the fewest columns that cover the glass.
fn fit_straps(profile: &mut Profile) {
    for (columns, cell) in profile.columns.iter_mut().zip(CELL_WIDTHS) {
        if !covers(*columns, cell, profile.width) {
            let least = COLUMNS.into_iter().find(|&count| covers(count, cell, profile.width));
            *columns = least.unwrap_or(MOST_COLUMNS);
        }
    }
}

pub(super) fn validate(profile: &Profile) -> Result<(), (&'static str, String)> {
    profile.validate_geometry()?;
    let has_fs = profile.lines().contains(Line::Mode);
    if has_fs && !has_narrow_font(profile.width) {
        let cause = "the 6x8 font fills at most 480 dots, so a wider module has no FS pin";
        return Err(("pins", cause.into()));
    }
    let [fs_low, fs_high] = profile.columns;
    if !covers(fs_low, 8, profile.width) || has_fs && !covers(fs_high, 6, profile.width) {
        return Err((
            "columns",
            "`columns` must give 32, 40, 64 or 80 for each font, enough to cover the glass".into(),
        ));
    }
    profile.validate_external_ram()
}

pub(super) fn regions(profile: &Profile) -> Vec<Region> {
    let (half, end) = (profile.ram / 2, profile.ram);
    match profile.scan() {
        Scan::Single => vec![Region { name: "RAM", bytes: 0..end }],
        Scan::Dual => vec![
            Region { name: "upper-RAM", bytes: 0..half },
            Region { name: "lower-RAM", bytes: half..end },
        ],
    }
}

/// How a board connects the chip's address lines to its RAM.
#[derive(Debug, Clone, Copy)]
pub(super) struct RamWiring {
    /// The RAM's address bit that the chip's line 15 drives.
    line_15: u16,
}

impl RamWiring {
    pub(super) fn of(profile: &Profile) -> Self {
        // With dual scan each half of the glass has half of the RAM (application notes, 10.2.3).
        let is_dual = profile.scan() == Scan::Dual;
        Self { line_15: if is_dual { (profile.ram / 2) as u16 } else { LOWER_HALF } }
    }

    /// The place in the RAM for an address of the chip's. It is beyond the RAM if the address uses
    /// a line that is not connected. The two bits change places, so no two addresses meet.
    pub(super) fn ram_address(self, address: u16) -> usize {
        let bits_differ = (address & LOWER_HALF == 0) != (address & self.line_15 == 0);
        usize::from(if bits_differ { address ^ (LOWER_HALF | self.line_15) } else { address })
    }
}
