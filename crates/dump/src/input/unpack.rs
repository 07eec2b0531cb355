//! Telling how a dump is packed from its first bytes, and unpacking it.

use std::io::{self, BufReader};

use flate2::bufread::MultiGzDecoder;
use liblzma::bufread::XzDecoder;

use super::multistream::Multistream;
use super::{Bytes, Peeked};
use crate::DumpError;

/// How many packed bytes are read at a time.
const BUFFER_SIZE: usize = 128 << 10;
/// A file that was packed with `zstd --long=31` needs a window of this power of two.
const LARGEST_ZSTD_WINDOW: u32 = 31;

/// The ways in which dumps are packed.
enum Packing {
    Plain,
    Gzip,
    Bzip2,
    Xz,
    Zstd,
    SevenZip,
    Zip,
}

impl Packing {
    /// Tells the packing from the mark that a file begins with.
    fn of(head: &[u8]) -> Self {
        match head {
            [0x1F, 0x8B, ..] => Self::Gzip,
            [b'B', b'Z', b'h', ..] => Self::Bzip2,
            [0xFD, b'7', b'z', b'X', b'Z', ..] => Self::Xz,
            // The second is a frame of metadata, with which `pzstd` begins.
            [0x28, 0xB5, 0x2F, 0xFD, ..] | [0x50..=0x5F, 0x2A, 0x4D, 0x18, ..] => Self::Zstd,
            [b'7', b'z', 0xBC, 0xAF, ..] => Self::SevenZip,
            [b'P', b'K', 3, 4, ..] => Self::Zip,
            _ => Self::Plain,
        }
    }
}

/// Returns a reader that unpacks `stored` as it goes.
pub(super) fn unpack(stored: Bytes) -> Result<Bytes, DumpError> {
    let peeked = Peeked::new(stored)?;
    let packing = Packing::of(peeked.head());
    let bytes = peeked.into_bytes();
    match packing {
        Packing::Plain => Ok(bytes),
        Packing::Gzip => Ok(Box::new(MultiGzDecoder::new(buffered(bytes)))),
        Packing::Bzip2 => Ok(Box::new(Multistream::new(bytes))),
        Packing::Xz => Ok(Box::new(XzDecoder::new_multi_decoder(buffered(bytes)))),
        Packing::Zstd => zstd_decoder(bytes).map_err(|error| DumpError::unreadable(&error)),
        Packing::SevenZip => Err(unsupported("7z", "7z x -so")),
        Packing::Zip => Err(unsupported("zip", "unzip -p")),
    }
}

fn buffered(bytes: Bytes) -> BufReader<Bytes> {
    BufReader::with_capacity(BUFFER_SIZE, bytes)
}

fn zstd_decoder(bytes: Bytes) -> io::Result<Bytes> {
    let mut decoder = zstd::Decoder::new(bytes)?;
    decoder.window_log_max(LARGEST_ZSTD_WINDOW)?;
    Ok(Box::new(decoder))
}

/// Makes the error for an archive that the operator must unpack with `command`.
fn unsupported(format: &str, command: &str) -> DumpError {
    DumpError::new(format!(
        "rwb does not read {format} archives; pipe `{command} FILE` into it, and name the file -"
    ))
}
