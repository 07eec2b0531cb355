//! Tests of reading Python source.

use std::fmt::Write;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::{Form, Statement, Value, statements, statements_or_errors};

/// Returns the value of the last statement, if it is understood.
fn value_of(source: &str) -> Option<Value> {
    match statements(source).unwrap().pop()?.form {
        Form::Expression(value) | Form::Assignment { value, .. } | Form::Return(value) => {
            Some(value)
        }
        Form::Other => None,
    }
}

fn text(text: &str) -> Value {
    Value::Text(text.to_owned())
}

fn name(name: &str) -> Value {
    Value::Name(name.to_owned())
}

/// Describes each statement by its line and its first name, and each error by its message.
fn outline(source: &str) -> Vec<String> {
    let mut lines = Vec::new();
    for result in statements_or_errors(source) {
        match result {
            Ok(Statement { line, names, .. }) => lines.push(format!("{line}: {}", names[0])),
            Err(error) => lines.push(error.to_string()),
        }
    }
    lines
}

/// Writes `text` as a Python string in which all but letters and digits are escaped.
fn quoted(text: &str) -> String {
    let mut escaped = String::new();
    for c in text.chars() {
        if c.is_alphanumeric() {
            escaped.push(c);
        } else {
            write!(escaped, r"\U{:08x}", u32::from(c)).unwrap();
        }
    }
    format!("'{escaped}'")
}

#[test]
fn strings_are_read_as_python_reads_them() {
    for (source, expected) in [
        (r#"u"a\n\x41\u00e9\101\d" # c"#, "a\nAéA\\d"),
        (r"r'\d\'' 'b' + 'c'", r"\d\'bc"),
        ("'''a\n'b'\\\nc'''", "a\n'b'c"),
        ("x: str = ('a'\n  'b')", "ab"),
    ] {
        assert_eq!(value_of(source), Some(text(expected)), "{source}");
    }
}

#[test]
fn lists_tuples_and_sets_are_all_lists() {
    let expected = Value::List(vec![text("a"), Value::None]);
    for source in ["['a', None]", "('a', None,)", "return {'a', None}"] {
        assert_eq!(value_of(source).unwrap(), expected, "{source}");
    }
}

#[test]
fn the_later_of_two_equal_keys_counts() {
    let dict = value_of("{'a': True, 'b': 1, 'a': False}").unwrap();
    assert_eq!(dict.get("a"), Some(&Value::Bool(false)));
    assert_eq!(dict.get("c"), None);
}

#[test]
fn calls_and_keys_keep_their_parts() {
    let call = Value::Call {
        function: "os.getenv".to_owned(),
        arguments: vec![text("A")],
        keywords: vec![("default".to_owned(), name("b"))],
    };
    let expected = Value::Index(Box::new(call), Box::new(Value::Number(0.0)));
    assert_eq!(value_of("os.getenv('A', default=b)[0]"), Some(expected));
}

#[test]
fn code_is_not_understood_but_its_names_are_known() {
    let deeply_nested = format!("x = {}{}", "[".repeat(999), "]".repeat(999));
    for source in [
        "x = f'{y}'",
        "x = 1 if y else 2",
        "x += 1",
        "if y: x = 1",
        "else: x = 1",
        &deeply_nested,
    ] {
        let statement = statements(source).unwrap().remove(0);
        assert_eq!(statement.form, Form::Other, "{source}");
        assert!(statement.names.contains(&"x".to_owned()), "{source}");
    }
}

#[test]
fn lines_are_counted_through_brackets_and_strings() {
    let found = statements("a = [\n 1,\n]\n'''\n'''\n\n  b = c = -1_0.5; d = 1").unwrap();
    let lines: Vec<usize> = found.iter().map(|statement| statement.line).collect();
    let indents: Vec<usize> = found.iter().map(|statement| statement.indent).collect();
    assert_eq!(lines, [1, 4, 7, 7]);
    assert_eq!(indents, [0, 0, 2, 2]);

    let assignment = Form::Assignment {
        targets: vec![name("b"), name("c")],
        value: Value::Number(-10.5),
    };
    assert_eq!(found[2].form, assignment);
}

#[test]
fn an_error_names_the_line_in_which_the_mistake_begins() {
    assert_eq!(statements("a = 1\nb = 'x\n").unwrap_err().line, 2);
    assert_eq!(statements("\na = (1,\nb = 2").unwrap_err().line, 2);
}

#[test]
fn reading_goes_on_after_an_error_unless_a_triple_quote_is_open() {
    assert_eq!(
        outline("a = 'x\nb = 1\nc = '''\nd = 1"),
        [
            "1: a string is never closed",
            "2: b",
            "3: a triple quote is never closed",
            "3: nothing from here on can be read",
        ]
    );
}

#[test]
fn reading_ends_after_very_many_errors() {
    let results = outline(&"(\n".repeat(500));
    assert_eq!(results.len(), 102);
    assert_eq!(results[101], "101: nothing from here on can be read");
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_text_survives_quoting(original in "(?s).{0,20}") {
        let source = format!("x = [{},]", quoted(&original));
        prop_assert_eq!(value_of(&source), Some(Value::List(vec![text(&original)])));
    }

    #[test]
    fn any_source_gives_statements_or_a_line(
        source in "[a-c0-9'\"\\\\()\\[\\]{}=,:#.\n +é-]{0,40}"
    ) {
        let last_line = source.split('\n').count();
        match statements(&source) {
            Ok(found) => prop_assert!(found.iter().all(|statement| statement.line <= last_line)),
            Err(error) => prop_assert!(error.line <= last_line),
        }
    }
}
