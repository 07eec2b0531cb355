//! What the wiki says about itself and about the account.

use std::collections::BTreeMap;

use regex::bytes::Regex;
use rwb_dump::page_url;
use rwb_wikitext::{Dialect, Interwiki, Language, Namespace, NamespaceInfo};
use serde::{Deserialize, Serialize};
use url::Url;

use crate::facts::{
    Account, ProtectionRules, Protocol, Request, SiteFacts, USUAL_LARGEST_PAGE, UploadRules,
};

/// The parts of `siteinfo` that are asked for.
pub(super) const ASKED_FACTS: &str = "general|namespaces|namespacealiases|magicwords|\
    extensiontags|interwikimap|defaultoptions|rightsinfo|restrictions|fileextensions";

/// The reply's `query`, as far as rwb needs it. Here and below, fields have the API's names.
#[derive(Clone, Serialize, Deserialize)]
pub(super) struct SiteInfo {
    pub general: General,
    namespaces: BTreeMap<String, NamespaceEntry>,
    #[serde(default)]
    namespacealiases: Vec<Alias>,
    #[serde(default)]
    magicwords: Vec<MagicWord>,
    #[serde(default)]
    extensiontags: Vec<String>,
    #[serde(default)]
    interwikimap: Vec<InterwikiEntry>,
    #[serde(default)]
    pub defaultoptions: DefaultOptions,
    #[serde(default)]
    rightsinfo: BTreeMap<String, Option<String>>,
    restrictions: Option<ProtectionRules>,
    #[serde(default)]
    fileextensions: Vec<FileExtension>,
    pub userinfo: Account,
}

/// The wiki's name, language, limits and switches.
#[derive(Clone, Serialize, Deserialize)]
pub(super) struct General {
    sitename: String,
    pub lang: String,
    #[serde(default)]
    fallback: Vec<Fallback>,
    pub timezone: Option<String>,
    maxarticlesize: Option<usize>,
    legaltitlechars: Option<String>,
    linktrail: Option<String>,
    /// The URL of the main page.
    base: String,
    langconversion: Option<bool>,
    interwikimagic: Option<bool>,
    #[serde(default)]
    uploadsenabled: bool,
    maxuploadsize: Option<u64>,
    minuploadchunksize: Option<u64>,
}

/// An ending that the names of uploads may have.
#[derive(Clone, Serialize, Deserialize)]
struct FileExtension {
    ext: String,
}

/// A language whose messages the wiki uses where its own language has none.
#[derive(Clone, Serialize, Deserialize)]
struct Fallback {
    code: String,
}

/// A namespace, with its local name and its `canonical` English one.
#[derive(Clone, Serialize, Deserialize)]
struct NamespaceEntry {
    id: i32,
    name: String,
    canonical: Option<String>,
    case: String,
    #[serde(default)]
    subpages: bool,
}

/// A further name of the namespace `id`.
#[derive(Clone, Serialize, Deserialize)]
struct Alias {
    id: i32,
    alias: String,
}

/// A magic word such as `redirect`, with all its spellings on this wiki.
#[derive(Clone, Serialize, Deserialize)]
struct MagicWord {
    name: String,
    aliases: Vec<String>,
}

/// A prefix by which links lead to another wiki.
#[derive(Clone, Serialize, Deserialize)]
struct InterwikiEntry {
    prefix: String,
    language: Option<String>,
    #[serde(default)]
    extralanglink: bool,
    /// Whether the prefix leads back to this wiki.
    #[serde(default)]
    localinterwiki: bool,
}

/// The preferences of a user who has set none.
#[derive(Clone, Default, Serialize, Deserialize)]
pub(super) struct DefaultOptions {
    /// The style of dates, such as `dmy`, which signatures follow.
    pub date: Option<String>,
}

impl SiteInfo {
    /// Returns the request that this is the reply to.
    pub fn request() -> Request {
        Request::query()
            .with("meta", "siteinfo|userinfo")
            .with("siprop", ASKED_FACTS)
            .with("uiprop", "rights|blockinfo")
    }

    /// Returns the account that the wiki saw, unless the request was anonymous.
    pub fn account(&self) -> Option<&Account> {
        if self.userinfo.is_anonymous {
            return None;
        }
        Some(&self.userinfo)
    }

