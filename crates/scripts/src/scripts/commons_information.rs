//! `commons_information` puts a file's description in the template of its language.

use clap::Parser;
use rwb::wikitext::{Document, Edits, Language, Namespace, Passage, Span, Template, Title};
use rwb::{Bot, Job, Messages, Outcome, Page, Pages, Result, Script, Site, Source};
use whatlang::{Detector, Lang};

use crate::shared::setting;

const MESSAGES: Messages = Messages::new(include_str!("commons_information.ftl"));

/// A text with fewer characters than this is not taken for Chinese, since it may as well be
/// Japanese.
const SHORTEST_CHINESE: usize = 20;

const UNCERTAIN: &str = "the language of its description is not certain";

/// Put the description of files in the template of its language, as in {{en|…}}.
///
/// It works on every file that uses the template, unless pages are named.
#[derive(Parser)]
pub(crate) struct Options {
    /// The template that holds the description.
    #[arg(long, value_name = "TEMPLATE", default_value = "Information")]
    template: String,

    /// Its parameter, in any case.
    #[arg(long, value_name = "NAME", default_value = "description")]
    parameter: String,

    /// The category of the language templates that are not named by a language's code.
    #[arg(long, value_name = "CATEGORY", default_value = "Language templates")]
    langcategory: String,

    /// The codes of the only languages that descriptions can be in, which makes short ones easier
    /// to tell.
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = parse_language)]
    languages: Vec<Lang>,

    /// How sure of a language it must be, from 0 to 1.
    #[arg(long, value_name = "NUMBER", default_value = "0.8", value_parser = parse_certainty)]
    certainty: f64,

    /// The edit summary.
    #[arg(long, value_name = "TEXT")]
    summary: Option<String>,
}

/// A `LanguageMarker` is the bot that puts descriptions in their languages' templates.
struct LanguageMarker {
    /// These are the template that holds the description, and then its redirects.
    templates: Vec<Title>,
    parameter: String,
    /// These mark a language, besides the templates that are named by a language's code.
    language_templates: Vec<Title>,
    detector: Detector,
    certainty: f64,
    summary: String,
}

impl Script for Options {
    async fn run(self, job: &mut Job) -> Result<()> {
        let site = job.site().await?;
        let template = setting::title(&site, "template", Namespace::TEMPLATE, &self.template)?;
        let templates = site.aliases(&[template]).await?.concat();
        let language_templates = self.language_templates(&site).await?;
        let detector = if self.languages.is_empty() {
            Detector::new()
        } else {
            Detector::with_allowlist(self.languages)
        };
        let summary = self
            .summary
            .unwrap_or_else(|| site.translate(MESSAGES, "description-language", &[]));
        let marker = LanguageMarker {
            templates,
            parameter: self.parameter,
            language_templates,
            detector,
            certainty: self.certainty,
            summary,
        };
        job.run_bot(marker).await
    }
}

impl Options {
    async fn language_templates(&self, site: &Site) -> Result<Vec<Title>> {
        let name = &self.langcategory;
        let category = setting::title(site, "langcategory", Namespace::CATEGORY, name)?;
        let source = Source::new(site).with_text(false);
        source.category_members(&category).titles().await
    }
}

impl Bot for LanguageMarker {
    async fn treat_page(&self, page: &Page, site: &Site) -> Result<Outcome> {
        let document = site.scan(page.text());
        let mut parts = Vec::new();
        for description in self.descriptions(&document) {
            match self.unmarked_parts(&document, &description) {
                Ok(found) => parts.extend(found),
                Err(reason) => return Ok(Outcome::skip(reason)),
            }
        }
        if parts.is_empty() {
            return Ok(Outcome::unchanged());
        }

        let mut edits = Edits::new();
        let mut uncertain_parts = 0;
        for part in parts {
            let text = &page.text()[part.clone()];
            match self.language_code(site, text) {
                Some(code) => edits.replace(part, in_template(code, text)),
                None => uncertain_parts += 1,
            }
        }
        if edits.is_empty() {
            return Ok(Outcome::skip(UNCERTAIN));
        }
        for _ in 0..uncertain_parts {
            tracing::info!("Leaving a part of {}: {UNCERTAIN}", page.title());
        }
        let text = edits.apply(page.text())?;
        Ok(page.edit(text).summary(&self.summary).into())
    }

    fn default_pages(&self, site: &Site) -> Option<Pages> {
        let files = Source::new(site).namespaces([Namespace::FILE]);
        Some(files.transclusions(self.templates.first()?))
    }
}

