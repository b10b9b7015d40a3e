//! The expected and the real glass, in a terminal.

use lcdproof_glass::Frame;

/// The picture that the glass should give, and beside it the glass itself if the target sees it.
/// Where `columns` has no room for both, one is under the other.
pub(super) fn compare(expected: &Frame, seen: Option<&Frame>, columns: usize) -> String {
    let mut lines = expected.to_braille("should show", None);
    if let Some(seen) = seen.map(|frame| frame.to_braille("the emulated glass", None)) {
        if lines[0].chars().count() * 2 < columns {
            lines.iter_mut().zip(seen).for_each(|(left, right)| *left += &format!(" {right}"));
        } else {
            lines.extend(seen);
        }
    }
    lines.join("\n")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn frames_stand_side_by_side_only_where_there_is_room() {
        let corner = Frame::from_fn(4, 4, |x, y| (x, y) == (0, 0) || (x, y) == (3, 3));
        let full = Frame::from_fn(4, 4, |_, _| true);
        assert_eq!(compare(&corner, Some(&full), 9).lines().nth(1), Some("│⠁⢀│ │⣿⣿│"));
        assert_eq!(compare(&corner, Some(&full), 8).lines().nth(4), Some("│⣿⣿│"));
    }
}
