//! Generated pictures to upload.

use std::io::Write;

use fastrand::Rng;
use flate2::write::ZlibEncoder;
use flate2::{Compression, Crc};

/// The width and the height, in pixels.
const SIDE: u32 = 32;
/// Eight bits of grey, with the usual compression and filters, and not interlaced.
const PIXEL_FORMAT: [u8; 5] = [8, 0, 0, 0, 0];

/// Returns a PNG of about a kilobyte, which is the same for the same name and for no other.
pub fn picture(name: &str) -> Vec<u8> {
    let side = SIDE.to_be_bytes();
    let header = [&side[..], &side, &PIXEL_FORMAT].concat();
    let mut png = b"\x89PNG\r\n\x1a\n".to_vec();
    add_chunk(&mut png, "IHDR", &header);
    add_chunk(&mut png, "IDAT", &compressed_pixels(name));
    add_chunk(&mut png, "IEND", &[]);
    png
}

fn compressed_pixels(name: &str) -> Vec<u8> {
    let mut random = Rng::with_seed(checksum(name.as_bytes()).into());
    let mut encoder = ZlibEncoder::new(Vec::new(), Compression::none());
    for _ in 0..SIDE {
        // The first byte stays 0, which says that the row is not filtered.
        let mut row = [0; 1 + SIDE as usize];
        random.fill(&mut row[1..]);
        encoder.write_all(&row).unwrap();
    }
    encoder.finish().unwrap()
}

fn add_chunk(png: &mut Vec<u8>, kind: &str, data: &[u8]) {
    let length = u32::try_from(data.len()).unwrap();
    let content = [kind.as_bytes(), data].concat();
    png.extend(length.to_be_bytes());
    png.extend(&content);
    png.extend(checksum(&content).to_be_bytes());
}

fn checksum(bytes: &[u8]) -> u32 {
    let mut crc = Crc::new();
    crc.update(bytes);
    crc.sum()
}
