//! INI files such as `scripts.ini`, read as Python's configparser reads them.
//!
//! - A setting is `key = value` or `key: value`, and indented lines continue its value.
//! - A line that begins with `#` or `;` is a comment, and so is what follows a space and a `;`.
//! - Every section inherits the settings of `[DEFAULT]`.
//! - Keys and the names of sections may be in any case.
//! - Quotes, backslashes and a lone `%` are literal, and `%%` is `%`.
//!
//! ```
//! use rwb_pycompat::ini;
//!
//! let text = "[DEFAULT]\nalways = yes\n\n[add_text]\nText: {{Stub}} ; for now";
//! assert_eq!(ini::section_names(text)?, ["add_text"]);
//!
//! let entries = ini::entries(text, "add_text")?;
//! assert!(entries[0].is_inherited);
//! assert_eq!(entries[1].key, "text");
//! assert_eq!(entries[1].value, "{{Stub}}");
//! # Ok::<(), ini::IniError>(())
//! ```

mod error;
mod format;
mod parser;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;

use config::{ConfigError, Source};

pub use self::error::IniError;
use self::format::ConfigParser;

/// The section that all others inherit from, in lower case as all names are once they are read.
const DEFAULT_SECTION: &str = "default";

/// One setting of an INI file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct IniEntry {
    /// The key, in lower case.
    pub key: String,
    /// The value, with a line break before each line that continues it.
    pub value: String,
    /// The line that the key is in, counted from 1.
    pub line: usize,
    /// Whether it comes from `[DEFAULT]`, and so may be meant for another script.
    pub is_inherited: bool,
}

/// Returns what `text` sets in `section` or in `[DEFAULT]`, sorted by key.
///
/// A section that the file lacks is no error: it has just what it inherits.
pub fn entries(text: &str, section: &str) -> Result<Vec<IniEntry>, IniError> {
    load_entries(text, &section.to_lowercase()).map_err(IniError::from_config)
}

/// Returns the names of all sections but `[DEFAULT]`, in lower case and in the order of the file.
pub fn section_names(text: &str) -> Result<Vec<String>, IniError> {
    let mut names = Vec::new();
    for section in parser::parse(text)? {
        if section.name != DEFAULT_SECTION {
            names.push(section.name);
        }
    }
    Ok(names)
}

fn load_entries(text: &str, section: &str) -> Result<Vec<IniEntry>, ConfigError> {
    let mut tables = config::File::from_str(text, ConfigParser).collect()?;
    let mut entries_by_key = BTreeMap::new();
    // The section's own settings come second, so that they replace those that it inherits.
    for name in [DEFAULT_SECTION, section] {
        let Some(table) = tables.remove(name) else {
            continue;
        };
        for (key, value) in table.into_table()? {
            let entry = IniEntry {
                key: key.clone(),
                line: format::line_of(&value),
                value: value.into_string()?,
                is_inherited: name == DEFAULT_SECTION,
            };
            entries_by_key.insert(key, entry);
        }
    }
    Ok(entries_by_key.into_values().collect())
}
