//! These tests read titles by the wiki's rules.

use proptest::prelude::*;
use rwb_wikitext::{Dialect, Interwiki, Namespace, NamespaceInfo, Title, TitleError};

use crate::common::{fixed_cases, language};

/// Returns a German wiki. `Wort` is both a case-sensitive namespace and an interwiki prefix.
fn german() -> Dialect {
    let mut builder = Dialect::builder(language("de"));
    builder
        .namespace(NamespaceInfo::new(Namespace::USER, "Benutzer"))
        .namespace_alias("Benutzerin", Namespace::USER)
        .namespace(NamespaceInfo::new(Namespace::new(100), "Wort").case_sensitive(true))
        .interwiki("de", Interwiki::Own)
        .interwiki("fr", Interwiki::Language)
        .interwiki("wort", Interwiki::Other);
    builder.build()
}

/// Returns the page of the German wiki that `name` means.
fn title(name: &str) -> Title {
    german().title(name).unwrap()
}

/// Returns why `name` means no page of the German wiki.
fn error(name: &str) -> TitleError {
    german().title(name).unwrap_err()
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
        assert_eq!(title(typed).to_string(), stored);
    }
}

#[test]
fn turkish_has_its_own_capital_i() {
    let turkish = Dialect::builder(language("tr")).build();
    assert_eq!(turkish.title("izmir").unwrap().text(), "İzmir");
}

#[test]
fn bad_titles_say_why() {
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
    let reported = german().reported_title(Namespace::USER, "Benutzerin:Ann");
    assert_eq!(reported, title("User:Ann"));
    assert!(title("Benutzer:Ann/Archiv").is_subpage_of(&reported));
    assert!(!title("Benutzer:Anna/Archiv").is_subpage_of(&reported));
    assert!(!title("Ann/Archiv").is_subpage_of(&reported));
}

#[test]
fn a_leading_colon_means_the_main_namespace() {
    let included = german().title_in(Namespace::TEMPLATE, ":Pear").unwrap();
    assert_eq!(included.namespace(), Namespace::MAIN);
}

#[test]
fn the_link_to_a_category_does_not_file_the_page() {
    assert_eq!(title("category:a").link(), "[[:Category:A]]");
}

proptest! {
    #![proptest_config(fixed_cases(2000))]

    #[test]
    fn a_title_reads_back_as_itself(name in "(user|de|[ _:#/.%]|\\PC){0,8}") {
        let dialect = german();
        if let Ok(title) = dialect.title(&name) {
            prop_assert_eq!(dialect.title(&title.to_string()), Ok(title));
        }
    }
}
