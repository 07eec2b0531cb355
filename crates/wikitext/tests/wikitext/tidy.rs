//! These tests show each cosmetic fix by example. `tests/e2e/cosmetic.rs` has MediaWiki judge the
//! default ones on generated pages.

use proptest::prelude::*;
use rwb_wikitext::{Dialect, Fix, Interwiki, Namespace, NamespaceInfo, Tidier};

use crate::common::{fixed_cases, language};

/// An example shows what one fix makes of one text.
struct Example {
    fix: &'static str,
    /// This is the code of the wiki's language.
    language: &'static str,
    text: &'static str,
    tidied: Option<&'static str>,
}

/// The fix must leave the text of such an example as it is.
const UNCHANGED: Option<&str> = None;

const EXAMPLES: &[Example] = &[
    Example {
        fix: "links",
        language: "en",
        text: "[[Fruit|fruit]] [[tree|trees]] [[ New_York |city]] [[Caf%C3%A9]]",
        tidied: Some("[[fruit]] [[tree]]s [[New York|city]] [[Café]]"),
    },
    Example {
        fix: "links",
        language: "de",
        text: "[[Baum|Baumhäuser]]",
        tidied: Some("[[Baum]]häuser"),
    },
    Example {
        fix: "links",
        language: "en",
        text: "[[Baum|Baumhäuser]] [[a_b]] [[a b|a_b]] [[A|A ]] [[/a|/a]] \
               [[File:A|File:A]] [[a%7Cb]] {{t|[[a|a]]}} [[A|B]]",
        tidied: UNCHANGED,
    },
    Example {
        fix: "self-interwiki",
        language: "en",
        text: "[[:own:Pear|a]] [[own:Category:X|b]] [[own:Pear]]",
        tidied: Some("[[Pear|a]] [[:Category:X|b]] [[own:Pear]]"),
    },
    Example {
        fix: "namespaces",
        language: "de",
        text: "[[image: A.png]] [[:category:B|b]] [[:category:B]] [[user:C|c]]",
        tidied: Some("[[Datei:A.png]] [[:Category:B|b]] [[:category:B]] [[user:C|c]]"),
    },
    Example {
        fix: "image-options",
        language: "de",
        text: "[[Datei:A|thumb| right |the thumb]] [[A:b|thumb]]",
        tidied: Some("[[Datei:A|mini| rechts |the thumb]] [[A:b|thumb]]"),
    },
    Example {
        fix: "headings",
        language: "en",
        text: "==A==\n===  B=== <!-- c -->\n==C===\n==<!-- -->==",
        tidied: Some("== A ==\n=== B === <!-- c -->\n==C===\n==<!-- -->=="),
    },
    Example {
        fix: "lists",
        language: "en",
        text: "*a\n#:[[b]]\n:c\n*{{d}}\n*\n#REDIRECT [[E]]",
        tidied: Some("* a\n#: [[b]]\n:c\n*{{d}}\n*\n#REDIRECT [[E]]"),
    },
    Example {
        fix: "entities",
        language: "en",
        text: "caf&eacute; &ndash; &#x416;",
        tidied: Some("café – Ж"),
    },
    Example {
        fix: "entities",
        language: "en",
        text: "&nbsp;&amp;&#42;&minus;&laquo; [[a]]&eacute; http://a.test/&eacute; \
               <b title=\"&eacute;\">",
        tidied: UNCHANGED,
    },
    Example {
        fix: "html",
        language: "en",
        text: "<b>a</b> ''x'' <EM>[[b]]</EM>\n<hr>\n<h3>C</h3>",
        tidied: Some("'''a''' ''x'' ''[[b]]''\n----\n=== C ==="),
    },
    Example {
        fix: "html",
        language: "en",
        text: "<i>a</i><i>b</i>\nl'<i>a</i>\n''x <b>a</b>\n<b>a\nb</b>\n<b>{{a}}</b>",
        tidied: UNCHANGED,
    },
    Example {
        fix: "references",
        language: "en",
        text: "<ref name = \"a\">x</ref><ref name=a ></ref><ref></ref>",
        tidied: Some("<ref name=\"a\">x</ref><ref name=a/><ref></ref>"),
    },
    Example {
        fix: "spaces",
        language: "en",
        text: "a  b \nc   d",
        tidied: Some("a b\nc d"),
    },
    Example {
        fix: "spaces",
        language: "en",
        text: " a  b\n \nc  ? <b title=\"a  b\">\n{| a=\"b  c\"\n| a  || b\n|}",
        tidied: UNCHANGED,
    },
    Example {
        fix: "percent",
        language: "en",
        text: "5&nbsp;%, 5&nbsp;%ig",
        tidied: Some("5 %, 5&nbsp;%ig"),
    },
    Example {
        fix: "footer",
        language: "en",
        text: "x\n[[fr:B]][[Category:Z]] [[de:A]]{{DEFAULTSORT:k}}[[Category:A]]",
        tidied: Some(
            "x\n\n{{DEFAULTSORT:k}}\n[[Category:Z]]\n[[Category:A]]\n\n[[de:A]]\n[[fr:B]]",
        ),
    },
    Example {
        fix: "footer",
        language: "en",
        text: "x\n[[fr:B]] <!-- c -->\n[[Category:A]]",
        tidied: UNCHANGED,
    },
    Example {
        fix: "external-links",
        language: "en",
        text: "[[http://a.test b]] [http://a.test/x|y] [https://own.test/wiki/Category:A_b c]",
        tidied: Some("[http://a.test b] [http://a.test/x y] [[:Category:A b|c]]"),
    },
    Example {
        fix: "external-links",
        language: "en",
        text: "[http://a.test?x=1|2] \
               <nowiki>[[http://a.test]]</nowiki> [https://own.test/wiki/A?x b]",
        tidied: UNCHANGED,
    },
    Example {
        fix: "deprecated-templates",
        language: "en",
        text: "{{gone|a}}\n{{ old\n|a}} {{older}}",
        tidied: Some("{{ New\n|a}} {{older}}"),
    },
    Example {
        fix: "commons-headings",
        language: "en",
        text: "== Summary ==\n==Licensing:==",
        tidied: Some("== {{int:filedesc}} ==\n=={{int:license-header}}=="),
    },
    Example {
        fix: "empty-sections",
        language: "en",
        text: "==A==\n===B===\n==C==\n===D===\nx\n==E==\n<!-- -->\n==F==\n\n[[Category:G]]",
        tidied: Some("==C==\n===D===\nx\n==E==\n<!-- -->\n[[Category:G]]"),
    },
    Example {
        fix: "units",
        language: "en",
        text: "50ccm, 20 ºC, [[20°C]]",
        tidied: Some("50&nbsp;cm³, 20&nbsp;°C, [[20°C]]"),
    },
    Example {
        fix: "table-classes",
        language: "en",
        text: "{| class=\"a prettytable\"\n|prettytable\n|}",
        tidied: Some("{| class=\"a wikitable\"\n|prettytable\n|}"),
    },
    Example {
        fix: "arabic-letters",
        language: "fa",
        text: "كتابي, ٤ [[كي]] 1,2",
        tidied: Some("کتابی، ۴ [[كي]] 1,2"),
    },
    Example {
        fix: "isbn",
        language: "en",
        text: "ISBN 9780306406157, ISBN 0306406152, ISBN 9780306406158",
        tidied: Some("ISBN 978-0-306-40615-7, ISBN 0-306-40615-2, ISBN 9780306406158"),
    },
];

