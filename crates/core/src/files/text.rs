//! The one reader of text files that users bring.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use crate::error::{Error, Result};

/// The most bytes that a text file may have.
const LARGEST_TEXT: u64 = 256 << 20;
/// Files that are parsed have a lower limit, since tokens take many times the room of their text.
const LARGEST_SOURCE: u64 = 4 << 20;
/// So many bytes at the start of a file are searched for signs of UTF-16.
const SAMPLE_LENGTH: usize = 4096;

/// Returns the text of the file at `path`, or of standard input for `-`, with Unix line ends.
///
/// UTF-8 and UTF-16 are read with or without a byte-order mark. Anything else is read in the
/// likeliest legacy code page, with a warning.
pub fn read_text_file(path: &Path) -> Result<String> {
    read_up_to(LARGEST_TEXT, path)
}

/// Reads a file of settings, rules or code as [`read_text_file`] does, but only up to 4 MiB.
pub fn read_source_file(path: &Path) -> Result<String> {
    read_up_to(LARGEST_SOURCE, path)
}

fn read_up_to(most_bytes: u64, path: &Path) -> Result<String> {
    if path == Path::new("-") {
        return read_text(io::stdin(), "standard input", most_bytes);
    }
    let name = path.to_string_lossy();
    let file = File::open(path).map_err(|error| cannot_read(&name, &error))?;
    read_text(file, &name, most_bytes)
}

/// Reads `source` to its end as text. Messages call it `name`.
fn read_text(source: impl Read, name: &str, most_bytes: u64) -> Result<String> {
    let mut bytes = Vec::new();
    source
        .take(most_bytes + 1)
        .read_to_end(&mut bytes)
        .map_err(|error| cannot_read(name, &error))?;
    if bytes.len() as u64 > most_bytes {
        let mebibytes = most_bytes >> 20;
        return Err(Error::usage(format!(
            "{name} is larger than {mebibytes} MiB"
        )));
    }
    decode(&bytes, name)
}

fn cannot_read(name: &str, error: &io::Error) -> Error {
    Error::usage(format!("cannot read {name}: {error}"))
}

/// Turns the content of a file into text with Unix line ends. Messages call the file `name`.
pub(crate) fn decode(bytes: &[u8], name: &str) -> Result<String> {
    let (encoding, mark_length) = match Encoding::for_bom(bytes) {
        Some(marked) => marked,
        None => (guess_encoding(bytes), 0),
    };
    let (text, is_damaged) = encoding.decode_without_bom_handling(&bytes[mark_length..]);
    let text = if text.contains('\r') {
        text.replace("\r\n", "\n").replace('\r', "\n")
    } else {
        text.into_owned()
    };

    // A sound file may hold a replacement character of its own.
    let first_damage = if is_damaged {
        text.find(['\0', char::REPLACEMENT_CHARACTER])
    } else {
        text.find('\0')
    };
    if let Some(at) = first_damage {
        let line = line_number(&text, at);
        return Err(Error::usage(format!(
            "{name}:{line}: this is not {} text; save the file as UTF-8",
            encoding.name()
        )));
    }
    if ![UTF_8, UTF_16LE, UTF_16BE].contains(&encoding) {
        tracing::warn!(
            "{name} is not UTF-8; reading it as {}. Save it as UTF-8 if that is wrong",
            encoding.name()
        );
    }
    Ok(text)
}

/// Returns the likeliest encoding of a file that has no byte-order mark.
fn guess_encoding(bytes: &[u8]) -> &'static Encoding {
    // Only UTF-16 holds zero bytes, in the high half of each ASCII character.
    let sample = &bytes[..bytes.len().min(SAMPLE_LENGTH)];
    let mut even_zeros = 0;
    let mut odd_zeros = 0;
    for offset in memchr::memchr_iter(0, sample) {
        if offset % 2 == 0 {
            even_zeros += 1;
        } else {
            odd_zeros += 1;
        }
    }

    // A few zeros in what is otherwise UTF-8 are damage, and no sign of UTF-16.
    let has_few_zeros = 8 * (even_zeros + odd_zeros) < sample.len();
    if has_few_zeros && str::from_utf8(bytes).is_ok() {
        return UTF_8;
    }
    if odd_zeros > even_zeros {
        return UTF_16LE;
    }
    if even_zeros > odd_zeros {
        return UTF_16BE;
    }
    // A damaged UTF-8 file must be reported, not misread as a whole in some code page.
    if is_mostly_utf8(bytes) {
        return UTF_8;
    }
    let mut detector = chardetng::EncodingDetector::new();
    detector.feed(bytes, true);
    detector.guess(None, false)
}

/// Returns whether `bytes` is UTF-8, or has more sound characters beyond ASCII than bad bytes.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let mut sound_characters = 0;
    let mut bad_bytes = 0;
    for chunk in bytes.utf8_chunks() {
        sound_characters += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        bad_bytes += chunk.invalid().len();
    }
    bad_bytes == 0 || sound_characters > bad_bytes
}

/// Returns the number of the line that holds byte `at`, counted from 1.
pub(crate) fn line_number(text: &str, at: usize) -> usize {
    text.bytes().take(at).filter(|&byte| byte == b'\n').count() + 1
}

#[cfg(test)]
mod tests {
    use super::*;

    fn utf16(byte_order: fn(u16) -> [u8; 2], text: &str) -> Vec<u8> {
        text.encode_utf16().flat_map(byte_order).collect()
    }

    #[test]
    fn every_way_of_saving_gives_the_same_text() {
        for bytes in [
            "Café crème\nThé\n".as_bytes().to_vec(),
            "\u{FEFF}Café crème\r\nThé\r\n".as_bytes().to_vec(),
            b"Caf\xE9 cr\xE8me\rTh\xE9\r".to_vec(),
            utf16(u16::to_le_bytes, "\u{FEFF}Café crème\r\nThé\r\n"),
            utf16(u16::to_le_bytes, "Café crème\nThé\n"),
            utf16(u16::to_be_bytes, "Café crème\nThé\n"),
        ] {
            assert_eq!(decode(&bytes, "list").unwrap(), "Café crème\nThé\n");
        }
    }

    #[test]
    fn damage_is_reported_with_its_line() {
        let bad_byte = ["Груша\nСлива".as_bytes(), b"\xFF"].concat();
        let error = decode(&bad_byte, "list").unwrap_err();
        assert!(error.to_string().starts_with("list:2: "));

        let error = decode("Café au lait\0\nPlum\n".as_bytes(), "list").unwrap_err();
        assert!(error.to_string().starts_with("list:1: "));

        assert!(decode(b"PK\0\0\0\0", "list").is_err());
    }
}
