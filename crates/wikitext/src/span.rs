//! A span is a range of bytes. These helpers answer questions about lists of them.

use std::iter::Peekable;

/// A span is a range of bytes in a page's text.
pub type Span = std::ops::Range<usize>;

/// Sorts `spans`, and joins those that touch or overlap.
pub(crate) fn merge(mut spans: Vec<Span>) -> Vec<Span> {
    spans.sort_by_key(|span| span.start);
    spans.dedup_by(|later, earlier| {
        let touches = later.start <= earlier.end;
        if touches {
            earlier.end = earlier.end.max(later.end);
        }
        touches
    });
    spans
}

/// Returns whether `span` overlaps any of `sorted`, which must not overlap each other.
pub(crate) fn any_overlaps(sorted: &[Span], span: &Span) -> bool {
    let next = sorted.partition_point(|other| other.end <= span.start);
    sorted.get(next).is_some_and(|other| other.start < span.end)
}

/// Returns whether the byte `at` lies in any of `sorted`, which must not overlap each other.
pub(crate) fn any_contains(sorted: &[Span], at: usize) -> bool {
    any_overlaps(sorted, &(at..at + 1))
}

/// A cursor walks through sorted spans beside a search of the text, so that each is passed once.
pub(crate) struct SpanCursor<I: Iterator> {
    ahead: Peekable<I>,
}

impl<'a, I: Iterator<Item = &'a Span>> SpanCursor<I> {
    /// Creates a cursor before the first of `sorted`, which must not overlap each other.
    pub fn new(sorted: I) -> Self {
        Self {
            ahead: sorted.peekable(),
        }
    }

    /// Returns whether the byte `at` lies in one of the spans. Each call must ask about a later
    /// byte than the last did.
    pub fn covers(&mut self, at: usize) -> bool {
        while let Some(span) = self.ahead.peek() {
            if span.end > at {
                return span.start <= at;
            }
            self.ahead.next();
        }
        false
    }
}
