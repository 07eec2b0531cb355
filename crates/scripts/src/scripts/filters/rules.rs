//! From a rule's call, read as data, to its filters.

use std::collections::HashMap;

use rwb::python::Value;
use rwb::{Error, Pattern, Result, Substitution, nearest};

use super::locales::{Choice, Locales};
use super::words::Word;
use super::{Rewrite, named};
use crate::shared::summary::quoted;

const RULES: [&str; 5] = [
    "addFilter",
    "addSafeFilter",
    "addLinkFilter",
    "enforceCapitalization",
    "associateLocaleWordFilters",
];
const GENERATORS: [&str; 5] = [
    "dumbReplace",
    "dumbReplaces",
    "regex",
    "regexes",
    "wordFilter",
];

/// What a rule applies to.
#[derive(Clone, PartialEq, Eq)]
pub(super) struct Scope {
    pub part: Part,
    pub language: Option<String>,
    pub is_low_priority: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Part {
    Raw,
    Prose,
    Links,
}

pub(super) enum Rule {
    Text(Rewrite),
    Word(Word),
}

/// The dictionaries that rules can name.
pub(super) type Dictionaries = HashMap<String, Locales>;

struct Call<'a> {
    function: &'a str,
    arguments: &'a [Value],
    keywords: &'a [(String, Value)],
}

pub(super) fn read(value: &Value, dictionaries: &Dictionaries) -> Result<(Scope, Vec<Rule>)> {
    let call = Call::of(value, &RULES)?;
    let (part, language, rules) = match call.function {
        "associateLocaleWordFilters" => {
            let [locales, from, to, language] = call.bind(
                ["languages", "fromLang", "toLang", "targetPageLang"],
                &["lowPriority"],
            )?;
            let words = dictionary(locales, dictionaries)?.words(text(from)?, text(to)?);
            if words.is_empty() {
                return Err(Error::usage(
                    "no text of the dictionary is in both languages",
                ));
            }
            (
                Part::Prose,
                language,
                words.into_iter().map(Rule::Word).collect(),
            )
        }
        function => {
            call.allow(&["language", "lowPriority"])?;
            let rules = |argument| match function {
                "enforceCapitalization" => {
                    Ok(vec![Rule::Word(Word::new(text(Some(argument))?, &[])?)])
                }
                _ => generated(argument),
            };
            let rules = call
                .arguments
                .iter()
                .map(rules)
                .collect::<Result<Vec<_>>>()?
                .into_iter()
                .flatten()
                .collect();
            let part = match function {
                "addFilter" => Part::Raw,
                "addLinkFilter" => Part::Links,
                _ => Part::Prose,
            };
            (part, call.keyword("language"), rules)
        }
    };
    let is_low_priority = match call.keyword("lowPriority") {
        None => false,
        Some(Value::Bool(is_low)) => *is_low,
        Some(_) => return Err(Error::usage("lowPriority must be True or False")),
    };
    let language = language
        .map(|code| text(Some(code)))
        .transpose()?
        .map(str::to_lowercase);
    Ok((
        Scope {
            part,
            language,
            is_low_priority,
        },
        rules,
    ))
}

/// A dictionary's name, or a call of `languagesFilter`.
pub(super) fn dictionary(value: Option<&Value>, dictionaries: &Dictionaries) -> Result<Locales> {
    let value = value.ok_or_else(|| Error::usage("the dictionary is missing"))?;
    if let Value::Name(name) = value {
        let hint = if name == "languages" {
            "; give it as -locales:FILE"
        } else {
            ""
        };
        return dictionaries
            .get(name)
            .cloned()
            .ok_or_else(|| Error::usage(format!("there is no dictionary {name}{hint}")));
    }
    let [all, common_to, prefix, suffix, exceptions] = Call::of(value, &["languagesFilter"])?
        .bind(
            ["languages", "commonto", "prefix", "suffix", "exceptions"],
            &[],
        )?;
    let [prefix, suffix] = [prefix, suffix].map(|given| given.map_or(Ok(""), |_| text(given)));
    let choice = Choice {
        common_to: texts(common_to)?,
        prefix: prefix?,
        suffix: suffix?,
        exceptions: texts(exceptions)?,
    };
    Ok(dictionary(all, dictionaries)?.choose(&choice))
}

