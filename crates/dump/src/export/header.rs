//! What an export says about its wiki, before its first page.

use rwb_wikitext::{Dialect, Interwiki, Language, Namespace, NamespaceInfo};

use crate::DumpError;
use crate::xml::{Cursor, Element, damaged};

/// How an export says that titles may begin with a small letter.
const CASE_SENSITIVE: &str = "case-sensitive";

/// What a dump says about the wiki that it was made of.
#[derive(Clone, Debug)]
pub struct Header {
    site_name: String,
    main_page_url: String,
    dialect: Dialect,
}

impl Header {
    /// Returns the name of the wiki. It is empty if the dump gives none.
    pub fn site_name(&self) -> &str {
        &self.site_name
    }

    /// Returns the URL of the main page, from `<base>`. It is empty if the dump gives none.
    pub fn main_page_url(&self) -> &str {
        &self.main_page_url
    }

    /// Returns the wiki's rules for titles and markup, as far as its language and its namespaces
    /// tell them.
    pub fn dialect(&self) -> &Dialect {
        &self.dialect
    }

    /// Reads `xml`, which is all that stands before the first page.
    pub(super) fn parse(xml: &str) -> Result<Self, DumpError> {
        let site = SiteInfo::parse(xml)?;
        Ok(Self {
            dialect: site.dialect(),
            site_name: site.name,
            main_page_url: site.main_page_url,
        })
    }
}

/// Returns what stands before the title in the URL of a page.
///
/// It goes by the URL of the main page, which is the only one that an export gives.
///
/// ```
/// use rwb_dump::page_url;
///
/// assert_eq!(page_url("https://example.org/wiki/Main_Page"), "https://example.org/wiki/");
/// assert_eq!(page_url("https://example.org/?title=Start"), "https://example.org/?title=");
/// ```
pub fn page_url(main_page_url: &str) -> String {
    match main_page_url.rfind(['/', '=']) {
        Some(separator) => main_page_url[..=separator].to_owned(),
        None => String::new(),
    }
}

/// The header as it is written: the language of `<mediawiki>`, and what is in `<siteinfo>`.
#[derive(Default)]
struct SiteInfo {
    /// The code of the content language, in lower case.
    language_code: String,
    name: String,
    main_page_url: String,
    /// This holds for the namespaces that do not say it themselves.
    is_case_sensitive: bool,
    namespaces: Vec<NamespaceInfo>,
}

impl SiteInfo {
    fn parse(xml: &str) -> Result<Self, DumpError> {
        let text = xml.trim_start_matches('\u{FEFF}').trim_start();
        if !text.starts_with('<') {
            return Err(not_an_export());
        }
        let mut cursor = Cursor::new(xml);
        let root = match cursor.next_in("")? {
            Some(root) if root.name() == "mediawiki" => root,
            _ => return Err(not_an_export()),
        };
        let language_code = root.attribute("xml:lang").unwrap_or_default();
        let mut site = Self {
            language_code: language_code.to_lowercase(),
            ..Self::default()
        };
        while let Some(element) = cursor.next_in("mediawiki")? {
            match element.name() {
                "sitename" => site.name = cursor.text(&element)?,
                "base" => site.main_page_url = cursor.text(&element)?,
                "case" => site.is_case_sensitive = cursor.text(&element)? == CASE_SENSITIVE,
                "namespace" => site.add_namespace(&mut cursor, &element)?,
                "logitem" => {
                    let message = "this is a dump of the wiki's logs, which holds no pages";
                    return Err(DumpError::new(message));
                }
                _ => {}
            }
        }
        Ok(site)
    }

    fn add_namespace(
        &mut self,
        cursor: &mut Cursor<'_>,
        element: &Element<'_>,
    ) -> Result<(), DumpError> {
        let key = element.attribute("key").unwrap_or_default();
        let Ok(id) = key.parse() else {
            return Err(damaged("a namespace has no key"));
        };
        let is_case_sensitive = match element.attribute("case") {
            Some(case) => case == CASE_SENSITIVE,
            None => self.is_case_sensitive,
        };
        let name = cursor.text(element)?;
        let info = NamespaceInfo::new(Namespace::new(id), &name).case_sensitive(is_case_sensitive);
        self.namespaces.push(info);
        Ok(())
    }

    fn dialect(&self) -> Dialect {
        let language = self.language();
        let mut builder = Dialect::builder(language.unwrap_or_else(Language::english));
        if let Some(language) = language {
            for (id, alias) in language.namespace_aliases() {
                builder.namespace_alias(alias, id);
            }
        }
        builder.page_url(&page_url(&self.main_page_url));
        for namespace in &self.namespaces {
            builder.namespace(namespace.clone());
        }
        // An export does not list its interwiki prefixes, so each language's code is taken for one.
        for code in Language::codes() {
            if code == self.language_code {
                builder.interwiki(code, Interwiki::Own);
            } else {
                builder.interwiki(code, Interwiki::Language);
            }
        }
        builder.build()
    }

    /// Looks up the content language. For an unknown variant such as `de-xx` it tries `de`.
    fn language(&self) -> Option<Language> {
        if let Some(language) = Language::new(&self.language_code) {
            return Some(language);
        }
        let (main_code, _) = self.language_code.split_once('-')?;
        Language::new(main_code)
    }
}

fn not_an_export() -> DumpError {
    DumpError::new("this is not a MediaWiki export: it does not begin with <mediawiki>")
}
