//! Directives in the style of JSPWiki: `[{INSERT Name WHERE key='value'}]`.

use crate::{Document, Kind, Span};

const ENDS_TRIED: usize = 8;
const BODY: &str = "_body";
const COMMAND_LINE: &str = "_cmdline";
const BOUNDS: &str = "_bounds";

/// What stands between `[{` and `}]`: a name, parameters and, after a blank line, a body.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Directive {
    span: Span,
    name: String,
    parameters: Vec<(String, String)>,
    /// Those that rwb adds.
    special: Vec<(&'static str, String)>,
    problem: Option<String>,
}

impl Directive {
    /// Reads the directive that fills `span`, which begins with `[{`.
    pub(crate) fn read(text: &str, span: Span) -> Self {
        let opened = text[span.clone()].strip_prefix("[{").unwrap_or_default();
        let inner = opened.strip_suffix("}]");
        let (name, rest) = first_word(without_word(inner.unwrap_or(opened), "INSERT"));
        let arguments = without_word(rest, "WHERE");
        let mut reader = Reader {
            rest: arguments,
            problem: None,
        };
        let parameters: Vec<_> = std::iter::from_fn(|| reader.pair()).collect();
        let command_line = arguments[..arguments.len() - reader.rest.len()].trim();
        let body = after_blank_line(reader.rest).filter(|body| !body.is_empty());
        let special = [
            (COMMAND_LINE, command_line.to_owned()),
            (BOUNDS, format!("{},{}", span.start, span.end)),
        ];
        let problem = match (inner, name) {
            (None, _) => Some("it does not end in }]".to_owned()),
            (_, "") => Some("it has no name".to_owned()),
            _ => reader.problem,
        };
        let special = special
            .into_iter()
            .chain(body.map(|body| (BODY, body.to_owned())))
            .collect();
        Self {
            span,
            name: name.to_owned(),
            parameters,
            special,
            problem,
        }
    }

    /// From `[{` to `}]`.
    pub fn span(&self) -> Span {
        self.span.clone()
    }

    /// The name as it is written, with any dots.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The parameters that are written, in their order.
    pub fn parameters(&self) -> impl Iterator<Item = (&str, &str)> {
        self.parameters
            .iter()
            .map(|(name, value)| (name.as_str(), value.as_str()))
    }

    /// The last value of the parameter with this name, in any case.
    ///
    /// `_body` is the body, `_cmdline` the parameters as they are written, and `_bounds` the span as `START,END`.
    pub fn get(&self, name: &str) -> Option<&str> {
        let special = self
            .special
            .iter()
            .map(|(name, value)| (*name, value.as_str()));
        self.parameters()
            .chain(special)
            .filter(|(given, _)| given.eq_ignore_ascii_case(name))
            .last()
            .map(|pair| pair.1)
    }

    /// The first thing that is wrong with it. What could be read in spite of that is there.
    pub fn problem(&self) -> Option<&str> {
        self.problem.as_deref()
    }

    pub(crate) fn is(&self, name: &str) -> bool {
        self.name.eq_ignore_ascii_case(name)
    }
}

impl Document<'_> {
    /// Every `[{SET name='value'}]`, also in a comment. One in `<nowiki>` and its like, or written `[[{`, is only shown.
    pub fn settings(&self) -> Vec<Directive> {
        let mut tags = self
            .nodes()
            .iter()
            .filter(|node| node.kind == Kind::ExtensionTag)
            .peekable();
        let (mut found, mut at) = (Vec::new(), self.range.start);
        while let Some(start) = self.text[at..self.range.end]
            .find("[{")
            .map(|offset| at + offset)
        {
            at = start + 2;
            while tags.next_if(|tag| tag.span.end <= start).is_some() {}
            let is_shown = self.text[..start].ends_with('[')
                || tags.peek().is_some_and(|tag| tag.span.start < start);
            let rest = &self.text[at..self.range.end];
            if is_shown || after_word(rest, "SET").is_none() {
                continue;
            }
            // A value in quotes may hold `}]`, and one that is never closed must not take the next directive along.
            let own = rest.split("[{").next().unwrap_or_default();
            let ending_at = |end: usize| Directive::read(self.text, start..at + end);
            let mut readings = own
                .match_indices("}]")
                .take(ENDS_TRIED)
                .map(|(end, _)| ending_at(end + 2))
                .peekable();
            let first = readings.peek().cloned().unwrap_or_else(|| ending_at(0));
            found.push(
                readings
                    .find(|reading| reading.problem.is_none())
                    .unwrap_or(first),
            );
        }
        found
    }
}

