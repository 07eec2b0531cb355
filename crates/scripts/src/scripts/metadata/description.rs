//! This module collects what is to be said about one page.

use chrono::{DateTime, Utc};
use rwb::wikitext::{Document, Title, decode_entities};
use rwb::{Error, Page, Result, Revision, Site};

/// A page's lead is cut off after this many characters.
const LONGEST_LEAD: usize = 1000;

/// A description is all that is said about the page at one URL.
pub(super) struct Description {
    pub url: String,
    /// These are sorted, so those with one term stand together.
    pub statements: Vec<Statement>,
}

/// A statement gives one value of one term.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Statement {
    pub term: Term,
    pub value: Value,
}

/// A term is a property that a page can have, such as its title.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Term {
    pub vocabulary: Vocabulary,
    pub name: String,
}

/// A vocabulary is a set of terms that share a prefix.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Vocabulary {
    /// These are the fifteen elements of Dublin Core.
    Elements,
    /// These are Dublin Core's further terms.
    Terms,
    /// These are rwb's terms for what only a wiki's page has.
    Wiki,
    /// This is what a page says of itself. It is kept apart, so that no page can pose as another's
    /// work.
    Page,
}

/// A value is what a statement says.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Value {
    Text(String),
    Time(DateTime<Utc>),
    Flag(bool),
}

impl Description {
    /// Describes `page`, which is in these categories. It must exist, or have been deleted.
    pub async fn read(page: &Page, categories: &[Title], site: &Site) -> Result<Self> {
        let title = page.title();
        let mut description = Self {
            url: site.url_of(title),
            statements: Vec::new(),
        };
        description.add_element("title", &title.to_string());
        description.add_element("identifier", &site.url_of(title));
        if let Some(revision) = page.revision() {
            description.add_last_edit(title, revision, site).await?;
            description.add_creation(title, site).await?;
            description.add_content(page, revision, site).await?;
            for category in categories {
                description.add_element("subject", category.text());
            }
        } else if !site.was_deleted(title).await? {
            return Err(Error::page("it does not exist").at(title));
        }
        let state = if page.exists() { "EXISTS" } else { "DELETED" };
        description.add_text(Vocabulary::Wiki, "state", state);
        description.statements.sort();
        description.statements.dedup();
        Ok(description)
    }

    async fn add_last_edit(&mut self, title: &Title, read: &Revision, site: &Site) -> Result<()> {
        let mut last = read.clone();
        // WikiRPC tells an edit's summary, and whether it is minor, only in a history.
        if !site.dialect().is_mediawiki()
            && let Some(in_history) = site.history(title, None, 1).await?.pop()
            && in_history.id() == read.id()
        {
            last = in_history;
        }
        self.add(Vocabulary::Terms, "modified", Value::Time(last.timestamp()));
        if let Some(user) = last.user() {
            self.add_element("contributor", user);
        }
        if let Some(summary) = last.summary() {
            self.add_text(Vocabulary::Wiki, "changenote", summary);
        }
        if let Some(is_minor) = last.is_minor() {
            self.add(Vocabulary::Wiki, "minorchange", Value::Flag(is_minor));
        }
        Ok(())
    }

    async fn add_creation(&mut self, title: &Title, site: &Site) -> Result<()> {
        let Some(first) = site.first_revision(title).await? else {
            return Ok(());
        };
        self.add(Vocabulary::Terms, "created", Value::Time(first.timestamp()));
        if let Some(user) = first.user() {
            self.add_element("creator", user);
        }
        Ok(())
    }

    async fn add_content(&mut self, page: &Page, revision: &Revision, site: &Site) -> Result<()> {
        let wikitext = if page.is_wikitext() { page.text() } else { "" };
        let document = site.scan(wikitext);
        let lead = if site.dialect().is_mediawiki() {
            document.lead()
        } else {
            first_paragraph(&site.revision_html(page.title(), revision.id()).await?)
        };
        if let Some(lead) = lead {
            self.add_element("description", &shortened(&lead));
        }
        self.add_element("format", page.media_type());
        self.add_element("language", page.language());
        if let Some(licence) = site.licence() {
            self.add_element("rights", licence);
        }
        self.add_own_statements(page.title(), &document);
        Ok(())
    }

    /// Adds what the page says of itself in `SET` directives.
    fn add_own_statements(&mut self, title: &Title, document: &Document<'_>) {
        for setting in document.settings() {
            if let Some(problem) = setting.problem() {
                tracing::warn!("{title}: a SET is left out, since {problem}");
                continue;
            }
            for (name, value) in setting.parameters() {
                self.add_text(Vocabulary::Page, name, value);
            }
        }
    }

    fn add_element(&mut self, name: &str, text: &str) {
        self.add_text(Vocabulary::Elements, name, text);
    }

    /// Adds a statement, unless `text` is empty.
    fn add_text(&mut self, vocabulary: Vocabulary, name: &str, text: &str) {
        if !text.is_empty() {
            self.add(vocabulary, name, Value::Text(text.to_owned()));
        }
    }

    fn add(&mut self, vocabulary: Vocabulary, name: &str, value: Value) {
        let name = name.to_owned();
        let term = Term { vocabulary, name };
        self.statements.push(Statement { term, value });
    }
}

/// Returns the text of the first paragraph in `html` that has any. It serves as the lead on a wiki
/// whose markup rwb does not know.
fn first_paragraph(html: &str) -> Option<String> {
    let mut parts = html.split("<p>");
    // JSPWiki opens no paragraph for a page's first words, so what comes before the first `<p>`
    // counts too, unless that is some other element.
    if html.trim_start().starts_with('<') {
        parts.next();
    }
    for part in parts {
        let paragraph = part.split("</p>").next().unwrap_or_default();
        let text = plain_text(paragraph);
        if !text.is_empty() {
            return Some(text);
        }
    }
    None
}

/// Returns `html` without its tags and entities, and with single spaces between its words.
fn plain_text(html: &str) -> String {
    let mut pieces = html.split('<');
    let mut text = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        if let Some((_tag, after_tag)) = piece.split_once('>') {
            text.push_str(after_tag);
        }
    }
    let decoded = decode_entities(&text);
    let words: Vec<&str> = decoded.split_ascii_whitespace().collect();
    words.join(" ")
}

fn shortened(lead: &str) -> String {
    match lead.char_indices().nth(LONGEST_LEAD) {
        Some((end, _)) => format!("{}…", &lead[..end]),
        None => lead.to_owned(),
    }
}
