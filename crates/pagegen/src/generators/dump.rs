//! Pages picked from an XML dump.

use std::path::Path;

use rwb_core::{Error, Pages, Result};

use super::Flag;
use crate::Source;

pub(crate) const XML: Flag = Flag {
    name: "xml",
    value: "[FILE]",
    help: "The pages of a dump that the script would change; - reads standard input. Under -offline, FILE may be left out",
    open: |source, path| source.in_dump((!path.is_empty()).then(|| Path::new(path))),
};

impl Source {
    pub(crate) fn scanning_from(&self, name: &str) -> Result<Self> {
        let title = self
            .site
            .title(name)
            .map_err(|error| Error::usage(format!("-xmlstart: {error}")))?;
        Ok(Self {
            sieve: self.sieve.clone().starting_at(title),
            ..self.clone()
        })
    }

    /// The pages of the dump at `path` that pass the tests of [`Source::sieving`]. `None` means the site's own export.
    pub fn in_dump(&self, path: Option<&Path>) -> Result<Pages> {
        let allowed = self.namespaces.clone();
        let is_allowed = move |title: &rwb_wikitext::Title| {
            allowed
                .as_ref()
                .is_none_or(|allowed| allowed.contains(&title.namespace()))
        };
        self.sieve.clone().titles(is_allowed).scan(&self.site, path)
    }
}
