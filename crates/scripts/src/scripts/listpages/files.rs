//! Titles and texts as files.

use std::collections::HashSet;
use std::fs::{self, OpenOptions};
use std::io::Write;
use std::path::{Path, PathBuf};

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};
use rwb::{Error, Page, Result};

pub(super) fn parse_encoding(name: &str) -> Result<&'static Encoding, &'static str> {
    let spellings = [
        name.to_owned(),
        name.replace('_', "-"),
        name.replace(['-', '_'], ""),
    ];
    let found = spellings
        .iter()
        .find_map(|label| Encoding::for_label_no_replacement(label.as_bytes()));
    found.ok_or("give an encoding such as utf-8, utf-16 or cp1252")
}

fn encode(text: &str, encoding: &'static Encoding, is_start: bool) -> Result<Vec<u8>> {
    if encoding == UTF_16LE || encoding == UTF_16BE {
        let units = is_start
            .then_some(0xFEFF)
            .into_iter()
            .chain(text.encode_utf16());
        return Ok(units
            .flat_map(if encoding == UTF_16LE {
                u16::to_le_bytes
            } else {
                u16::to_be_bytes
            })
            .collect());
    }
    let (bytes, _, has_losses) = encoding.encode(text);
    if has_losses {
        Err(Error::page(format!(
            "it has characters that {} lacks",
            encoding.name()
        )))
    } else {
        Ok(bytes.into_owned())
    }
}

fn unwritable(path: &Path, error: &std::io::Error) -> Error {
    Error::run(format!("cannot write {}: {error}", path.display()))
}

pub(super) fn append(path: &Path, text: &str, encoding: &'static Encoding) -> Result<()> {
    let bytes = encode(text, encoding, !path.exists()).map_err(|error| error.at(path.display()))?;
    let open = |()| OpenOptions::new().create(true).append(true).open(path);
    let written = path
        .parent()
        .map_or(Ok(()), fs::create_dir_all)
        .and_then(open)
        .and_then(|mut file| file.write_all(&bytes));
    written.map_err(|error| unwritable(path, &error))
}

/// A folder with one file for each page.
pub(super) struct Folder {
    path: PathBuf,
    encoding: &'static Encoding,
    /// In lower case, since some file systems do not tell cases apart.
    names: HashSet<String>,
}

impl Folder {
    pub fn create(path: &Path, encoding: &'static Encoding) -> Result<Self> {
        fs::create_dir_all(path).map_err(|error| unwritable(path, &error))?;
        Ok(Self {
            path: path.to_owned(),
            encoding,
            names: HashSet::new(),
        })
    }

    pub fn save(&mut self, page: &Page) -> Result<()> {
        let mut stem = page
            .title()
            .to_string()
            .replace([':', '*', '?', '/', '\\', '"', '<', '>', '|', ' '], "_");
        stem.truncate(stem.floor_char_boundary(240));
        // A title must not name a hidden file such as .bashrc.
        let stem = stem
            .strip_prefix('.')
            .map_or(stem.clone(), |rest| format!("_{rest}"));
        let numbered = (2..usize::MAX).map(|number| format!("{stem}~{number}"));
        let name = [stem.clone()]
            .into_iter()
            .chain(numbered)
            .find(|name| self.names.insert(name.to_lowercase()));
        let path = self.path.join(name.unwrap_or_default());
        let bytes =
            encode(page.text(), self.encoding, true).map_err(|error| error.at(page.title()))?;
        fs::write(&path, bytes).map_err(|error| unwritable(&path, &error))
    }
}
