//! This module reads the parameters of an archiving template.

use rwb::wikitext::{Digits, Parameter, Span, Template};
use rwb::{Error, Result};

use super::bad_setting;

const NOWIKI_TAGS: [&str; 4] = ["<nowiki>", "</nowiki>", "<nowiki/>", "<nowiki />"];

/// These are the left-to-right and right-to-left marks, which come along unseen with a copied
/// title.
const DIRECTION_MARKS: [char; 2] = ['\u{200E}', '\u{200F}'];

/// A reader gives the values of one template's parameters. It notes which were asked for, so that
/// `-explain` can list the others.
pub(super) struct Reader<'a> {
    template: Template<'a>,
    page_text: &'a str,
    /// These are the digits of the wiki's language, in which numbers may be typed.
    pub digits: Digits,
    used: Vec<&'static str>,
}

impl<'a> Reader<'a> {
    pub fn new(template: Template<'a>, page_text: &'a str, digits: Digits) -> Self {
        Self {
            template,
            page_text,
            digits,
            used: Vec::new(),
        }
    }

    /// Returns where the template stands on the page.
    pub fn span(&self) -> Span {
        self.template.span()
    }

    /// Returns whether the parameter is given and is not empty.
    pub fn has(&mut self, name: &'static str) -> bool {
        self.text(name).is_some()
    }

    /// Returns the last parameter with this name, in any case. If `Algo = old(90d)` were missed,
    /// the default age would empty the page.
    pub fn parameter(&mut self, name: &'static str) -> Option<Parameter<'a>> {
        self.used.push(name);
        self.template
            .parameters()
            .filter(|parameter| parameter.name().eq_ignore_ascii_case(name))
            .last()
    }

    /// Returns the parameter's value. An empty one counts as not given.
    pub fn text(&mut self, name: &'static str) -> Option<String> {
        let value = self.parameter(name)?.value();
        let value = value.trim_matches(|c: char| c.is_whitespace() || DIRECTION_MARKS.contains(&c));
        if value.is_empty() {
            return None;
        }
        Some(value.to_owned())
    }

    /// Returns the parameter's value without `<nowiki>` tags. Spaces inside them stay.
    pub fn text_without_nowiki(&mut self, name: &'static str) -> Option<String> {
        let mut value = self.text(name)?;
        for tag in NOWIKI_TAGS {
            // Going from the end keeps the places of the earlier tags right.
            for (at, _) in value.to_ascii_lowercase().rmatch_indices(tag) {
                value.replace_range(at..at + tag.len(), "");
            }
        }
        if value.trim().is_empty() {
            return None;
        }
        Some(value)
    }

    /// Returns whether a space stands before the value, which the wiki itself would drop.
    pub fn begins_with_space(&mut self, name: &'static str) -> bool {
        let Some(parameter) = self.parameter(name) else {
            return false;
        };
        self.page_text[..parameter.value_span().start].ends_with(' ')
    }

    /// Returns what `parse` makes of the parameter's value, if that is given. It may be typed in
    /// the wiki's own digits.
    pub fn parsed<T>(
        &mut self,
        name: &'static str,
        parse: fn(&str) -> Result<T, &'static str>,
    ) -> Result<Option<T>> {
        let Some(text) = self.text_without_nowiki(name) else {
            return Ok(None);
        };
        match parse(&self.digits.latinize(text.trim())) {
            Ok(value) => Ok(Some(value)),
            Err(advice) => Err(unreadable(name, &text, advice)),
        }
    }

    /// Notes that the parameter has no effect, although it was asked for.
    pub fn ignore(&mut self, name: &str) {
        self.used.retain(|used| *used != name);
    }

    /// Returns the names of the parameters that are given and have no effect. One without a name
    /// goes by its value.
    pub fn ignored(&self) -> Vec<String> {
        let mut ignored = Vec::new();
        for parameter in self.template.parameters() {
            if parameter.value().is_empty() {
                continue;
            }
            let name = if parameter.is_named() {
                parameter.name()
            } else {
                parameter.value()
            };
            if !self.used.iter().any(|used| name.eq_ignore_ascii_case(used)) {
                ignored.push(name.into());
            }
        }
        ignored
    }
}

/// Returns the error for a parameter whose value cannot be read, with advice on what to write.
pub(super) fn unreadable(name: &str, value: &str, advice: &str) -> Error {
    bad_setting(format!("cannot read |{name} = {value}: {advice}"))
}
