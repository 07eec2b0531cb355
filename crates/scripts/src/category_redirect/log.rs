//! The two pages on which the bot reports.

use rwb_core::internal::Runner;
use rwb_core::{Outcome, Page, Pages, Policy, Result};
use rwb_wikitext::Title;

use crate::block::Block;
use crate::setting::own_subpage;

const LOG: Block = Block("category redirect log");
const REQUESTS: Block = Block("category edit requests");

/// Lines of wikitext.
#[derive(Default)]
pub(super) struct Log {
    actions: Vec<String>,
    problems: Vec<String>,
    requests: Vec<String>,
}

impl Log {
    pub fn action(&mut self, line: String) {
        self.actions.push(line);
    }

    pub fn problem(&mut self, category: &Title, problem: &str) {
        tracing::warn!("{category} is left, since {problem}");
        self.problems
            .push(format!("{} is left, since {problem}", category.link()));
    }

    pub fn request(&mut self, member: &Title, old: &Title, new: &Title) {
        tracing::info!("{member} is protected, so its move to {new} is left to an administrator");
        self.requests.push(format!(
            "* {}: {} → {}",
            member.link(),
            old.link(),
            new.link()
        ));
    }

    /// The log has the newest lines first. The requests are those that are open now, and the old ones unless it `has_seen_all`.
    pub async fn save(
        &self,
        runner: &mut Runner,
        most_lines: usize,
        has_seen_all: bool,
    ) -> Result<()> {
        let now = runner.site().clock().now().format("%F %R");
        let log = |old: &str| {
            // A problem that lasts is logged once.
            let news = self.actions.iter().chain(
                self.problems
                    .iter()
                    .filter(|problem| !old.contains(*problem)),
            );
            news.map(|line| format!("* {now} {line}"))
                .chain(old.lines().map(String::from))
                .take(most_lines)
                .collect()
        };
        rewrite(runner, LOG, log).await?;
        let requests = |old: &str| {
            let kept = old.lines().filter(|_| !has_seen_all).map(String::from);
            kept.chain(
                self.requests
                    .iter()
                    .filter(|line| has_seen_all || !old.contains(*line))
                    .cloned(),
            )
            .collect()
        };
        rewrite(runner, REQUESTS, requests).await
    }
}

/// The block is on the account's subpage of the same name.
async fn rewrite(
    runner: &mut Runner,
    block: Block,
    lines: impl Fn(&str) -> Vec<String>,
) -> Result<()> {
    let site = runner.site().clone();
    let treat = async |page: &Page| {
        let old = block.content(&site, page.text());
        let (new, summary) = (
            lines(old).join("\n"),
            site.summary("category-redirect-log", &[]),
        );
        Ok(if new == old {
            Outcome::unchanged()
        } else {
            page.edit(block.replaced(&site, page.text(), &new))
                .summary(summary)
                .into()
        })
    };
    let page = Pages::from_titles(own_subpage(&site, block.0)?.map(Ok));
    runner
        .run_with(Policy::default().missing(true), page, treat)
        .await
        .map(drop)
}
