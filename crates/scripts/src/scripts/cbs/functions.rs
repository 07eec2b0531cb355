//! This module has the functions, which a script writes as `$name(…)`.

use std::collections::HashMap;
use std::ops::RangeInclusive;
use std::sync::{Mutex, PoisonError};

use rwb::{Clock, Pattern, Substitution, nearest};

use super::value::Value;

/// A script that builds its patterns could otherwise fill the memory with them.
const MOST_PATTERNS_KEPT: usize = 200;

/// A function is one of the built-in ones that an expression can call.
pub(super) struct Function {
    names: &'static [&'static str],
    /// This is how many arguments it takes.
    pub arguments: RangeInclusive<usize>,
    /// The parser sees to it that this gets as many arguments as it takes.
    pub call: fn(&[Value], &Context) -> Result<Value, String>,
}

/// The context is what functions need besides their arguments.
pub(super) struct Context {
    clock: Clock,
    /// No text may have more bytes than this.
    largest_text: usize,
    /// This keeps the compiled form of each pattern that has been used.
    patterns: Mutex<HashMap<String, Pattern>>,
}

static FUNCTIONS: [Function; 11] = [
    Function {
        names: &["cat", "+"],
        arguments: 0..=usize::MAX,
        call: |arguments, _| Ok(concatenate(arguments)),
    },
    Function {
        names: &["substr", "mid"],
        arguments: 2..=3,
        call: |arguments, _| substring(arguments),
    },
    Function {
        names: &["gettok"],
        arguments: 3..=3,
        call: |arguments, _| get_item(arguments),
    },
    Function {
        names: &["settok"],
        arguments: 4..=4,
        call: |arguments, _| set_item(arguments),
    },
    Function {
        names: &["addtok"],
        arguments: 3..=3,
        call: |arguments, _| Ok(add_item(arguments)),
    },
    Function {
        names: &["deltok"],
        arguments: 3..=3,
        call: |arguments, _| delete_item(arguments),
    },
    Function {
        names: &["strpos"],
        arguments: 2..=3,
        call: |arguments, _| find(arguments, str::to_owned),
    },
    Function {
        names: &["stripos"],
        arguments: 2..=3,
        call: |arguments, _| find(arguments, lower_case),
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

impl Function {
    pub fn named(name: &str) -> Result<&'static Self, String> {
        for function in &FUNCTIONS {
            if function.names.contains(&name) {
                return Ok(function);
            }
        }
        let names = FUNCTIONS.iter().flat_map(|function| function.names);
        Err(match nearest(name, names.copied()) {
            Some(near) => format!("there is no function ${name}; did you mean ${near}?"),
            None => format!("there is no function ${name}; a variable begins with %"),
        })
    }

    /// Returns how many arguments the function takes, in words.
    pub fn describe_arguments(&self) -> String {
        let fewest = *self.arguments.start();
        let most = *self.arguments.end();
        if most == usize::MAX {
            format!("at least {fewest}")
        } else if most == fewest {
            fewest.to_string()
        } else {
            format!("{fewest} or {most}")
        }
    }
}

impl Context {
    pub fn new(clock: Clock, largest_text: usize) -> Self {
        Self {
            clock,
            largest_text,
            patterns: Mutex::default(),
        }
    }

    /// Compiles a pattern and its replacement, both written as for PHP's `preg_replace`.
    pub fn substitution(&self, pattern: &str, replacement: &str) -> Result<Substitution, String> {
        let pattern = self.pattern(pattern)?;
        Substitution::with_dollars(pattern, replacement).map_err(|error| error.to_string())
    }

    fn pattern(&self, source: &str) -> Result<Pattern, String> {
        let mut patterns = self.patterns.lock().unwrap_or_else(PoisonError::into_inner);
        if patterns.len() > MOST_PATTERNS_KEPT {
            patterns.clear();
        }
        if let Some(known) = patterns.get(source) {
            return Ok(known.clone());
        }
        let pattern = Pattern::delimited(source).map_err(|error| error.to_string())?;
        patterns.insert(source.to_owned(), pattern.clone());
        Ok(pattern)
    }
}

/// Fails if a text of `size` bytes would be over the limit `largest`.
pub(super) fn check_size(size: usize, largest: usize) -> Result<(), String> {
    if size > largest {
        return Err(format!(
            "a text would have more than {largest} bytes; -maxstring raises the limit"
        ));
    }
    Ok(())
}

/// Splits a list into its items. An empty list has none.
pub(super) fn split_list<'a>(list: &'a str, delimiter: &str) -> Result<Vec<&'a str>, String> {
    if delimiter.is_empty() {
        return Err("the delimiter is empty".to_owned());
    }
    if list.is_empty() {
        return Ok(Vec::new());
    }
    Ok(list.split(delimiter).collect())
}

/// Replaces each `old` in `text` with `new`. It checks the size of the result before it takes the
/// memory for it.
pub(super) fn replace_all(
    text: &str,
    old: &str,
    new: &str,
    largest: usize,
) -> Result<String, String> {
    if old.is_empty() {
        return Ok(text.to_owned());
    }
    let growth_of_each = new.len().saturating_sub(old.len());
    let growth = text.matches(old).count().saturating_mul(growth_of_each);
    check_size(text.len().saturating_add(growth), largest)?;
    Ok(text.replace(old, new))
}

