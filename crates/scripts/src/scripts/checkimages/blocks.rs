//! This module reads the checks that a wiki's community keeps on a settings page.
//!
//! Each check is a block of lines such as `*Find=…`, and follows a separator.

use std::collections::HashMap;

use rwb::Page;

const SEPARATOR: &str = "<------- ------->";

/// These are the keys that a block can have, in lower case.
const KEYS: [&str; 7] = ["name", "find", "findonly", "summary", "head", "text", "mex"];

/// A block is one check: a text to look for in a file's description, and what to do about it.
pub(super) struct Block {
    /// This is the text to look for, in lower case.
    wanted: String,
    /// This is true if it must be the whole description.
    is_whole_text: bool,
    pub tag: String,
    /// This is the summary of the edit that adds the tag.
    pub summary: Option<String>,
    /// This begins the heading of the message to the uploader.
    pub heading: Option<String>,
    pub message: Option<String>,
}

/// This maps each key that a block gives to its value.
type Fields = HashMap<&'static str, String>;

/// Returns the blocks on `page`. One that lacks a field is left out, with a warning.
pub(super) fn read(page: &Page) -> Vec<Block> {
    let mut blocks = Vec::new();
    // What stands before the first separator is no block, so they count from 1.
    for (number, text) in page.text().split(SEPARATOR).enumerate().skip(1) {
        let fields: Fields = text.lines().filter_map(parse_field).collect();
        if fields.is_empty() {
            continue;
        }
        match Block::new(number, fields) {
            Ok(block) => blocks.push(block),
            Err(problem) => tracing::warn!("{}: {problem}, and is skipped", page.title()),
        }
    }
    blocks
}

impl Block {
    /// The error names the block, by its `number` if it has no name, and says what it lacks.
    fn new(number: usize, mut fields: Fields) -> Result<Self, String> {
        let name = fields.remove("name").unwrap_or_else(|| number.to_string());
        let is_whole_text = fields.contains_key("findonly");
        let Some(wanted) = fields.remove("findonly").or_else(|| fields.remove("find")) else {
            return Err(format!("the block {name} has no Find= or Findonly="));
        };
        let Some(tag) = fields.remove("text") else {
            return Err(format!("the block {name} has no Text="));
        };
        Ok(Self {
            wanted: wanted.to_lowercase(),
            is_whole_text,
            tag,
            summary: fields.remove("summary"),
            heading: fields.remove("head"),
            message: fields.remove("mex"),
        })
    }

    pub fn applies_to(&self, description: &str) -> bool {
        let description = description.trim().to_lowercase();
        if self.is_whole_text {
            description == self.wanted
        } else {
            description.contains(&self.wanted)
        }
    }
}

/// Returns the key and the value of a line such as `*Find="text"`, if the key is known and the
/// value is not empty.
fn parse_field(line: &str) -> Option<(&'static str, String)> {
    let (key, value) = line.trim_start_matches(['*', ' ']).split_once('=')?;
    let key = KEYS
        .into_iter()
        .find(|known| key.trim().eq_ignore_ascii_case(known))?;
    let value = value.replace("<nowiki>", "").replace("</nowiki>", "");
    let value = without_quotes(value.trim());
    if value.is_empty() {
        return None;
    }
    Some((key, value.to_owned()))
}

fn without_quotes(value: &str) -> &str {
    let quoted = value
        .strip_prefix('"')
        .and_then(|rest| rest.strip_suffix('"'));
    quoted.unwrap_or(value)
}
