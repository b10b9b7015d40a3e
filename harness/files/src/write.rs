//! Writing files whole, or not at all.

use std::{
    fs::{self, File},
    io::{self, ErrorKind, Write},
    mem,
    path::{Path, PathBuf},
};

use tempfile::{NamedTempFile, TempPath};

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
/// full disk leaves all the old files as they were. A batch that is dropped leaves nothing behind.
#[derive(Debug, Default)]
pub struct Batch {
    /// Each complete file under its hidden name, and the path that it is to get.
    finished: Vec<(TempPath, PathBuf)>,
    outdated: Vec<PathBuf>,
    /// The folders that it has made, each after its parent.
    new_folders: Vec<PathBuf>,
}

/// A file of a [`Batch`] that is still being written.
#[derive(Debug)]
pub struct Draft {
    hidden: NamedTempFile,
    path: PathBuf,
}

impl Draft {
    /// Writes at the file's end.
    pub fn append(&self, bytes: &[u8]) -> Result<(), WriteError> {
        self.hidden.as_file().write_all(bytes).map_err(WriteError::at(&self.path))
    }
}

impl Batch {
    /// Adds a file, and makes its folder if need be.
    pub fn add(&mut self, path: &Path, bytes: &[u8]) -> Result<(), WriteError> {
        let draft = self.start(path)?;
        draft.append(bytes)?;
        self.finish(draft)
    }

    /// As [`Batch::add`], for content that `fill` makes as it goes.
    pub fn add_with<T, E: From<WriteError>>(
        &mut self,
        path: &Path,
        fill: impl FnOnce(&File) -> Result<T, E>,
    ) -> Result<T, E> {
        let draft = self.start(path)?;
        let result = fill(draft.hidden.as_file())?;
        self.finish(draft)?;
        Ok(result)
    }

    /// Starts a file that grows while others are added. It joins them with [`Batch::finish`].
    pub fn start(&mut self, path: &Path) -> Result<Draft, WriteError> {
        let unwritable = WriteError::at(path);
        if path.metadata().is_ok_and(|old| !old.is_file()) {
            return Err(unwritable(io::Error::other("it is a folder, a device or a pipe")));
        }
        let missing: Vec<&Path> = path.ancestors().skip(1).take_while(|it| !it.exists()).collect();
        self.new_folders.extend(missing.into_iter().rev().map(PathBuf::from));
        // Unlike the usual temporary file, this one gets the permissions of any new file.
        let hidden = tempfile::Builder::new()
            .prefix(".lcdproof")
            .make_in(make_folder_for(path)?, |hidden| File::create_new(hidden))
            .map_err(unwritable)?;
        Ok(Draft { hidden, path: path.to_owned() })
    }

    /// Adds a file from [`Batch::start`], once it is complete on the disk.
    pub fn finish(&mut self, Draft { hidden, path }: Draft) -> Result<(), WriteError> {
        hidden.as_file().sync_all().map_err(WriteError::at(&path))?;
        self.finished.push((hidden.into_temp_path(), path));
        Ok(())
    }

    /// Has [`Batch::commit`] remove an old file that would mislead beside the new ones.
    pub fn remove(&mut self, path: &Path) {
        self.outdated.push(path.to_owned());
    }

    /// Puts the files in their places. Wherever this is stopped, no new file stands beside an old
    /// one, and the file that was added first is there in its old or its new form.
    pub fn commit(mut self) -> Result<(), WriteError> {
        let replaced = self.finished.iter().skip(1).map(|(_, path)| path);
        for path in replaced.chain(&self.outdated) {
            match fs::remove_file(path) {
                Err(error) if error.kind() == ErrorKind::NotFound => {}
                removed => removed.map_err(WriteError::at(path))?,
            }
        }
        for (hidden, path) in mem::take(&mut self.finished) {
            hidden.persist(&path).map_err(|failed| WriteError::at(&path)(failed.error))?;
        }
        self.new_folders.clear();
        Ok(())
    }
}

impl Drop for Batch {
    fn drop(&mut self) {
        self.finished.clear();
        for folder in self.new_folders.iter().rev() {
            // One that holds a file stays.
            let _ = fs::remove_dir(folder);
        }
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
        batch.add(&folder.path().join("new/deeper/c"), b"new").unwrap();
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
        fs::remove_file(&batch.finished[1].0).unwrap();
        assert!(batch.commit().is_err());
        assert_eq!(contents(folder.path()), ["a=new"]);
    }
}
