//! The count that closes a run.

use std::fmt;

#[derive(Debug, Default, serde::Serialize)]
pub(super) struct Tally {
    pub read: usize,
    /// Writes that the wiki confirmed and that were not taken back.
    pub saved: usize,
    pub skipped: usize,
    pub failed: usize,
    /// Writes that were only shown.
    #[serde(rename = "proposed")]
    pub simulated: usize,
    /// What the bots counted themselves.
    #[serde(skip)]
    others: std::collections::BTreeMap<&'static str, usize>,
}

impl Tally {
    pub fn add(&mut self, counts: Vec<(&'static str, usize)>) {
        for (what, count) in counts.into_iter().filter(|(_, count)| *count > 0) {
            *self.others.entry(what).or_default() += count;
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
            simulated,
            others,
        } = self;
        write!(
            f,
            "Pages: {read} read, {saved} saved, {skipped} skipped, {failed} failed"
        )?;
        if *simulated > 0 {
            write!(f, "; {simulated} would change")?;
        }
        others
            .iter()
            .try_for_each(|(what, count)| write!(f, "; {count} {what}"))
    }
}
