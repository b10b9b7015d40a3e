//! File names from ids and serial numbers.

use std::collections::{BTreeSet, HashMap, HashSet};

/// File systems take 255 bytes, and callers add a number or an extension.
const LONGEST_PLAIN_NAME: usize = 200;
/// How many characters of an id stay in front of its checksum.
const LONGEST_STEM: usize = 48;
/// How many stay after a number.
const LONGEST_LABEL: usize = 100;

/// A name for a file or folder that is safe on Linux, macOS and Windows.
///
/// An id that is already such a name stays as it is. Any other gets a checksum, so that `a/b` and
/// `a b` do not share a file. For ids that may differ only in letter case, use
/// [`distinct_file_names`].
pub fn file_name(id: &str) -> String {
    if is_plain(id) { id.to_owned() } else { file_name_with_checksum(id) }
}

/// The id's ASCII letters, digits, `-` and `_`, then `+` and a checksum of the whole id.
///
/// Users' folders of qualified units have these names, so the form must not change.
pub fn file_name_with_checksum(id: &str) -> String {
    let is_safe = |c: &char| c.is_ascii_alphanumeric() || "-_".contains(*c);
    let stem: String =
        id.chars().filter(is_safe).skip_while(|&c| c == '-').take(LONGEST_STEM).collect();
    let fnv = |hash: u32, byte| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193);
    format!("{stem}+{:08x}", id.bytes().fold(0x811C_9DC5, fnv))
}

/// A safe name for one file of a series. The number tells it from the others, so it needs no
/// checksum.
///
/// A replay finds a recording's captures by these names, so the form must not change.
pub fn numbered_file_name(number: usize, id: &str) -> String {
    let safe = |c: char| if c.is_ascii_alphanumeric() || ".-".contains(c) { c } else { '_' };
    let label: String = id.chars().map(safe).take(LONGEST_LABEL).collect();
    format!("{number:04}-{label}")
}

/// A [`file_name`] for each id. No two are the same, even where letter case is ignored.
pub fn distinct_file_names<'a>(ids: impl IntoIterator<Item = &'a str>) -> HashMap<&'a str, String> {
    let (mut names, mut taken) = (HashMap::new(), HashSet::new());
    // In this order, an id in lower case keeps its name.
    for id in BTreeSet::from_iter(ids).into_iter().rev() {
        let mut name = file_name(id);
        let mut tries = 1;
        while !taken.insert(name.to_uppercase().to_lowercase()) {
            name = match tries {
                1 => file_name_with_checksum(id),
                _ => format!("{}-{tries}", file_name_with_checksum(id)),
            };
            tries += 1;
        }
        names.insert(id, name);
    }
    names
}

fn is_plain(id: &str) -> bool {
    (1..=LONGEST_PLAIN_NAME).contains(&id.len())
        && id.chars().all(|c| c.is_alphanumeric() || "-_.".contains(c))
        // Such a file would be hidden, or taken for an option. Windows drops a final dot.
        && !id.starts_with(['.', '-'])
        && !id.ends_with('.')
        && !is_windows_device(id)
}

/// Windows takes these names for devices, whatever extension follows them.
fn is_windows_device(id: &str) -> bool {
    let stem = id.split('.').next().unwrap_or_default().to_ascii_uppercase();
    let port = stem.strip_prefix("COM").or(stem.strip_prefix("LPT"));
    ["CON", "PRN", "AUX", "NUL"].contains(&stem.as_str())
        || port.is_some_and(|number| {
            number.chars().count() == 1 && number.starts_with(char::is_numeric)
        })
}

#[cfg(test)]
mod tests {
    use proptest::{prelude::*, test_runner::RngSeed};
    use rstest::rstest;

    use super::*;

    #[rstest]
    fn a_plain_id_is_its_own_name(
        #[values("st7920.init-sequence", "A17", "größe_2", "console", "com10")] id: &str,
    ) {
        assert_eq!(file_name(id), id);
    }

    #[rstest]
    fn an_unsafe_id_gets_a_checksum_and_no_dot(
        #[values(
            "", ".", "..", "../x", "a\\b", "a:b", "-rf", "end.", "NUL", "con.a", "Lpt1", "COM²"
        )]
        id: &str,
    ) {
        let name = file_name(id);
        assert!(name.contains('+') && !name.starts_with('-'), "{name}");
        assert!(name.chars().all(|c| c.is_ascii_alphanumeric() || "+-_".contains(c)), "{name}");
    }

    /// FNV-1a's published value for `foobar`.
    #[test]
    fn the_checksum_never_changes() {
        assert_eq!(file_name_with_checksum("foobar"), "foobar+bf9cf968");
    }

    #[test]
    fn the_names_of_a_series_never_change() {
        assert_eq!(numbered_file_name(7, "../größe 2.a-b"), "0007-.._gr__e_2.a-b");
        assert_eq!(numbered_file_name(12345, &"x".repeat(300)).len(), 106);
    }

    #[test]
    fn long_ids_that_differ_at_the_end_get_short_names_that_differ() {
        let [one, other] = ["1", "2"].map(|end| file_name(&("x".repeat(300) + end)));
        assert!(one != other && one.len() < 64);
    }

    #[test]
    fn of_ids_that_differ_in_case_the_lower_one_keeps_its_name() {
        let names = distinct_file_names(["Read", "read", "Write"]);
        assert_eq!([&names["read"], &names["Write"]], ["read", "Write"]);
        assert_eq!(names["Read"], file_name_with_checksum("Read"));
    }

    #[test]
    fn ids_with_one_checksum_still_get_two_names() {
        let [one, other] = ["!%,(@=", "!%@;$&"];
        assert_eq!(file_name(one), file_name(other));
        let names = distinct_file_names([one, other]);
        assert_ne!(names[one], names[other]);
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..Default::default() })]

        #[test]
        fn distinct_ids_never_share_a_name(ids in prop::collection::hash_set("[aA/ .+ßS]{0,3}", 0..40)) {
            let names = distinct_file_names(ids.iter().map(String::as_str));
            let folded: HashSet<String> = names.values().map(|name| name.to_uppercase()).collect();
            prop_assert_eq!(folded.len(), ids.len());
        }
    }
}
