//! Setting up a wiki in memory.

use std::sync::Arc;

use chrono::{DateTime, SubsecRound, Utc};
use rwb_wikitext::{Dialect, Language};

use super::MemoryWiki;
use crate::backend::memory::Memory;
use crate::clock::Clock;
use crate::error::{Error, Result};
use crate::facts::{Account, ProtectionRules, Protocol, SiteFacts};
use crate::site::Site;

const ACCOUNT: &str = "TestBot";

/// Every right that some kind of write needs.
const RIGHTS: [&str; 19] = [
    "applychangetags",
    "bot",
    "createpage",
    "createtalk",
    "delete",
    "deletedhistory",
    "edit",
    "editprotected",
    "editsemiprotected",
    "move",
    "move-categorypages",
    "movefile",
    "pagelang",
    "protect",
    "reupload",
    "sendemail",
    "suppressredirect",
    "undelete",
    "upload",
];

/// How a [`MemoryWiki`] is to begin, from [`MemoryWiki::builder`].
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct MemoryWikiBuilder {
    language: Option<String>,
    start: Option<DateTime<Utc>>,
    lacked_rights: Vec<String>,
    pages: Vec<(String, String)>,
    others: Vec<Site>,
}

impl MemoryWikiBuilder {
    /// Sets the content language by its code, such as `de`.
    pub fn language(mut self, code: &str) -> Self {
        self.language = Some(code.to_owned());
        self
    }

    /// Sets the time at which its clock starts, which is now by default. Each write takes a second.
    pub fn starting_at(mut self, time: DateTime<Utc>) -> Self {
        self.start = Some(time);
        self
    }

    /// Takes a right, such as `delete`, from the account, whose name is `TestBot`.
    pub fn without_right(mut self, right: &str) -> Self {
        self.lacked_rights.push(right.to_owned());
        self
    }

    /// Adds a page that someone else has saved. A title that is given again gets another revision.
    pub fn page(mut self, title: &str, text: &str) -> Self {
        self.pages.push((title.to_owned(), text.to_owned()));
        self
    }

    /// Lets an undo here take back what a run here has changed on `other`.
    pub fn beside(mut self, other: &MemoryWiki) -> Self {
        self.others.push(other.site());
        self
    }

    /// Makes the wiki. It must be called inside a Tokio runtime.
    pub fn build(self) -> Result<MemoryWiki> {
        let clock = Clock::simulated(self.start.unwrap_or_else(Utc::now).trunc_subsecs(0));
        let memory = Arc::new(Memory::new(self.facts()?, clock.clone()));
        let state = tempfile::tempdir();
        let wiki = MemoryWiki {
            site: Site::without_settings(memory.clone(), clock)?,
            memory,
            others: self.others,
            state: state.map_err(|error| {
                Error::run(format!("cannot make a folder for journals: {error}"))
            })?,
        };
        for (title, text) in &self.pages {
            wiki.save(title, text)?;
        }
        Ok(wiki)
    }

    fn facts(&self) -> Result<SiteFacts> {
        let code = self.language.as_deref().unwrap_or("en");
        let language = Language::new(code)
            .ok_or_else(|| Error::usage(format!("there is no language {code:?}")))?;
        let mut rights = RIGHTS.to_vec();
        rights.retain(|right| !self.lacked_rights.iter().any(|lacked| lacked == right));
        // Wikis are told apart by this.
        let address = format!("memory://{:016x}/", fastrand::u64(..));
        Ok(SiteFacts {
            name: "Test wiki".to_owned(),
            account: Some(Account::new(ACCOUNT, &rights)),
            page_url: address.clone(),
            address,
            protection_rules: Some(ProtectionRules {
                types: ["create", "edit", "move", "upload"]
                    .map(String::from)
                    .into(),
                levels: ["autoconfirmed", "sysop"].map(String::from).into(),
                cascading_levels: vec!["sysop".to_owned()],
            }),
            ..SiteFacts::of(Dialect::builder(language).build(), Protocol::Memory)
        })
    }
}
