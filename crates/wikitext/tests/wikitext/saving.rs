//! These tests check what the crate expects the wiki to do to a text when it is saved.

use rwb_wikitext::as_stored;

use crate::common::scan;

#[test]
fn what_a_save_would_expand_is_noticed() {
    for text in [
        "a ~~~~",
        "{{ SUBST:a}}",
        "[[a (b)|]]",
        "[[|a]]",
        "<includeonly>~~~</includeonly>",
        "{{a|~~~}}",
    ] {
        assert!(scan(text).may_expand_when_saved(), "{text}");
    }
    for text in [
        "~~",
        "<nowiki>~~~~</nowiki>",
        "<!-- {{subst:a}} ~~~ -->",
        "<includeonly>{{subst:a}}</includeonly>",
    ] {
        assert!(!scan(text).may_expand_when_saved(), "{text}");
    }
}

#[test]
fn a_stored_text_has_composed_accents_and_no_control_characters() {
    assert_eq!(
        as_stored("e\u{301}\r\nb\u{1}\u{a0} \n"),
        "é\nb\u{FFFD}\u{a0}"
    );
}
