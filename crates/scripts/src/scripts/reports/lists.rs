//! The plugins that list pages.

use chrono::TimeDelta;
use rwb::wikitext::Namespace;
use rwb::{Account, Error, Listing, Pages, Result, Source, parse_namespace};

use super::call::number;
use super::{Call, Plugin};

const USUAL_LENGTH: usize = 100;
const GREATEST_LENGTH: usize = 5000;
/// So many changes are looked at for one list, whose namespaces may match none of them.
const CHANGES_SEARCHED: usize = 10 * GREATEST_LENGTH;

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
        let asked = number::<usize>(call.directive(), "max")?;
        let most = asked.unwrap_or(USUAL_LENGTH).min(GREATEST_LENGTH);
        let parse = |list: &str| {
            list.split(',')
                .map(|name| parse_namespace(call.site().dialect(), name))
                .collect()
        };
        let namespaces: Option<Vec<Namespace>> =
            call.directive().get("namespace").map(parse).transpose()?;
        let source = namespaces.clone().into_iter().fold(
            Source::new(call.site()).with_text(false),
            Source::namespaces,
        );
        let pages = self.pages(call, &source).await?.keep(move |entry| {
            Ok(namespaces
                .as_ref()
                .is_none_or(|allowed| allowed.contains(&entry.title().namespace())))
        });
        let titles = pages.limit(most + 1).titles().await?;
        // Whoever asks for five expects five, but a list that rwb cuts short must say so.
        let more = (titles.len() > most && asked != Some(most)).then(|| "* …".to_owned());
        let lines = titles
            .iter()
            .take(most)
            .map(|title| format!("* {}", title.link()));
        Ok(lines.chain(more).collect::<Vec<_>>().join("\n"))
    }
}

impl List {
    pub const ALL: [(&str, Self); 7] = [
        ("ReferringPages", Self::Referring),
        ("ReferredPages", Self::Referred),
        ("UndefinedPages", Self::Undefined),
        ("UnusedPages", Self::Unused),
        ("RecentChanges", Self::RecentChanges),
        ("Index", Self::Index),
        ("CategoryMembers", Self::CategoryMembers),
    ];

    fn own_parameters(self) -> &'static [&'static str] {
        match self {
            Self::Referring | Self::Referred => &["page"],
            Self::Undefined | Self::Unused => &[],
            Self::RecentChanges => &["since"],
            Self::Index => &["prefix"],
            Self::CategoryMembers => &["category", "page"],
        }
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
            Self::CategoryMembers => {
                let name = ["category", "page"]
                    .iter()
                    .find_map(|name| call.directive().get(name));
                let category = name.map_or(Ok(subject), |name| {
                    call.site().title_in(Namespace::CATEGORY, name)
                })?;
                if category.namespace() != Namespace::CATEGORY {
                    return Err(Error::page(format!(
                        "{category} is no category; give category='NAME'"
                    )));
                }
                Ok(source.category_members(&category))
            }
        }
    }
}

/// The account's own edits are left out, or each update of the list would call for another.
fn recent_changes(call: &Call<'_>) -> Result<Pages> {
    let mut listing = Listing::of_changes("edit|new", "title");
    if let Some(account) = call.site().account().map(Account::name) {
        listing = listing.with("excludeuser", account);
    }
    if let Some(days) = number::<u16>(call.directive(), "since")? {
        let since = call.page().read_at() - TimeDelta::days(days.into());
        listing = listing.with_time("end", since);
    }
    Ok(call.site().list(listing).limit(CHANGES_SEARCHED).unique())
}
