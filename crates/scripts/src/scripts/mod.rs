//! The built-in scripts, one file or folder each.
//!
//! None imports another, and all use only what the crate documents for anyone's bot.

mod add_text;
mod archivebot;
mod basic;
mod blockpageschecker;
mod category;
mod category_graph;
mod category_redirect;
pub(crate) mod cbs;
mod change_pagelang;
mod checkimages;
mod clean_sandbox;
mod commons_information;
pub(crate) mod cosmetic_changes;
pub mod filters;
mod listpages;
mod metadata;
mod references;
mod replace;
pub mod reports;

use rwb::Launcher;

/// Every script, in the order of the help.
pub(crate) fn launcher() -> Launcher {
    Launcher::default()
        .program::<add_text::Options>("add_text")
        .program::<archivebot::Options>("archivebot")
        .script::<basic::Basic>("basic")
        .script::<blockpageschecker::Options>("blockpageschecker")
        .program::<category::Options>("category")
        .script::<category_graph::Options>("category_graph")
        .script::<category_redirect::Options>("category_redirect")
        .interpreter::<cbs::Options>("cbs")
        .script::<change_pagelang::Options>("change_pagelang")
        .script::<checkimages::Options>("checkimages")
        .program::<clean_sandbox::Options>("clean_sandbox")
        .script::<commons_information::Options>("commons_information")
        .program::<cosmetic_changes::Options>("cosmetic_changes")
        .script::<filters::script::Options>("filters")
        .script::<listpages::Options>("listpages")
        .script::<metadata::Options>("metadata")
        .script::<references::Options>("references")
        .script::<replace::Options>("replace")
        .script::<reports::script::Options>("reports")
        .with_commands()
}
