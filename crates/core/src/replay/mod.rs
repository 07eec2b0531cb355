//! Runs whose changes come from a record and not from a bot: applying a plan, and undoing a run.

mod apply;
mod contributions;
mod inverse;
mod undo;

use rwb_wikitext::Title;

use crate::site::Saved;
use crate::stored::Step;
use crate::{Account, Result, Revision, Site};

/// How far back a page's history is searched for a write.
const REVISIONS_SEARCHED: usize = 500;

/// The edit that `user` made for `step`, if it is their latest to that page.
async fn own_edit(site: &Site, step: &Step, user: Option<&str>) -> Result<Option<Saved>> {
    let latest = site
        .history(
            &step.page.title(site.dialect()),
            user.or(site.account().map(Account::name)),
            1,
        )
        .await?
        .pop();
    Ok(latest
        .filter(|edit| Some(edit.id) > step.base && edit.has_summary(&step.summary))
        .map(|edit| Saved {
            revision: edit.id,
            parent: edit.parent,
        }))
}

/// Whether the page at `title` is the one that has the revision `id`, wherever it has been moved.
async fn has_revision(site: &Site, title: &Title, id: Option<u64>) -> Result<bool> {
    Ok(site
        .history(title, None, REVISIONS_SEARCHED)
        .await?
        .iter()
        .map(Revision::id)
        .any(|found| Some(found) == id))
}
