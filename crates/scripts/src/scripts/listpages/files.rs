//! This module writes the list, and the texts of pages, to files.

use std::collections::HashSet;
use std::fs::{self, OpenOptions};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};
use rwb::wikitext::Title;
use rwb::{Error, Page, Result};

/// A new file in UTF-16 begins with this.
const BYTE_ORDER_MARK: u16 = 0xFEFF;

/// In a file's name, each of these becomes an underscore.
const NOT_IN_FILE_NAMES: [char; 10] = [':', '*', '?', '/', '\\', '"', '<', '>', '|', ' '];

/// A file's name is cut to this many bytes, which leaves room for a number after it.
const LONGEST_FILE_NAME: usize = 240;

/// A folder gets one file for each page that is saved.
pub(super) struct Folder {
    path: PathBuf,
    encoding: &'static Encoding,
    /// These are in lower case, since some file systems do not tell cases apart.
    names_taken: HashSet<String>,
}

impl Folder {
    pub fn create(path: &Path, encoding: &'static Encoding) -> Result<Self> {
        fs::create_dir_all(path).map_err(|error| unwritable(path, &error))?;
        Ok(Self {
            path: path.to_owned(),
            encoding,
            names_taken: HashSet::new(),
        })
    }

    /// Writes the page's text to a file that is named for its title.
    pub fn save(&mut self, page: &Page) -> Result<()> {
        let name = self.take_name(page.title());
        let path = self.path.join(name);
        let bytes =
            encode(page.text(), self.encoding, true).map_err(|error| error.at(page.title()))?;
        fs::write(&path, bytes).map_err(|error| unwritable(&path, &error))
    }

    /// Returns a name that no other page of this run has got. A repeat ends in `~2`, `~3` and so
    /// on.
    fn take_name(&mut self, title: &Title) -> String {
        let plain = file_name(title);
        let mut name = plain.clone();
        let mut number: usize = 1;
        while !self.names_taken.insert(name.to_lowercase()) {
            number += 1;
            name = format!("{plain}~{number}");
        }
        name
    }
}

fn file_name(title: &Title) -> String {
    let mut name = title.to_string().replace(NOT_IN_FILE_NAMES, "_");
    name.truncate(name.floor_char_boundary(LONGEST_FILE_NAME));
    // A title must not name a hidden file such as .bashrc.
    if name.starts_with('.') {
        name.replace_range(..1, "_");
    }
    name
}

/// Adds `text` to the end of a file, which is created with its folders if need be.
pub(super) fn append(path: &Path, text: &str, encoding: &'static Encoding) -> Result<()> {
    let is_new = !path.exists();
    let bytes = encode(text, encoding, is_new).map_err(|error| error.at(path.display()))?;
    append_bytes(path, &bytes).map_err(|error| unwritable(path, &error))
}

fn append_bytes(path: &Path, bytes: &[u8]) -> io::Result<()> {
    if let Some(folder) = path.parent() {
        fs::create_dir_all(folder)?;
    }
    let mut file = OpenOptions::new().create(true).append(true).open(path)?;
    file.write_all(bytes)
}

fn unwritable(path: &Path, error: &io::Error) -> Error {
    Error::run(format!("cannot write {}: {error}", path.display()))
}

/// Returns the encoding with this name, which may be spelt as in Python, such as `latin_1`.
pub(super) fn parse_encoding(name: &str) -> Result<&'static Encoding, &'static str> {
    let spellings = [
        name.to_owned(),
        name.replace('_', "-"),
        name.replace(['-', '_'], ""),
    ];
    spellings
        .iter()
        .find_map(|label| Encoding::for_label_no_replacement(label.as_bytes()))
        .ok_or("give an encoding such as utf-8, utf-16 or cp1252")
}

/// Returns the bytes of `text`, and fails if the encoding lacks one of its characters.
fn encode(text: &str, encoding: &'static Encoding, begins_file: bool) -> Result<Vec<u8>> {
    // `encoding_rs` reads UTF-16, but does not write it.
    if encoding == UTF_16LE {
        return Ok(encode_utf16(text, u16::to_le_bytes, begins_file));
    }
    if encoding == UTF_16BE {
        return Ok(encode_utf16(text, u16::to_be_bytes, begins_file));
    }
    let (bytes, _, has_losses) = encoding.encode(text);
    if has_losses {
        let name = encoding.name();
        return Err(Error::page(format!("it has characters that {name} lacks")));
    }
    Ok(bytes.into_owned())
}

fn encode_utf16(text: &str, to_bytes: fn(u16) -> [u8; 2], begins_file: bool) -> Vec<u8> {
    let mut bytes = Vec::new();
    if begins_file {
        bytes.extend(to_bytes(BYTE_ORDER_MARK));
    }
    bytes.extend(text.encode_utf16().flat_map(to_bytes));
    bytes
}
