//! The pages that a page's own text refers to.

use crate::scan::Node;
use crate::{Document, LinkTarget, Namespace, Report, Span, Title};

/// A page that another page refers to.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Reference {
    /// In double brackets: a link, a redirect, a category or a file.
    Link(Title),
    /// In double braces. If there is no such page, it may well be one of the wiki's magic words.
    Inclusion(Title),
}

impl Reference {
    /// The page that is referred to.
    pub fn title(&self) -> &Title {
        let (Self::Link(title) | Self::Inclusion(title)) = self;
        title
    }
}

impl Document<'_> {
    /// What this text refers to as the text of `page`, with repeats.
    ///
    /// What stands in a [`Report`] is left out: a list of orphans would otherwise adopt them all.
    pub fn references(self, page: &Title) -> Vec<Reference> {
        let reports: Vec<Span> = self.reports().iter().map(Report::content_span).collect();
        let is_written = |span: Span| {
            let next = reports.partition_point(|report| report.end <= span.start);
            reports.get(next).is_none_or(|report| span.start < report.start)
        };
        let (dialect, mut found) = (self.dialect, Vec::new());
        for document in &self.with_rendered_tags() {
            for link in document.links().filter(|link| is_written(link.span())) {
                let title = document.relative_title(link.node, page).or_else(|| match link.target()? {
                    LinkTarget::Page(title) if title.namespace() == Namespace::MEDIA => {
                        dialect.title_of_parts(Namespace::FILE, title.text())
                    }
                    LinkTarget::Page(title) | LinkTarget::Category(title) | LinkTarget::File(title) => Some(title),
                    LinkTarget::Language(_) | LinkTarget::Interwiki(_) => None,
                });
                found.extend(title.map(Reference::Link));
            }
            for template in document.templates().filter(|template| is_written(template.span())) {
                let title = document.relative_title(template.node, page).or_else(|| template.title());
                found.extend(title.map(Reference::Inclusion));
            }
            for gallery in document.tags().filter(|tag| tag.is("gallery") && is_written(tag.span())) {
                let names = document.text[gallery.content_span()].lines().filter_map(|line| line.split('|').next());
                let files = names.filter_map(|name| dialect.title_in(Namespace::FILE, name.trim()).ok());
                found.extend(files.map(Reference::Link));
            }
        }
        found.retain(|reference| reference.title().namespace().id() >= 0);
        found
    }

    /// What `/Child` or `../Sibling` means on `page`.
    fn relative_title(&self, node: &Node, page: &Title) -> Option<Title> {
        self.dialect.namespace(page.namespace()).filter(|info| info.has_subpages)?;
        let (written, full) = (self.plain_head(node)?, page.to_string());
        let (mut path, mut base) = (written.trim().split('#').next()?, full.as_str());
        let mut is_relative = path.starts_with('/');
        while let Some(rest) = path.strip_prefix("../") {
            (path, base, is_relative) = (rest, base.rsplit_once('/')?.0, true);
        }
        let name = is_relative.then(|| format!("{base}/{}", path.trim_matches('/')))?;
        self.dialect.title(name.trim_end_matches('/')).ok()
    }
}
