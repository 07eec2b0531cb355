//! What a case's wiki holds before the first run.

use std::sync::LazyLock;

use chrono::{TimeDelta, Utc};
use indexmap::IndexMap;
use regex::{Captures, Regex};
use serde::Deserialize;

use super::parameters::Parameters;
use crate::{Wiki, picture};

static AGO: LazyLock<Regex> = LazyLock::new(|| Regex::new(r"@ago\(([0-9]+)\)").unwrap());

/// Files, pages, API calls and SQL, which go to the wiki in this order.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(super) struct Content {
    /// The name of a generated picture, by the file's title.
    uploads: IndexMap<String, String>,
    pages: IndexMap<String, String>,
    /// How many pages a title with `@n` stands for.
    copies: Option<usize>,
    setup: Vec<Parameters>,
    sql: Vec<String>,
}

impl Content {
    pub fn put_on(&self, wiki: &Wiki) {
        for (title, name) in &self.uploads {
            wiki.upload(title, &picture(name), "A picture.");
        }
        for (title, text) in &self.pages {
            let text = AGO.replace_all(text, signature_time);
            for title in self.titles_for(title) {
                wiki.save(&title, &text);
            }
        }
        for call in &self.setup {
            wiki.api(&call.pairs());
        }
        for statement in &self.sql {
            wiki.sql(statement);
        }
    }

    fn titles_for(&self, title: &str) -> Vec<String> {
        if !title.contains("@n") {
            return vec![title.to_owned()];
        }
        (1..=self.copies.unwrap_or(1))
            .map(|number| title.replace("@n", &number.to_string()))
            .collect()
    }
}

/// Writes the time that `@ago(HOURS)` stands for, as an English wiki signs it.
fn signature_time(ago: &Captures<'_>) -> String {
    let time = Utc::now() - TimeDelta::hours(ago[1].parse().unwrap());
    time.format("%H:%M, %-d %B %Y (UTC)").to_string()
}
