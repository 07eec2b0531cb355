//! Clap's errors in Pywikibot's spelling, with the place where the value was written.

use std::error::Error as _;

use clap::error::{ContextKind, ErrorKind};
use rwb_core::Error;

use super::Given;

const LEFT_OVER: &str = "an argument is left over; put quotes around a value that has spaces, as in -page:\"Main Page\"";

pub(super) fn explain(error: &clap::Error, given: &[&Given<'_>]) -> Error {
    let subject = context(error, ContextKind::InvalidArg);
    let place = place_of(&subject, given);
    let value = context(error, ContextKind::InvalidValue);
    Error::usage(match error.kind() {
        ErrorKind::InvalidValue if value.is_empty() => format!("{place}: the value is empty"),
        ErrorKind::InvalidValue => {
            let choices = context(error, ContextKind::ValidValue);
            format!("{place}: {} is not one of: {choices}", quoted(&value))
        }
        ErrorKind::ValueValidation => {
            format!("{place}: {} is not valid: {}", quoted(&value), cause(error))
        }
        ErrorKind::ArgumentConflict => {
            let other = place_of(&context(error, ContextKind::PriorArg), given);
            format!("{place} cannot be given with {other}")
        }
        ErrorKind::MissingRequiredArgument => {
            format!("{} must be given; see -help", respell(&subject))
        }
        ErrorKind::UnknownArgument | ErrorKind::TooManyValues => LEFT_OVER.to_owned(),
        kind => format!("{place}: {kind}"),
    })
}

/// A line that was indented by mistake joins the value above it, and may hold a secret.
pub(super) fn quoted(value: &str) -> String {
    match value.split_once('\n') {
        Some((first, _)) => format!("{first:?}, with the indented line below it,"),
        None => format!("{value:?}"),
    }
}

fn context(error: &clap::Error, kind: ContextKind) -> String {
    error.get(kind).map(ToString::to_string).unwrap_or_default()
}

fn cause(error: &clap::Error) -> String {
    let cause = error.source().map(ToString::to_string).unwrap_or_default();
    if cause.starts_with("invalid digit") || cause.starts_with("invalid float") {
        return "give a number".to_owned();
    }
    cause
}

/// Where the option that clap shows as `shown` was last written.
fn place_of(shown: &str, given: &[&Given<'_>]) -> String {
    let name = shown
        .strip_prefix("--")
        .and_then(|rest| rest.split([' ', '[', '=']).next());
    match given
        .iter()
        .rfind(|one| name.is_some() && one.name() == name)
    {
        Some(one) => one.place.clone(),
        None => respell(shown),
    }
}

/// `--name <VALUE>` as `-name:VALUE`.
fn respell(shown: &str) -> String {
    shown
        .replace("--", "-")
        .replace(", <", ", ")
        .replace(" <", ":")
        .replace(['<', '>'], "")
}
