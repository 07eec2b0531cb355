//! The scanner and the views on it. `tests/e2e/scanner.rs` compares it with MediaWiki itself.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use rwb_wikitext::as_stored;
use rwb_wikitext::{Dialect, EditError, Edits, Interwiki, Kind, Language, LinkTarget};

fn dialect() -> Dialect {
    let mut builder = Dialect::builder(Language::english());
    builder
        .interwiki("de", Interwiki::Language)
        .interwiki("meta", Interwiki::Other);
    builder.build()
}

fn found(text: &str, wanted: Kind) -> Vec<&str> {
    dialect()
        .scan(text)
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
    assert_eq!(found("{{a|[[b}}", Kind::Template), [""; 0]);
    assert_eq!(
        found("{{a|<nowiki>}}</nowiki><!-- }} -->}}", Kind::Template).len(),
        1
    );
}

#[test]
fn parameters_have_names_numbers_and_exact_values() {
    let (dialect, text) = (
        dialect(),
        "{{ user:a_b <!-- c -->\n| |x = <!-- 0 --> 1 <!-- 2 -->\n|[[a|b=c]]|x=3=4|y= \n}}",
    );
    let document = dialect.scan(text);
    let template = document.templates().next().unwrap();
    assert_eq!(template.title().unwrap().to_string(), "User:A b");
    let pairs: Vec<String> = template
        .parameters()
        .map(|p| format!("{}:{}", p.name(), p.value()))
        .collect();
    assert_eq!(pairs, ["1:", "x:1", "2:[[a|b=c]]", "x:3=4", "y:"]);
    assert_eq!(template.parameter("x").unwrap().value(), "3=4");
    assert_eq!(
        &text[template.parameter("y").unwrap().value_span().start..],
        "\n}}"
    );
}

#[test]
fn only_top_level_headings_begin_threads() {
    let text = "==A== <!-- x -->\n<pre>\n==no==\n</pre>{{b|\n==no==\n}}\n===sub===\n=Part=\nintro\n== B ===\n==no== x";
    let dialect = dialect();
    let document = dialect.scan(text);
    let threads = document.threads(2);
    assert_eq!(
        threads
            .iter()
            .map(|thread| thread.heading().text())
            .collect::<Vec<_>>(),
        ["A", "B ="]
    );
    assert!(threads[0].text().ends_with("===sub===\n"));
}

#[test]
fn links_are_told_apart() {
    let dialect = dialect();
    let target = |text| {
        dialect
            .scan(text)
            .links()
            .next()
            .and_then(rwb_wikitext::Link::target)
    };
    let title = |name| dialect.title(name).unwrap();
    assert_eq!(
        target("[[ category : x_y |k]]"),
        Some(LinkTarget::Category(title("Category:X y")))
    );
    assert_eq!(
        target("[[:Category:X]]"),
        Some(LinkTarget::Page(title("Category:X")))
    );
    assert_eq!(
        target("[[image:Caf%C3%A9.png|a]]"),
        Some(LinkTarget::File(title("File:Café.png")))
    );
    assert_eq!(
        target("[[DE:Birne]]"),
        Some(LinkTarget::Language("de".into()))
    );
    assert_eq!(
        target("[[:de:Birne]]"),
        Some(LinkTarget::Interwiki("de".into()))
    );
    for text in ["[[{{a}}]]", "[[#a]]", "[[a<b]]", "[[[a]]]", "[[a\nb]]"] {
        assert_eq!(target(text), None, "{text}");
    }
}

#[test]
fn the_footer_is_the_closing_run_of_categories() {
    let dialect = dialect();
    for (body, footer) in [
        (
            "x\n<!-- c -->\n",
            "{{DEFAULTSORT:x}}\n[[Category:A]] <!-- c -->\n[[de:X]]\n",
        ),
        ("x ", "<noinclude>[[Category:{{a}} b]]</noinclude>"),
        (
            "x {{a}}\n",
            "<noinclude>{{doc}}[[Category:A]]</noinclude>\n__NOINDEX__",
        ),
        ("[[Category:A]] x", ""),
        ("{{#if:|[[Category:A]]}}", ""),
        ("x [[:Category:A]] [[meta:X]]", ""),
        ("<noinclude>x [[Category:A]]</noinclude>", ""),
    ] {
        assert_eq!(
            dialect.scan(&format!("{body}{footer}")).footer_start(),
            body.len(),
            "{body}{footer}"
        );
    }
}

#[test]
fn redirects_are_read_in_the_wikis_language() {
    let german = Dialect::builder(Language::new("de").unwrap()).build();
    let target = |text| {
        german
            .scan(text)
            .redirect_target()
            .map(|title| title.to_string())
    };
    assert_eq!(
        target(" #weiterleitung: [[birne#Art]]").as_deref(),
        Some("Birne")
    );
    assert_eq!(target("#REDIRECT x [[Birne]]"), None);
}

