//! The pages that a script works on.
//!
//! A [`Source`] opens the wiki's lists as lazy [`Pages`](rwb_core::Pages), which combine and filter. A `Selection`
//! is the same thing said in options such as `-cat:Fruit -ns:0 -limit:10`.

mod filters;
mod generators;
mod namespaces;
mod selection;
mod shard;
mod source;

pub use source::Source;

/// What the other crates of rwb need. Like everything that is hidden from the documentation, it can change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::namespaces::parse_namespace;
    pub use crate::selection::Selection;
}