impl LanguageMarker {
    /// Returns the span of the description in each use of the template.
    fn descriptions(&self, document: &Document<'_>) -> Vec<Span> {
        let mut descriptions = Vec::new();
        for template in document.templates() {
            let is_wanted = !template.is_nested()
                && template
                    .title()
                    .is_some_and(|title| self.templates.contains(&title));
            if !is_wanted {
                continue;
            }
            let named = template
                .parameters()
                .filter(|parameter| parameter.name().eq_ignore_ascii_case(&self.parameter));
            if let Some(last) = named.last() {
                descriptions.push(last.value_span());
            }
        }
        descriptions
    }

    /// Returns the parts of a description that hold words and stand in no language's template. The
    /// error says why it cannot be cut into such parts.
    fn unmarked_parts(
        &self,
        document: &Document<'_>,
        description: &Span,
    ) -> Result<Vec<Span>, &'static str> {
        let text = document.text();
        let parts = self.split_at_language_templates(document, description)?;
        if parts.len() > 1 && parts.iter().any(|part| cuts_markup(&text[part.clone()])) {
            return Err("its description has a language's template inside a link or a tag");
        }
        let mut with_words = Vec::new();
        for part in parts {
            let visible = document.without_comments(part.clone());
            if visible.contains(char::is_alphabetic) {
                with_words.push(trimmed(text, part));
            }
        }
        Ok(with_words)
    }

    /// Returns what lies before, between and after the languages' templates in a description.
    fn split_at_language_templates(
        &self,
        document: &Document<'_>,
        description: &Span,
    ) -> Result<Vec<Span>, &'static str> {
        let mut parts = Vec::new();
        let mut rest = description.clone();
        for template in document.templates() {
            let span = template.span();
            if !rest.contains(&span.start) {
                continue;
            }
            if !self.marks_language(template) {
                return Err(
                    "its description holds a template, which may give a language of its own",
                );
            }
            parts.push(rest.start..span.start);
            rest.start = span.end;
        }
        parts.push(rest);
        Ok(parts)
    }

    fn marks_language(&self, template: Template<'_>) -> bool {
        let Some(title) = template.title() else {
            return false;
        };
        self.language_templates.contains(&title)
            || Language::new(&title.text().to_lowercase()).is_some()
    }

    /// Returns the code of the language that all of `text` is in, if that is certain.
    fn language_code(&self, site: &Site, text: &str) -> Option<&'static str> {
        // Such a brace would be taken for the first of the two that close the template.
        if text.ends_with('}') {
            return None;
        }
        let passages = site.scan(text).passages();
        let texts: Vec<&str> = passages.iter().map(Passage::text).collect();
        let prose = texts.join(" ");

        let language = self.detect(&prose)?;
        let mut languages_of_lines = prose.lines().filter_map(|line| self.detect(line));
        if languages_of_lines.any(|other| other != language) {
            return None;
        }
        if language == Lang::Cmn && prose.chars().count() < SHORTEST_CHINESE {
            return None;
        }
        code_of(language)
    }

    /// Returns the language of `prose`, if the detector is sure enough of it.
    fn detect(&self, prose: &str) -> Option<Lang> {
        let found = self.detector.detect(prose)?;
        (found.confidence() >= self.certainty).then_some(found.lang())
    }
}

/// Returns `text` in the template of the language with this code.
fn in_template(code: &str, text: &str) -> String {
    if text.contains('=') {
        // What stands before the `=` would otherwise be taken for a parameter's name.
        format!("{{{{{code}|1={text}}}}}")
    } else {
        format!("{{{{{code}|{text}}}}}")
    }
}

/// Returns whether a part of a description may hold only one end of a link or a tag.
fn cuts_markup(part: &str) -> bool {
    part.matches('[').count() != part.matches(']').count() || part.contains("</")
}

/// Returns `span` without the white space at its two ends.
fn trimmed(text: &str, span: Span) -> Span {
    let Span { start, end } = span;
    let part = &text[start..end];
    end - part.trim_start().len()..start + part.trim_end().len()
}

/// Returns MediaWiki's code for a language.
fn code_of(language: Lang) -> Option<&'static str> {
    match language {
        Lang::Cmn => Some("zh"),
        Lang::Pes => Some("fa"),
        _ => isolang::Language::from_639_3(language.code())?.to_639_1(),
    }
}

fn parse_language(code: &str) -> Result<Lang, &'static str> {
    for &language in Lang::all() {
        if code_of(language) == Some(code.trim()) {
            return Ok(language);
        }
    }
    Err("rwb cannot recognise that language")
}

fn parse_certainty(typed: &str) -> Result<f64, &'static str> {
    match typed.trim().parse() {
        Ok(certainty) if (0.0..=1.0).contains(&certainty) => Ok(certainty),
        _ => Err("write a number from 0 to 1, such as 0.8"),
    }
}
