//! `-hist`: a category page's history as a table on the new category's talk page.

use rwb::wikitext::{Title, escape};
use rwb::{Account, Job, Outcome, Page, Pages, Policy, Result, Revision};

use super::MESSAGES;

const MOST_REVISIONS: usize = 500;

pub(super) async fn post(job: &mut Job, old: &Title, new: &Title) -> Result<()> {
    let site = job.site().await?;
    // A page that was moved has taken its history along, and left one revision at most.
    let account = site.account().map(Account::name);
    let was_moved = site
        .page(old)
        .await?
        .revision()
        .is_none_or(|left| left.parent().is_none() && left.user() == account);
    let history = site
        .history(if was_moved { new } else { old }, None, MOST_REVISIONS)
        .await?;

    let summary = site.translate(
        MESSAGES,
        "category-history",
        &[("category", old.link().into())],
    );
    let heading = format!("== {summary} ==");
    let treat = async |talk: &Page| {
        if history.is_empty() || talk.text().lines().any(|line| line == heading) {
            return Ok(Outcome::unchanged());
        }
        let text = format!("{}\n\n{heading}\n{}", talk.text(), table(&history));
        Ok(talk.edit(text.trim_start()).summary(&summary).into())
    };
    let talk = Pages::of(site.dialect().talk_page(new));
    job.treat(Policy::default().missing(true).asks(false), talk, treat)
        .await?;
    Ok(())
}

/// A move that has only been previewed has no number to show yet.
fn table(history: &[Revision]) -> String {
    let mut lines = vec!["{| class=\"wikitable\"".to_owned()];
    for revision in history.iter().filter(|revision| !revision.is_simulated()) {
        let time = revision.timestamp().format("%F %R");
        let user = escape(revision.user().unwrap_or_default());
        let summary = escape(revision.summary().unwrap_or_default());
        lines.push(format!(
            "|-\n| {} || {time} || {user} || {summary}",
            revision.id()
        ));
    }
    lines.push("|}".to_owned());
    lines.join("\n")
}
