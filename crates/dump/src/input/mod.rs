//! From a file or a pipe to unpacked bytes, whatever format those are in.

mod file;
mod multistream;
mod progress;
mod unpack;

use std::fmt;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

pub use self::file::DumpFile;
pub use self::progress::Progress;
use crate::DumpError;

/// Bytes that are read once, from start to end.
pub(crate) type Bytes = Box<dyn Read + Send>;

/// The path that stands for standard input.
const STANDARD_INPUT: &str = "-";
/// This many bytes hold the mark of any packing, and an XML declaration.
const HEAD_LENGTH: u64 = 256;

/// The bytes of a dump as they are stored, for one pass.
///
/// How they are packed is told from the bytes themselves, and not from the name of the file.
pub struct Input {
    name: String,
    bytes: Bytes,
    progress: Progress,
}

impl Input {
    /// Opens the file or the pipe at `path`. The path `-` is standard input.
    pub fn open(path: &Path) -> Result<Self, DumpError> {
        if is_standard_input(path) {
            return Ok(Self::new(path, io::stdin(), None));
        }
        let opened = OpenFile::open(path)?;
        Ok(Self::new(path, opened.file, opened.size))
    }

    /// Takes the bytes from `reader`, which has `size` of them if that is known.
    ///
    /// The `path` is not opened. It only names the input in messages.
    pub fn new(path: &Path, reader: impl Read + Send + 'static, size: Option<u64>) -> Self {
        let progress = Progress::new(size);
        Self {
            name: name_of(path),
            bytes: progress.count(Box::new(reader)),
            progress,
        }
    }

    /// Returns what messages call this input: its path, or "standard input".
    pub fn name(&self) -> &str {
        &self.name
    }

    pub(crate) fn progress(&self) -> Progress {
        self.progress.clone()
    }

    /// Returns the bytes as they were before they were packed.
    pub(crate) fn unpack(self) -> Result<Bytes, DumpError> {
        unpack::unpack(self.bytes)
    }
}

impl fmt::Debug for Input {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Input")
            .field("name", &self.name)
            .finish_non_exhaustive()
    }
}

/// Bytes whose beginning can be looked at before they are read.
pub(crate) struct Peeked {
    head: Vec<u8>,
    rest: Bytes,
}

impl Peeked {
    pub fn new(mut bytes: Bytes) -> Result<Self, DumpError> {
        let mut head = Vec::new();
        bytes
            .by_ref()
            .take(HEAD_LENGTH)
            .read_to_end(&mut head)
            .map_err(|error| DumpError::unreadable(&error))?;
        Ok(Self { head, rest: bytes })
    }

    /// Returns the first bytes, which are enough to tell a format by.
    pub fn head(&self) -> &[u8] {
        &self.head
    }

    /// Returns all the bytes, from the very first.
    pub fn into_bytes(self) -> Bytes {
        Box::new(io::Cursor::new(self.head).chain(self.rest))
    }
}

/// A file or a pipe that is open for reading.
struct OpenFile {
    file: File,
    /// A pipe has no size.
    size: Option<u64>,
}

impl OpenFile {
    fn open(path: &Path) -> Result<Self, DumpError> {
        File::open(path)
            .and_then(Self::new)
            .map_err(|error| DumpError::new(format!("cannot read {}: {error}", path.display())))
    }

    fn new(file: File) -> io::Result<Self> {
        let metadata = file.metadata()?;
        if metadata.is_dir() {
            return Err(io::ErrorKind::IsADirectory.into());
        }
        let size = metadata.is_file().then_some(metadata.len());
        Ok(Self { file, size })
    }
}

fn is_standard_input(path: &Path) -> bool {
    path == Path::new(STANDARD_INPUT)
}

fn name_of(path: &Path) -> String {
    if is_standard_input(path) {
        "standard input".to_owned()
    } else {
        path.display().to_string()
    }
}
