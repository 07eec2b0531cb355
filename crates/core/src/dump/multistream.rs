//! bzip2 on all cores, for files made of many streams as Wikimedia's "multistream" dumps are.

use std::collections::VecDeque;
use std::io::{self, BufReader, Cursor, Read};
use std::mem;
use std::thread::{self, JoinHandle};

use bzip2::bufread::MultiBzDecoder;
use memchr::memmem;

use super::cores;
use super::input::Bytes;

/// A part ends at the last stream that begins within a whole number of these steps.
const STEP: u64 = 128 << 10;
/// If no stream begins for so long, the rest of the file is taken to be one.
const LONGEST_PART: usize = 4 << 20;
/// A thread unpacks no more than this of its part, so that memory is bounded however well the text packs.
const UNPACKED_AHEAD: u64 = 4 << 20;
/// A stream begins with `BZh`, a digit, and this mark of its first block. Chance gives those once in 10^23 bytes.
const FIRST_BLOCK: &[u8] = b"1AY&SY";

pub(super) struct Multistream {
    /// `None` once it has all been handed out.
    packed: Option<Bytes>,
    /// The beginning of the next part.
    pending: Vec<u8>,
    ahead: VecDeque<JoinHandle<io::Result<Bytes>>>,
    current: Bytes,
}

impl Multistream {
    pub fn new(packed: Bytes) -> Self {
        Self {
            packed: Some(packed),
            pending: Vec::new(),
            ahead: VecDeque::new(),
            current: Box::new(io::empty()),
        }
    }

    /// Some whole streams.
    fn next_part(&mut self) -> io::Result<Option<Bytes>> {
        let Some(mut packed) = self.packed.take() else {
            return Ok(None);
        };
        while self.pending.len() < LONGEST_PART
            && packed.by_ref().take(STEP).read_to_end(&mut self.pending)? > 0
        {
            if let Some(start) = last_stream(&self.pending).filter(|&start| start > 0) {
                let next = self.pending.split_off(start);
                self.packed = Some(packed);
                return Ok(Some(Box::new(Cursor::new(mem::replace(
                    &mut self.pending,
                    next,
                )))));
            }
        }
        Ok(Some(Box::new(
            Cursor::new(mem::take(&mut self.pending)).chain(packed),
        )))
    }
}

fn last_stream(packed: &[u8]) -> Option<usize> {
    let starts =
        memmem::find_iter(packed, FIRST_BLOCK).filter_map(|at| at.checked_sub("BZh9".len()));
    starts
        .filter(|&start| matches!(packed[start..], [b'B', b'Z', b'h', b'1'..=b'9', ..]))
        .last()
}

fn unpack_ahead(part: Bytes) -> io::Result<Bytes> {
    let (mut decoder, mut unpacked) = (MultiBzDecoder::new(BufReader::new(part)), Vec::new());
    decoder
        .by_ref()
        .take(UNPACKED_AHEAD)
        .read_to_end(&mut unpacked)?;
    Ok(Box::new(Cursor::new(unpacked).chain(decoder)))
}

impl Read for Multistream {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let length = self.current.read(buffer)?;
            if length > 0 || buffer.is_empty() {
                return Ok(length);
            }
            while self.ahead.len() <= cores()
                && let Some(part) = self.next_part()?
            {
                self.ahead
                    .push_back(thread::Builder::new().spawn(|| unpack_ahead(part))?);
            }
            let Some(next) = self.ahead.pop_front() else {
                return Ok(0);
            };
            self.current = next
                .join()
                .map_err(|_| io::Error::other("a thread failed"))??;
        }
    }
}
