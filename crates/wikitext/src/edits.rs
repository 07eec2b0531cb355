//! Edits replace ranges of a text and keep every other byte.

use crate::Span;

/// `Edits` collects changes to one text. Each is given by its position in the original, so they
/// can be added in any order.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Edits {
    edits: Vec<Edit>,
}

/// An edit puts a new text in place of one span.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Edit {
    span: Span,
    replacement: String,
}

/// This error tells why [`Edits`] do not fit a text.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum EditError {
    /// Two edits change the same bytes.
    #[error("two edits overlap at byte {0}")]
    Overlap(usize),
    /// An edit reaches past the text or cuts a character in two.
    #[error("bytes {0:?} are not a range of the text")]
    OutOfRange(Span),
}

impl Edits {
    /// Creates an empty list of changes.
    pub fn new() -> Self {
        Self::default()
    }

    /// Returns whether there are no changes.
    pub fn is_empty(&self) -> bool {
        self.edits.is_empty()
    }

    /// Puts `text` in place of `span`.
    pub fn replace(&mut self, span: Span, text: impl Into<String>) {
        let replacement = text.into();
        self.edits.push(Edit { span, replacement });
    }

    /// Puts `text` before the byte `at`. Insertions at one position keep their order.
    pub fn insert(&mut self, at: usize, text: impl Into<String>) {
        self.replace(at..at, text);
    }

    /// Removes `span`.
    pub fn delete(&mut self, span: Span) {
        self.replace(span, "");
    }

    /// Returns `text` with all the changes made.
    pub fn apply(mut self, text: &str) -> Result<String, EditError> {
        self.edits
            .sort_by_key(|edit| (edit.span.start, edit.span.end));
        let mut edited = String::with_capacity(text.len());
        let mut at = 0;
        for Edit { span, replacement } in self.edits {
            if text.get(span.clone()).is_none() {
                return Err(EditError::OutOfRange(span));
            }
            let Some(kept) = text.get(at..span.start) else {
                return Err(EditError::Overlap(span.start));
            };
            edited.push_str(kept);
            edited.push_str(&replacement);
            at = span.end;
        }
        edited.push_str(&text[at..]);
        Ok(edited)
    }

    /// Drops each edit that would leave `text` as it is.
    pub(crate) fn drop_unchanged(&mut self, text: &str) {
        self.edits
            .retain(|edit| text.get(edit.span.clone()) != Some(&edit.replacement));
    }

    /// Drops each edit that touches or overlaps one that begins earlier.
    pub(crate) fn drop_touching(&mut self) {
        self.edits.sort_by_key(|edit| edit.span.start);
        self.edits
            .dedup_by(|later, earlier| later.span.start <= earlier.span.end);
    }
}
