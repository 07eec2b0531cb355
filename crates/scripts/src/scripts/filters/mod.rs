//! Filters are small functions over a page's text, its prose or its links. Together they make a
//! bot.
//!
//! `rwb filters` reads such filters from a wiki's page. Here they are closures.
//!
//! ```no_run
//! use rwb::filters::{Filter, Filters};
//! use rwb::prelude::*;
//!
//! /// Mend words and links.
//! #[derive(Parser)]
//! struct Mend {}
//!
//! impl Bot for Mend {
//!     async fn treat_page(&self, page: &Page, site: &Site) -> Result<Outcome> {
//!         let filters = Filters::from_iter([
//!             Filter::safe("spelling", |prose| prose.replace("colour", "color")),
//!             Filter::link("new map", |link| {
//!                 if link.target() == "Old map" {
//!                     link.set_target("New map");
//!                 }
//!             }),
//!             Filter::raw("line breaks", |text| text.replace("<br>", "<br/>")).low_priority(),
//!         ]);
//!         filters.treat_page(page, site).await
//!     }
//! }
//!
//! fn main() -> ExitCode {
//!     rwb::run::<Mend>()
//! }
//! ```

mod apply;
mod blacklist;
mod call;
mod link;
mod locales;
mod rulebook;
mod rules;
pub(crate) mod script;
#[cfg(test)]
mod tests;
mod words;

use std::fmt;

use rwb::{Messages, Result};

pub use self::link::LinkParts;

const MESSAGES: Messages = Messages::new(include_str!("messages.ftl"));

/// A rewrite returns the new text if that differs. It adds the name of each rule that made a change
/// to the list that it is given.
type Rewrite = Box<dyn Fn(&str, &mut Vec<String>) -> Result<Option<String>> + Send + Sync>;

/// A relink changes a link in place, and likewise adds the names of the rules that did.
type Relink = Box<dyn Fn(&mut LinkParts, &mut Vec<String>) -> Result<()> + Send + Sync>;

/// An action is what a filter does, and to which part of a page.
enum Action {
    /// This rewrites the whole wikitext.
    Raw(Rewrite),
    /// This rewrites each passage of prose.
    Safe(Rewrite),
    /// This changes each link to a page.
    Link(Relink),
}

/// A filter is one change to pages. Its name goes into the summary of each edit that it has a part
/// in.
#[must_use]
pub struct Filter {
    action: Action,
    language: Option<String>,
    is_low_priority: bool,
}

/// `Filters` is a [`Bot`](rwb::Bot) that applies some filters to each page, in their order.
#[derive(Debug, Default)]
pub struct Filters(Vec<Filter>);

impl Filter {
    /// Creates a filter that is given the whole wikitext.
    pub fn raw(name: &str, rewrite: impl Fn(&str) -> String + Send + Sync + 'static) -> Self {
        let rewrite = named_rewrite(name, move |text| Ok(rewrite(text)));
        Self::new(Action::Raw(rewrite))
    }

    /// Creates a filter that is given each run of prose and each link's label. It never sees a
    /// link's target, a template, a URL, a tag or code.
    pub fn safe(name: &str, rewrite: impl Fn(&str) -> String + Send + Sync + 'static) -> Self {
        let rewrite = named_rewrite(name, move |text| Ok(rewrite(text)));
        Self::new(Action::Safe(rewrite))
    }

    /// Creates a filter that is given each link to a page. Readers see the same label afterwards,
    /// unless the filter sets another.
    pub fn link(name: &str, change: impl Fn(&mut LinkParts) + Send + Sync + 'static) -> Self {
        let name = name.to_owned();
        Self::new(Action::Link(Box::new(move |link, applied_rules| {
            let before = link.clone();
            change(link);
            if *link != before {
                applied_rules.push(name.clone());
            }
            Ok(())
        })))
    }

    /// Limits the filter to pages whose titles end in `/code`. A page with no such ending counts as
    /// being in the wiki's language.
    pub fn language(mut self, code: &str) -> Self {
        self.language = Some(code.to_lowercase());
        self
    }

    /// Makes the filter wait until another one changes the page too.
    pub fn low_priority(mut self) -> Self {
        self.is_low_priority = true;
        self
    }

    fn new(action: Action) -> Self {
        Self {
            action,
            language: None,
            is_low_priority: false,
        }
    }
}

/// Makes a [`Rewrite`] of one rule, which gives its `name` whenever it changes a text.
fn named_rewrite(
    name: &str,
    rewrite: impl Fn(&str) -> Result<String> + Send + Sync + 'static,
) -> Rewrite {
    let name = name.to_owned();
    Box::new(move |text, applied_rules| {
        let new = rewrite(text)?;
        if new == text {
            return Ok(None);
        }
        applied_rules.push(name.clone());
        Ok(Some(new))
    })
}

impl fmt::Debug for Filter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Filter")
            .field("language", &self.language)
            .finish_non_exhaustive()
    }
}

impl FromIterator<Filter> for Filters {
    fn from_iter<I: IntoIterator<Item = Filter>>(filters: I) -> Self {
        Self(filters.into_iter().collect())
    }
}
