//! This module keeps a script's text, so that an error can show its place.

/// Of a long line, this many characters are shown on each side of the place.
const SHOWN_AROUND: usize = 60;

/// A source is the text of a script, with the name that errors give it.
pub(super) struct Source {
    name: String,
    pub text: String,
}

/// A `ScriptError` is a mistake in a script, found while it is parsed or run.
#[derive(Debug)]
pub(super) struct ScriptError {
    /// This is the byte of the source at which the mistake is.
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

    /// Returns `file:line:column: problem`, and then the line with a mark under the byte `at`.
    pub fn explain(&self, at: usize, problem: &str) -> String {
        let (before, after) = self.text.split_at_checked(at).unwrap_or((&self.text, ""));
        let line_before = before.rsplit('\n').next().unwrap_or_default();
        let line_after = after.split('\n').next().unwrap_or_default();
        let characters_before = line_before.chars().count();

        let left_out = characters_before.saturating_sub(SHOWN_AROUND);
        let shown_before: String = line_before.chars().skip(left_out).collect();
        let shown_after: String = line_after.chars().take(SHOWN_AROUND).collect();
        // Tabs stay tabs, so that the mark lines up however wide they are.
        let indent = shown_before.replace(|c| c != '\t', " ");

        let name = &self.name;
        let line = before.matches('\n').count() + 1;
        let column = characters_before + 1;
        format!("{name}:{line}:{column}: {problem}\n    {shown_before}{shown_after}\n    {indent}^")
    }
}

impl ScriptError {
    pub fn new(at: usize, problem: impl Into<String>) -> Self {
        Self {
            at,
            problem: problem.into(),
        }
    }
}
