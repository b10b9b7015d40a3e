//! A hash of what the firmware is built from, which shows whether an image is stale.
//!
//! Each image carries the hash of its sources. Comparing images instead would need the same
//! compiler on every machine.

use std::{fs, path::Path};

use sha2::{Digest, Sha256};

use crate::{BuildError, about, workspace};

/// Files and folders in `firmware-bridge`. The lock file stands for all other crates.
const SOURCES: [&str; 9] = [
    "executor/Cargo.toml",
    "executor/src",
    "protocol/Cargo.toml",
    "protocol/src",
    "rp2040/Cargo.lock",
    "rp2040/Cargo.toml",
    "rp2040/build.rs",
    "rp2040/memory.x",
    "rp2040/src",
];
const HASH_BYTES: usize = 8;

/// The hash of the firmware's sources in this checkout, as 16 hexadecimal digits.
pub fn sources_hash() -> Result<String, BuildError> {
    hash(&workspace().join("firmware-bridge"), &SOURCES)
}

fn hash(root: &Path, sources: &[&str]) -> Result<String, BuildError> {
    let mut hasher = Sha256::new();
    sources.iter().try_for_each(|name| add(&mut hasher, root, name))?;
    Ok(hasher.finalize()[..HASH_BYTES].iter().map(|byte| format!("{byte:02x}")).collect())
}

/// Adds a file, or the Rust files in a folder. Neither the place of the checkout nor its line ends
/// nor an editor's spare files change the hash.
fn add(hasher: &mut Sha256, root: &Path, name: &str) -> Result<(), BuildError> {
    let path = root.join(name);
    if !path.is_dir() {
        let text = fs::read_to_string(&path).map_err(about(&path))?;
        hasher.update(format!("{name}\0{}\0", text.replace("\r\n", "\n")));
        return Ok(());
    }
    let mut children = Vec::new();
    for entry in fs::read_dir(&path).map_err(about(&path))? {
        let child = entry.map_err(about(&path))?.file_name().to_string_lossy().into_owned();
        if !child.starts_with('.') && (child.ends_with(".rs") || path.join(&child).is_dir()) {
            children.push(child);
        }
    }
    children.sort();
    children.iter().try_for_each(|child| add(hasher, root, &format!("{name}/{child}")))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{shipped, uf2};

    #[test]
    fn the_shipped_image_is_not_stale() {
        let (image, hash) = (shipped(), sources_hash().unwrap());
        let elf = fs::read(image.elf).unwrap();
        let is_current = elf.windows(hash.len()).any(|bytes| bytes == hash.as_bytes());
        assert!(is_current, "the firmware's sources have changed: run `cargo firmware --ship`");
        let is_same = uf2::from_elf(&elf).unwrap() == fs::read(image.uf2).unwrap();
        assert!(is_same, "the UF2 file is not the ELF file's image: run `cargo firmware --ship`");
    }

    fn hash_of(files: &[(&str, &str)]) -> String {
        let root = tempfile::tempdir().unwrap();
        fs::create_dir_all(root.path().join("src/inner")).unwrap();
        files.iter().for_each(|(name, text)| fs::write(root.path().join(name), text).unwrap());
        hash(root.path(), &["src"]).unwrap()
    }

    #[test]
    fn only_the_sources_change_the_hash() {
        let (first, second) = (("src/a.rs", "one\n"), ("src/inner/b.rs", "two\n"));
        let original = hash_of(&[first, second]);
        assert_eq!(hash_of(&[second, ("src/a.rs", "one\r\n"), ("src/a.rs~", "")]), original);
        assert_ne!(hash_of(&[first, ("src/inner/b.rs", "three\n")]), original);
        assert_ne!(hash_of(&[first, ("src/inner/c.rs", "two\n")]), original);
        assert_ne!(hash_of(&[first]), original);
    }
}
