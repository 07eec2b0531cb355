//! What an export says about its wiki.

use rwb_wikitext::{Dialect, Interwiki, Language, Namespace, NamespaceInfo};

use crate::site::{Facts, Protocol, USUAL_LARGEST_PAGE, page_url};
use crate::xml::{Cursor, damaged};
use crate::{Error, Result};

/// The wiki's facts, from what stands before the first page.
pub(super) fn read(xml: &str) -> Result<Facts> {
    let mut cursor = Cursor::new(xml);
    let no_export =
        || Error::usage("this is not a MediaWiki export: it does not begin with <mediawiki>");
    if !xml
        .trim_start_matches('\u{FEFF}')
        .trim_start()
        .starts_with('<')
    {
        return Err(no_export());
    }
    let root = cursor
        .next_in("")?
        .filter(|root| root.name() == "mediawiki")
        .ok_or_else(no_export)?;
    let code = root
        .attribute("xml:lang")
        .unwrap_or_default()
        .to_lowercase();
    let (mut name, mut address, mut is_case_sensitive, mut namespaces) =
        (String::new(), String::new(), false, Vec::new());
    while let Some(element) = cursor.next_in("mediawiki")? {
        match element.name() {
            "sitename" => name = cursor.text(&element)?,
            "base" => address = cursor.text(&element)?,
            "case" => is_case_sensitive = cursor.text(&element)? == "case-sensitive",
            "namespace" => {
                let id = element.attribute("key").and_then(|key| key.parse().ok());
                let id = Namespace::new(id.ok_or_else(|| damaged("a namespace has no key"))?);
                let case = element
                    .attribute("case")
                    .map_or(is_case_sensitive, |case| case == "case-sensitive");
                namespaces
                    .push(NamespaceInfo::new(id, &cursor.text(&element)?).case_sensitive(case));
            }
            "logitem" => {
                return Err(Error::usage(
                    "this is a dump of the wiki's logs, which holds no pages",
                ));
            }
            _ => {}
        }
    }
    let language = [&code, code.split('-').next().unwrap_or_default()]
        .into_iter()
        .find_map(Language::new);
    let mut builder = Dialect::builder(language.unwrap_or_else(Language::english));
    for (id, alias) in language.into_iter().flat_map(Language::namespace_aliases) {
        builder.namespace_alias(alias, id);
    }
    builder.page_url(&page_url(&address));
    for namespace in namespaces {
        builder.namespace(namespace);
    }
    // An export does not list its prefixes, so every language's code is taken for one.
    for prefix in Language::codes() {
        builder.interwiki(
            prefix,
            if prefix == code {
                Interwiki::Own
            } else {
                Interwiki::Language
            },
        );
    }
    Ok(Facts {
        name,
        page_url: page_url(&address),
        address,
        ..facts_of(builder.build())
    })
}

pub(crate) fn facts_of(dialect: Dialect) -> Facts {
    let language = dialect.language();
    let languages = [language.code()]
        .into_iter()
        .chain(language.fallbacks())
        .map(str::to_owned)
        .collect();
    Facts {
        name: String::new(),
        dialect,
        languages,
        largest_page: USUAL_LARGEST_PAGE,
        account: None,
        address: String::new(),
        page_url: String::new(),
        licence: None,
        protocol: Protocol::Export,
    }
}
