//! Finding the bytes that the scanner acts on.
//!
//! About one byte in twelve is such a mark, so a loop over bytes mostly waits for its own mispredicted exits. This
//! classifies a block at a time, in a form that the compiler turns into vector instructions.

const BLOCK: usize = 64;

pub(super) struct Marks<'a> {
    bytes: &'a [u8],
    /// Where the block that `bits` describes begins.
    start: usize,
    bits: u64,
}

impl<'a> Marks<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        Self {
            bytes,
            start: usize::MAX,
            bits: 0,
        }
    }

    /// The place of the first mark at or after `at`.
    pub fn first_from(&mut self, mut at: usize) -> Option<usize> {
        while at < self.bytes.len() {
            let start = at - at % BLOCK;
            if start != self.start {
                (self.start, self.bits) = (start, bits_of(&self.bytes[start..]));
            }
            match self.bits >> (at - start) {
                0 => at = start + BLOCK,
                ahead => return Some(at + ahead.trailing_zeros() as usize),
            }
        }
        None
    }
}

/// One bit for each byte of the first block.
fn bits_of(bytes: &[u8]) -> u64 {
    let block: [u8; BLOCK] = bytes
        .first_chunk()
        .copied()
        .unwrap_or_else(|| std::array::from_fn(|at| bytes.get(at).copied().unwrap_or(0)));
    let mut flags = [0; BLOCK];
    for (flag, byte) in flags.iter_mut().zip(block) {
        *flag = b"[]{}<|=\n"
            .iter()
            .fold(0, |flag, &mark| flag | u8::from(byte == mark));
    }
    // The product gathers the lowest bits of eight bytes in its top byte.
    let gathered =
        |eight: &[u8; 8]| u64::from_le_bytes(*eight).wrapping_mul(0x0102_0408_1020_4080) >> 56;
    flags
        .as_chunks()
        .0
        .iter()
        .rev()
        .fold(0, |bits, eight| bits << 8 | gathered(eight))
}
