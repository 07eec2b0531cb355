//! This part of the scanner finds comments, extension tags and include tags. It does not look for
//! markup inside them.

use memchr::{memchr, memchr_iter, memmem};

use super::{Kind, Scanner};
use crate::Span;

/// This is the one include tag that hides its content from the page itself.
const INCLUDE_ONLY: &str = "includeonly";

/// The content of these include tags is markup as usual, so each is recorded on its own.
const INCLUDE_MARKS: [&str; 4] = ["noinclude", "/noinclude", "onlyinclude", "/onlyinclude"];

/// These searches ran off the end of the text. Never repeating one keeps the scan linear.
#[derive(Default)]
pub(super) struct FailedSearches {
    /// This is true if the rest of the text holds no `>`.
    tag_end: bool,
    /// The rest of the text holds no closing tag with any of these names.
    closing_tags: Vec<String>,
}

/// This is a tag that the wiki knows.
#[derive(Clone, Copy)]
struct KnownTag<'a> {
    kind: Kind,
    /// The name is in lower case, however the page writes it.
    name: &'a str,
}

impl<'a> Scanner<'a> {
    /// Reads a `<`, with the whole comment or tag that it begins.
    pub(super) fn read_comment_or_tag(&mut self) {
        if self.bytes[self.at..].starts_with(b"<!--") {
            self.read_comment();
        } else if let Some(tag) = self.known_tag()
            && let Some(opening_end) = self.find_tag_end()
        {
            self.read_tag(tag, opening_end);
        } else {
            self.at += 1;
        }
    }

    /// Reads the comment that begins here. One that is never closed takes the rest of the text.
    fn read_comment(&mut self) {
        let inner_start = self.at + "<!--".len();
        if let Some(length) = memmem::find(&self.bytes[inner_start..], b"-->") {
            let inner = inner_start..inner_start + length;
            self.record_leaf(Kind::Comment, inner.end + "-->".len(), inner);
        } else {
            let end = self.bytes.len();
            self.record_leaf(Kind::Comment, end, inner_start..end);
        }
    }

    /// Returns the tag that begins here, if the wiki knows its name.
    fn known_tag(&self) -> Option<KnownTag<'a>> {
        let written = tag_name(&self.bytes[self.at + 1..])?;
        for name in &self.dialect.extension_tags {
            if written.eq_ignore_ascii_case(name.as_bytes()) {
                let kind = Kind::ExtensionTag;
                return Some(KnownTag { kind, name });
            }
        }
        for name in INCLUDE_MARKS {
            if written.eq_ignore_ascii_case(name.as_bytes()) {
                let kind = Kind::IncludeMark;
                return Some(KnownTag { kind, name });
            }
        }
        if written.eq_ignore_ascii_case(INCLUDE_ONLY.as_bytes()) {
            return Some(KnownTag {
                kind: Kind::IncludeOnly,
                name: INCLUDE_ONLY,
            });
        }
        None
    }

    /// Returns the position after the next `>`.
    fn find_tag_end(&mut self) -> Option<usize> {
        if self.failed_searches.tag_end {
            return None;
        }
        let Some(offset) = memchr(b'>', &self.bytes[self.at..]) else {
            self.failed_searches.tag_end = true;
            return None;
        };
        Some(self.at + offset + 1)
    }

    /// Reads the tag that begins here, with its content and its closing tag.
    fn read_tag(&mut self, tag: KnownTag<'_>, opening_end: usize) {
        let is_self_closing = self.bytes[..opening_end].ends_with(b"/>");
        if tag.kind == Kind::IncludeMark || is_self_closing {
            self.record_leaf(tag.kind, opening_end, opening_end..opening_end);
        } else if let Some(closing) = self.find_closing_tag(tag.name, opening_end) {
            self.record_leaf(tag.kind, closing.end, opening_end..closing.start);
        } else if self.may_stay_open(tag) {
            let end = self.bytes.len();
            self.record_leaf(tag.kind, end, opening_end..end);
        } else {
            self.at = opening_end;
        }
    }

    /// Returns whether the wiki forgives a missing closing tag for the tag that begins here. It
    /// does so only for `<includeonly>`, and only if that is written in lower case.
    fn may_stay_open(&self, tag: KnownTag<'_>) -> bool {
        tag.kind == Kind::IncludeOnly
            && self.bytes[self.at + 1..].starts_with(INCLUDE_ONLY.as_bytes())
    }

    /// Returns the span of the first `</name>` at or after `from`.
    fn find_closing_tag(&mut self, name: &str, from: usize) -> Option<Span> {
        let missing = &mut self.failed_searches.closing_tags;
        if missing.iter().any(|missing_name| missing_name == name) {
            return None;
        }
        for offset in memchr_iter(b'<', &self.bytes[from..]) {
            let start = from + offset;
            if let Some(rest) = strip_closing_tag(&self.bytes[start..], name) {
                return Some(start..self.bytes.len() - rest.len());
            }
        }
        missing.push(name.to_owned());
        None
    }
}

/// Returns the name of a tag from the `bytes` that follow its `<`. A space, `>` or `/>` must end
/// the name.
fn tag_name(bytes: &[u8]) -> Option<&[u8]> {
    // The first byte never ends the name, since it may be the slash of a closing tag.
    let length = 1 + bytes.get(1..)?.iter().position(|&byte| ends_name(byte))?;
    let (name, after) = bytes.split_at(length);
    match after {
        [b'/', b'>', ..] => Some(name),
        [b'<' | b'/', ..] => None,
        _ => Some(name),
    }
}

/// Returns what follows `</name>`, if `bytes` begin with that in any case.
fn strip_closing_tag<'b>(bytes: &'b [u8], name: &str) -> Option<&'b [u8]> {
    let (written, rest) = bytes.strip_prefix(b"</")?.split_at_checked(name.len())?;
    if !written.eq_ignore_ascii_case(name.as_bytes()) {
        return None;
    }
    let spaces = rest.iter().take_while(|&&byte| is_space(byte)).count();
    rest[spaces..].strip_prefix(b">")
}

/// Returns whether `byte` cannot be part of a tag's name.
fn ends_name(byte: u8) -> bool {
    matches!(byte, b'>' | b'/' | b'<') || is_space(byte)
}

/// Returns whether `byte` is white space within a tag, where a vertical tab counts too.
fn is_space(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t'..=b'\r')
}
