//! Filters: small functions over a page's text, its prose or its links, which together make a bot.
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

/// Gives the new text if it differs, and adds the name of each rule that changed it.
type Rewrite = Box<dyn Fn(&str, &mut Vec<String>) -> Result<Option<String>> + Send + Sync>;
type Relink = Box<dyn Fn(&mut LinkParts, &mut Vec<String>) -> Result<()> + Send + Sync>;

enum Action {
    Raw(Rewrite),
    Safe(Rewrite),
    Link(Relink),
}

/// One change to pages. Its name goes into the summary of each edit that it has a part in.
#[must_use]
pub struct Filter {
    action: Action,
    language: Option<String>,
    is_low_priority: bool,
}

/// Filters in the order in which they apply. It is a [`Bot`](rwb::Bot).
#[derive(Debug, Default)]
pub struct Filters(Vec<Filter>);

impl Filter {
    /// Is given the whole wikitext.
    pub fn raw(name: &str, rewrite: impl Fn(&str) -> String + Send + Sync + 'static) -> Self {
        Self::of(Action::Raw(named(name, move |text| Ok(rewrite(text)))))
    }

    /// Is given each run of prose and each link's label, and never a target, a template, a URL, a tag or code.
    pub fn safe(name: &str, rewrite: impl Fn(&str) -> String + Send + Sync + 'static) -> Self {
        Self::of(Action::Safe(named(name, move |text| Ok(rewrite(text)))))
    }

    /// Is given each link to a page. Readers see the same label afterwards, unless the filter sets another.
    pub fn link(name: &str, change: impl Fn(&mut LinkParts) + Send + Sync + 'static) -> Self {
        let name = name.to_owned();
        Self::of(Action::Link(Box::new(move |link, fired| {
            let before = link.clone();
            change(link);
            fired.extend((*link != before).then(|| name.clone()));
            Ok(())
        })))
    }

    /// Applies it only to pages whose titles end in `/code`. A page with no such ending is in the wiki's language.
    pub fn language(self, code: &str) -> Self {
        Self {
            language: Some(code.to_lowercase()),
            ..self
        }
    }

    /// Has it wait until another filter changes the page too.
    pub fn low_priority(self) -> Self {
        Self {
            is_low_priority: true,
            ..self
        }
    }

    fn of(action: Action) -> Self {
        Self {
            action,
            language: None,
            is_low_priority: false,
        }
    }
}

fn named(name: &str, rewrite: impl Fn(&str) -> Result<String> + Send + Sync + 'static) -> Rewrite {
    let name = name.to_owned();
    Box::new(move |text, fired| {
        Ok(Some(rewrite(text)?)
            .filter(|new| new != text)
            .inspect(|_| fired.push(name.clone())))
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
