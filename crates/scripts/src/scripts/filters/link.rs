//! A link, as a filter sees and changes it.

use rwb::wikitext::{Edits, Link, LinkTarget, split_anchor};
use rwb::{Error, Result, Site};

/// The parts of a link to a page, for [`Filter::link`](super::Filter::link).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LinkParts {
    target: String,
    anchor: Option<String>,
    label: String,
}

impl LinkParts {
    /// The page's name as it is written, with spaces for underscores.
    pub fn target(&self) -> &str {
        &self.target
    }

    /// What follows the `#`.
    pub fn anchor(&self) -> Option<&str> {
        self.anchor.as_deref()
    }

    /// The wikitext that readers see.
    pub fn label(&self) -> &str {
        &self.label
    }

    /// Leads the link elsewhere. A `#` in `target` sets the anchor too.
    pub fn set_target(&mut self, target: &str) {
        let (page, anchor) = split_anchor(target);
        page.clone_into(&mut self.target);
        self.anchor = anchor.map(str::to_owned).or(self.anchor.take());
    }

    /// Sets or removes what follows the `#`.
    pub fn set_anchor(&mut self, anchor: Option<&str>) {
        self.anchor = anchor.map(str::to_owned);
    }

    /// Sets what readers see.
    pub fn set_label(&mut self, label: &str) {
        label.clone_into(&mut self.label);
    }

    /// `None` for a category, a file or a language link, whose change would show, and for a target with a comment.
    pub(super) fn of(link: Link<'_>, text: &str) -> Option<Self> {
        let written = &text[link.target_span()];
        let is_plain = matches!(
            link.target()?,
            LinkTarget::Page(_) | LinkTarget::Interwiki(_)
        ) && !written.contains('<');
        let (target, anchor) = split_anchor(written);
        is_plain.then(|| Self {
            target: target
                .replace('_', " ")
                .trim()
                .trim_start_matches(':')
                .to_owned(),
            anchor: anchor.map(str::to_owned),
            label: link
                .label_span()
                .map_or(written.trim_start_matches(':'), |label| &text[label])
                .to_owned(),
        })
    }

    /// Adds the edits that make `link`, which was `before`, into this.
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
        let name = self
            .anchor
            .iter()
            .fold(self.target.clone(), |target, anchor| {
                format!("{target}#{anchor}")
            });
        // Without a colon the link could file the page, or show a picture.
        let colon = ["", ":"].into_iter().find(|colon| {
            let written = format!("[[{colon}{name}]]");
            let document = site.scan(&written);
            let whole = document
                .links()
                .find(|link| link.span().len() == written.len() && link.label_span().is_none());
            matches!(
                whole.and_then(Link::target),
                Some(LinkTarget::Page(_) | LinkTarget::Interwiki(_))
            )
        });
        let colon = colon.filter(|_| !self.label.trim().is_empty());
        let colon = colon.ok_or_else(|| {
            Error::page(format!(
                "a filter would break the link to {}",
                before.target
            ))
        })?;
        match link.label_span() {
            None if name == self.label => {
                edits.replace(link.target_span(), format!("{colon}{name}"))
            }
            None => edits.replace(link.target_span(), format!("{colon}{name}|{}", self.label)),
            Some(label) => {
                if (&self.target, &self.anchor) != (&before.target, &before.anchor) {
                    edits.replace(link.target_span(), format!("{colon}{name}"));
                }
                if self.label != before.label {
                    edits.replace(label, &self.label);
                }
            }
        }
        Ok(())
    }
}
