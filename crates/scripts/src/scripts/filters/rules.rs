//! This module makes rules of one call, such as `addFilter(dumbReplace('a', 'b'))`.

use std::collections::HashMap;

use rwb::python::Value;
use rwb::{Error, Pattern, Result, Substitution};

use super::call::{Call, optional_text, required_text, text, texts};
use super::locales::{Locales, Selection};
use super::words::WordRule;
use super::{Rewrite, named_rewrite};
use crate::shared::summary::quoted;

/// A statement may call these functions.
const STATEMENTS: [&str; 5] = [
    "addFilter",
    "addSafeFilter",
    "addLinkFilter",
    "enforceCapitalization",
    "associateLocaleWordFilters",
];

/// The arguments of `addFilter` and its like are calls of these functions.
const GENERATORS: [&str; 5] = [
    "dumbReplace",
    "dumbReplaces",
    "regex",
    "regexes",
    "wordFilter",
];

/// This maps the name of each dictionary that rules can use to that dictionary.
pub(super) type Dictionaries = HashMap<String, Locales>;

/// A `RuleGroup` holds the rules of one statement.
pub(super) struct RuleGroup {
    pub scope: Scope,
    pub rules: Vec<Rule>,
}

/// A scope tells where and when rules apply.
#[derive(Clone, PartialEq, Eq)]
pub(super) struct Scope {
    pub part: Part,
    pub language: Option<String>,
    pub is_low_priority: bool,
}

/// This is the part of a page that a rule is given.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Part {
    Wikitext,
    Prose,
    LinkTargets,
}

/// A rule is one replacement.
pub(super) enum Rule {
    /// This replaces a text or a pattern wherever it stands.
    Text(Rewrite),
    /// This replaces whole words only.
    Word(WordRule),
}

/// This tells how the text that a replacement looks for is written.
#[derive(Clone, Copy)]
enum Syntax {
    Literal,
    Pattern,
}

/// Reads a statement's call. The error says why it is no rule.
pub(super) fn read(value: &Value, dictionaries: &Dictionaries) -> Result<RuleGroup> {
    let call = Call::new(value, &STATEMENTS)?;
    if call.function == "associateLocaleWordFilters" {
        return read_translations(&call, dictionaries);
    }
    call.check_keywords(&["language", "lowPriority"])?;
    let mut rules = Vec::new();
    for argument in call.arguments {
        if call.function == "enforceCapitalization" {
            rules.push(Rule::Word(WordRule::new(text(argument)?, &[])?));
        } else {
            rules.extend(read_generator(argument)?);
        }
    }
    let part = match call.function {
        "addFilter" => Part::Wikitext,
        "addLinkFilter" => Part::LinkTargets,
        _ => Part::Prose,
    };
    let scope = read_scope(&call, part, call.keyword("language"))?;
    Ok(RuleGroup { scope, rules })
}

/// Reads a call of `associateLocaleWordFilters`, which translates a dictionary's texts.
fn read_translations(call: &Call<'_>, dictionaries: &Dictionaries) -> Result<RuleGroup> {
    let names = ["languages", "fromLang", "toLang", "targetPageLang"];
    let [locales, from, to, page_language] = call.bind(names, &["lowPriority"])?;
    let locales = dictionary(locales, dictionaries)?;
    let rules = locales.word_rules(required_text(from)?, required_text(to)?);
    if rules.is_empty() {
        return Err(Error::usage(
            "no text of the dictionary is in both languages",
        ));
    }
    Ok(RuleGroup {
        scope: read_scope(call, Part::Prose, page_language)?,
        rules: rules.into_iter().map(Rule::Word).collect(),
    })
}

fn read_scope(call: &Call<'_>, part: Part, language: Option<&Value>) -> Result<Scope> {
    let is_low_priority = match call.keyword("lowPriority") {
        None => false,
        Some(Value::Bool(is_low)) => *is_low,
        Some(_) => return Err(Error::usage("lowPriority must be True or False")),
    };
    let language = match language {
        Some(code) => Some(text(code)?.to_lowercase()),
        None => None,
    };
    Ok(Scope {
        part,
        language,
        is_low_priority,
    })
}

