//! `-fixlinks`: pointing links at the archives that their threads went to.

use std::collections::HashMap;
use std::slice;

use rwb::wikitext::{Anchor, Document, Edits, Link, Title, split_anchor};
use rwb::{Outcome, Page, Pages, Result, Site, Source};

use super::MESSAGES;
use super::board::Board;
use super::plan::Plan;

/// Where the headings of one talk page are now, by their old anchors.
struct Forwarding {
    /// The page, then the redirects to it.
    names: Vec<Title>,
    /// The redirects that are to lead to an archive, and so no longer to the headings that stay.
    retargeted: Vec<Title>,
    places: HashMap<Anchor, (Title, Anchor)>,
    summary: String,
}

/// Adds the edits of the pages that link to a heading that `plan` moves.
pub(super) async fn fix(
    outcome: Outcome,
    Board { site, page, .. }: &Board<'_>,
    plan: &Plan<'_>,
) -> Result<Outcome> {
    let places = new_places(site, page, plan);
    if places.is_empty() {
        return Ok(outcome);
    }
    let names = site.aliases(slice::from_ref(page.title())).await?.concat();
    // The wiki's lists lag behind the edits just made, and leave out links within the page.
    let known = names
        .iter()
        .chain(plan.archives.iter().map(|(title, _)| title))
        .cloned()
        .map(Ok)
        .collect::<Vec<_>>();
    let source = Source::new(site).with_text(false);
    let linking: Vec<Pages> = names
        .iter()
        .map(|name| source.backlinks(name))
        .chain([Pages::from_titles(known)])
        .collect();
    let summary = site.translate(
        MESSAGES,
        "archivebot-links",
        &[("page", page.title().link().into())],
    );
    let moves_away = |redirect: &Page| {
        let anchor = site
            .scan(redirect.text())
            .links()
            .next()
            .and_then(Link::anchor);
        anchor
            .and_then(|anchor| places.get(&anchor))
            .is_some_and(|(title, _)| title != page.title())
    };
    let redirects = site
        .pages(names.iter().skip(1).cloned().collect::<Vec<_>>())
        .await?;
    let retargeted = redirects
        .iter()
        .filter(|redirect| moves_away(redirect))
        .map(|redirect| redirect.title().clone())
        .collect();
    let forwarding = Forwarding {
        names,
        retargeted,
        places,
        summary,
    };
    Ok(outcome.then(Pages::union(linking), move |page, site| {
        forwarding.treat(page, site)
    }))
}

/// Of each heading that moves, and of each that stays but loses its number as a repeat.
fn new_places(site: &Site, page: &Page, plan: &Plan<'_>) -> HashMap<Anchor, (Title, Anchor)> {
    let Some(edit) = &plan.page else {
        return HashMap::new();
    };
    let mut staying = anchors(&site.scan(edit.text()))
        .into_iter()
        .map(|(_, anchor)| anchor);
    let moved = archived_anchors(site, page, plan);
    let mut places = Vec::new();
    for (start, old) in anchors(&site.scan(page.text())) {
        let new = match plan.placement.holding(start) {
            Some(thread) => moved
                .get(&start)
                .map(|anchor| (thread.archive.title().clone(), anchor.clone())),
            None => staying
                .next()
                .flatten()
                .map(|anchor| (page.title().clone(), anchor)),
        };
        places.extend(old.zip(new));
    }
    let legacy: Vec<_> = places
        .iter()
        .map(|(old, new)| (old.legacy(), new.clone()))
        .collect();
    // A heading's own name wins over another's older spelling.
    let mut places: HashMap<_, _> = legacy.into_iter().chain(places).collect();
    places
        .retain(|old, (title, new)| title != page.title() || (old != new && *old != new.legacy()));
    places
}

/// The anchor that each moved heading has in its archive, by where it began on the page.
fn archived_anchors(site: &Site, page: &Page, plan: &Plan<'_>) -> HashMap<usize, Anchor> {
    let (mut found, mut by_archive) = (HashMap::new(), HashMap::<_, Vec<_>>::new());
    for moved in plan.placement.moved.values() {
        by_archive
            .entry(moved.archive.title())
            .or_default()
            .push(moved);
    }
    for threads in by_archive.values() {
        let Some(first) = threads.first() else {
            continue;
        };
        let document = site.scan(plan.text_of(&first.archive));
        let (anchors, mut starts) = (anchors(&document), HashMap::<_, Vec<usize>>::new());
        for thread in document.threads(first.level) {
            starts
                .entry(thread.text().trim_ascii_end())
                .or_default()
                .push(thread.span().start);
        }
        // Of identical threads, the last in the archive are the ones that have just come.
        for moved in threads.iter().rev() {
            let text = page.text()[moved.span.clone()].trim_ascii_end();
            let Some(start) = starts.get_mut(text).and_then(Vec::pop) else {
                continue;
            };
            let inside = anchors[anchors.partition_point(|(at, _)| *at < start)..]
                .iter()
                .take_while(|(at, _)| *at < start + text.len());
            found.extend(
                inside.filter_map(|(at, anchor)| {
                    Some((moved.span.start + at - start, anchor.clone()?))
                }),
            );
        }
    }
    found
}

/// By where their headings begin.
fn anchors(document: &Document<'_>) -> Vec<(usize, Option<Anchor>)> {
    document
        .anchors()
        .into_iter()
        .map(|(heading, anchor)| (heading.span().start, anchor))
        .collect()
}

impl Forwarding {
    fn treat(&self, page: &Page, site: &Site) -> Result<Outcome> {
        let mut edits = Edits::new();
        for link in site
            .scan(page.text())
            .with_rendered_tags()
            .iter()
            .flat_map(Document::links)
        {
            if let Some(target) = self.new_target(link, page) {
                edits.replace(link.target_span(), target);
            }
        }
        Ok(if edits.is_empty() {
            Outcome::unchanged()
        } else {
            page.edit(edits.apply(page.text())?)
                .summary(&self.summary)
                .into()
        })
    }

    fn new_target(&self, link: Link<'_>, page: &Page) -> Option<String> {
        let (old, written) = (link.anchor()?, &page.text()[link.target_span()]);
        let (name, _) = split_anchor(written);
        let (target, fragment) = (link.page_from(page.title())?, &written[name.len()..]);
        let (talk_page, is_retargeted) = (self.names.first()?, self.retargeted.contains(&target));
        let (title, new) = match self
            .places
            .get(&old)
            .filter(|_| self.names.contains(&target))
        {
            Some((title, new)) => (title, new),
            None => is_retargeted.then_some((talk_page, &old))?,
        };
        let fragment = if *new == old {
            fragment.to_owned()
        } else {
            format!("#{}", new.wikitext())
        };
        let full_link = title.link();
        let name = if title == talk_page && !is_retargeted {
            name
        } else {
            full_link.trim_matches(['[', ']'])
        };
        Some(format!("{name}{fragment}"))
    }
}
