//! `-hist`: a category page's history as a table on the new category's talk page.

use std::fmt::Write;

use rwb_core::internal::Runner;
use rwb_core::{Outcome, Page, Pages, Policy, Result, Revision};
use rwb_wikitext::{Title, escape};

const MOST_REVISIONS: usize = 500;

pub(super) async fn post(runner: &mut Runner, old: &Title, new: &Title) -> Result<()> {
    let site = runner.site().clone();
    // A page that was moved has taken its history along.
    let was_moved = site.page(old).await?.revision().is_none_or(|newest| {
        newest.parent().is_none() && newest.user() == site.account().map(rwb_core::Account::name)
    });
    let history = site
        .history(if was_moved { new } else { old }, None, MOST_REVISIONS)
        .await?;
    let heading = format!(
        "== {} ==",
        site.summary("category-history", &[("category", old.link().into())])
    );
    let treat = async |talk: &Page| {
        if history.is_empty() || talk.text().lines().any(|line| line == heading) {
            return Ok(Outcome::unchanged());
        }
        let text = format!("{}\n\n{heading}\n{}", talk.text(), table(&history));
        Ok(talk
            .edit(text.trim_start())
            .summary(heading.trim_matches(['=', ' ']))
            .into())
    };
    let talk = Pages::from_titles(site.dialect().talk_page(new).map(Ok));
    runner
        .run_with(Policy::default().missing(true).asks(false), talk, treat)
        .await
        .map(drop)
}

fn table(history: &[Revision]) -> String {
    let mut table = "{| class=\"wikitable\"\n".to_owned();
    for revision in history {
        let [user, summary] =
            [revision.user(), revision.summary()].map(|text| escape(text.unwrap_or_default()));
        writeln!(
            table,
            "|-\n| {} || {} || {user} || {summary}",
            revision.id(),
            revision.timestamp().format("%F %R")
        )
        .ok();
    }
    table + "|}"
}
