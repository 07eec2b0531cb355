//! A throwaway MediaWiki or DokuWiki on loopback, behind a proxy that records requests and injects
//! faults.
//!
//! A test starts a [`Wiki`], runs a [`program`] on it as an [`Operator`], and looks at the
//! [`Output`] and at the wiki. A [`Case`] does the same from a description in TOML.
#![expect(
    clippy::unwrap_used,
    clippy::expect_used,
    clippy::panic,
    clippy::missing_panics_doc,
    reason = "a panic is how a test fails"
)]

mod case;
mod dokuwiki;
mod http;
mod mediawiki;
mod operator;
mod output;
mod paths;
mod php;
mod picture;

pub use case::{Case, parse_cases, read_cases};
pub use dokuwiki::{DokuWiki, Human};
pub use http::{Proxy, Reply, Request};
pub use mediawiki::{APP_PASSWORD, BOT, Dump, Session, Setup, Version, Wiki};
pub use operator::Operator;
pub use output::Output;
pub use paths::{in_repository, program};
pub use picture::picture;
