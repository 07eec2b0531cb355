//! Python source read as data: literals, names, calls and assignments. Nothing is ever run.
//!
//! A statement that is more than data is not an error. It has the form [`Form::Other`], and its
//! [names](Statement::names) tell whether it matters.
//!
//! ```
//! use rwb_pycompat::python::{self, Form, Value};
//!
//! let statements = python::statements("mylang = 'de'\nif testing: put_throttle = 0")?;
//!
//! let assignment = Form::Assignment {
//!     targets: vec![Value::Name("mylang".to_owned())],
//!     value: Value::Text("de".to_owned()),
//! };
//! assert_eq!(statements[0].form, assignment);
//! assert_eq!(statements[1].form, Form::Other);
//! assert_eq!(statements[1].names, ["if", "testing", "put_throttle"]);
//! # Ok::<(), python::SyntaxError>(())
//! ```

mod lexer;
mod parser;
mod syntax;
#[cfg(test)]
mod tests;

use self::lexer::{Lexer, Token};
pub use self::syntax::{Form, Statement, SyntaxError, Value};

/// Each error costs a search to the end of the source, so the rest is given up after so many.
const MOST_ERRORS: usize = 100;

/// Returns the statements of `source`, or the first error in it.
pub fn statements(source: &str) -> Result<Vec<Statement>, SyntaxError> {
    statements_or_errors(source).into_iter().collect()
}

/// Returns the statements of `source` and the errors between them, in order.
///
/// After an error it goes on with the next line. If a triple quote is never closed, or there are
/// very many errors, it ends with an error that says that the rest was not read.
pub fn statements_or_errors(source: &str) -> Vec<Result<Statement, SyntaxError>> {
    let mut lexer = Lexer::new(source);
    let mut results = Vec::new();
    let mut errors = 0;
    while !lexer.is_at_end() {
        let line = lexer.line();
        match lexer.logical_line() {
            Ok(tokens) => {
                for tokens in tokens.split(|token| *token == Token::Symbol(';')) {
                    if !tokens.is_empty() {
                        results.push(Ok(statement(tokens, line, lexer.indent())));
                    }
                }
            }
            Err(error) if error.problem == lexer::OPEN_TRIPLE_QUOTE || errors == MOST_ERRORS => {
                results.push(Err(error));
                results.push(Err(lexer.error(line, "nothing from here on can be read")));
                break;
            }
            Err(error) => {
                results.push(Err(error));
                errors += 1;
            }
        }
    }
    results
}

fn statement(tokens: &[Token], line: usize, indent: usize) -> Statement {
    let mut names = Vec::new();
    for token in tokens {
        if let Token::Name(name) = token {
            names.push(name.clone());
        }
    }
    Statement {
        line,
        indent,
        names,
        form: parser::parse(tokens).unwrap_or(Form::Other),
    }
}