#[test]
fn what_a_save_would_expand_is_noticed() {
    let dialect = dialect();
    for text in [
        "a ~~~~",
        "{{ SUBST:a}}",
        "[[a (b)|]]",
        "[[|a]]",
        "<includeonly>~~~</includeonly>",
        "{{a|~~~}}",
    ] {
        assert!(dialect.scan(text).may_expand_when_saved(), "{text}");
    }
    for text in [
        "~~",
        "<nowiki>~~~~</nowiki>",
        "<!-- {{subst:a}} ~~~ -->",
        "<includeonly>{{subst:a}}</includeonly>",
    ] {
        assert!(!dialect.scan(text).may_expand_when_saved(), "{text}");
    }
    assert_eq!(
        as_stored("e\u{301}\r\nb\u{1}\u{a0} \n"),
        "é\nb\u{FFFD}\u{a0}"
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
        assert_eq!(
            dialect()
                .scan(&opener.repeat(2_000_000 / opener.len()))
                .spans()
                .count(),
            0,
            "{opener}"
        );
    }
    assert_eq!(dialect().scan(&"<!--".repeat(500_000)).spans().count(), 1);
    let nested = "{{a|".repeat(300_000) + &"}}".repeat(300_000);
    assert_eq!(
        dialect()
            .scan(&nested)
            .templates()
            .filter_map(rwb_wikitext::Template::title)
            .count(),
        300_000
    );
}

#[test]
fn edits_that_do_not_fit_are_refused() {
    let apply = |spans: &[(usize, usize)]| {
        let mut edits = Edits::new();
        for &(start, end) in spans {
            edits.replace(start..end, "x");
        }
        edits.apply("aébc")
    };
    assert_eq!(apply(&[(3, 4), (3, 3), (0, 1)]).unwrap(), "xéxxc");
    assert_eq!(apply(&[(0, 3), (1, 4)]), Err(EditError::Overlap(1)));
    assert_eq!(apply(&[(0, 2)]), Err(EditError::OutOfRange(0..2)));
    assert_eq!(apply(&[(4, 9)]), Err(EditError::OutOfRange(4..9)));
}

fn markup() -> impl Strategy<Value = String> {
    let pieces = "{{ }} { } [[ ]] [ ] | = == \n \n== -{ }- <!-- --> <ref> </ref> <pre/> <noinclude> </noinclude> \
                  <includeonly> Category: de: é a ~~~ &amp; %41 : \t";
    prop::collection::vec(
        prop::sample::select(pieces.split(' ').collect::<Vec<_>>()),
        0..40,
    )
    .prop_map(|p| p.concat())
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 4000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn spans_nest_in_order_and_every_view_fits(text in markup()) {
        let dialect = dialect();
        let document = dialect.scan(&text);
        let (mut enclosing, mut last_start) = (Vec::new(), 0);
        for (_, span) in document.spans() {
            prop_assert!(text.get(span.clone()).is_some() && span.start >= last_start);
            enclosing.retain(|&end| end > span.start);
            prop_assert!(enclosing.iter().all(|&end| span.end <= end));
            enclosing.push(span.end);
            last_start = span.start;
        }
        for parameter in document.templates().flat_map(rwb_wikitext::Template::parameters) {
            let (whole, value) = (parameter.span(), parameter.value_span());
            prop_assert!(whole.start <= value.start && value.end <= whole.end);
            prop_assert!(parameter.name().len() + parameter.value().len() <= whole.len() + 2);
        }
        for link in document.links().filter(|link| matches!(link.target(), Some(LinkTarget::Category(_)))) {
            prop_assert!(text[link.span()].contains(':'));
        }
        prop_assert!(document.threads(2).iter().all(|thread| thread.text().starts_with("==")));
        prop_assert!(text.is_char_boundary(document.footer_start()));
        prop_assert!(!document.may_expand_when_saved() || text.contains(['~', '|']));
    }

    #[test]
    fn edits_change_their_spans_and_nothing_else(pieces in prop::collection::vec((".{0,4}", ".{0,4}", ".{0,4}"), 0..8)) {
        let (mut text, mut expected, mut edits) = (String::new(), String::new(), Edits::new());
        for (kept, old, new) in &pieces {
            edits.replace(text.len() + kept.len()..text.len() + kept.len() + old.len(), new);
            text.extend([kept.as_str(), old]);
            expected.extend([kept.as_str(), new]);
        }
        prop_assert_eq!(edits.apply(&text), Ok(expected));
    }
}
