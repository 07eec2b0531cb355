//! Prose is found by blanking all markup out of a copy of the text: first the constructs that the
//! scanner found, and then the markup that shows only within a line. What is left is prose.

use std::sync::LazyLock;

use regex::bytes::Regex;

use super::Passage;
use crate::scan::Node;
use crate::{Document, Kind, Link, LinkTarget, Span, decode_entities};

/// This byte takes the place of markup.
const BLANK: u8 = 0;

/// This byte takes the place of a link that is a passage of its own.
const WHOLE_LINK: u8 = 1;

/// The content of these elements is code or a formula, and not prose.
const CODE_TAGS: [&str; 8] = [
    "code",
    "kbd",
    "samp",
    "tt",
    "var",
    "math",
    "source",
    "syntaxhighlight",
];

/// This matches the markup that the scanner does not know. It runs on the mask, where `\x00` is
/// [`BLANK`] and `\x01` is [`WHOLE_LINK`]. `\x20` is a space, and `\x22` a double quote.
static LINE_MARKUP: LazyLock<Option<Regex>> = LazyLock::new(|| {
    let pattern = r"(?mx-u)
        # A preformatted line.
        ^\x20.*
        # The line that begins a table or a row, or ends a table.
        | ^[:\x20\x00]*(?:\{\||\|-|\|\}).*
        # The mark of a cell, with its attributes.
        | (?:^\x00*[|!]\+?|\|\||!!)(?:[^|\n]*=[^|\n]*\|)?
        # The marks of a list, and a horizontal rule.
        | ^[*\#:;]+ | ^-{4,}
        # An HTML tag.
        | </?[A-Za-z][^<>]*>
        # A URL, a computed URL in brackets, and any other bracket.
        | \[?(?:[A-Za-z]+:)?//[^\s\]<]*\x20? | \[\x00[^\s\]]* | [\[\]]
        # A URL whose scheme has no slashes.
        | \b(?:bitcoin|geo|magnet|mailto|matrix|news|sips?|sms|tel|urn|xmpp):[^\s\]<]+
        # A magic link, and an attribute.
        | \b(?:ISBN|RFC|PMID)\x20[0-9][0-9Xx-]* | [\w-]+=\x22[^\x22\n]*\x22
        # An email address, or the name of a file.
        | [^\s\x00\x01\[\]<>|'()]+
            (?:@[\w-]+\.[\w.-]+
            |\.(?i:djvu|gif|jpe?g|mp[34]|og[agv]|pdf|png|svg|tiff?|wav|web[mp])\b)
        # A web address without a scheme.
        | \bwww\.[^\s\]<]+
        # Bold and italics, an entity, a behaviour switch, and the tildes of a signature.
        | ''+ | &\#?\w+; | __[^\s_]+__ | ~{3,}";
    Regex::new(pattern).ok()
});

/// A mask is a copy of a page's text in which only the prose is left, at its own positions.
pub(super) struct Mask<'a> {
    document: &'a Document<'a>,
    bytes: Vec<u8>,
    /// These are the passages of the links that were filled with [`WHOLE_LINK`].
    whole_links: Vec<Passage>,
}

impl<'a> Mask<'a> {
    /// Blanks all markup out of a copy of `document`. This fails only if [`LINE_MARKUP`] does not
    /// compile.
    pub fn new(document: &'a Document<'a>) -> Option<Self> {
        let line_markup = LINE_MARKUP.as_ref()?;
        let range = document.range.clone();
        let mut bytes = vec![BLANK; document.text.len()];
        bytes[range.clone()].copy_from_slice(document.text[range].as_bytes());
        let mut mask = Self {
            document,
            bytes,
            whole_links: Vec::new(),
        };
        mask.blank_nodes();
        mask.blank_matches(line_markup);
        mask.blank_code();
        mask.blank_split_words();
        Some(mask)
    }

    /// Returns the passages that are left, in the order of the text.
    pub fn into_passages(self) -> Vec<Passage> {
        let mut passages = self.whole_links;
        // A link may have been blanked since, as in a preformatted line.
        passages.retain(|link| self.bytes[link.span.start] == WHOLE_LINK);
        let mut start = 0;
        for run in self.bytes.split(|&byte| matches!(byte, BLANK | WHOLE_LINK)) {
            let end = start + run.len();
            if let Some(passage) = Passage::of_text(self.document.text, start..end) {
                passages.push(passage);
            }
            start = end + 1;
        }
        passages.sort_by_key(|passage| passage.span.start);
        passages
    }

