//! Tests of patterns and substitutions. The end-to-end tests compare them with Python's `re`.

use super::{Pattern, Substitution};

/// Returns the text of each match.
fn matches<'t>(pattern: &Pattern, text: &'t str) -> Vec<&'t str> {
    let spans = pattern.find_all(text).unwrap();
    spans.into_iter().map(|span| &text[span]).collect()
}

fn pattern(source: &str) -> Pattern {
    Pattern::new(source, "").unwrap()
}

#[test]
fn what_rust_would_read_differently_keeps_its_meaning() {
    for (source, text, expected) in [
        (r"{{a}}", "{{a}}", "{{a}}"),
        (r"[[]+", "a[[b", "[["),
        (r"[]a]+", "b]a", "]a"),
        (r"[a&&b]+", "a&b", "a&b"),
        (r"\<a\>", "<a> a", "<a>"),
        (r"a{,2}b", "aaab", "aab"),
        (r".$", "a\nb\n", "b"),
        (r"(?s).\Z", "a\n", "\n"),
        (r"\bक\b", "का", "क"),
        (r"(?x) a \  b # c", "a b", "a b"),
        (r"(?P<n>.)(?P=n)", "abba", "bb"),
        (r"(?<=a)\d(?!b)", "a1b a2 3", "2"),
        (r"\101\x61\u00e9", "Aaé", "Aaé"),
    ] {
        assert_eq!(matches(&pattern(source), text), [expected], "{source}");
    }
}

#[test]
fn a_match_may_begin_where_an_empty_one_is() {
    assert_eq!(matches(&pattern("|a"), "aé"), ["", "a", "", ""]);
}

#[test]
fn a_rough_match_alone_is_no_match() {
    let whole_word = pattern(r"\bpear\b");
    assert!(whole_word.is_match("a pear").unwrap());
    assert!(!whole_word.is_match("appears").unwrap());
}

#[test]
fn a_literal_pattern_matches_just_its_text() {
    let literal = Pattern::literal("[[a|b]] (é.)", "i").unwrap();
    let text = "a (éx) [[A|b]] (É.)";
    assert_eq!(matches(&literal, text), ["[[A|b]] (É.)"]);
}

#[test]
fn a_delimited_pattern_has_the_flags_and_escapes_of_php() {
    for (written, text, expected) in [
        ("/colou?r/i", "Color", "Color"),
        ("{a.+c}U", "abcbc", "abc"),
        (r"~\p{Greek}\h\x{41}\R~", "α A\r\n", "α A\r\n"),
        (r"#(?<n>[[:xdigit:]])\k<n>#", "xx1ff", "ff"),
    ] {
        let pattern = Pattern::delimited(written).unwrap();
        assert_eq!(matches(&pattern, text), [expected], "{written}");
    }
    assert!(Pattern::delimited("colour").unwrap_err().is_invalid());
}

#[test]
fn first_groups_are_whole_matches_if_there_is_no_group() {
    let text = "a1 b a2";
    assert_eq!(pattern(r"a(\d)|b").first_groups(text).unwrap(), ["1", "2"]);
    assert_eq!(pattern(r"a\d").first_groups(text).unwrap(), ["a1", "a2"]);
}

#[test]
fn a_wrong_pattern_is_invalid_and_says_why() {
    for (source, problem) in [
        ("(a", "a ( is never closed"),
        ("[a", "a [ is never closed"),
        ("*a", r"* has nothing to repeat; write \* for the character"),
        (r"(a)\2", "there is no group 2"),
        (r"\q", r"\q is no escape that rwb knows"),
        ("(?U)a", "there is no flag 'U'"),
    ] {
        let error = Pattern::new(source, "").unwrap_err();
        let expected = format!("the pattern {source:?} is not valid: {problem}");
        assert_eq!(error.to_string(), expected);
        assert!(error.is_invalid());
    }
}

#[test]
fn a_replacement_is_read_as_python_reads_it() {
    for (template, expected) in [
        (r"\2\g<first>\g<0>", "baab"),
        (r"$1\3", "$1"),
        (r"\n\101\\\.", "\nA\\\\."),
    ] {
        let substitution = Substitution::new(pattern("(?P<first>a)(b)(c)?"), template).unwrap();
        assert_eq!(substitution.apply("ab", &[]).unwrap(), expected);
    }
    for template in [r"\2", r"\g<x>", r"\g<1", r"\d", r"\477", r"a\"] {
        let error = Substitution::new(pattern("(a)"), template).unwrap_err();
        assert!(error.is_invalid(), "{template}");
    }
}

#[test]
fn a_replacement_with_dollars_is_read_as_php_reads_it() {
    let template = r"$1 ${1}0 \1 \$1 \\ ${x} \n";
    let substitution = Substitution::with_dollars(pattern("(a)"), template).unwrap();
    let result = substitution.apply("a", &[]).unwrap();
    assert_eq!(result, r"a a0 a $1 \ ${x} \n");

    let error = Substitution::with_dollars(pattern("(a)"), "$5").unwrap_err();
    assert!(error.is_invalid());
}

#[test]
fn a_match_that_begins_in_a_spared_span_stays() {
    let substitution = Substitution::literal(pattern("ab"), r"\1");
    let spared = [7..8, 2..4, 3..3, 50..60];
    let result = substitution.apply("ab ab ab ab", &spared).unwrap();
    assert_eq!(result, r"\1 ab \1 \1");
}

#[test]
fn a_text_that_is_too_much_does_not_make_the_pattern_invalid() {
    let growing = Substitution::literal(pattern("a"), &"b".repeat(1 << 20));
    let error = growing.apply(&"a".repeat(65), &[]).unwrap_err();
    assert_eq!(
        error.to_string(),
        "the replacements make it larger than 64 MiB"
    );
    assert!(!error.is_invalid());

    let text = "a".repeat(2 << 20);
    let error = pattern(r"(?:(?!b).)*\b").find_all(&text).unwrap_err();
    assert!(error.to_string().contains("is too long"), "{error}");
    assert!(!error.is_invalid());
}
