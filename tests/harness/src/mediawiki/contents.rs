//! Reading what a wiki holds, and changing its database directly.

use std::collections::BTreeMap;

use serde_json::Value;

use super::Session;

/// As many as an administrator may ask for in one request.
const PAGES_AT_ONCE: usize = 500;

/// A kind of XML dump.
#[derive(Clone, Copy, Debug)]
pub enum Dump {
    /// The current revision of each page.
    Current,
    /// Every revision.
    Full,
    /// The current revisions without their texts.
    Stub,
}

impl Session {
    /// Returns a page's text, if the page exists.
    pub fn text(&self, title: &str) -> Option<String> {
        self.texts("titles", title).into_values().next()
    }

    /// Returns every page's text, by its full title.
    pub fn pages(&self) -> BTreeMap<String, String> {
        // The API's lists of pages take a request for each namespace.
        let rows = self.select("SELECT page_id FROM page");
        let ids: Vec<String> = rows.iter().map(|row| row[0].to_string()).collect();
        let mut pages = BTreeMap::new();
        for ids in ids.chunks(PAGES_AT_ONCE) {
            pages.extend(self.texts("pageids", &ids.join("|")));
        }
        pages
    }

    /// Returns the texts of the pages that the parameter `key` names with the value `pages`.
    fn texts(&self, key: &str, pages: &str) -> BTreeMap<String, String> {
        let query = [
            ("action", "query"),
            (key, pages),
            ("prop", "revisions"),
            ("rvprop", "content"),
            ("rvslots", "main"),
        ];
        let mut texts = BTreeMap::new();
        let mut answer = self.api(&query);
        loop {
            for page in answer["query"]["pages"].as_array().unwrap() {
                if let Some(text) = page["revisions"][0]["slots"]["main"]["content"].as_str() {
                    texts.insert(page["title"].as_str().unwrap().into(), text.into());
                }
            }
            let Some(next) = answer["continue"]["rvcontinue"].as_str() else {
                return texts;
            };
            answer = self.api(&[&query[..], &[("rvcontinue", next)]].concat());
        }
    }

    /// Returns a user's edits that still exist, newest first.
    pub fn edits_by(&self, user: &str) -> Vec<Value> {
        let mut answer = self.query(&[
            ("list", "usercontribs"),
            ("ucuser", user),
            ("uclimit", "max"),
        ]);
        serde_json::from_value(answer["usercontribs"].take()).unwrap()
    }

    /// Returns whether anything was written without an account, even if it has been deleted since.
    pub fn has_logged_out_writes(&self) -> bool {
        let rows = self.select("SELECT 1 FROM actor WHERE actor_name = '127.0.0.1'");
        !rows.is_empty()
    }

    /// Logs the bot out everywhere, as the wiki does when a session expires.
    pub fn end_bot_sessions(&self) {
        self.sql("UPDATE bot_passwords SET bp_token = lower(hex(randomblob(16)))");
    }

    /// Returns an XML dump of the wiki, as `dumpBackup.php` writes it.
    pub fn dump(&self, kind: Dump) -> String {
        let endpoint = match kind {
            Dump::Current => "dump?kind=current",
            Dump::Full => "dump?kind=full",
            Dump::Stub => "dump?kind=stub",
        };
        self.server.call(endpoint, "")
    }

    /// Runs statements on the database.
    pub fn sql(&self, statements: &str) {
        self.server.call("sql", statements);
    }

    /// Returns the rows that a query finds in the database.
    pub fn select(&self, query: &str) -> Vec<Vec<Value>> {
        serde_json::from_str(&self.server.call("sql?rows", query)).unwrap()
    }
}
