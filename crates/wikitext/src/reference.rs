//! The pages that a page's own text refers to.

use percent_encoding::percent_decode_str;

use crate::scan::Node;
use crate::{Dialect, Document, LinkTarget, Namespace, Report, Span, Title, split_anchor};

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
            reports
                .get(next)
                .is_none_or(|report| span.start < report.start)
        };
        let (dialect, mut found) = (self.dialect, Vec::new());
        for document in &self.with_rendered_tags() {
            for link in document.links().filter(|link| is_written(link.span())) {
                let title = match (link.page_from(page), link.target()) {
                    (Some(title), _) if title.namespace() == Namespace::MEDIA => {
                        dialect.title_of_parts(Namespace::FILE, title.text())
                    }
                    (_, Some(LinkTarget::Category(title) | LinkTarget::File(title))) => Some(title),
                    (title, _) => title,
                };
                let options = document
                    .parts(link.node)
                    .filter(|_| link.is_file())
                    .map(|(_, span)| &document.text[span]);
                found.extend(
                    title
                        .into_iter()
                        .chain(options.filter_map(|option| linked_by(option, dialect)))
                        .map(Reference::Link),
                );
            }
            for template in document
                .templates()
                .filter(|template| is_written(template.span()))
            {
                let title = document
                    .relative_title(template.node, page)
                    .or_else(|| template.title());
                found.extend(title.map(Reference::Inclusion));
            }
            for gallery in document
                .tags()
                .filter(|tag| tag.is("gallery") && is_written(tag.span()))
            {
                for mut parts in document.text[gallery.content_span()]
                    .lines()
                    .map(|line| line.split('|'))
                {
                    let name = percent_decode_str(parts.next().unwrap_or_default().trim())
                        .decode_utf8_lossy();
                    let file = dialect.title_in(Namespace::FILE, &name).ok().into_iter();
                    found.extend(
                        file.chain(parts.filter_map(|option| linked_by(option, dialect)))
                            .map(Reference::Link),
                    );
                }
            }
        }
        found.retain(|reference| reference.title().namespace().id() >= 0);
        found
    }

    /// What `/Child` or `../Sibling` means on `page`.
    pub(crate) fn relative_title(&self, node: &Node, page: &Title) -> Option<Title> {
        self.dialect
            .namespace(page.namespace())
            .filter(|info| info.has_subpages)?;
        let (written, full) = (self.plain_head(node)?, page.to_string());
        let (mut path, mut base) = (split_anchor(&written).0.trim(), full.as_str());
        let mut is_relative = path.starts_with('/');
        while let Some(rest) = path.strip_prefix("../") {
            (path, base, is_relative) = (rest, base.rsplit_once('/')?.0, true);
        }
        let name = is_relative.then(|| format!("{base}/{}", path.trim_matches('/')))?;
        self.dialect.title(name.trim_end_matches('/')).ok()
    }
}

/// The page that a picture leads to, if `option` is its `link=`.
fn linked_by(option: &str, dialect: &Dialect) -> Option<Title> {
    let mut starts = dialect
        .magic_word("img_link")
        .iter()
        .filter_map(|word| word.strip_suffix("$1"))
        .chain(["link="]);
    let name = starts
        .find_map(|start| option.trim().strip_prefix(start))
        .filter(|name| !name.contains("//"))?;
    dialect.title(name).ok()
}
