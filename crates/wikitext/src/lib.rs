//! This crate tells where the constructs of MediaWiki's wikitext stand, and changes one without
//! touching the rest of the page.
//!
//! A [`Dialect`] holds one wiki's rules. It scans a page into a [`Document`] of exact byte spans,
//! and [`Edits`] replaces spans. Nothing here takes a page apart and rebuilds it, does I/O or is
//! async.
//!
//! ```
//! use rwb_wikitext::{Dialect, Edits};
//!
//! let text = "{{Box | size = 1 <!-- agreed --> }} <nowiki>{{Box|size=1}}</nowiki>";
//! let dialect = Dialect::default();
//! let mut edits = Edits::new();
//! for template in dialect.scan(text).templates() {
//!     if let Some(size) = template.parameter("size") {
//!         edits.replace(size.value_span(), "2");
//!     }
//! }
//! assert_eq!(
//!     edits.apply(text)?,
//!     "{{Box | size = 2 <!-- agreed --> }} <nowiki>{{Box|size=1}}</nowiki>"
//! );
//! # Ok::<(), rwb_wikitext::EditError>(())
//! ```
//!
//! | To | Start with |
//! |---|---|
//! | Read or compare the names of pages | [`Title`] |
//! | Find links, template calls, headings or tags | [`Document`] |
//! | Add, rename or remove categories | [`Document::with_category`], [`Document::recategorize`] |
//! | Change words and leave the markup alone | [`Passage`] |
//! | Work on a talk page | [`Thread`], [`SignatureReader`] |
//! | Follow a link to a section | [`Anchor`] |
//! | Keep a part of a page up to date | [`Report`] |
//! | Make cosmetic changes | [`Tidier`] |

mod anchor;
mod categories;
mod dialect;
mod digits;
mod directive;
mod document;
mod edits;
mod element;
mod entity;
mod footer;
mod heading;
mod language;
mod lead;
mod line;
mod link;
mod namespace;
mod pattern;
mod prose;
mod redirect;
mod reference;
mod report;
mod saving;
mod scan;
mod signature;
mod span;
mod subpage;
mod tag;
mod template;
mod thread;
mod tidy;
mod title;

pub use anchor::{Anchor, split_anchor};
pub use categories::{Recategorized, SortKeys};
pub use dialect::{Dialect, DialectBuilder, Interwiki};
pub use digits::Digits;
pub use directive::Directive;
pub use document::Document;
pub use edits::{EditError, Edits};
pub use entity::{decode_entities, escape};
pub use heading::Heading;
pub use language::{Language, MonthForm};
pub use link::{Link, LinkTarget};
pub use namespace::{Namespace, NamespaceInfo};
pub use prose::Passage;
pub use reference::Reference;
pub use report::Report;
pub use saving::as_stored;
pub use scan::Kind;
pub use signature::{Signature, SignatureReader, UnknownZone};
pub use span::Span;
pub use tag::Tag;
pub use template::{Parameter, Template};
pub use thread::Thread;
pub use tidy::{Fix, Tidier};
pub use title::{Title, TitleError};
