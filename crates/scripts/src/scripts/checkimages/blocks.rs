//! The checks that a wiki's community keeps on a page.

use std::collections::HashMap;

const SEPARATOR: &str = "<------- ------->";
const KEYS: [&str; 7] = ["name", "find", "findonly", "summary", "head", "text", "mex"];

/// One check.
pub(super) struct Block {
    /// In lower case.
    wanted: String,
    is_whole_text: bool,
    pub tag: String,
    pub summary: Option<String>,
    pub heading: Option<String>,
    pub message: Option<String>,
}

impl Block {
    pub fn applies_to(&self, description: &str) -> bool {
        let description = description.trim().to_lowercase();
        if self.is_whole_text {
            description == self.wanted
        } else {
            description.contains(&self.wanted)
        }
    }
}

/// An error says which block is skipped, and why.
pub(super) fn read(page: &str) -> impl Iterator<Item = Result<Block, String>> {
    let blocks = (1..)
        .zip(page.split(SEPARATOR).skip(1).map(fields))
        .filter(|(_, fields)| !fields.is_empty());
    blocks.map(|(number, mut fields)| {
        let name = fields.remove("name").unwrap_or_else(|| number.to_string());
        let is_whole_text = fields.contains_key("findonly");
        let wanted = fields
            .remove("findonly")
            .or(fields.remove("find"))
            .ok_or(format!("the block {name} has no Find= or Findonly="))?;
        let tag = fields
            .remove("text")
            .ok_or(format!("the block {name} has no Text="))?;
        let [summary, heading, message] = ["summary", "head", "mex"].map(|key| fields.remove(key));
        Ok(Block {
            wanted: wanted.to_lowercase(),
            is_whole_text,
            tag,
            summary,
            heading,
            message,
        })
    })
}

/// Each is one line, which may be an item of a list.
fn fields(block: &str) -> HashMap<&'static str, String> {
    let field = |line: &str| {
        let (key, value) = line.trim_start_matches(['*', ' ']).split_once('=')?;
        let key = KEYS
            .into_iter()
            .find(|known| key.trim().eq_ignore_ascii_case(known))?;
        let value = value.replace("<nowiki>", "").replace("</nowiki>", "");
        let value = value.trim();
        let value = value
            .strip_prefix('"')
            .and_then(|rest| rest.strip_suffix('"'))
            .unwrap_or(value);
        (!value.is_empty()).then(|| (key, value.to_owned()))
    };
    block.lines().filter_map(field).collect()
}
