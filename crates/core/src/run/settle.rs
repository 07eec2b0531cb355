//! Seeing one page through, from the bot's decision to the count.

use rwb_wikitext::Title;
use tracing::{debug, error, info};

use super::Runner;
use super::console::printable;
use super::gate::Verdict;
use super::writer::Receipt;
use crate::outcome::FollowUp;
use crate::page::PageData;
use crate::report::{Ending, Shown};
use crate::stored::Step;
use crate::{Account, Bot, Change, Error, ErrorKind, Outcome, Page, Refusal, Result, Site};

const MOST_CONFLICTS: usize = 5;
/// Each refusal names another page or another part of the text, so this is only reached by very odd pages.
const MOST_REFUSALS: usize = 50;
/// So many failures in a row mean that the job is wrong, and not the pages.
const MOST_FAILURES_IN_A_ROW: usize = 10;
const BLOCKS: [&str; 2] = ["blocked", "autoblocked"];

/// Shows `page` to the bot, if its policy lets it be shown.
pub(crate) async fn treat(bot: &impl Bot, page: &Page, site: &Site) -> Result<Outcome> {
    match bot
        .policy()
        .reason_to_skip(page)
        .map(str::to_owned)
        .or_else(|| bot.skip_page(page))
    {
        Some(reason) => Ok(Outcome::skip(reason)),
        None => bot.treat_page(page, site).await,
    }
}

/// What the attempts at one page have met so far.
#[derive(Default)]
struct Attempts {
    conflicts: usize,
    refusals: Vec<Refusal>,
    problems: Vec<String>,
    /// Why the page was left alone.
    skip_reason: Option<String>,
    /// What went through, if anyone will ask.
    changes: Vec<Shown>,
    /// Those of the last attempt.
    remarks: Vec<String>,
    /// Those of the attempt that went through, or that had nothing to save.
    follow_ups: Vec<FollowUp>,
}

impl Runner {
    /// Whether anything was saved or shown. Fails only if the run cannot go on.
    pub(super) async fn settle(
        &mut self,
        bot: &impl Bot,
        page: Page,
        outcome: Result<Outcome>,
    ) -> Result<bool> {
        let (was_changed, follow_ups) = self.settle_alone(bot, &page, outcome).await?;
        self.follow_up(follow_ups, was_changed.then_some(&page), bot.policy().asks)
            .await?;
        Ok(was_changed)
    }

    /// The same, but it hands back the follow-ups that are now due.
    pub(super) async fn settle_alone(
        &mut self,
        bot: &impl Bot,
        page: &Page,
        outcome: Result<Outcome>,
    ) -> Result<(bool, Vec<FollowUp>)> {
        let title = page.title().clone();
        let mut attempts = Attempts::default();
        self.tally.read += 1;
        let result = self.attempt(bot, &title, outcome, &mut attempts).await;
        self.gate.writer.brakes.interrupt.set_writing(false);
        self.tally.saved += std::mem::take(&mut self.gate.writer.stranded);
        let Attempts {
            refusals,
            mut problems,
            skip_reason,
            changes,
            remarks,
            follow_ups,
            ..
        } = attempts;
        remarks
            .iter()
            .try_for_each(|line| self.print(&printable(line)))?;
        let (was_changed, failure) = match result {
            Err(error) if error.kind() != ErrorKind::Page => return Err(error),
            result => (result == Ok(true), result.err()),
        };
        problems.extend(failure.as_ref().map(Error::to_string));
        for problem in &problems {
            let place = if [' ', ':']
                .iter()
                .any(|end| problem.starts_with(&format!("{title}{end}")))
            {
                String::new()
            } else {
                format!("{title}: ")
            };
            error!("{place}{problem}");
        }
        problems.extend(
            refusals
                .iter()
                .map(|refusal| format!("{}: {refusal}", refusal.title)),
        );
        let ending = match failure {
            Some(error) if error.is_conflict => Ending::Conflict,
            _ if !problems.is_empty() => Ending::Failed,
            _ if !was_changed => Ending::Skipped,
            _ if self.gate.simulates => Ending::Proposed,
            _ => Ending::Saved,
        };
        if let Some(report) = &mut self.report {
            report
                .failed
                .extend((!problems.is_empty()).then(|| title.clone()));
            report.changed.extend(was_changed.then(|| title.clone()));
        }
        self.record(
            Some(&title),
            ending,
            Some(problems.join("\n"))
                .filter(|reason| !reason.is_empty())
                .or(skip_reason),
            changes,
        );
        // A page that others keep changing says nothing about the job.
        self.failures_in_a_row = if ending == Ending::Failed && !was_changed {
            self.failures_in_a_row + 1
        } else {
            0
        };
        if self.failures_in_a_row == MOST_FAILURES_IN_A_ROW {
            return Err(Error::run(format!(
                "stopped after {MOST_FAILURES_IN_A_ROW} failures in a row"
            )));
        }
        Ok((was_changed, follow_ups))
    }

