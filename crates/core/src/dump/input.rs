//! From a file or a pipe to UTF-8, whatever its name says and however it is packed.

use std::fs::File;
use std::io::{self, BufReader, Cursor, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, PoisonError};

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;
use quick_xml::events::Event;

use super::multistream::Multistream;
use crate::{Error, Result};

pub(super) type Bytes = Box<dyn Read + Send>;

/// Enough for a format's mark, and for an XML declaration.
const HEAD: u64 = 256;
const PACKED_BUFFER: usize = 128 << 10;
/// What `zstd --long=31` needs.
const LARGEST_ZSTD_WINDOW: u32 = 31;

/// A dump's bytes as they are stored, for one pass.
pub(crate) struct Input {
    pub name: String,
    pub(super) gauge: Gauge,
    bytes: Bytes,
}

/// How far a pass has come, in stored bytes.
#[derive(Clone)]
pub(super) struct Gauge {
    position: Arc<AtomicU64>,
    /// `None` for a pipe.
    pub size: Option<u64>,
}

/// A dump that can be read any number of times, also at once.
#[derive(Clone)]
pub(crate) struct DumpFile {
    pub path: PathBuf,
    /// Differs for another file, and once this one has changed. What came from a pipe has none.
    pub identity: Option<String>,
    file: Arc<Mutex<File>>,
    size: u64,
}

impl Input {
    /// `-` is standard input.
    pub fn open(path: &Path) -> Result<Self> {
        if path == Path::new("-") {
            return Ok(Self::new(path, io::stdin(), None));
        }
        let (file, size) = open_file(path)?;
        Ok(Self::new(path, file, size))
    }

    pub fn new(path: &Path, bytes: impl Read + Send + 'static, size: Option<u64>) -> Self {
        let name = if path == Path::new("-") {
            "standard input".to_owned()
        } else {
            path.display().to_string()
        };
        let gauge = Gauge {
            position: Arc::default(),
            size,
        };
        Self {
            name,
            bytes: Box::new(Counted(bytes, gauge.clone())),
            gauge,
        }
    }

    pub(super) fn into_utf8(self) -> Result<Bytes> {
        let (head, bytes) = peek(unpacked(self.bytes)?)?;
        Ok(match encoding_of(&head) {
            encoding if encoding == UTF_8 => bytes,
            encoding => Box::new(
                DecodeReaderBytesBuilder::new()
                    .encoding(Some(encoding))
                    .build(bytes),
            ),
        })
    }
}

impl Gauge {
    pub fn position(&self) -> u64 {
        self.position.load(Ordering::Relaxed)
    }
}

impl DumpFile {
    /// What comes from a pipe is first copied to a temporary file, packed as it is.
    pub fn open(path: &Path) -> Result<Self> {
        let (file, size) = if path.is_file() && path != Path::new("-") {
            open_file(path)?
        } else {
            let Input {
                name, mut bytes, ..
            } = Input::open(path)?;
            let copy = tempfile::tempfile()
                .and_then(|mut file| Ok((Some(io::copy(&mut bytes, &mut file)?), file)));
            let (size, file) = copy.map_err(|error| {
                Error::usage(format!("cannot copy {name} to a temporary file: {error}"))
            })?;
            (file, size)
        };
        let identity = || {
            let changed = path
                .metadata()
                .ok()
                .filter(|_| path.is_file())?
                .modified()
                .ok()?;
            let changed = changed
                .duration_since(std::time::UNIX_EPOCH)
                .ok()?
                .as_nanos();
            Some(format!(
                "{} {} {changed}",
                path.canonicalize().ok()?.display(),
                size?
            ))
        };
        Ok(Self {
            path: path.to_owned(),
            identity: identity(),
            file: Arc::new(file.into()),
            size: size.unwrap_or_default(),
        })
    }

    pub fn input(&self) -> Input {
        Input::new(
            &self.path,
            Pass {
                file: self.file.clone(),
                at: 0,
            },
            Some(self.size),
        )
    }
}

