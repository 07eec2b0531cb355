//! Namespaces as people type them.

use rwb_core::{Error, Result};
use rwb_wikitext::{Dialect, Namespace};

/// Returns the namespace with this number or name. `main` and the empty name mean articles.
pub fn parse_namespace(dialect: &Dialect, typed: &str) -> Result<Namespace> {
    let namespace = parse_any_namespace(dialect, typed)?;
    check_holds_pages(namespace)?;
    Ok(namespace)
}

/// Does as [`parse_namespace`], but also takes the namespaces that hold no pages.
fn parse_any_namespace(dialect: &Dialect, typed: &str) -> Result<Namespace> {
    let typed = typed.trim().trim_end_matches(':');
    if let Ok(number) = typed.parse() {
        let namespace = Namespace::new(number);
        if dialect.namespace(namespace).is_some() {
            return Ok(namespace);
        }
    }
    if let Some(namespace) = dialect.namespace_named(typed) {
        return Ok(namespace);
    }
    if typed.eq_ignore_ascii_case("main") {
        return Ok(Namespace::MAIN);
    }
    Err(unknown_namespace(dialect, typed))
}

fn unknown_namespace(dialect: &Dialect, typed: &str) -> Error {
    let mut known = vec!["0 main".to_owned()];
    for info in dialect.namespaces() {
        if info.id().id() > 0 {
            known.push(format!("{} {}", info.id(), info.name()));
        }
    }
    let known = known.join(", ");
    Error::usage(format!(
        "the wiki has no namespace {typed:?}; it has {known}"
    ))
}

/// Returns false for `Special` and `Media`, which have negative numbers and cannot be listed.
fn holds_pages(namespace: Namespace) -> bool {
    namespace.id() >= 0
}

/// Fails for a namespace that the wiki refuses to list.
pub(crate) fn check_holds_pages(namespace: Namespace) -> Result<()> {
    if holds_pages(namespace) {
        return Ok(());
    }
    Err(Error::usage(format!(
        "the namespace {namespace} holds no pages"
    )))
}

/// Returns the namespaces that lists such as `0,Talk` and `not:2,3` leave.
pub(crate) fn parse_lists(dialect: &Dialect, lists: &[String]) -> Result<Vec<Namespace>> {
    let mut wanted = Vec::new();
    let mut unwanted = Vec::new();
    for list in lists {
        if let Some(excluded) = list.strip_prefix("not:") {
            for name in names_in(excluded) {
                unwanted.push(parse_any_namespace(dialect, name)?);
            }
        } else {
            for name in names_in(list) {
                wanted.push(parse_namespace(dialect, name)?);
            }
        }
    }

    let mut namespaces = Vec::new();
    for info in dialect.namespaces() {
        let namespace = info.id();
        let is_wanted = wanted.is_empty() || wanted.contains(&namespace);
        if holds_pages(namespace) && is_wanted && !unwanted.contains(&namespace) {
            namespaces.push(namespace);
        }
    }
    Ok(namespaces)
}

/// Splits a list at its commas. A comma at either end does not stand for the empty name.
fn names_in(list: &str) -> impl Iterator<Item = &str> {
    list.trim_matches([',', ' ']).split(',')
}

#[cfg(test)]
mod tests {
    use super::*;

    fn numbers(lists: &[&str]) -> Result<Vec<i32>> {
        let lists: Vec<String> = lists.iter().map(|&list| list.into()).collect();
        let namespaces = parse_lists(&Dialect::default(), &lists)?;
        Ok(namespaces.into_iter().map(Namespace::id).collect())
    }

    #[test]
    fn lists_add_up_and_not_takes_away() {
        let mixed = numbers(&["main, user_talk,", "10", "not:3,Special"]);
        assert_eq!(mixed.unwrap(), [0, 10]);

        let only_negated = numbers(&["not:0,1,2,3,4,5,6,7,8,9,10,11,12,Help talk"]);
        assert_eq!(only_negated.unwrap(), [14, 15]);

        let error = numbers(&["Special"]).unwrap_err();
        assert!(error.to_string().contains("holds no pages"));

        let error = numbers(&["Tlak"]).unwrap_err();
        assert!(error.to_string().contains("1 Talk"));
    }
}
