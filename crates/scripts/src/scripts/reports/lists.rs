//! This module has the plugins that list pages.

use chrono::TimeDelta;
use rwb::wikitext::{Namespace, Title};
use rwb::{Error, Listing, Pages, Result, Source, parse_namespace};

use super::call::number;
use super::{Call, Plugin};

/// A list has this many pages at most, unless its directive gives a `max`.
const DEFAULT_LENGTH: usize = 100;
/// No `max` makes a list longer than this.
const GREATEST_LENGTH: usize = 5000;
/// This many changes are looked at for one list, whose namespaces may match none of them.
const CHANGES_SEARCHED: usize = 10 * GREATEST_LENGTH;

/// A `List` is a plugin that makes a bulleted list of links to pages.
#[derive(Clone, Copy)]
pub(super) enum List {
    Referring,
    Referred,
    Undefined,
    Unused,
    RecentChanges,
    Index,
    CategoryMembers,
}

impl Plugin for List {
    async fn execute(&self, call: &Call<'_>) -> Result<String> {
        call.accept(&[self.own_parameters(), &["namespace", "max"]].concat())?;
        let max: Option<usize> = number(call.directive(), "max")?;
        let length = max.unwrap_or(DEFAULT_LENGTH).min(GREATEST_LENGTH);
        let pages = self.pages_in_namespaces(call).await?;
        let titles = pages.limit(length + 1).titles().await?;

        let mut lines = Vec::new();
        for title in titles.iter().take(length) {
            lines.push(format!("* {}", title.link()));
        }
        // Whoever asks for five expects five, but a list that rwb cuts short must say so.
        if titles.len() > length && max != Some(length) {
            lines.push("* …".to_owned());
        }
        Ok(lines.join("\n"))
    }
}

impl List {
    /// These are all the lists, each with the name that directives call it by.
    pub const ALL: [(&str, Self); 7] = [
        ("ReferringPages", Self::Referring),
        ("ReferredPages", Self::Referred),
        ("UndefinedPages", Self::Undefined),
        ("UnusedPages", Self::Unused),
        ("RecentChanges", Self::RecentChanges),
        ("Index", Self::Index),
        ("CategoryMembers", Self::CategoryMembers),
    ];

    /// Returns the parameters that this list takes besides those that all do.
    fn own_parameters(self) -> &'static [&'static str] {
        match self {
            Self::Referring | Self::Referred => &["page"],
            Self::Undefined | Self::Unused => &[],
            Self::RecentChanges => &["since"],
            Self::Index => &["prefix"],
            Self::CategoryMembers => &["category", "page"],
        }
    }

    /// Returns the list's pages, in the namespaces that the directive names if it names any.
    async fn pages_in_namespaces(self, call: &Call<'_>) -> Result<Pages> {
        let source = Source::new(call.site()).with_text(false);
        let Some(names) = call.directive().get("namespace") else {
            return self.pages(call, &source).await;
        };
        let mut namespaces = Vec::new();
        for name in names.split(',') {
            namespaces.push(parse_namespace(call.site().dialect(), name)?);
        }
        let source = source.namespaces(namespaces.clone());
        let pages = self.pages(call, &source).await?;
        // Not every list comes from the source.
        Ok(pages.keep(move |entry| Ok(namespaces.contains(&entry.title().namespace()))))
    }

    async fn pages(self, call: &Call<'_>, source: &Source) -> Result<Pages> {
        let subject = call.subject()?;
        match self {
            Self::Referring => Ok(call.graph().await?.referrers(&subject)),
            Self::Referred => Ok(call.graph().await?.refers_to(&subject)),
            Self::Undefined => Ok(call.graph().await?.uncreated()),
            Self::Unused => Ok(call.graph().await?.unreferenced()),
            Self::RecentChanges => recent_changes(call),
            Self::Index => source.with_prefix(call.directive().get("prefix").unwrap_or_default()),
            Self::CategoryMembers => Ok(source.category_members(&category(call)?)),
        }
    }
}

/// Returns the category that the directive names, or else the one on whose page it stands.
fn category(call: &Call<'_>) -> Result<Title> {
    let directive = call.directive();
    let category = match directive.get("category").or(directive.get("page")) {
        Some(name) => call.site().title_in(Namespace::CATEGORY, name)?,
        None => call.page().title().clone(),
    };
    if category.namespace() != Namespace::CATEGORY {
        return Err(Error::page(format!(
            "{category} is no category; give category='NAME'"
        )));
    }
    Ok(category)
}

/// Returns the pages that were changed lately. The account's own edits are left out, or each update
/// of the list would call for another.
fn recent_changes(call: &Call<'_>) -> Result<Pages> {
    let mut listing = Listing::of_changes("edit|new", "title");
    if let Some(account) = call.site().account() {
        listing = listing.with("excludeuser", account.name());
    }
    if let Some(days) = number::<u16>(call.directive(), "since")? {
        let since = call.page().read_at() - TimeDelta::days(days.into());
        listing = listing.with_time("end", since);
    }
    Ok(call.site().list(listing).limit(CHANGES_SEARCHED).unique())
}
