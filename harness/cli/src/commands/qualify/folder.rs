//! A folder of its own for each attempt.

use std::{
    fs,
    io::{self, ErrorKind},
    path::{Path, PathBuf},
};

use lcdproof_files::{file_name, file_name_with_checksum};

use crate::{commands::bridge::CAPTURES, exit::Error};

const ATTEMPT: &str = "-attempt-";

/// The unit's part of each attempt folder's name in `out`, and the attempt's number.
fn attempts_in(out: &Path) -> io::Result<Vec<(String, u16)>> {
    let parts = |entry: fs::DirEntry| {
        let name = entry.file_name();
        let (unit, number) = name.to_str()?.rsplit_once(ATTEMPT)?;
        Some((unit.to_owned(), number.parse().ok()?))
    };
    Ok(fs::read_dir(out)?.flatten().filter_map(parts).collect())
}

/// The unit's part of the name, and the number of its last attempt or 0.
fn last_attempt(serial: &str, attempts: &[(String, u16)]) -> (String, u16) {
    let (usual, marked) = (file_name(serial), file_name_with_checksum(serial));
    let own = attempts.iter().filter(|(unit, _)| *unit == usual || *unit == marked);
    if let Some(last) = own.max_by_key(|(_, number)| number) {
        return last.clone();
    }
    // `a17` and `A17` are two units, also where the file system ignores case.
    let is_taken = attempts.iter().any(|(unit, _)| unit.to_lowercase() == usual.to_lowercase());
    (if is_taken { marked } else { usual }, 0)
}

/// Makes the folder for the next attempt at a unit, and gives it with the attempt's number.
/// Stations that share `out` cannot both get the same one.
pub(super) fn claim(out: &Path, serial: &str) -> Result<(PathBuf, u32), Error> {
    let claim = || -> io::Result<_> {
        fs::create_dir_all(out)?;
        let (unit, last) = last_attempt(serial, &attempts_in(out)?);
        let mut attempt = u32::from(last);
        loop {
            attempt += 1;
            let folder = out.join(format!("{unit}{ATTEMPT}{attempt}"));
            match fs::create_dir(&folder) {
                Err(error) if error.kind() == ErrorKind::AlreadyExists => {}
                made => return made.map(|()| (folder, attempt)),
            }
        }
    };
    claim().map_err(|error| {
        Error::input(format!("{}: cannot make a folder in it: {error}", out.display()))
    })
}

/// Takes back a claim for an attempt that never began. A folder that holds a file stays.
pub(super) fn give_up(folder: &Path) {
    for folder in [&folder.join(CAPTURES), folder] {
        let _ = fs::remove_dir(folder);
    }
}
