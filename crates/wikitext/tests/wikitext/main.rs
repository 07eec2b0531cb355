//! These tests use the crate as a bot does, through its public items. They are one program, so that
//! they are linked once.
#![expect(clippy::unwrap_used, reason = "a panic is how a test fails")]

mod categories;
mod common;
mod directives;
mod edits;
mod lead;
mod links;
mod references;
mod reports;
mod saving;
mod scanner;
mod sections;
mod signatures;
mod tables;
mod templates;
mod tidy;
mod titles;
