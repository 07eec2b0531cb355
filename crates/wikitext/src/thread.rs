//! The threads of a talk page.

use crate::{Document, Heading, Span};

/// A section of a talk page, with its subsections.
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
        let bounds: Vec<Heading<'_>> = self.headings().filter(|heading| heading.level() <= level).collect();
        let ends = bounds.iter().skip(1).map(|next| next.span().start).chain([self.range.end]);
        let sections =
            bounds.iter().zip(ends).map(|(&heading, end)| Thread { heading, span: heading.span().start..end });
        sections.filter(|thread| thread.heading.level() == level).collect()
    }
}
