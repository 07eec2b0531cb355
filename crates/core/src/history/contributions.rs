//! An account's writes as the wiki records them, for a host that keeps no journal.

use chrono::{DateTime, Utc};
use futures::TryStreamExt;
use serde_json::{Value, json};

use super::{Fate, JournalGroup, UndoSummary, Written};
use crate::backend::Receipt;
use crate::change::Step;
use crate::error::Result;
use crate::facts::{FileKey, Listing, LogEntry, LogFilter, Name, Record};
use crate::site::Site;

/// The order in which rwb works, for writes of one second, which the wiki does not put in order.
const USUAL_ORDER: [&str; 3] = ["restore", "move", "edit"];

/// What the account did in some time.
#[derive(Default)]
pub(crate) struct Contributions {
    /// One write in each, oldest first.
    pub groups: Vec<JournalGroup>,
    /// What it did that the wiki's record is not enough to take back.
    pub irreversible: Vec<String>,
}

/// A write with its time.
struct Dated {
    time: DateTime<Utc>,
    rank: usize,
    write: Written,
}

/// What the account of `site` did between two times, apart from writes whose summary ends in
/// `own_summary`. So an undo that is run again finishes its work, and does not take that back.
pub(crate) async fn contributions(
    site: &Site,
    since: DateTime<Utc>,
    until: DateTime<Utc>,
    own_summary: &str,
) -> Result<Contributions> {
    let account = site.account_name();
    let edits = Listing::new("usercontribs", "uc")
        .with("prop", "ids|title|timestamp|comment")
        .with("user", account)
        .with("dir", "newer")
        .with_time("start", since)
        .with_time("end", until);
    let edits: Vec<Record> = site.records(&edits).try_collect().await?;
    let filter = LogFilter::default()
        .user(account)
        .since(since)
        .until(until)
        .oldest_first();
    let entries: Vec<LogEntry> = site.log(&filter).try_collect().await?;

    let mut found = Contributions::default();
    let mut writes = Vec::new();
    // A page that was created and taken back is in the deletion log alone, and is not to be restored.
    let taken_back = UndoSummary::TakeBack.on(site);
    for entry in &entries {
        let comment = entry.comment().unwrap_or_default();
        if comment.ends_with(own_summary) || (entry.kind() == "delete" && comment == taken_back) {
            continue;
        }
        match logged_action(site, entry).await? {
            Some(action) => writes.extend(dated(site, entry.record(), action, Receipt::default())),
            None => found.irreversible.extend(irreversible(entry)),
        }
    }
    for edit in &edits {
        let is_own = edit
            .text("comment")
            .is_some_and(|comment| comment.ends_with(own_summary));
        if is_own || entries.iter().any(|entry| is_made_by(entry, edit)) {
            continue;
        }
        let parent = edit.number("parentid").filter(|&parent| parent != 0);
        let receipt = Receipt::of_edit(edit.number("revid").unwrap_or_default(), parent);
        writes.extend(dated(
            site,
            edit,
            json!({"action": "edit", "minor": false}),
            receipt,
        ));
    }

    writes.sort_by_key(|dated| (dated.time, dated.rank));
    for Dated { write, .. } in writes {
        found.groups.push(JournalGroup {
            wiki: site.id(),
            page: write.step.basis.page.clone(),
            provenance: None,
            changes: vec![write],
        });
    }
    Ok(found)
}

/// Whether `edit` is the first revision of a page that the logged move or upload made.
fn is_made_by(entry: &LogEntry, edit: &Record) -> bool {
    ["move", "upload"].contains(&entry.kind())
        && edit.number("parentid") == Some(0)
        && ["title", "timestamp"]
            .iter()
            .all(|field| entry.record().text(field) == edit.text(field))
}

/// The action of `entry`, as a journal would have it.
async fn logged_action(site: &Site, entry: &LogEntry) -> Result<Option<Value>> {
    let details = entry.details();
    Ok(Some(match (entry.kind(), entry.action()) {
        ("move", _) => {
            json!({"action": "move", "to": entry.target().map(Name::from), "redirect": true})
        }
        ("delete", "delete") => json!({"action": "delete"}),
        ("delete", "restore") => json!({"action": "restore"}),
        ("pagelang", _) => {
            let [from, to] = ["oldlanguage", "newlanguage"]
                .map(|name| details[name].as_str().unwrap_or_default());
            json!({"action": "language", "from": from.trim_end_matches("[def]"), "to": to.trim_end_matches("[def]")})
        }
        ("upload", _) => return uploaded(site, entry).await,
        _ => return Ok(None),
    }))
}

/// The upload that `entry` tells of, if the file still has that version.
async fn uploaded(site: &Site, entry: &LogEntry) -> Result<Option<Value>> {
    let Some(title) = entry.title() else {
        return Ok(None);
    };
    let history = site.file_history(title).await?;
    let mut from_then = history
        .iter()
        .skip_while(|version| entry.details()["img_timestamp"] != json!(version.timestamp()));
    let Some(version) = from_then.next() else {
        return Ok(None);
    };
    let replaces: Option<&FileKey> = from_then.next().map(|older| &older.key);
    let file = json!({"path": "", "sha1": version.sha1(), "size": version.size()});
    Ok(Some(
        json!({"action": "upload", "file": file, "replaces": replaces}),
    ))
}

fn irreversible(entry: &LogEntry) -> Option<String> {
    let title = entry.title()?;
    match (entry.kind(), entry.action()) {
        // A move has taken the protection along, and moving back does the same.
        ("protect", "move_prot") => None,
        ("protect", _) => Some(format!(
            "{title}: its protection stays, since only a journal says what it was before"
        )),
        _ => None,
    }
}

/// The write that `record` tells of, which made `action`.
fn dated(site: &Site, record: &Record, mut action: Value, receipt: Receipt) -> Option<Dated> {
    let rank = USUAL_ORDER
        .iter()
        .position(|name| action["action"] == *name);
    action["wiki"] = json!(site.id());
    action["page"] = json!(Name::from(&record.title(site.dialect())?));
    action["base"] = json!(receipt.parent);
    action["summary"] = json!(record.text("comment").unwrap_or_default());
    let write = Written {
        step: serde_json::from_value::<Step>(action).ok()?,
        account: site.account_name().to_owned(),
        excerpts: Vec::new(),
        fate: Fate::Saved(receipt),
    };
    Some(Dated {
        time: record.time("timestamp")?,
        rank: rank.unwrap_or(USUAL_ORDER.len()),
        write,
    })
}