    /// Blanks the constructs that the scanner found, but for the text of headings and the labels
    /// of links.
    fn blank_nodes(&mut self) {
        let mut done_until = 0;
        for node in self.document.nodes() {
            if node.span.start < done_until {
                continue;
            }
            if node.kind == Kind::Heading {
                self.blank_around(&node.span, &node.inner);
                continue;
            }
            let Some(link) = self.link_in_text(node) else {
                self.blank(node.span.clone());
                done_until = node.span.end;
                continue;
            };
            let trail = self.link_trail(node.span.end);
            if trail.is_empty()
                && let Some(label) = link.label_span()
            {
                self.blank_around(&node.span, &label);
            } else {
                self.take_whole_link(link, trail);
                done_until = node.span.end + trail.len();
            }
        }
    }

    /// Returns the link at `node`, if readers see it as words in the text.
    fn link_in_text(&self, node: &'a Node) -> Option<Link<'a>> {
        if node.kind != Kind::Link {
            return None;
        }
        let link = Link::new(self.document, node);
        match link.target()? {
            LinkTarget::Page(_) | LinkTarget::Interwiki(_) => Some(link),
            _ => None,
        }
    }

    /// Returns the letters that follow `link_end`, if all of them become part of the link.
    fn link_trail(&self, link_end: usize) -> &'a str {
        let rest = &self.document.text[link_end..self.document.range.end];
        let word_end = rest.find(|c: char| !c.is_alphabetic());
        let letters = &rest[..word_end.unwrap_or(rest.len())];
        if self.document.dialect.is_link_trail(letters) {
            letters
        } else {
            ""
        }
    }

    /// Takes `link` and its `trail` out of the text, as a passage of their own if they show words.
    fn take_whole_link(&mut self, link: Link<'_>, trail: &str) {
        let span = link.span().start..link.span().end + trail.len();
        if let Some(passage) = Passage::of_link(link, trail) {
            self.bytes[span].fill(WHOLE_LINK);
            self.whole_links.push(passage);
        } else {
            self.blank(span);
        }
    }

    /// Blanks every match of `pattern`.
    fn blank_matches(&mut self, pattern: &Regex) {
        let matches = pattern.find_iter(&self.bytes);
        let spans: Vec<Span> = matches.map(|found| found.range()).collect();
        for span in spans {
            self.blank(span);
        }
    }

    /// Blanks the elements that hold code.
    fn blank_code(&mut self) {
        for name in CODE_TAGS {
            for span in self.document.elements(name) {
                self.blank(span);
            }
        }
    }

    /// Blanks each word that has markup in it, such as `na&iuml;ve`. Its pieces are not words.
    fn blank_split_words(&mut self) {
        let mut words = Vec::new();
        let mut start = 0;
        for run in self.bytes.chunk_by(|a, b| (*a == BLANK) == (*b == BLANK)) {
            let end = start + run.len();
            if run[0] == BLANK
                && let Some(word) = word_split_by(self.document.text, start..end)
            {
                words.push(word);
            }
            start = end;
        }
        for word in words {
            self.blank(word);
        }
    }

    /// Blanks `span`.
    fn blank(&mut self, span: Span) {
        self.bytes[span].fill(BLANK);
    }

    /// Blanks `span`, but for the part `kept`.
    fn blank_around(&mut self, span: &Span, kept: &Span) {
        self.blank(span.start..kept.start);
        self.blank(kept.end..span.end);
    }
}

/// Returns the span of the word that the `markup` is part of. It is part of one if it stands for
/// letters, or if it shows nothing and has letters on both sides.
fn word_split_by(text: &str, markup: Span) -> Option<Span> {
    const SOFT_HYPHEN: char = '\u{AD}';

    let written = text.get(markup.clone())?;
    let before_word = text[..markup.start].trim_end_matches(char::is_alphanumeric);
    let after_word = text[markup.end..].trim_start_matches(char::is_alphanumeric);
    let word = before_word.len()..text.len() - after_word.len();

    let shows_letters = decode_entities(written)
        .chars()
        .all(|c| c.is_alphabetic() || c == SOFT_HYPHEN);
    let shows_nothing = ["''", "<!--", "<nowiki"]
        .iter()
        .any(|mark| written.starts_with(mark));
    let is_between_letters = word.start < markup.start && markup.end < word.end;
    if shows_letters || (shows_nothing && is_between_letters) {
        Some(word)
    } else {
        None
    }
}
