//! Tells Windows-1252 text from another code page that was read as Windows-1252.
//!
//! A file does not name its code page. But Western text has few characters beyond ASCII, and they
//! stand alone or within a word. Chinese, Japanese, Cyrillic or Greek text comes out as runs of them.

/// What datasheets and word processors put into Western text, apart from letters.
const SIGNS: &str = "°µ±×÷²³½¼¾©®™€£§·‰¿¡";
const PUNCTUATION: &str = "–—‘’“”„…•«»";
/// As in `Größe` and `ação`.
const MOST_LETTERS_IN_A_ROW: usize = 2;

/// Whether Windows-1252 is a credible reading of this value.
pub(crate) fn looks_western(value: &str) -> bool {
    value.split(|c: char| c.is_whitespace() || PUNCTUATION.contains(c)).all(|word| {
        let has_ascii_letter = word.contains(|c: char| c.is_ascii_alphabetic());
        word.split(|c: char| c.is_ascii()).all(|run| {
            let run: Vec<char> = run.chars().collect();
            match run[..] {
                [] => true,
                [single] => single.is_alphabetic() || SIGNS.contains(single),
                _ => has_ascii_letter && is_part_of_a_word(&run),
            }
        })
    })
}

fn is_part_of_a_word(run: &[char]) -> bool {
    let is_letter = |c: &char| c.is_alphabetic() && !SIGNS.contains(*c) && !"ªº".contains(*c);
    let case_rises = run.windows(2).any(|pair| pair[0].is_lowercase() && pair[1].is_uppercase());
    run.len() <= MOST_LETTERS_IN_A_ROW && run.iter().all(is_letter) && !case_rises
}