/// `$cat(text, …)` joins its arguments.
fn concatenate(arguments: &[Value]) -> Value {
    Value::Text(arguments.iter().map(Value::text).collect())
}

/// `$substr(text, start, length)` gives a part of a text, by default up to its end.
fn substring(arguments: &[Value]) -> Result<Value, String> {
    let text = arguments[0].text();
    let characters = text.chars().count();
    let start = position(arguments[1].to_int()?, characters);
    let mut length = characters - start;
    if let Some(given) = arguments.get(2) {
        length = position(given.to_int()?, length);
    }
    Ok(Value::Text(text.chars().skip(start).take(length).collect()))
}

/// `$strpos(text, wanted, start)` gives the position of one text in another, or false. Both are
/// compared as `normalise` leaves them.
fn find(arguments: &[Value], normalise: fn(&str) -> String) -> Result<Value, String> {
    let text = normalise(&arguments[0].text());
    let wanted = normalise(&arguments[1].text());
    let start = match arguments.get(2) {
        Some(given) => position(given.to_int()?, text.chars().count()),
        None => 0,
    };
    let rest = match text.char_indices().nth(start) {
        Some((byte, _)) => &text[byte..],
        None => "",
    };
    Ok(match rest.find(&wanted) {
        Some(byte) => Value::from_count(start + rest[..byte].chars().count()),
        None => Value::Bool(false),
    })
}

/// Returns `text` in lower case, with one character for each so that positions stay as they are.
fn lower_case(text: &str) -> String {
    text.chars()
        .map(|c| c.to_lowercase().next().unwrap_or(c))
        .collect()
}

/// Returns the position from 0 to `length` that `offset` means. A negative one counts from the end.
fn position(offset: i64, length: usize) -> usize {
    let distance = usize::try_from(offset.unsigned_abs()).unwrap_or(usize::MAX);
    if offset < 0 {
        length.saturating_sub(distance)
    } else {
        distance.min(length)
    }
}

/// `$gettok(list, delimiter, number)` gives an item of a list, or for 0 how many items it has.
fn get_item(arguments: &[Value]) -> Result<Value, String> {
    let list = arguments[0].text();
    let number = arguments[2].to_int()?;
    let items = split_list(&list, &arguments[1].text())?;
    if number == 0 {
        return Ok(Value::from_count(items.len()));
    }
    let item = item_index(number, items.len()).map_or("", |index| items[index]);
    Ok(Value::from(item))
}

/// `$settok(list, delimiter, number, item)` replaces an item. A number past the end adds it.
fn set_item(arguments: &[Value]) -> Result<Value, String> {
    let list = arguments[0].text();
    let delimiter = arguments[1].text();
    let number = arguments[2].to_int()?;
    let item = arguments[3].text();
    let mut items = split_list(&list, &delimiter)?;
    if let Some(index) = item_index(number, items.len()) {
        items[index] = &item;
    } else if number > 0 {
        items.push(&item);
    }
    Ok(Value::Text(items.join(&delimiter)))
}

/// `$deltok(list, delimiter, number)` removes an item.
fn delete_item(arguments: &[Value]) -> Result<Value, String> {
    let list = arguments[0].text();
    let delimiter = arguments[1].text();
    let number = arguments[2].to_int()?;
    let mut items = split_list(&list, &delimiter)?;
    if let Some(index) = item_index(number, items.len()) {
        items.remove(index);
    }
    Ok(Value::Text(items.join(&delimiter)))
}

/// `$addtok(list, delimiter, item)` adds an item to the end.
fn add_item(arguments: &[Value]) -> Value {
    let mut list = arguments[0].text().into_owned();
    if !list.is_empty() {
        list.push_str(&arguments[1].text());
    }
    list.push_str(&arguments[2].text());
    Value::Text(list)
}

/// Returns the index of the item with this number, of `count` items. 1 is the first and -1 the
/// last.
fn item_index(number: i64, count: usize) -> Option<usize> {
    let distance = usize::try_from(number.unsigned_abs()).ok()?;
    if distance == 0 || distance > count {
        None
    } else if number < 0 {
        Some(count - distance)
    } else {
        Some(distance - 1)
    }
}

/// `$replace(text, old, new, …)` makes each replacement in turn.
fn replace_pairs(arguments: &[Value], context: &Context) -> Result<Value, String> {
    let (pairs, unpaired) = arguments[1..].as_chunks();
    if !unpaired.is_empty() {
        return Err("the last text to look for has no replacement".to_owned());
    }
    let mut text = arguments[0].text().into_owned();
    for [old, new] in pairs {
        text = replace_all(&text, &old.text(), &new.text(), context.largest_text)?;
    }
    Ok(Value::Text(text))
}

/// `$pregreplace(text, pattern, replacement)` replaces each match of a pattern.
fn replace_matches(arguments: &[Value], context: &Context) -> Result<Value, String> {
    let text = arguments[0].text();
    let substitution = context.substitution(&arguments[1].text(), &arguments[2].text())?;
    match substitution.apply(&text, &[]) {
        Ok(replaced) => Ok(Value::Text(replaced.into_owned())),
        Err(error) => Err(error.to_string()),
    }
}
