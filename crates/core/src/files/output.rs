//! Files that a run writes for the operator. Each takes its name only once it is whole.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::error::{Error, Result};

/// A file that is being written. If it is dropped unfinished, what had its name is still there.
pub(crate) struct OutputFile {
    path: PathBuf,
    place: Place,
}

/// Where the bytes go.
enum Place {
    /// A temporary file beside `target`, which is the path with its links followed.
    Aside {
        file: NamedTempFile,
        target: PathBuf,
    },
    /// A pipe or a device, which cannot be replaced.
    Direct(File),
}

/// Gives the file at `path` this content in one step, so that a full disk or a kill leaves the
/// earlier content.
pub fn write_file(path: &Path, content: &[u8]) -> Result<()> {
    let mut file = OutputFile::create(path)?;
    file.write(content)?;
    file.finish()
}

impl OutputFile {
    pub fn create(path: &Path) -> Result<Self> {
        let place = Place::of(path).map_err(|error| cannot_write(path, &error))?;
        let path = path.to_owned();
        Ok(Self { path, place })
    }

    pub fn write(&mut self, bytes: &[u8]) -> Result<()> {
        let written = match &mut self.place {
            Place::Aside { file, .. } => file.as_file_mut().write_all(bytes),
            Place::Direct(file) => file.write_all(bytes),
        };
        written.map_err(|error| cannot_write(&self.path, &error))
    }

    /// Gives the file its name.
    pub fn finish(self) -> Result<()> {
        let Place::Aside { file, target } = self.place else {
            return Ok(());
        };
        let renamed = file.as_file().sync_data().and_then(|()| {
            file.persist(target)?;
            Ok(())
        });
        renamed.map_err(|error| cannot_write(&self.path, &error))
    }
}

impl Place {
    fn of(path: &Path) -> io::Result<Self> {
        let earlier = fs::metadata(path).ok();
        // `/dev/stdout` may lead to a plain file, which the shell has open.
        if path.starts_with("/dev") && !path.starts_with("/dev/shm")
            || earlier.as_ref().is_some_and(|earlier| !earlier.is_file())
        {
            return Ok(Self::Direct(File::options().append(true).open(path)?));
        }
        let target = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
        let folder = target.parent().ok_or(io::ErrorKind::IsADirectory)?;
        // Made as any new file is, since a temporary file would be for its owner alone.
        let file = tempfile::Builder::new()
            .prefix(".rwb-")
            .make_in(folder, |path| File::create_new(path))?;
        if let Some(earlier) = earlier {
            file.as_file().set_permissions(earlier.permissions())?;
        }
        Ok(Self::Aside { file, target })
    }
}

fn cannot_write(path: &Path, error: &io::Error) -> Error {
    Error::run(format!("cannot write {}: {error}", path.display()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_unfinished_file_leaves_the_earlier_one_and_nothing_else() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("run.plan");
        write_file(&path, b"reviewed").unwrap();

        let mut file = OutputFile::create(&path).unwrap();
        file.write(b"half").unwrap();
        drop(file);
        assert_eq!(fs::read(&path).unwrap(), b"reviewed");
        assert_eq!(folder.path().read_dir().unwrap().count(), 1);
    }

    #[cfg(target_os = "linux")]
    #[test]
    fn a_link_is_followed_and_a_full_device_is_an_error() {
        let folder = tempfile::tempdir().unwrap();
        let target = folder.path().join("target");
        let link = folder.path().join("link");
        fs::write(&target, "old").unwrap();
        std::os::unix::fs::symlink(&target, &link).unwrap();
        write_file(&link, b"new").unwrap();
        assert_eq!(fs::read(&target).unwrap(), b"new");

        let error = write_file(Path::new("/dev/full"), b"x").unwrap_err();
        assert!(
            error
                .to_string()
                .starts_with("cannot write /dev/full: No space"),
            "{error}"
        );
    }
}
