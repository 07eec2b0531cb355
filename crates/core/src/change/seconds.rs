//! MediaWiki tells the versions of a file, and deleted revisions, apart by their second alone.

use std::collections::HashMap;
use std::time::Duration;

use chrono::{DateTime, Utc};

use super::kind::Write;
use crate::backend::WriteError;
use crate::site::{Deleted, Page, Site};

/// Waits until the wiki's clock has surely left the second `time`.
pub(super) async fn wait_past(site: &Site, time: DateTime<Utc>) {
    let second = Duration::from_secs(1);
    if site.clock().since(time) < 2 * second {
        site.clock().sleep(second).await;
    }
}

/// Keeps a new page from sharing a second with one that this run has just deleted at its title.
/// Neither could come back without the other.
pub(super) async fn wait_to_create(page: &Page) {
    let site = page.site();
    if page.exists() || !site.has_written(page.title()) || !site.dialect().is_mediawiki() {
        return;
    }
    // An account that cannot see deleted revisions cannot restore them either.
    if let Ok(deleted) = site.deleted_revisions(page.title()).await
        && let Some(newest) = deleted.first()
    {
        wait_past(site, newest.timestamp).await;
    }
}

/// The API names a revision by its second. So another revision of that second would come back
/// too, which is harmless only if it is the account's own and begins no other page.
pub(super) fn check_seconds(
    write: &Write<'_>,
    chosen: &Deleted,
    deleted: &Deleted,
) -> Result<(), WriteError> {
    let by_second: HashMap<DateTime<Utc>, u64> = chosen
        .revisions
        .iter()
        .map(|it| (it.timestamp, it.id))
        .collect();
    for other in &deleted.revisions {
        let is_own = other.is_simulated() || other.is_by(write.site().account_name());
        if let Some(wanted) = by_second.get(&other.timestamp)
            && (!is_own || (other.parent.is_none() && other.id > *wanted))
            && !chosen.revisions.contains(other)
        {
            let reason = format!(
                "Revision {wanted} cannot come back without revision {} of the same second, \
                 which is to stay deleted.",
                other.id
            );
            return Err(write.refusal("samesecond", reason).into());
        }
    }
    Ok(())
}
