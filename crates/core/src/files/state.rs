//! The folder where rwb keeps what it remembers between runs, for its owner's eyes only.

use std::fs::DirBuilder;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use md5::{Digest, Md5};

/// The folder for journals, caches, throttles and locks. Each kind has a subfolder.
#[derive(Clone, Debug)]
pub(crate) struct StateFolder(PathBuf);

impl StateFolder {
    pub fn new(path: PathBuf) -> Self {
        Self(path)
    }

    /// Returns the path of a subfolder, without creating it.
    pub fn subfolder(&self, name: &str) -> PathBuf {
        self.0.join(name)
    }

    /// Returns the path of the file for `key` in the subfolder `kind`, and creates that subfolder.
    /// The key may be any text.
    pub fn file(&self, kind: &str, key: &str) -> io::Result<PathBuf> {
        let folder = self.subfolder(kind);
        create_private_folder(&folder)?;
        Ok(folder.join(hex::encode(Md5::digest(key))))
    }
}

/// Creates a folder and its missing parents. On Unix, only their owner can enter them.
pub(crate) fn create_private_folder(path: &Path) -> io::Result<()> {
    let mut builder = DirBuilder::new();
    #[cfg(unix)]
    std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
    builder.recursive(true).create(path)
}

/// Replaces the file at `path` in one step, so that no reader finds half of it. Only its owner can
/// read it.
pub(crate) fn write_private(path: &Path, content: &[u8]) -> io::Result<()> {
    let folder = match path.parent() {
        Some(parent) if !parent.as_os_str().is_empty() => parent,
        _ => Path::new("."),
    };
    let mut file = tempfile::NamedTempFile::new_in(folder)?;
    file.write_all(content)?;
    file.persist(path)?;
    Ok(())
}
