//! These tests check how the scanner pairs brackets. `tests/e2e/scanner.rs` compares it with
//! MediaWiki itself.

use proptest::prelude::*;
use rwb_wikitext::{Kind, LinkTarget, Template};

use crate::common::{fixed_cases, scan};

/// Returns the text of each construct of one kind.
fn found(text: &str, wanted: Kind) -> Vec<&str> {
    scan(text)
        .spans()
        .filter(|(kind, _)| *kind == wanted)
        .map(|(_, span)| &text[span])
        .collect()
}

#[test]
fn braces_pair_from_the_inside() {
    assert_eq!(found("{{{{{a}}}|b}}", Kind::Template), ["{{{{{a}}}|b}}"]);
    assert_eq!(found("{{{{{a}}}|b}}", Kind::Argument), ["{{{a}}}"]);
    assert_eq!(found("{{a|{{b}}", Kind::Template), ["{{b}}"]);
    assert!(found("{{a|[[b}}", Kind::Template).is_empty());

    let with_hidden_braces = "{{a|<nowiki>}}</nowiki><!-- }} -->}}";
    assert_eq!(
        found(with_hidden_braces, Kind::Template),
        [with_hidden_braces]
    );
}

/// A scanner that looked ahead from every opener would need hours for these.
#[test]
fn two_megabytes_of_unclosed_markup_are_scanned() {
    for opener in [
        "{{",
        "{{a|",
        "[[",
        "[[a|",
        "<ref>",
        "<ref ",
        "-{",
        "\n=={{",
        "<ref></ref ",
    ] {
        let text = opener.repeat(2_000_000 / opener.len());
        assert_eq!(scan(&text).spans().count(), 0, "{opener}");
    }

    let comments = "<!--".repeat(500_000);
    assert_eq!(scan(&comments).spans().count(), 1);

    let nested = "{{a|".repeat(300_000) + &"}}".repeat(300_000);
    let document = scan(&nested);
    let titles = document.templates().filter_map(Template::title);
    assert_eq!(titles.count(), 300_000);
}

/// Generates texts that are dense with markup, most of it broken.
fn markup() -> impl Strategy<Value = String> {
    let pieces = "{{ }} { } [[ ]] [ ] | = == \n \n== -{ }- <!-- --> <ref> </ref> <pre/> \
                  <noinclude> </noinclude> <includeonly> Category: de: é a ~~~ &amp; %41 : \t";
    let piece = prop::sample::select(pieces.split(' ').collect::<Vec<_>>());
    prop::collection::vec(piece, 0..40).prop_map(|pieces| pieces.concat())
}

proptest! {
    #![proptest_config(fixed_cases(4000))]

    #[test]
    fn spans_nest_and_are_in_order(text in markup()) {
        let mut enclosing_ends = Vec::new();
        let mut last_start = 0;
        for (_, span) in scan(&text).spans() {
            prop_assert!(text.get(span.clone()).is_some());
            prop_assert!(span.start >= last_start);
            enclosing_ends.retain(|&end| end > span.start);
            prop_assert!(enclosing_ends.iter().all(|&end| span.end <= end));
            enclosing_ends.push(span.end);
            last_start = span.start;
        }
    }

    #[test]
    fn every_view_fits_the_text(text in markup()) {
        let document = scan(&text);
        for parameter in document.templates().flat_map(Template::parameters) {
            let whole = parameter.span();
            let value = parameter.value_span();
            prop_assert!(whole.start <= value.start && value.end <= whole.end);
            // The name of an unnamed parameter is its number, which has up to two digits here.
            prop_assert!(parameter.name().len() + parameter.value().len() <= whole.len() + 2);
        }
        for link in document.links() {
            if let Some(LinkTarget::Category(_)) = link.target() {
                prop_assert!(text[link.span()].contains(':'));
            }
        }
        for thread in document.threads(2) {
            prop_assert!(thread.text().starts_with("=="));
        }
        prop_assert!(text.is_char_boundary(document.footer_start()));
        if document.may_expand_when_saved() {
            prop_assert!(text.contains(['~', '|']));
        }
    }
}
