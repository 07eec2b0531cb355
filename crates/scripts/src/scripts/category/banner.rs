//! The banner that announces a discussion on a category's page, and has no place on the renamed one.

use rwb::wikitext::{Document, Kind, Namespace, Span, Title};
use rwb::{Result, Site};

use super::Options;
use crate::shared::setting;

/// The forms that a wiki's banners have.
pub(super) struct Banners {
    /// What the comments around a banner call it, in upper case.
    names: Vec<String>,
    /// With their redirects.
    templates: Vec<Title>,
}

impl Banners {
    pub async fn load(site: &Site, options: &Options) -> Result<Self> {
        let list = options.bannertemplates.as_deref().unwrap_or_default();
        let mut templates = setting::titles(site, "bannertemplates", Namespace::TEMPLATE, list)?;
        if !templates.is_empty() {
            templates = site.aliases(&templates).await?.concat();
        }
        let names = setting::names(&options.banners)
            .map(in_one_spelling)
            .collect();
        Ok(Self { names, templates })
    }

    /// `text` without its banners, and without the lines that held nothing else.
    pub fn removed_from(&self, site: &Site, text: &str) -> String {
        let mut text = text.to_owned();
        while let Some(Span { start, mut end }) = self.first_in(&site.scan(&text)) {
            if start == 0 || text[..start].ends_with('\n') {
                end = text.len() - text[end..].trim_start_matches([' ', '\t']).len();
                end += usize::from(text[end..].starts_with('\n'));
            }
            if start == 0 {
                end = text.len() - text[end..].trim_start_matches('\n').len();
            }
            text.replace_range(start..end, "");
        }
        text
    }

    fn first_in(&self, document: &Document<'_>) -> Option<Span> {
        if let Some(span) = self
            .names
            .iter()
            .find_map(|name| between_comments(document, name))
        {
            return Some(span);
        }
        let mut calls = document.templates().filter(|call| !call.is_nested());
        let call = calls.find(|call| {
            call.title()
                .is_some_and(|title| self.templates.contains(&title))
        })?;
        Some(call.span())
    }
}

/// From `<!-- BEGIN name -->` to `<!-- END name -->`. With no end, nothing is taken for a banner.
fn between_comments(document: &Document<'_>, name: &str) -> Option<Span> {
    let mut start = None;
    for (_, span) in document.spans().filter(|(kind, _)| *kind == Kind::Comment) {
        let words = in_one_spelling(
            document.text()[span.clone()]
                .trim_start_matches("<!--")
                .trim_end_matches("-->"),
        );
        match (words.split_once(' '), start) {
            (Some(("BEGIN", rest)), _) if rest == name => start = Some(span.start),
            (Some(("END", rest)), Some(start)) if rest == name => return Some(start..span.end),
            _ => {}
        }
    }
    None
}

fn in_one_spelling(words: &str) -> String {
    let words: Vec<&str> = words.split_whitespace().collect();
    words.join(" ").to_uppercase()
}

#[cfg(test)]
mod tests {
    use rwb::MemoryWiki;

    use super::*;

    #[tokio::test]
    async fn a_banner_goes_with_its_lines_and_nothing_else_does() {
        let site = MemoryWiki::builder().build().unwrap().site();
        let banners = Banners {
            names: vec!["CFD TEMPLATE".into()],
            templates: vec![site.title("Template:Cfr").unwrap()],
        };
        for (text, expected) in [
            (
                "<!--BEGIN CFD TEMPLATE-->\n<!-- x -->{{X}}\n<!-- end cfd  template -->\n\nA.",
                "A.",
            ),
            ("A.\n{{cfr|B}} \nB. {{Cfr}}\nC.", "A.\nB. \nC."),
            (
                "<!-- BEGIN CFD TEMPLATE -->\nA.",
                "<!-- BEGIN CFD TEMPLATE -->\nA.",
            ),
            ("<nowiki>{{Cfr}}</nowiki>", "<nowiki>{{Cfr}}</nowiki>"),
        ] {
            assert_eq!(banners.removed_from(&site, text), expected);
        }
    }
}
