//! The names by which links reach a page's headings.

use std::collections::HashMap;
use std::fmt::Write;
use std::sync::LazyLock;

use percent_encoding::percent_decode_str;
use regex::Regex;

use crate::title::fold_spaces;
use crate::{Document, Heading, Kind, Link, LinkTarget, Span};

/// What follows the `#` in a link to a heading. Two are equal when they reach the same place.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Anchor(String);

impl Anchor {
    /// As it is written after the `#` of an internal link.
    pub fn wikitext(&self) -> String {
        let (mut written, mut before) = (String::new(), ' ');
        for c in self.0.chars() {
            if "&<>[]{}|%~".contains(c) || (c == '\'' && before == c) {
                write!(written, "&#{};", u32::from(c)).ok();
            } else {
                written.push(c);
            }
            before = c;
        }
        written
    }

    /// The older spelling, `Caf.C3.A9`, which the wiki also gives each heading.
    #[must_use]
    pub fn legacy(&self) -> Self {
        let mut encoded = String::new();
        for byte in self.0.bytes() {
            if byte.is_ascii_alphanumeric() || b" -.:".contains(&byte) {
                encoded.push(byte.into());
            } else {
                write!(encoded, ".{byte:02X}").ok();
            }
        }
        Self(encoded)
    }
}

/// A link's target as it is written, cut at its `#`. That of an entity begins no anchor.
pub fn split_anchor(target: &str) -> (&str, Option<&str>) {
    let mark = target
        .match_indices('#')
        .map(|(at, _)| at)
        .find(|&at| !target[..at].ends_with('&'));
    mark.map_or((target, None), |at| {
        (&target[..at], Some(&target[at + 1..]))
    })
}

impl Link<'_> {
    /// What follows the `#` in its target.
    pub fn anchor(self) -> Option<Anchor> {
        let written = self.document.plain_head(self.node)?;
        let decoded = percent_decode_str(&written).decode_utf8().ok()?;
        Some(Anchor(
            fold_spaces(&decoded)
                .split_once('#')?
                .1
                .trim_end_matches(' ')
                .to_owned(),
        ))
    }
}

impl Document<'_> {
    /// Each of the [headings](Document::headings) with its anchor, where a repeated one gets a number.
    ///
    /// There is none for a heading that only the wiki could render, since it holds a template or a footnote.
    pub fn anchors(&self) -> Vec<(Heading<'_>, Option<Anchor>)> {
        // The wiki counts names that differ in the case of ASCII letters as repeats.
        let mut next_numbers: HashMap<String, usize> = HashMap::new();
        let mut unique = |name: String| {
            let key = name.to_ascii_lowercase();
            let Some(&from) = next_numbers.get(&key) else {
                next_numbers.insert(key, 2);
                return Anchor(name);
            };
            let number = (from..usize::MAX)
                .find(|number| !next_numbers.contains_key(&format!("{key} {number}")))
                .unwrap_or(from);
            next_numbers.extend([(format!("{key} {number}"), 2), (key, number + 1)]);
            Anchor(format!("{name} {number}"))
        };
        // One inside a template's parameter begins no section, but is most often shown.
        let all = self
            .nodes()
            .iter()
            .filter(|node| node.kind == Kind::Heading)
            .map(|node| Heading {
                document: self,
                node,
            });
        all.map(|heading| (heading, heading.label().map(&mut unique)))
            .filter(|(heading, _)| !heading.node.nested)
            .collect()
    }
}

impl Heading<'_> {
    /// What readers see, as plain text. `None` if only the wiki could say, as for a template or a footnote.
    pub fn label(self) -> Option<String> {
        let shown = without_inline_markup(&self.document.shown(self.node.inner.clone())?);
        // A link with no label shows a number, and a switch such as `__TOC__` nothing.
        let is_numbered = |label: &str| ["[http", "[//"].iter().any(|start| label.contains(start));
        let (has_switch, label) = (shown.matches("__").count() > 1, fold_spaces(&shown));
        Some(label.trim_end_matches(' ').to_owned())
            .filter(|label| !label.is_empty() && !is_numbered(label) && !has_switch)
    }
}

impl Document<'_> {
    /// `span` with its links as their labels, its comments gone, and what is in `<nowiki>` escaped.
    fn shown(&self, span: Span) -> Option<String> {
        let (mut shown, mut at) = (String::new(), span.start);
        for node in self.nodes_within(&span) {
            if node.span.start < at {
                continue;
            }
            shown.push_str(&self.text[at..node.span.start]);
            at = node.span.end;
            let (link, tag) = (
                Link {
                    document: self,
                    node,
                },
                crate::Tag {
                    document: self,
                    node,
                },
            );
            match node.kind {
                Kind::Comment | Kind::IncludeMark | Kind::IncludeOnly => {}
                Kind::ExtensionTag if tag.is("nowiki") => {
                    shown.push_str(&inert(&self.text[node.inner.clone()]))
                }
                Kind::Link if !self.nodes_within(&node.inner).is_empty() => return None,
                Kind::Link if matches!(link.target(), Some(LinkTarget::Category(_))) => {}
                Kind::Link
                    if matches!(link.target(), Some(LinkTarget::File(_)))
                        || self.text[node.inner.clone()].ends_with('/') =>
                {
                    return None;
                }
                Kind::Link => {
                    let bare = || self.text[node.inner.clone()].trim_start_matches(':');
                    shown.push_str(
                        link.label_span()
                            .map_or_else(bare, |label| &self.text[label]),
                    );
                }
                _ => return None,
            }
        }
        Some(shown + self.text.get(at..span.end)?)
    }
}

/// Entities stay, since the wiki reads them inside `<nowiki>` too.
fn inert(text: &str) -> String {
    text.replace('<', "&lt;")
        .replace('[', "&#91;")
        .replace('\'', "&#39;")
}

/// Drops the marks of bold and italics, HTML's tags, and the addresses of labelled external links.
fn without_inline_markup(text: &str) -> String {
    const MARKUP: &str = r"(?x)
        '{5} | (')'{3} | '{2,3}
        | </?(?i:abbr|b|bd[io]|big|br|center|cite|code|data|del|dfn|div|em|font|i|ins|kbd|mark|q|r[bpt]|ruby|s|samp
            |small|span|strike|strong|su[bp]|time|tt|u|var|wbr)
            (?:[\s/][^<>]*)?>
        | \[(?:(?:[a-z]+:)?//|mailto:)[^\s\]]+\s+([^\]]+)\]";
    static PATTERN: LazyLock<Option<Regex>> = LazyLock::new(|| Regex::new(MARKUP).ok());
    let pattern = PATTERN.as_ref().filter(|_| text.contains(['\'', '<', '[']));
    pattern.map_or_else(
        || text.to_owned(),
        |pattern| pattern.replace_all(text, "$1$2").into_owned(),
    )
}
