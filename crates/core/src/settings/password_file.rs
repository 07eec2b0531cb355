//! Pywikibot's password file, read as data.

use std::path::Path;

use rwb_pycompat::python::{Form, Value};

use super::credentials::{Credentials, account_name};
use super::python;
use crate::error::{Error, Result};

/// The last entry for `user`. A line is `([[code,] family,] user, password)`.
pub(super) fn find(
    path: &Path,
    user: &str,
    family: Option<(&str, &str)>,
) -> Result<Option<Credentials>> {
    let mut found = None;
    for statement in python::read_file(path)? {
        let Some((scope, credentials)) = entry(&statement.form) else {
            let place = format!("{}:{}", path.display(), statement.line);
            return Err(Error::usage(format!(
                "{place}: write ('NAME', BotPassword('APP', 'PASSWORD'))"
            )));
        };
        let applies = match (scope.as_slice(), family) {
            ([], _) => true,
            ([name], Some((family, _))) => *name == family,
            ([only, name], Some((family, code))) => {
                *name == family && (*only == code || *only == "*")
            }
            _ => false,
        };
        if applies
            && matches!(&credentials, Credentials::Password { login, .. } if is_login_of(login, user))
        {
            found = Some(credentials);
        }
    }
    Ok(found)
}

/// Whether `login` is for the account `user`, and for its bot password if `user` names one.
pub(super) fn is_login_of(login: &str, user: &str) -> bool {
    let app = |name: &str| name.split_once('@').map(|(_, app)| app.to_owned());
    account_name(login) == account_name(user) && (app(user).is_none() || app(user) == app(login))
}

fn entry(form: &Form) -> Option<(Vec<&str>, Credentials)> {
    let Form::Expression(Value::List(items)) = form else {
        return None;
    };
    let [scope @ .., user, password] = items.as_slice() else {
        return None;
    };
    let (login, password) = match password {
        Value::Call {
            function,
            arguments,
            keywords,
        } if function == "BotPassword" => {
            let named = |name: &str| {
                keywords
                    .iter()
                    .find(|(keyword, _)| keyword == name)
                    .map(|(_, value)| value)
            };
            let (app, password) = (
                arguments.first().or(named("suffix"))?,
                arguments.get(1).or(named("password"))?,
            );
            (
                format!("{}@{}", user.text()?, app.text()?),
                password.text()?,
            )
        }
        password => (user.text()?.to_owned(), password.text()?),
    };
    let scope = scope
        .iter()
        .map(Value::text)
        .collect::<Option<_>>()
        .filter(|_| scope.len() <= 2)?;
    Some((
        scope,
        Credentials::Password {
            login,
            password: password.into(),
        },
    ))
}
