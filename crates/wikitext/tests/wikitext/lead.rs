//! These tests read a page's first paragraph as plain text.

use crate::common::scan;

#[test]
fn the_lead_is_the_first_prose() {
    let text = "__NOTOC__\n{{Box\n\n|a}}\n:Hatnote\n{|\n| x\n|}\n[[File:A|b]]\n== H ==\n\
                {{x}} A '''[[pear|Pear]]s''' ({{ipa}}) &amp;<ref>n</ref>\n\
                [[plum]]s [http://a.example b] <nowiki>[[c]]</nowiki>.\n\nMore.";
    assert_eq!(scan(text).lead().unwrap(), "A Pears & plums b [[c]].");
}

#[test]
fn directives_and_templates_leave_no_gaps() {
    let text = "[{SET a=1}]\n\n<!-- [{N}] -->Made.<!-- [{End}] -->\n\n\
                {{Nihongo|'''A'''|b}} ({{c}}; {{d}}, e {{f}},) is.";
    assert_eq!(scan(text).lead().unwrap(), "A (e) is.");
}

#[test]
fn a_page_without_prose_has_no_lead() {
    assert_eq!(scan("#REDIRECT [[A]]").lead(), None);
    assert_eq!(scan("[[Category:A]]").lead(), None);
}

#[test]
fn the_lead_is_read_in_any_script() {
    let text = "[[Груша]] и [[слива|сливы]], 梨";
    assert_eq!(scan(text).lead().unwrap(), "Груша и сливы, 梨");
}

#[test]
fn the_lead_is_read_even_if_the_parser_runs_out_of_time() {
    for name in ["a", "é", "梨梨梨"] {
        let unclosed_calls = ["{{", name, "|"].concat().repeat(60);
        let text = format!("Still read. {unclosed_calls}");
        assert!(scan(&text).lead().unwrap().starts_with("Still read."));
    }
}
