//! This module points links at the archives that their threads went to, for `-fixlinks`.

use std::collections::HashMap;
use std::slice;

use rwb::wikitext::{Anchor, Document, Edits, Link, Title, split_anchor};
use rwb::{Outcome, Page, Pages, Result, Site, Source};

use super::placement::Move;
use super::plan::Plan;
use super::talk_page::TalkPage;

/// A `LinkFixer` updates the links to the headings of one talk page.
struct LinkFixer {
    /// These are the talk page's title, and then those of the redirects to it.
    names: Vec<Title>,
    /// These redirects are to lead to an archive, and so no longer to the headings that stay.
    retargeted: Vec<Title>,
    new_places: NewPlaces,
    summary: String,
}

/// This maps the anchor that a heading had on the talk page to where that heading is now.
type NewPlaces = HashMap<Anchor, Place>;

/// A place is a heading on some page.
#[derive(Clone)]
struct Place {
    page: Title,
    anchor: Anchor,
}

/// A `HeadingAnchor` is the anchor of the heading that begins at the byte `start`.
struct HeadingAnchor {
    start: usize,
    /// This is `None` if only the wiki can tell it, such as for a heading with a template in it.
    anchor: Option<Anchor>,
}

/// Adds to `outcome` the edits of the pages that link to a heading that `plan` moves.
pub(super) async fn fix(outcome: Outcome, talk: TalkPage<'_>, plan: &Plan<'_>) -> Result<Outcome> {
    let new_places = new_places(talk, plan);
    if new_places.is_empty() {
        return Ok(outcome);
    }
    let aliases = talk.site.aliases(slice::from_ref(talk.title())).await?;
    let names = aliases.concat();
    let pages = linking_pages(talk.site, &names, plan);
    let fixer = LinkFixer {
        retargeted: redirects_to_moved_headings(talk, &names, &new_places).await?,
        names,
        new_places,
        summary: talk.summary("archivebot-links"),
    };
    Ok(outcome.then(pages, move |page, site| fixer.treat(page, site)))
}

/// Returns the pages that may link to the talk page by one of its `names`.
fn linking_pages(site: &Site, names: &[Title], plan: &Plan<'_>) -> Pages {
    let source = Source::new(site).with_text(false);
    let mut lists: Vec<Pages> = names.iter().map(|name| source.backlinks(name)).collect();
    // The wiki's lists lag behind the edits just made, and leave out links within a page.
    let mut unlisted = names.to_vec();
    unlisted.extend(plan.edited_archives());
    lists.push(Pages::from_titles(unlisted.into_iter().map(Ok)));
    Pages::union(lists)
}

/// Returns the redirects among `names` that lead to a heading that leaves the talk page.
async fn redirects_to_moved_headings(
    talk: TalkPage<'_>,
    names: &[Title],
    new_places: &NewPlaces,
) -> Result<Vec<Title>> {
    let redirects: Vec<Title> = names.iter().skip(1).cloned().collect();
    let mut found = Vec::new();
    for redirect in talk.site.pages(redirects).await? {
        let document = talk.site.scan(redirect.text());
        if let Some(anchor) = document.links().next().and_then(Link::anchor)
            && let Some(place) = new_places.get(&anchor)
            && place.page != *talk.title()
        {
            found.push(redirect.title().clone());
        }
    }
    Ok(found)
}

/// Returns the new place of each heading that moves, and of each that stays but gets another
/// anchor, as `Topic 2` does when the first `Topic` has gone.
fn new_places(talk: TalkPage<'_>, plan: &Plan<'_>) -> NewPlaces {
    let Some(edit) = &plan.talk_page_edit else {
        return NewPlaces::new();
    };
    let mut staying = heading_anchors(&talk.site.scan(edit.text())).into_iter();
    let archived = archived_anchors(talk, plan);
    let mut by_anchor = NewPlaces::new();
    let mut by_legacy_anchor = NewPlaces::new();
    for old in heading_anchors(&talk.site.scan(talk.text())) {
        let moved = plan.placement.move_at(old.start);
        let page = moved.map_or(talk.title(), |moved| moved.archive.title());
        let new_anchor = match moved {
            Some(_) => archived.get(&old.start).cloned(),
            None => staying.next().and_then(|heading| heading.anchor),
        };
        if let Some(old_anchor) = old.anchor
            && let Some(anchor) = new_anchor
        {
            let page = page.clone();
            let place = Place { page, anchor };
            by_legacy_anchor.insert(old_anchor.legacy(), place.clone());
            by_anchor.insert(old_anchor, place);
        }
    }
    // A heading's own anchor wins over the legacy spelling of another's.
    let mut places = by_legacy_anchor;
    places.extend(by_anchor);
    places.retain(|old, place| !place.is_reached_by(talk.title(), old));
    places
}