struct Reader<'a> {
    rest: &'a str,
    problem: Option<String>,
}

impl Reader<'_> {
    /// `None` at the end, and at the blank line before the body.
    fn pair(&mut self) -> Option<(String, String)> {
        loop {
            self.rest = self
                .rest
                .trim_start_matches(|c: char| c == ',' || (c.is_whitespace() && c != '\n'));
            if self.rest.is_empty() || after_blank_line(self.rest).is_some() {
                return None;
            } else if let Some(rest) = self.rest.strip_prefix('\n') {
                self.rest = rest;
                continue;
            }
            let name = self.token(&[',', '=']);
            match self.rest.trim_start_matches(' ').strip_prefix('=') {
                Some(rest) => {
                    self.rest = rest.trim_start_matches(' ');
                    self.complain(name.is_empty(), || "a value has no name".to_owned());
                    return Some((name, self.token(&[','])));
                }
                None => self.complain(true, || {
                    format!("{name:?} has no value; put quotes around a value with spaces")
                }),
            }
        }
    }

    /// A text in quotes, or else all up to a space or one of `ends`.
    fn token(&mut self, ends: &[char]) -> String {
        let Some(quote) = self.rest.chars().next().filter(|c| matches!(c, '\'' | '"')) else {
            let length = self
                .rest
                .find(|c: char| c.is_whitespace() || ends.contains(&c))
                .unwrap_or(self.rest.len());
            let (token, rest) = self.rest.split_at(length);
            self.rest = rest;
            return token.to_owned();
        };
        let (mut token, mut letters) = (String::new(), self.rest[1..].chars());
        loop {
            match letters.next() {
                Some('\\') if letters.as_str().starts_with(['\'', '"', '\\']) => {
                    token.extend(letters.next())
                }
                Some(c) if c != quote => token.push(c),
                end => break self.complain(end.is_none(), || format!("a {quote} is not closed")),
            }
        }
        self.rest = letters.as_str();
        token
    }

    fn complain(&mut self, is_wrong: bool, problem: impl FnOnce() -> String) {
        self.problem = self.problem.take().or_else(|| is_wrong.then(problem));
    }
}

fn after_blank_line(text: &str) -> Option<&str> {
    text.strip_prefix('\n')?
        .trim_start_matches([' ', '\t', '\r'])
        .strip_prefix('\n')
}

fn first_word(text: &str) -> (&str, &str) {
    let text = text.trim_start();
    text.split_at(text.find(char::is_whitespace).unwrap_or(text.len()))
}

/// What follows `word`, if `text` begins with that and a space.
fn after_word<'t>(text: &'t str, word: &str) -> Option<&'t str> {
    let (start, rest) = text
        .trim_start_matches([' ', '\t'])
        .split_at_checked(word.len())?;
    (start.eq_ignore_ascii_case(word) && rest.starts_with(char::is_whitespace)).then_some(rest)
}

/// A word after a blank line is the body's.
fn without_word<'t>(text: &'t str, word: &str) -> &'t str {
    let line = text.trim_start_matches([' ', '\t']);
    after_word(line.strip_prefix('\n').unwrap_or(line), word).unwrap_or(text)
}
