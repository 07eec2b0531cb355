//! The count that closes a run.

use std::fmt;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Tally {
    pub read: usize,
    /// Writes that the wiki confirmed and that were not taken back.
    pub saved: usize,
    pub skipped: usize,
    pub failed: usize,
    /// Writes that were only shown.
    pub simulated: usize,
}

impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { read, saved, skipped, failed, simulated } = self;
        write!(f, "Pages: {read} read, {saved} saved, {skipped} skipped, {failed} failed")?;
        if *simulated > 0 { write!(f, "; {simulated} would change") } else { Ok(()) }
    }
}
