//! MediaWiki's XML dumps and exports as a stream of records, read on all cores.
//!
//! An [`Input`] is a file or a pipe, either plain or packed with gzip, bzip2, xz or zstd. A
//! [`Dump`] is one pass over it, which hands each page to a function and streams the results in the
//! dump's order. Only a small part of the dump is in memory at a time. It needs a Tokio runtime.
//!
//! ```
//! use std::path::Path;
//!
//! use futures::TryStreamExt;
//! use rwb_dump::{Dump, Input};
//!
//! # #[tokio::main(flavor = "current_thread")]
//! # async fn main() -> Result<(), rwb_dump::DumpError> {
//! let xml = "<mediawiki xml:lang='en'>
//!   <page><title>Pear</title><revision><text>A fruit.</text></revision></page>
//!   <page><title>Pears</title><revision><text>#REDIRECT [[Pear]]</text></revision></page>
//! </mediawiki>";
//! let input = Input::new(Path::new("fruit.xml"), xml.as_bytes(), None);
//!
//! let redirects = Dump::open(input).await?.map_pages(|page| {
//!     let record = page.read()?;
//!     Ok(record.is_redirect.then(|| record.title.to_string()))
//! });
//! assert_eq!(redirects.try_concat().await?, ["Pears"]);
//! # Ok(())
//! # }
//! ```

mod error;
mod export;
mod input;
mod record;
mod threads;
pub mod xml;

pub use error::DumpError;
pub use export::{Dump, DumpedPage, Header, page_url};
pub use input::{DumpFile, Input, Progress};
pub use record::{PageRecord, RevisionRecord};
