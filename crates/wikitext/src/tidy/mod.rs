//! Cosmetic fixes: small range edits that tidy a page's source.
//!
//! A default fix keeps what readers see. None reaches into a template's parameters, since the template may compare
//! them or show them as typed.
//!
//! ```
//! use rwb_wikitext::{Dialect, Tidier};
//!
//! let dialect = Dialect::default();
//! let tidied = Tidier::default().tidy(&dialect, &dialect.title("Pear")?, "==Uses==\n*[[Tree|trees]]");
//! assert_eq!(tidied, "== Uses ==\n* [[tree]]s");
//! # Ok::<(), rwb_wikitext::TitleError>(())
//! ```

mod fixes;
mod layout;

use self::layout::Layout;
use crate::{Dialect, Document, Edits, Span, Title};

/// One fix can make work for another, but none undoes another's, so a few passes always do.
const MOST_PASSES: usize = 10;

/// One kind of cosmetic change.
#[derive(Debug)]
pub struct Fix {
    id: &'static str,
    doc: &'static str,
    keeps_look: bool,
    find: fn(&Context<'_>, &mut Edits),
}

impl Fix {
    /// Every fix.
    pub fn all() -> impl Iterator<Item = &'static Self> {
        fixes::ALL.iter().copied()
    }

    /// The name that `-fixes` knows it by.
    pub fn id(&self) -> &'static str {
        self.id
    }

    /// What it does.
    pub fn description(&self) -> &'static str {
        self.doc.trim()
    }

    /// Whether readers see the same page afterwards. Only these fixes run by default.
    pub fn keeps_look(&self) -> bool {
        self.keeps_look
    }
}

/// A set of fixes. The default has all that keep the look.
#[derive(Clone, Debug)]
#[must_use]
pub struct Tidier {
    fixes: Vec<&'static Fix>,
    deprecated: Vec<(Title, Option<String>)>,
}

/// What a fix looks at.
struct Context<'a> {
    document: &'a Document<'a>,
    text: &'a str,
    dialect: &'a Dialect,
    title: &'a Title,
    layout: Layout<'a>,
    deprecated: &'a [(Title, Option<String>)],
}

impl Default for Tidier {
    fn default() -> Self {
        Self {
            fixes: Fix::all().filter(|fix| fix.keeps_look).collect(),
            deprecated: Vec::new(),
        }
    }
}

impl Tidier {
    /// The same settings with exactly these fixes.
    pub fn with_fixes(self, fixes: impl IntoIterator<Item = &'static Fix>) -> Self {
        Self {
            fixes: fixes.into_iter().collect(),
            ..self
        }
    }

    /// Tells `deprecated-templates` to give `template` this name, or to remove it.
    pub fn deprecating(mut self, template: Title, replacement: Option<String>) -> Self {
        self.deprecated.push((template, replacement));
        self
    }

    /// The fixes.
    pub fn fixes(&self) -> impl Iterator<Item = &'static Fix> {
        self.fixes.iter().copied()
    }

    /// The text of the page `title` once no fix finds anything more to do.
    pub fn tidy(&self, dialect: &Dialect, title: &Title, text: &str) -> String {
        let mut text = text.to_owned();
        for _ in 0..if self.fixes.is_empty() {
            0
        } else {
            MOST_PASSES
        } {
            let document = dialect.scan(&text);
            let context = Context {
                document: &document,
                text: &text,
                dialect,
                title,
                layout: Layout::new(&document),
                deprecated: &self.deprecated,
            };
            let mut edits = Edits::new();
            for fix in &self.fixes {
                (fix.find)(&context, &mut edits);
            }
            match independent(edits, &text).map(|edits| edits.apply(&text)) {
                Some(Ok(tidied)) => text = tidied,
                _ => break,
            }
        }
        text
    }
}

/// Each fix judged its edit by the old surroundings, so of two edits that touch, the later waits for the next pass.
fn independent(Edits(mut edits): Edits, text: &str) -> Option<Edits> {
    edits.retain(|(span, replacement)| text.get(span.clone()) != Some(replacement));
    edits.sort_by_key(|(span, _)| span.start);
    edits.dedup_by(|(later, _), (earlier, _)| later.start <= earlier.end);
    (!edits.is_empty()).then_some(Edits(edits))
}

impl<'a> Context<'a> {
    /// Each match of `pattern` in the prose.
    fn prose_matches(
        &self,
        pattern: &'a regex::Regex,
    ) -> impl Iterator<Item = (Span, regex::Captures<'a>)> {
        let with_span = |found: regex::Captures<'a>| (found.get_match().range(), found);
        pattern
            .captures_iter(self.text)
            .map(with_span)
            .filter(|(span, _)| self.layout.is_prose(span))
    }

    /// Each place where `needle` begins.
    fn places(&self, needle: &'a str) -> impl Iterator<Item = usize> + use<'a> {
        memchr::memmem::find_iter(self.text.as_bytes(), needle)
    }
}
