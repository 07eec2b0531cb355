//! A talk page is made of threads, one under each heading of a given level.

use crate::{Document, Heading, Span};

/// A thread is a section of a talk page, with its subsections.
///
/// ```
/// use rwb_wikitext::{Dialect, Language, SignatureReader};
///
/// let dialect = Dialect::default();
/// let reader = SignatureReader::new(Language::english());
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
    /// Returns the heading that begins the thread.
    pub fn heading(&self) -> Heading<'a> {
        self.heading
    }

    /// Returns the span from its heading up to the next heading that is no deeper, or to the end
    /// of the text.
    pub fn span(&self) -> Span {
        self.span.clone()
    }

    /// Returns the thread's text, with its heading.
    pub fn text(&self) -> &'a str {
        &self.heading.document.text[self.span()]
    }
}

impl Document<'_> {
    /// Returns the sections whose headings have this level.
    ///
    /// The last one includes the page's footer, which [`Document::footer_start`] finds.
    pub fn threads(&self, level: usize) -> Vec<Thread<'_>> {
        let mut threads = Vec::new();
        let mut headings = self
            .headings()
            .filter(|heading| heading.level() <= level)
            .peekable();
        while let Some(heading) = headings.next() {
            if heading.level() != level {
                continue;
            }
            let end = match headings.peek() {
                Some(next) => next.span().start,
                None => self.range.end,
            };
            let span = heading.span().start..end;
            threads.push(Thread { heading, span });
        }
        threads
    }
}
