//! A page's threads, with their dates.

use chrono::TimeDelta;
use rwb_wikitext::{Document, Signature, SignatureReader, Span};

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

pub(super) fn dated<'a>(
    document: &'a Document<'a>,
    level: usize,
    reader: &SignatureReader,
    order: Order,
) -> Vec<Topic<'a>> {
    let footer = document.footer_start();
    let topic = |thread: rwb_wikitext::Thread<'a>| {
        let mut signatures: Vec<Signature> = reader.find(thread.text()).collect();
        signatures.sort_by_key(Signature::instant);
        let span = thread.span().start..thread.span().end.min(footer).max(thread.heading().span().end);
        Topic {
            heading: thread.heading().text(),
            text: &document.text()[span.clone()],
            span,
            date: signatures.last().cloned(),
            signatures,
        }
    };
    let mut topics: Vec<Topic<'a>> = document.threads(level).into_iter().map(topic).collect();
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

/// The dates under which the threads that were answered after a silence of `age` could have been archived then.
pub(super) fn dates_before_revivals<'t>(topics: &'t [Topic<'_>], age: TimeDelta) -> Vec<&'t Signature> {
    let mut dates = Vec::new();
    for (index, topic) in topics.iter().enumerate() {
        // Before its first signature it went by the next thread's date.
        let borrowed = topics.get(index + 1).and_then(|next| next.date.as_ref());
        let earlier = borrowed.into_iter().chain(&topic.signatures);
        let later = topic.signatures.iter().skip(usize::from(borrowed.is_none()));
        dates.extend(
            earlier
                .zip(later)
                .filter(|(earlier, later)| later.instant() - earlier.instant() > age)
                .map(|(earlier, _)| earlier),
        );
    }
    dates
}
