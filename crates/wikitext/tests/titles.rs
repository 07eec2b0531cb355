//! Titles by the wiki's rules.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use rwb_wikitext::{Dialect, Interwiki, Language, Namespace, NamespaceInfo, TitleError};

fn german() -> Dialect {
    let mut builder = Dialect::builder(Language::new("de").unwrap_or_else(Language::english));
    builder
        .namespace(NamespaceInfo::new(Namespace::USER, "Benutzer"))
        .namespace_alias("Benutzerin", Namespace::USER);
    builder.namespace(NamespaceInfo::new(Namespace::new(100), "Wort").case_sensitive(true));
    builder
        .interwiki("de", Interwiki::Own)
        .interwiki("fr", Interwiki::Language)
        .interwiki("wort", Interwiki::Other);
    builder.build()
}

#[test]
fn every_spelling_gives_the_stored_one() {
    for (typed, stored) in [
        (" user _: ann__b\u{200e}#Top", "Benutzer:Ann b"),
        ("BENUTZERIN:ann", "Benutzer:Ann"),
        ("caf&eacute;\u{a0}e\u{301}", "Café é"),
        (":de:груша", "Груша"),
        ("Wort:birne", "Wort:birne"),
        ("Star Trek: Voyager", "Star Trek: Voyager"),
        ("100% pear", "100% pear"),
        ("User:010.001.0.1", "Benutzer:10.1.0.1"),
        ("User:2001:db8::1", "Benutzer:2001:DB8:0:0:0:0:0:1"),
        ("ßa", "ßa"),
        ("აb", "აb"),
        ("ǆa", "ǆa"),
    ] {
        assert_eq!(german().title(typed).unwrap().to_string(), stored);
    }
    assert_eq!(
        Dialect::builder(Language::new("tr").unwrap())
            .build()
            .title("izmir")
            .unwrap()
            .text(),
        "İzmir"
    );
}

#[test]
fn bad_titles_say_why() {
    let error = |name: &str| german().title(name).unwrap_err();
    assert_eq!(error("User: "), TitleError::Empty);
    assert_eq!(error("FR:Poire"), TitleError::Interwiki("fr".into()));
    assert_eq!(error(&"é".repeat(128)), TitleError::TooLong);
    for (name, part) in [
        ("a<b", "<"),
        ("a%41", "%41"),
        ("a/../b", ".."),
        ("a~~~", "~~~"),
        ("::a", ":"),
        ("a\tb", "\t"),
    ] {
        assert_eq!(error(name), TitleError::Illegal(part.into()));
    }
}

#[test]
fn titles_compare_by_namespace_number() {
    let dialect = german();
    let hers = dialect.reported_title(Namespace::USER, "Benutzerin:Ann");
    assert_eq!(hers, dialect.title("User:Ann").unwrap());
    assert!(
        dialect
            .title("Benutzer:Ann/Archiv")
            .unwrap()
            .is_subpage_of(&hers)
    );
    assert!(
        !dialect
            .title("Benutzer:Anna/Archiv")
            .unwrap()
            .is_subpage_of(&hers)
    );
    assert!(!dialect.title("Ann/Archiv").unwrap().is_subpage_of(&hers));
    assert_eq!(
        dialect
            .title_in(Namespace::TEMPLATE, ":Pear")
            .unwrap()
            .namespace(),
        Namespace::MAIN
    );
    assert_eq!(
        dialect.title("category:a").unwrap().link(),
        "[[:Category:A]]"
    );
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 2000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn a_title_reads_back_as_itself(name in "(user|de|[ _:#/.%]|\\PC){0,8}") {
        let dialect = german();
        if let Ok(title) = dialect.title(&name) {
            prop_assert_eq!(dialect.title(&title.to_string()), Ok(title));
        }
    }
}
