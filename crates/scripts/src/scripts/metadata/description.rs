//! What is said about one page.

use chrono::{DateTime, Utc};
use rwb::wikitext::{Title, decode_entities};
use rwb::{Error, Page, Result, Revision, Site};

/// In characters.
const LONGEST_SUMMARY: usize = 1000;

pub(super) struct Description {
    pub url: String,
    /// The statements with one term stand together.
    pub statements: Vec<(Term, Value)>,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Term(pub Vocabulary, pub String);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Vocabulary {
    Elements,
    Terms,
    Wiki,
    /// What a page says of itself. It is kept apart, so that no page can pose as another's work.
    Page,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Value {
    Text(String),
    Time(DateTime<Utc>),
    Flag(bool),
}

impl Description {
    pub async fn of(page: &Page, categories: &[Title], site: &Site) -> Result<Self> {
        let title = page.title();
        let mut description = Self {
            url: site.url_of(title),
            statements: Vec::new(),
        };
        description.say(Vocabulary::Elements, "title", [title.to_string()]);
        description.say(Vocabulary::Elements, "identifier", [site.url_of(title)]);
        match page.revision() {
            Some(revision) => {
                description.add_history(title, revision, site).await?;
                description.add_content(page, revision, site).await?;
                description.say(
                    Vocabulary::Elements,
                    "subject",
                    categories.iter().map(Title::text),
                );
            }
            None if site.was_deleted(title).await? => {}
            None => return Err(Error::page("it does not exist").at(title)),
        }
        description.say(
            Vocabulary::Wiki,
            "state",
            [if page.exists() { "EXISTS" } else { "DELETED" }],
        );
        description.statements.sort();
        description.statements.dedup();
        Ok(description)
    }

    async fn add_history(&mut self, title: &Title, read: &Revision, site: &Site) -> Result<()> {
        // WikiRPC tells the note and the flag only in a history.
        let logged = if site.dialect().is_mediawiki() {
            None
        } else {
            site.history(title, None, 1).await?.pop()
        };
        let last = logged
            .as_ref()
            .filter(|logged| logged.id() == read.id())
            .unwrap_or(read);
        let first = site.first_revision(title).await?;
        self.say(
            Vocabulary::Elements,
            "creator",
            first.as_ref().and_then(Revision::user),
        );
        self.say(Vocabulary::Elements, "contributor", last.user());
        self.say(Vocabulary::Wiki, "changenote", last.summary());
        self.add(
            Vocabulary::Terms,
            "created",
            first.map(|first| Value::Time(first.timestamp())),
        );
        self.add(
            Vocabulary::Terms,
            "modified",
            [Value::Time(last.timestamp())],
        );
        self.add(
            Vocabulary::Wiki,
            "minorchange",
            last.is_minor().map(Value::Flag),
        );
        Ok(())
    }

    async fn add_content(&mut self, page: &Page, revision: &Revision, site: &Site) -> Result<()> {
        let document = site.scan(if page.is_wikitext() { page.text() } else { "" });
        let lead = if site.dialect().is_mediawiki() {
            document.lead()
        } else {
            first_paragraph(&site.revision_html(page.title(), revision.id()).await?)
        };
        self.say(
            Vocabulary::Elements,
            "description",
            lead.map(|lead| shortened(&lead)),
        );
        self.say(Vocabulary::Elements, "format", [page.media_type()]);
        self.say(Vocabulary::Elements, "language", [page.language()]);
        self.say(Vocabulary::Elements, "rights", site.licence());
        for setting in document.settings() {
            match setting.problem() {
                Some(problem) => {
                    tracing::warn!("{}: a SET is left out, since {problem}", page.title())
                }
                None => setting
                    .parameters()
                    .for_each(|(name, value)| self.say(Vocabulary::Page, name, [value])),
            }
        }
        Ok(())
    }

    /// Nothing is said with an empty text.
    fn say(
        &mut self,
        vocabulary: Vocabulary,
        name: &str,
        texts: impl IntoIterator<Item = impl Into<String>>,
    ) {
        self.add(
            vocabulary,
            name,
            texts
                .into_iter()
                .map(Into::into)
                .filter(|text| !text.is_empty())
                .map(Value::Text),
        );
    }

    fn add(&mut self, vocabulary: Vocabulary, name: &str, values: impl IntoIterator<Item = Value>) {
        self.statements.extend(
            values
                .into_iter()
                .map(|value| (Term(vocabulary, name.to_owned()), value)),
        );
    }
}

/// For a wiki whose markup rwb does not know. JSPWiki opens no paragraph for a page's first words.
fn first_paragraph(html: &str) -> Option<String> {
    let text_of = |html: &str| {
        let pieces = html.split('<').enumerate();
        let text: String = pieces
            .map(|(n, piece)| {
                if n == 0 {
                    piece
                } else {
                    piece.split_once('>').unwrap_or_default().1
                }
            })
            .collect();
        decode_entities(&text)
            .split_ascii_whitespace()
            .collect::<Vec<_>>()
            .join(" ")
    };
    let paragraphs = html
        .split("<p>")
        .enumerate()
        .filter(|(n, part)| *n > 0 || !part.trim_start().starts_with('<'));
    paragraphs
        .filter_map(|(_, part)| part.split("</p>").next())
        .map(text_of)
        .find(|text| !text.is_empty())
}

fn shortened(text: &str) -> String {
    text.char_indices()
        .nth(LONGEST_SUMMARY)
        .map_or_else(|| text.to_owned(), |(end, _)| format!("{}…", &text[..end]))
}
