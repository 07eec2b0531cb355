//! What takes a match's place, written as for Python's `re.sub`.

use std::borrow::Cow;

use rwb_wikitext::Span;

use super::Pattern;
use crate::{Error, Result};

/// No wiki takes a page near this size, so a substitution that passes it has run away.
const LARGEST_RESULT: usize = 64 << 20;

/// A pattern, and what to put in the place of each match.
#[derive(Clone, Debug)]
pub struct Substitution {
    pattern: Pattern,
    parts: Vec<Part>,
}

#[derive(Clone, Debug)]
enum Part {
    Text(String),
    Group(usize),
}

impl Substitution {
    /// In `template`, `\1` and `\g<name>` stand for groups and `\n` for a line break. `$1` is just that.
    pub fn new(pattern: Pattern, template: &str) -> Result<Self> {
        let invalid = |problem| {
            Error::usage(format!(
                "the replacement {template:?} is not valid: {problem}"
            ))
        };
        let (mut parts, mut rest) = (Vec::new(), template);
        while let Some((text, escaped)) = rest.split_once('\\') {
            let (part, length) =
                read_escape(escaped, &pattern.0.translation.names).map_err(invalid)?;
            parts.extend([Part::Text(text.to_owned()), part]);
            rest = &escaped[length..];
        }
        parts.push(Part::Text(rest.to_owned()));
        Ok(Self { pattern, parts })
    }

    /// In `template`, as in PHP's, `$1`, `${1}` and `\1` stand for groups, and `\$` and `\\` for the last character.
    #[doc(hidden)]
    pub fn with_dollars(pattern: Pattern, template: &str) -> Result<Self> {
        let (mut parts, mut rest) = (Vec::new(), template);
        while let Some(at) = rest.find(['$', '\\']) {
            let (part, length) = read_reference(&rest[at..]);
            if let Part::Group(number) = part
                && number > pattern.0.translation.names.len()
            {
                let problem =
                    format!("the pattern has no group {number}; write \\$ for a dollar sign");
                return Err(Error::usage(format!(
                    "the replacement {template:?} is not valid: {problem}"
                )));
            }
            parts.extend([Part::Text(rest[..at].to_owned()), part]);
            rest = &rest[at + length..];
        }
        parts.push(Part::Text(rest.to_owned()));
        Ok(Self { pattern, parts })
    }

    /// Puts just `text` in the place of each match.
    pub fn literal(pattern: Pattern, text: &str) -> Self {
        Self {
            pattern,
            parts: vec![Part::Text(text.to_owned())],
        }
    }

    /// The pattern.
    pub fn pattern(&self) -> &Pattern {
        &self.pattern
    }

    /// `text` with every match replaced, but for those that begin in one of the `spared` spans.
    pub fn apply<'t>(&self, text: &'t str, spared: &[Span]) -> Result<Cow<'t, str>> {
        let mut spared: Vec<&Span> = spared
            .iter()
            .filter(|span| text.get((*span).clone()).is_some())
            .collect();
        spared.sort_by_key(|span| span.start);
        let with_groups = self.parts.iter().any(|part| matches!(part, Part::Group(_)));
        let (mut result, mut copied, mut last, mut spared) =
            (String::new(), 0, None, spared.into_iter().peekable());
        while let Some(found) = self.pattern.next_after(text, last.as_ref(), with_groups)? {
            while spared
                .next_if(|span| span.end <= found.span.start)
                .is_some()
            {}
            if let Some(span) = spared.next_if(|span| span.start <= found.span.start) {
                last = Some(span.clone());
                continue;
            }
            result.push_str(text.get(copied..found.span.start).unwrap_or_default());
            for part in &self.parts {
                result.push_str(match part {
                    Part::Text(part) => part,
                    Part::Group(group) => found
                        .groups
                        .get(*group)
                        .and_then(|span| text.get(span.clone()?))
                        .unwrap_or_default(),
                });
            }
            if result.len() > LARGEST_RESULT {
                return Err(Error::page(format!(
                    "the replacements make it larger than {} MiB",
                    LARGEST_RESULT >> 20
                )));
            }
            copied = found.span.end;
            last = Some(found.span);
        }
        Ok(if last.is_none() {
            text.into()
        } else {
            (result + &text[copied..]).into()
        })
    }
}

/// What follows a backslash, and how many bytes that takes. `names` are those of the groups from 1 on.
fn read_escape(rest: &str, names: &[Option<String>]) -> Result<(Part, usize), String> {
    let group = |name: &str| {
        let by_number = name
            .parse()
            .ok()
            .filter(|&number| number <= names.len() && !name.starts_with('+'));
        let by_name = || {
            Some(
                names
                    .iter()
                    .position(|known| known.as_deref() == Some(name))?
                    + 1,
            )
        };
        by_number
            .or_else(by_name)
            .map(Part::Group)
            .ok_or(format!("the pattern has no group {name}"))
    };
    let octal_digits = rest
        .bytes()
        .take(3)
        .take_while(|byte| (b'0'..=b'7').contains(byte))
        .count();
    let c = rest
        .chars()
        .next()
        .ok_or("it ends in a backslash; write \\\\ for one")?;
    Ok(match c {
        'g' => {
            let (name, _) = rest
                .strip_prefix("g<")
                .and_then(|rest| rest.split_once('>'))
                .ok_or("\\g needs <name>")?;
            (group(name)?, "g<>".len() + name.len())
        }
        _ if c == '0' || octal_digits == 3 => {
            let code = u8::from_str_radix(&rest[..octal_digits], 8)
                .map_err(|_| "an octal escape is over \\377")?;
            (Part::Text(char::from(code).into()), octal_digits)
        }
        '1'..='9' => {
            let digits = rest.bytes().take(2).take_while(u8::is_ascii_digit).count();
            (group(&rest[..digits])?, digits)
        }
        _ => match "abfnrtv\\".find(c) {
            Some(index) => (
                Part::Text("\x07\x08\x0C\n\r\t\x0B\\"[index..=index].to_owned()),
                1,
            ),
            None if c.is_ascii_alphabetic() => {
                return Err(format!("\\{c} is no escape; write \\\\{c} for those two"));
            }
            None => (Part::Text("\\".to_owned()), 0),
        },
    })
}

/// What the `$` or the backslash at the start of `rest` stands for, and how many bytes that takes.
fn read_reference(rest: &str) -> (Part, usize) {
    let is_braced = rest.starts_with("${");
    let digits = &rest[1 + usize::from(is_braced)..];
    let (digits, after) = digits.split_at(
        digits
            .bytes()
            .take(2)
            .take_while(u8::is_ascii_digit)
            .count(),
    );
    match (digits.parse(), rest.as_bytes()) {
        (Ok(number), _) if !is_braced => (Part::Group(number), 1 + digits.len()),
        (Ok(number), _) if after.starts_with('}') => {
            (Part::Group(number), "${}".len() + digits.len())
        }
        (_, [b'\\', b'\\' | b'$', ..]) => (Part::Text(rest[1..2].to_owned()), 2),
        _ => (Part::Text(rest[..1].to_owned()), 1),
    }
}
