//! What the wiki does to a text when it is saved.

use std::borrow::Cow;

use memchr::memmem;
use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc_quick};

use crate::{Document, Kind, Link};

/// `text` as the wiki would store it, leaving aside signatures, `subst:` and pipe tricks: composed accents,
/// Unix line ends, no control characters and no white space at the end.
pub fn as_stored(text: &str) -> Cow<'_, str> {
    let is_dropped = |byte: u8| byte < b' ' && !matches!(byte, b'\t' | b'\n');
    let mut text = Cow::from(text.trim_end_matches([' ', '\t', '\n', '\r']));
    if text.bytes().any(is_dropped) {
        let unix = text.replace("\r\n", "\n").replace('\r', "\n");
        text = unix
            .replace(|c| u8::try_from(c).is_ok_and(is_dropped), "\u{FFFD}")
            .into();
    }
    if !text.is_ascii() && is_nfc_quick(text.chars()) != IsNormalized::Yes {
        text = text.nfc().collect::<String>().into();
    }
    text
}

impl Document<'_> {
    /// Whether saving the text may expand something in it: tildes, a `subst:` or a pipe trick.
    ///
    /// A stored page can hold these if it was imported, or if a template did not exist when it was saved.
    pub fn may_expand_when_saved(&self) -> bool {
        (self.dialect.is_mediawiki() && self.has_tildes())
            || self.links().any(Link::is_pipe_trick)
            || self.templates().any(|template| {
                let head = self.text[self.head(template.node)].trim_ascii_start();
                ["subst", "safesubst"]
                    .iter()
                    .any(|id| self.dialect.after_magic_word(id, head).is_some())
            })
            || self.tags().filter(|tag| tag.is("includeonly")).any(|tag| {
                let content = tag.scan_content();
                content.has_tildes() || content.links().any(Link::is_pipe_trick)
            })
    }

    fn has_tildes(&self) -> bool {
        memmem::find_iter(self.text[self.range.clone()].as_bytes(), "~~~").any(|offset| {
            let at = self.range.start + offset;
            let last_begun = self.nodes_within(&(0..at)).last();
            !last_begun.is_some_and(|node| {
                at < node.span.end
                    && matches!(
                        node.kind,
                        Kind::Comment | Kind::ExtensionTag | Kind::IncludeOnly
                    )
            })
        })
    }
}

impl Link<'_> {
    fn is_pipe_trick(self) -> bool {
        self.label_span()
            .is_some_and(|label| label.is_empty() != self.target_span().is_empty())
    }
}
