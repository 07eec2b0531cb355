//! A program that uses every public item of the first release, with its signature.
//!
//! It compiles at commit 9ce831f, and must compile at every later one. So it is only ever added
//! to: if a change breaks it, mend the change.
#![allow(
    dead_code,
    clippy::pedantic,
    clippy::needless_lifetimes,
    reason = "compiling it is the test"
)]

/// Compiles only if the type has these traits.
macro_rules! implements {
    ($type:ty: $($traits:tt)+) => {
        const _: () = {
            const fn check<T: $($traits)+>() {}
            check::<$type>();
        };
    };
}

/// Compiles only if both paths lead to one type.
macro_rules! same {
    ($one:ty, $other:ty) => {
        const _: fn($one) -> $other = |value| value;
    };
}

mod core_items;
mod pagegen_items;
mod rwb_items;
mod wikitext_items;

use rwb::prelude::*;
use rwb::{Change, Clock};

/// Compiles only for a future that may go to another thread.
fn sendable<F: Future + Send>(future: F) -> F {
    future
}

#[tokio::test]
async fn a_bot_is_tested_on_pages_in_memory_as_the_first_manual_shows() -> Result<()> {
    let site = Site::with_pages(Default::default(), Clock::default(), [("Pear", "Green.")])?;
    let page = site.page(&site.title("pear")?).await?;
    let outcome = Outcome::group([page.edit("Ripe. "), page.edit("Green.")]);
    assert!(matches!(outcome.changes(), [Change::Edit(edit), ..] if edit.text() == "Ripe."));
    assert!(Outcome::from(page.edit("Green.")).changes().is_empty());
    assert!(site.is_export() && site.account().is_none());
    Ok(())
}
