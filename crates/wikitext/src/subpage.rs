//! In a namespace with subpages, a link or a template call can name a page relative to its own.

use crate::scan::Node;
use crate::{Document, Title, split_anchor};

impl Document<'_> {
    /// Returns the page that the link or template call at `node` means on `page`, if it is written
    /// as `/Child` or `../Sibling`.
    pub(crate) fn relative_title(&self, node: &Node, page: &Title) -> Option<Title> {
        if !self.dialect.namespace(page.namespace())?.has_subpages {
            return None;
        }
        let written = self.plain_head(node)?;
        let (path, _anchor) = split_anchor(&written);
        let mut path = path.trim();
        if !path.starts_with('/') && !path.starts_with("../") {
            return None;
        }

        let page_name = page.to_string();
        let mut base = page_name.as_str();
        while let Some(rest) = path.strip_prefix("../") {
            let (parent, _subpage) = base.rsplit_once('/')?;
            base = parent;
            path = rest;
        }
        let name = format!("{base}/{}", path.trim_matches('/'));
        self.dialect.title(name.trim_end_matches('/')).ok()
    }
}
