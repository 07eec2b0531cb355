//! What is known of a wiki before its first page is read.

use rwb_wikitext::Dialect;

use crate::{Account, Error};

/// What a wiki says about itself.
pub(crate) struct Facts {
    pub name: String,
    pub dialect: Dialect,
    /// The content language's code, then its fallbacks'.
    pub languages: Vec<String>,
    pub largest_page: usize,
    pub account: Option<Account>,
    /// Tells this wiki from every other.
    pub address: String,
    /// What stands before a title in a page's URL.
    pub page_url: String,
    /// The URL of the content's licence, or else its name.
    pub licence: Option<String>,
    pub protocol: Protocol,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Protocol {
    ActionApi,
    Export,
    WikiRpc { can_save: bool },
}

impl Facts {
    /// How many pages one request may name.
    pub fn batch_size(&self) -> usize {
        if self
            .account
            .as_ref()
            .is_some_and(|account| account.has_right("apihighlimits"))
        {
            500
        } else {
            50
        }
    }

    /// The refusal of `what`, which this back end does not have.
    pub fn lacks(&self, what: &str) -> Error {
        Error::usage(match self.protocol {
            Protocol::WikiRpc { .. } => {
                format!("{what} needs MediaWiki, and this wiki speaks WikiRPC")
            }
            Protocol::ActionApi | Protocol::Export => {
                format!("{what} cannot be had from an export")
            }
        })
    }
}

/// MediaWiki's default, in bytes.
pub(crate) const USUAL_LARGEST_PAGE: usize = 2 << 20;

/// From the main page's URL, which is all that an export gives.
pub(crate) fn page_url(main_page: &str) -> String {
    main_page[..main_page.rfind(['/', '=']).map_or(0, |at| at + 1)].to_owned()
}
