//! Directives, the reports that they ask for, references and leads.
#![expect(clippy::unwrap_used, reason = "a panic is how a test fails")]

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use rwb_wikitext::Reference;
use rwb_wikitext::{Dialect, Directive, Edits};

fn directive(written: &str) -> Directive {
    Dialect::default()
        .scan(&format!("<!-- {written} -->"))
        .reports()[0]
        .directive()
        .clone()
}

fn filled(text: &str, content: &str) -> String {
    let mut edits = Edits::new();
    Dialect::default()
        .scan(text)
        .reports()
        .iter()
        .for_each(|report| report.fill(content, &mut edits));
    edits.apply(text).unwrap()
}

#[test]
fn the_long_and_the_short_form_say_the_same() {
    for written in [
        "[{INSERT a.b.Name WHERE x='1, 2', y=z}]",
        "[{ insert a.b.Name\nwhere x = \"1, 2\"\n y=z, }]",
        "[{a.b.Name x='1, 2' y='z'}]",
    ] {
        let read = directive(written);
        assert_eq!(
            (read.name(), read.problem(), read.get("_body")),
            ("a.b.Name", None, None),
            "{written}"
        );
        assert_eq!(
            read.parameters().collect::<Vec<_>>(),
            [("x", "1, 2"), ("y", "z")],
            "{written}"
        );
    }
    assert_eq!(
        directive(r"[{N x='O\'Neil \\ \d' X2=}]")
            .parameters()
            .collect::<Vec<_>>(),
        [("x", r"O'Neil \ \d"), ("X2", "")]
    );
}

#[test]
fn the_body_follows_a_blank_line() {
    let read = directive("[{N a='x\n\ny'\n b=2\n \nwhere c=3\n\nd}]");
    let special = ["_body", "_cmdline", "_bounds", "c"].map(|name| read.get(name));
    assert_eq!(
        special,
        [
            Some("where c=3\n\nd"),
            Some("a='x\n\ny'\n b=2"),
            Some("5,39"),
            None
        ]
    );
    assert_eq!(
        directive("[{N\n\nwhere it is}]").get("_body"),
        Some("where it is")
    );
}

#[test]
fn a_slip_is_named_and_the_rest_is_still_read() {
    for (written, problem) in [
        ("[{N page=Main Page debug=true}]", "\"Page\" has no value"),
        ("[{N debug=true page='x}]", "a ' is not closed"),
        ("[{N =1 debug=true}]", "a value has no name"),
        ("[{N debug=true }", "it does not end in }]"),
    ] {
        let read = directive(written);
        assert!(
            read.problem().unwrap().starts_with(problem) && read.get("debug") == Some("true"),
            "{read:?}"
        );
    }
}

#[test]
fn only_what_is_between_a_directive_and_its_own_end_is_replaced() {
    let [start, end] = ["<!-- [{N}] -->", "<!-- [{End}] -->"];
    for (text, expected) in [
        ("a\nS\nold\nE\nb", "a\nS\nnew\nE\nb"),
        ("a SoldE b", "a SnewE b"),
        (
            "S\nkept\nS\nold\nE\nkept E",
            "S\nnew\nE\nkept\nS\nnew\nE\nkept E",
        ),
        ("{{a|S}} kept E", "{{a|SnewE}} kept E"),
        ("{{a|S kept|E}}", "{{a|SnewE kept|E}}"),
        (
            "<nowiki>S</nowiki> [{N}] kept E",
            "<nowiki>S</nowiki> [{N}] kept E",
        ),
    ] {
        let [text, expected] =
            [text, expected].map(|text| text.replace('E', end).replace('S', start));
        assert_eq!(filled(&text, "new"), expected);
    }
}

#[test]
fn part_of_a_table_is_told_from_a_whole_one() {
    let is_part = |text: &str| Dialect::default().scan(text).has_part_of_table();
    for text in [
        "a\n|}",
        "a\n ! b",
        "a || b",
        "\n{|\n| a",
        "\n{|\n| a\n|}\n|-",
        "[[a]]\n| b",
    ] {
        assert!(is_part(text), "{text:?}");
    }
    for text in [
        "",
        "! a | b",
        "\n{|\n! a\n| b || [[c]]\n|}\n",
        "{{a\n|b||c}}",
        "\n* [[Wham!!]]|",
    ] {
        assert!(!is_part(text), "{text:?}");
    }
}

