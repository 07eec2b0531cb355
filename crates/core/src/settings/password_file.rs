//! Pywikibot's password file, read as data.

use std::path::Path;

use rwb_pycompat::python::{Form, Value};

use super::credentials::{Credentials, account_name};
use super::family::SiteName;
use super::python;
use crate::error::{Error, Result};

/// Returns the password of `user` on `wiki` from the file at `path`. The last line for them counts.
pub(super) fn find(
    path: &Path,
    user: &str,
    wiki: Option<&SiteName>,
) -> Result<Option<Credentials>> {
    let mut found = None;
    for statement in python::read_file(path)? {
        let Some(entry) = Entry::parse(&statement.form) else {
            let place = python::place(path, &statement);
            return Err(Error::usage(format!(
                "{place}: write ('NAME', BotPassword('APP', 'PASSWORD'))"
            )));
        };
        if entry.scope.covers(wiki) && is_login_of(&entry.login, user) {
            found = Some(Credentials::Password {
                login: entry.login,
                password: entry.password.into(),
            });
        }
    }
    Ok(found)
}

/// One line of the file, which has the form `([[code,] family,] user, password)`.
struct Entry<'a> {
    scope: Scope<'a>,
    /// The user's name, with `@app` after it for a bot password.
    login: String,
    password: &'a str,
}

impl<'a> Entry<'a> {
    fn parse(form: &'a Form) -> Option<Self> {
        let Form::Expression(Value::List(items)) = form else {
            return None;
        };
        let [scope @ .., user, password] = items.as_slice() else {
            return None;
        };
        let scope = Scope::parse(scope)?;
        let user = user.text()?;
        match password {
            Value::Text(password) => Some(Self {
                scope,
                login: user.to_owned(),
                password,
            }),
            Value::Call { function, .. } if function == "BotPassword" => {
                let app = argument(password, 0, "suffix")?.text()?;
                Some(Self {
                    scope,
                    login: format!("{user}@{app}"),
                    password: argument(password, 1, "password")?.text()?,
                })
            }
            _ => None,
        }
    }
}

/// The wikis that a line is for.
enum Scope<'a> {
    AllWikis,
    Family(&'a str),
    Wiki { family: &'a str, code: &'a str },
}

impl<'a> Scope<'a> {
    /// Reads the items that stand before the user's name.
    fn parse(items: &'a [Value]) -> Option<Self> {
        match items {
            [] => Some(Self::AllWikis),
            [Value::Text(family)] => Some(Self::Family(family)),
            [Value::Text(code), Value::Text(family)] if code == "*" => Some(Self::Family(family)),
            [Value::Text(code), Value::Text(family)] => Some(Self::Wiki { family, code }),
            _ => None,
        }
    }

    /// Returns whether the line applies to `wiki`, which is `None` if Pywikibot has no name for it.
    fn covers(&self, wiki: Option<&SiteName>) -> bool {
        match *self {
            Self::AllWikis => true,
            Self::Family(family) => wiki.is_some_and(|wiki| wiki.family == family),
            Self::Wiki { family, code } => {
                wiki.is_some_and(|wiki| wiki.family == family && wiki.code == code)
            }
        }
    }
}

/// Returns the argument of `call` that is given at `position`, or else with `keyword`.
fn argument<'a>(call: &'a Value, position: usize, keyword: &str) -> Option<&'a Value> {
    let Value::Call {
        arguments,
        keywords,
        ..
    } = call
    else {
        return None;
    };
    if let Some(value) = arguments.get(position) {
        return Some(value);
    }
    let (_, value) = keywords.iter().find(|(given, _)| given == keyword)?;
    Some(value)
}

/// Returns whether `login` is for the account `user`, and for its bot password if `user` names one.
fn is_login_of(login: &str, user: &str) -> bool {
    if account_name(login) != account_name(user) {
        return false;
    }
    match app_name(user) {
        Some(app) => app_name(login) == Some(app),
        None => true,
    }
}

/// Returns the name of the bot password in a login such as `Name@app`.
fn app_name(login: &str) -> Option<&str> {
    let (_, app) = login.split_once('@')?;
    Some(app)
}