fn generated(value: &Value) -> Result<Vec<Rule>> {
    let call = Call::of(value, &GENERATORS)?;
    call.allow(&[])?;
    let is_pattern = call.function.starts_with("regex");
    match (call.function, call.arguments) {
        ("wordFilter", [correct, others @ ..]) => {
            let others: Vec<&str> = others
                .iter()
                .map(|other| text(Some(other)))
                .collect::<Result<_>>()?;
            Ok(vec![Rule::Word(Word::new(text(Some(correct))?, &others)?)])
        }
        ("dumbReplace" | "regex", [old, new]) => Ok(vec![replacement(old, new, is_pattern)?]),
        ("dumbReplaces" | "regexes", [Value::Dict(pairs)]) => pairs
            .iter()
            .map(|(old, new)| replacement(old, new, is_pattern))
            .collect(),
        ("dumbReplace" | "regex", _) => {
            Err(Error::usage(format!("{} takes two texts", call.function)))
        }
        ("wordFilter", _) => Err(Error::usage(
            "wordFilter takes the correct word, then its other spellings",
        )),
        _ => Err(Error::usage(format!(
            "{} takes one dictionary: {{'old': 'new'}}",
            call.function
        ))),
    }
}

fn replacement(old: &Value, new: &Value, is_pattern: bool) -> Result<Rule> {
    let (old, new) = (text(Some(old))?, text(Some(new))?);
    let substitution = match old {
        "" => return Err(Error::usage("the text to look for is empty")),
        _ if is_pattern => Substitution::with_dollars(Pattern::new(old, "")?, new)?,
        _ => Substitution::literal(Pattern::literal(old, "")?, new),
    };
    let name = format!("{} → {}", quoted(old), quoted(new));
    Ok(Rule::Text(named(&name, move |text| {
        Ok(substitution.apply(text, &[])?.into_owned())
    })))
}

fn text(value: Option<&Value>) -> Result<&str> {
    let text = value
        .and_then(Value::text)
        .ok_or_else(|| Error::usage("an argument is missing, or is not a text in quotes"))?;
    // Python reads '\b' and '\1' as control characters, which no page holds.
    let is_slip = text.contains(|c: char| c.is_control() && !c.is_whitespace());
    if is_slip {
        Err(Error::usage(format!(
            "{text:?} holds a control character; write it as r'…'"
        )))
    } else {
        Ok(text)
    }
}

/// One text, or a list of them.
fn texts(value: Option<&Value>) -> Result<Vec<&str>> {
    match value {
        Some(Value::List(values)) => values.iter().map(|value| text(Some(value))).collect(),
        _ => value.into_iter().map(|value| text(Some(value))).collect(),
    }
}

impl<'a> Call<'a> {
    fn of(value: &'a Value, known: &[&str]) -> Result<Self> {
        match value {
            Value::Call {
                function,
                arguments,
                keywords,
            } if known.contains(&function.as_str()) => Ok(Self {
                function,
                arguments,
                keywords,
            }),
            Value::Call { function: name, .. } | Value::Name(name) => {
                let lower: Vec<String> = known.iter().map(|known| known.to_lowercase()).collect();
                let near = nearest(name, lower.iter().map(String::as_str))
                    .and_then(|near| known.iter().find(|known| known.eq_ignore_ascii_case(near)));
                let hint = near.map_or(format!("use {}", known.join(", ")), |near| {
                    format!("did you mean {near}(…)?")
                });
                Err(Error::usage(format!("{name} cannot stand here; {hint}")))
            }
            _ => Err(Error::usage(format!(
                "one of these must stand here: {}",
                known.join(", ")
            ))),
        }
    }

    /// `None` counts as not given.
    fn keyword(&self, name: &str) -> Option<&'a Value> {
        self.keywords
            .iter()
            .find(|(given, value)| given == name && *value != Value::None)
            .map(|(_, value)| value)
    }

    /// A misspelt `language` would let a rule loose on every page.
    fn allow(&self, names: &[&str]) -> Result<()> {
        let unknown = self
            .keywords
            .iter()
            .find(|(given, _)| !names.contains(&given.as_str()));
        unknown.map_or(Ok(()), |(name, _)| {
            Err(Error::usage(format!(
                "{} has no argument {name}",
                self.function
            )))
        })
    }

    /// The arguments with these `names`, by place or by keyword. `others` may be given as keywords too.
    fn bind<const N: usize>(
        &self,
        names: [&str; N],
        others: &[&str],
    ) -> Result<[Option<&'a Value>; N]> {
        self.allow(&[&names, others].concat())?;
        if self.arguments.len() > N {
            return Err(Error::usage(format!(
                "{} takes at most {N} arguments",
                self.function
            )));
        }
        let by_place = |index: usize| {
            self.arguments
                .get(index)
                .filter(|value| **value != Value::None)
        };
        Ok(std::array::from_fn(|index| {
            by_place(index).or_else(|| self.keyword(names[index]))
        }))
    }
}
