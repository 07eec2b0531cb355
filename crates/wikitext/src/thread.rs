//! The threads of a talk page.

use crate::{Document, Heading, Span};

/// A section of a talk page, with its subsections.
///
/// ```
/// use rwb_wikitext::{Dialect, Language, SignatureReader};
///
/// let (dialect, reader) = (Dialect::default(), SignatureReader::new(Language::english()));
/// let document = dialect.scan("== Ripe? ==\nYes. 10:00, 5 March 2020 (UTC)");
/// for thread in document.threads(2) {
///     let newest = reader.find(thread.text()).map(|signature| signature.instant()).max();
///     assert_eq!(newest, "2020-03-05T10:00:00Z".parse().ok());
/// }
/// ```
#[derive(Clone, Debug)]
pub struct Thread<'a> {
    heading: Heading<'a>,
    span: Span,
}

impl<'a> Thread<'a> {
    /// The heading that begins it.
    pub fn heading(&self) -> Heading<'a> {
        self.heading
    }

    /// From its heading up to the next one that is no deeper, or to the end of the text.
    pub fn span(&self) -> Span {
        self.span.clone()
    }

    /// Its text, with the heading.
    pub fn text(&self) -> &'a str {
        &self.heading.document.text[self.span()]
    }
}

impl Document<'_> {
    /// The sections whose headings have this level. The last one includes the page's closing block, which
    /// [`Document::footer_start`] finds.
    pub fn threads(&self, level: usize) -> Vec<Thread<'_>> {
        let bounds: Vec<Heading<'_>> = self
            .headings()
            .filter(|heading| heading.level() <= level)
            .collect();
        let ends = bounds
            .iter()
            .skip(1)
            .map(|next| next.span().start)
            .chain([self.range.end]);
        let sections = bounds.iter().zip(ends).map(|(&heading, end)| Thread {
            heading,
            span: heading.span().start..end,
        });
        sections
            .filter(|thread| thread.heading.level() == level)
            .collect()
    }
}
