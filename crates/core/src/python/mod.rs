//! Python source read as data: literals, names, calls and assignments. Nothing is ever run.

mod lexer;
mod parser;

use self::lexer::Token;
use self::parser::Parser;

/// An expression.
#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    None,
    Bool(bool),
    Number(f64),
    Text(String),
    /// A name, with its dots.
    Name(String),
    /// A list, a tuple or a set.
    List(Vec<Value>),
    Dict(Vec<(Value, Value)>),
    Call {
        function: String,
        arguments: Vec<Value>,
        keywords: Vec<(String, Value)>,
    },
    Index(Box<Value>, Box<Value>),
}

impl Value {
    pub fn text(&self) -> Option<&str> {
        if let Self::Text(text) = self {
            Some(text)
        } else {
            None
        }
    }

    /// The value under the key `wanted`, if this is a dictionary.
    pub fn get(&self, wanted: &str) -> Option<&Value> {
        let Self::Dict(entries) = self else {
            return None;
        };
        entries
            .iter()
            .rev()
            .find(|(key, _)| key.text() == Some(wanted))
            .map(|(_, value)| value)
    }
}

/// One logical line.
#[derive(Clone, Debug, PartialEq)]
pub struct Statement {
    pub line: usize,
    pub indent: usize,
    /// The names in it, to tell whether a line that is not understood matters.
    pub names: Vec<String>,
    pub form: Form,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Form {
    Assignment { targets: Vec<Value>, value: Value },
    Expression(Value),
    Return(Value),
    Other,
}

/// Source that cannot be split into statements. It never quotes the source, which may hold a password.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{line}: {problem}")]
pub struct SyntaxError {
    pub line: usize,
    /// That of the statement which it is in.
    pub indent: usize,
    pub problem: &'static str,
}

pub(crate) fn statements(source: &str) -> Result<Vec<Statement>, SyntaxError> {
    statements_or_errors(source).into_iter().collect()
}

/// After an error it goes on with the next line, unless a triple quote is open.
pub fn statements_or_errors(source: &str) -> Vec<Result<Statement, SyntaxError>> {
    let statement = |line: lexer::Line| {
        let name = |token: &Token| {
            if let Token::Name(name) = token {
                Some(name.clone())
            } else {
                None
            }
        };
        let form = Parser::new(&line.tokens).statement().unwrap_or(Form::Other);
        Statement {
            line: line.number,
            indent: line.indent,
            names: line.tokens.iter().filter_map(name).collect(),
            form,
        }
    };
    lexer::lines(source)
        .into_iter()
        .map(|line| line.map(statement))
        .collect()
}

/// The statements of the file at `path`.
pub(crate) fn read_file(path: &std::path::Path) -> crate::Result<Vec<Statement>> {
    statements(&crate::text_file::read_source_file(path)?)
        .map_err(|error| crate::Error::usage(format!("{}:{error}", path.display())))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    fn value(source: &str) -> Option<Value> {
        match statements(source).unwrap().pop()?.form {
            Form::Expression(value) | Form::Assignment { value, .. } => Some(value),
            _ => None,
        }
    }

    #[test]
    fn strings_are_read_as_python_reads_them() {
        for (source, text) in [
            (r#"u"a\n\x41\u00e9\101\d" # c"#, "a\nAéA\\d"),
            (r"r'\d\'' 'b' + 'c'", "\\d\\'bc"),
            ("'''a\n'b'\\\nc'''", "a\n'b'c"),
            ("x: str = ('a'\n  'b')", "ab"),
        ] {
            assert_eq!(value(source), Some(Value::Text(text.into())), "{source}");
        }
    }

    #[test]
    fn code_is_not_understood_but_its_names_are_known() {
        for source in [
            "x = f'{y}'",
            "x = 1 if y else 2",
            "x += 1",
            "if y: x = 1",
            &format!("x = {}{}", "[".repeat(999), "]".repeat(999)),
        ] {
            assert_eq!(value(source), None, "{source}");
            assert!(
                statements(source).unwrap()[0]
                    .names
                    .contains(&"x".to_owned())
            );
        }
    }

    #[test]
    fn lines_are_counted_through_brackets_and_strings() {
        let found = statements("a = [\n 1,\n]\n'''\n'''\n\n  b = c = -1_0.5; d = 1").unwrap();
        assert_eq!(
            found.iter().map(|s| (s.line, s.indent)).collect::<Vec<_>>(),
            [(1, 0), (4, 0), (7, 2), (7, 2)]
        );
        assert!(
            matches!(&found[2].form, Form::Assignment { targets, value } if targets.len() == 2 && *value == Value::Number(-10.5))
        );
        assert_eq!(statements("a = 1\nb = 'x\n").unwrap_err().line, 2);
        assert_eq!(statements("\na = (1,\nb = 2").unwrap_err().line, 2);
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

        #[test]
        fn any_text_survives_quoting(text in "(?s).{0,20}") {
            let escaped: Vec<String> = text.chars().map(|c| if c.is_alphanumeric() { c.into() } else { format!("\\U{:08x}", c as u32) }).collect();
            prop_assert_eq!(value(&format!("x = ['{}',]", escaped.concat())), Some(Value::List(vec![Value::Text(text)])));
        }

        #[test]
        fn any_source_gives_statements_or_a_line(source in "[a-c0-9'\"\\\\()\\[\\]{}=,:#.\n +é-]{0,40}") {
            let lines = source.split('\n').count();
            match statements(&source) {
                Ok(found) => prop_assert!(found.iter().all(|statement| statement.line <= lines)),
                Err(error) => prop_assert!(error.line <= lines),
            }
        }
    }
}