    /// Whether anything was saved or shown.
    async fn attempt(
        &mut self,
        bot: &impl Bot,
        title: &Title,
        mut next: Result<Outcome>,
        attempts: &mut Attempts,
    ) -> Result<bool> {
        loop {
            let Outcome {
                mut changes,
                skip_reason,
                problems,
                counts,
                relied_on,
                remarks,
                follow_ups,
            } = next?;
            (attempts.problems, attempts.remarks) = (problems, remarks);
            if changes.is_empty() {
                if let Some(reason) = &skip_reason {
                    info!("Skipped {title}: {reason}");
                } else {
                    debug!("Skipped {title}: nothing to change");
                }
                attempts.follow_ups = follow_ups;
                attempts.skip_reason = skip_reason.or(Some("nothing to change".to_owned()));
                return Ok(false);
            }
            let verdict = match self
                .gate
                .pass(title, &mut changes, &relied_on, bot.policy().asks)
                .await?
            {
                Verdict::Merged(receipts)
                    if self.merge_holds(bot, title, &receipts, attempts).await? =>
                {
                    Verdict::Saved(receipts.len())
                }
                verdict => verdict,
            };
            match verdict {
                Verdict::Saved(0) | Verdict::Declined => {
                    attempts.skip_reason = Some(
                        if matches!(verdict, Verdict::Declined) {
                            "you declined it"
                        } else {
                            "it had that text already"
                        }
                        .to_owned(),
                    );
                    return Ok(false);
                }
                Verdict::Saved(count) => {
                    attempts.follow_ups = follow_ups;
                    *(if self.gate.simulates {
                        &mut self.tally.simulated
                    } else {
                        &mut self.tally.saved
                    }) += count;
                    self.tally.add(counts);
                    let wanted = changes.iter().take_while(|_| self.recorder.is_wanted());
                    attempts.changes = wanted
                        .map(|change| self.recorder.shown(Step::new(change, true)))
                        .collect();
                    return Ok(true);
                }
                Verdict::Merged(receipts) => {
                    self.gate.writer.take_back(receipts, &changes).await?;
                    attempts.note_conflict(title)?;
                }
                Verdict::Conflict => attempts.note_conflict(title)?,
                Verdict::Excluded(refusal) if changes.len() == 1 || refusal.title == *title => {
                    info!("Skipped {}: {}", refusal.title, refusal.reason);
                    attempts.problems.clear();
                    if !attempts.remarks.is_empty() {
                        attempts
                            .remarks
                            .push(format!("None of that happens, since {}.", refusal.reason));
                    }
                    attempts.skip_reason = Some(refusal.reason);
                    return Ok(false);
                }
                Verdict::Excluded(refusal) | Verdict::Refused(refusal) => {
                    attempts.note_refusal(title, refusal)?
                }
            }
            let page = self
                .site
                .page(title)
                .await?
                .with_refusals(&attempts.refusals);
            // Over WikiRPC, two spellings of a new page show as one only once the page is there.
            let was_to_be_new = changes
                .iter()
                .any(|change| change.title() == title && !change.page().exists());
            let is_own = page
                .revision()
                .is_some_and(|last| last.user() == self.site.account().map(Account::name));
            next = if was_to_be_new && is_own && !self.site.dialect().is_mediawiki() {
                Ok(Outcome::skip(format!(
                    "it is {}, which this account has just created",
                    page.title()
                )))
            } else {
                treat(bot, &page, &self.site).await
            };
        }
    }

    /// The wiki merges edits line by line and cannot be told not to. A merge stands only if it gave the text that
    /// the bot would have written had it seen the other edit.
    async fn merge_holds(
        &mut self,
        bot: &impl Bot,
        title: &Title,
        receipts: &[Receipt],
        attempts: &Attempts,
    ) -> Result<bool> {
        let Some(Receipt {
            change,
            saved: Some(saved),
            ..
        }) = receipts.last().filter(|last| last.change.title() == title)
        else {
            return Ok(false);
        };
        let Some(parent) = saved.parent else {
            return Ok(false);
        };
        let mut texts = self
            .site
            .revision_texts(title, &[parent, saved.revision])
            .await?;
        let Some((theirs, merged)) = texts.remove(&parent).zip(texts.remove(&saved.revision))
        else {
            return Ok(false);
        };
        let is_redirect = self.site.scan(&theirs).redirect_target().is_some();
        let page = Page::from(PageData {
            text: theirs,
            is_redirect,
            ..PageData::clone(&change.page().data)
        });
        let mut outcome = treat(bot, &page.with_refusals(&attempts.refusals), &self.site)
            .await
            .unwrap_or_default();
        self.gate.add_cosmetic_fixes(&mut outcome.changes).await?;
        Ok(match outcome.changes() {
            [change @ Change::Edit(again)] if change.title() == title && again.text == merged => {
                self.gate.checks.exclusion(change).await?.is_none()
            }
            _ => false,
        })
    }
}

impl Attempts {
    fn note_conflict(&mut self, title: &Title) -> Result<()> {
        self.conflicts += 1;
        if self.conflicts > MOST_CONFLICTS {
            return Err(Error::conflict(format!(
                "gave up after {MOST_CONFLICTS} edit conflicts"
            )));
        }
        info!("Reading {title} again after an edit conflict");
        Ok(())
    }

    /// Succeeds if treating the page again may let the rest of the work go ahead.
    fn note_refusal(&mut self, title: &Title, refusal: Refusal) -> Result<()> {
        if BLOCKS.contains(&refusal.code()) {
            return Err(Error::run(format!("the account is blocked: {refusal}")));
        } else if refusal.title == *title {
            return Err(Error::page(refusal.to_string()));
        } else if self.refusals.contains(&refusal) || self.refusals.len() == MOST_REFUSALS {
            return Err(Error::page(format!(
                "nothing was saved, since {} cannot be",
                refusal.title
            )));
        }
        error!("{}: {refusal}", refusal.title);
        self.refusals.push(refusal);
        Ok(())
    }
}
