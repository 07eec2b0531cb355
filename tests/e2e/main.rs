//! The programs against a real MediaWiki. What can be said as data is in `tests/cases/` instead.
#![expect(clippy::unwrap_used, reason = "a panic is how a test fails")]

mod anchors;
mod archivebot;
mod browser;
mod category_graph;
mod checkimages;
mod client;
mod cosmetic;
mod dokuwiki;
mod dumps;
mod exactly_once;
mod generators;
mod harness;
mod jspwiki;
mod kinds;
mod launcher;
mod limits;
mod login;
mod oauth;
mod pagelang;
mod patterns;
mod recovery;
mod references;
mod report;
mod scanner;
mod scripting;
mod sessions;
mod signatures;
mod stopping;
mod support;
mod unattended;
mod undo;
