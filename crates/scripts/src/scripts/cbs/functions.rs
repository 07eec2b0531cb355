//! The functions, which are written `$name(…)`.

use std::collections::HashMap;
use std::ops::RangeInclusive;
use std::sync::{Mutex, PoisonError};

use rwb::{Clock, Pattern, Substitution};

use super::value::Value;

/// A script that builds its patterns could otherwise fill the memory with them.
const MOST_PATTERNS_KEPT: usize = 200;

type Outcome = Result<Value, String>;

pub(super) struct Function {
    pub names: &'static [&'static str],
    pub arguments: RangeInclusive<usize>,
    /// Gets as many arguments as it takes.
    pub call: fn(&[Value], &Context) -> Outcome,
}

/// What functions need besides their arguments.
pub(super) struct Context {
    pub clock: Clock,
    pub largest_text: usize,
    patterns: Mutex<HashMap<String, Pattern>>,
}

pub(super) static FUNCTIONS: [Function; 11] = [
    Function {
        names: &["cat", "+"],
        arguments: 0..=usize::MAX,
        call: |all, _| Ok(Value::Text(all.iter().map(Value::text).collect())),
    },
    Function {
        names: &["substr", "mid"],
        arguments: 2..=3,
        call: |all, _| substring(all),
    },
    Function {
        names: &["gettok"],
        arguments: 3..=3,
        call: |all, _| get_item(all),
    },
    Function {
        names: &["settok"],
        arguments: 4..=4,
        call: |all, _| change_item(all, all.get(3)),
    },
    Function {
        names: &["addtok"],
        arguments: 3..=3,
        call: |all, _| Ok(add_item(all)),
    },
    Function {
        names: &["deltok"],
        arguments: 3..=3,
        call: |all, _| change_item(all, None),
    },
    Function {
        names: &["strpos"],
        arguments: 2..=3,
        call: |all, _| position(all, |c| c),
    },
    Function {
        names: &["stripos"],
        arguments: 2..=3,
        call: |all, _| position(all, |c| c.to_lowercase().next().unwrap_or(c)),
    },
    Function {
        names: &["replace"],
        arguments: 3..=usize::MAX,
        call: replace_pairs,
    },
    Function {
        names: &["pregreplace"],
        arguments: 3..=3,
        call: replace_matches,
    },
    Function {
        names: &["time"],
        arguments: 0..=1,
        call: |_, context| Ok(Value::Int(context.clock.now().timestamp())),
    },
];

impl Context {
    pub fn new(clock: Clock, largest_text: usize) -> Self {
        Self {
            clock,
            largest_text,
            patterns: Mutex::default(),
        }
    }

    pub fn substitution(&self, pattern: &str, replacement: &str) -> Result<Substitution, String> {
        let mut patterns = self.patterns.lock().unwrap_or_else(PoisonError::into_inner);
        if patterns.len() > MOST_PATTERNS_KEPT {
            patterns.clear();
        }
        let compiled = patterns
            .get(pattern)
            .cloned()
            .map_or_else(|| Pattern::delimited(pattern), Ok);
        let compiled = compiled.map_err(|error| error.to_string())?;
        patterns.insert(pattern.to_owned(), compiled.clone());
        Substitution::with_dollars(compiled, replacement).map_err(|error| error.to_string())
    }
}

pub(super) fn check_size(size: usize, largest: usize) -> Result<(), String> {
    if size > largest {
        Err(format!(
            "a text would have more than {largest} bytes; -maxstring raises the limit"
        ))
    } else {
        Ok(())
    }
}

/// An empty list has no items.
pub(super) fn items<'a>(list: &'a str, delimiter: &str) -> Result<Vec<&'a str>, String> {
    match (list, delimiter) {
        (_, "") => Err("the delimiter is empty".to_owned()),
        ("", _) => Ok(Vec::new()),
        _ => Ok(list.split(delimiter).collect()),
    }
}

