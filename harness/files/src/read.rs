//! Opening a user's files.

use std::{
    collections::BTreeSet,
    fs::File,
    io,
    path::{Path, PathBuf},
    sync::{Mutex, PoisonError},
};

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

static OPENED: Mutex<BTreeSet<PathBuf>> = Mutex::new(BTreeSet::new());

/// Opens an input, and adds it to [`opened`].
pub fn open(path: &Path) -> io::Result<File> {
    let file = File::open(path)?;
    OPENED.lock().unwrap_or_else(PoisonError::into_inner).insert(path.to_owned());
    Ok(file)
}

/// Every file that this process has read with [`open`].
///
/// Files name other files: a bench names a profile, and a spec names pictures. With this list, a
/// command can protect all of its inputs without knowing which formats do that.
pub fn opened() -> Vec<PathBuf> {
    OPENED.lock().unwrap_or_else(PoisonError::into_inner).iter().cloned().collect()
}

/// Whether text that starts with these bytes is UTF-8 or UTF-16, and the length of its byte-order
/// mark. Without a mark, UTF-16 is known by the zero byte in its first character.
pub fn unicode_encoding(start: &[u8]) -> (&'static Encoding, usize) {
    Encoding::for_bom(start).unwrap_or(match start {
        [1..=255, 0, ..] => (UTF_16LE, 0),
        [0, 1..=255, ..] => (UTF_16BE, 0),
        _ => (UTF_8, 0),
    })
}
