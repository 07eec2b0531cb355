//! Comparing and merging the texts of pages.

mod excerpt;
mod lines;
mod merge;

pub(crate) use self::excerpt::{Excerpt, LineChange, Stretch, StretchKind};
pub(crate) use self::lines::lines_only_in;
pub use self::merge::merge;
