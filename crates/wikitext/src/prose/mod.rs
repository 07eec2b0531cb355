//! Prose is the part of a page that is written for readers, apart from all markup. A bot that
//! corrects spelling changes only that.

mod mask;

use self::mask::Mask;
use crate::{Dialect, Document, Edits, Link, Span};

/// A passage is a run of prose, or the label of a link. [`Document::passages`] lists them.
///
/// ```
/// use rwb_wikitext::{Dialect, Edits};
///
/// let dialect = Dialect::default();
/// let text = "Its [[colour]] {{Box|colour=red}}";
/// let mut edits = Edits::new();
/// for passage in dialect.scan(text).passages() {
///     passage.replace(&passage.text().replace("colour", "color"), &dialect, &mut edits);
/// }
/// assert_eq!(edits.apply(text)?, "Its [[colour|color]] {{Box|colour=red}}");
/// # Ok::<(), rwb_wikitext::EditError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Passage {
    /// Readers see this text.
    text: String,
    /// A new text takes the place of this span.
    span: Span,
    source: Source,
}

/// A source tells how a passage is written in the page, and so how it must be replaced.
#[derive(Clone, Debug)]
enum Source {
    /// The passage is plain text.
    Text,
    /// The passage is all of a link's label.
    Label,
    /// The passage is what a link shows, and the link must be written anew to change that.
    WholeLink(WholeLink),
}

/// This is a link whose label cannot be changed where it stands. Either it has none, as `[[pear]]`,
/// or a trail finishes its last word, as in `[[Pyrus|pear]]s`.
#[derive(Clone, Debug)]
struct WholeLink {
    /// This is the target as it is written.
    target: String,
    has_label: bool,
    /// These letters follow the link, and readers see them as part of it.
    trail: String,
}

impl Document<'_> {
    /// Returns the runs of prose and the labels of links, in the order of the text.
    ///
    /// Nothing in a template, a tag, code, a URL or the link to a file counts as prose.
    pub fn passages(&self) -> Vec<Passage> {
        match Mask::new(self) {
            Some(mask) => mask.into_passages(),
            None => Vec::new(),
        }
    }
}

impl Passage {
    /// Returns the passage for `span` of the page's `text`, unless that is only white space.
    fn of_text(text: &str, span: Span) -> Option<Self> {
        let shown = text.get(span.clone())?;
        if shown.trim().is_empty() {
            return None;
        }
        let is_label = text[..span.start].ends_with('|') && text[span.end..].starts_with("]]");
        let source = if is_label {
            Source::Label
        } else {
            Source::Text
        };
        Some(Self {
            text: shown.to_owned(),
            span,
            source,
        })
    }

    /// Returns the passage for `link` and the `trail` after it, unless the link shows markup, or
    /// shows a page's full name and not a word.
    fn of_link(link: Link<'_>, trail: &str) -> Option<Self> {
        let target = link.written_target();
        let label = link.written_label();
        let shown = label.unwrap_or(target);
        if shown.contains(['<', '{', '[', '&', ':', '#', '/']) || shown.contains("''") {
            return None;
        }
        Some(Self {
            text: format!("{shown}{trail}"),
            span: link.span().start..link.span().end + trail.len(),
            source: Source::WholeLink(WholeLink {
                target: target.to_owned(),
                has_label: label.is_some(),
                trail: trail.to_owned(),
            }),
        })
    }

    /// Returns what readers see.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Adds the edit that shows `text` in place of this passage.
    ///
    /// A link keeps its target. It gains a label if it must, and never loses one.
    pub fn replace(&self, text: &str, dialect: &Dialect, edits: &mut Edits) {
        let is_link = !matches!(self.source, Source::Text);
        // A link with an empty label would be a pipe trick.
        if is_link && text.trim().is_empty() {
            return;
        }
        let span = self.span.clone();
        match &self.source {
            Source::Text | Source::Label => edits.replace(span, text),
            Source::WholeLink(link) => edits.replace(span, link.showing(text, dialect)),
        }
    }
}

impl WholeLink {
    /// Returns the wikitext of a link that has the same target, and shows `text`.
    fn showing(&self, text: &str, dialect: &Dialect) -> String {
        let (label, trail) = match text.strip_suffix(&self.trail) {
            Some(label) if !label.is_empty() => (label, self.trail.as_str()),
            _ => (text, ""),
        };
        let target = &self.target;
        if !self.has_label && !label.contains('#') && dialect.is_same_page(label, target) {
            format!("[[{label}]]{trail}")
        } else {
            format!("[[{target}|{label}]]{trail}")
        }
    }
}
