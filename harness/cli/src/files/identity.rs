//! Whether two paths lead to one file.

use std::{
    env,
    hash::{DefaultHasher, Hash, Hasher},
    path::{Component, Path, PathBuf},
};

use same_file::Handle;

/// As many links as Linux follows in one path.
const MOST_LINKS: u32 = 40;

/// What is the same for all the paths and links that lead to one file or folder.
#[derive(PartialEq, Eq, Hash)]
pub(super) enum Identity {
    /// A digest of its device and its number there. A handle for each of a lot's records would be
    /// more than a process may have open.
    Existing(u64),
    /// Where it would be made.
    New(PathBuf),
}

impl Identity {
    /// `None` for a device or a pipe, which holds nothing that could be lost.
    pub(super) fn of(path: &Path) -> Option<Self> {
        let path = if path.exists() { path.to_owned() } else { resolve(path) };
        match path.metadata() {
            Ok(found) if found.is_file() || found.is_dir() => {
                Handle::from_path(&path).ok().map(|handle| Self::of_handle(&handle))
            }
            Ok(_) => None,
            Err(_) if cfg!(any(windows, target_os = "macos")) => {
                Some(Self::New(path.to_string_lossy().to_lowercase().into()))
            }
            Err(_) => Some(Self::New(path)),
        }
    }

    /// The file that standard input is redirected from, if there is one.
    pub(super) fn of_standard_input() -> Option<Self> {
        let handle = Handle::stdin().ok()?;
        handle.as_file().metadata().ok()?.is_file().then(|| Self::of_handle(&handle))
    }

    fn of_handle(handle: &Handle) -> Self {
        let mut digest = DefaultHasher::new();
        handle.hash(&mut digest);
        Self::Existing(digest.finish())
    }
}

/// Where `path` will lead once its folders are made. `canonicalize` takes only what exists, but
/// `new/../capture.vcd` is the capture as soon as `new` is there.
pub(super) fn resolve(path: &Path) -> PathBuf {
    let mut resolved = env::current_dir().unwrap_or_default();
    follow(&mut resolved, path, &mut 0);
    resolved
}

fn follow(resolved: &mut PathBuf, path: &Path, links: &mut u32) {
    for component in path.components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir => {
                resolved.pop();
            }
            _ => {
                resolved.push(component);
                if let Ok(target) = resolved.read_link()
                    && *links < MOST_LINKS
                {
                    *links += 1;
                    resolved.pop();
                    follow(resolved, &target, links);
                }
            }
        }
    }
}
