//! A template's parameters, with a note of which were used.

use std::fmt::Display;

use rwb::wikitext::{Digits, Parameter, Span, Template};
use rwb::{Error, Result};

use super::bad_setting;

pub(super) struct Reader<'a> {
    template: Template<'a>,
    /// The page's.
    text: &'a str,
    pub digits: Digits,
    used: Vec<&'static str>,
}

impl<'a> Reader<'a> {
    pub fn new(template: Template<'a>, text: &'a str, digits: Digits) -> Self {
        Self {
            template,
            text,
            digits,
            used: Vec::new(),
        }
    }

    pub fn span(&self) -> Span {
        self.template.span()
    }

    pub fn has(&mut self, name: &'static str) -> bool {
        self.text(name).is_some()
    }

    /// In any case, since a default that replaces `Algo = old(90d)` would empty a page.
    pub fn parameter(&mut self, name: &'static str) -> Option<Parameter<'a>> {
        self.used.push(name);
        self.template
            .parameters()
            .filter(|parameter| parameter.name().eq_ignore_ascii_case(name))
            .last()
    }

    /// An empty value counts as none.
    pub fn text(&mut self, name: &'static str) -> Option<String> {
        let value = self.parameter(name)?.value();
        let value =
            value.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{200E}' | '\u{200F}'));
        (!value.is_empty()).then(|| value.to_owned())
    }

    /// The same without `<nowiki>` tags. Spaces inside them stay.
    pub fn unwrapped(&mut self, name: &'static str) -> Option<String> {
        let mut value = self.text(name)?;
        for tag in ["<nowiki>", "</nowiki>", "<nowiki/>", "<nowiki />"] {
            let places: Vec<usize> = value
                .to_ascii_lowercase()
                .rmatch_indices(tag)
                .map(|(at, _)| at)
                .collect();
            for at in places {
                value.replace_range(at..at + tag.len(), "");
            }
        }
        Some(value).filter(|value| !value.trim().is_empty())
    }

    /// Whether a space stands before the value, which the wiki itself would drop.
    pub fn begins_with_space(&mut self, name: &'static str) -> bool {
        self.parameter(name)
            .is_some_and(|parameter| self.text[..parameter.value_span().start].ends_with(' '))
    }

    pub fn number<T>(
        &mut self,
        name: &'static str,
        parse: fn(&str) -> Result<T, &'static str>,
    ) -> Result<Option<T>> {
        let text = self.unwrapped(name);
        text.map(|text| {
            parse(&self.digits.latinize(text.trim())).map_err(|mend| mistake(name, &text, mend))
        })
        .transpose()
    }

    /// Takes back that the parameter was used.
    pub fn ignore(&mut self, name: &str) {
        self.used.retain(|used| *used != name);
    }

    pub fn ignored(&self) -> Vec<String> {
        let given = self
            .template
            .parameters()
            .filter(|parameter| !parameter.value().is_empty());
        let names = given.map(|parameter| {
            if parameter.is_named() {
                parameter.name()
            } else {
                parameter.value()
            }
        });
        names
            .filter(|name| !self.used.iter().any(|used| name.eq_ignore_ascii_case(used)))
            .map(Into::into)
            .collect()
    }
}

pub(super) fn mistake(name: &str, value: &str, mend: impl Display) -> Error {
    bad_setting(format!("cannot read |{name} = {value}: {mend}"))
}
