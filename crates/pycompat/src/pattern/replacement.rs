//! What takes the place of a match, as it is written for Python's `re.sub` or PHP's `preg_replace`.

use super::matcher::{Detail, Match};
use super::translate::GroupNames;
use crate::cursor::Cursor;
use crate::escapes::{control_character, octal_character};

/// A replacement whose escapes have been read. The errors say what is wrong with its template.
#[derive(Clone, Debug)]
pub(super) struct Replacement {
    parts: Vec<Part>,
}

/// A piece of a replacement.
#[derive(Clone, Debug)]
enum Part {
    /// Text that is the same for every match.
    Text(String),
    /// What the group with this number matched. Group 0 is the whole match.
    Group(usize),
}

impl Replacement {
    pub fn literal(text: &str) -> Self {
        Self {
            parts: vec![Part::Text(text.to_owned())],
        }
    }

    /// Reads a template in Python's syntax, for a pattern that has these `groups`.
    pub fn python(template: &str, groups: &GroupNames) -> Result<Self, String> {
        let mut cursor = Cursor::new(template);
        let mut parts = Vec::new();
        while let Some(text) = cursor.take_until('\\') {
            parts.push(Part::Text(text.to_owned()));
            parts.push(python_escape(&mut cursor, groups)?);
        }
        parts.push(Part::Text(cursor.rest().to_owned()));
        Ok(Self { parts })
    }

    /// Reads a template in PHP's syntax, for a pattern that has these `groups`.
    pub fn php(template: &str, groups: &GroupNames) -> Result<Self, String> {
        let mut cursor = Cursor::new(template);
        let mut parts = Vec::new();
        loop {
            let text = cursor.take_while(|c| c != '$' && c != '\\');
            parts.push(Part::Text(text.to_owned()));
            let Some(sign) = cursor.next_char() else {
                return Ok(Self { parts });
            };
            let part = php_reference(sign, &mut cursor);
            if let Part::Group(number) = part
                && number > groups.count()
            {
                return Err(format!(
                    r"the pattern has no group {number}; write \$ for a dollar sign"
                ));
            }
            parts.push(part);
        }
    }

    /// Says how much of each match must be known to replace it.
    pub fn detail_needed(&self) -> Detail {
        if self.parts.iter().any(|part| matches!(part, Part::Group(_))) {
            Detail::Groups
        } else {
            Detail::Span
        }
    }

    /// Adds to `output` what replaces `found`, which is a match in `text`.
    pub fn expand(&self, found: &Match, text: &str, output: &mut String) {
        for part in &self.parts {
            match part {
                Part::Text(fixed) => output.push_str(fixed),
                Part::Group(number) => {
                    output.push_str(found.group(*number, text).unwrap_or_default());
                }
            }
        }
    }
}

/// Reads what follows a backslash in Python's syntax.
fn python_escape(cursor: &mut Cursor<'_>, groups: &GroupNames) -> Result<Part, String> {
    let Some(first) = cursor.peek() else {
        return Err(r"it ends in a backslash; write \\ for one".to_owned());
    };
    if cursor.eat("g<")
        && let Some(name) = cursor.take_until('>')
    {
        return python_group(name, groups);
    }
    if first == '0' || cursor.peek_digits(8, 3).len() == 3 {
        let character = octal_character(cursor.take_digits(8, 3))?;
        return Ok(Part::Text(character.into()));
    }
    if let Some(character) = control_character(first) {
        cursor.next_char();
        return Ok(Part::Text(character.into()));
    }
    match first {
        '1'..='9' => python_group(cursor.take_digits(10, 2), groups),
        'g' => Err(r"\g needs <name>".to_owned()),
        'a'..='z' | 'A'..='Z' => Err(format!(
            r"\{first} is no escape; write \\{first} for those two"
        )),
        _ => {
            // Two backslashes stand for one, and before anything else a backslash is literal.
            cursor.eat(r"\");
            Ok(Part::Text(r"\".to_owned()))
        }
    }
}

/// Looks up the group that has `name` as its number or as its name.
fn python_group(name: &str, groups: &GroupNames) -> Result<Part, String> {
    // Rust would read "+1" as a number too.
    if !name.starts_with('+')
        && let Ok(number) = name.parse()
        && number <= groups.count()
    {
        return Ok(Part::Group(number));
    }
    match groups.number_of(name) {
        Some(number) => Ok(Part::Group(number)),
        None => Err(format!("the pattern has no group {name}")),
    }
}

/// Reads what follows `sign`, which is a dollar sign or a backslash, in PHP's syntax.
fn php_reference(sign: char, cursor: &mut Cursor<'_>) -> Part {
    if let Ok(number) = cursor.take_digits(10, 2).parse() {
        return Part::Group(number);
    }
    if sign == '$'
        && let Some(number) = number_in_braces(cursor)
    {
        return Part::Group(number);
    }
    if sign == '\\'
        && let Some(escaped @ ('\\' | '$')) = cursor.peek()
    {
        cursor.next_char();
        return Part::Text(escaped.into());
    }
    Part::Text(sign.into())
}

/// Reads a number such as `{12}`, or else nothing.
fn number_in_braces(cursor: &mut Cursor<'_>) -> Option<usize> {
    let mut ahead = *cursor;
    if !ahead.eat("{") {
        return None;
    }
    let number = ahead.take_digits(10, 2).parse().ok()?;
    if !ahead.eat("}") {
        return None;
    }
    *cursor = ahead;
    Some(number)
}
