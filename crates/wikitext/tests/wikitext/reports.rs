//! These tests check that filling a report replaces its content, and nothing that people wrote.

use proptest::prelude::*;
use rwb_wikitext::Edits;

use crate::common::{fixed_cases, scan};

const START: &str = "<!-- [{N}] -->";
const END: &str = "<!-- [{End}] -->";

/// Random pages are made of these pieces.
const PIECES: &[&str] = &[
    START, END, "<!--[{", "-->", "{{a|", "}}", "|", "\n", "word", "'", "==", "<ref>", "</ref>",
];

/// Returns `text` with `content` in each of its reports.
fn fill_all(text: &str, content: &str) -> String {
    let mut edits = Edits::new();
    for report in scan(text).reports() {
        report.fill(content, &mut edits);
    }
    edits.apply(text).unwrap()
}

/// Returns `text` with a start marker for each `S`, and an end marker for each `E`.
fn with_markers(text: &str) -> String {
    text.replace('E', END).replace('S', START)
}

/// Counts how often the piece `word` stands in `text`.
fn count_words(text: &str) -> usize {
    text.matches("word").count()
}

#[test]
fn only_what_is_between_a_directive_and_its_own_end_is_replaced() {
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
        assert_eq!(fill_all(&with_markers(text), "new"), with_markers(expected));
    }
}

proptest! {
    #![proptest_config(fixed_cases(256))]

    #[test]
    fn filling_settles_and_keeps_every_word_outside_reports(
        pieces in prop::collection::vec(prop::sample::select(PIECES), 0..20),
    ) {
        let text = pieces.concat();
        let mut words_in_reports = 0;
        for report in scan(&text).reports() {
            words_in_reports += count_words(&text[report.content_span()]);
        }

        let once = fill_all(&text, "* x");
        prop_assert_eq!(count_words(&once) + words_in_reports, count_words(&text));
        let twice = fill_all(&once, "* x");
        prop_assert_eq!(count_words(&twice), count_words(&once), "{}", once);
    }
}
