//! The redirects and the links that point at a category's old name.

use std::slice;

use rwb::wikitext::{LinkTarget, Namespace, Title};
use rwb::{Change, Listing, Refusal, Result, Site};

use super::moving::{CategoryPages, Renaming};

/// So many pages are named in one message.
const MOST_NAMED: usize = 20;

/// What points at an old name.
#[derive(Default)]
pub(super) struct Referrers {
    /// The redirects that can be made to lead to the new name.
    mendable: Vec<Mendable>,
    /// The other redirects.
    redirects: Vec<Title>,
    links: Vec<Title>,
}

/// A redirect to an old name that has a new one.
struct Mendable {
    title: Title,
    from: Title,
    to: Title,
}

impl Referrers {
    /// Finds what points at the `old` pages of `renaming`.
    pub async fn of(renaming: &Renaming<'_>, old: &CategoryPages) -> Result<Self> {
        let context = renaming.context;
        let from = old.page.title();
        let to = renaming.pair.only_target();
        let (hard, links) = futures::try_join!(
            backlinks(&context.site, from, true),
            backlinks(&context.site, from, false)
        )?;
        let mut found = Self::default();
        found.add_redirects(hard, from, to);

        // To the wiki, a soft redirect is a category with a link.
        let (categories, links): (Vec<Title>, _) = links
            .into_iter()
            .partition(|title| title.namespace() == Namespace::CATEGORY);
        found.links = links;
        for page in context.site.pages(categories).await? {
            let redirect = context.redirects.redirect_on(&page);
            if redirect.is_some_and(|redirect| redirect.target.as_ref() == Some(from)) {
                found.add_redirects(vec![page.title().clone()], from, to);
            } else {
                found.links.push(page.title().clone());
            }
        }
        if let Some(talk) = &old.talk
            && let Some(new_talk) = talk.redirect_target()
        {
            let redirects = backlinks(&context.site, talk.title(), true).await?;
            found.add_redirects(redirects, talk.title(), Some(&new_talk));
        }
        Ok(found)
    }

    /// Tells the operator what points at `old`, which is about to be deleted.
    pub fn tell(&self, old: &Title) {
        if !self.mendable.is_empty() {
            let titles: Vec<Title> = self.mendable.iter().map(|one| one.title.clone()).collect();
            tracing::info!(
                "These redirects to {old} get the new name: {}",
                named(&titles)
            );
        }
        if !self.redirects.is_empty() {
            tracing::warn!(
                "these redirects to {old} will lead nowhere: {}",
                named(&self.redirects)
            );
        }
        if !self.links.is_empty() {
            tracing::warn!(
                "these pages link to {old}, and are not changed: {}",
                named(&self.links)
            );
        }
    }

    /// The edits that make the redirects lead to the new name, but for those that met `refusals`.
    pub async fn retargeting(
        &self,
        renaming: &Renaming<'_>,
        refusals: &[Refusal],
    ) -> Result<Vec<Change>> {
        let context = renaming.context;
        let pages = context
            .site
            .pages(self.mendable.iter().map(|one| one.title.clone()))
            .await?;
        let mut edits = Vec::new();
        for (Mendable { title, from, to }, page) in self.mendable.iter().zip(pages) {
            if let Some(redirect) = context.redirects.redirect_on(&page)
                && redirect.target.as_ref() == Some(from)
                && !refusals.iter().any(|refusal| refusal.title() == title)
            {
                edits.push(
                    page.edit(redirect.retargeted(page.text(), to)?)
                        .summary(renaming.summary())
                        .into(),
                );
            }
        }
        Ok(edits)
    }

    fn add_redirects(&mut self, titles: Vec<Title>, from: &Title, to: Option<&Title>) {
        for title in titles {
            match to {
                Some(to) if *to != title => self.mendable.push(Mendable {
                    title,
                    from: from.clone(),
                    to: to.clone(),
                }),
                _ => self.redirects.push(title),
            }
        }
    }
}

/// The pages that link to just `title`, and that are redirects or are not.
async fn backlinks(site: &Site, title: &Title, are_redirects: bool) -> Result<Vec<Title>> {
    let target = title.clone();
    let listing = Listing::new("backlinks", "bl")
        .with("title", title)
        .with(
            "filterredir",
            if are_redirects {
                "redirects"
            } else {
                "nonredirects"
            },
        )
        .mentioning(slice::from_ref(title))
        .offline(move |page| {
            let links_there = page.redirect_target().as_ref() == Some(&target)
                || page.links().contains(&LinkTarget::Page(target.clone()));
            links_there && page.is_redirect() == are_redirects
        });
    let mut titles = site.list(listing).titles().await?;
    titles.retain(|found| found != title);
    Ok(titles)
}

fn named(titles: &[Title]) -> String {
    let mut names: Vec<String> = titles
        .iter()
        .take(MOST_NAMED)
        .map(Title::to_string)
        .collect();
    if titles.len() > MOST_NAMED {
        names.push(format!("and {} more", titles.len() - MOST_NAMED));
    }
    names.join(", ")
}
