//! Every summary is there in every language.

use std::collections::{BTreeMap, BTreeSet};

use fluent_bundle::FluentResource;
use regex::Regex;

use crate::files;

const LANGUAGES: [&str; 11] = [
    "de", "en", "es", "fr", "it", "ja", "nl", "pl", "pt", "ru", "zh",
];

/// Returns each message in the Fluent source of one language, with the variables that it uses.
fn messages(source: &str) -> BTreeMap<&str, BTreeSet<&str>> {
    let pattern = Regex::new(r"(?m)^([\w-]+) =|\$(\w+)").unwrap();
    let mut messages: BTreeMap<&str, BTreeSet<&str>> = BTreeMap::new();
    let mut current = "";
    for found in pattern.captures_iter(source) {
        if let Some(id) = found.get(1) {
            current = id.as_str();
        }
        let variables = messages.entry(current).or_default();
        variables.extend(found.get(2).map(|name| name.as_str()));
    }
    messages
}

#[test]
fn each_language_has_every_message_with_the_variables_of_the_english_one() {
    for file in files("crates", "ftl") {
        let place = file.path.display();
        let sections = file.text.split("\n## ").skip(1);
        let sources: BTreeMap<&str, &str> = sections
            .map(|section| section.split_once('\n').unwrap())
            .collect();
        assert!(sources.keys().eq(&LANGUAGES), "{place}");
        for (code, source) in &sources {
            assert!(
                FluentResource::try_new((*source).to_owned()).is_ok(),
                "{place}: {code}"
            );
            assert_eq!(messages(source), messages(sources["en"]), "{place}: {code}");
        }
    }
}
