//! This module gives the titles of a task's archives, and checks that it may write to them.

use chrono::NaiveDate;
use rwb::wikitext::{Title, decode_entities};
use rwb::{Pattern, Result};

use super::name_pattern::NamePattern;
use super::task::Task;
use super::variables::Values;

/// This stands for a variable in a title. It is a character for private use, so the wiki's rules
/// for titles leave it as it is.
const PLACEHOLDER: char = '\u{E000}';

impl Task<'_> {
    /// Returns the title of the archive for this day and counter. The error says what is wrong with
    /// the settings, and how to correct them.
    pub(super) fn archive_title(&self, day: NaiveDate, counter: usize) -> Result<Title, String> {
        let filled = self.fill(&self.config.archive, day, counter);
        let name = self.talk.full_name(&filled);
        let title = self.talk.site.dialect().title(&name).map_err(|error| {
            let advice = self.advice_on_name();
            format!("the archive {name:?} cannot exist, since {error}; {advice}")
        })?;
        if decode_entities(&name).contains('#') {
            return Err(format!(
                "the archive {name:?} cannot exist, since a title cannot hold \"#\""
            ));
        }
        if title == *self.talk.title() {
            let advice = self.advice_on_name();
            return Err(format!("the page names itself as its archive; {advice}"));
        }
        if !self.may_write_to(&title) {
            let advice = self.advice_on_name();
            return Err(format!(
                "the archive {title} is not a subpage, and no valid |key allows it; \
                 {advice}, or see -salt and -calc"
            ));
        }
        Ok(title)
    }

    /// Returns `pattern` with its variables filled in for this day and counter.
    pub(super) fn fill(&self, pattern: &NamePattern, day: NaiveDate, counter: usize) -> String {
        pattern.fill(&Values {
            day,
            counter,
            locale: &self.talk.bot.locale,
        })
    }

    /// Returns what the titles of all the archives begin with, unless there can be no archive.
    pub(super) fn archive_prefix(&self) -> Option<String> {
        let outline = self.title_with_placeholders()?;
        if !self.may_write_to(&outline) {
            return None;
        }
        let name = outline.to_string();
        name.split(PLACEHOLDER).next().map(str::to_owned)
    }

    /// Returns those of `titles` that are an archive's for some day and counter.
    pub(super) fn archives_among(&self, mut titles: Vec<Title>) -> Result<Vec<Title>> {
        let Some(outline) = self.title_with_placeholders() else {
            return Ok(Vec::new());
        };
        let pattern = self.pattern_for(&outline)?;
        titles.retain(|title| {
            title.namespace() == outline.namespace()
                && title != self.talk.title()
                && pattern.is_match(title.text()) == Ok(true)
        });
        Ok(titles)
    }

    /// Returns the archives' title as the wiki spells it, with a placeholder for each variable.
    fn title_with_placeholders(&self) -> Option<Title> {
        let name = self.config.archive.with_placeholders(PLACEHOLDER);
        self.talk.site.title(&self.talk.full_name(&name)).ok()
    }

    /// Returns a pattern that matches `outline`, without its namespace, with any value of each
    /// variable in place of its placeholder.
    fn pattern_for(&self, outline: &Title) -> Result<Pattern> {
        let locale = &self.talk.bot.locale;
        let mut after_each_text = self.config.archive.value_patterns(locale);
        after_each_text.push(r"\Z".to_owned());
        let mut source = r"\A".to_owned();
        for (text, after) in outline.text().split(PLACEHOLDER).zip(after_each_text) {
            source.push_str(&Pattern::escape(text));
            source.push_str(&after);
        }
        Pattern::new(&source, "")
    }

    fn may_write_to(&self, archive: &Title) -> bool {
        let key = self.config.key.as_deref();
        let permission = &self.talk.bot.permission;
        permission.allows(self.talk.title(), archive, key)
    }

    fn advice_on_name(&self) -> String {
        let parameter = self.config.parameter_names().archive;
        format!("write |{parameter} = {}/…", self.talk.title())
    }
}
