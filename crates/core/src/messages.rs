//! Edit summaries in the wiki's language, from Fluent files.

use std::path::Path;
use std::sync::OnceLock;

use fluent_bundle::concurrent::FluentBundle;
use fluent_bundle::{FluentArgs, FluentResource, FluentValue};

use crate::text_file::{line_number, read_source_file};
use crate::{Error, Result};

macro_rules! catalogues {
    ($($code:literal)*) => { &[$(($code, include_str!(concat!("../i18n/", $code, ".ftl")))),*] };
}

const BUILT_IN: &[(&str, &str)] =
    catalogues!("en" "de" "es" "fr" "it" "ja" "nl" "pl" "pt" "ru" "zh");

/// A value to put into a summary.
#[derive(Clone, Debug)]
pub struct Argument(FluentValue<'static>);

impl From<usize> for Argument {
    fn from(number: usize) -> Self {
        Self(number.into())
    }
}

impl From<String> for Argument {
    fn from(text: String) -> Self {
        Self(text.into())
    }
}

impl From<&str> for Argument {
    fn from(text: &str) -> Self {
        text.to_owned().into()
    }
}

pub(crate) struct Messages {
    /// Language codes with Fluent source, the most wanted first.
    sources: Vec<(String, String)>,
    bundles: OnceLock<Vec<FluentBundle<FluentResource>>>,
}

impl Messages {
    /// For each of `languages` in turn, the user's file in `folder` and then ours; English comes last.
    pub fn new<'a>(
        languages: impl Iterator<Item = &'a str>,
        folder: Option<&Path>,
    ) -> Result<Self> {
        let mut sources = Vec::new();
        for code in languages
            .flat_map(|code| [code, code.split('-').next().unwrap_or(code)])
            .chain(["en"])
        {
            if sources.iter().any(|(known, _)| known == code) {
                continue;
            }
            if let Some(path) = folder
                .map(|folder| folder.join(format!("{code}.ftl")))
                .filter(|path| path.is_file())
            {
                sources.push((code.to_owned(), read_checked(&path)?));
            }
            let built_in = BUILT_IN.iter().filter(|(known, _)| *known == code);
            sources.extend(built_in.map(|&(code, source)| (code.to_owned(), source.to_owned())));
        }
        Ok(Self {
            sources,
            bundles: OnceLock::new(),
        })
    }

    /// The first translation of `id` that fits the arguments, or else `id` itself.
    pub fn format(&self, id: &str, arguments: &[(&str, Argument)]) -> String {
        let arguments: FluentArgs<'_> = arguments
            .iter()
            .map(|(name, value)| (*name, value.0.clone()))
            .collect();
        let translate = |bundle: &FluentBundle<FluentResource>| {
            let mut errors = Vec::new();
            let text = bundle.format_pattern(
                bundle.get_message(id)?.value()?,
                Some(&arguments),
                &mut errors,
            );
            errors.is_empty().then(|| text.into_owned())
        };
        let bundles = self.bundles.get_or_init(|| {
            self.sources
                .iter()
                .map(|(code, source)| bundle(code, source))
                .collect()
        });
        bundles
            .iter()
            .find_map(translate)
            .unwrap_or_else(|| id.to_owned())
    }
}

fn read_checked(path: &Path) -> Result<String> {
    let source = read_source_file(path)?;
    match FluentResource::try_new(source.clone())
        .err()
        .and_then(|(_, errors)| errors.into_iter().next())
    {
        Some(error) => Err(Error::usage(format!(
            "{}:{}: {error}",
            path.display(),
            line_number(&source, error.pos.start)
        ))),
        None => Ok(source),
    }
}

fn bundle(code: &str, source: &str) -> FluentBundle<FluentResource> {
    let mut bundle = FluentBundle::new_concurrent(vec![code.parse().unwrap_or_default()]);
    // Direction marks around each value would end up inside links.
    bundle.set_use_isolating(false);
    bundle.add_resource_overriding(
        FluentResource::try_new(source.to_owned()).unwrap_or_else(|(rest, _)| rest),
    );
    bundle
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    #[test]
    fn every_language_has_every_message_with_the_same_variables() {
        let words = regex::Regex::new(r"(?m)^[a-z-]+ =|\$[a-z]+").unwrap();
        let outline = |source: &'static str| {
            assert!(
                FluentResource::try_new(source.to_owned()).is_ok(),
                "{source}"
            );
            let mut id = "";
            let mut with_id = |word: &'static str| {
                id = if word.starts_with('$') { id } else { word };
                (id, word)
            };
            words
                .find_iter(source)
                .map(|word| with_id(word.as_str()))
                .collect::<BTreeSet<_>>()
        };
        for (code, source) in BUILT_IN {
            assert_eq!(outline(source), outline(BUILT_IN[0].1), "{code}");
        }
    }

    #[test]
    fn a_users_file_comes_first_and_fallbacks_fill_its_gaps() {
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join("bar.ftl"), "take-back = Zruck").unwrap();
        let messages = Messages::new(["bar", "de"].into_iter(), Some(folder.path())).unwrap();
        assert_eq!(messages.format("take-back", &[]), "Zruck");
        let arguments = [("count", 1.into()), ("page", "[[A]]".into())];
        assert_eq!(
            messages.format("archivebot-archive", &arguments),
            "Bot: 1 Abschnitt von [[A]] archiviert"
        );

        std::fs::write(folder.path().join("bar.ftl"), "a = 1\nb = { $").unwrap();
        assert!(
            Messages::new(["bar"].into_iter(), Some(folder.path()))
                .err()
                .unwrap()
                .to_string()
                .contains("bar.ftl:2: ")
        );
    }
}
