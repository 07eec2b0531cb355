//! A wiki's settings.

use std::fs;
use std::path::Path;

use super::{Version, install};
use crate::in_repository;

/// How a wiki differs from the usual one.
#[derive(Clone, Debug)]
pub struct Setup {
    /// The release of MediaWiki.
    pub version: Version,
    /// The content language.
    pub lang: String,
    /// The time zone.
    pub zone: String,
    /// The bundled extensions to load beside the usual four, such as `Scribunto`.
    pub extensions: Vec<String>,
    /// More lines for `LocalSettings.php`.
    pub php: String,
}

impl Default for Setup {
    fn default() -> Self {
        Self {
            version: Version::default(),
            lang: "en".into(),
            zone: "UTC".into(),
            extensions: Vec::new(),
            php: String::new(),
        }
    }
}

impl Setup {
    /// Returns the usual setup with more lines for `LocalSettings.php`.
    pub fn with_php(php: &str) -> Self {
        Self {
            php: php.into(),
            ..Self::default()
        }
    }

    /// Writes the `LocalSettings.php` of a wiki in `home` that is reached at `port`.
    pub(super) fn write(&self, home: &Path, port: u16) {
        let Self {
            version,
            lang,
            zone,
            extensions,
            php,
        } = self;
        let folder = home.display();
        let shared_settings = in_repository("tests/harness/php/settings.php");
        let cache = install::cache_folder(*version);
        let cache = cache.display();
        let settings = format!(
            "<?php
$home = '{folder}';
$wgServer = 'http://127.0.0.1:{port}';
$wgLanguageCode = '{lang}';
$wgLocaltimezone = '{zone}';
require '{shared_settings}';
wfLoadExtensions( {extensions:?} );
{php}
// Wikis with different extensions would keep rebuilding one localisation cache.
$wgCacheDirectory = '{cache}/' . md5( serialize( ExtensionRegistry::getInstance()->getQueue() ) );
"
        );
        fs::write(home.join("LocalSettings.php"), settings).unwrap();
    }
}
