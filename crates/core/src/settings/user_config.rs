//! Pywikibot's `user-config.py`, read as data.

use std::path::{Path, PathBuf};

use rwb_pycompat::python::{Form, Statement, Value};

use super::credentials::OAuth1;
use super::family::SiteName;
use super::python;
use crate::error::{Error, Result};

/// The statements of `user-config.py`. A setting is looked up only when a run needs it, so code
/// that sets something else does no harm.
#[derive(Debug, Default)]
pub(super) struct UserConfig {
    path: PathBuf,
    statements: Vec<Statement>,
}

impl UserConfig {
    /// Reads the file at `path`. A missing file sets nothing.
    pub fn read(path: &Path) -> Result<Self> {
        let statements = if path.exists() {
            python::read_file(path)?
        } else {
            Vec::new()
        };
        Ok(Self {
            path: path.to_owned(),
            statements,
        })
    }

    /// Returns the setting `name`, which must be a string.
    pub fn text(&self, name: &str) -> Result<Option<String>> {
        self.get(name, &[], "a string", as_string)
    }

    /// Returns the setting `name`, which must be a number that `convert` accepts.
    pub fn number<T>(&self, name: &str, convert: impl Fn(f64) -> Option<T>) -> Result<Option<T>> {
        self.get(name, &[], "a number from 0 to 86400", |value| match value {
            Value::Number(number) => convert(*number),
            _ => None,
        })
    }

    /// Returns whether the setting `name` is true in Python's sense.
    pub fn is_on(&self, name: &str) -> Result<bool> {
        let setting = self.get(name, &[], "True or False", as_bool)?;
        Ok(setting.unwrap_or(false))
    }

    /// Returns what `family_files` gives for `family`, which is a file or a URL.
    pub fn family_file(&self, family: &str) -> Result<Option<String>> {
        self.get("family_files", &[family], "a string", as_string)
    }

    /// Returns the families that `family_files` names.
    pub fn family_names(&self) -> Vec<&str> {
        let mut families = Vec::new();
        for statement in &self.statements {
            let Form::Assignment { targets, .. } = &statement.form else {
                continue;
            };
            for target in targets {
                if let Some(variable) = Variable::parse(target)
                    && variable.name == "family_files"
                    && let Some(&family) = variable.keys.first()
                {
                    families.push(family);
                }
            }
        }
        families
    }

    /// Returns the folders that `register_families_folder` and `user_families_paths` name.
    pub fn family_folders(&self) -> Result<Vec<String>> {
        let mut folders = Vec::new();
        for statement in &self.statements {
            if let Form::Expression(Value::Call {
                function,
                arguments,
                ..
            }) = &statement.form
                && function == "register_families_folder"
                && let Some(Value::Text(folder)) = arguments.first()
            {
                folders.push(folder.clone());
            }
        }
        let listed = self.get("user_families_paths", &[], "a list of strings", as_strings)?;
        folders.extend(listed.unwrap_or_default());
        Ok(folders)
    }

    /// Returns the entry of `usernames` for `wiki`, where `*` stands for any family or code.
    pub fn username(&self, wiki: &SiteName) -> Result<Option<String>> {
        for family in [&wiki.family, "*"] {
            for code in [&wiki.code, "*"] {
                let user = self.get("usernames", &[family, code], "a string", as_string)?;
                if user.is_some() {
                    return Ok(user);
                }
            }
        }
        Ok(None)
    }

    /// Returns the entry of `authenticate` for `host`, which may be named as `*.example.org`.
    pub fn oauth(&self, host: &str) -> Result<Option<OAuth1>> {
        let mut patterns = vec![host.to_owned()];
        for (dot, _) in host.match_indices('.') {
            patterns.push(format!("*{}", &host[dot..]));
        }
        for pattern in &patterns {
            let keys = self.get("authenticate", &[pattern], "OAuth's four strings", as_oauth)?;
            if keys.is_some() {
                return Ok(keys);
            }
        }
        Ok(None)
    }

    /// Returns the last value given to `name[keys[0]][keys[1]]…`, as `convert` reads it.
    ///
    /// It is an error if a later line may change the setting by running code, or if `convert`
    /// refuses the value. The message then asks for what is `wanted`.
    fn get<T>(
        &self,
        name: &str,
        keys: &[&str],
        wanted: &str,
        convert: impl Fn(&Value) -> Option<T>,
    ) -> Result<Option<T>> {
        for (index, statement) in self.statements.iter().enumerate().rev() {
            let value = match effect_on(statement, name, keys) {
                Effect::Nothing => continue,
                Effect::Sets(value) => self.resolve(value, index),
                Effect::Unknown => return Err(self.not_understood(statement, name, wanted)),
            };
            if matches!(value, Value::None) {
                return Ok(None);
            }
            return match convert(value) {
                Some(converted) => Ok(Some(converted)),
                None => Err(self.not_understood(statement, name, wanted)),
            };
        }
        Ok(None)
    }

