//! Unpacking bzip2 on all cores, for files made of many streams as Wikimedia's "multistream" dumps
//! are.
//!
//! The file is cut into parts of whole streams, and each part is unpacked by a thread of its own.

use std::collections::VecDeque;
use std::io::{self, BufReader, Cursor, Read};
use std::mem;
use std::thread::{self, JoinHandle};

use bzip2::bufread::MultiBzDecoder;
use memchr::memmem;

use super::Bytes;
use crate::threads::cores;

/// How many packed bytes are read between two searches for the start of a stream.
const STEP: u64 = 128 << 10;
/// If no stream begins for so long, the rest of the file is taken to be one.
const LONGEST_PART: usize = 4 << 20;
/// A thread unpacks no more than this of its part, so that memory is bounded however well the text
/// packs. The rest is unpacked when it is read.
const MOST_UNPACKED_AHEAD: u64 = 4 << 20;
/// A stream begins with `BZh`, a digit, and this mark of its first block. Chance gives those once
/// in 10^23 bytes.
const FIRST_BLOCK_MARK: &[u8] = b"1AY&SY";

/// A reader that unpacks the next few parts of a bzip2 file while the current one is read.
pub(super) struct Multistream {
    parts: Parts,
    /// The threads that unpack the parts after the current one, in order.
    threads: VecDeque<JoinHandle<io::Result<Bytes>>>,
    /// The unpacked bytes of the part that is being read.
    current: Bytes,
    /// Why no further part could be begun. It is reported after the parts before it have been read.
    failure: Option<io::Error>,
}

impl Multistream {
    pub fn new(packed: Bytes) -> Self {
        Self {
            parts: Parts {
                unread: Some(packed),
                buffer: Vec::new(),
            },
            threads: VecDeque::new(),
            current: Box::new(io::empty()),
            failure: None,
        }
    }

    /// Starts a thread for each of the next parts, until every core has work.
    fn start_threads(&mut self) -> io::Result<()> {
        while self.threads.len() <= cores()
            && let Some(part) = self.parts.next_part()?
        {
            let thread = thread::Builder::new().spawn(|| unpack_ahead(part))?;
            self.threads.push_back(thread);
        }
        Ok(())
    }
}

impl Read for Multistream {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let length = self.current.read(buffer)?;
            if length > 0 || buffer.is_empty() {
                return Ok(length);
            }
            if self.failure.is_none() {
                self.failure = self.start_threads().err();
            }
            let Some(thread) = self.threads.pop_front() else {
                return match self.failure.take() {
                    Some(error) => Err(error),
                    None => Ok(0),
                };
            };
            let Ok(unpacked) = thread.join() else {
                return Err(io::Error::other("a thread failed"));
            };
            self.current = unpacked?;
        }
    }
}

/// A bzip2 file that is being cut into parts of whole streams.
struct Parts {
    /// The rest of the file, until the last part has taken it.
    unread: Option<Bytes>,
    /// What has been read of the next part.
    buffer: Vec<u8>,
}

impl Parts {
    fn next_part(&mut self) -> io::Result<Option<Bytes>> {
        let Some(mut unread) = self.unread.take() else {
            return Ok(None);
        };
        while self.buffer.len() < LONGEST_PART {
            let length = unread.by_ref().take(STEP).read_to_end(&mut self.buffer)?;
            if length == 0 {
                break;
            }
            // The last stream in the buffer may not be whole, so it is left for the next part.
            if let Some(start) = start_of_last_stream(&self.buffer)
                && start > 0
            {
                let last_stream = self.buffer.split_off(start);
                let part = mem::replace(&mut self.buffer, last_stream);
                self.unread = Some(unread);
                return Ok(Some(Box::new(Cursor::new(part))));
            }
        }
        let beginning = mem::take(&mut self.buffer);
        Ok(Some(Box::new(Cursor::new(beginning).chain(unread))))
    }
}

fn start_of_last_stream(packed: &[u8]) -> Option<usize> {
    let mut last_start = None;
    for mark in memmem::find_iter(packed, FIRST_BLOCK_MARK) {
        if matches!(packed[..mark], [.., b'B', b'Z', b'h', b'1'..=b'9']) {
            last_start = Some(mark - "BZh9".len());
        }
    }
    last_start
}

/// Unpacks the beginning of `part` now, and returns a reader of the whole.
fn unpack_ahead(part: Bytes) -> io::Result<Bytes> {
    let mut decoder = MultiBzDecoder::new(BufReader::new(part));
    let mut unpacked = Vec::new();
    decoder
        .by_ref()
        .take(MOST_UNPACKED_AHEAD)
        .read_to_end(&mut unpacked)?;
    Ok(Box::new(Cursor::new(unpacked).chain(decoder)))
}

#[cfg(test)]
mod tests {
    use bzip2::Compression;
    use bzip2::read::BzEncoder;

    use super::*;

    /// A reader whose every read fails.
    struct BadDisk;

    impl Read for BadDisk {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            Err(io::Error::other("bad disk"))
        }
    }

    fn stream_of(bytes: &[u8]) -> Vec<u8> {
        let mut packed = Vec::new();
        let mut encoder = BzEncoder::new(bytes, Compression::fast());
        encoder.read_to_end(&mut packed).unwrap();
        packed
    }

    #[test]
    fn the_parts_before_a_read_error_come_first() {
        // Random bytes do not pack, so the disk fails only in the second step.
        let mut random = fastrand::Rng::with_seed(1);
        let noise: Vec<u8> = (0..STEP).map(|_| random.u8(..)).collect();
        let packed = [stream_of(b"Pear"), stream_of(&noise)].concat();
        let mut reader = Multistream::new(Box::new(Cursor::new(packed).chain(BadDisk)));

        let mut unpacked = Vec::new();
        let error = reader.read_to_end(&mut unpacked).unwrap_err();
        assert_eq!(unpacked, b"Pear");
        assert_eq!(error.to_string(), "bad disk");
    }
}
