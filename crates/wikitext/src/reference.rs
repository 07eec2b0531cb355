//! A page refers to other pages by linking to them and by including them. This module lists those
//! pages from the text alone, without asking the wiki.

use percent_encoding::percent_decode_str;

use crate::span::any_contains;
use crate::{Dialect, Document, Link, LinkTarget, Namespace, Report, Span, Title};

/// A `Reference` is a page that another page refers to, with the way in which it does so. It has
/// nothing to do with the footnotes of `<ref>`.
///
/// ```
/// use rwb_wikitext::{Dialect, Reference};
///
/// let dialect = Dialect::default();
/// let page = dialect.title("Talk:Pear")?;
/// assert_eq!(
///     dialect.scan("{{Banner}} See [[/Archive 1]].").references(&page),
///     [
///         Reference::Link(dialect.title("Talk:Pear/Archive 1")?),
///         Reference::Inclusion(dialect.title("Template:Banner")?),
///     ]
/// );
/// # Ok::<(), rwb_wikitext::TitleError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Reference {
    /// The page is named by a link, a redirect, a category link, a file or a line of a gallery.
    Link(Title),
    /// The page is named in double braces. If there is no such page, the name may well be one of
    /// the wiki's magic words.
    Inclusion(Title),
}

impl Reference {
    /// Returns the page that is referred to.
    pub fn title(&self) -> &Title {
        match self {
            Self::Link(title) | Self::Inclusion(title) => title,
        }
    }
}

impl Document<'_> {
    /// Returns what this text refers to when it is the text of `page`, with repeats.
    ///
    /// Footnotes and galleries are searched too. Special pages and other wikis are left out. So is
    /// whatever stands in a [`Report`], since a list of orphans would otherwise adopt them all.
    pub fn references(self, page: &Title) -> Vec<Reference> {
        let mut collector = Collector {
            dialect: self.dialect,
            page,
            reports: self.reports().iter().map(Report::content_span).collect(),
            references: Vec::new(),
        };
        for document in &self.with_rendered_tags() {
            collector.read_links(document);
            collector.read_templates(document);
            collector.read_galleries(document);
        }
        let mut references = collector.references;
        references.retain(|reference| reference.title().namespace() >= Namespace::MAIN);
        references
    }
}

/// A collector gathers the references of one page, from its text and from the content of its tags.
struct Collector<'a> {
    dialect: &'a Dialect,
    page: &'a Title,
    /// These are the contents of the page's reports, in order.
    reports: Vec<Span>,
    references: Vec<Reference>,
}

impl Collector<'_> {
    /// Adds what the links of `document` name.
    fn read_links(&mut self, document: &Document<'_>) {
        for link in document.links() {
            if self.is_in_report(&link.span()) {
                continue;
            }
            if let Some(title) = self.page_named_by(link) {
                self.references.push(Reference::Link(title));
            }
            if link.has_label() && link.is_file() {
                for option in document.parts(link.node) {
                    self.read_image_option(&document.text[option.span]);
                }
            }
        }
    }

    /// Adds what the template calls of `document` include.
    fn read_templates(&mut self, document: &Document<'_>) {
        for template in document.templates() {
            if self.is_in_report(&template.span()) {
                continue;
            }
            let subpage = document.relative_title(template.node, self.page);
            if let Some(title) = subpage.or_else(|| template.title()) {
                self.references.push(Reference::Inclusion(title));
            }
        }
    }

    /// Adds the files in the galleries of `document`, and the pages that they lead to.
    fn read_galleries(&mut self, document: &Document<'_>) {
        for tag in document.tags() {
            if !tag.is("gallery") || self.is_in_report(&tag.span()) {
                continue;
            }
            for line in document.text[tag.content_span()].lines() {
                self.read_gallery_line(line);
            }
        }
    }

    /// Adds what one line of a gallery names. It has the form `File|option|option`.
    fn read_gallery_line(&mut self, line: &str) {
        let mut parts = line.split('|');
        let written = parts.next().unwrap_or_default().trim();
        let name = percent_decode_str(written).decode_utf8_lossy();
        if let Ok(file) = self.dialect.title_in(Namespace::FILE, &name) {
            self.references.push(Reference::Link(file));
        }
        for option in parts {
            self.read_image_option(option);
        }
    }

    /// Adds the page that an image leads to, if `option` is its `link=` and names no URL.
    fn read_image_option(&mut self, option: &str) {
        if let Some(name) = link_option_value(self.dialect, option.trim())
            && !name.contains("//")
            && let Ok(title) = self.dialect.title(name)
        {
            self.references.push(Reference::Link(title));
        }
    }

    /// Returns the page, category or file that `link` names. A `Media:` link names a file.
    fn page_named_by(&self, link: Link<'_>) -> Option<Title> {
        let linked = link.page_from(self.page);
        if let Some(title) = &linked
            && title.namespace() == Namespace::MEDIA
        {
            return self.dialect.title_of_parts(Namespace::FILE, title.text());
        }
        match link.target() {
            Some(LinkTarget::Category(title) | LinkTarget::File(title)) => Some(title),
            _ => linked,
        }
    }

    /// Returns whether `span` begins in the content of a report.
    fn is_in_report(&self, span: &Span) -> bool {
        any_contains(&self.reports, span.start)
    }
}

/// Returns what follows `link=` in an image's option, in the wiki's language or in English.
fn link_option_value<'o>(dialect: &Dialect, option: &'o str) -> Option<&'o str> {
    for spelling in dialect.magic_word("img_link") {
        if let Some(prefix) = spelling.strip_suffix("$1")
            && let Some(value) = option.strip_prefix(prefix)
        {
            return Some(value);
        }
    }
    option.strip_prefix("link=")
}
