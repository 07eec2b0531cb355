//! Pages by the start of their titles.

use rwb_core::{Listing, Pages, Result};
use rwb_wikitext::Namespace;

use super::Flag;
use crate::Source;

pub(super) const PREFIXINDEX: Flag = Flag {
    name: "prefixindex",
    value: "PREFIX",
    help: "The pages whose titles begin like this, such as Talk:Pe",
    open: Source::with_prefix,
};

impl Source {
    /// The pages whose titles begin with `prefix`. One that names no namespace applies to each of the source's.
    pub fn with_prefix(&self, prefix: &str) -> Result<Pages> {
        let mut streams = Vec::new();
        for (namespace, start) in self.title_starts(prefix)? {
            let listing = Listing::new("allpages", "ap").with("namespace", &namespace).with("prefix", &start);
            streams.push(self.list(listing.offline(move |page| {
                page.page().title().namespace() == namespace && page.page().title().text().starts_with(&start)
            })));
        }
        Ok(Pages::concat(streams))
    }

    /// The start of a title, which may be empty or end in a space, in each namespace that it applies to.
    pub(super) fn title_starts(&self, typed: &str) -> Result<Vec<(Namespace, String)>> {
        let mut starts = Vec::new();
        for &default in self.namespaces.as_deref().unwrap_or(&[Namespace::MAIN]) {
            // A digit makes any start a whole title, and no rule for titles changes one.
            let title = self.site.title_in(default, &format!("{typed}0"))?;
            starts.push((title.namespace(), title.text().strip_suffix('0').unwrap_or(title.text()).to_owned()));
        }
        starts.dedup();
        Ok(starts)
    }
}
