//! A directive's parameters are written as `name=value`, with commas or white space between them.
//! A name or a value may stand in quotes, and a blank line ends the list.

/// This is one parameter of a directive, without its quotes and escapes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Parameter {
    pub name: String,
    pub value: String,
}

impl Parameter {
    /// Creates a parameter.
    pub fn new(name: impl Into<String>, value: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            value: value.into(),
        }
    }
}

/// This is what was read of a directive's parameters.
pub(super) struct ParameterList<'a> {
    pub parameters: Vec<Parameter>,
    /// The parameters were read from this text.
    pub written: &'a str,
    /// This text follows them. It is empty, or begins with the blank line before the body.
    pub rest: &'a str,
    /// This is the first mistake in them.
    pub problem: Option<String>,
}

impl<'a> ParameterList<'a> {
    /// Reads the parameters that `text` begins with.
    pub fn read(text: &'a str) -> Self {
        let mut reader = Reader {
            rest: text,
            problem: None,
        };
        let mut parameters = Vec::new();
        reader.skip_separators();
        while !reader.is_at_end() {
            if let Some(parameter) = reader.read_parameter() {
                parameters.push(parameter);
            }
            reader.skip_separators();
        }
        Self {
            parameters,
            written: &text[..text.len() - reader.rest.len()],
            rest: reader.rest,
            problem: reader.problem,
        }
    }
}

/// This reader takes one parameter after another from a text, and reads on after a mistake.
struct Reader<'a> {
    /// This text has not been read yet.
    rest: &'a str,
    /// This is the first mistake so far.
    problem: Option<String>,
}

impl Reader<'_> {
    /// Returns whether the text has ended, or the blank line before the body comes next.
    fn is_at_end(&self) -> bool {
        self.rest.is_empty() || after_blank_line(self.rest).is_some()
    }

    /// Skips commas and white space, up to the next parameter or the end of the list.
    fn skip_separators(&mut self) {
        while !self.is_at_end()
            && let Some(rest) = self.rest.strip_prefix(is_separator)
        {
            self.rest = rest;
        }
    }

    /// Reads `name=value`. A word without a value is skipped as a mistake.
    fn read_parameter(&mut self) -> Option<Parameter> {
        let name = self.read_word(|c| is_separator(c) || c == '=');
        let Some(rest) = self.rest.trim_start_matches(' ').strip_prefix('=') else {
            self.note_problem(format!(
                "{name:?} has no value; put quotes around a value with spaces"
            ));
            return None;
        };
        self.rest = rest.trim_start_matches(' ');
        if name.is_empty() {
            self.note_problem("a value has no name".to_owned());
        }
        let value = self.read_word(is_separator);
        Some(Parameter { name, value })
    }

    /// Reads a text in quotes, or else everything up to a character for which `ends_word` is true.
    fn read_word(&mut self, ends_word: impl Fn(char) -> bool) -> String {
        if let Some(quote @ ('\'' | '"')) = self.rest.chars().next() {
            return self.read_quoted(quote);
        }
        let length = self.rest.find(ends_word).unwrap_or(self.rest.len());
        let (word, rest) = self.rest.split_at(length);
        self.rest = rest;
        word.to_owned()
    }

    /// Reads from the opening `quote` to the closing one. A backslash escapes a quote or another
    /// backslash, and is otherwise an ordinary character.
    fn read_quoted(&mut self, quote: char) -> String {
        let mut text = String::new();
        let mut characters = self.rest[1..].chars();
        loop {
            let Some(c) = characters.next() else {
                self.note_problem(format!("a {quote} is not closed"));
                break;
            };
            if c == quote {
                break;
            }
            let is_escape = c == '\\' && characters.as_str().starts_with(['\'', '"', '\\']);
            if is_escape && let Some(escaped) = characters.next() {
                text.push(escaped);
            } else {
                text.push(c);
            }
        }
        self.rest = characters.as_str();
        text
    }

    /// Remembers `problem`, unless there was an earlier one.
    fn note_problem(&mut self, problem: String) {
        if self.problem.is_none() {
            self.problem = Some(problem);
        }
    }
}

/// Returns what follows the blank line, if `text` begins with a line break and a blank line.
pub(super) fn after_blank_line(text: &str) -> Option<&str> {
    text.strip_prefix('\n')?
        .trim_start_matches([' ', '\t', '\r'])
        .strip_prefix('\n')
}

/// Returns whether `c` may stand between two parameters.
fn is_separator(c: char) -> bool {
    c == ',' || c.is_whitespace()
}
