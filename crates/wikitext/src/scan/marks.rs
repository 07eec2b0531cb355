//! This part of the scanner finds the marks, which are the bytes that it acts on.
//!
//! About one byte in twelve is a mark, so a loop over single bytes would mostly wait for its own
//! mispredicted exits. The text is classified a block at a time instead, in a form that the
//! compiler turns into vector instructions.

/// Every other byte is plain text to the scanner.
const MARKS: &[u8; 8] = b"[]{}<|=\n";

/// A block has as many bytes as a `u64` has bits.
const BLOCK_SIZE: usize = 64;

/// A mark finder leads through the marks of one text, and remembers the block that it last read.
pub(super) struct MarkFinder<'a> {
    bytes: &'a [u8],
    /// The block that was last read begins at this byte.
    block_start: usize,
    /// Bit `n` is set if byte `n` of that block is a mark.
    block_marks: u64,
}

impl<'a> MarkFinder<'a> {
    /// Creates a finder that has read no block yet.
    pub fn new(bytes: &'a [u8]) -> Self {
        Self {
            bytes,
            block_start: usize::MAX,
            block_marks: 0,
        }
    }

    /// Returns the position of the first mark at or after `at`.
    pub fn first_from(&mut self, mut at: usize) -> Option<usize> {
        while at < self.bytes.len() {
            let block_start = at - at % BLOCK_SIZE;
            if block_start != self.block_start {
                self.block_start = block_start;
                self.block_marks = marks_in(first_block(&self.bytes[block_start..]));
            }
            let marks_ahead = self.block_marks >> (at - block_start);
            if marks_ahead != 0 {
                return Some(at + marks_ahead.trailing_zeros() as usize);
            }
            at = block_start + BLOCK_SIZE;
        }
        None
    }
}

/// Returns the first block of `bytes`, filled up with zeros if there are too few.
fn first_block(bytes: &[u8]) -> [u8; BLOCK_SIZE] {
    if let Some(&block) = bytes.first_chunk() {
        return block;
    }
    let mut block = [0; BLOCK_SIZE];
    block[..bytes.len()].copy_from_slice(bytes);
    block
}

/// Returns one bit for each byte of `block`, which is set if that byte is a mark.
fn marks_in(block: [u8; BLOCK_SIZE]) -> u64 {
    // A branch in these loops would keep the compiler from using vector instructions.
    let mut flags = [0; BLOCK_SIZE];
    for (flag, byte) in flags.iter_mut().zip(block) {
        for &mark in MARKS {
            *flag |= u8::from(byte == mark);
        }
    }
    let (groups_of_eight, _) = flags.as_chunks();
    let mut bits = 0;
    for &group in groups_of_eight.iter().rev() {
        bits = (bits << 8) | as_bits(group);
    }
    bits
}

/// Packs eight flags, each 0 or 1, into eight bits. The first flag becomes the lowest bit.
fn as_bits(flags: [u8; 8]) -> u64 {
    // The product gathers the lowest bit of each byte in its top byte.
    u64::from_le_bytes(flags).wrapping_mul(0x0102_0408_1020_4080) >> 56
}
