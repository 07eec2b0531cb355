//! This module reads the name and the arguments of a call in the rules.

use rwb::python::Value;
use rwb::{Error, Result, nearest};

/// A call is one of a known function, read as data.
pub(super) struct Call<'a> {
    pub function: &'a str,
    /// These are the arguments that are given by position.
    pub arguments: &'a [Value],
    keywords: &'a [(String, Value)],
}

impl<'a> Call<'a> {
    /// Takes `value` as a call of one of the `known` functions, and fails if it is anything else.
    pub fn new(value: &'a Value, known: &[&str]) -> Result<Self> {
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
                let hint = match nearest(name, known.iter().copied()) {
                    Some(near) => format!("did you mean {near}(…)?"),
                    None => format!("use {}", known.join(", ")),
                };
                Err(Error::usage(format!("{name} cannot stand here; {hint}")))
            }
            _ => {
                let known = known.join(", ");
                Err(Error::usage(format!(
                    "one of these must stand here: {known}"
                )))
            }
        }
    }

    /// Fails if a keyword is given that is not one of `names`. A misspelt `language` would
    /// otherwise let a rule loose on every page.
    pub fn check_keywords(&self, names: &[&str]) -> Result<()> {
        for (given, _) in self.keywords {
            if !names.contains(&given.as_str()) {
                let function = self.function;
                return Err(Error::usage(format!("{function} has no argument {given}")));
            }
        }
        Ok(())
    }

    /// Returns the argument with this keyword. Python's `None` counts as not given.
    pub fn keyword(&self, name: &str) -> Option<&'a Value> {
        for (given, value) in self.keywords {
            if given == name && *value != Value::None {
                return Some(value);
            }
        }
        None
    }

    /// Returns the arguments with these `names`, each given by position or by keyword. It fails if
    /// there is any other argument but the `keywords_only`.
    pub fn bind<const N: usize>(
        &self,
        names: [&str; N],
        keywords_only: &[&str],
    ) -> Result<[Option<&'a Value>; N]> {
        self.check_keywords(&[&names, keywords_only].concat())?;
        if self.arguments.len() > N {
            let function = self.function;
            return Err(Error::usage(format!(
                "{function} takes at most {N} arguments"
            )));
        }
        let mut bound = [None; N];
        for (position, name) in names.into_iter().enumerate() {
            bound[position] = match self.arguments.get(position) {
                None | Some(Value::None) => self.keyword(name),
                Some(value) => Some(value),
            };
        }
        Ok(bound)
    }
}

/// Returns the text that an argument must be.
pub(super) fn text(argument: &Value) -> Result<&str> {
    required_text(Some(argument))
}

/// Does the same for an argument that may have been left out, and fails if it was.
pub(super) fn required_text(argument: Option<&Value>) -> Result<&str> {
    let Some(text) = argument.and_then(Value::text) else {
        return Err(Error::usage(
            "an argument is missing, or is not a text in quotes",
        ));
    };
    // Python reads '\b' and '\1' as control characters, which no page holds.
    if text.contains(|c: char| c.is_control() && !c.is_whitespace()) {
        return Err(Error::usage(format!(
            "{text:?} holds a control character; write it as r'…'"
        )));
    }
    Ok(text)
}

/// Returns the text of an argument, which is empty if that was left out.
pub(super) fn optional_text(argument: Option<&Value>) -> Result<&str> {
    argument.map_or(Ok(""), text)
}

/// Returns the texts of an argument that is a list of them, is one, or was left out.
pub(super) fn texts(argument: Option<&Value>) -> Result<Vec<&str>> {
    match argument {
        Some(Value::List(values)) => values.iter().map(text).collect(),
        Some(value) => Ok(vec![text(value)?]),
        None => Ok(Vec::new()),
    }
}
