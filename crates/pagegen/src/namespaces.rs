//! Namespaces as people type them.

use rwb_core::{Error, Result};
use rwb_wikitext::{Dialect, Namespace, NamespaceInfo};

/// The namespace with this number or name. `main` and the empty name mean articles.
pub fn parse_namespace(dialect: &Dialect, typed: &str) -> Result<Namespace> {
    with_pages(any_namespace(dialect, typed)?)
}

fn any_namespace(dialect: &Dialect, typed: &str) -> Result<Namespace> {
    let typed = typed.trim().trim_end_matches(':');
    let by_number = typed
        .parse()
        .ok()
        .map(Namespace::new)
        .filter(|&id| dialect.namespace(id).is_some());
    let main = typed
        .eq_ignore_ascii_case("main")
        .then_some(Namespace::MAIN);
    by_number
        .or_else(|| dialect.namespace_named(typed))
        .or(main)
        .ok_or_else(|| {
            let others = dialect.namespaces().filter(|info| info.id().id() > 0);
            let others: Vec<String> = others
                .map(|info| format!(", {} {}", info.id(), info.name()))
                .collect();
            Error::usage(format!(
                "the wiki has no namespace {typed:?}; it has 0 main{}",
                others.concat()
            ))
        })
}

/// Fails for the namespaces of special pages and of links to files, which the wiki refuses to list.
pub(crate) fn with_pages(namespace: Namespace) -> Result<Namespace> {
    if namespace.id() < 0 {
        Err(Error::usage(format!(
            "the namespace {namespace} holds no pages"
        )))
    } else {
        Ok(namespace)
    }
}

/// The namespaces that lists such as `0,Talk` and `not:2,3` leave.
pub(crate) fn parse_lists(dialect: &Dialect, lists: &[String]) -> Result<Vec<Namespace>> {
    let (mut wanted, mut unwanted) = (Vec::new(), Vec::new());
    for list in lists {
        let excluded = list.strip_prefix("not:");
        for name in excluded.unwrap_or(list).trim_matches([',', ' ']).split(',') {
            if excluded.is_some() {
                unwanted.push(any_namespace(dialect, name)?);
            } else {
                wanted.push(parse_namespace(dialect, name)?);
            }
        }
    }
    let all = dialect
        .namespaces()
        .map(NamespaceInfo::id)
        .filter(|id| id.id() >= 0);
    Ok(all
        .filter(|id| (wanted.is_empty() || wanted.contains(id)) && !unwanted.contains(id))
        .collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lists_add_up_and_not_takes_away() {
        let ids = |lists: &[&str]| {
            let lists: Vec<String> = lists.iter().map(|&list| list.into()).collect();
            parse_lists(&Dialect::default(), &lists)
                .map(|found| found.into_iter().map(Namespace::id).collect::<Vec<_>>())
        };
        assert_eq!(
            ids(&["main, user_talk,", "10", "not:3,Special"]).unwrap(),
            [0, 10]
        );
        assert_eq!(
            ids(&["not:0,1,2,3,4,5,6,7,8,9,10,11,12,Help talk"]).unwrap(),
            [14, 15]
        );
        assert!(
            ids(&["Special"])
                .unwrap_err()
                .to_string()
                .contains("holds no pages")
        );
        assert!(ids(&["Tlak"]).unwrap_err().to_string().contains("1 Talk"));
    }
}
