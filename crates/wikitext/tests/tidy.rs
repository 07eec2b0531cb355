//! Each fix by example. `tests/e2e/cosmetic.rs` has MediaWiki judge the default ones on generated pages.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use rwb_wikitext::{Dialect, Interwiki, Language, Namespace, NamespaceInfo};
use rwb_wikitext::{Fix, Tidier};

/// A fix, a language, a text, and what it becomes; `=` if it stays.
const EXAMPLES: &[(&str, &str, &str, &str)] = &[
    (
        "links",
        "en",
        "[[Fruit|fruit]] [[tree|trees]] [[ New_York |city]] [[Caf%C3%A9]]",
        "[[fruit]] [[tree]]s [[New York|city]] [[Café]]",
    ),
    ("links", "de", "[[Baum|Baumhäuser]]", "[[Baum]]häuser"),
    (
        "links",
        "en",
        "[[Baum|Baumhäuser]] [[a_b]] [[a b|a_b]] [[A|A ]] [[/a|/a]] [[File:A|File:A]] [[a%7Cb]] {{t|[[a|a]]}} [[A|B]]",
        "=",
    ),
    (
        "self-interwiki",
        "en",
        "[[:own:Pear|a]] [[own:Category:X|b]] [[own:Pear]]",
        "[[Pear|a]] [[:Category:X|b]] [[own:Pear]]",
    ),
    (
        "namespaces",
        "de",
        "[[image: A.png]] [[:category:B|b]] [[:category:B]] [[user:C|c]]",
        "[[Datei:A.png]] [[:Category:B|b]] [[:category:B]] [[user:C|c]]",
    ),
    (
        "image-options",
        "de",
        "[[Datei:A|thumb| right |the thumb]] [[A:b|thumb]]",
        "[[Datei:A|mini| rechts |the thumb]] [[A:b|thumb]]",
    ),
    (
        "headings",
        "en",
        "==A==\n===  B=== <!-- c -->\n==C===\n==<!-- -->==",
        "== A ==\n=== B === <!-- c -->\n==C===\n==<!-- -->==",
    ),
    (
        "lists",
        "en",
        "*a\n#:[[b]]\n:c\n*{{d}}\n*\n#REDIRECT [[E]]",
        "* a\n#: [[b]]\n:c\n*{{d}}\n*\n#REDIRECT [[E]]",
    ),
    ("entities", "en", "caf&eacute; &ndash; &#x416;", "café – Ж"),
    (
        "entities",
        "en",
        "&nbsp;&amp;&#42;&minus;&laquo; [[a]]&eacute; http://a.test/&eacute; <b title=\"&eacute;\">",
        "=",
    ),
    (
        "html",
        "en",
        "<b>a</b> ''x'' <EM>[[b]]</EM>\n<hr>\n<h3>C</h3>",
        "'''a''' ''x'' ''[[b]]''\n----\n=== C ===",
    ),
    (
        "html",
        "en",
        "<i>a</i><i>b</i>\nl'<i>a</i>\n''x <b>a</b>\n<b>a\nb</b>\n<b>{{a}}</b>",
        "=",
    ),
    (
        "references",
        "en",
        "<ref name = \"a\">x</ref><ref name=a ></ref><ref></ref>",
        "<ref name=\"a\">x</ref><ref name=a/><ref></ref>",
    ),
    ("spaces", "en", "a  b \nc   d", "a b\nc d"),
    (
        "spaces",
        "en",
        " a  b\n \nc  ? <b title=\"a  b\">\n{| a=\"b  c\"\n| a  || b\n|}",
        "=",
    ),
    ("percent", "en", "5&nbsp;%, 5&nbsp;%ig", "5 %, 5&nbsp;%ig"),
    (
        "footer",
        "en",
        "x\n[[fr:B]][[Category:Z]] [[de:A]]{{DEFAULTSORT:k}}[[Category:A]]",
        "x\n\n{{DEFAULTSORT:k}}\n[[Category:Z]]\n[[Category:A]]\n\n[[de:A]]\n[[fr:B]]",
    ),
    (
        "footer",
        "en",
        "x\n[[fr:B]] <!-- c -->\n[[Category:A]]",
        "=",
    ),
    (
        "external-links",
        "en",
        "[[http://a.test b]] [http://a.test/x|y] [https://own.test/wiki/Category:A_b c]",
        "[http://a.test b] [http://a.test/x y] [[:Category:A b|c]]",
    ),
    (
        "external-links",
        "en",
        "[http://a.test?x=1|2] <nowiki>[[http://a.test]]</nowiki> [https://own.test/wiki/A?x b]",
        "=",
    ),
    (
        "deprecated-templates",
        "en",
        "{{gone|a}}\n{{ old\n|a}} {{older}}",
        "{{ New\n|a}} {{older}}",
    ),
    (
        "commons-headings",
        "en",
        "== Summary ==\n==Licensing:==",
        "== {{int:filedesc}} ==\n=={{int:license-header}}==",
    ),
    (
        "empty-sections",
        "en",
        "==A==\n===B===\n==C==\n===D===\nx\n==E==\n<!-- -->\n==F==\n\n[[Category:G]]",
        "==C==\n===D===\nx\n==E==\n<!-- -->\n[[Category:G]]",
    ),
    (
        "units",
        "en",
        "50ccm, 20 ºC, [[20°C]]",
        "50&nbsp;cm³, 20&nbsp;°C, [[20°C]]",
    ),
    (
        "table-classes",
        "en",
        "{| class=\"a prettytable\"\n|prettytable\n|}",
        "{| class=\"a wikitable\"\n|prettytable\n|}",
    ),
    (
        "arabic-letters",
        "fa",
        "كتابي, ٤ [[كي]] 1,2",
        "کتابی، ۴ [[كي]] 1,2",
    ),
    (
        "isbn",
        "en",
        "ISBN 9780306406157, ISBN 0306406152, ISBN 9780306406158",
        "ISBN 978-0-306-40615-7, ISBN 0-306-40615-2, ISBN 9780306406158",
    ),
];

