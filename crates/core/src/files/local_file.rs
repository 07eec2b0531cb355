//! A file on this machine that is to be uploaded.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};
use sha1::{Digest, Sha1};

use super::off_thread;
use crate::error::{Error, Result};

/// A file on this machine, known by its path and its SHA-1, for [`Page::upload`](crate::Page::upload).
///
/// Its bytes are read only as they are sent, and an upload fails if they have changed by then.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct LocalFile {
    path: PathBuf,
    sha1: String,
    size: u64,
}

impl LocalFile {
    /// Reads the file at `path` through once. A failure is one of the page in hand.
    pub async fn open(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref().to_owned();
        if path.to_str().is_none() {
            return Err(Error::page(format!(
                "the path {} is not UTF-8",
                path.display()
            )));
        }
        off_thread(move || Self::measure(&path).map_err(|error| cannot_read(&path, &error))).await
    }

    /// Its path, from the root, so that a plan can be applied in another folder.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The SHA-1 of its bytes, in hexadecimal.
    pub fn sha1(&self) -> &str {
        &self.sha1
    }

    /// Its size in bytes.
    pub fn size(&self) -> u64 {
        self.size
    }

    /// Fails unless it still has the same bytes.
    pub(crate) async fn check_unchanged(&self) -> Result<()> {
        self.check_sha1(&Self::open(&self.path).await?.sha1)
    }

    /// Fails unless `sha1`, which is that of its bytes as they have just been read, is its own.
    pub(crate) fn check_sha1(&self, sha1: &str) -> Result<()> {
        if sha1 == self.sha1 {
            Ok(())
        } else {
            Err(self.changed())
        }
    }

    /// All its bytes.
    pub(crate) async fn read_whole(&self) -> Result<Vec<u8>> {
        let bytes = self.read(0, self.size).await?;
        self.check_sha1(&hex::encode(Sha1::digest(&bytes)))?;
        Ok(bytes)
    }

    /// The `length` bytes from `offset` on.
    pub(crate) async fn read(&self, offset: u64, length: u64) -> Result<Vec<u8>> {
        let path = self.path.clone();
        let read =
            move || read_part(&path, offset, length).map_err(|error| cannot_read(&path, &error));
        let bytes = off_thread(read).await?;
        if bytes.len() as u64 == length {
            Ok(bytes)
        } else {
            Err(self.changed())
        }
    }

    fn changed(&self) -> Error {
        Error::page(format!(
            "{} has changed since it was first read",
            self.path.display()
        ))
    }

    fn measure(path: &Path) -> io::Result<Self> {
        // A pipe or a device could not be read a second time.
        if !path.metadata()?.is_file() {
            return Err(io::Error::other("it is not a plain file"));
        }
        let mut reader = BufReader::with_capacity(1 << 16, File::open(path)?);
        let mut hash = Sha1::new();
        let mut size = 0;
        while let bytes @ [_, ..] = reader.fill_buf()? {
            let length = bytes.len();
            hash.update(bytes);
            size += length as u64;
            reader.consume(length);
        }
        Ok(Self {
            path: std::path::absolute(path)?,
            sha1: hex::encode(hash.finalize()),
            size,
        })
    }
}

fn read_part(path: &Path, offset: u64, length: u64) -> io::Result<Vec<u8>> {
    let mut file = File::open(path)?;
    file.seek(SeekFrom::Start(offset))?;
    let mut bytes = Vec::new();
    file.take(length).read_to_end(&mut bytes)?;
    Ok(bytes)
}

fn cannot_read(path: &Path, error: &io::Error) -> Error {
    Error::page(format!("cannot read {}: {error}", path.display()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[tokio::test]
    async fn a_file_that_has_changed_is_not_handed_out() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a.png");
        std::fs::write(&path, "abc").unwrap();
        let file = LocalFile::open(&path).await.unwrap();
        assert_eq!(file.sha1(), "a9993e364706816aba3e25717850c26c9cd0d89d");
        assert_eq!(file.read(1, 2).await.unwrap(), b"bc");

        std::fs::write(&path, "abd").unwrap();
        let error = file.read_whole().await.unwrap_err();
        assert!(
            error
                .to_string()
                .ends_with("a.png has changed since it was first read"),
            "{error}"
        );
    }
}
