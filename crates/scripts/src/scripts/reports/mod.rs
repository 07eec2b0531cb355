//! Reports are parts of a page that a directive asks for, and that a plugin keeps current.
//!
//! `rwb reports` has the built-in plugins. A bot of your own can add more.
//!
//! ```no_run
//! use rwb::prelude::*;
//! use rwb::reports::{Call, Plugin, Plugins};
//!
//! /// Fills `<!-- [{Size page='Pear'}] -->`.
//! struct Size;
//!
//! impl Plugin for Size {
//!     async fn execute(&self, call: &Call<'_>) -> Result<String> {
//!         Ok(call.site().page(&call.subject()?).await?.text().len().to_string())
//!     }
//! }
//!
//! /// Keep reports current.
//! #[derive(Parser)]
//! struct Reporter {
//!     #[arg(skip = Plugins::default().with("Size", Size).switched_off("Index"))]
//!     plugins: Plugins,
//! }
//!
//! impl Bot for Reporter {
//!     async fn treat_page(&self, page: &Page, site: &Site) -> Result<Outcome> {
//!         self.plugins.treat_page(page, site).await
//!     }
//! }
//!
//! fn main() -> ExitCode {
//!     rwb::run::<Reporter>()
//! }
//! ```

mod call;
mod counter;
mod filling;
mod lists;
mod registry;
pub(crate) mod script;
#[cfg(test)]
mod tests;

use rwb::{Messages, Result, Site};

pub use self::call::Call;
pub use self::registry::Plugins;

const MESSAGES: Messages = Messages::new(include_str!("messages.ftl"));

/// A plugin makes the content that a directive asks for.
#[expect(
    async_fn_in_trait,
    reason = "the runner awaits each call on the thread that made it"
)]
pub trait Plugin: Send + Sync + 'static {
    /// Returns the wikitext to put between the marks. It should be the same for as long as the wiki
    /// is.
    ///
    /// Anyone who can edit a page can call it, with any parameters. An error leaves the report as
    /// it is, and only one of the kind [`Run`](rwb::ErrorKind::Run) ends the run.
    async fn execute(&self, call: &Call<'_>) -> Result<String>;

    /// Prepares the plugin once in a run, before the first [`execute`](Self::execute). If it fails,
    /// so does every call.
    async fn initialize(&mut self, _site: &Site) -> Result<()> {
        Ok(())
    }
}
