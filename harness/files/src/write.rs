//! Writing files whole, or not at all.

use std::{
    fs::{self, File},
    io::{self, ErrorKind, Write},
    path::{Path, PathBuf},
};

use tempfile::TempPath;

/// A file that could not be written.
#[derive(Debug, thiserror::Error)]
#[error("{}: cannot write it: {source}", path.display())]
pub struct WriteError {
    /// The file that was to be written.
    pub path: PathBuf,
    /// What the system said.
    pub source: io::Error,
}

impl WriteError {
    /// Gives an I/O error its file, for `map_err`.
    pub fn at(path: &Path) -> impl Fn(io::Error) -> Self + Copy {
        move |source| Self { path: path.to_owned(), source }
    }
}

/// Writes one file, and makes its folder if need be. What was at `path` stays until the new file
/// is complete on the disk.
pub fn write(path: &Path, bytes: &[u8]) -> Result<(), WriteError> {
    let mut batch = Batch::default();
    batch.add(path, bytes)?;
    batch.commit()
}

/// Makes the folder that `path` is in, if need be, and gives it.
pub fn make_folder_for(path: &Path) -> Result<&Path, WriteError> {
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
    let folder = folder.unwrap_or(Path::new("."));
    fs::create_dir_all(folder).map_err(WriteError::at(path))?;
    Ok(folder)
}

/// Files that belong together, such as a record and its reports.
///
/// Each is first written under a hidden name. Nothing is replaced before [`Batch::commit`], so a
/// full disk leaves all the old files as they were. A batch that is dropped leaves no file behind.
#[derive(Debug, Default)]
pub struct Batch {
    drafts: Vec<Draft>,
    outdated: Vec<PathBuf>,
}

#[derive(Debug)]
struct Draft {
    hidden: TempPath,
    path: PathBuf,
}

impl Batch {
    /// Adds a file, and makes its folder if need be.
    pub fn add(&mut self, path: &Path, bytes: &[u8]) -> Result<(), WriteError> {
        self.add_with(path, |mut file| file.write_all(bytes).map_err(WriteError::at(path)))
    }

    /// As [`Batch::add`], for content that `fill` makes as it goes.
    pub fn add_with<T, E: From<WriteError>>(
        &mut self,
        path: &Path,
        fill: impl FnOnce(&File) -> Result<T, E>,
    ) -> Result<T, E> {
        let unwritable = WriteError::at(path);
        if path.metadata().is_ok_and(|old| !old.is_file()) {
            return Err(unwritable(io::Error::other("it is a folder, a device or a pipe")).into());
        }
        // Unlike the usual temporary file, this one gets the permissions of any new file.
        let file = tempfile::Builder::new()
            .prefix(".lcdproof")
            .make_in(make_folder_for(path)?, |hidden| File::create_new(hidden))
            .map_err(unwritable)?;
        let result = fill(file.as_file())?;
        file.as_file().sync_all().map_err(unwritable)?;
        self.drafts.push(Draft { hidden: file.into_temp_path(), path: path.to_owned() });
        Ok(result)
    }

    /// Has [`Batch::commit`] remove an old file that would mislead beside the new ones.
    pub fn remove(&mut self, path: &Path) {
        self.outdated.push(path.to_owned());
    }

    /// Puts the files in their places. Wherever this is stopped, no new file stands beside an old
    /// one, and the file that was added first is there in its old or its new form.
    pub fn commit(self) -> Result<(), WriteError> {
        let replaced = self.drafts.iter().skip(1).map(|draft| &draft.path);
        for path in replaced.chain(&self.outdated) {
            match fs::remove_file(path) {
                Err(error) if error.kind() == ErrorKind::NotFound => {}
                removed => removed.map_err(WriteError::at(path))?,
            }
        }
        for Draft { hidden, path } in self.drafts {
            hidden.persist(&path).map_err(|failed| WriteError::at(&path)(failed.error))?;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each file in the folder, as `name=text`.
    fn contents(folder: &Path) -> Vec<String> {
        let describe = |entry: io::Result<fs::DirEntry>| {
            let entry = entry.unwrap();
            let text = fs::read_to_string(entry.path()).unwrap_or_default();
            format!("{}={text}", entry.file_name().display())
        };
        let mut files: Vec<String> = fs::read_dir(folder).unwrap().map(describe).collect();
        files.sort();
        files
    }

    fn old_files(names: &[&str]) -> tempfile::TempDir {
        let folder = tempfile::tempdir().unwrap();
        names.iter().for_each(|name| write(&folder.path().join(name), b"old").unwrap());
        folder
    }

    #[test]
    fn a_batch_replaces_and_removes_only_when_it_is_committed() {
        let folder = old_files(&["a", "b", "c"]);
        let mut batch = Batch::default();
        batch.add(&folder.path().join("a"), b"new").unwrap();
        batch.add(&folder.path().join("b"), b"new").unwrap();
        batch.remove(&folder.path().join("c"));
        assert_eq!(contents(folder.path())[2..], ["a=old", "b=old", "c=old"]);
        batch.commit().unwrap();
        assert_eq!(contents(folder.path()), ["a=new", "b=new"]);
    }

    #[test]
    fn a_full_disk_leaves_the_old_files_and_nothing_else() {
        let folder = old_files(&["a", "b"]);
        let (mut batch, second) = (Batch::default(), folder.path().join("b"));
        batch.add(&folder.path().join("a"), b"new").unwrap();
        let full = batch.add_with(&second, |mut file| {
            file.write_all(b"ne")
                .and(Err::<(), _>(ErrorKind::StorageFull.into()))
                .map_err(WriteError::at(&second))
        });
        assert_eq!(full.unwrap_err().path, second);
        drop(batch);
        assert_eq!(contents(folder.path()), ["a=old", "b=old"]);
    }

    #[test]
    fn a_commit_that_breaks_off_leaves_no_old_file_beside_a_new_one() {
        let folder = old_files(&["a", "b", "c"]);
        let mut batch = Batch::default();
        for name in ["a", "b", "c"] {
            batch.add(&folder.path().join(name), b"new").unwrap();
        }
        fs::remove_file(&batch.drafts[1].hidden).unwrap();
        assert!(batch.commit().is_err());
        assert_eq!(contents(folder.path()), ["a=new"]);
    }
}
