//! What can go wrong with a write, for tests to arrange.

/// What happens to one write to a [`MemoryWiki`](crate::MemoryWiki).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fault {
    /// The wiki refuses it with this code, such as `spamblacklist`.
    Refused(String),
    /// The wiki is busy, and runs nothing.
    Busy,
    /// The request is lost on its way to the wiki.
    LostRequest,
    /// The wiki makes the write, and its reply is lost.
    LostReply,
    /// The run is cut off just before the wiki makes the write, as if it were killed.
    CutOffBefore,
    /// The run is cut off just after the wiki has made the write.
    CutOffAfter,
    /// Someone else saves a page just before.
    EditFirst {
        /// The page's title.
        title: String,
        /// Its new text.
        text: String,
    },
}
