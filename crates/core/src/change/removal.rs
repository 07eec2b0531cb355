//! Taking away what a write has added, which is the inverse of several kinds.

use serde::{Deserialize, Serialize};

use super::contents::Contents;
use super::deletion::DeleteAction;
use super::protection::return_to;
use super::{Inverse, Kind, PastWrite};
use crate::error::Result;
use crate::facts::Revision;
use crate::site::Page;

/// What a page had before a write added to its history or gave it a file. It is just what deleting
/// the page would have taken, and comes back in the same way.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(transparent)]
pub(super) struct Earlier(DeleteAction);

impl Earlier {
    /// `None` if there is no page.
    pub async fn of(page: &Page) -> Result<Option<Self>> {
        if !page.exists() {
            return Ok(None);
        }
        Ok(Some(Self(DeleteAction::of_all(page).await?)))
    }
}

/// What takes away `page`, which a write made, and gives its title the protection that it had.
pub(super) fn removal(past: &PastWrite<'_>, page: &Page) -> Inverse {
    if past.site().lacks_right("delete") {
        let title = page.title();
        return Inverse::impossible(format!(
            "{title} is left for an administrator to delete, since this account may not"
        ));
    }
    let mut inverse = Inverse::of(page.delete(past.summary).even_with_members());
    inverse.extend(protecting_title(past, page));
    inverse
}

/// What takes `added` out of a page's history. The wiki deletes only whole pages, so that is done,
/// and the rest is brought back.
pub(super) async fn taking_out(mut added: Contents, past: &PastWrite<'_>) -> Result<Inverse> {
    let (page, title) = (past.page, past.title());
    if past.site().lacks_right("delete") || past.site().lacks_right("undelete") {
        let reason =
            format!("what the run added to {title} is left for an administrator to delete");
        return Ok(Inverse::impossible(reason));
    }
    // The inverse of a later write may add a version that nobody can name yet.
    let every_file = Contents::of_page(past.site(), title)
        .await?
        .without(&added)
        .files
        .is_empty();
    let deleted = past.site().deleted(title).await?;
    added
        .revisions
        .extend(deleted.revisions.iter().map(Revision::id));
    added
        .files
        .extend(deleted.files.into_iter().map(|file| file.key));

    let mut inverse = Inverse::of(page.delete(past.summary).even_with_members());
    inverse
        .changes
        .push(page.restore_all_but(added, every_file, past.summary).into());
    let mut deletion = DeleteAction::default();
    deletion.note_settings(page);
    inverse.extend(deletion.restoring_settings(page, past.summary));
    Ok(inverse)
}

/// What is left to do when all that a write added is gone. An undo may have been cut short after its
/// deletion, and then `earlier` is still to come back.
pub(super) async fn rest_of_removal(
    past: &PastWrite<'_>,
    earlier: Option<&Earlier>,
) -> Result<Inverse> {
    let page = past.page;
    let Some(Earlier(deletion)) = earlier else {
        if page.exists() || !page.own_protection().is_none() {
            return Ok(Inverse::default());
        }
        return Ok(protecting_title(past, page));
    };
    if !past.was_deleted_by_undo().await? {
        return Ok(Inverse::default());
    }
    deletion.inverse(past).await
}

/// What gives the title of `page` the protection that it had while there was no page.
fn protecting_title(past: &PastWrite<'_>, page: &Page) -> Inverse {
    let protection = &past.step.title_protection;
    if protection.is_none() {
        return Inverse::default();
    }
    return_to(protection, page, past.summary)
}
