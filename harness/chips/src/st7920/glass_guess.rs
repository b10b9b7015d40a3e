//! Which glass an ST7920's traffic was meant for.

use lcdproof_bus::{Access, Transfer};

use crate::diagnosis::{GlassGuess, GlassHints, commonest};

/// Where each write to GDRAM that starts at X = 0 ends, in words.
fn row_lengths(transfers: &[Transfer]) -> Vec<usize> {
    let runs: Vec<&[Transfer]> = transfers.chunk_by(|a, b| a.access == b.access).collect();
    let length = |pair: &[&[Transfer]]| match (pair[0], pair[1]) {
        ([.., y, x], data) if x.access == Access::Command && y.byte >= 0x80 && x.byte == 0x80 => {
            Some(data.len() / 2)
        }
        _ => None,
    };
    // The last run may have been cut short.
    runs[..runs.len().saturating_sub(1)].windows(2).filter_map(length).collect()
}

/// A folded 128x64 glass is by far the commonest. Its drivers write rows of 8 or 16 words, so only
/// whole rows of another length point to a glass of that width.
pub(super) fn guess(transfers: &[Transfer], hints: GlassHints) -> GlassGuess {
    const LEAST_ROWS: usize = 8;
    let lengths = row_lengths(transfers);
    let words = commonest(&lengths)
        .filter(|words| lengths.iter().filter(|&length| length == words).count() >= LEAST_ROWS);
    let width = match words {
        Some(13) => Some(202),
        Some(words @ 9..=15) => Some(words * 16),
        _ => None,
    };
    match (hints.chips, width) {
        (1, None) => GlassGuess::of(128, 64),
        (chips, width) => GlassGuess::of(width.unwrap_or(256), 32 * chips),
    }
}
