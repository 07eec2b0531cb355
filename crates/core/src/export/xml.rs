//! The elements of MediaWiki's export format, schemas 0.3 to 0.11.

use chrono::{DateTime, Utc};
use quick_xml::Reader;
use quick_xml::escape::unescape;
use quick_xml::events::{BytesStart, Event};
use rwb_wikitext::{Dialect, Interwiki, Language, Namespace, NamespaceInfo};

use crate::page::PageData;
use crate::site::{Facts, USUAL_LARGEST_PAGE, page_url};
use crate::{Error, Page, Result, Revision};

/// The wiki's facts, from everything before the first page.
pub(super) fn read_header(xml: &str) -> Result<Facts> {
    let mut reader = Reader::from_str(xml);
    let (mut code, mut name, mut address, mut is_case_sensitive) = (None, String::new(), String::new(), false);
    let mut namespaces = Vec::new();
    while let Some((element, is_empty)) = next_element(&mut reader)? {
        let mut text = || if is_empty { Ok(String::new()) } else { content(&mut reader, &element) };
        match element.name().as_ref() {
            "mediawiki" => code = Some(attribute(&element, "xml:lang").unwrap_or_default().to_lowercase()),
            _ if code.is_none() => break,
            "sitename" => name = text()?,
            "base" => address = text()?,
            "case" => is_case_sensitive = text()? == "case-sensitive",
            "namespace" => {
                let id = attribute(&element, "key")
                    .and_then(|key| key.parse().ok())
                    .ok_or_else(|| damaged("a namespace has no key"))?;
                let case = attribute(&element, "case").map_or(is_case_sensitive, |case| case == "case-sensitive");
                namespaces.push(NamespaceInfo::new(Namespace::new(id), &text()?).case_sensitive(case));
            }
            _ => {}
        }
    }
    let code =
        code.ok_or_else(|| Error::usage("this is not a MediaWiki export: it does not begin with <mediawiki>"))?;
    let language = [&code, code.split('-').next().unwrap_or_default()].into_iter().find_map(Language::new);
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
        builder.interwiki(prefix, if prefix == code { Interwiki::Own } else { Interwiki::Language });
    }
    Ok(Facts { name, page_url: page_url(&address), address, ..facts_of(builder.build()) })
}

pub(super) fn facts_of(dialect: Dialect) -> Facts {
    let language = dialect.language();
    let languages = [language.code()].into_iter().chain(language.fallbacks()).map(str::to_owned).collect();
    Facts {
        name: String::new(),
        dialect,
        languages,
        largest_page: USUAL_LARGEST_PAGE,
        account: None,
        address: String::new(),
        page_url: String::new(),
        is_export: true,
    }
}

#[derive(Default)]
struct Version {
    revision: Revision,
    model: Option<String>,
    /// `None` if it is hidden or left out.
    text: Option<String>,
}

/// One `<page>` at its newest revision. The inner error is that page's alone.
pub(super) fn read_page(
    xml: &str,
    dialect: &Dialect,
    now: DateTime<Utc>,
) -> Result<(rwb_wikitext::Title, Result<Page>)> {
    let mut reader = Reader::from_str(xml);
    let (mut name, mut namespace, mut is_redirect, mut newest) = (String::new(), None, false, None::<Version>);
    while let Some((element, is_empty)) = next_element(&mut reader)? {
        match element.name().as_ref() {
            "redirect" => is_redirect = true,
            _ if is_empty => {}
            "title" => name = content(&mut reader, &element)?,
            "ns" => namespace = content(&mut reader, &element)?.trim().parse().ok().map(Namespace::new),
            "revision" => {
                let version = read_version(&mut reader)?;
                let age = |version: &Version| (version.revision.timestamp, version.revision.id);
                newest = newest.into_iter().chain([version]).max_by_key(age);
            }
            _ => {}
        }
    }
    let by_prefix = || dialect.namespace_named(name.split_once(':')?.0);
    let title = dialect.reported_title(namespace.or_else(by_prefix).unwrap_or(Namespace::MAIN), &name);
    let Some(Version { revision, model, text: Some(text) }) = newest else {
        return Ok((title, Err(Error::page("the export does not hold its text").at(name))));
    };
    let is_redirect =
        is_redirect || (text.trim_start().starts_with(['#', '＃']) && dialect.scan(&text).redirect_target().is_some());
    let blank = PageData::missing(title.clone(), now);
    let data =
        PageData { revision: Some(revision), text, is_redirect, model: model.unwrap_or(blank.model.clone()), ..blank };
    Ok((title, Ok(data.into())))
}

fn read_version(reader: &mut Reader<&[u8]>) -> Result<Version> {
    let mut version = Version::default();
    loop {
        let element = match reader.read_event().map_err(damaged)? {
            Event::Start(element) => element,
            Event::Empty(element) if element.name().as_ref() == "text" => {
                let is_left_out = attribute(&element, "deleted").is_some()
                    || attribute(&element, "bytes").is_some_and(|size| size != "0");
                version.text = (!is_left_out).then(String::new);
                continue;
            }
            Event::End(element) if element.name().as_ref() == "revision" => return Ok(version),
            Event::Eof => return Err(damaged("a revision is not closed")),
            _ => continue,
        };
        let (revision, mut text) = (&mut version.revision, || content(reader, &element));
        match element.name().as_ref() {
            // The revision's own number comes before its contributor's.
            "id" if revision.id == 0 => revision.id = text()?.trim().parse().map_err(damaged)?,
            "parentid" => revision.parent = text()?.trim().parse().ok(),
            "timestamp" => revision.timestamp = text()?.trim().parse().map_err(damaged)?,
            "username" | "ip" => revision.user = Some(text()?),
            "comment" => revision.summary = Some(text()?),
            "model" => version.model = Some(text()?),
            "text" => version.text = Some(text()?),
            // Another slot, with a model and a text of its own.
            "content" => drop(text()?),
            _ => {}
        }
    }
}

/// The next start tag, and whether it is also the end tag.
fn next_element<'a>(reader: &mut Reader<&'a [u8]>) -> Result<Option<(BytesStart<'a>, bool)>> {
    loop {
        match reader.read_event().map_err(damaged)? {
            Event::Start(element) => return Ok(Some((element, false))),
            Event::Empty(element) => return Ok(Some((element, true))),
            Event::DocType(_) => return Err(Error::usage("it has a DTD, which no MediaWiki export has")),
            Event::Eof => return Ok(None),
            _ => {}
        }
    }
}

fn content(reader: &mut Reader<&[u8]>, element: &BytesStart<'_>) -> Result<String> {
    let raw = reader.read_text(element.name()).map_err(damaged)?.xml10_content();
    Ok(unescape(&raw).map_err(damaged)?.into_owned())
}

fn attribute(element: &BytesStart<'_>, name: &str) -> Option<String> {
    Some(element.try_get_attribute(name).ok()??.value.into_owned())
}

fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::usage(format!("the XML is damaged: {cause}"))
}
