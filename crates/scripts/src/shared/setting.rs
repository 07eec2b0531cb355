//! What differs from wiki to wiki, and so must come from the operator.

use rwb::wikitext::{Namespace, Title};
use rwb::{Error, Result, Site};

/// The error for a setting that `script` cannot do without. `what` is what it holds.
pub(crate) fn missing(script: &str, name: &str, what: &str) -> Error {
    Error::usage(format!(
        "the setting {name} is missing: give {what} as -{name}:…, or as `{name} = …` under [{script}] in scripts.ini"
    ))
}

/// A title in `namespace`, with or without its prefix.
pub(crate) fn title(site: &Site, option: &str, namespace: Namespace, name: &str) -> Result<Title> {
    site.title_in(namespace, name.trim())
        .map_err(|error| error.in_option(option))
}

/// The same for a list, with `|` or line breaks between its names, or else commas.
pub(crate) fn titles(
    site: &Site,
    option: &str,
    namespace: Namespace,
    list: &str,
) -> Result<Vec<Title>> {
    names(list)
        .map(|name| title(site, option, namespace, name))
        .collect()
}

/// The names in such a list.
pub(crate) fn names(list: &str) -> impl Iterator<Item = &str> {
    let separators: &[char] = if list.contains(['|', '\n']) {
        &['|', '\n']
    } else {
        &[',']
    };
    list.split(separators)
        .map(str::trim)
        .filter(|name| !name.is_empty())
}

/// A subpage of the account's user page. `None` without an account.
pub(crate) fn own_subpage(site: &Site, name: &str) -> Result<Option<Title>> {
    site.account()
        .map(|account| site.title(&format!("User:{}/{name}", account.name())))
        .transpose()
}