impl Place {
    /// Returns whether a link to this page and anchor leads here.
    fn is_reached_by(&self, page: &Title, anchor: &Anchor) -> bool {
        self.page == *page && (self.anchor == *anchor || self.anchor.legacy() == *anchor)
    }
}

/// Returns the anchor that each moved heading has in its archive, by the byte at which it began on
/// the talk page.
fn archived_anchors(talk: TalkPage<'_>, plan: &Plan<'_>) -> HashMap<usize, Anchor> {
    let mut by_archive: HashMap<&Title, Vec<&Move>> = HashMap::new();
    for moved in plan.placement.moves.values() {
        let title = moved.archive.title();
        by_archive.entry(title).or_default().push(moved);
    }
    let mut anchors = HashMap::new();
    for moves in by_archive.values() {
        anchors.extend(anchors_in_one_archive(talk, plan, moves));
    }
    anchors
}

/// Does the same for `moves` that all go to one archive.
fn anchors_in_one_archive(
    talk: TalkPage<'_>,
    plan: &Plan<'_>,
    moves: &[&Move],
) -> HashMap<usize, Anchor> {
    let mut anchors = HashMap::new();
    let Some(first) = moves.first() else {
        return anchors;
    };
    let archive = talk.site.scan(plan.text_of(&first.archive));
    let headings = heading_anchors(&archive);
    let mut starts_by_text: HashMap<&str, Vec<usize>> = HashMap::new();
    for thread in archive.threads(first.level) {
        let starts = starts_by_text.entry(thread.text().trim_ascii_end());
        starts.or_default().push(thread.span().start);
    }
    // Of identical threads, the last in the archive are the ones that have just come.
    for moved in moves.iter().rev() {
        let text = talk.text()[moved.span.clone()].trim_ascii_end();
        let Some(start) = starts_by_text.get_mut(text).and_then(Vec::pop) else {
            continue;
        };
        let from = headings.partition_point(|heading| heading.start < start);
        let to = headings.partition_point(|heading| heading.start < start + text.len());
        for heading in &headings[from..to] {
            if let Some(anchor) = &heading.anchor {
                let offset_in_thread = heading.start - start;
                anchors.insert(moved.span.start + offset_in_thread, anchor.clone());
            }
        }
    }
    anchors
}

fn heading_anchors(document: &Document<'_>) -> Vec<HeadingAnchor> {
    let mut anchors = Vec::new();
    for (heading, anchor) in document.anchors() {
        let start = heading.span().start;
        anchors.push(HeadingAnchor { start, anchor });
    }
    anchors
}

impl LinkFixer {
    fn treat(&self, page: &Page, site: &Site) -> Result<Outcome> {
        let document = site.scan(page.text());
        let mut edits = Edits::new();
        for part in document.with_rendered_tags() {
            for link in part.links() {
                if let Some(target) = self.new_target(link, page) {
                    edits.replace(link.target_span(), target);
                }
            }
        }
        if edits.is_empty() {
            return Ok(Outcome::unchanged());
        }
        let text = edits.apply(page.text())?;
        Ok(page.edit(text).summary(&self.summary).into())
    }

    /// Returns the target that `link` on `page` must get, if it would otherwise miss its heading.
    /// As much as possible stays as it was written.
    fn new_target(&self, link: Link<'_>, page: &Page) -> Option<String> {
        let old_anchor = link.anchor()?;
        let old_page = link.page_from(page.title())?;
        if !self.names.contains(&old_page) {
            return None;
        }
        let talk_page = self.names.first()?;
        let is_retargeted = self.retargeted.contains(&old_page);
        let place = match self.new_places.get(&old_anchor) {
            Some(place) => place.clone(),
            // The heading stays, but the redirect will no longer lead to its page.
            None if is_retargeted => Place {
                page: talk_page.clone(),
                anchor: old_anchor.clone(),
            },
            None => return None,
        };

        let written = &page.text()[link.target_span()];
        let (written_name, _) = split_anchor(written);
        let mut target = if place.page == *talk_page && !is_retargeted {
            written_name.to_owned()
        } else {
            place.page.link().trim_matches(['[', ']']).to_owned()
        };
        if place.anchor == old_anchor {
            target.push_str(&written[written_name.len()..]);
        } else {
            target.push('#');
            target.push_str(&place.anchor.wikitext());
        }
        Some(target)
    }
}
