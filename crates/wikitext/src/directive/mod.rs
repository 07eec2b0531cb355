//! A directive is an instruction to a bot that editors write into a page, in the style of JSPWiki:
//! `[{INSERT Name WHERE key='value'}]`.

mod parameters;
mod settings;

use self::parameters::{Parameter, ParameterList, after_blank_line};
use crate::Span;
use crate::line::BLANKS;

/// A directive is what stands between `[{` and `}]`: a name, parameters and, after a blank line, a
/// body.
///
/// [`Document::settings`](crate::Document::settings) and
/// [`Document::reports`](crate::Document::reports) find them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Directive {
    span: Span,
    name: String,
    parameters: Vec<Parameter>,
    /// These are the parameters that nobody writes, such as `_body`.
    implicit_parameters: Vec<Parameter>,
    problem: Option<String>,
}

impl Directive {
    /// Reads the directive that fills `span` of `text`, which begins with `[{`.
    pub(crate) fn read(text: &str, span: Span) -> Self {
        let opened = text[span.clone()].strip_prefix("[{").unwrap_or_default();
        let inner = opened.strip_suffix("}]").unwrap_or(opened);
        let (name, after_name) = split_first_word(skip_keyword(inner, "INSERT"));
        let list = ParameterList::read(skip_keyword(after_name, "WHERE"));

        let mut implicit_parameters = vec![
            Parameter::new("_cmdline", list.written.trim()),
            Parameter::new("_bounds", format!("{},{}", span.start, span.end)),
        ];
        if let Some(body) = after_blank_line(list.rest)
            && !body.is_empty()
        {
            implicit_parameters.push(Parameter::new("_body", body));
        }

        let problem = if !opened.ends_with("}]") {
            Some("it does not end in }]".to_owned())
        } else if name.is_empty() {
            Some("it has no name".to_owned())
        } else {
            list.problem
        };
        Self {
            span,
            name: name.to_owned(),
            parameters: list.parameters,
            implicit_parameters,
            problem,
        }
    }

    /// Returns the span from `[{` to `}]`.
    pub fn span(&self) -> Span {
        self.span.clone()
    }

    /// Returns the name as it is written, with any dots.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Returns the name and the value of each parameter that is written, in their order.
    pub fn parameters(&self) -> impl Iterator<Item = (&str, &str)> {
        self.parameters
            .iter()
            .map(|parameter| (parameter.name.as_str(), parameter.value.as_str()))
    }

    /// Returns the last value of the parameter with this name, in any case.
    ///
    /// Three names are special. `_body` gives the body, `_cmdline` the parameters as they are
    /// written, and `_bounds` the span as `START,END`.
    pub fn get(&self, name: &str) -> Option<&str> {
        let mut all = self.parameters.iter().chain(&self.implicit_parameters);
        let last = all.rfind(|parameter| parameter.name.eq_ignore_ascii_case(name))?;
        Some(&last.value)
    }

    /// Returns the first thing that is wrong with the directive. The other methods still give
    /// whatever could be read.
    pub fn problem(&self) -> Option<&str> {
        self.problem.as_deref()
    }

    /// Returns whether the directive has this name, in any case.
    pub(crate) fn is(&self, name: &str) -> bool {
        self.name.eq_ignore_ascii_case(name)
    }
}

/// Splits `text` into its first word and what follows that.
fn split_first_word(text: &str) -> (&str, &str) {
    let text = text.trim_start();
    let word_end = text.find(char::is_whitespace).unwrap_or(text.len());
    text.split_at(word_end)
}

/// Returns what follows `keyword`, if `text` begins with that word in any case and white space.
fn strip_keyword<'t>(text: &'t str, keyword: &str) -> Option<&'t str> {
    let text = text.trim_start_matches(BLANKS);
    let (word, rest) = text.split_at_checked(keyword.len())?;
    let is_keyword = word.eq_ignore_ascii_case(keyword) && rest.starts_with(char::is_whitespace);
    is_keyword.then_some(rest)
}

/// Returns `text` without an optional `keyword` at its start. The keyword may stand on the next
/// line, but after a blank line it is the first word of the body.
fn skip_keyword<'t>(text: &'t str, keyword: &str) -> &'t str {
    let rest = text.trim_start_matches(BLANKS);
    let rest = rest.strip_prefix('\n').unwrap_or(rest);
    strip_keyword(rest, keyword).unwrap_or(text)
}
