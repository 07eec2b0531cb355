//! The one reader of text files that users bring.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use crate::error::{Error, Result};

const LARGEST_TEXT: u64 = 256 << 20;
/// A parser's tokens take many times the room of their text.
const LARGEST_SOURCE: u64 = 4 << 20;

/// The text of the file at `path`, or of standard input for `-`, with Unix line ends.
///
/// UTF-8 and UTF-16 are read with or without a byte-order mark. Anything else is read in the likeliest legacy code
/// page, with a warning.
pub fn read_text_file(path: &Path) -> Result<String> {
    read_up_to(LARGEST_TEXT, path)
}

/// Reads a file of settings, rules or code as [`read_text_file`] does, but only up to 4 MiB.
pub fn read_source_file(path: &Path) -> Result<String> {
    read_up_to(LARGEST_SOURCE, path)
}

fn read_up_to(most_bytes: u64, path: &Path) -> Result<String> {
    let is_stdin = path == Path::new("-");
    let name = if is_stdin {
        "standard input".into()
    } else {
        path.to_string_lossy()
    };
    let mut bytes = Vec::new();
    let mut read = |source: &mut dyn Read| source.take(most_bytes + 1).read_to_end(&mut bytes);
    let length = if is_stdin {
        read(&mut io::stdin())
    } else {
        File::open(path).and_then(|mut file| read(&mut file))
    };
    if length.map_err(|error| Error::usage(format!("cannot read {name}: {error}")))? as u64
        > most_bytes
    {
        return Err(Error::usage(format!(
            "{name} is larger than {} MiB",
            most_bytes >> 20
        )));
    }
    decode(&bytes, &name)
}

pub(crate) fn decode(bytes: &[u8], name: &str) -> Result<String> {
    let (encoding, mark) =
        Encoding::for_bom(bytes).unwrap_or_else(|| (unmarked_encoding(bytes), 0));
    let (text, is_damaged) = encoding.decode_without_bom_handling(&bytes[mark..]);
    let text = if text.contains('\r') {
        text.replace("\r\n", "\n").replace('\r', "\n")
    } else {
        text.into_owned()
    };
    if let Some(at) = text.find(|c| c == '\0' || (is_damaged && c == char::REPLACEMENT_CHARACTER)) {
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

fn unmarked_encoding(bytes: &[u8]) -> &'static Encoding {
    // Only UTF-16 holds zero bytes, in the high half of each ASCII character.
    let zeros = |offset: usize| {
        bytes
            .iter()
            .take(4096)
            .skip(offset)
            .step_by(2)
            .filter(|&&byte| byte == 0)
            .count()
    };
    let (even, odd) = (zeros(0), zeros(1));
    // A stray one in other text is damage.
    let is_stray = str::from_utf8(bytes).is_ok() && 8 * (even + odd) < bytes.len().min(4096);
    match (even, odd) {
        _ if is_stray => UTF_8,
        (even, odd) if odd > even => UTF_16LE,
        (even, odd) if even > odd => UTF_16BE,
        _ if is_mostly_utf8(bytes) => UTF_8,
        _ => {
            let mut detector = chardetng::EncodingDetector::new();
            detector.feed(bytes, true);
            detector.guess(None, false)
        }
    }
}

/// A damaged UTF-8 file must be reported, not misread as a whole in some code page.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let (mut good, mut bad) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        good += chunk.valid().bytes().filter(|byte| *byte >= 0xC0).count();
        bad += chunk.invalid().len();
    }
    bad == 0 || good > bad
}

/// The line, counted from 1, that holds byte `at`.
pub(crate) fn line_number(text: &str, at: usize) -> usize {
    text.bytes().take(at).filter(|&byte| byte == b'\n').count() + 1
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_way_of_saving_gives_the_same_text() {
        let utf16 = |bytes: fn(u16) -> [u8; 2], text: &str| {
            text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>()
        };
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
        let damaged = ["Груша\nСлива".as_bytes(), b"\xFF"].concat();
        assert!(
            decode(&damaged, "list")
                .unwrap_err()
                .to_string()
                .starts_with("list:2: ")
        );
        assert!(
            decode("Café au lait\0\nPlum\n".as_bytes(), "list")
                .unwrap_err()
                .to_string()
                .starts_with("list:1: ")
        );
        assert!(decode(b"PK\0\0\0\0", "list").is_err());
    }
}
