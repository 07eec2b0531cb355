//! This module finds a page's threads, with their dates, their holds and their marks.
//!
//! A hold keeps a thread on the page until some time. A mark is a text of `|archivenow`, such as
//! `{{resolved}}`, which sends it off at once.

use chrono::{DateTime, NaiveDate, Utc};
use rwb::wikitext::{
    Dialect, Document, Kind, Signature, SignatureReader, Span, Template, Thread, Title,
};

/// This template holds a thread until the Unix time in its first parameter.
const HOLD_TEMPLATE: &str = "User:ClueBot III/DoNotArchiveUntil";

/// A date tells how old a thread is, and which period's archive it belongs in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Date {
    pub instant: DateTime<Utc>,
    /// This is the day as it was signed, in the signature's own time zone.
    pub day: NaiveDate,
}

impl From<&Signature> for Date {
    fn from(signature: &Signature) -> Self {
        Self {
            instant: signature.instant(),
            day: signature.local().date(),
        }
    }
}

impl From<DateTime<Utc>> for Date {
    fn from(instant: DateTime<Utc>) -> Self {
        Self {
            instant,
            day: instant.date_naive(),
        }
    }
}

/// A `DatedThread` is a thread of a talk page or an archive, with the times at which it was signed.
#[derive(Clone, Debug)]
pub(super) struct DatedThread<'a> {
    pub heading: &'a str,
    /// This is the part of the page that moves. See [`moving_span`].
    pub span: Span,
    pub text: &'a str,
    /// These are in order of time, the oldest first.
    pub signatures: Vec<Date>,
    /// This is the date of the newest signature. An unsigned thread may be given one later.
    pub date: Option<Date>,
    /// This is true if the first signed line is a reply, so that the opening post is unsigned.
    pub opens_unsigned: bool,
}

/// Returns the threads whose headings have this level, each dated by its own signatures.
pub(super) fn find<'a>(
    document: &'a Document<'a>,
    level: usize,
    reader: &SignatureReader,
) -> Vec<DatedThread<'a>> {
    let footer_start = document.footer_start();
    let mut threads = Vec::new();
    for thread in document.threads(level) {
        let found: Vec<Signature> = reader.find(thread.text()).collect();
        let opens_unsigned = found
            .first()
            .is_some_and(|first| is_in_reply(thread.text(), first));
        let mut signatures: Vec<Date> = found.iter().map(Date::from).collect();
        signatures.sort();
        let span = moving_span(&thread, footer_start);
        threads.push(DatedThread {
            heading: thread.heading().text(),
            text: &document.text()[span.clone()],
            span,
            date: signatures.last().copied(),
            signatures,
            opens_unsigned,
        });
    }
    threads
}

/// Returns the part of `thread` that moves, which leaves out the categories and language links at
/// the end of the page.
pub(super) fn moving_span(thread: &Thread<'_>, footer_start: usize) -> Span {
    let whole = thread.span();
    let heading_end = thread.heading().span().end;
    whole.start..whole.end.min(footer_start).max(heading_end)
}

/// Returns whether `signature` stands on an indented line of `text`.
fn is_in_reply(text: &str, signature: &Signature) -> bool {
    let before = &text[..signature.span().start];
    let line = before.rsplit('\n').next().unwrap_or_default();
    line.starts_with([':', '*'])
}

/// Gives each unsigned thread the date of the next.
pub(super) fn date_from_below(threads: &mut [DatedThread<'_>]) {
    let mut below = None;
    for thread in threads.iter_mut().rev() {
        if thread.date.is_none() {
            thread.date = below;
        }
        below = thread.date;
    }
}

impl DatedThread<'_> {
    /// Returns the latest time that the thread is signed for or held until. A hold whose time
    /// cannot be read lasts for ever.
    pub fn held_until(&self, dialect: &Dialect) -> Option<DateTime<Utc>> {
        let mut latest = self.signatures.last().map(|newest| newest.instant);
        let Ok(hold) = dialect.title(HOLD_TEMPLATE) else {
            return latest;
        };
        for template in dialect.scan(self.text).templates() {
            if template.title().as_ref() == Some(&hold) {
                let end = end_of_hold(template).unwrap_or(DateTime::<Utc>::MAX_UTC);
                latest = latest.max(Some(end));
            }
        }
        latest
    }

    /// Returns the first of `marks` that the thread has outside comments and tags. A mark that is a
    /// template may be spelt in any valid way.
    pub fn first_mark<'m>(&self, marks: &'m [String], dialect: &Dialect) -> Option<&'m str> {
        if marks.is_empty() {
            return None;
        }
        let document = dialect.scan(self.text);
        let hidden = hidden_spans(&document);
        marks.iter().map(String::as_str).find(|mark| {
            shows_text(self.text, &hidden, mark) || has_template(&document, mark, dialect)
        })
    }
}

fn end_of_hold(template: Template<'_>) -> Option<DateTime<Utc>> {
    let seconds = template.parameter("1")?.value().parse().ok()?;
    DateTime::from_timestamp(seconds, 0)
}

/// Returns the spans of the comments and the extension tags, in order.
fn hidden_spans(document: &Document<'_>) -> Vec<Span> {
    let mut hidden = Vec::new();
    for (kind, span) in document.spans() {
        if matches!(kind, Kind::Comment | Kind::ExtensionTag) {
            hidden.push(span);
        }
    }
    hidden
}

/// Returns whether `mark` begins somewhere in `text` that is not inside one of the `hidden` spans.
fn shows_text(text: &str, hidden: &[Span], mark: &str) -> bool {
    text.match_indices(mark).any(|(at, _)| {
        let next_hidden = hidden.partition_point(|span| span.end <= at);
        hidden.get(next_hidden).is_none_or(|span| span.start >= at)
    })
}

/// Returns whether `mark` is a template without parameters that `document` has too.
fn has_template(document: &Document<'_>, mark: &str, dialect: &Dialect) -> bool {
    let scanned_mark = dialect.scan(mark);
    let whole_mark = scanned_mark
        .templates()
        .find(|template| template.span().len() == mark.len());
    let Some(wanted) = whole_mark.and_then(title_without_parameters) else {
        return false;
    };
    document
        .templates()
        .filter_map(title_without_parameters)
        .any(|title| title == wanted)
}

/// Returns the template's title, unless it is given a parameter.
fn title_without_parameters(template: Template<'_>) -> Option<Title> {
    if template.parameters().next().is_some() {
        return None;
    }
    template.title()
}
