//! One `<page>` of a dump.

use rwb_wikitext::{Dialect, Namespace, Title};

use super::revision::{Revision, Text, parse_text};
use crate::xml::{Cursor, damaged};
use crate::{DumpError, PageRecord, RevisionRecord};

/// A page of which only the title has been read, since that is often enough to pass it over.
#[derive(Clone, Debug)]
pub struct DumpedPage<'a> {
    title: Title,
    xml: &'a str,
    dialect: &'a Dialect,
}

/// What is kept of a page's XML besides its title.
#[derive(Default)]
struct History {
    newest: Revision,
    first: Option<RevisionRecord>,
    is_marked_as_redirect: bool,
}

impl<'a> DumpedPage<'a> {
    /// Reads the title of the first `<page>` in `xml`, by the rules of `dialect`.
    pub fn new(xml: &'a str, dialect: &'a Dialect) -> Result<Self, DumpError> {
        let mut cursor = Cursor::new(xml);
        let mut name = None;
        let mut namespace = None;
        while let Some(element) = cursor.next_in("page")? {
            match element.name() {
                "title" => name = Some(cursor.text(&element)?),
                "ns" => namespace = Some(Namespace::new(parse_text(&mut cursor, &element)?)),
                "revision" if name.is_some() => break,
                _ => {}
            }
        }
        let Some(name) = name else {
            return Err(damaged("a page has no title"));
        };
        // Before schema 0.6 there is no `<ns>`, and only the title tells the namespace.
        let namespace = namespace.unwrap_or_else(|| namespace_by_prefix(&name, dialect));
        Ok(Self {
            title: dialect.reported_title(namespace, &name),
            xml,
            dialect,
        })
    }

    /// Returns the title of the page.
    pub fn title(&self) -> &Title {
        &self.title
    }

    /// Returns the XML that ends with this page, from which [`new`](Self::new) can read it again.
    pub fn xml(&self) -> &'a str {
        self.xml
    }

    /// Returns the rules that the page is read by.
    pub fn dialect(&self) -> &'a Dialect {
        self.dialect
    }

    /// Parses the rest of the page, and returns it at its newest revision.
    pub fn read(&self) -> Result<PageRecord, DumpError> {
        let history = self.history()?;
        let text = match history.newest.text {
            Text::Given(text) => Some(text),
            Text::Hidden | Text::LeftOut => None,
        };
        let is_redirect = history.is_marked_as_redirect
            || text.as_ref().is_some_and(|text| self.is_redirect(text));
        Ok(PageRecord {
            title: self.title.clone(),
            revision: history.newest.record,
            first_revision: history.first,
            model: history.newest.model,
            text,
            is_redirect,
        })
    }

    /// Returns the text of the newest revision, or the reason why the dump lacks it.
    pub(super) fn newest_text(&self) -> Result<Text, DumpError> {
        Ok(self.history()?.newest.text)
    }

    fn history(&self) -> Result<History, DumpError> {
        let mut cursor = Cursor::new(self.xml);
        let mut history = History::default();
        while let Some(element) = cursor.next_in("page")? {
            match element.name() {
                "redirect" => history.is_marked_as_redirect = true,
                "revision" if !element.is_empty() => {
                    let revision =
                        Revision::read(&mut cursor).map_err(|error| error.at(&self.title))?;
                    history.add(revision);
                }
                _ => {}
            }
        }
        Ok(history)
    }

    fn is_redirect(&self, text: &str) -> bool {
        // The first character rules out nearly every page, without the cost of a scan.
        text.trim_start().starts_with(['#', '＃'])
            && self.dialect.scan(text).redirect_target().is_some()
    }
}

impl History {
    fn add(&mut self, revision: Revision) {
        if self.first.is_none() && revision.created_page() {
            self.first = Some(revision.record.clone());
        }
        if revision.recency() >= self.newest.recency() {
            self.newest = revision;
        }
    }
}

/// Returns the namespace that the full title `name` begins with.
fn namespace_by_prefix(name: &str, dialect: &Dialect) -> Namespace {
    let Some((prefix, _)) = name.split_once(':') else {
        return Namespace::MAIN;
    };
    dialect.namespace_named(prefix).unwrap_or(Namespace::MAIN)
}
