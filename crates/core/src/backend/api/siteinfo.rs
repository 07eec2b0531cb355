//! What the wiki says about itself and about the account.

use std::collections::BTreeMap;

use rwb_dump::page_url;
use rwb_wikitext::{Dialect, Interwiki, Language, Namespace, NamespaceInfo};
use serde::{Deserialize, Serialize};
use url::Url;

use crate::facts::{
    Account, ProtectionRules, Protocol, Request, SiteFacts, USUAL_LARGEST_PAGE, UploadRules,
};

/// The parts of `siteinfo` that are asked for.
pub(super) const ASKED_FACTS: &str = "general|namespaces|namespacealiases|magicwords|extensiontags|\
    interwikimap|defaultoptions|rightsinfo|restrictions|fileextensions";

/// The reply's `query`, as far as rwb needs it.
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

#[derive(Clone, Serialize, Deserialize)]
struct Fallback {
    code: String,
}

#[derive(Clone, Serialize, Deserialize)]
struct NamespaceEntry {
    id: i32,
    name: String,
    canonical: Option<String>,
    case: String,
    #[serde(default)]
    subpages: bool,
}

#[derive(Clone, Serialize, Deserialize)]
struct Alias {
    id: i32,
    alias: String,
}

#[derive(Clone, Serialize, Deserialize)]
struct MagicWord {
    name: String,
    aliases: Vec<String>,
}

#[derive(Clone, Serialize, Deserialize)]
struct InterwikiEntry {
    prefix: String,
    language: Option<String>,
    #[serde(default)]
    extralanglink: bool,
    #[serde(default)]
    localinterwiki: bool,
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub(super) struct DefaultOptions {
    pub date: Option<String>,
}

impl SiteInfo {
    pub fn request() -> Request {
        Request::query()
            .with("meta", "siteinfo|userinfo")
            .with("siprop", ASKED_FACTS)
            .with("uiprop", "rights|blockinfo")
    }

    pub fn account(&self) -> Option<&Account> {
        Some(&self.userinfo).filter(|account| !account.is_anonymous)
    }

    pub fn facts(&self, endpoint: &Url) -> SiteFacts {
        let fallbacks = self.general.fallback.iter().map(|fallback| &fallback.code);
        let languages: Vec<String> = [&self.general.lang]
            .into_iter()
            .chain(fallbacks)
            .cloned()
            .collect();
        // A language newer than the table takes after its nearest fallback.
        let language = languages
            .iter()
            .find_map(|code| Language::new(code))
            .unwrap_or_else(Language::english);
        SiteFacts {
            name: self.general.sitename.clone(),
            dialect: self.dialect(language),
            languages,
            largest_page: self.general.maxarticlesize.unwrap_or(USUAL_LARGEST_PAGE),
            account: self.account().cloned(),
            address: endpoint.to_string(),
            page_url: page_url(&self.general.base),
            licence: ["url", "text"].iter().find_map(|field| {
                self.rightsinfo
                    .get(*field)?
                    .clone()
                    .filter(|given| !given.is_empty())
            }),
            protocol: Protocol::ActionApi,
            protection_rules: self.restrictions.clone(),
            upload_rules: Some(self.upload_rules()),
        }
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

    fn dialect(&self, language: Language) -> Dialect {
        let mut builder = Dialect::builder(language);
        for Alias { id, alias } in &self.namespacealiases {
            builder.namespace_alias(alias, Namespace::new(*id));
        }
        for entry in self.namespaces.values() {
            let id = Namespace::new(entry.id);
            let info = NamespaceInfo::new(id, &entry.name)
                .with_canonical_name(entry.canonical.as_ref().unwrap_or(&entry.name));
            builder.namespace(
                info.case_sensitive(entry.case == "case-sensitive")
                    .with_subpages(entry.subpages),
            );
        }
        for word in &self.magicwords {
            builder.magic_word(&word.name, word.aliases.clone());
        }
        for prefix in &self.interwikimap {
            let is_language = (prefix.language.is_some() || prefix.extralanglink)
                && self.general.interwikimagic != Some(false);
            let kind = match (prefix.localinterwiki, is_language) {
                (true, _) => Interwiki::Own,
                (_, true) => Interwiki::Language,
                _ => Interwiki::Other,
            };
            builder.interwiki(&prefix.prefix, kind);
        }
        let legal = self
            .general
            .legaltitlechars
            .as_ref()
            .map(|class| regex::bytes::Regex::new(&format!("(?-u)[{class}]")));
        if let Some(Ok(legal)) = legal {
            builder.legal_in_titles(|c| legal.is_match(c.encode_utf8(&mut [0; 4]).as_bytes()));
        }
        builder.extension_tags(
            self.extensiontags
                .iter()
                .map(|tag| tag.trim_matches(['<', '>'])),
        );
        builder.link_trail(self.general.linktrail.as_deref().unwrap_or_default());
        builder.page_url(&page_url(&self.general.base));
        builder.converts_variants(self.general.langconversion != Some(false));
        builder.build()
    }
}
