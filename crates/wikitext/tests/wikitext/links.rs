//! These tests check what a link does, and where a redirect leads.

use rwb_wikitext::{Dialect, LinkTarget};

use crate::common::{language, scan, title};

/// Returns what the first link in `text` does.
fn first_target(text: &str) -> Option<LinkTarget> {
    scan(text).links().next()?.target()
}

#[test]
fn links_are_told_apart() {
    for (text, expected) in [
        (
            "[[ category : x_y |k]]",
            LinkTarget::Category(title("Category:X y")),
        ),
        ("[[:Category:X]]", LinkTarget::Page(title("Category:X"))),
        (
            "[[image:Caf%C3%A9.png|a]]",
            LinkTarget::File(title("File:Café.png")),
        ),
        ("[[DE:Birne]]", LinkTarget::Language("de".into())),
        ("[[:de:Birne]]", LinkTarget::Interwiki("de".into())),
    ] {
        assert_eq!(first_target(text), Some(expected), "{text}");
    }
}

#[test]
fn a_link_that_names_no_page_has_no_target() {
    for text in ["[[{{a}}]]", "[[#a]]", "[[a<b]]", "[[[a]]]", "[[a\nb]]"] {
        assert_eq!(first_target(text), None, "{text}");
    }
}

#[test]
fn redirects_are_read_in_the_wikis_language() {
    let german = Dialect::builder(language("de")).build();
    let redirect = german.scan(" #weiterleitung: [[birne#Art]]");
    assert_eq!(redirect.redirect_target().unwrap().to_string(), "Birne");

    let no_redirect = german.scan("#REDIRECT x [[Birne]]");
    assert_eq!(no_redirect.redirect_target(), None);
}
