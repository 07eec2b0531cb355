//! The pages that a script works on.
//!
//! A [`Source`] opens the wiki's lists as lazy [`Pages`](rwb_core::Pages), which combine and
//! filter. A [`Selection`] is the same thing said in options such as `-cat:Fruit -ns:0 -limit:10`.

mod filters;
mod generators;
mod namespaces;
mod patterns;
mod selection;
mod shard;
mod source;

pub use self::namespaces::parse_namespace;
pub use self::selection::Selection;
pub use self::source::Source;