/// Returns a wiki in the language with this code, to which `own:` and `own.test` lead back.
fn dialect(code: &str) -> Dialect {
    let mut builder = Dialect::builder(language(code));
    builder
        .interwiki("own", Interwiki::Own)
        .interwiki("de", Interwiki::Language)
        .interwiki("fr", Interwiki::Language)
        .page_url("https://own.test/wiki/");
    if code == "de" {
        builder.namespace(NamespaceInfo::new(Namespace::FILE, "Datei"));
    }
    builder.build()
}

/// Runs the fix of `example` alone on its text.
fn run(example: &Example) -> String {
    let dialect = dialect(example.language);
    let tidier = Tidier::default()
        .with_fixes(Fix::all().filter(|fix| fix.id() == example.fix))
        .deprecating(dialect.title("Template:Old").unwrap(), Some("New".into()))
        .deprecating(dialect.title("Template:Gone").unwrap(), None);
    let page = match example.fix {
        "commons-headings" => "File:A",
        _ => "A",
    };
    tidier.tidy(&dialect, &dialect.title(page).unwrap(), example.text)
}

#[test]
fn every_fix_has_an_example() {
    for fix in Fix::all() {
        let has_example = EXAMPLES.iter().any(|example| example.fix == fix.id());
        assert!(has_example, "{} has no example", fix.id());
    }
}

#[test]
fn every_fix_does_what_its_examples_show() {
    for example in EXAMPLES {
        let expected = example.tidied.unwrap_or(example.text);
        assert_eq!(run(example), expected, "{}", example.fix);
    }
}

proptest! {
    #![proptest_config(fixed_cases(1500))]

    #[test]
    fn all_fixes_together_settle_in_one_run(
        excerpts in prop::collection::vec((0..EXAMPLES.len(), 0..80_usize, 0..40_usize), 0..8),
    ) {
        let mut text = String::new();
        for (example, start, length) in excerpts {
            text.extend(EXAMPLES[example].text.chars().skip(start / 2).take(length));
        }
        let dialect = dialect("fa");
        let title = dialect.title("A").unwrap();
        let tidier = Tidier::default().with_fixes(Fix::all());

        let once = tidier.tidy(&dialect, &title, &text);
        prop_assert_eq!(tidier.tidy(&dialect, &title, &once), once);
    }
}
