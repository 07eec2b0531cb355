//! The parts of a page that are written for readers, apart from all markup.
//!
//! Markup is blanked out of a copy of the text, first by the scanner's spans and then by what shows only in a line.
//! What is left is prose.

use std::sync::LazyLock;

use regex::bytes::Regex;

use crate::{Dialect, Document, Edits, Kind, Link, LinkTarget, Span, decode_entities};

const BLANK: u8 = 0;
/// Stands for a link that is a passage of its own.
const WHOLE_LINK: u8 = 1;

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

const LINE_MARKUP: &str = r"(?mx-u)
    ^\x20.*                                     # preformatted
    | ^[:\x20\x00]*(?:\{\||\|-|\|\}).*              # a table's own lines
    | (?:^\x00*[|!]\+?|\|\||!!)(?:[^|\n]*=[^|\n]*\|)?  # a cell's mark and attributes
    | ^[*\#:;]+ | ^-{4,}
    | </?[A-Za-z][^<>]*>
    | \[?(?:[A-Za-z]+:)?//[^\s\]<]*\x20? | \[\x00[^\s\]]* | [\[\]]
    | \b(?:bitcoin|geo|magnet|mailto|matrix|news|sips?|sms|tel|urn|xmpp):[^\s\]<]+
    | \b(?:ISBN|RFC|PMID)\x20[0-9][0-9Xx-]* | [\w-]+=\x22[^\x22\n]*\x22
    | [^\s\x00\x01\[\]<>|'()]+(?:@[\w-]+\.[\w.-]+|\.(?i:djvu|gif|jpe?g|mp[34]|og[agv]|pdf|png|svg|tiff?|wav|web[mp])\b)
    | \bwww\.[^\s\]<]+
    | ''+ | &\#?\w+; | __[^\s_]+__ | ~{3,}";

/// A run of prose, or a link's label.
///
/// ```
/// use rwb_wikitext::{Dialect, Edits};
///
/// let (dialect, text, mut edits) = (Dialect::default(), "Its [[colour]] {{Box|colour=red}}", Edits::new());
/// for passage in dialect.scan(text).passages() {
///     passage.replace(&passage.text().replace("colour", "color"), &dialect, &mut edits);
/// }
/// assert_eq!(edits.apply(text)?, "Its [[colour|color]] {{Box|colour=red}}");
/// # Ok::<(), rwb_wikitext::EditError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Passage {
    text: String,
    span: Span,
    link: Option<WholeLink>,
    /// Without it the link would be a pipe trick.
    is_label: bool,
}

/// A link whose label cannot be changed where it stands: it has none, or letters after the link finish its last word.
#[derive(Clone, Debug)]
struct WholeLink {
    target: String,
    is_bare: bool,
    trail: String,
}

