//! A file that a case puts in the operator's folder.

use std::fs;

use serde::de::Error;
use serde::{Deserialize, Deserializer};
use serde_untagged::UntaggedEnumVisitor;

use crate::{Operator, picture};

/// What a file holds.
pub(super) enum File {
    Text {
        text: String,
        encoding: Encoding,
        /// Whether the text follows what the file holds already.
        append: bool,
    },
    /// The generated picture of this name.
    Picture(String),
}

/// How a text is stored, by the name that Python has for it.
#[derive(Clone, Copy, Default, Deserialize)]
pub(super) enum Encoding {
    #[default]
    #[serde(rename = "utf-8")]
    Utf8,
    #[serde(rename = "utf-8-sig")]
    Utf8WithMark,
    /// This is little-endian, with a byte-order mark.
    #[serde(rename = "utf-16")]
    Utf16,
}

/// The keys of a file that is written as a table, before they are known to go together.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct FileKeys {
    text: Option<String>,
    encoding: Option<Encoding>,
    append: Option<bool>,
    picture: Option<String>,
}

impl File {
    /// Writes the file. `fill` replaces the placeholders in a text.
    pub fn write(&self, operator: &Operator, name: &str, fill: impl Fn(&str) -> String) {
        match self {
            Self::Text {
                text,
                encoding,
                append,
            } => {
                let mut bytes = Vec::new();
                if *append {
                    bytes = fs::read(operator.path(name)).unwrap_or_default();
                }
                bytes.extend(encoding.encode(&fill(text)));
                operator.write(name, bytes);
            }
            Self::Picture(picture_name) => operator.write(name, picture(picture_name)),
        }
    }
}

impl Encoding {
    fn encode(self, text: &str) -> Vec<u8> {
        let marked = format!("\u{FEFF}{text}");
        match self {
            Self::Utf8 => text.into(),
            Self::Utf8WithMark => marked.into(),
            Self::Utf16 => marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        }
    }
}

impl FileKeys {
    pub fn is_empty(&self) -> bool {
        self.picture.is_none() && !self.has_text_keys()
    }

    pub fn into_file<E: Error>(self) -> Result<File, E> {
        if self.picture.is_some() && self.has_text_keys() {
            return Err(E::custom("a file with `picture` takes no other key"));
        }
        if let Some(name) = self.picture {
            return Ok(File::Picture(name));
        }
        Ok(File::Text {
            text: self.text.ok_or_else(|| E::missing_field("text"))?,
            encoding: self.encoding.unwrap_or_default(),
            append: self.append.unwrap_or_default(),
        })
    }

    fn has_text_keys(&self) -> bool {
        self.text.is_some() || self.encoding.is_some() || self.append.is_some()
    }
}

impl<'de> Deserialize<'de> for File {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        UntaggedEnumVisitor::new()
            .string(|text| {
                Ok(Self::Text {
                    text: text.to_owned(),
                    encoding: Encoding::Utf8,
                    append: false,
                })
            })
            .map(|table| table.deserialize::<FileKeys>()?.into_file())
            .deserialize(deserializer)
    }
}
