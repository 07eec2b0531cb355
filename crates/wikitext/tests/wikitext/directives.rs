//! These tests read directives, with and without mistakes in them.

use rwb_wikitext::Directive;

use crate::common::scan;

/// Reads a directive by putting it into a comment.
fn directive(written: &str) -> Directive {
    let text = format!("<!-- {written} -->");
    scan(&text).reports()[0].directive().clone()
}

#[test]
fn the_long_and_the_short_form_say_the_same() {
    for written in [
        "[{INSERT a.b.Name WHERE x='1, 2', y=z}]",
        "[{ insert a.b.Name\nwhere x = \"1, 2\"\n y=z, }]",
        "[{a.b.Name x='1, 2' y='z'}]",
    ] {
        let read = directive(written);
        let parameters: Vec<_> = read.parameters().collect();
        assert_eq!(read.name(), "a.b.Name", "{written}");
        assert_eq!(parameters, [("x", "1, 2"), ("y", "z")], "{written}");
        assert_eq!(read.get("_body"), None, "{written}");
        assert_eq!(read.problem(), None, "{written}");
    }
}

#[test]
fn a_backslash_escapes_only_a_quote_or_a_backslash() {
    let read = directive(r"[{N x='O\'Neil \\ \d' X2=}]");
    let parameters: Vec<_> = read.parameters().collect();
    assert_eq!(parameters, [("x", r"O'Neil \ \d"), ("X2", "")]);
}

#[test]
fn the_body_follows_a_blank_line() {
    let read = directive("[{N a='x\n\ny'\n b=2\n \nwhere c=3\n\nd}]");
    assert_eq!(read.get("_body"), Some("where c=3\n\nd"));
    assert_eq!(read.get("_cmdline"), Some("a='x\n\ny'\n b=2"));
    assert_eq!(read.get("_bounds"), Some("5,39"));
    assert_eq!(read.get("c"), None);

    let without_parameters = directive("[{N\n\nwhere it is}]");
    assert_eq!(without_parameters.get("_body"), Some("where it is"));
}

#[test]
fn a_mistake_is_named_and_the_rest_is_still_read() {
    for (written, problem) in [
        ("[{N page=Main Page debug=true}]", "\"Page\" has no value"),
        ("[{N debug=true page='x}]", "a ' is not closed"),
        ("[{N =1 debug=true}]", "a value has no name"),
        ("[{N debug=true }", "it does not end in }]"),
    ] {
        let read = directive(written);
        assert!(read.problem().unwrap().starts_with(problem), "{read:?}");
        assert_eq!(read.get("debug"), Some("true"), "{read:?}");
    }
}

#[test]
fn settings_count_anywhere_but_in_examples() {
    let text = "[{SET a='1}]'}] <!-- [{set b=2 c=3}] --> \
                <pre>[{SET d=4}]</pre> [[{SET e=5}] [{SETTLE f=6}]";
    let settings = scan(text).settings();
    let parameters: Vec<_> = settings.iter().flat_map(Directive::parameters).collect();
    assert_eq!(parameters, [("a", "1}]"), ("b", "2"), ("c", "3")]);
}
