//! Taking a run back.

use std::collections::HashSet;

use chrono::{DateTime, Utc};

use super::contributions;
use super::inverse::Inverse;
use crate::stored::{Fate, Name, Wiki, Written};
use crate::{Error, PastRun, Result, Runner};

impl Runner {
    /// Takes back the writes of `run`, newest first, and keeps other people's later edits. A group is undone whole or
    /// not at all; one that is not is reported as a failure.
    pub async fn undo(&mut self, run: &PastRun, summary: Option<&str>) -> Result<()> {
        let wiki = &run.header.wiki;
        if !wiki.is(&Wiki::of(self.site())) {
            return Err(Error::usage(format!(
                "the run {} was on {} at {}; give that wiki as -site",
                run.name(),
                wiki.name,
                wiki.url
            )));
        }
        self.undo_groups(
            run.contents()?.groups,
            &run.header.account,
            run.header.started,
            summary,
        )
        .await
    }

    /// Takes back what the account did between two times, going by its contributions and the wiki's logs.
    pub async fn undo_between(
        &mut self,
        since: DateTime<Utc>,
        until: DateTime<Utc>,
        summary: Option<&str>,
    ) -> Result<()> {
        let account = self
            .site()
            .account()
            .ok_or_else(|| Error::usage("-since needs an account; run `rwb login`"))?
            .name()
            .to_owned();
        let mut writes = contributions::between(self.site(), &account, since, until).await?;
        // Run again, it finishes its work and does not take that back.
        let own_summary = summary.map_or_else(|| self.site().summary("undo", &[]), str::to_owned);
        writes.retain(|write| !write.step.summary.ends_with(&own_summary));
        self.undo_groups(
            writes
                .into_iter()
                .map(|write| (write.step.page.clone(), vec![write]))
                .collect(),
            &account,
            since,
            summary,
        )
        .await
    }

    async fn undo_groups(
        &mut self,
        groups: Vec<(Name, Vec<Written>)>,
        account: &str,
        started: DateTime<Utc>,
        summary: Option<&str>,
    ) -> Result<()> {
        self.replay_for("undo")?;
        let site = self.site().clone();
        let summary = summary.map_or_else(|| site.summary("undo", &[]), str::to_owned);
        let mut unrestored = HashSet::new();
        for (page, writes) in groups
            .iter()
            .rev()
            .filter(|(_, writes)| writes.iter().any(|write| write.fate != Fate::NotSaved))
        {
            let inverse = Inverse {
                site: &site,
                account,
                started,
                summary: &summary,
                unrestored: &unrestored,
            };
            let title = page.title(site.dialect());
            let outcome = inverse.of(writes).await;
            let is_needless = outcome
                .as_ref()
                .is_ok_and(|outcome| outcome.changes().is_empty());
            if !self
                .settle_record(title, outcome, async || inverse.of(writes).await)
                .await?
                && !is_needless
            {
                let lost = inverse.removed_lines(writes).await?;
                unrestored.extend(lost);
            }
        }
        Ok(())
    }
}
