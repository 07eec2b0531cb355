//! This module has a link as a filter sees and changes it.

use rwb::wikitext::{Edits, Link, LinkTarget, split_anchor};
use rwb::{Error, Result, Site};

/// `LinkParts` is a link to a page, taken apart for [`Filter::link`](super::Filter::link).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LinkParts {
    target: String,
    anchor: Option<String>,
    label: String,
}

impl LinkParts {
    /// Returns the page's name as it is written, with spaces for underscores.
    pub fn target(&self) -> &str {
        &self.target
    }

    /// Returns what follows the `#`.
    pub fn anchor(&self) -> Option<&str> {
        self.anchor.as_deref()
    }

    /// Returns the wikitext that readers see.
    pub fn label(&self) -> &str {
        &self.label
    }

    /// Leads the link elsewhere. A `#` in `target` sets the anchor too.
    pub fn set_target(&mut self, target: &str) {
        let (page, anchor) = split_anchor(target);
        page.clone_into(&mut self.target);
        if anchor.is_some() {
            self.set_anchor(anchor);
        }
    }

    /// Sets or removes what follows the `#`.
    pub fn set_anchor(&mut self, anchor: Option<&str>) {
        self.anchor = anchor.map(str::to_owned);
    }

    /// Sets what readers see.
    pub fn set_label(&mut self, label: &str) {
        label.clone_into(&mut self.label);
    }

    /// Takes apart `link`, which stands in `text`, unless filters must leave it. They must if it is
    /// a category, a file or a language link, whose change would show, or has a comment in its
    /// target.
    pub(super) fn read(link: Link<'_>, text: &str) -> Option<Self> {
        let written = &text[link.target_span()];
        if !is_plain(link) || written.contains('<') {
            return None;
        }
        let (name, anchor) = split_anchor(written);
        let name = name.replace('_', " ");
        let label = match link.label_span() {
            Some(span) => &text[span],
            None => written.trim_start_matches(':'),
        };
        Some(Self {
            target: name.trim().trim_start_matches(':').to_owned(),
            anchor: anchor.map(str::to_owned),
            label: label.to_owned(),
        })
    }

    /// Adds the edits that give `link`, whose parts were `before`, these parts.
    pub(super) fn write(
        &self,
        before: &Self,
        link: Link<'_>,
        site: &Site,
        edits: &mut Edits,
    ) -> Result<()> {
        if self == before {
            return Ok(());
        }
        let name = self.target_with_anchor();
        let target = match written_target(site, &name) {
            Some(target) if !self.label.trim().is_empty() => target,
            _ => {
                let old = &before.target;
                return Err(Error::page(format!(
                    "a filter would break the link to {old}"
                )));
            }
        };
        match link.label_span() {
            None if self.label == name => edits.replace(link.target_span(), target),
            None => edits.replace(link.target_span(), format!("{target}|{}", self.label)),
            Some(label_span) => {
                if self.target != before.target || self.anchor != before.anchor {
                    edits.replace(link.target_span(), target);
                }
                if self.label != before.label {
                    edits.replace(label_span, &self.label);
                }
            }
        }
        Ok(())
    }

    fn target_with_anchor(&self) -> String {
        match &self.anchor {
            Some(anchor) => format!("{}#{anchor}", self.target),
            None => self.target.clone(),
        }
    }
}

/// Returns whether `link` only leads to a page, here or on another wiki.
fn is_plain(link: Link<'_>) -> bool {
    matches!(
        link.target(),
        Some(LinkTarget::Page(_) | LinkTarget::Interwiki(_))
    )
}

/// Returns how `name` is written as the target of a plain link, if it can be one. It gets a colon
/// in front if it would otherwise put the page in a category or show a picture.
fn written_target(site: &Site, name: &str) -> Option<String> {
    [name.to_owned(), format!(":{name}")]
        .into_iter()
        .find(|target| is_one_plain_link(site, &format!("[[{target}]]")))
}

/// Returns whether all of `text` is one plain link without a label.
fn is_one_plain_link(site: &Site, text: &str) -> bool {
    let document = site.scan(text);
    let whole = document
        .links()
        .find(|link| link.span().len() == text.len() && link.label_span().is_none());
    whole.is_some_and(is_plain)
}
