//! A script's text, for errors that show their place.

use std::fmt::Display;

/// A longer line is shown only around the place.
const SHOWN_AROUND: usize = 60;

pub(super) struct Source {
    name: String,
    pub text: String,
}

/// A problem at a byte of the source.
#[derive(Debug)]
pub(super) struct Slip {
    pub at: usize,
    pub problem: String,
}

impl Source {
    pub fn new(name: &str, text: String) -> Self {
        Self {
            name: name.to_owned(),
            text,
        }
    }

    /// `file:line:column: problem`, then the line with a mark under the place.
    pub fn explain(&self, at: usize, problem: impl Display) -> String {
        let (before, after) = self.text.split_at_checked(at).unwrap_or((&self.text, ""));
        let (line, start) = (
            before.matches('\n').count() + 1,
            before.rsplit('\n').next().unwrap_or_default(),
        );
        let column = start.chars().count();
        let start: String = start
            .chars()
            .skip(column.saturating_sub(SHOWN_AROUND))
            .collect();
        let end: String = after
            .chars()
            .take_while(|&c| c != '\n')
            .take(SHOWN_AROUND)
            .collect();
        let indent: String = start
            .chars()
            .map(|c| if c == '\t' { c } else { ' ' })
            .collect();
        format!(
            "{}:{line}:{}: {problem}\n    {start}{end}\n    {indent}^",
            self.name,
            column + 1
        )
    }
}

impl Slip {
    pub fn new(at: usize, problem: impl Into<String>) -> Self {
        Self {
            at,
            problem: problem.into(),
        }
    }
}
