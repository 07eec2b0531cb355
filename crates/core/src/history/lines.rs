//! Reading and writing JSON Lines whose first line names the format and its version.

use std::fmt::Display;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
use std::path::{Path, PathBuf};

use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

use crate::error::{Error, Result};

/// The version of plans and of journals that this rwb writes.
pub(super) const VERSION: u64 = 2;

/// Far more than a group of the largest pages takes.
const LONGEST_LINE: u64 = 512 << 20;

/// A plan or a journal that is being read.
pub(super) struct Lines {
    path: PathBuf,
    /// `plan` or `journal`.
    format: &'static str,
    pub version: u64,
    reader: BufReader<File>,
    number: usize,
    line: Vec<u8>,
}

/// `record` as a whole line, to go out in one write, so that a kill leaves at most one cut short.
pub(super) fn to_line(record: &impl Serialize) -> io::Result<Vec<u8>> {
    let mut line = serde_json::to_vec(record)?;
    line.push(b'\n');
    Ok(line)
}

impl Lines {
    /// Opens a file in this `format`, and reads its first line.
    pub fn open<H: DeserializeOwned>(path: &Path, format: &'static str) -> Result<(Self, H)> {
        let name = path.display();
        let file = File::open(path)
            .map_err(|error| Error::usage(format!("cannot read {name}: {error}")))?;
        let mut lines = Self {
            path: path.to_owned(),
            format,
            version: 0,
            reader: BufReader::new(file),
            number: 0,
            line: Vec::new(),
        };
        let header = lines.next().ok().flatten().unwrap_or_default();
        let Some(version) = header[format!("rwb_{format}")].as_u64() else {
            return Err(Error::usage(format!("{name} is not a {format} of rwb's")));
        };
        if version > VERSION {
            return Err(Error::usage(format!(
                "{name} is a {format} of version {version}, which needs a newer rwb"
            )));
        }
        lines.version = version;
        let header = lines.parse(header)?;
        Ok((lines, header))
    }

    /// The next line that is not blank.
    pub fn next(&mut self) -> Result<Option<Value>> {
        loop {
            self.line.clear();
            self.number += 1;
            let read = self
                .reader
                .by_ref()
                .take(LONGEST_LINE)
                .read_until(b'\n', &mut self.line);
            if read.map_err(|error| self.damaged(error))? == 0 {
                return Ok(None);
            }
            let json = self
                .line
                .strip_prefix("\u{FEFF}".as_bytes())
                .unwrap_or(&self.line);
            if !json.trim_ascii().is_empty() {
                return serde_json::from_slice(json)
                    .map_err(|_| self.damaged("this line is not JSON"))
                    .map(Some);
            }
        }
    }

    /// The line that was read last, as a `T`.
    pub fn parse<T: DeserializeOwned>(&self, line: Value) -> Result<T> {
        serde_json::from_value(line).map_err(|error| self.damaged(error))
    }

    /// Whether the line that was read last is the end of a file that was cut short.
    pub fn is_cut_short(&self) -> bool {
        !self.line.ends_with(b"\n")
    }

    pub fn damaged(&self, cause: impl Display) -> Error {
        let Self {
            path,
            number,
            format,
            ..
        } = self;
        Error::usage(format!(
            "{}:{number}: the {format} is damaged: {cause}",
            path.display()
        ))
    }
}
