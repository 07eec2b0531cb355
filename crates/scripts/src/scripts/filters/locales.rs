//! A dictionary of one program's texts in several languages.

use std::collections::BTreeMap;
use std::path::Path;

use rwb::wikitext::escape;
use rwb::{Error, Result, read_text_file};

use super::words::Word;

/// By each text's id, then by language.
#[derive(Clone, Default)]
pub(super) struct Locales(BTreeMap<String, BTreeMap<String, String>>);

/// The arguments of `languagesFilter`.
pub(super) struct Choice<'a> {
    pub common_to: Vec<&'a str>,
    pub prefix: &'a str,
    pub suffix: &'a str,
    pub exceptions: Vec<&'a str>,
}

impl Locales {
    pub fn read(path: &Path) -> Result<Self> {
        serde_json::from_str(&read_text_file(path)?)
            .map(Self)
            .map_err(|error| {
                let form = r#"{"ID": {"english": "…", "german": "…"}}"#;
                Error::usage(format!(
                    "{}:{}: {error}; the form is {form}",
                    path.display(),
                    error.line()
                ))
            })
    }

    pub fn choose(&self, choice: &Choice<'_>) -> Self {
        let is_chosen = |(id, texts): &(&String, &BTreeMap<String, String>)| {
            id.starts_with(choice.prefix)
                && id.ends_with(choice.suffix)
                && !choice.exceptions.contains(&id.as_str())
                && choice
                    .common_to
                    .iter()
                    .all(|language| texts.contains_key(*language))
        };
        Self(
            self.0
                .iter()
                .filter(is_chosen)
                .map(|(id, texts)| (id.clone(), texts.clone()))
                .collect(),
        )
    }

    /// One for each text that both languages have.
    pub fn words(&self, from: &str, to: &str) -> Vec<Word> {
        let word = |texts: &BTreeMap<String, String>| {
            let [from, to] = [from, to].map(|language| {
                texts
                    .get(language)
                    .map(|text| text.trim())
                    .filter(|text| !text.is_empty())
            });
            let to = to?;
            let is_markup = to.contains(['[', ']', '{', '}', '<', '|', '\n'])
                || ["''", "~~~", "__"].iter().any(|mark| to.contains(mark));
            Some(Word::plain(
                &if is_markup { escape(to) } else { to.to_owned() },
                from?,
            ))
        };
        self.0.values().filter_map(word).collect()
    }
}
