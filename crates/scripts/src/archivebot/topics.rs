//! A page's threads, with their dates.

use chrono::TimeDelta;
use rwb_wikitext::{Document, Signature, SignatureReader, Span, Thread};

use super::bot::Order;

#[derive(Clone, Debug)]
pub(super) struct Topic<'a> {
    pub heading: &'a str,
    /// What moves: without the page's closing categories and language links.
    pub span: Span,
    pub text: &'a str,
    /// Oldest first.
    pub signatures: Vec<Signature>,
    /// The signature that dates it, which may be another thread's.
    pub date: Option<Signature>,
}

/// Each thread, with the part of it that moves.
pub(super) fn spans<'a>(document: &'a Document<'a>, level: usize) -> impl Iterator<Item = (Thread<'a>, Span)> {
    let footer = document.footer_start();
    document.threads(level).into_iter().map(move |thread| {
        let span = thread.span().start..thread.span().end.min(footer).max(thread.heading().span().end);
        (thread, span)
    })
}

pub(super) fn dated<'a>(
    document: &'a Document<'a>,
    level: usize,
    reader: &SignatureReader,
    order: Order,
) -> Vec<Topic<'a>> {
    let topic = |(thread, span): (Thread<'a>, Span)| {
        let mut signatures: Vec<Signature> = reader.find(thread.text()).collect();
        signatures.sort_by_key(Signature::instant);
        Topic {
            heading: thread.heading().text(),
            text: &document.text()[span.clone()],
            span,
            date: signatures.last().cloned(),
            signatures,
        }
    };
    let mut topics: Vec<Topic<'a>> = spans(document, level).map(topic).collect();
    let mut below = None;
    for topic in topics.iter_mut().rev() {
        below = topic.date.take().or(below);
        topic.date.clone_from(&below);
    }
    if order == Order::Kept {
        let mut newest_above: Option<Signature> = None;
        for date in topics.iter_mut().filter_map(|topic| topic.date.as_mut()) {
            *date =
                newest_above.take().filter(|above| above.instant() > date.instant()).unwrap_or_else(|| date.clone());
            newest_above = Some(date.clone());
        }
    }
    topics
}

/// If any thread was answered after a silence of `age`: every date that a thread may have been archived under before.
pub(super) fn dates_before_revivals<'t>(topics: &'t [Topic<'_>], age: TimeDelta) -> Vec<&'t Signature> {
    let (mut dates, mut below) = (Vec::new(), None);
    for topic in topics.iter().rev() {
        // Before its first signature it went by the date of the thread below.
        let (earlier, later) =
            (below.into_iter().chain(&topic.signatures), topic.signatures.iter().skip(usize::from(below.is_none())));
        let silences = earlier.zip(later).filter(|(earlier, later)| later.instant() - earlier.instant() > age);
        dates.extend(silences.map(|(earlier, _)| earlier));
        below = topic.signatures.last().or(below);
    }
    if !dates.is_empty() {
        // The answer may now be holding other threads back.
        dates.extend(topics.iter().filter_map(|topic| topic.signatures.last()));
    }
    dates
}
