//! These tests add, rename and remove category links where they stand.

use proptest::prelude::*;
use rwb_wikitext::{Recategorized, SortKeys, Title, as_stored};

use crate::common::{fixed_cases, scan, title};

/// Random pages are made of these pieces. A line break is twice as likely as the others.
const PIECES: &[&str] = &[
    "x",
    " ",
    "\n",
    "\n",
    "[[Category:A]]",
    "[[de:X]]",
    "{{Stub}}",
    "{{DEFAULTSORT:k}}",
    "<!--",
    "-->",
    "<noinclude>",
    "</noinclude>",
    "<includeonly>",
    "</includeonly>",
    "{{",
    "[[",
];

/// Moves the page with this `text` from `Category:Old` to `targets`.
fn move_to(text: &str, targets: &[&str], keys: SortKeys) -> Recategorized {
    let old = title("Category:Old");
    let targets: Vec<Title> = targets.iter().copied().map(title).collect();
    scan(text).recategorize(|category| (*category == old).then_some(&targets), keys)
}

/// Returns `text` without its links to `Category:Old`.
fn remove(text: &str) -> String {
    move_to(text, &[], SortKeys::Keep).text
}

/// Returns `text`, the text of `page`, with a link to `Category:Old`.
fn add(page: &str, text: &str) -> String {
    scan(text).with_category(&title(page), &title("Category:Old"), None)
}

#[test]
fn a_link_is_renamed_wherever_it_counts() {
    let text = "<ref>[[category: old|k]]</ref>{{a|[[Category:Old| ]]}}\
                <includeonly>[[Category:Old]]</includeonly><!-- [[Category:Old]] -->";
    let expected = "<ref>[[Category:N|k]]</ref>{{a|[[Category:N| ]]}}\
                    <includeonly>[[Category:N]]</includeonly><!-- [[Category:Old]] -->";
    let with_keys = move_to(text, &["Category:N"], SortKeys::Keep);
    assert_eq!(with_keys.text, expected);
    assert_eq!(with_keys.dropped_keys, 0);

    let without_keys = move_to(text, &["Category:N"], SortKeys::Drop);
    assert_eq!(without_keys.dropped_keys, 2);
}

#[test]
fn the_link_of_a_redirect_is_not_renamed() {
    let text = "#REDIRECT [[Category:Old]]";
    assert_eq!(move_to(text, &["Category:N"], SortKeys::Keep).text, text);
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
        let moved = move_to(text, &["Category:M", "Category:N"], SortKeys::Keep);
        assert_eq!(moved.text, expected);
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
        assert_eq!(remove(text), expected);
    }
}

#[test]
fn a_new_link_joins_the_footer() {
    for (text, expected) in [
        ("x", "x\n\n[[Category:Old]]"),
        (
            "x\n[[Category:A]] <!-- c -->\n\n{{Stub}}",
            "x\n[[Category:A]] <!-- c -->\n[[Category:Old]]\n\n{{Stub}}",
        ),
        ("x\n\n[[de:X]]", "x\n\n[[Category:Old]]\n[[de:X]]"),
        ("x <!-- open", "x [[Category:Old]]<!-- open"),
    ] {
        assert_eq!(add("A", text), expected);
    }
}

#[test]
fn a_templates_new_link_goes_inside_noinclude() {
    for (text, expected) in [
        (
            "x[[Category:A]]",
            "x[[Category:A]]<noinclude>\n[[Category:Old]]\n</noinclude>",
        ),
        (
            "x<noinclude>\n{{Doc}}\n</noinclude>",
            "x<noinclude>\n{{Doc}}\n[[Category:Old]]\n</noinclude>",
        ),
    ] {
        assert_eq!(add("Template:A", text), expected);
    }
}

proptest! {
    #![proptest_config(fixed_cases(4000))]

    #[test]
    fn adding_and_removing_gives_the_text_back(
        pieces in prop::collection::vec(prop::sample::select(PIECES), 0..10),
        page in prop::sample::select(vec!["A", "Template:A"]),
    ) {
        let text = as_stored(&pieces.concat()).into_owned();
        let added = add(page, &text);
        let has_link = scan(&added).links().any(|link| &added[link.span()] == "[[Category:Old]]");
        // A bracket at the end of the text may run into those of the link.
        prop_assert!(has_link || text.ends_with('['), "{:?}", added);

        let removed = remove(&added);
        prop_assert_eq!(as_stored(&removed), text, "{:?}", added);
    }
}