/// With its size, unless it is a pipe.
fn open_file(path: &Path) -> Result<(File, Option<u64>)> {
    let open = || {
        let file = File::open(path)?;
        let facts = file.metadata()?;
        if facts.is_dir() {
            return Err(io::ErrorKind::IsADirectory.into());
        }
        Ok((file, facts.is_file().then_some(facts.len())))
    };
    open().map_err(|error: io::Error| {
        Error::usage(format!("cannot read {}: {error}", path.display()))
    })
}

fn unpacked(bytes: Bytes) -> Result<Bytes> {
    let (head, bytes) = peek(bytes)?;
    let buffered = |bytes| BufReader::with_capacity(PACKED_BUFFER, bytes);
    let unsupported = |format: &str, command: &str| {
        Error::usage(format!(
            "rwb does not read {format} archives; pipe `{command} FILE` into it, and name the file -"
        ))
    };
    Ok(match head.as_slice() {
        [0x1F, 0x8B, ..] => Box::new(flate2::bufread::MultiGzDecoder::new(buffered(bytes))),
        [b'B', b'Z', b'h', ..] => Box::new(Multistream::new(bytes)),
        [0xFD, b'7', b'z', b'X', b'Z', ..] => Box::new(
            liblzma::bufread::XzDecoder::new_multi_decoder(buffered(bytes)),
        ),
        // The second is a frame of metadata, with which `pzstd` begins.
        [0x28, 0xB5, 0x2F, 0xFD, ..] | [0x50..=0x5F, 0x2A, 0x4D, 0x18, ..] => {
            let mut decoder = zstd::Decoder::new(bytes).map_err(|error| unreadable(&error))?;
            decoder
                .window_log_max(LARGEST_ZSTD_WINDOW)
                .map_err(|error| unreadable(&error))?;
            Box::new(decoder)
        }
        [b'7', b'z', 0xBC, 0xAF, ..] => return Err(unsupported("7z", "7z x -so")),
        [b'P', b'K', 3, 4, ..] => return Err(unsupported("zip", "unzip -p")),
        _ => bytes,
    })
}

fn encoding_of(head: &[u8]) -> &'static Encoding {
    let declared = || match quick_xml::Reader::from_reader(head).read_event().ok()? {
        // A declaration that could be read as ASCII is not in UTF-16, whatever it says.
        Event::Decl(declaration) => {
            Some(Encoding::for_label(declaration.encoding()?.ok()?.as_bytes())?.output_encoding())
        }
        _ => None,
    };
    match head {
        [1..=0x7F, 0, ..] => UTF_16LE,
        [0, 1..=0x7F, ..] => UTF_16BE,
        _ => Encoding::for_bom(head)
            .map(|(encoding, _)| encoding)
            .or_else(declared)
            .unwrap_or(UTF_8),
    }
}

/// The first bytes, and all the bytes.
fn peek(mut bytes: Bytes) -> Result<(Vec<u8>, Bytes)> {
    let mut head = Vec::new();
    bytes
        .by_ref()
        .take(HEAD)
        .read_to_end(&mut head)
        .map_err(|error| unreadable(&error))?;
    Ok((head.clone(), Box::new(Cursor::new(head).chain(bytes))))
}

pub(super) fn unreadable(error: &io::Error) -> Error {
    match error.kind() {
        io::ErrorKind::UnexpectedEof => cut_off(),
        _ if error.raw_os_error().is_some() => Error::usage(format!("it cannot be read: {error}")),
        _ => Error::usage(format!(
            "it cannot be unpacked, so it is probably damaged: {error}"
        )),
    }
}

pub(super) fn cut_off() -> Error {
    Error::usage("the file is cut off; was it downloaded or copied whole?")
}

struct Counted<R>(R, Gauge);

impl<R: Read> Read for Counted<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.0.read(buffer)?;
        self.1.position.fetch_add(length as u64, Ordering::Relaxed);
        Ok(length)
    }
}

/// Reads a shared file from a place of its own.
struct Pass {
    file: Arc<Mutex<File>>,
    at: u64,
}

impl Read for Pass {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let mut file = self.file.lock().unwrap_or_else(PoisonError::into_inner);
        file.seek(SeekFrom::Start(self.at))?;
        let length = file.read(buffer)?;
        self.at += length as u64;
        Ok(length)
    }
}
