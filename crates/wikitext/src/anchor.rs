//! An anchor is the name by which a link reaches one heading of a page.

use std::collections::HashMap;
use std::fmt::Write;

use percent_encoding::percent_decode_str;

use crate::entity::push_entity;
use crate::title::normalize;
use crate::{Document, Heading, Kind, Link};

/// An anchor is what follows the `#` in a link to a heading.
///
/// Two anchors are equal when they reach the same heading, however each was spelt. A bot can thus
/// tell whether a link to a section still works, by comparing [`Link::anchor`] with the
/// [`Document::anchors`] of the page that it leads to:
///
/// ```
/// use rwb_wikitext::{Dialect, Link};
///
/// let dialect = Dialect::default();
/// let source = dialect.scan("See [[Pear#In_the_caf%C3%A9]].");
/// let wanted = source.links().find_map(Link::anchor).unwrap();
///
/// let pear = dialect.scan("== In the ''café'' ==");
/// let (_heading, anchor) = &pear.anchors()[0];
/// assert_eq!(anchor.as_ref(), Some(&wanted));
/// assert_eq!(wanted.wikitext(), "In the café");
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Anchor(String);

impl Anchor {
    /// Returns the anchor as it is written after the `#` of an internal link. Whatever the wiki
    /// would read as markup there is written as an entity.
    pub fn wikitext(&self) -> String {
        let mut written = String::new();
        let mut previous = ' ';
        for c in self.0.chars() {
            let begins_italics = c == '\'' && previous == '\'';
            if "&<>[]{}|%~".contains(c) || begins_italics {
                push_entity(&mut written, c);
            } else {
                written.push(c);
            }
            previous = c;
        }
        written
    }

    /// Returns the older spelling, such as `Caf.C3.A9` for `Café`.
    ///
    /// The wiki gives each heading this anchor too, and old links still use it.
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

/// Splits a link's target into the name of the page and the anchor after its `#`, both as they are
/// written. The `#` of an entity begins no anchor.
///
/// ```
/// use rwb_wikitext::split_anchor;
///
/// assert_eq!(split_anchor("Pear#Uses"), ("Pear", Some("Uses")));
/// assert_eq!(split_anchor("Caf&#233;"), ("Caf&#233;", None));
/// ```
pub fn split_anchor(target: &str) -> (&str, Option<&str>) {
    for (at, _) in target.match_indices('#') {
        let page = &target[..at];
        if !page.ends_with('&') {
            return (page, Some(&target[at + 1..]));
        }
    }
    (target, None)
}

impl Link<'_> {
    /// Returns the anchor that follows the `#` in the link's target.
    ///
    /// Returns `None` if the target has no `#`, or if other markup computes it.
    pub fn anchor(self) -> Option<Anchor> {
        let written = self.document.plain_head(self.node)?;
        let decoded = percent_decode_str(&written).decode_utf8().ok()?;
        let target = normalize(&decoded);
        let (_page, name) = target.split_once('#')?;
        Some(Anchor(name.trim_end_matches(' ').to_owned()))
    }
}

impl Document<'_> {
    /// Returns each of the [headings](Document::headings) with its anchor. A repeated heading gets
    /// a number, as on the wiki: the second `== Uses ==` has the anchor `Uses 2`.
    ///
    /// The anchor is `None` if only the wiki could render the heading, as when it holds a template
    /// or a footnote.
    pub fn anchors(&self) -> Vec<(Heading<'_>, Option<Anchor>)> {
        let mut taken = TakenAnchors::default();
        let mut anchors = Vec::new();
        for node in self.nodes_of(Kind::Heading) {
            let heading = Heading::new(self, node);
            // A heading in a template's parameter begins no section. It is most often shown all
            // the same, so a later heading with its text counts as a repeat.
            let anchor = heading.label().map(|label| taken.take(label));
            if !node.is_nested {
                anchors.push((heading, anchor));
            }
        }
        anchors
    }
}

/// This keeps track of the anchors that a page's headings have taken so far.
#[derive(Default)]
struct TakenAnchors {
    /// This maps each anchor to the number that a repeat of it tries first. The keys are in lower
    /// case, since the wiki counts names that differ in the case of ASCII letters as repeats.
    next_numbers: HashMap<String, usize>,
}

impl TakenAnchors {
    /// The first repeat of a heading gets this number.
    const FIRST_REPEAT: usize = 2;

    /// Returns the anchor for the next heading, which shows `label`.
    fn take(&mut self, label: String) -> Anchor {
        let key = label.to_ascii_lowercase();
        let Some(mut number) = self.next_numbers.get(&key).copied() else {
            self.next_numbers.insert(key, Self::FIRST_REPEAT);
            return Anchor(label);
        };
        // A heading may itself be called `Uses 2`.
        while self.next_numbers.contains_key(&format!("{key} {number}")) {
            number += 1;
        }
        let numbered_key = format!("{key} {number}");
        self.next_numbers.insert(numbered_key, Self::FIRST_REPEAT);
        self.next_numbers.insert(key, number + 1);
        Anchor(format!("{label} {number}"))
    }
}
