//! Pywikibot's `user-config.py`, read as data.

use std::path::{Path, PathBuf};

use rwb_pycompat::python::{Form, Statement, Value};

use super::credentials::{OAuth1, Secret};
use super::python;
use crate::error::{Error, Result};

#[derive(Debug, Default)]
pub(super) struct UserConfig {
    path: PathBuf,
    statements: Vec<Statement>,
}

impl UserConfig {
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

    pub fn text(&self, name: &str) -> Result<Option<String>> {
        self.get(name, &[], "a string", |value| {
            value.text().map(str::to_owned)
        })
    }

    pub fn number<T>(&self, name: &str, convert: impl Fn(f64) -> Option<T>) -> Result<Option<T>> {
        self.get(name, &[], "a number from 0 to 86400", |value| match value {
            Value::Number(number) => convert(*number),
            _ => None,
        })
    }

    /// Whether the setting is true in Python's sense.
    pub fn is_on(&self, name: &str) -> Result<bool> {
        let truth = |value: &Value| match value {
            Value::Bool(on) => Some(*on),
            Value::Number(number) => Some(*number != 0.0),
            _ => None,
        };
        Ok(self
            .get(name, &[], "True or False", truth)?
            .unwrap_or(false))
    }

    pub fn texts(&self, name: &str) -> Result<Vec<String>> {
        Ok(self
            .get(name, &[], "a list of strings", texts)?
            .unwrap_or_default())
    }

    pub fn family_file(&self, family: &str) -> Result<Option<String>> {
        self.get("family_files", &[family], "a string", |value| {
            value.text().map(str::to_owned)
        })
    }

    /// The families that `family_files` names.
    pub fn family_names(&self) -> impl Iterator<Item = &str> {
        let targets = self
            .statements
            .iter()
            .flat_map(|statement| match &statement.form {
                Form::Assignment { targets, .. } => targets.as_slice(),
                _ => &[],
            });
        targets.filter_map(|target| match split_target(target)? {
            ("family_files", keys) => keys.first().copied(),
            _ => None,
        })
    }

    /// The folders that `register_families_folder` and `user_families_paths` name.
    pub fn family_folders(&self) -> Result<Vec<String>> {
        let registered = self
            .statements
            .iter()
            .filter_map(|statement| match &statement.form {
                Form::Expression(Value::Call {
                    function,
                    arguments,
                    ..
                }) if function == "register_families_folder" => {
                    arguments.first()?.text().map(str::to_owned)
                }
                _ => None,
            });
        Ok(registered
            .chain(self.texts("user_families_paths")?)
            .collect())
    }

    pub fn username(&self, family: &str, code: &str) -> Result<Option<String>> {
        let keys = [[family, code], [family, "*"], ["*", code], ["*", "*"]];
        let name = |keys: [&str; 2]| {
            self.get("usernames", &keys, "a string", |value| {
                value.text().map(str::to_owned)
            })
        };
        keys.into_iter()
            .find_map(|keys| name(keys).transpose())
            .transpose()
    }

    /// The entry of `authenticate` for `host`, which may be named as `*.example.org`.
    pub fn oauth(&self, host: &str) -> Result<Option<OAuth1>> {
        let wildcards = host
            .match_indices('.')
            .map(|(at, _)| format!("*{}", &host[at..]));
        let keys = |value: &Value| {
            let secrets: Vec<Secret> = texts(value)?
                .iter()
                .map(|text| text.as_str().into())
                .collect();
            let [consumer_key, consumer_secret, access_token, access_secret] =
                secrets.try_into().ok()?;
            Some(OAuth1 {
                consumer_key,
                consumer_secret,
                access_token,
                access_secret,
            })
        };
        let entry = |pattern: String| {
            self.get("authenticate", &[&pattern], "OAuth's four strings", keys)
                .transpose()
        };
        [host.to_owned()]
            .into_iter()
            .chain(wildcards)
            .find_map(entry)
            .transpose()
    }

    /// The last value given to `name[keys[0]][keys[1]]…`. A line that may set it and is more than data is an error.
    fn get<T>(
        &self,
        name: &str,
        keys: &[&str],
        wanted: &str,
        convert: impl Fn(&Value) -> Option<T>,
    ) -> Result<Option<T>> {
        for (index, statement) in self.statements.iter().enumerate().rev() {
            let unread = || {
                let place = format!("{}:{}", self.path.display(), statement.line);
                Error::usage(format!(
                    "{place}: rwb reads this file without running it, so set {name} to {wanted}, unindented"
                ))
            };
            let Some(setting) = setting_of(statement, name, keys) else {
                continue;
            };
            let value = setting
                .filter(|_| statement.indent == 0)
                .ok_or_else(unread)?;
            return match self.resolve(value, index) {
                Value::None => Ok(None),
                value => convert(value).map(Some).ok_or_else(unread),
            };
        }
        Ok(None)
    }

    /// Follows a plain name, as in `mylang = family`, to the value that it had before statement `index`.
    fn resolve<'a>(&'a self, mut value: &'a Value, index: usize) -> &'a Value {
        for statement in self.statements[..index].iter().rev() {
            let Value::Name(name) = value else { break };
            match setting_of(statement, name, &[]) {
                Some(Some(earlier)) if statement.indent == 0 => value = earlier,
                Some(_) => break,
                None => {}
            }
        }
        value
    }
}

/// `None` if `statement` leaves the setting alone, and `Some(None)` if it may change it in a way that is not read.
#[expect(
    clippy::option_option,
    reason = "three answers, used in this file only"
)]
fn setting_of<'a>(
    statement: &'a Statement,
    name: &str,
    keys: &[&str],
) -> Option<Option<&'a Value>> {
    let (targets, value) = match &statement.form {
        Form::Assignment { targets, value } => (targets, value),
        Form::Expression(Value::Call { function, .. }) => {
            return (function.split_once('.')?.0 == name).then_some(None);
        }
        Form::Other => {
            let is_import = statement
                .names
                .first()
                .is_some_and(|first| first == "import" || first == "from");
            return (!is_import && statement.names.iter().any(|used| used == name)).then_some(None);
        }
        _ => return None,
    };
    targets
        .iter()
        .find_map(|target| match split_target(target) {
            Some((root, given)) if root == name => {
                let rest = keys.strip_prefix(given.as_slice())?;
                if rest.is_empty() || matches!(value, Value::Dict(_)) {
                    rest.iter()
                        .try_fold(value, |value, key| value.get(key))
                        .map(Some)
                } else {
                    Some(None)
                }
            }
            Some(_) => None,
            None => statement
                .names
                .first()
                .is_some_and(|first| first == name)
                .then_some(None),
        })
}

/// `a['b']['c']` as its name and its keys.
fn split_target(target: &Value) -> Option<(&str, Vec<&str>)> {
    match target {
        Value::Name(name) => Some((name, Vec::new())),
        Value::Index(outer, key) => {
            let (name, mut keys) = split_target(outer)?;
            keys.push(key.text()?);
            Some((name, keys))
        }
        _ => None,
    }
}

fn texts(value: &Value) -> Option<Vec<String>> {
    let Value::List(items) = value else {
        return None;
    };
    items
        .iter()
        .map(|item| item.text().map(str::to_owned))
        .collect()
}
