//! The options that narrow whatever the generators give.

use rwb_core::{Pages, Result, Site};

use crate::Source;
use crate::namespaces::parse_lists;

#[derive(Clone, Debug, Default, clap::Args)]
pub(crate) struct Filters {
    /// Only pages in these namespaces, by number or name with commas; not:LIST leaves them out.
    #[arg(long, visible_aliases = ["namespace", "namespaces"], value_name = "LIST")]
    ns: Vec<String>,

    /// No more than this many pages.
    #[arg(long, value_name = "COUNT")]
    limit: Option<usize>,
}

impl Filters {
    /// Tells the generators what they can leave out themselves.
    pub fn source(&self, site: &Site) -> Result<Source> {
        let mut source = Source { expected: self.limit, ..Source::new(site) };
        if !self.ns.is_empty() {
            source = source.namespaces(parse_lists(site.dialect(), &self.ns).map_err(|error| error.at("-ns"))?);
        }
        Ok(source)
    }

    pub fn apply(&self, source: &Source, pages: Pages) -> Pages {
        self.limit.into_iter().fold(source.restrict(pages), Pages::limit)
    }
}
