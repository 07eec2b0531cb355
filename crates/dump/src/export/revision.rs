//! One `<revision>` of a page.

use std::fmt::Display;
use std::str::FromStr;

use chrono::{DateTime, Utc};

use crate::xml::{Cursor, Element, damaged};
use crate::{DumpError, RevisionRecord};

/// A revision with its content.
#[derive(Default)]
pub(super) struct Revision {
    pub record: RevisionRecord,
    pub model: Option<String>,
    pub text: Text,
}

/// The text of a revision, or the reason why the dump lacks it.
#[derive(Default)]
pub(super) enum Text {
    Given(String),
    /// The wiki hides it, or the revision has no `<text>` at all.
    #[default]
    Hidden,
    /// The dump only says how long it is or where the wiki keeps it, as a stub dump does.
    LeftOut,
}

/// How new a revision is: the greater, the newer.
///
/// Imported revisions are out of order, so neither the last nor the highest id need be the newest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Recency {
    timestamp: DateTime<Utc>,
    id: u64,
}

impl Recency {
    /// No revision is older than this.
    pub const OLDEST: Self = Self {
        timestamp: DateTime::<Utc>::MIN_UTC,
        id: 0,
    };
}

impl Revision {
    /// Reads on to the end of the revision that `cursor` is in or before.
    pub fn read(cursor: &mut Cursor<'_>) -> Result<Self, DumpError> {
        let mut revision = Self::default();
        while let Some(element) = cursor.next_in("revision")? {
            let record = &mut revision.record;
            match element.name() {
                "text" => revision.text = Text::read(cursor, &element)?,
                "minor" => record.is_minor = true,
                // A hidden contributor or summary is written as an empty element.
                _ if element.is_empty() => {}
                // The revision's own id comes before that of its contributor.
                "id" if record.id == 0 => record.id = parse_text(cursor, &element)?,
                "parentid" => record.parent = cursor.text(&element)?.trim().parse().ok(),
                "timestamp" => record.timestamp = parse_text(cursor, &element)?,
                "username" | "ip" => record.user = Some(cursor.text(&element)?),
                "comment" => record.summary = Some(cursor.text(&element)?),
                "model" => revision.model = Some(cursor.text(&element)?),
                // This is another slot than the main one, with a model and a text of its own.
                "content" => cursor.skip(&element)?,
                _ => {}
            }
        }
        Ok(revision)
    }

    pub fn recency(&self) -> Recency {
        Recency {
            timestamp: self.record.timestamp,
            id: self.record.id,
        }
    }

    /// Says whether this revision is known to have created its page.
    pub fn created_page(&self) -> bool {
        // A schema that names no model names no parent either, so there its lack says nothing.
        self.record.parent.is_none() && self.model.is_some()
    }
}

impl Text {
    /// Reads `element`, which is a `<text>` that `cursor` has just found.
    fn read(cursor: &mut Cursor<'_>, element: &Element<'_>) -> Result<Self, DumpError> {
        let text = cursor.text(element)?;
        if !text.is_empty() {
            return Ok(Self::Given(text));
        }
        if element.attribute("deleted").is_some() {
            return Ok(Self::Hidden);
        }
        let is_elsewhere = match element.attribute("bytes") {
            Some(size) => size != "0",
            None => element.attribute("id").is_some() || element.attribute("location").is_some(),
        };
        if is_elsewhere {
            return Ok(Self::LeftOut);
        }
        Ok(Self::Given(text))
    }
}

/// Reads the text of `element` as a number or a time.
pub(super) fn parse_text<T>(cursor: &mut Cursor<'_>, element: &Element<'_>) -> Result<T, DumpError>
where
    T: FromStr<Err: Display>,
{
    cursor.text(element)?.trim().parse().map_err(damaged)
}
