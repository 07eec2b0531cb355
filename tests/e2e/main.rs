//! The programs against a real MediaWiki. What can be said as data is in `tests/cases/` instead.
#![expect(clippy::unwrap_used, reason = "a panic is how a test fails")]

mod anchors;
mod archivebot;
mod category_graph;
mod checkimages;
mod client;
mod cosmetic;
mod dokuwiki;
mod dumps;
mod exactly_once;
mod generators;
mod jspwiki;
mod launcher;
mod limits;
mod login;
mod oauth;
mod pagelang;
mod patterns;
mod references;
mod report;
mod scanner;
mod scripting;
mod signatures;
mod unattended;
mod undo;

use rwb_harness::{Operator, Request, Wiki};

const RWB: &str = env!("CARGO_BIN_EXE_rwb");

fn operator(wiki: &Wiki) -> Operator {
    Operator::of(RWB, wiki)
}

fn in_repository(path: &str) -> String {
    format!("{}/../../{path}", env!("CARGO_MANIFEST_DIR"))
}

/// A talk page that sends every old thread to `TITLE/1`, `TITLE/2` and so on.
fn board(title: &str, settings: &str, threads: &str) -> String {
    format!(
        "{{{{User:MiszaBot/config|archive={title}/%(counter)d|counter=1|minthreadsleft=0|minthreadstoarchive=1|archiveheader=Header{settings}}}}}\n{threads}"
    )
}

fn old_thread(mark: &str) -> String {
    format!("== Topic ==\n{mark} 10:00, 5 March 2020 (UTC)\n\n")
}

/// A wiki whose page `T` has one thread to archive, marked `OLD`.
fn wiki_with_one_thread() -> Wiki {
    Wiki::with_pages(&[("T", &board("T", "", &old_thread("OLD")))])
}

/// The title of each page that holds `mark`, once for each time.
fn places(wiki: &Wiki, mark: &str) -> Vec<String> {
    wiki.pages()
        .iter()
        .flat_map(|(title, text)| text.matches(mark).map(|_| title.clone()))
        .collect()
}

fn edit_of(title: &'static str) -> impl Fn(&Request) -> bool {
    move |request| request.get("action") == "edit" && request.get("title") == title
}
