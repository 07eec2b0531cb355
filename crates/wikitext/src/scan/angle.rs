//! Comments, extension tags and include tags. Nothing inside one is markup.

use memchr::{memchr, memchr_iter, memmem};

use super::{Kind, Scanner};
use crate::Span;

const INCLUDE_ONLY: &str = "includeonly";
const INCLUDE_MARKS: [&str; 4] = ["noinclude", "/noinclude", "onlyinclude", "/onlyinclude"];

/// Searches that ran off the end of the text. Never repeating one keeps the scan linear.
#[derive(Default)]
pub(super) struct Exhausted {
    tag_ends: bool,
    closing_tags: Vec<String>,
}

impl<'a> Scanner<'a> {
    pub(super) fn angle_bracket(&mut self) {
        if self.bytes[self.at..].starts_with(b"<!--") {
            self.comment();
        } else if let Some((kind, name)) = self.tag_name()
            && let Some(end) = self.tag_end()
        {
            self.tag(kind, name, end);
        } else {
            self.at += 1;
        }
    }

    fn comment(&mut self) {
        let (start, length) = (self.at + "<!--".len(), self.bytes.len());
        match memmem::find(&self.bytes[start..], b"-->") {
            Some(found) => self.record_leaf(
                Kind::Comment,
                start + found + "-->".len(),
                start..start + found,
            ),
            None => self.record_leaf(Kind::Comment, length, start..length),
        }
    }

    /// The known tag that opens here.
    fn tag_name(&self) -> Option<(Kind, &'a str)> {
        let rest = &self.bytes[self.at + 1..];
        let ends_name = |&byte: &u8| matches!(byte, b'>' | b'/' | b'<') || is_space(byte);
        let (written, after) = rest.split_at(1 + rest.get(1..)?.iter().position(ends_name)?);
        if matches!(after, [b'<' | b'/', ..]) && !after.starts_with(b"/>") {
            return None;
        }
        let is_written = |name: &&str| written.eq_ignore_ascii_case(name.as_bytes());
        let extension = self
            .dialect
            .tags
            .iter()
            .map(String::as_str)
            .find(is_written)
            .map(|name| (Kind::ExtensionTag, name));
        extension
            .or_else(|| {
                INCLUDE_MARKS
                    .into_iter()
                    .find(is_written)
                    .map(|name| (Kind::IncludeMark, name))
            })
            .or_else(|| is_written(&INCLUDE_ONLY).then_some((Kind::IncludeOnly, INCLUDE_ONLY)))
    }

    fn tag_end(&mut self) -> Option<usize> {
        let found = if self.exhausted.tag_ends {
            None
        } else {
            memchr(b'>', &self.bytes[self.at..])
        };
        self.exhausted.tag_ends = found.is_none();
        Some(self.at + found? + 1)
    }

    fn tag(&mut self, kind: Kind, name: &str, end: usize) {
        if kind == Kind::IncludeMark || self.bytes[..end].ends_with(b"/>") {
            self.record_leaf(kind, end, end..end);
        } else if let Some(closing) = self.closing_tag(name, end) {
            self.record_leaf(kind, closing.end, end..closing.start);
        } else if kind == Kind::IncludeOnly
            && self.bytes[self.at + 1..].starts_with(INCLUDE_ONLY.as_bytes())
        {
            // The wiki forgives a missing end tag for this one spelling only.
            self.record_leaf(kind, self.bytes.len(), end..self.bytes.len());
        } else {
            self.at = end;
        }
    }

    fn closing_tag(&mut self, name: &str, from: usize) -> Option<Span> {
        if self
            .exhausted
            .closing_tags
            .iter()
            .any(|exhausted| exhausted == name)
        {
            return None;
        }
        let found = memchr_iter(b'<', &self.bytes[from..]).find_map(|offset| {
            let after = after_name(self.bytes[from + offset..].strip_prefix(b"</")?, name)?;
            let rest = after[after.iter().take_while(|&&byte| is_space(byte)).count()..]
                .strip_prefix(b">")?;
            Some(from + offset..self.bytes.len() - rest.len())
        });
        if found.is_none() {
            self.exhausted.closing_tags.push(name.to_owned());
        }
        found
    }
}

fn after_name<'b>(bytes: &'b [u8], name: &str) -> Option<&'b [u8]> {
    let (head, rest) = bytes.split_at_checked(name.len())?;
    head.eq_ignore_ascii_case(name.as_bytes()).then_some(rest)
}

fn is_space(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t'..=b'\r')
}
