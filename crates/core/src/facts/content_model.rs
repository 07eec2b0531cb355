//! What kind of content a page holds.

use std::borrow::Cow;

use rwb_wikitext::{Namespace, Title};
use serde::{Deserialize, Serialize};

/// Where the Scribunto extension keeps its modules.
const MODULE: Namespace = Namespace::new(828);

/// What kind of content a page holds. A bot edits wikitext alone, unless its
/// [`Policy`](crate::Policy::editing) asks for more.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ContentModel {
    /// The wiki's own markup.
    Wikitext,
    /// Plain text.
    Text,
    /// A style sheet, also one for the extension `TemplateStyles`.
    Css,
    /// A script for browsers.
    JavaScript,
    /// Data in JSON.
    Json,
    /// A module of the Scribunto extension.
    Lua,
    /// Anything else, which cannot be edited as text.
    Other,
}

/// A page's content model as its wiki names it.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Model {
    #[default]
    Wikitext,
    /// Another engine's markup, by its media type.
    Foreign(Cow<'static, str>),
    /// By MediaWiki's name for it.
    Other(String),
}

impl ContentModel {
    /// The models that can be edited as text.
    pub const EDITABLE: &[Self] = &[
        Self::Wikitext,
        Self::Text,
        Self::Css,
        Self::JavaScript,
        Self::Json,
        Self::Lua,
    ];
}

impl Model {
    pub fn named(name: Option<String>) -> Self {
        match name {
            Some(name) if name != "wikitext" => Self::Other(name),
            _ => Self::Wikitext,
        }
    }

    /// The model that MediaWiki gives a new page, for when the wiki cannot be asked.
    pub fn usual_for(title: &Title) -> Self {
        let ending = title.text().rsplit_once('.').map(|(_, ending)| ending);
        let holds_code = match title.namespace() {
            Namespace::USER => title.text().contains('/'),
            namespace => namespace == Namespace::MEDIAWIKI,
        };
        let name = match ending {
            Some("css") if holds_code => "css",
            Some("js") if holds_code => "javascript",
            Some("json") if holds_code || title.namespace() == MODULE => "json",
            _ if title.namespace() == MODULE && !title.text().ends_with("/doc") => "Scribunto",
            _ => return Self::Wikitext,
        };
        Self::Other(name.to_owned())
    }

    /// MediaWiki's name for it.
    pub fn name(&self) -> &str {
        match self {
            Self::Wikitext | Self::Foreign(_) => "wikitext",
            Self::Other(name) => name,
        }
    }

    pub fn content_model(&self) -> ContentModel {
        match self.name() {
            "wikitext" => ContentModel::Wikitext,
            "text" => ContentModel::Text,
            "css" | "sanitized-css" => ContentModel::Css,
            "javascript" => ContentModel::JavaScript,
            "json" => ContentModel::Json,
            "Scribunto" => ContentModel::Lua,
            _ => ContentModel::Other,
        }
    }

    pub fn media_type(&self) -> &str {
        match self {
            Self::Wikitext => "text/x-wiki",
            Self::Foreign(media_type) => media_type,
            Self::Other(name) if name.ends_with("css") => "text/css",
            Self::Other(name) if name == "javascript" => "text/javascript",
            Self::Other(name) if name.contains("json") || name.starts_with("wikibase") => {
                "application/json"
            }
            Self::Other(_) => "text/plain",
        }
    }

    /// `text` as the wiki would store it. Only MediaWiki trims and composes.
    pub fn as_stored(&self, text: &str) -> String {
        match self {
            Self::Foreign(_) => text.replace("\r\n", "\n").replace('\r', "\n"),
            Self::Wikitext | Self::Other(_) => rwb_wikitext::as_stored(text).into_owned(),
        }
    }
}
