//! What a module's glass shows: frames of dots, rows of text, and the fonts that draw one as the other.

mod braille;
mod difference;
mod frame;
mod picture;
mod rom;
mod wide_font;

pub use braille::MARKED_CELL;
pub use difference::Difference;
pub use frame::{Frame, Rect};
pub use picture::PictureError;
pub use rom::Rom;
pub use wide_font::{FontError, WideFont};

use serde::{Deserialize, Serialize};

/// Stands in a row of text for a glyph that the host defined itself.
pub const USER_GLYPH: char = '□';

/// Everything that can be seen on a module at one time.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Glass {
    /// The dots, in the half of the blink period in which blinking things are shown.
    pub frame: Frame,
    /// The dots in the other half, if anything blinks.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub blinked: Option<Frame>,
    /// The rows of characters from the top, without trailing spaces.
    pub text: Vec<String>,
}

impl Glass {
    /// This glass with `lower`, which must be as wide, under it.
    pub fn stack(mut self, lower: Self) -> Self {
        if self.blinked.is_some() || lower.blinked.is_some() {
            let blinked = self.blinked.get_or_insert_with(|| self.frame.clone());
            blinked.stack(lower.blinked.as_ref().unwrap_or(&lower.frame));
        }
        self.frame.stack(&lower.frame);
        self.text.extend(lower.text);
        self
    }
}
