//! Counting the bytes that have been read, for whoever shows progress.

use std::io::{self, Read};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use super::Bytes;

/// How far a pass over a dump has come, in bytes as they are stored.
///
/// It and its clones keep up with the pass, and can be asked from any thread.
#[derive(Clone, Debug)]
pub struct Progress {
    position: Arc<AtomicU64>,
    size: Option<u64>,
}

impl Progress {
    /// Returns how many bytes have been read. Reading runs a little ahead of the results.
    pub fn position(&self) -> u64 {
        self.position.load(Ordering::Relaxed)
    }

    /// Returns how many bytes there are in all, which is not known of a pipe.
    pub fn size(&self) -> Option<u64> {
        self.size
    }

    pub(super) fn new(size: Option<u64>) -> Self {
        Self {
            position: Arc::default(),
            size,
        }
    }

    /// Wraps `bytes` so that reading them moves the position.
    pub(super) fn count(&self, bytes: Bytes) -> Bytes {
        let position = Arc::clone(&self.position);
        Box::new(CountingReader { bytes, position })
    }
}

/// A reader that adds up how much is read through it.
struct CountingReader {
    bytes: Bytes,
    position: Arc<AtomicU64>,
}

impl Read for CountingReader {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.bytes.read(buffer)?;
        self.position.fetch_add(length as u64, Ordering::Relaxed);
        Ok(length)
    }
}
