//! A whole page or file of rules. Nothing in it is ever run.

use rwb::python::{Form, Statement, SyntaxError, Value, statements_or_errors};
use rwb::{Error, Result};

use super::locales::Locales;
use super::rules::{self, Dictionaries, Part, Rule, Scope};
use super::words::{Word, Words};
use super::{Action, Filter, Filters, Rewrite};

/// The first words of lines under which Python indents a block.
const BLOCKS: &str = "async case class def elif else except finally for if match try while with";

pub(super) struct Rulebook {
    pub filters: Filters,
    /// Each line that was skipped, with the reason.
    pub skipped: Vec<(usize, String)>,
}

/// The word rules of one scope share the place of the first.
enum Entry {
    Text(Rewrite),
    Words(Vec<Word>),
}

impl Rulebook {
    pub fn read(source: &str, locales: Option<&Locales>) -> Result<Self> {
        let mut dictionaries: Dictionaries = locales
            .map(|all| ("languages".to_owned(), all.clone()))
            .into_iter()
            .collect();
        let (mut entries, mut skipped, mut block_indent) =
            (Vec::<(Scope, Entry)>::new(), Vec::new(), None);
        let ends_in_colon = |line: usize| {
            source
                .lines()
                .nth(line - 1)
                .is_some_and(|line| line.trim_end().ends_with(':'))
        };
        for statement in statements_or_errors(source) {
            let (line, indent) = statement.as_ref().map_or_else(
                |error| (error.line, error.indent),
                |found| (found.line, found.indent),
            );
            // What stands under `def` or `if` holds only sometimes, and so not here.
            if block_indent.is_some_and(|outer| indent > outer) {
                continue;
            }
            block_indent = statement
                .as_ref()
                .map_or_else(|_| ends_in_colon(line), opens_block)
                .then_some(indent);
            match understood(statement, &mut dictionaries) {
                Ok(Some((scope, rules))) => rules
                    .into_iter()
                    .for_each(|rule| add(&mut entries, &scope, rule)),
                Ok(None) => {}
                Err(error) => skipped.push((line, error.to_string())),
            }
        }
        Ok(Self {
            filters: entries.into_iter().map(filter).collect::<Result<_>>()?,
            skipped,
        })
    }
}

/// A page's text with all that is no rule blanked, so that lines keep their numbers: lines that are not indented,
/// and comments that begin outside a rule.
pub(super) fn rules_on_page(text: &str) -> String {
    let mut is_in_comment = false;
    let kept = |line: &'_ str| {
        let is_rule = line.starts_with([' ', '\t'])
            && !line.trim_start().starts_with("<!--")
            && !is_in_comment;
        // In a rule's own texts such a mark is no comment.
        let outside = if is_rule {
            line.rsplit([')', '\'', '"']).next().unwrap_or_default()
        } else {
            line
        };
        is_in_comment = outside.rfind("<!--") > outside.rfind("-->")
            || (is_in_comment && !line.contains("-->"));
        // Whoever forgets to indent these still means to switch rules off.
        if is_rule || line.starts_with("\"\"\"") || line.trim_end() == "'''" {
            format!("{line}\n")
        } else {
            "\n".to_owned()
        }
    };
    text.lines().map(kept).collect()
}

fn opens_block(statement: &Statement) -> bool {
    statement.form == Form::Other
        && statement
            .names
            .first()
            .is_some_and(|first| BLOCKS.split(' ').any(|word| word == first))
}

fn understood(
    statement: Result<Statement, SyntaxError>,
    dictionaries: &mut Dictionaries,
) -> Result<Option<(Scope, Vec<Rule>)>> {
    let statement = statement.map_err(|error| Error::usage(error.problem))?;
    match &statement.form {
        Form::Expression(Value::Text(_)) => return Ok(None),
        Form::Expression(value) => return rules::read(value, dictionaries).map(Some),
        Form::Assignment {
            targets,
            value: value @ Value::Call { function, .. },
        } if function == "languagesFilter" => {
            if let [Value::Name(name)] = targets.as_slice() {
                dictionaries.insert(name.clone(), rules::dictionary(Some(value), dictionaries)?);
                return Ok(None);
            }
        }
        _ => {}
    }
    let what = statement
        .names
        .first()
        .filter(|_| opens_block(&statement))
        .map_or("it".to_owned(), |word| {
            format!("this {word}, with what is under it,")
        });
    Err(Error::usage(format!("{what} is no rule")))
}

fn add(entries: &mut Vec<(Scope, Entry)>, scope: &Scope, rule: Rule) {
    let shared = entries.iter_mut().find(|(other, entry)| {
        matches!((entry, &rule), (Entry::Words(_), Rule::Word(_))) && other == scope
    });
    match (rule, shared) {
        (Rule::Word(word), Some((_, Entry::Words(words)))) => words.push(word),
        (Rule::Word(word), _) => entries.push((scope.clone(), Entry::Words(vec![word]))),
        (Rule::Text(rewrite), _) => entries.push((scope.clone(), Entry::Text(rewrite))),
    }
}

fn filter(
    (
        Scope {
            part,
            language,
            is_low_priority,
        },
        entry,
    ): (Scope, Entry),
) -> Result<Filter> {
    let rewrite: Rewrite = match entry {
        Entry::Text(rewrite) => rewrite,
        Entry::Words(words) => {
            let words = Words::new(words)?;
            Box::new(move |text, fired| words.rewrite(text, fired))
        }
    };
    let action = match part {
        Part::Raw => Action::Raw(rewrite),
        Part::Prose => Action::Safe(rewrite),
        Part::Links => Action::Link(Box::new(move |link, fired| {
            rewrite(link.target(), fired)?.inspect(|target| link.set_target(target));
            Ok(())
        })),
    };
    Ok(Filter {
        action,
        language,
        is_low_priority,
    })
}
