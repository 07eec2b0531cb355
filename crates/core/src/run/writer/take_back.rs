//! Taking back the start of a group that cannot be finished.

use tracing::info;

use super::{Receipt, Writer};
use crate::site::WriteError;
use crate::stored::JournalEntry;
use crate::surplus::surplus;
use crate::{Change, Edit, Error, Move, Result};

impl Writer {
    /// Newest first, and no further than the first that cannot go, so that what stands is the start of `group`.
    pub async fn take_back(&mut self, mut receipts: Vec<Receipt>, group: &[Change]) -> Result<()> {
        while let Some(receipt) = receipts.pop() {
            let title = receipt.change.title();
            self.wait_for_turn().await;
            let result = match self.holds_the_only_copy(&receipt.change, group).await {
                Ok(true) => Ok(false),
                Ok(false) => self.revert(&receipt).await.map(|()| true),
                Err(error) => Err(error.into()),
            };
            if matches!(result, Ok(true)) {
                info!("Took back the change to {title}");
                continue;
            }
            self.stranded += receipts.len() + 1;
            let error = match result {
                Ok(_) => {
                    info!(
                        "Keeping the edit to {title}, since someone has changed or removed its text where it came from"
                    );
                    break;
                }
                Err(WriteError::Conflict) => Error::page("someone has edited it since"),
                Err(WriteError::Refused(refusal)) => Error::page(refusal.to_string()),
                Err(WriteError::Failed(error) | WriteError::Unknown(error)) => error,
            };
            return Err(error.at(format!("cannot take back the change to {title}")));
        }
        Ok(())
    }

    /// Whether `change` gained lines from another page of the group, which has lost them since to someone else.
    /// They may have seen the copy and be relying on it.
    async fn holds_the_only_copy(&self, change: &Change, group: &[Change]) -> Result<bool> {
        let Some(edit) = change.as_edit() else {
            return Ok(false);
        };
        let gained = surplus(&edit.text, edit.page.text());
        let is_source = |other: &&Edit| {
            other.page.title() != change.title()
                && surplus(other.page.text(), &other.text)
                    .iter()
                    .any(|line| gained.contains(line))
        };
        for source in group.iter().filter_map(Change::as_edit).filter(is_source) {
            let current = self.site.page(source.page.title()).await?;
            if surplus(source.page.text(), current.text())
                .iter()
                .any(|line| gained.contains(line))
            {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// A page that an edit created is deleted, or blanked by an account that may not delete.
    async fn revert(
        &mut self,
        Receipt {
            index,
            change,
            saved,
        }: &Receipt,
    ) -> Result<(), WriteError> {
        self.journal.record(&JournalEntry::TakingBack(*index))?;
        let (backend, title, reason) = (
            self.site.backend(),
            change.title(),
            self.site.summary("take-back", &[]),
        );
        let reverted = match (change, saved) {
            (Change::Edit(_), Some(saved)) if saved.parent.is_some() => {
                backend.undo(title, *saved, &reason).await?
            }
            (Change::Edit(_), _) => {
                let current = self.site.page(title).await?;
                if current.revision_id() != saved.map(|saved| saved.revision) {
                    return Err(WriteError::Conflict);
                } else if self
                    .site
                    .account()
                    .is_some_and(|account| account.has_right("delete"))
                {
                    backend.delete(&current, &reason).await.map(|()| None)?
                } else {
                    backend.edit(&current.edit("").summary(reason)).await?
                }
            }
            (Change::Move(change), _) => {
                let back = Move {
                    leaves_redirect: false,
                    ..self
                        .site
                        .page(&change.to)
                        .await?
                        .move_to(title.clone(), reason)
                };
                backend.move_page(&back).await.map(|()| None)?
            }
            (Change::Language(change), _) => {
                let back = self
                    .site
                    .page(title)
                    .await?
                    .set_language(change.page.language(), reason);
                backend.set_language(&back).await.map(|()| None)?
            }
            (Change::Email(_), _) => {
                return Err(Error::page("an email cannot be taken back").into());
            }
            (Change::Restore(_), _) => backend
                .delete(&self.site.page(title).await?, &reason)
                .await
                .map(|()| None)?,
            (Change::Delete(_), _) => backend.undelete(title, &reason).await.map(|()| None)?,
        };
        self.note(title, reverted);
        self.journal.record(&JournalEntry::TakenBack(*index)).ok();
        Ok(())
    }
}
