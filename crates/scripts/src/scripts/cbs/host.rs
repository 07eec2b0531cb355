//! All that a script can reach.

use rwb::wikitext::Title;
use rwb::{Error, Page, Result, Site, Substitution};

use super::functions::replace_all;

pub(super) trait Host {
    fn site(&self) -> &Site;

    async fn read(&mut self, title: &Title) -> Result<Page>;

    /// A write that does not go through is reported, and is no error: the script goes on.
    async fn write(&mut self, name: &str, write: &Write, summary: Option<String>) -> Result<()>;
}

/// What a statement does to a page. It is kept apart from the text, so that it can be done again after a conflict.
pub(super) enum Write {
    Set(String),
    Append(String),
    Prepend(String),
    Replace(String, String),
    Substitute(Substitution),
}

impl Write {
    /// `None` if the page stays as it is.
    pub fn applied_to(&self, page: &Page, largest: usize) -> Result<Option<String>> {
        let old = page.text();
        let new = match self {
            Self::Replace(..) | Self::Substitute(_) if !page.exists() => return Ok(None),
            Self::Set(text) => text.clone(),
            Self::Append(text) => format!("{old}{text}"),
            Self::Prepend(text) => format!("{text}{old}"),
            Self::Replace(search, replacement) => {
                replace_all(old, search, replacement, largest).map_err(Error::page)?
            }
            Self::Substitute(substitution) => substitution.apply(old, &[])?.into_owned(),
        };
        Ok(Some(new).filter(|new| page.edit(new).text() != old))
    }
}