impl Document<'_> {
    /// The prose and the labels of links, in order. Nothing in a template, a tag, code, a URL or a file's link is.
    pub fn passages(&self) -> Vec<Passage> {
        static PATTERN: LazyLock<Option<Regex>> = LazyLock::new(|| Regex::new(LINE_MARKUP).ok());
        let Some(pattern) = &*PATTERN else {
            return Vec::new();
        };
        let (mut mask, mut passages) = self.mask();
        let found: Vec<Span> = pattern
            .find_iter(&mask)
            .map(|found| found.range())
            .collect();
        for span in found
            .into_iter()
            .chain(CODE_TAGS.iter().flat_map(|name| self.elements(name)))
        {
            mask[span].fill(BLANK);
        }
        self.blank_split_words(&mut mask);
        passages.retain(|link| mask[link.span.start] == WHOLE_LINK);
        let mut start = 0;
        for run in mask.split(|&byte| byte <= WHOLE_LINK) {
            let span = start..start + run.len();
            let text = self
                .text
                .get(span.clone())
                .filter(|text| !text.trim().is_empty());
            let is_label = text.is_some()
                && self.text[..span.start].ends_with('|')
                && self.text[span.end..].starts_with("]]");
            passages.extend(text.map(|text| Passage {
                text: text.to_owned(),
                span,
                link: None,
                is_label,
            }));
            start += run.len() + 1;
        }
        passages.sort_by_key(|passage| passage.span.start);
        passages
    }

    /// The text with the scanner's constructs blanked, and the links that are passages of their own.
    fn mask(&self) -> (Vec<u8>, Vec<Passage>) {
        let (mut mask, mut links, mut done_until) = (vec![BLANK; self.text.len()], Vec::new(), 0);
        mask[self.range.clone()].copy_from_slice(self.text[self.range.clone()].as_bytes());
        for node in self.nodes() {
            if node.span.start < done_until {
                continue;
            }
            let (link, mut span) = (
                Link {
                    document: self,
                    node,
                },
                node.span.clone(),
            );
            let is_shown = node.kind == Kind::Link
                && matches!(
                    link.target(),
                    Some(LinkTarget::Page(_) | LinkTarget::Interwiki(_))
                );
            let trail = if is_shown { self.word_at(span.end) } else { "" };
            span.end += trail.len();
            let open = match link.label_span() {
                _ if node.kind == Kind::Heading => Some(node.inner.clone()),
                label => label.filter(|_| is_shown && trail.is_empty()),
            };
            if let Some(open) = open {
                mask[span.start..open.start].fill(BLANK);
                mask[open.end..span.end].fill(BLANK);
                continue;
            }
            let passage = is_shown.then(|| Passage::of_link(link, trail)).flatten();
            mask[span.clone()].fill(if passage.is_some() { WHOLE_LINK } else { BLANK });
            links.extend(passage);
            done_until = span.end;
        }
        (mask, links)
    }

    /// A word with markup in it, such as `na&iuml;ve`, is not two words.
    fn blank_split_words(&self, mask: &mut [u8]) {
        let (mut start, mut split) = (0, Vec::new());
        for run in mask.chunk_by(|a, b| (*a == BLANK) == (*b == BLANK)) {
            let span = start..start + run.len();
            start = span.end;
            let Some(markup) = self.text.get(span.clone()).filter(|_| run[0] == BLANK) else {
                continue;
            };
            let before = self.text[..span.start]
                .trim_end_matches(char::is_alphanumeric)
                .len();
            let after = self.text.len()
                - self.text[span.end..]
                    .trim_start_matches(char::is_alphanumeric)
                    .len();
            let is_letter = decode_entities(markup)
                .chars()
                .all(|c| c.is_alphabetic() || c == '\u{AD}');
            let is_unseen = ["''", "<!--", "<nowiki"]
                .iter()
                .any(|mark| markup.starts_with(mark));
            split.extend(
                (is_letter || (is_unseen && before < span.start && after > span.end))
                    .then_some(before..after),
            );
        }
        for span in split {
            mask[span].fill(BLANK);
        }
    }

    fn word_at(&self, at: usize) -> &str {
        let rest = &self.text[at..self.range.end];
        let letters = &rest[..rest
            .find(|c: char| !c.is_alphabetic())
            .unwrap_or(rest.len())];
        if self.dialect.is_link_trail(letters) {
            letters
        } else {
            ""
        }
    }
}

impl Passage {
    /// `None` if what it shows is markup, or is a page's full name and no word.
    fn of_link(link: Link<'_>, trail: &str) -> Option<Self> {
        let (text, label) = (link.document.text, link.label_span());
        let (target, shown) = (
            &text[link.target_span()],
            &text[label.clone().unwrap_or(link.target_span())],
        );
        let is_plain =
            !shown.contains(['<', '{', '[', '&', ':', '#', '/']) && !shown.contains("''");
        is_plain.then(|| Self {
            text: format!("{shown}{trail}"),
            span: link.span().start..link.span().end + trail.len(),
            link: Some(WholeLink {
                target: target.to_owned(),
                is_bare: label.is_none(),
                trail: trail.to_owned(),
            }),
            is_label: true,
        })
    }

    /// What readers see.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Adds the edit that shows `text` instead. A link keeps its target, gains a label if it must, and never loses one.
    pub fn replace(&self, text: &str, dialect: &Dialect, edits: &mut Edits) {
        if self.is_label && text.trim().is_empty() {
            return;
        }
        let Some(WholeLink {
            target,
            is_bare,
            trail,
        }) = &self.link
        else {
            return edits.replace(self.span.clone(), text);
        };
        let (label, trail) = text
            .strip_suffix(trail)
            .filter(|label| !label.is_empty())
            .map_or((text, ""), |label| (label, trail));
        if *is_bare
            && !label.contains('#')
            && dialect
                .title(label)
                .is_ok_and(|title| dialect.title(target) == Ok(title))
        {
            edits.replace(self.span.clone(), format!("[[{label}]]{trail}"));
        } else {
            edits.replace(self.span.clone(), format!("[[{target}|{label}]]{trail}"));
        }
    }
}
