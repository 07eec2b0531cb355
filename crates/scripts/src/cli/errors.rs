//! Clap's errors in Pywikibot's spelling, with the place where the value was written.

use std::error::Error as _;

use clap::error::{ContextKind, ErrorKind};
use rwb_core::Error;

use super::Given;

pub(super) fn explain(error: &clap::Error, given: &[&Given<'_>]) -> Error {
    let context = |kind| error.get(kind).map(ToString::to_string).unwrap_or_default();
    let (subject, value) = (
        context(ContextKind::InvalidArg),
        context(ContextKind::InvalidValue),
    );
    let place = |shown: &str| {
        let name = shown
            .strip_prefix("--")
            .and_then(|rest| rest.split([' ', '[', '=']).next());
        let found = given
            .iter()
            .rev()
            .find(|given| given.option.is_some_and(|option| option.get_long() == name));
        found.map_or_else(|| respell(shown), |given| given.place.clone())
    };
    Error::usage(match error.kind() {
        ErrorKind::InvalidValue if value.is_empty() => format!("{}: the value is empty", place(&subject)),
        ErrorKind::InvalidValue => {
            format!("{}: {} is not one of: {}", place(&subject), quoted(&value), context(ContextKind::ValidValue))
        }
        ErrorKind::ValueValidation => {
            let cause = error.source().map(ToString::to_string).unwrap_or_default();
            let cause = if cause.starts_with("invalid digit") || cause.starts_with("invalid float") {
                "give a number"
            } else {
                &cause
            };
            format!("{}: {} is not valid: {cause}", place(&subject), quoted(&value))
        }
        ErrorKind::ArgumentConflict => {
            format!("{} cannot be given with {}", place(&subject), place(&context(ContextKind::PriorArg)))
        }
        ErrorKind::MissingRequiredArgument => format!("{} must be given; see -help", respell(&subject)),
        ErrorKind::UnknownArgument | ErrorKind::TooManyValues => {
            "an argument is left over; put quotes around a value that has spaces, as in -page:\"Main Page\"".to_owned()
        }
        kind => format!("{}: {kind}", place(&subject)),
    })
}

/// `--name <VALUE>` as `-name:VALUE`.
fn respell(shown: &str) -> String {
    shown
        .replace("--", "-")
        .replace(", <", ", ")
        .replace(" <", ":")
        .replace(['<', '>'], "")
}

/// A line that was indented by mistake joins the value above it, and may hold a secret.
pub(super) fn quoted(value: &str) -> String {
    value
        .split_once('\n')
        .map_or(format!("{value:?}"), |(first, _)| {
            format!("{first:?}, with the indented line below it,")
        })
}