/// Returns the dictionary that an argument means, by its name or by a call of `languagesFilter`.
pub(super) fn dictionary(argument: Option<&Value>, dictionaries: &Dictionaries) -> Result<Locales> {
    let Some(argument) = argument else {
        return Err(Error::usage("the dictionary is missing"));
    };
    if let Value::Name(name) = argument {
        return named_dictionary(name, dictionaries);
    }
    let call = Call::new(argument, &["languagesFilter"])?;
    let names = ["languages", "commonto", "prefix", "suffix", "exceptions"];
    let [whole, common_to, prefix, suffix, exceptions] = call.bind(names, &[])?;
    let selection = Selection {
        common_to: texts(common_to)?,
        prefix: optional_text(prefix)?,
        suffix: optional_text(suffix)?,
        exceptions: texts(exceptions)?,
    };
    Ok(dictionary(whole, dictionaries)?.select(&selection))
}

fn named_dictionary(name: &str, dictionaries: &Dictionaries) -> Result<Locales> {
    if let Some(dictionary) = dictionaries.get(name) {
        return Ok(dictionary.clone());
    }
    let mut problem = format!("there is no dictionary {name}");
    if name == "languages" {
        problem.push_str("; give it as -locales:FILE");
    }
    Err(Error::usage(problem))
}

/// Reads a call of one of the [`GENERATORS`].
fn read_generator(value: &Value) -> Result<Vec<Rule>> {
    let call = Call::new(value, &GENERATORS)?;
    call.check_keywords(&[])?;
    match call.function {
        "dumbReplace" => Ok(vec![read_pair(&call, Syntax::Literal)?]),
        "regex" => Ok(vec![read_pair(&call, Syntax::Pattern)?]),
        "dumbReplaces" => read_pairs(&call, Syntax::Literal),
        "regexes" => read_pairs(&call, Syntax::Pattern),
        _ => Ok(vec![read_word_filter(&call)?]),
    }
}

fn read_pair(call: &Call<'_>, syntax: Syntax) -> Result<Rule> {
    let [old, new] = call.arguments else {
        return Err(Error::usage(format!("{} takes two texts", call.function)));
    };
    replacement(text(old)?, text(new)?, syntax)
}

fn read_pairs(call: &Call<'_>, syntax: Syntax) -> Result<Vec<Rule>> {
    let [Value::Dict(pairs)] = call.arguments else {
        let function = call.function;
        return Err(Error::usage(format!(
            "{function} takes one dictionary: {{'old': 'new'}}"
        )));
    };
    pairs
        .iter()
        .map(|(old, new)| replacement(text(old)?, text(new)?, syntax))
        .collect()
}

fn read_word_filter(call: &Call<'_>) -> Result<Rule> {
    let [correct, others @ ..] = call.arguments else {
        return Err(Error::usage(
            "wordFilter takes the correct word, then its other spellings",
        ));
    };
    let others: Vec<&str> = others.iter().map(text).collect::<Result<_>>()?;
    Ok(Rule::Word(WordRule::new(text(correct)?, &others)?))
}

fn replacement(old: &str, new: &str, syntax: Syntax) -> Result<Rule> {
    if old.is_empty() {
        return Err(Error::usage("the text to look for is empty"));
    }
    let substitution = match syntax {
        Syntax::Literal => Substitution::literal(Pattern::literal(old, "")?, new),
        Syntax::Pattern => Substitution::with_dollars(Pattern::new(old, "")?, new)?,
    };
    let name = format!("{} → {}", quoted(old), quoted(new));
    Ok(Rule::Text(named_rewrite(&name, move |text| {
        Ok(substitution.apply(text, &[])?.into_owned())
    })))
}
