//! The bot, and what holds for its whole run.

use md5::{Digest, Md5};
use rwb_core::{Bot, Outcome, Page, Policy, Result, Site};
use rwb_wikitext::{SignatureReader, Title};

use super::config::Config;
use super::plan::Board;
use super::topics;

pub(super) struct Archiver {
    /// The templates that hold settings, and their redirects.
    pub templates: Vec<Title>,
    pub signatures: SignatureReader,
    /// Each month's full and short name.
    pub months: Vec<(String, String)>,
    pub permission: Permission,
    pub order: Order,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Order {
    /// Each thread goes when it is due, to the end of its archive.
    AsDue,
    /// No thread goes before those above it.
    Kept,
    /// Archives are put in order of time.
    Sorted,
}

/// Who may have threads written outside their own page. Anyone can edit a page's settings, so nobody by default.
#[derive(Default)]
pub(super) struct Permission {
    pub salt: Option<String>,
    pub is_forced: bool,
}

impl Permission {
    pub fn key(&self, page: &Title) -> Option<String> {
        Some(hex::encode(Md5::digest(format!("{}\n{page}\n", self.salt.as_ref()?))))
    }

    pub fn allows(&self, page: &Title, archive: &Title, key: Option<&str>) -> bool {
        let has_key = || key.zip(self.key(page)).is_some_and(|(given, right)| given.eq_ignore_ascii_case(&right));
        archive.is_subpage_of(page) || self.is_forced || has_key()
    }
}

impl Bot for Archiver {
    async fn treat_page(&self, page: &Page, site: &Site) -> Result<Outcome> {
        let document = site.scan(page.text());
        let Some(template) =
            document.templates().find(|used| used.title().is_some_and(|name| self.templates.contains(&name)))
        else {
            return Ok(Outcome::skip("the archiving settings are not in its own text"));
        };
        let config = Config::read(template, page.title(), site.dialect().language().digits())?;
        let topics = topics::dated(&document, config.level, &self.signatures, self.order);
        Board { bot: self, site, page, config: &config, topics: &topics }.plan().await
    }

    fn policy(&self) -> Policy {
        Policy::default().asks(false)
    }
}
