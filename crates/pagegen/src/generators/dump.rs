//! Pages picked from an XML dump.

use std::path::Path;

use rwb_core::{Error, Pages, Result};

use super::Flag;
use crate::Source;

pub(crate) const XML: Flag = Flag {
    name: "xml",
    value: "[FILE]",
    help: "The pages of a dump that the script would change; - reads standard input. \
           Under -offline, FILE may be left out",
    open: |source, path| match path {
        "" => source.in_dump(None),
        _ => source.in_dump(Some(Path::new(path))),
    },
};

impl Source {
    /// Returns the same source, which passes over all that stands in a dump before the page `name`.
    pub(crate) fn scanning_from(mut self, name: &str) -> Result<Self> {
        let parsed = self.site.title(name);
        let title = parsed.map_err(|error| Error::usage(format!("-xmlstart: {error}")))?;
        self.sieve = self.sieve.starting_at(title);
        Ok(self)
    }

    /// Lists the pages of the dump at `path` that pass the tests of [`Source::sieving`]. `None`
    /// means the site's own export.
    pub fn in_dump(&self, path: Option<&Path>) -> Result<Pages> {
        let mut sieve = self.sieve.clone();
        if let Some(allowed) = self.namespaces.clone() {
            sieve = sieve.titles(move |title| allowed.contains(&title.namespace()));
        }
        sieve.scan(&self.site, path)
    }
}