/// Checks the size before it takes the memory.
pub(super) fn replace_all(
    text: &str,
    old: &str,
    new: &str,
    largest: usize,
) -> Result<String, String> {
    if old.is_empty() {
        return Ok(text.to_owned());
    }
    let growth = text
        .matches(old)
        .count()
        .saturating_mul(new.len().saturating_sub(old.len()));
    check_size(text.len().saturating_add(growth), largest).map(|()| text.replace(old, new))
}

/// A negative `offset` counts from the end. The result is within `0..=length`.
fn place(offset: i64, length: usize) -> usize {
    let distance = usize::try_from(offset.unsigned_abs())
        .unwrap_or(usize::MAX)
        .min(length);
    if offset < 0 {
        length - distance
    } else {
        distance
    }
}

fn substring(arguments: &[Value]) -> Outcome {
    let text = arguments[0].text();
    let length = text.chars().count();
    let start = place(arguments[1].int()?, length);
    let taken = arguments
        .get(2)
        .map(Value::int)
        .transpose()?
        .map_or(length, |taken| place(taken, length - start));
    Ok(Value::Text(text.chars().skip(start).take(taken).collect()))
}

/// `fold` gives one character for each, so that positions stay as they are.
fn position(arguments: &[Value], fold: fn(char) -> char) -> Outcome {
    let [text, needle] = [0, 1].map(|index| {
        arguments[index]
            .text()
            .chars()
            .map(fold)
            .collect::<String>()
    });
    let (offset, length) = (
        arguments.get(2).map_or(Ok(0), Value::int)?,
        text.chars().count(),
    );
    let start = place(offset, length);
    let rest = text
        .char_indices()
        .nth(start)
        .map_or("", |(at, _)| &text[at..]);
    Ok(rest.find(&needle).map_or(Value::Bool(false), |at| {
        Value::count(start + rest[..at].chars().count())
    }))
}

/// The index of the item `id` of `count`: 1 is the first and -1 the last.
fn index(id: i64, count: usize) -> Option<usize> {
    let distance = usize::try_from(id.unsigned_abs())
        .ok()
        .filter(|distance| (1..=count).contains(distance))?;
    Some(if id < 0 {
        count - distance
    } else {
        distance - 1
    })
}

fn get_item(arguments: &[Value]) -> Outcome {
    let (list, id) = (arguments[0].text(), arguments[2].int()?);
    let items = items(&list, &arguments[1].text())?;
    Ok(if id == 0 {
        Value::count(items.len())
    } else {
        index(id, items.len())
            .map_or("", |index| items[index])
            .into()
    })
}

/// Sets the item, or with no `new` one removes it.
fn change_item(arguments: &[Value], new: Option<&Value>) -> Outcome {
    let (list, delimiter, id, new) = (
        arguments[0].text(),
        arguments[1].text(),
        arguments[2].int()?,
        new.map(Value::text),
    );
    let mut items = items(&list, &delimiter)?;
    match index(id, items.len()) {
        Some(index) => drop(items.splice(index..=index, new.as_deref())),
        None => items.extend(new.as_deref().filter(|_| id > 0)),
    }
    Ok(Value::Text(items.join(&delimiter)))
}

fn add_item(arguments: &[Value]) -> Value {
    let [list, delimiter, item] = [0, 1, 2].map(|index| arguments[index].text());
    Value::Text(if list.is_empty() {
        item.into_owned()
    } else {
        [list, delimiter, item].concat()
    })
}

fn replace_pairs(arguments: &[Value], context: &Context) -> Outcome {
    let (pairs, []) = arguments[1..].as_chunks() else {
        return Err("the last text to look for has no replacement".to_owned());
    };
    let replace = |text: String, [old, new]: &[Value; 2]| {
        replace_all(&text, &old.text(), &new.text(), context.largest_text)
    };
    pairs
        .iter()
        .try_fold(arguments[0].text().into_owned(), replace)
        .map(Value::Text)
}

fn replace_matches(arguments: &[Value], context: &Context) -> Outcome {
    let [text, pattern, replacement] = [0, 1, 2].map(|index| arguments[index].text());
    let replaced = context
        .substitution(&pattern, &replacement)?
        .apply(&text, &[]);
    replaced
        .map(|text| Value::Text(text.into_owned()))
        .map_err(|error| error.to_string())
}
