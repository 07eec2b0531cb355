//! What is known of a wiki before its first page is read.

use rwb_wikitext::Dialect;
use serde::{Deserialize, Serialize};

use super::Account;
use crate::error::Error;

/// MediaWiki's default, in bytes.
pub(crate) const USUAL_LARGEST_PAGE: usize = 2 << 20;

/// What a wiki says about itself.
#[derive(Clone)]
pub(crate) struct SiteFacts {
    pub name: String,
    pub dialect: Dialect,
    /// The content language's code, then its fallbacks'.
    pub languages: Vec<String>,
    pub largest_page: usize,
    pub account: Option<Account>,
    /// Where its API is.
    pub address: String,
    /// What stands before the title in the URL of its main page.
    pub page_url: String,
    /// The URL of the content's licence, or else its name.
    pub licence: Option<String>,
    pub protocol: Protocol,
    /// `None` if the back end does not tell.
    pub protection_rules: Option<ProtectionRules>,
    /// `None` if the back end does not tell.
    pub upload_rules: Option<UploadRules>,
}

/// How a wiki is spoken to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Protocol {
    ActionApi,
    Export,
    Memory,
    WikiRpc { can_save: bool },
}

/// The protections that a wiki knows.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct ProtectionRules {
    pub types: Vec<String>,
    pub levels: Vec<String>,
    #[serde(rename = "cascadinglevels")]
    pub cascading_levels: Vec<String>,
}

/// The files that a wiki takes.
#[derive(Clone)]
pub(crate) struct UploadRules {
    pub is_enabled: bool,
    pub largest_file: u64,
    pub smallest_chunk: u64,
    /// In lower case, without the dot.
    pub extensions: Vec<String>,
}

impl SiteFacts {
    /// The facts of a wiki of which only the rules for markup are known.
    pub fn of(dialect: Dialect, protocol: Protocol) -> Self {
        let language = dialect.language();
        let mut languages = vec![language.code().to_owned()];
        languages.extend(language.fallbacks().map(str::to_owned));
        Self {
            name: String::new(),
            dialect,
            languages,
            largest_page: USUAL_LARGEST_PAGE,
            account: None,
            address: String::new(),
            page_url: String::new(),
            licence: None,
            protocol,
            protection_rules: None,
            upload_rules: None,
        }
    }

    /// How many pages one request may name.
    pub fn batch_size(&self) -> usize {
        match &self.account {
            Some(account) if account.has_right("apihighlimits") => 500,
            _ => 50,
        }
    }

    /// Whether its lists are worked out from its pages' own texts.
    pub fn is_offline(&self) -> bool {
        matches!(self.protocol, Protocol::Export | Protocol::Memory)
    }

    /// The refusal of `what`, which this back end does not have.
    pub fn lacks(&self, what: &str) -> Error {
        Error::usage(match self.protocol {
            Protocol::WikiRpc { .. } => {
                format!("{what} needs MediaWiki, and this wiki speaks WikiRPC")
            }
            Protocol::Memory => format!("{what} cannot be had from a wiki in memory"),
            Protocol::ActionApi | Protocol::Export => {
                format!("{what} cannot be had from an export")
            }
        })
    }
}
