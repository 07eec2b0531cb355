//! A redirect is a page that begins with `#REDIRECT` and a link.

use crate::{Document, LinkTarget, Title};

impl Document<'_> {
    /// Returns the page of this wiki that the text redirects to.
    pub fn redirect_target(&self) -> Option<Title> {
        let link_start = self.redirect_link_start()?;
        let link = self.links().next()?;
        if link.span().start != link_start {
            return None;
        }
        match link.target()? {
            LinkTarget::Page(title) | LinkTarget::Category(title) | LinkTarget::File(title) => {
                Some(title)
            }
            LinkTarget::Language(_) | LinkTarget::Interwiki(_) => None,
        }
    }

    /// Returns where the link must begin, if the text begins with the wiki's word for a redirect.
    /// White space and one colon may stand between the two.
    fn redirect_link_start(&self) -> Option<usize> {
        let text = self.text.trim_ascii_start();
        let rest = self.dialect.strip_magic_word("redirect", text)?;
        let rest = rest.trim_ascii_start();
        let rest = rest.strip_prefix(':').unwrap_or(rest).trim_ascii_start();
        Some(self.text.len() - rest.len())
    }
}
