//! This module defines all that a script can reach.

use rwb::wikitext::Title;
use rwb::{Error, Page, Result, Site, Substitution};

use super::functions::replace_all;

/// A host reads and writes pages for a script.
pub(super) trait Host {
    fn site(&self) -> &Site;

    /// Reads a page whose text the script is to see.
    async fn read(&mut self, title: &Title) -> Result<Page>;

    /// Makes `write` to the page with this name. A write that does not go through is reported, and
    /// is no error: the script goes on.
    async fn write(&mut self, name: &str, write: &Write, summary: Option<String>) -> Result<()>;
}

/// A write is what a statement does to a page. It is kept apart from the page's text, so that it
/// can be done again after an edit conflict.
pub(super) enum Write {
    Set(String),
    Append(String),
    Prepend(String),
    Replace { old: String, new: String },
    Substitute(Substitution),
}

impl Write {
    /// Returns the text that `page` would get, or `None` if it would stay as it is. A replacement
    /// fails if it would make more than `largest` bytes.
    pub fn applied_to(&self, page: &Page, largest: usize) -> Result<Option<String>> {
        let before = page.text();
        let after = match self {
            Self::Replace { .. } | Self::Substitute(_) if !page.exists() => return Ok(None),
            Self::Set(text) => text.clone(),
            Self::Append(text) => format!("{before}{text}"),
            Self::Prepend(text) => format!("{text}{before}"),
            Self::Replace { old, new } => {
                replace_all(before, old, new, largest).map_err(Error::page)?
            }
            Self::Substitute(substitution) => substitution.apply(before, &[])?.into_owned(),
        };
        // An edit has the text as the wiki would save it, such as without white space at its end.
        if page.edit(&after).text() == before {
            return Ok(None);
        }
        Ok(Some(after))
    }
}
