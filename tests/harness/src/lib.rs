//! A throwaway MediaWiki or DokuWiki on loopback, behind a proxy that records requests and injects faults.
#![expect(
    clippy::unwrap_used,
    clippy::expect_used,
    clippy::missing_panics_doc,
    reason = "a panic is how a test fails"
)]

mod case;
mod dokuwiki;
mod expectation;
mod install;
mod look;
mod operator;
mod proxy;
mod server;
mod wiki;

pub use case::{Case, read_cases};
pub use dokuwiki::{DokuWiki, Human};
pub use install::{APP_PASSWORD, BOT, mediawiki_dir};
pub use operator::{Operator, Output};
pub use proxy::{Proxy, Reply, Request};
pub use wiki::{Session, Setup, Wiki};
