//! Replacing ranges of a text and keeping every other byte.

use crate::Span;

/// Changes to one text, each given by its place in the original.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Edits(pub(crate) Vec<(Span, String)>);

/// Why [`Edits`] do not fit a text.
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
    /// No changes yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Puts `text` in place of `span`.
    pub fn replace(&mut self, span: Span, text: impl Into<String>) {
        self.0.push((span, text.into()));
    }

    /// Puts `text` before the byte `at`. Insertions at one place keep their order.
    pub fn insert(&mut self, at: usize, text: impl Into<String>) {
        self.replace(at..at, text);
    }

    /// Removes `span`.
    pub fn delete(&mut self, span: Span) {
        self.replace(span, "");
    }

    /// `text` with all the changes made.
    pub fn apply(mut self, text: &str) -> Result<String, EditError> {
        self.0.sort_by_key(|(span, _)| (span.start, span.end));
        let (mut edited, mut at) = (String::with_capacity(text.len()), 0);
        for (span, replacement) in self.0 {
            if text.get(span.clone()).is_none() {
                return Err(EditError::OutOfRange(span));
            }
            edited.push_str(
                text.get(at..span.start)
                    .ok_or(EditError::Overlap(span.start))?,
            );
            edited.push_str(&replacement);
            at = span.end;
        }
        edited.push_str(&text[at..]);
        Ok(edited)
    }
}
