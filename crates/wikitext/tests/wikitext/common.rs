//! Several tests share this wiki and these settings.

use std::sync::LazyLock;

use proptest::test_runner::{Config, RngSeed};
use rwb_wikitext::{Dialect, Document, Interwiki, Language, Title};

/// This is an English wiki that knows the language prefix `de:` and the interwiki prefix `meta:`.
static ENGLISH: LazyLock<Dialect> = LazyLock::new(|| {
    let mut builder = Dialect::builder(Language::english());
    builder.interwiki("de", Interwiki::Language);
    builder.interwiki("meta", Interwiki::Other);
    builder.build()
});

/// Scans `text` as a page of the English wiki.
pub fn scan(text: &str) -> Document<'_> {
    ENGLISH.scan(text)
}

/// Returns the page of the English wiki that `name` means.
pub fn title(name: &str) -> Title {
    ENGLISH.title(name).unwrap()
}

/// Returns the language with this code.
pub fn language(code: &str) -> Language {
    Language::new(code).unwrap()
}

/// Returns the settings for a property test that tries the same `cases` on every run.
pub fn fixed_cases(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    }
}
