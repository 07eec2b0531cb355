//! This module has a dictionary of one program's texts in several languages, such as a game's.

use std::collections::BTreeMap;
use std::path::Path;

use rwb::wikitext::escape;
use rwb::{Error, Result, read_text_file};

use super::words::WordRule;

/// A translation with one of these would be taken for wikitext.
const MARKUP: [&str; 10] = ["[", "]", "{", "}", "<", "|", "\n", "''", "~~~", "__"];

/// `Locales` is such a dictionary. It maps the id of each text to its translations.
#[derive(Clone, Default)]
pub(super) struct Locales(BTreeMap<String, Translations>);

/// This maps the name of each language to one text in that language.
type Translations = BTreeMap<String, String>;

/// A selection picks some of a dictionary's texts. It holds the arguments of `languagesFilter`.
pub(super) struct Selection<'a> {
    /// A text must be in all of these languages.
    pub common_to: Vec<&'a str>,
    /// Its id must begin with this.
    pub prefix: &'a str,
    /// Its id must end with this.
    pub suffix: &'a str,
    /// Its id must be none of these.
    pub exceptions: Vec<&'a str>,
}

impl Locales {
    /// Reads a dictionary from a JSON file.
    pub fn read(path: &Path) -> Result<Self> {
        const FORM: &str = r#"{"ID": {"english": "…", "german": "…"}}"#;
        match serde_json::from_str(&read_text_file(path)?) {
            Ok(texts) => Ok(Self(texts)),
            Err(error) => {
                let place = format!("{}:{}", path.display(), error.line());
                Err(Error::usage(format!("{error}; the form is {FORM}")).at(place))
            }
        }
    }

    /// Returns a dictionary of only the texts that `selection` picks.
    pub fn select(mut self, selection: &Selection<'_>) -> Self {
        self.0
            .retain(|id, translations| selection.picks(id, translations));
        self
    }

    /// Returns a rule that translates each text that both languages have.
    pub fn word_rules(&self, from: &str, to: &str) -> Vec<WordRule> {
        let mut rules = Vec::new();
        for translations in self.0.values() {
            if let Some(original) = text_in(translations, from)
                && let Some(translation) = text_in(translations, to)
            {
                rules.push(WordRule::literal(&as_wikitext(translation), original));
            }
        }
        rules
    }
}

impl Selection<'_> {
    fn picks(&self, id: &str, translations: &Translations) -> bool {
        let mut languages = self.common_to.iter();
        id.starts_with(self.prefix)
            && id.ends_with(self.suffix)
            && !self.exceptions.contains(&id)
            && languages.all(|language| translations.contains_key(*language))
    }
}

/// Returns the text in this language, unless it is missing or blank.
fn text_in<'a>(translations: &'a Translations, language: &str) -> Option<&'a str> {
    let text = translations.get(language)?.trim();
    (!text.is_empty()).then_some(text)
}

/// Returns wikitext that readers see as `text`.
fn as_wikitext(text: &str) -> String {
    if MARKUP.iter().any(|mark| text.contains(mark)) {
        escape(text)
    } else {
        text.to_owned()
    }
}
