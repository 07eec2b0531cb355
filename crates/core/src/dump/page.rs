//! One `<page>`, in any schema from 0.3 to 0.11.

use chrono::{DateTime, Utc};
use rwb_wikitext::{Dialect, Namespace, Title};

use crate::page::{Model, PageData};
use crate::xml::{Cursor, Element, damaged};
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
    /// The revision that created it, if the dump has that.
    pub first: Option<Revision>,
}

#[derive(Default)]
struct Versions {
    newest: Version,
    first: Option<Revision>,
    is_marked_as_redirect: bool,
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
                "ns" => {
                    namespace = Some(Namespace::new(
                        cursor.text(&element)?.trim().parse().map_err(damaged)?,
                    ))
                }
                "revision" if name.is_some() => break,
                _ => {}
            }
        }
        let name = name.ok_or_else(|| damaged("a page has no title"))?;
        // Before schema 0.6 only the title tells.
        let by_prefix = || dialect.namespace_named(name.split_once(':')?.0);
        let title = dialect.reported_title(
            namespace.or_else(by_prefix).unwrap_or(Namespace::MAIN),
            &name,
        );
        Ok(Self {
            title,
            xml,
            dialect,
        })
    }

    pub fn newest(&self, now: DateTime<Utc>) -> Result<Newest> {
        let Versions {
            newest:
                Version {
                    revision,
                    model,
                    text,
                },
            first,
            is_marked_as_redirect,
        } = self.versions()?;
        let (has_text, text) = if let Text::Given(text) = text {
            (true, text)
        } else {
            (false, String::new())
        };
        let is_redirect = is_marked_as_redirect
            || (text.trim_start().starts_with(['#', '＃'])
                && self.dialect.scan(&text).redirect_target().is_some());
        let blank = PageData::missing(self.title.clone(), now);
        Ok(Newest {
            page: PageData {
                revision: Some(revision),
                text,
                is_redirect,
                model: Model::named(model),
                language: self.dialect.language().code().to_owned(),
                ..blank
            }
            .into(),
            has_text,
            first,
        })
    }

    /// `None` if it has no text that could have been left out.
    pub(super) fn is_stub(&self) -> Result<Option<bool>> {
        Ok(match self.versions()?.newest.text {
            Text::LeftOut => Some(true),
            Text::Given(text) if !text.is_empty() => Some(false),
            _ => None,
        })
    }

    fn versions(&self) -> Result<Versions> {
        let (mut cursor, mut versions) = (Cursor::new(self.xml), Versions::default());
        while let Some(element) = cursor.next_in("page")? {
            match element.name() {
                "redirect" => versions.is_marked_as_redirect = true,
                "revision" if !element.is_empty => {
                    let version =
                        Version::read(&mut cursor).map_err(|error| error.at(&self.title))?;
                    // A schema that names no model names no parent either.
                    if versions.first.is_none()
                        && version.revision.parent.is_none()
                        && version.model.is_some()
                    {
                        versions.first = Some(version.revision.clone());
                    }
                    versions.newest = std::cmp::max_by_key(versions.newest, version, Version::age);
                }
                _ => {}
            }
        }
        Ok(versions)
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
        Self {
            first: page.revision().cloned(),
            page,
            has_text: true,
        }
    }
}

impl Version {
    fn read(cursor: &mut Cursor<'_>) -> Result<Self> {
        let mut version = Self {
            revision: Revision {
                is_minor: Some(false),
                ..Revision::default()
            },
            ..Self::default()
        };
        while let Some(element) = cursor.next_in("revision")? {
            let (revision, mut text) = (&mut version.revision, || cursor.text(&element));
            match element.name() {
                "text" => version.text = Text::of(&element, text()?),
                "minor" => revision.is_minor = Some(true),
                _ if element.is_empty => {}
                // The revision's own number comes before its contributor's.
                "id" if revision.id == 0 => {
                    revision.id = text()?.trim().parse().map_err(damaged)?
                }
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
