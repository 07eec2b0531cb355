//! A page's settings, from its template.

use std::fmt::Display;

use chrono::TimeDelta;
use rwb_core::{Error, Result};
use rwb_wikitext::{Digits, Parameter, Span, Template, Title};

use super::amounts::{Capacity, parse_age, parse_capacity, parse_count};
use super::name::Pattern;

pub(super) struct Config {
    /// Where the template stands.
    pub span: Span,
    pub archive: Pattern,
    pub header: Pattern,
    pub age: TimeDelta,
    pub counter: usize,
    /// Where the counter's value stands, if the template has the parameter, and its digits.
    pub counter_place: Option<(Span, Digits)>,
    pub capacity: Capacity,
    pub fewest_left: usize,
    pub fewest_moved: usize,
    pub level: usize,
    pub key: Option<String>,
}

struct Reader<'a> {
    template: Template<'a>,
    digits: Digits,
}

impl Config {
    pub fn read(template: Template<'_>, page: &Title, digits: Digits) -> Result<Self> {
        let reader = Reader { template, digits };
        let archive = reader.text("archive").ok_or_else(|| {
            Error::page(format!("the archiving settings name no archive; add |archive = {page}/Archive %(counter)d"))
        })?;
        let header = reader.text("archiveheader").unwrap_or_else(|| "{{talkarchive}}".to_owned());
        let digits_of = |counter: &Parameter<'_>| if counter.value().is_ascii() { Digits::LATIN } else { digits };
        Ok(Self {
            span: template.span(),
            archive: Pattern::parse(&archive).map_err(|mend| mistake("archive", &archive, mend))?,
            header: Pattern::parse(&header).map_err(|mend| mistake("archiveheader", &header, mend))?,
            age: reader.number("algo", parse_age)?.unwrap_or(TimeDelta::hours(24)),
            counter: reader.number("counter", parse_count)?.unwrap_or(1),
            counter_place: reader.parameter("counter").map(|counter| (counter.value_span(), digits_of(&counter))),
            capacity: reader.number("maxarchivesize", parse_capacity)?.unwrap_or(Capacity::Bytes(200 << 10)),
            fewest_left: reader.number("minthreadsleft", parse_count)?.unwrap_or(5),
            fewest_moved: reader.number("minthreadstoarchive", parse_count)?.unwrap_or(2),
            level: 2,
            key: reader.text("key"),
        })
    }
}

impl<'a> Reader<'a> {
    /// In any case, since a default that replaces `Algo = old(90d)` would empty a page.
    fn parameter(&self, name: &str) -> Option<Parameter<'a>> {
        self.template.parameters().filter(|parameter| parameter.name().eq_ignore_ascii_case(name)).last()
    }

    /// An empty value counts as none.
    fn text(&self, name: &str) -> Option<String> {
        let value = self.parameter(name)?.value();
        let value = value.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{200E}' | '\u{200F}'));
        (!value.is_empty()).then(|| value.to_owned())
    }

    fn number<T>(&self, name: &str, parse: fn(&str) -> Result<T, &'static str>) -> Result<Option<T>> {
        self.text(name)
            .map(|text| parse(&self.digits.latinize(&text)).map_err(|mend| mistake(name, &text, mend)))
            .transpose()
    }
}

fn mistake(name: &str, value: &str, mend: impl Display) -> Error {
    Error::page(format!("cannot read |{name} = {value}: {mend}"))
}
