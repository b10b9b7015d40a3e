//! The panels that a controller can drive, and what a profile may say about them.

use std::fmt;

use lcdproof_bus::Lines;
use serde::Deserialize;

use crate::Profile;

/// No controller drives more dots than these, which bounds the search for the nearest size.
const WIDEST: usize = 2048;
const HIGHEST: usize = 512;

/// How the rows of a glass are scanned.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Scan {
    /// One row at a time, from the top to the bottom.
    #[default]
    Single,
    /// The upper and the lower half at the same time, each from its own part of the RAM.
    Dual,
}

impl Scan {
    /// The number of parts that the glass is scanned in.
    pub fn screens(self) -> usize {
        match self {
            Self::Single => 1,
            Self::Dual => 2,
        }
    }
}

impl fmt::Display for Scan {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(if *self == Self::Dual { "dual" } else { "single" })
    }
}

/// Reads a glass's width and height from a text such as `128x64`.
pub fn parse_size(text: &str) -> Option<(usize, usize)> {
    let (width, height) = text.split_once(['x', 'X', '×'])?;
    Some((width.trim().parse().ok()?, height.trim().parse().ok()?))
}

/// A glass, and how a module drives it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Geometry {
    /// In dots.
    pub width: usize,
    /// In dots.
    pub height: usize,
    /// How many controllers share the glass, one above the other.
    pub chips: usize,
    /// How each of them scans its share.
    pub scan: Scan,
}

/// Writes the size as `128x64`.
impl fmt::Display for Geometry {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}x{}", self.width, self.height)
    }
}

/// What one controller declares about the modules that are built with it.
pub struct Panels {
    /// The profile keys that it takes, besides those that every profile has.
    pub keys: &'static [&'static str],
    /// The lines that a module may bring out, besides its bus, a chip select and reset.
    pub optional_lines: Lines,
    /// The sizes that it drives, as a sentence for an error message.
    pub sizes: &'static str,
    /// Whether it drives this glass.
    pub drives: fn(Geometry) -> bool,
    /// The optional lines that a module with this glass has a use for.
    pub useful_lines: fn(Geometry) -> Lines,
    /// Sets the controller's own straps where a profile gives none that fit its glass.
    pub fit_straps: fn(&mut Profile),
}

impl Panels {
    /// The usual way to drive a glass of this size: with one chip and a single scan where that is
    /// enough. `scan` is the one to keep to, if any.
    pub fn geometry(&self, width: usize, height: usize, scan: Option<Scan>) -> Option<Geometry> {
        [(1, Scan::Single), (2, Scan::Single), (1, Scan::Dual)]
            .into_iter()
            .map(|(chips, scan)| Geometry { width, height, chips, scan })
            .filter(|geometry| scan.is_none_or(|scan| scan == geometry.scan))
            .find(|&geometry| width > 0 && height > 0 && (self.drives)(geometry))
    }

    /// The glass that exists and is nearest in size. Of two that are as near, it is the larger.
    pub fn nearest(&self, width: usize, height: usize, scan: Option<Scan>) -> Option<Geometry> {
        let (width, height) = (width.min(WIDEST), height.min(HIGHEST));
        let sizes = (1..=HIGHEST).rev().flat_map(|y| (1..=WIDEST).rev().map(move |x| (x, y)));
        sizes
            .filter_map(|(x, y)| self.geometry(x, y, scan))
            .min_by_key(|glass| glass.width.abs_diff(width) + glass.height.abs_diff(height))
    }
}
