//! Taking back the start of a group that cannot be finished, by the inverses that `undo` uses.

use tracing::{info, warn};

use super::Group;
use super::delivery::deliver;
use super::live::Live;
use crate::backend::{Receipt, WriteError};
use crate::change::{Change, ONLY_COPY, Rehearsal};
use crate::error::{Error, Result};
use crate::history::{Entry, Fate, Reversal, UndoSummary, Written};
use crate::site::{Page, Purpose};

impl Live {
    /// Takes back `writes`, newest first, and no further than the first that cannot go. So what
    /// stands is always the start of `group`.
    pub(super) async fn take_back(&mut self, group: &Group<'_>, writes: &[Written]) -> Result<()> {
        let Some(first) = writes.iter().position(Written::may_stand) else {
            return Ok(());
        };
        let started = group.changes[first].change.page().read_at();
        let mut reversal = Reversal::new(UndoSummary::TakeBack, started);
        for number in (first..writes.len()).rev() {
            let (change, write) = (&group.changes[number].change, &writes[number]);
            let title = change.page().title();
            if let Fate::Saved(receipt) = &write.fate {
                match self
                    .take_back_one(
                        number,
                        &reversal,
                        write,
                        receipt,
                        change.page(),
                        &group.tags,
                    )
                    .await
                {
                    Ok(()) => info!("Took back the change to {title}"),
                    Err(error) if error.code() == Some(ONLY_COPY) => {
                        info!(
                            "Keeping the edit to {title}, since someone has changed or removed its text where it came from"
                        );
                        return Ok(());
                    }
                    Err(error) => {
                        return Err(error.at(format!("cannot take back the change to {title}")));
                    }
                }
            }
            // Someone may have seen a copy that an earlier write made, and removed the original.
            if number > first && matches!(change, Change::Edit(_)) {
                let current = change.page().site().page(title).await?;
                reversal.note_lost_lines(change.page().text(), current.text());
            }
        }
        Ok(())
    }

    /// Takes back the change with this `number`, which was made to `page`.
    async fn take_back_one(
        &mut self,
        number: usize,
        reversal: &Reversal<'_>,
        write: &Written,
        receipt: &Receipt,
        page: &Page,
        tags: &[String],
    ) -> Result<()> {
        let site = page.site();
        self.wait_for_turn(site).await;
        let inverse = reversal
            .of_write(write, receipt, &site.page(page.title()).await?)
            .await?;
        if inverse.changes.is_empty() && !inverse.leftovers.is_empty() {
            return Err(Error::page(inverse.leftovers.join("; ")));
        }
        let changes = Rehearsal::new(Purpose::Rehearsal)
            .complete_and_try_out(inverse.changes)
            .await?;

        self.journal.record(&Entry::TakingBack(number))?;
        for (count, mut change) in changes.into_iter().enumerate() {
            if count > 0 {
                self.wait_for_turn(site).await;
            }
            match deliver(&mut change, tags, None, &mut |_| Ok(())).await {
                Ok(_) => {}
                Err(WriteError::Conflict) => {
                    return Err(Error::page("someone has edited it since"));
                }
                Err(error) => return Err(error.into()),
            }
        }
        self.standing -= 1;
        // Without this line an undo finds out by itself that nothing is left.
        self.journal.record(&Entry::TakenBack(number)).ok();
        for leftover in inverse.leftovers {
            warn!("{leftover}");
        }
        Ok(())
    }
}