fn dialect(code: &str) -> Dialect {
    let mut builder = Dialect::builder(Language::new(code).unwrap_or_else(Language::english));
    builder
        .interwiki("own", Interwiki::Own)
        .interwiki("de", Interwiki::Language)
        .interwiki("fr", Interwiki::Language);
    builder.page_url("https://own.test/wiki/");
    if code == "de" {
        builder.namespace(NamespaceInfo::new(Namespace::FILE, "Datei"));
    }
    builder.build()
}

#[test]
fn every_fix_does_what_its_examples_show() {
    for fix in Fix::all() {
        assert!(
            EXAMPLES.iter().any(|example| example.0 == fix.id()),
            "{} has no example",
            fix.id()
        );
    }
    for &(id, code, text, expected) in EXAMPLES {
        let dialect = dialect(code);
        let title = |name| dialect.title(name).unwrap();
        let tidier = Tidier::default()
            .deprecating(title("Template:Old"), Some("New".into()))
            .deprecating(title("Template:Gone"), None);
        let tidier = tidier.with_fixes(Fix::all().filter(|fix| fix.id() == id));
        let page = title(if id == "commons-headings" {
            "File:A"
        } else {
            "A"
        });
        assert_eq!(
            tidier.tidy(&dialect, &page, text),
            if expected == "=" { text } else { expected },
            "{id}"
        );
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 1500, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn all_fixes_together_settle_in_one_run(cuts in prop::collection::vec((0..EXAMPLES.len(), 0..80_usize, 0..40_usize), 0..8)) {
        let text: String = cuts.into_iter().flat_map(|(example, start, length)| EXAMPLES[example].2.chars().skip(start / 2).take(length)).collect();
        let (dialect, tidier) = (dialect("fa"), Tidier::default().with_fixes(Fix::all()));
        let title = dialect.title("A").unwrap();
        let once = tidier.tidy(&dialect, &title, &text);
        prop_assert_eq!(tidier.tidy(&dialect, &title, &once), once);
    }
}
