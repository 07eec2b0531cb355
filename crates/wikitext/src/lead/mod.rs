//! The lead is a page's first paragraph of prose, as plain text.
//!
//! It is found in two steps. The scanner's spans take out all that is not running text, and then
//! the first paragraphs of what is left are rendered until one of them shows words.

mod plain_text;
mod running_text;

use self::plain_text::plain_text;
use self::running_text::running_text;
use crate::Document;

/// A page has no lead if none of this many paragraphs shows a word.
const MAX_PARAGRAPHS: usize = 10;

impl Document<'_> {
    /// Returns the first paragraph as readers see it, without what templates and footnotes add.
    ///
    /// Returns `None` if the page is a redirect or has no prose.
    pub fn lead(&self) -> Option<String> {
        if self.redirect_target().is_some() {
            return None;
        }
        let text = running_text(self);
        let lines: Vec<&str> = text.lines().collect();
        let paragraphs = lines
            .split(|line| !is_part_of_paragraph(line))
            .filter(|paragraph| !paragraph.is_empty());
        for paragraph in paragraphs.take(MAX_PARAGRAPHS) {
            let shown = plain_text(self.dialect, &paragraph.join("\n"));
            if shown.contains(char::is_alphanumeric) {
                return Some(shown);
            }
        }
        None
    }
}

/// Returns whether `line` is prose, and not blank, part of a list, preformatted or a heading.
fn is_part_of_paragraph(line: &str) -> bool {
    !line.trim().is_empty() && !line.starts_with(['*', '#', ':', ';', ' ', '='])
}
