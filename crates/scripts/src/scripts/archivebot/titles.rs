//! The titles of a page's archives, and whether the page may write to them.

use chrono::NaiveDate;
use rwb::Result;
use rwb::wikitext::Title;

use super::board::Board;
use super::name::{Pattern, Values};

/// Stands for a variable in a title. It is of private use, so the wiki's rules leave it as it is.
const GAP: char = '\u{E000}';

impl Board<'_> {
    /// An error is a problem to report.
    pub(super) fn archive_title(&self, date: NaiveDate, counter: usize) -> Result<Title, String> {
        let (name, page) = (
            self.absolute(&self.fill(&self.config.archive, date, counter)),
            self.page.title(),
        );
        let mend = || format!("write |{} = {page}/…", self.config.names().archive);
        let title = self.site.dialect().title(&name);
        let title = title.map_err(|error| {
            format!(
                "the archive {name:?} cannot exist, since {error}; {}",
                mend()
            )
        })?;
        if rwb::wikitext::decode_entities(&name).contains('#') {
            Err(format!(
                "the archive {name:?} cannot exist, since a title cannot hold \"#\""
            ))
        } else if title == *page {
            Err(format!("the page names itself as its archive; {}", mend()))
        } else if self.may_write_to(&title) {
            Ok(title)
        } else {
            let mend = format!("{}, or see -salt and -calc", mend());
            Err(format!(
                "the archive {title} is not a subpage, and no valid |key allows it; {mend}"
            ))
        }
    }

    /// A name that begins with a slash is under the page.
    pub(super) fn absolute(&self, name: &str) -> String {
        if name.starts_with('/') {
            format!("{}{name}", self.page.title())
        } else {
            name.to_owned()
        }
    }

    pub(super) fn fill(&self, pattern: &Pattern, date: NaiveDate, counter: usize) -> String {
        pattern.fill(&self.values(date, counter))
    }

    /// What the titles of all the archives begin with. `None` if there can be none.
    pub(super) fn archive_prefix(&self) -> Option<String> {
        let (outline, _) = self
            .outline()
            .filter(|(outline, _)| self.may_write_to(outline))?;
        outline.to_string().split(GAP).next().map(str::to_owned)
    }

    /// Those of `titles` that are archives for some date and counter.
    pub(super) fn archives_among(&self, mut titles: Vec<Title>) -> Result<Vec<Title>> {
        let Some((outline, choices)) = self.outline() else {
            return Ok(Vec::new());
        };
        let (texts, choices) = (
            outline.text().split(GAP),
            choices.into_iter().chain([r"\Z".to_owned()]),
        );
        let parts: Vec<String> = texts
            .zip(choices)
            .flat_map(|(text, choice)| [rwb::Pattern::escape(text), choice])
            .collect();
        let pattern = rwb::Pattern::new(&format!(r"\A{}", parts.concat()), "")?;
        titles.retain(|title| {
            title.namespace() == outline.namespace()
                && title != self.page.title()
                && pattern.is_match(title.text()) == Ok(true)
        });
        Ok(titles)
    }

    fn outline(&self) -> Option<(Title, Vec<String>)> {
        let (name, choices) = self
            .config
            .archive
            .outline(GAP, &self.values(NaiveDate::default(), 1));
        Some((self.site.title(&self.absolute(&name)).ok()?, choices))
    }

    fn may_write_to(&self, archive: &Title) -> bool {
        self.bot
            .permission
            .allows(self.page.title(), archive, self.config.key.as_deref())
    }

    fn values(&self, date: NaiveDate, counter: usize) -> Values<'_> {
        Values {
            date,
            counter,
            months: &self.bot.months,
            digits: self.site.dialect().language().digits(),
        }
    }
}