    /// Returns the facts of the wiki, whose API is at `endpoint`.
    pub fn facts(&self, endpoint: &Url) -> SiteFacts {
        let languages = self.languages();
        // A language that is newer than rwb's table takes after its nearest fallback.
        let known = languages.iter().find_map(|code| Language::new(code));
        SiteFacts {
            name: self.general.sitename.clone(),
            dialect: self.dialect(known.unwrap_or_else(Language::english)),
            languages,
            largest_page: self.general.maxarticlesize.unwrap_or(USUAL_LARGEST_PAGE),
            account: self.account().cloned(),
            address: endpoint.to_string(),
            page_url: page_url(&self.general.base),
            licence: self.licence(),
            protocol: Protocol::ActionApi,
            protection_rules: self.restrictions.clone(),
            upload_rules: Some(self.upload_rules()),
        }
    }

    /// Returns the code of the content language, and then those of its fallbacks.
    fn languages(&self) -> Vec<String> {
        let mut codes = vec![self.general.lang.clone()];
        for fallback in &self.general.fallback {
            codes.push(fallback.code.clone());
        }
        codes
    }

    /// Returns the URL of the wiki's licence, or else its name.
    fn licence(&self) -> Option<String> {
        for field in ["url", "text"] {
            if let Some(Some(given)) = self.rightsinfo.get(field)
                && !given.is_empty()
            {
                return Some(given.clone());
            }
        }
        None
    }

    fn upload_rules(&self) -> UploadRules {
        let endings = self.fileextensions.iter();
        UploadRules {
            is_enabled: self.general.uploadsenabled,
            largest_file: self.general.maxuploadsize.unwrap_or(u64::MAX),
            smallest_chunk: self.general.minuploadchunksize.unwrap_or(1),
            extensions: endings.map(|ending| ending.ext.to_lowercase()).collect(),
        }
    }

    /// Returns the rules by which this wiki reads titles and wikitext.
    fn dialect(&self, language: Language) -> Dialect {
        let mut builder = Dialect::builder(language);
        for Alias { id, alias } in &self.namespacealiases {
            builder.namespace_alias(alias, Namespace::new(*id));
        }
        for entry in self.namespaces.values() {
            builder.namespace(entry.info());
        }
        for word in &self.magicwords {
            builder.magic_word(&word.name, word.aliases.clone());
        }
        for entry in &self.interwikimap {
            builder.interwiki(&entry.prefix, self.interwiki_kind(entry));
        }
        if let Some(legal) = self.legal_title_bytes() {
            builder.legal_in_titles(|c| legal.is_match(c.encode_utf8(&mut [0; 4]).as_bytes()));
        }
        let tags = self.extensiontags.iter();
        builder.extension_tags(tags.map(|tag| tag.trim_matches(['<', '>'])));
        builder.link_trail(self.general.linktrail.as_deref().unwrap_or_default());
        builder.page_url(&page_url(&self.general.base));
        builder.converts_variants(self.general.langconversion.unwrap_or(true));
        builder.build()
    }

    fn interwiki_kind(&self, entry: &InterwikiEntry) -> Interwiki {
        // A wiki may have switched interlanguage links off, which makes them ordinary links.
        let has_language_links = self.general.interwikimagic.unwrap_or(true);
        if entry.localinterwiki {
            Interwiki::Own
        } else if has_language_links && (entry.language.is_some() || entry.extralanglink) {
            Interwiki::Language
        } else {
            Interwiki::Other
        }
    }

    /// Returns a pattern for one byte that titles may hold. The wiki gives a class of bytes, and
    /// not of characters.
    fn legal_title_bytes(&self) -> Option<Regex> {
        let class = self.general.legaltitlechars.as_ref()?;
        Regex::new(&format!("(?-u)[{class}]")).ok()
    }
}

impl NamespaceEntry {
    fn info(&self) -> NamespaceInfo {
        NamespaceInfo::new(Namespace::new(self.id), &self.name)
            .with_canonical_name(self.canonical.as_ref().unwrap_or(&self.name))
            .case_sensitive(self.case == "case-sensitive")
            .with_subpages(self.subpages)
    }
}
