//! A dump that stays open for more than one pass.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::UNIX_EPOCH;

use super::{Bytes, Input, OpenFile, is_standard_input};
use crate::DumpError;

/// A dump that can be read any number of times, also by several passes at once.
#[derive(Clone, Debug)]
pub struct DumpFile {
    path: PathBuf,
    identity: Option<String>,
    file: Arc<Mutex<File>>,
    size: u64,
}

impl DumpFile {
    /// Opens the file or the pipe at `path`. The path `-` is standard input.
    ///
    /// What comes from a pipe is first copied to a temporary file, packed as it is. That blocks
    /// until the pipe ends.
    pub fn open(path: &Path) -> Result<Self, DumpError> {
        let opened = if path.is_file() && !is_standard_input(path) {
            OpenFile::open(path)?
        } else {
            let Input { name, bytes, .. } = Input::open(path)?;
            temporary_copy(bytes).map_err(|error| {
                DumpError::new(format!("cannot copy {name} to a temporary file: {error}"))
            })?
        };
        let size = opened.size.unwrap_or_default();
        Ok(Self {
            path: path.to_owned(),
            identity: identity_of(path, size),
            file: Arc::new(Mutex::new(opened.file)),
            size,
        })
    }

    /// Returns the path that it was opened with.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Returns a text that differs for another file, and for this one if it is changed and opened
    /// again. What came from a pipe has none.
    pub fn identity(&self) -> Option<&str> {
        self.identity.as_deref()
    }

    /// Starts a new pass from the beginning.
    pub fn input(&self) -> Input {
        let reader = SharedFileReader {
            file: Arc::clone(&self.file),
            position: 0,
        };
        Input::new(&self.path, reader, Some(self.size))
    }
}

/// Copies `bytes` to a file that is deleted when it is closed.
fn temporary_copy(mut bytes: Bytes) -> io::Result<OpenFile> {
    let mut file = tempfile::tempfile()?;
    let size = io::copy(&mut bytes, &mut file)?;
    Ok(OpenFile {
        file,
        size: Some(size),
    })
}

/// Joins the full path of a file, its size and the time of its last change.
fn identity_of(path: &Path, size: u64) -> Option<String> {
    let metadata = path.metadata().ok()?;
    if !metadata.is_file() {
        return None;
    }
    let modified = metadata.modified().ok()?;
    let nanoseconds = modified.duration_since(UNIX_EPOCH).ok()?.as_nanos();
    let full_path = path.canonicalize().ok()?;
    Some(format!("{} {size} {nanoseconds}", full_path.display()))
}

/// A reader that keeps a position of its own in a file that others read too.
struct SharedFileReader {
    file: Arc<Mutex<File>>,
    position: u64,
}

impl Read for SharedFileReader {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let mut file = self.file.lock().unwrap_or_else(PoisonError::into_inner);
        file.seek(SeekFrom::Start(self.position))?;
        let length = file.read(buffer)?;
        self.position += length as u64;
        Ok(length)
    }
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;

    #[test]
    fn passes_over_one_file_do_not_disturb_each_other() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("dump.xml");
        let content = "0123456789".repeat(100);
        fs::write(&path, &content).unwrap();

        let file = DumpFile::open(&path).unwrap();
        let first = file.input().unpack().unwrap();
        let second = file.input().unpack().unwrap();
        assert_eq!(io::read_to_string(second).unwrap(), content);
        assert_eq!(io::read_to_string(first).unwrap(), content);
    }

    #[test]
    fn the_identity_changes_with_the_file() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("dump.xml");
        fs::write(&path, "short").unwrap();
        let before = DumpFile::open(&path).unwrap();
        let unchanged = DumpFile::open(&path).unwrap();
        fs::write(&path, "a bit longer").unwrap();
        let changed = DumpFile::open(&path).unwrap();

        assert_eq!(before.identity(), unchanged.identity());
        assert_ne!(before.identity(), changed.identity());
    }

    #[test]
    fn a_folder_is_refused_by_name() {
        let folder = tempfile::tempdir().unwrap();
        let error = DumpFile::open(folder.path()).unwrap_err();
        let expected = format!("cannot read {}: ", folder.path().display());
        assert!(error.to_string().starts_with(&expected), "{error}");
    }
}
