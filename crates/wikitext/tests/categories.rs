//! Category links, edited where they stand.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use rwb_wikitext::{Dialect, Interwiki, Language, Title};
use rwb_wikitext::{SortKeys, as_stored};

fn dialect() -> &'static Dialect {
    static DIALECT: std::sync::LazyLock<Dialect> = std::sync::LazyLock::new(|| {
        let mut builder = Dialect::builder(Language::english());
        builder.interwiki("de", Interwiki::Language);
        builder.build()
    });
    &DIALECT
}

fn titles(names: &[&str]) -> Vec<Title> {
    names
        .iter()
        .filter_map(|name| dialect().title(name).ok())
        .collect()
}

fn moved(text: &str, targets: &[&str], keys: SortKeys) -> (String, usize) {
    let (old, targets) = (titles(&["Category:Old"]), titles(targets));
    let result = dialect()
        .scan(text)
        .recategorize(|category| old.contains(category).then_some(&targets), keys);
    (result.text, result.dropped_keys)
}

fn added(page: &str, text: &str) -> String {
    let titles = titles(&[page, "Category:Old"]);
    dialect()
        .scan(text)
        .with_category(&titles[0], &titles[1], None)
}

#[test]
fn a_link_is_renamed_wherever_it_counts() {
    let text = "<ref>[[category: old|k]]</ref>{{a|[[Category:Old| ]]}}<includeonly>[[Category:Old]]</includeonly><!-- [[Category:Old]] -->";
    let expected = "<ref>[[Category:N|k]]</ref>{{a|[[Category:N| ]]}}<includeonly>[[Category:N]]</includeonly><!-- [[Category:Old]] -->";
    assert_eq!(
        moved(text, &["Category:N"], SortKeys::Keep),
        (expected.into(), 0)
    );
    assert_eq!(moved(text, &["Category:N"], SortKeys::Drop).1, 2);
    assert_eq!(
        moved(
            "#REDIRECT [[Category:Old]]",
            &["Category:N"],
            SortKeys::Keep
        )
        .0,
        "#REDIRECT [[Category:Old]]"
    );
}

#[test]
fn no_link_is_added_that_the_page_surely_has() {
    for (text, expected) in [
        (
            "x\n[[Category:Old|a]]\n[[Category:Old|b]]",
            "x\n[[Category:M|b]]\n[[Category:N|b]]",
        ),
        (
            "[[Category:N]] [[Category:Old]]",
            "[[Category:N]] [[Category:M]]",
        ),
        (
            "{{#if:|[[Category:N]]}} [[Category:Old]]",
            "{{#if:|[[Category:N]]}} [[Category:M]][[Category:N]]",
        ),
        (
            "<noinclude>[[Category:N]]</noinclude>[[Category:Old]]",
            "<noinclude>[[Category:N]]</noinclude>[[Category:M]][[Category:N]]",
        ),
    ] {
        assert_eq!(
            moved(text, &["Category:M", "Category:N"], SortKeys::Keep).0,
            expected
        );
    }
}

#[test]
fn a_removed_link_leaves_no_gap() {
    for (text, expected) in [
        ("x\n\n[[Category:Old]]\n\ny", "x\n\ny"),
        ("[[Category:Old]]\n[[Category:Old]] x", "x"),
        ("x\n[[Category:Old]][[Category:Old]]\ny", "x\ny"),
        ("a [[Category:Old]]b", "a b"),
    ] {
        assert_eq!(moved(text, &[], SortKeys::Keep).0, expected);
    }
}

#[test]
fn a_new_link_joins_the_closing_ones() {
    for (page, text, expected) in [
        ("A", "x", "x\n\n[[Category:Old]]"),
        (
            "A",
            "x\n[[Category:A]] <!-- c -->\n\n{{Stub}}",
            "x\n[[Category:A]] <!-- c -->\n[[Category:Old]]\n\n{{Stub}}",
        ),
        ("A", "x\n\n[[de:X]]", "x\n\n[[Category:Old]]\n[[de:X]]"),
        ("A", "x <!-- open", "x [[Category:Old]]<!-- open"),
        (
            "Template:A",
            "x[[Category:A]]",
            "x[[Category:A]]<noinclude>\n[[Category:Old]]\n</noinclude>",
        ),
        (
            "Template:A",
            "x<noinclude>\n{{Doc}}\n</noinclude>",
            "x<noinclude>\n{{Doc}}\n[[Category:Old]]\n</noinclude>",
        ),
    ] {
        assert_eq!(added(page, text), expected);
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 4000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn adding_and_removing_gives_the_text_back(
        pieces in prop::collection::vec(prop::sample::select(vec![
            "x", " ", "\n", "\n", "[[Category:A]]", "[[de:X]]", "{{Stub}}", "{{DEFAULTSORT:k}}", "<!--", "-->", "<noinclude>", "</noinclude>",
            "<includeonly>", "</includeonly>", "{{", "[[",
        ]), 0..10),
        page in prop::sample::select(vec!["A", "Template:A"]),
    ) {
        let text = as_stored(&pieces.concat()).into_owned();
        let with = added(page, &text);
        prop_assert!(dialect().scan(&with).links().any(|link| &with[link.span()] == "[[Category:Old]]") || text.ends_with('['), "{:?}", with);
        prop_assert_eq!(as_stored(&moved(&with, &[], SortKeys::Keep).0).into_owned(), text, "{:?}", with);
    }
}
