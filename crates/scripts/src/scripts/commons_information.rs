//! `commons_information`: puts a file's description in its language's template.

use clap::Parser;
use rwb::wikitext::{Document, Edits, Language, Namespace, Passage, Span, Template, Title};
use rwb::{Bot, Job, Messages, Outcome, Page, Pages, Result, Script, Site, Source};

use crate::shared::setting;

const MESSAGES: Messages = Messages::new(include_str!("commons_information.ftl"));

const FEWEST_HAN: usize = 20;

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

    /// The codes of the only languages that descriptions can be in, which makes short ones easier to tell.
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = parse_language)]
    languages: Vec<whatlang::Lang>,

    /// How sure of a language it must be, from 0 to 1.
    #[arg(long, value_name = "NUMBER", default_value = "0.8", value_parser = parse_certainty)]
    certainty: f64,

    /// The edit summary.
    #[arg(long, value_name = "TEXT")]
    summary: Option<String>,
}

struct Wrapper {
    /// The template, then its redirects.
    names: Vec<Title>,
    parameter: String,
    language_templates: Vec<Title>,
    detector: whatlang::Detector,
    certainty: f64,
    summary: String,
}

impl Script for Options {
    async fn run(self, job: &mut Job) -> Result<()> {
        let site = job.site().await?;
        let names = site
            .aliases(&[setting::title(
                &site,
                "template",
                Namespace::TEMPLATE,
                &self.template,
            )?])
            .await?
            .concat();
        let category = setting::title(
            &site,
            "langcategory",
            Namespace::CATEGORY,
            &self.langcategory,
        )?;
        let language_templates = Source::new(&site)
            .with_text(false)
            .category_members(&category)
            .titles()
            .await?;
        let detector = if self.languages.is_empty() {
            whatlang::Detector::new()
        } else {
            whatlang::Detector::with_allowlist(self.languages)
        };
        let summary = self
            .summary
            .unwrap_or_else(|| site.translate(MESSAGES, "description-language", &[]));
        job.run_bot(Wrapper {
            names,
            parameter: self.parameter,
            language_templates,
            detector,
            certainty: self.certainty,
            summary,
        })
        .await
    }
}

impl Bot for Wrapper {
    async fn treat_page(&self, page: &Page, site: &Site) -> Result<Outcome> {
        let (document, mut edits, mut doubts) = (site.scan(page.text()), Edits::new(), Vec::new());
        let boxes = document.templates().filter(|used| {
            !used.is_nested() && used.title().is_some_and(|name| self.names.contains(&name))
        });
        let described = boxes.filter_map(|used| {
            used.parameters()
                .filter(|given| given.name().eq_ignore_ascii_case(&self.parameter))
                .last()
        });
        let parts: Result<Vec<Vec<Span>>, _> = described
            .map(|description| self.unmarked(&document, &description.value_span()))
            .collect();
        let parts = match parts {
            Ok(parts) => parts,
            Err(doubt) => return Ok(Outcome::skip(doubt)),
        };
        for span in parts.concat() {
            let text = &page.text()[span.clone()];
            match self.language_of(site, text) {
                Ok(code) => edits.replace(
                    span,
                    format!(
                        "{{{{{code}|{}{text}}}}}",
                        if text.contains('=') { "1=" } else { "" }
                    ),
                ),
                Err(doubt) => doubts.push(doubt),
            }
        }
        if edits.is_empty() {
            return Ok(doubts.pop().map_or_else(Outcome::unchanged, Outcome::skip));
        }
        for doubt in doubts {
            tracing::info!("Leaving a part of {}: {doubt}", page.title());
        }
        Ok(page
            .edit(edits.apply(page.text())?)
            .summary(&self.summary)
            .into())
    }

    fn default_pages(&self, site: &Site) -> Option<Pages> {
        Some(
            Source::new(site)
                .namespaces([Namespace::FILE])
                .transclusions(self.names.first()?),
        )
    }
}

impl Wrapper {
    /// The parts of a description that hold words and stand in no language's template.
    /// An error says why it cannot be cut into such parts.
    fn unmarked(&self, document: &Document<'_>, value: &Span) -> Result<Vec<Span>, &'static str> {
        let (mut parts, mut start) = (Vec::new(), value.start);
        for used in document
            .templates()
            .filter(|used| value.contains(&used.span().start))
        {
            if used.span().start >= start && !self.marks_language(used) {
                return Err(
                    "its description holds a template, which may give a language of its own",
                );
            } else if used.span().start >= start {
                parts.push(std::mem::replace(&mut start, used.span().end)..used.span().start);
            }
        }
        parts.push(start..value.end);
        let is_whole = |part: &Span| {
            let count = |mark: &str| document.text()[part.clone()].matches(mark).count();
            count("[") == count("]") && count("</") == 0
        };
        if parts.len() > 1 && !parts.iter().all(is_whole) {
            return Err("its description has a language's template inside a link or a tag");
        }
        let trimmed = |part: Span| {
            let text = &document.text()[part.clone()];
            part.end - text.trim_start().len()..part.start + text.trim_end().len()
        };
        let has_words = |part: &Span| {
            document
                .without_comments(part.clone())
                .contains(char::is_alphabetic)
        };
        Ok(parts.into_iter().filter(has_words).map(trimmed).collect())
    }

    fn marks_language(&self, template: Template<'_>) -> bool {
        template.title().is_some_and(|name| {
            self.language_templates.contains(&name)
                || Language::new(&name.text().to_lowercase()).is_some()
        })
    }

    /// An error says why it is unsure.
    fn language_of(&self, site: &Site, text: &str) -> Result<&'static str, String> {
        let prose = site
            .scan(text)
            .passages()
            .iter()
            .map(Passage::text)
            .collect::<Vec<_>>()
            .join(" ");
        let sure = |prose: &str| {
            self.detector
                .detect(prose)
                .filter(|found| found.confidence() >= self.certainty)
                .map(|found| found.lang())
        };
        let is_all = |language: &whatlang::Lang| {
            prose
                .lines()
                .filter_map(sure)
                .all(|of_line| of_line == *language)
        };
        // A few Han characters may as well be Japanese.
        let is_enough = |language: &whatlang::Lang| {
            *language != whatlang::Lang::Cmn || prose.chars().count() >= FEWEST_HAN
        };
        let language = sure(&prose)
            .filter(is_all)
            .filter(is_enough)
            .filter(|_| !text.ends_with('}'));
        language
            .and_then(code_of)
            .ok_or_else(|| "the language of its description is not certain".to_owned())
    }
}

/// MediaWiki's code.
fn code_of(language: whatlang::Lang) -> Option<&'static str> {
    match language {
        whatlang::Lang::Cmn => Some("zh"),
        whatlang::Lang::Pes => Some("fa"),
        _ => isolang::Language::from_639_3(language.code())?.to_639_1(),
    }
}

fn parse_language(code: &str) -> Result<whatlang::Lang, &'static str> {
    whatlang::Lang::all()
        .iter()
        .copied()
        .find(|language| code_of(*language) == Some(code.trim()))
        .ok_or("rwb cannot recognise that language")
}

fn parse_certainty(typed: &str) -> Result<f64, &'static str> {
    typed
        .trim()
        .parse()
        .ok()
        .filter(|number| (0.0..=1.0).contains(number))
        .ok_or("write a number from 0 to 1, such as 0.8")
}
