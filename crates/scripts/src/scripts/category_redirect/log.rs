//! The two pages on which the bot reports.

use chrono::{DateTime, Utc};
use rwb::wikitext::Title;
use rwb::{Job, Outcome, Page, Pages, Policy, Result};

use super::MESSAGES;
use crate::shared::block::Block;
use crate::shared::setting::own_subpage;

const LOG: Block = Block("category redirect log");
const REQUESTS: Block = Block("category edit requests");

/// What one run has to report, as lines of wikitext.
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

    /// Saves the log, which keeps `most_lines`, and the requests. Those of earlier runs are
    /// dropped only if this one `has_seen_all` the categories.
    pub async fn save(&self, job: &mut Job, most_lines: usize, has_seen_all: bool) -> Result<()> {
        let now = job.site().await?.clock().now();
        rewrite(job, LOG, |old| self.log_lines(old, now, most_lines)).await?;
        rewrite(job, REQUESTS, |old| {
            self.request_lines(if has_seen_all { "" } else { old })
        })
        .await
    }

    /// The newest first. A problem that lasts is logged once.
    fn log_lines(&self, old: &str, now: DateTime<Utc>, most: usize) -> Vec<String> {
        let new_problems = self
            .problems
            .iter()
            .filter(|problem| !old.contains(*problem));
        let news = self.actions.iter().chain(new_problems);
        let mut lines: Vec<String> = news
            .map(|line| format!("* {} {line}", now.format("%F %R")))
            .collect();
        lines.extend(old.lines().map(String::from));
        lines.truncate(most);
        lines
    }

    fn request_lines(&self, kept: &str) -> Vec<String> {
        let mut lines: Vec<String> = kept.lines().map(String::from).collect();
        lines.extend(
            self.requests
                .iter()
                .filter(|line| !kept.contains(*line))
                .cloned(),
        );
        lines
    }
}

/// Gives `block`, which is on the account's subpage of the same name, the `lines` for its old text.
async fn rewrite(job: &mut Job, block: Block, lines: impl Fn(&str) -> Vec<String>) -> Result<()> {
    let site = job.site().await?;
    let treat = async |page: &Page| {
        let old = block.content(&site, page.text());
        let new = lines(old).join("\n");
        if new == old {
            return Ok(Outcome::unchanged());
        }
        let summary = site.translate(MESSAGES, "category-redirect-log", &[]);
        Ok(page
            .edit(block.replaced(&site, page.text(), &new))
            .summary(summary)
            .into())
    };
    job.treat(
        Policy::default().missing(true),
        Pages::of(own_subpage(&site, block.0)?),
        treat,
    )
    .await?;
    Ok(())
}
