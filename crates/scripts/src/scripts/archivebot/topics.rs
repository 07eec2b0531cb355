//! A page's threads, with their dates, holds and marks.

use chrono::{DateTime, NaiveDate, TimeDelta, Utc};
use rwb::wikitext::{Dialect, Document, Kind, Signature, SignatureReader, Span, Template, Thread};

const HOLD: &str = "User:ClueBot III/DoNotArchiveUntil";

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Date {
    pub instant: DateTime<Utc>,
    /// As it was signed.
    pub day: NaiveDate,
}

#[derive(Clone, Debug)]
pub(super) struct Topic<'a> {
    pub heading: &'a str,
    /// What moves: without the page's closing categories and language links.
    pub span: Span,
    pub text: &'a str,
    /// Oldest first.
    pub signatures: Vec<Date>,
    /// Its newest signature's, unless the settings date it in another way.
    pub date: Option<Date>,
    /// Whether its first signed line answers one that nobody signed.
    pub opens_unsigned: bool,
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

/// Each thread, with the part of it that moves.
pub(super) fn spans<'a>(
    document: &'a Document<'a>,
    level: usize,
) -> impl Iterator<Item = (Thread<'a>, Span)> {
    let footer = document.footer_start();
    document.threads(level).into_iter().map(move |thread| {
        let span = thread.span().start
            ..thread
                .span()
                .end
                .min(footer)
                .max(thread.heading().span().end);
        (thread, span)
    })
}

/// The threads, each dated by its own signatures.
pub(super) fn signed<'a>(
    document: &'a Document<'a>,
    level: usize,
    reader: &SignatureReader,
) -> Vec<Topic<'a>> {
    let topic = |(thread, span): (Thread<'a>, Span)| {
        let found: Vec<Signature> = reader.find(thread.text()).collect();
        let first_line = found
            .first()
            .and_then(|first| thread.text()[..first.span().start].rsplit('\n').next());
        let mut signatures: Vec<Date> = found.iter().map(Date::from).collect();
        signatures.sort();
        Topic {
            heading: thread.heading().text(),
            text: &document.text()[span.clone()],
            span,
            date: signatures.last().copied(),
            signatures,
            opens_unsigned: first_line.is_some_and(|line| line.starts_with([':', '*'])),
        }
    };
    spans(document, level).map(topic).collect()
}

/// Gives each unsigned thread the date of the next.
pub(super) fn date_from_below(topics: &mut [Topic<'_>]) {
    let mut below = None;
    for topic in topics.iter_mut().rev() {
        below = topic.date.or(below);
        topic.date = below;
    }
}

/// If any thread was answered after a silence of `age`: every date that a thread may have been archived under before.
pub(super) fn dates_before_revivals(topics: &[Topic<'_>], age: TimeDelta) -> Vec<Date> {
    let (mut dates, mut below) = (Vec::new(), None);
    for topic in topics.iter().rev() {
        // Before its first signature it went by the date of the thread below.
        let (earlier, later) = (
            below.into_iter().chain(&topic.signatures),
            topic.signatures.iter().skip(usize::from(below.is_none())),
        );
        let silences = earlier
            .zip(later)
            .filter(|(earlier, later)| later.instant - earlier.instant > age);
        dates.extend(silences.map(|(earlier, _)| *earlier));
        below = topic.signatures.last().or(below);
    }
    if !dates.is_empty() {
        // The answer may now be holding other threads back.
        dates.extend(topics.iter().filter_map(|topic| topic.signatures.last()));
    }
    dates
}

impl Topic<'_> {
    /// The latest time that it is signed for or held until. A hold whose time cannot be read lasts for ever.
    pub fn held_until(&self, dialect: &Dialect) -> Option<DateTime<Utc>> {
        let (document, hold) = (dialect.scan(self.text), dialect.title(HOLD).ok());
        let time = |template: Template<'_>| {
            DateTime::from_timestamp(template.parameter("1")?.value().parse().ok()?, 0)
        };
        let holds = document
            .templates()
            .filter(|template| hold.is_some() && template.title() == hold);
        let times = holds.map(|template| time(template).unwrap_or(DateTime::<Utc>::MAX_UTC));
        times
            .chain(self.signatures.last().map(|newest| newest.instant))
            .max()
    }

    /// The first of `marks` that it holds outside comments and tags. A template's name may be spelt in any valid way.
    pub fn mark<'m>(&self, marks: &'m [String], dialect: &Dialect) -> Option<&'m str> {
        let document = (!marks.is_empty()).then(|| dialect.scan(self.text))?;
        let hidden: Vec<Span> = document
            .spans()
            .filter_map(|(kind, span)| {
                matches!(kind, Kind::Comment | Kind::ExtensionTag).then_some(span)
            })
            .collect();
        let is_shown = |at: usize| {
            hidden
                .get(hidden.partition_point(|span| span.end <= at))
                .is_none_or(|span| span.start >= at)
        };
        let bare_name = |template: Template<'_>| {
            template
                .title()
                .filter(|_| template.parameters().next().is_none())
        };
        let is_present = |mark: &&String| {
            let scanned = dialect.scan(mark);
            let name = scanned
                .templates()
                .find(|template| template.span().len() == mark.len())
                .and_then(bare_name);
            self.text
                .match_indices(mark.as_str())
                .any(|(at, _)| is_shown(at))
                || (name.is_some()
                    && document
                        .templates()
                        .any(|template| bare_name(template) == name))
        };
        marks.iter().find(is_present).map(String::as_str)
    }
}
