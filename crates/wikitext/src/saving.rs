//! The wiki changes a text when it is saved. This module foresees how.

use std::borrow::Cow;

use memchr::memmem;
use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc_quick};

use crate::{Document, Link, Tag, Template};

/// Returns `text` as the wiki would store it: with composed accents and Unix line ends, with
/// U+FFFD for each control character, and without white space at the end.
///
/// Compare the result with a page's text to tell whether saving would be a null edit. Signatures,
/// `subst:` and pipe tricks are not expanded; [`Document::may_expand_when_saved`] tells whether
/// the text has any.
///
/// ```
/// assert_eq!(rwb_wikitext::as_stored("Cafe\u{301}\r\nau lait \n"), "Café\nau lait");
/// ```
pub fn as_stored(text: &str) -> Cow<'_, str> {
    let mut stored = Cow::Borrowed(text.trim_end_matches([' ', '\t', '\n', '\r']));
    if stored.bytes().any(|byte| is_never_stored(byte.into())) {
        let with_unix_line_ends = stored.replace("\r\n", "\n").replace('\r', "\n");
        stored = Cow::Owned(with_unix_line_ends.replace(is_never_stored, "\u{FFFD}"));
    }
    if !stored.is_ascii() && is_nfc_quick(stored.chars()) != IsNormalized::Yes {
        stored = Cow::Owned(stored.nfc().collect());
    }
    stored
}

/// Returns whether `c` is one of the control characters that no stored page holds.
fn is_never_stored(c: char) -> bool {
    c < ' ' && c != '\t' && c != '\n'
}

impl Document<'_> {
    /// Returns whether saving the text may expand something in it: the tildes of a signature, a
    /// `subst:` or a pipe trick.
    ///
    /// A stored page can hold these if it was imported, or if a template did not exist when the
    /// page was saved.
    pub fn may_expand_when_saved(&self) -> bool {
        (self.dialect.is_mediawiki() && self.has_tildes())
            || self.links().any(is_pipe_trick)
            || self.templates().any(is_substituted)
            || self.tags().any(expands_in_includeonly)
    }

    /// Returns whether three tildes stand anywhere outside comments and tags.
    fn has_tildes(&self) -> bool {
        let text = &self.text[self.range.clone()];
        memmem::find_iter(text.as_bytes(), "~~~")
            .any(|offset| !self.is_hidden(self.range.start + offset))
    }

    /// Returns whether the byte `at` is inside a comment, an extension tag or an `<includeonly>`.
    fn is_hidden(&self, at: usize) -> bool {
        // None of these holds other nodes, so it could only be the last node to begin.
        let Some(node) = self.nodes_within(&(0..at)).last() else {
            return false;
        };
        node.kind.hides_markup() && at < node.span.end
    }
}

/// Returns whether `link` leaves its label or its target for the wiki to fill in, as `[[A (b)|]]`
/// and `[[|A]]` do.
fn is_pipe_trick(link: Link<'_>) -> bool {
    let Some(label) = link.label_span() else {
        return false;
    };
    label.is_empty() != link.target_span().is_empty()
}

/// Returns whether the wiki puts the template's text in place of this call.
fn is_substituted(template: Template<'_>) -> bool {
    template.begins_with_magic_word("subst") || template.begins_with_magic_word("safesubst")
}

/// Returns whether `tag` is an `<includeonly>` with tildes or a pipe trick. That tag shields a
/// `subst:` from being expanded, but not those.
fn expands_in_includeonly(tag: Tag<'_>) -> bool {
    if !tag.is("includeonly") {
        return false;
    }
    let content = tag.scan_content();
    content.has_tildes() || content.links().any(is_pipe_trick)
}