#[test]
fn settings_stand_anywhere_but_in_samples() {
    let text = "[{SET a='1}]'}] <!-- [{set b=2 c=3}] --> <pre>[{SET d=4}]</pre> [[{SET e=5}] [{SETTLE f=6}]";
    let settings = Dialect::default().scan(text).settings();
    assert_eq!(
        settings
            .iter()
            .flat_map(Directive::parameters)
            .collect::<Vec<_>>(),
        [("a", "1}]"), ("b", "2"), ("c", "3")]
    );
}

#[test]
fn references_are_what_people_wrote() {
    let dialect = Dialect::default();
    let text = "[[a#x|b]] [[/c/]] [[../d]] {{e|[[Category:F]]}} {{/g}} <ref>[[Media:H]]</ref> <gallery>\nI%20i|link=J\n</gallery>\
        [[Special:K]] <nowiki>[[L]]</nowiki> {{#if:}} <!-- [{N}] -->[[M]]<ref>[[N]]</ref><!-- [{End}] -->";
    let show = |reference: &Reference| format!("{reference:?}");
    let found: Vec<String> = dialect
        .scan(text)
        .references(&dialect.title("Talk:P/Q").unwrap())
        .iter()
        .map(show)
        .collect();
    assert_eq!(
        found.join(" "),
        "Link([[A]]) Link([[Talk:P/Q/c]]) Link([[Talk:P/d]]) Link([[Category:F]]) Inclusion([[Template:E]]) \
         Inclusion([[Talk:P/Q/g]]) Link([[File:I i]]) Link([[J]]) Link([[File:H]])"
    );
}

#[test]
fn the_lead_is_the_first_prose() {
    let lead = |text: &str| Dialect::default().scan(text).lead();
    let text = "__NOTOC__\n{{Box\n\n|a}}\n:Hatnote\n{|\n| x\n|}\n[[File:A|b]]\n== H ==\n{{x}} A '''[[pear|Pear]]s''' ({{ipa}}) \
        &amp;<ref>n</ref>\n[[plum]]s [http://a.example b] <nowiki>[[c]]</nowiki>.\n\nMore.";
    assert_eq!(lead(text).unwrap(), "A Pears & plums b [[c]].");
    let text = "[{SET a=1}]\n\n<!-- [{N}] -->Made.<!-- [{End}] -->\n\n{{Nihongo|'''A'''|b}} ({{c}}; {{d}}, e {{f}},) is.";
    assert_eq!(lead(text).unwrap(), "A (e) is.");
    assert_eq!(
        ["#REDIRECT [[A]]", "[[Category:A]]"].map(lead),
        [None, None]
    );
    assert_eq!(
        lead("[[Груша]] и [[слива|сливы]], 梨").unwrap(),
        "Груша и сливы, 梨"
    );
    for letter in ["a", "é", "梨梨梨"] {
        assert!(
            lead(&format!(
                "Still read. {}",
                format!("{{{{{letter}|").repeat(60)
            ))
            .unwrap()
            .starts_with("Still read.")
        );
    }
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn filling_settles_and_keeps_every_word_outside_reports(pieces in prop::collection::vec(prop::sample::select(
        vec!["<!-- [{N}] -->", "<!-- [{End}] -->", "<!--[{", "-->", "{{a|", "}}", "|", "\n", "word", "'", "==", "<ref>", "</ref>"]
    ), 0..20)) {
        let (text, dialect) = (pieces.concat(), Dialect::default());
        let once = filled(&text, "* x");
        let reports = dialect.scan(&text).reports();
        let replaced: usize = reports.iter().map(|report| text[report.content_span()].matches("word").count()).sum();
        prop_assert_eq!(once.matches("word").count() + replaced, text.matches("word").count());
        prop_assert_eq!(filled(&once, "* x").matches("word").count(), once.matches("word").count(), "{}", once);
    }
}
