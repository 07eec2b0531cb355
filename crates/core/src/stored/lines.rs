//! Reading and writing JSON Lines whose first line names the format and its version.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::path::{Path, PathBuf};

use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

use crate::{Error, Result};

/// Far more than a group of the largest pages takes.
const LONGEST_LINE: u64 = 512 << 20;

/// The whole line goes out in one write, so that a kill leaves at most one line cut short.
pub(super) fn write_line(mut file: &File, record: &impl Serialize) -> io::Result<()> {
    let mut line = serde_json::to_vec(record)?;
    line.push(b'\n');
    file.write_all(&line)
}

pub(super) struct Lines {
    path: PathBuf,
    kind: &'static str,
    reader: BufReader<File>,
    number: usize,
    line: Vec<u8>,
}

impl Lines {
    /// Opens a file of this `kind` and of no later `version`, and reads its first line.
    pub fn open<H: DeserializeOwned>(
        path: &Path,
        kind: &'static str,
        version: u64,
    ) -> Result<(Self, H)> {
        let file = File::open(path)
            .map_err(|error| Error::usage(format!("cannot read {}: {error}", path.display())))?;
        let mut lines = Self {
            path: path.to_owned(),
            kind,
            reader: BufReader::new(file),
            number: 0,
            line: Vec::new(),
        };
        let header = lines.next::<Value>().ok().flatten().unwrap_or_default();
        match header[format!("rwb_{kind}")].as_u64() {
            None => Err(Error::usage(format!(
                "{} is not a {kind} of rwb's",
                path.display()
            ))),
            Some(found) if found > version => Err(Error::usage(format!(
                "{} is a {kind} of version {found}, which needs a newer rwb",
                path.display()
            ))),
            Some(_) => serde_json::from_value(header)
                .map_err(|error| lines.damaged(error))
                .map(|header| (lines, header)),
        }
    }

    pub fn next<T: DeserializeOwned>(&mut self) -> Result<Option<T>> {
        loop {
            self.line.clear();
            self.number += 1;
            if self
                .reader
                .by_ref()
                .take(LONGEST_LINE)
                .read_until(b'\n', &mut self.line)
                .map_err(|error| self.damaged(error))?
                == 0
            {
                return Ok(None);
            }
            let json = self
                .line
                .strip_prefix("\u{FEFF}".as_bytes())
                .unwrap_or(&self.line)
                .trim_ascii();
            if !json.is_empty() {
                return serde_json::from_slice(json)
                    .map(Some)
                    .map_err(|error| self.damaged(error));
            }
        }
    }

    /// Whether the line that was read last is the end of a file that was cut short.
    pub fn is_cut_short(&self) -> bool {
        !self.line.ends_with(b"\n")
    }

    pub fn damaged(&self, cause: impl std::fmt::Display) -> Error {
        Error::usage(format!(
            "{}:{}: the {} is damaged: {cause}",
            self.path.display(),
            self.number,
            self.kind
        ))
    }
}
