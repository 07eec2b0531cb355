//! The parser as a file format of the `config` crate.
//!
//! That crate's own INI format differs from configparser in quotes, backslashes, comments and
//! continuation lines, all of which wikitext runs into.

use std::error::Error;

use config::{FileStoredFormat, Format, Map, Value, ValueKind};

use super::IniError;
use super::parser::{self, Section};

/// The format of Python's configparser. It gives a table of strings for each section.
#[derive(Clone, Copy, Debug)]
pub(super) struct ConfigParser;

impl Format for ConfigParser {
    fn parse(
        &self,
        _uri: Option<&String>,
        text: &str,
    ) -> Result<Map<String, Value>, Box<dyn Error + Send + Sync>> {
        let mut tables = Map::new();
        for section in parser::parse(text)? {
            let table = table_of(&section)?;
            tables.insert(section.name, table);
        }
        Ok(tables)
    }
}

impl FileStoredFormat for ConfigParser {
    fn file_extensions(&self) -> &'static [&'static str] {
        &["ini"]
    }
}

/// Returns the line of a setting that this format has read.
pub(super) fn line_of(value: &Value) -> usize {
    let origin = value.origin().unwrap_or_default();
    origin.parse().unwrap_or_default()
}

/// Makes a table of the settings in `section`. Each value has its line as its origin.
fn table_of(section: &Section<'_>) -> Result<Value, IniError> {
    let mut table = Map::new();
    for setting in &section.settings {
        if table.contains_key(&setting.key) {
            let problem = format!("{} is set twice in [{}]", setting.key, section.name);
            return Err(IniError::new(setting.line, &problem));
        }
        let origin = setting.line.to_string();
        let value = Value::new(Some(&origin), ValueKind::String(setting.value()));
        table.insert(setting.key.clone(), value);
    }
    Ok(Value::new(None, ValueKind::Table(table)))
}
