//! One `<page>`, in any schema from 0.3 to 0.11.

use chrono::{DateTime, Utc};
use rwb_wikitext::{Dialect, Namespace, Title};

use super::xml::{Cursor, Element, damaged};
use crate::page::PageData;
use crate::{Error, Page, Result, Revision};

/// A page of which only the title has been read, since that is often enough to pass it over.
pub(crate) struct DumpedPage<'a> {
    pub title: Title,
    pub xml: &'a str,
    pub dialect: &'a Dialect,
}

/// A page at its newest revision.
#[derive(Clone)]
pub(crate) struct Newest {
    page: Page,
    has_text: bool,
}

#[derive(Default)]
struct Version {
    revision: Revision,
    model: Option<String>,
    text: Text,
}

#[derive(Default)]
enum Text {
    Given(String),
    #[default]
    Hidden,
    /// The dump only says where the wiki keeps it.
    LeftOut,
}

impl<'a> DumpedPage<'a> {
    pub fn new(xml: &'a str, dialect: &'a Dialect) -> Result<Self> {
        let (mut cursor, mut name, mut namespace) = (Cursor::new(xml), None, None);
        while let Some(element) = cursor.next_in("page")? {
            match element.name() {
                "title" => name = Some(cursor.text(&element)?),
                "ns" => namespace = Some(Namespace::new(cursor.text(&element)?.trim().parse().map_err(damaged)?)),
                "revision" if name.is_some() => break,
                _ => {}
            }
        }
        let name = name.ok_or_else(|| damaged("a page has no title"))?;
        // Before schema 0.6 only the title tells.
        let by_prefix = || dialect.namespace_named(name.split_once(':')?.0);
        let title = dialect.reported_title(namespace.or_else(by_prefix).unwrap_or(Namespace::MAIN), &name);
        Ok(Self { title, xml, dialect })
    }

    pub fn newest(&self, now: DateTime<Utc>) -> Result<Newest> {
        let (Version { revision, model, text }, is_marked_as_redirect) = self.newest_version()?;
        let (has_text, text) = if let Text::Given(text) = text { (true, text) } else { (false, String::new()) };
        let is_redirect = is_marked_as_redirect
            || (text.trim_start().starts_with(['#', '＃']) && self.dialect.scan(&text).redirect_target().is_some());
        let blank = PageData::missing(self.title.clone(), now);
        let model = model.unwrap_or_else(|| blank.model.clone());
        Ok(Newest {
            page: PageData {
                revision: Some(revision),
                text,
                is_redirect,
                model,
                language: self.dialect.language().code().to_owned(),
                ..blank
            }
            .into(),
            has_text,
        })
    }

    /// `None` if it has no text that could have been left out.
    pub(super) fn is_stub(&self) -> Result<Option<bool>> {
        Ok(match self.newest_version()?.0.text {
            Text::LeftOut => Some(true),
            Text::Given(text) if !text.is_empty() => Some(false),
            _ => None,
        })
    }

    /// With whether the page is marked as a redirect.
    fn newest_version(&self) -> Result<(Version, bool)> {
        let (mut cursor, mut is_redirect, mut newest) = (Cursor::new(self.xml), false, None::<Version>);
        while let Some(element) = cursor.next_in("page")? {
            match element.name() {
                "redirect" => is_redirect = true,
                "revision" if !element.is_empty => {
                    let version = Version::read(&mut cursor).map_err(|error| error.at(&self.title))?;
                    newest = newest.into_iter().chain([version]).max_by_key(Version::age);
                }
                _ => {}
            }
        }
        Ok((newest.unwrap_or_default(), is_redirect))
    }
}

impl Newest {
    /// The page, whose text is empty if the dump lacks it.
    pub fn outline(&self) -> &Page {
        &self.page
    }

    /// Fails, for that page alone, if the dump lacks its text.
    pub fn into_page(self) -> Result<Page> {
        if self.has_text {
            Ok(self.page)
        } else {
            Err(Error::page("the export does not hold its text").at(self.page.title()))
        }
    }
}

impl From<Page> for Newest {
    fn from(page: Page) -> Self {
        Self { page, has_text: true }
    }
}

impl Version {
    fn read(cursor: &mut Cursor<'_>) -> Result<Self> {
        let mut version = Self::default();
        while let Some(element) = cursor.next_in("revision")? {
            let (revision, mut text) = (&mut version.revision, || cursor.text(&element));
            match element.name() {
                "text" => version.text = Text::of(&element, text()?),
                _ if element.is_empty => {}
                // The revision's own number comes before its contributor's.
                "id" if revision.id == 0 => revision.id = text()?.trim().parse().map_err(damaged)?,
                "parentid" => revision.parent = text()?.trim().parse().ok(),
                "timestamp" => revision.timestamp = text()?.trim().parse().map_err(damaged)?,
                "username" | "ip" => revision.user = Some(text()?),
                "comment" => revision.summary = Some(text()?),
                "model" => version.model = Some(text()?),
                // Another slot, with a model and a text of its own.
                "content" => cursor.skip(&element)?,
                _ => {}
            }
        }
        Ok(version)
    }

    /// Imported revisions are out of order, so the last is not always the newest.
    fn age(&self) -> (DateTime<Utc>, u64) {
        (self.revision.timestamp, self.revision.id)
    }
}

impl Text {
    fn of(element: &Element<'_>, text: String) -> Self {
        let is_elsewhere = || match element.attribute("bytes") {
            Some(size) => size != "0",
            None => element.attribute("id").is_some() || element.attribute("location").is_some(),
        };
        match text.is_empty() {
            true if element.attribute("deleted").is_some() => Self::Hidden,
            true if is_elsewhere() => Self::LeftOut,
            _ => Self::Given(text),
        }
    }
}

/// The greater, the newer.
pub(super) fn age_of_revision(xml: &str) -> Result<(DateTime<Utc>, u64)> {
    Ok(Version::read(&mut Cursor::new(xml))?.age())
}
