//! An account's writes as the wiki records them, for a host that keeps no journal.

use chrono::{DateTime, Utc};
use futures::TryStreamExt;

use crate::site::Saved;
use crate::stored::{Action, Fate, Name, Step, Written};
use crate::{Listing, Record, Result, Site};

/// Oldest first.
pub(super) async fn between(
    site: &Site,
    account: &str,
    since: DateTime<Utc>,
    until: DateTime<Utc>,
) -> Result<Vec<Written>> {
    let read = async |listing: Listing| {
        site.records(
            &listing
                .with("user", account)
                .with("dir", "newer")
                .with_time("start", since)
                .with_time("end", until),
        )
        .try_collect::<Vec<Record>>()
        .await
    };
    let edits =
        read(Listing::new("usercontribs", "uc").with("prop", "ids|title|timestamp|comment"))
            .await?;
    let logged =
        read(Listing::new("logevents", "le").with("prop", "title|type|timestamp|comment|details"))
            .await?;
    let is_move_of = |entry: &Record, edit: &Record| {
        entry.text("type") == Some("move")
            && ["title", "timestamp"]
                .iter()
                .all(|field| entry.text(field) == edit.text(field))
    };
    let is_left_redirect = |edit: &&Record| {
        edit.number("parentid") == Some(0) && logged.iter().any(|entry| is_move_of(entry, edit))
    };
    // A page that was created and taken back is in the deletion log alone, and is not to be restored.
    let taken_back = site.summary("take-back", &[]);
    let is_taken_back = |entry: &&Record| {
        entry.text("type") == Some("delete") && entry.text("comment") == Some(&taken_back)
    };
    let records = logged
        .iter()
        .filter(|entry| !is_taken_back(entry))
        .chain(edits.iter().filter(|edit| !is_left_redirect(edit)));
    let mut writes: Vec<_> = records
        .filter_map(|record| Some((record.time("timestamp"), written(site, record)?)))
        .collect();
    // Within one second the wiki does not say which came first; this is the order in which rwb works.
    let rank = |write: &Written| match write.step.action {
        Action::Restore => 0,
        Action::Move { .. } => 1,
        Action::Edit { .. } | Action::Language { .. } | Action::Email { .. } => 2,
        Action::Delete => 3,
    };
    writes.sort_by_key(|(time, write)| (*time, rank(write)));
    Ok(writes.into_iter().map(|(_, write)| write).collect())
}

fn written(site: &Site, record: &Record) -> Option<Written> {
    let parent = record.number("parentid").filter(|&parent| parent != 0);
    let saved = record
        .number("revid")
        .map(|revision| Saved { revision, parent });
    let action = match (record.text("type"), record.text("action")) {
        (None, _) => Action::Edit {
            old: None,
            text: None,
            minor: false,
            notice: None,
            chained: false,
        },
        (Some("move"), _) => {
            let target = record
                .records("params")
                .pop()?
                .title_under("target_", site.dialect())?;
            Action::Move {
                to: Name::from(&target),
                redirect: true,
            }
        }
        (Some("pagelang"), _) => {
            let codes = record.records("params").pop()?;
            let code = |name| Some(codes.text(name)?.trim_end_matches("[def]").to_owned());
            Action::Language {
                from: code("oldlanguage")?,
                to: code("newlanguage")?,
            }
        }
        (Some("delete"), Some("delete")) => Action::Delete,
        (Some("delete"), Some("restore")) => Action::Restore,
        _ => return None,
    };
    let step = Step {
        page: Name::from(&record.title(site.dialect())?),
        base: parent,
        summary: record.text("comment").unwrap_or_default().to_owned(),
        action,
    };
    Some(Written {
        step,
        excerpts: Vec::new(),
        fate: Fate::Saved(saved),
    })
}