    /// Follows a plain name, as in `mylang = family`, to the value that it had before the statement
    /// at `index`.
    fn resolve<'a>(&'a self, mut value: &'a Value, index: usize) -> &'a Value {
        for statement in self.statements[..index].iter().rev() {
            let Value::Name(name) = value else { break };
            match effect_on(statement, name, &[]) {
                Effect::Nothing => {}
                Effect::Sets(earlier) => value = earlier,
                Effect::Unknown => break,
            }
        }
        value
    }

    fn not_understood(&self, statement: &Statement, name: &str, wanted: &str) -> Error {
        let place = python::place(&self.path, statement);
        Error::usage(format!(
            "{place}: rwb reads this file without running it, so set {name} to {wanted}, unindented"
        ))
    }
}

/// What a statement does to one setting.
enum Effect<'a> {
    /// It leaves the setting alone.
    Nothing,
    /// It gives the setting this value.
    Sets(&'a Value),
    /// It may change the setting, but only running the file would tell.
    Unknown,
}

/// Returns what `statement` does to the setting `name[keys[0]][keys[1]]…`.
fn effect_on<'a>(statement: &'a Statement, name: &str, keys: &[&str]) -> Effect<'a> {
    let Form::Assignment { targets, value } = &statement.form else {
        if may_change(statement, name) {
            return Effect::Unknown;
        }
        return Effect::Nothing;
    };
    for target in targets {
        let effect = match Variable::parse(target) {
            Some(variable) => variable.effect_of_assigning(value, name, keys),
            // A key is not a plain string, as in `usernames[family]`.
            None if begins_with(statement, name) => Effect::Unknown,
            None => Effect::Nothing,
        };
        match effect {
            Effect::Nothing => {}
            // An indented line is in a block, which may or may not run.
            Effect::Sets(_) if statement.indent > 0 => return Effect::Unknown,
            Effect::Sets(_) | Effect::Unknown => return effect,
        }
    }
    Effect::Nothing
}

/// Returns whether `statement`, which is no plain assignment, may change the variable `name`.
fn may_change(statement: &Statement, name: &str) -> bool {
    match &statement.form {
        // A method may change its object, as `usernames.update(…)` does.
        Form::Expression(Value::Call { function, .. }) => function
            .split_once('.')
            .is_some_and(|(object, _method)| object == name),
        Form::Other => {
            let is_import = begins_with(statement, "import") || begins_with(statement, "from");
            !is_import && statement.names.iter().any(|used| used == name)
        }
        _ => false,
    }
}

fn begins_with(statement: &Statement, word: &str) -> bool {
    statement.names.first().is_some_and(|first| first == word)
}

/// What stands before the `=` of an assignment: a name and any keys, as in `usernames['a']['b']`.
struct Variable<'a> {
    name: &'a str,
    keys: Vec<&'a str>,
}

impl<'a> Variable<'a> {
    /// Reads `target`, if all its keys are plain strings.
    fn parse(target: &'a Value) -> Option<Self> {
        match target {
            Value::Name(name) => Some(Self {
                name,
                keys: Vec::new(),
            }),
            Value::Index(outer, key) => {
                let mut variable = Self::parse(outer)?;
                variable.keys.push(key.text()?);
                Some(variable)
            }
            _ => None,
        }
    }

    /// Returns what assigning `value` to this variable does to the setting `name[keys[0]]…`.
    fn effect_of_assigning<'v>(&self, value: &'v Value, name: &str, keys: &[&str]) -> Effect<'v> {
        if self.name != name {
            return Effect::Nothing;
        }
        let Some(inner_keys) = keys.strip_prefix(self.keys.as_slice()) else {
            return Effect::Nothing;
        };
        // The setting may be an entry of the value, as in `usernames['a'] = {'b': 'Name'}`.
        if !inner_keys.is_empty() && !matches!(value, Value::Dict(_)) {
            return Effect::Unknown;
        }
        let mut value = value;
        for key in inner_keys {
            match value.get(key) {
                Some(entry) => value = entry,
                None => return Effect::Nothing,
            }
        }
        Effect::Sets(value)
    }
}

fn as_string(value: &Value) -> Option<String> {
    value.text().map(str::to_owned)
}

fn as_strings(value: &Value) -> Option<Vec<String>> {
    let Value::List(items) = value else {
        return None;
    };
    items.iter().map(as_string).collect()
}

fn as_bool(value: &Value) -> Option<bool> {
    match value {
        Value::Bool(on) => Some(*on),
        Value::Number(number) => Some(*number != 0.0),
        _ => None,
    }
}

fn as_oauth(value: &Value) -> Option<OAuth1> {
    let Value::List(items) = value else {
        return None;
    };
    let [consumer_key, consumer_secret, access_token, access_secret] = items.as_slice() else {
        return None;
    };
    Some(OAuth1 {
        consumer_key: consumer_key.text()?.into(),
        consumer_secret: consumer_secret.text()?.into(),
        access_token: access_token.text()?.into(),
        access_secret: access_secret.text()?.into(),
    })
}
