//! The count that closes a run.

use std::collections::BTreeMap;
use std::fmt;

/// The pages and the writes of a run so far.
#[derive(Debug, Default, serde::Serialize)]
pub(super) struct Tally {
    pub read: usize,
    /// Writes that the wiki confirmed and that were not taken back.
    pub saved: usize,
    pub skipped: usize,
    pub failed: usize,
    /// Writes that were only shown.
    pub proposed: usize,
    /// What the bots counted themselves.
    #[serde(skip)]
    others: BTreeMap<&'static str, usize>,
}

impl Tally {
    pub fn add(&mut self, counts: &[(&'static str, usize)]) {
        for &(what, count) in counts {
            if count > 0 {
                *self.others.entry(what).or_default() += count;
            }
        }
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self {
            read,
            saved,
            skipped,
            failed,
            proposed,
            others,
        } = self;
        write!(
            f,
            "Pages: {read} read, {saved} saved, {skipped} skipped, {failed} failed"
        )?;
        if *proposed > 0 {
            write!(f, "; {proposed} would change")?;
        }
        for (what, count) in others {
            write!(f, "; {count} {what}")?;
        }
        Ok(())
    }
}
