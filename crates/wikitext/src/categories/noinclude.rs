//! A template keeps its own categories in `<noinclude>`, so that they do not file the pages that
//! use it.

use crate::scan::Node;
use crate::{Document, Kind};

/// This is put before a template's new category link if there is no `<noinclude>` for it yet.
pub(super) const WRAPPER_START: &str = "<noinclude>\n";

/// This is put after a link that has [`WRAPPER_START`] before it.
pub(super) const WRAPPER_END: &str = "\n</noinclude>";

/// This tells the tags of `<noinclude>` apart, by what they do to the text after them.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum NoincludeTag {
    /// What follows `<noinclude>` is not included.
    Opening,
    /// What follows `</noinclude>` or `<noinclude/>` is included.
    Closing,
}

impl Document<'_> {
    /// Returns whether the byte `at` is inside `<noinclude>`.
    pub(super) fn is_in_noinclude(&self, at: usize) -> bool {
        for node in self.nodes_within(&(0..at)).iter().rev() {
            if let Some(tag) = self.noinclude_tag(node) {
                return tag == NoincludeTag::Opening;
            }
        }
        false
    }

    /// Returns which tag of `<noinclude>` the node is, if it is one.
    pub(super) fn noinclude_tag(&self, node: &Node) -> Option<NoincludeTag> {
        if node.kind != Kind::IncludeMark {
            return None;
        }
        let written = self.text[node.span.clone()].to_ascii_lowercase();
        if !written.contains("noinclude") {
            return None;
        }
        if written.starts_with("</") || written.ends_with("/>") {
            Some(NoincludeTag::Closing)
        } else {
            Some(NoincludeTag::Opening)
        }
    }
}
