//! Pages by the links to them and from them.

use std::slice;

use rwb_core::Pages;
use rwb_core::internal::Listing;
use rwb_wikitext::{Document, LinkTarget, Namespace, Title};

use super::Flag;
use crate::Source;

pub(super) const REF: Flag = Flag {
    name: "ref",
    value: "TITLE",
    help: "The pages that link to a page or include it, also through a redirect",
    open: |source, name| Ok(source.referrers(&source.site.title(name)?)),
};

pub(super) const LINKS: Flag = Flag {
    name: "links",
    value: "TITLE",
    help: "The pages that a page links to",
    open: |source, name| Ok(source.linked_from(&source.site.title(name)?)),
};

pub(super) const FILELINKS: Flag = Flag {
    name: "filelinks",
    value: "FILE",
    help: "The pages that show a file",
    open: |source, name| Ok(source.file_users(&source.site.title_in(Namespace::FILE, name)?)),
};

pub(super) const IMAGESUSED: Flag = Flag {
    name: "imagesused",
    value: "TITLE",
    help: "The files that a page shows",
    open: |source, name| Ok(source.files_on(&source.site.title(name)?)),
};

impl Source {
    /// The pages that link to `title` or to a redirect to it, without those redirects, and the pages that include it.
    pub fn referrers(&self, title: &Title) -> Pages {
        let (source, title) = (self.clone(), title.clone());
        Pages::deferred(async move {
            let names = source.site.aliases(slice::from_ref(&title)).await?.concat();
            // Links to a redirect's target are not links to the redirect.
            let names = if names.first() == Some(&title) {
                names
            } else {
                vec![title.clone()]
            };
            let linking: Vec<Pages> = names.iter().map(|name| source.backlinks(name)).collect();
            let including = source
                .site
                .dialect()
                .is_mediawiki()
                .then(|| source.transclusions(&title));
            Ok(Pages::union(linking.into_iter().chain(including)))
        })
    }

    /// The pages that link to exactly `title`, without redirects.
    pub fn backlinks(&self, title: &Title) -> Pages {
        let (listing, link) = (
            Listing::new("backlinks", "bl").with("title", title),
            LinkTarget::Page(title.clone()),
        );
        self.list_by_namespace(
            listing
                .with("filterredir", "nonredirects")
                .offline(move |page| !page.page().is_redirect() && page.has_link(&link)),
        )
    }

    /// The pages that `title` links to.
    pub fn linked_from(&self, title: &Title) -> Pages {
        self.targets_of(title, Listing::new("links", "pl"), |target| {
            if let LinkTarget::Page(title) = target {
                Some(title)
            } else {
                None
            }
        })
    }

    /// The pages that show `file`.
    pub fn file_users(&self, file: &Title) -> Pages {
        let link = LinkTarget::File(file.clone());
        self.list_by_namespace(
            Listing::new("imageusage", "iu")
                .with("title", file)
                .offline(move |page| page.has_link(&link)),
        )
    }

    /// The files that `title` shows.
    pub fn files_on(&self, title: &Title) -> Pages {
        self.targets_of(title, Listing::new("images", "im"), |target| {
            if let LinkTarget::File(title) = target {
                Some(title)
            } else {
                None
            }
        })
    }

    fn targets_of(
        &self,
        title: &Title,
        listing: Listing,
        pick: fn(LinkTarget) -> Option<Title>,
    ) -> Pages {
        if !self.site.is_export() {
            return self.list(listing.about(slice::from_ref(title)));
        }
        let (source, title) = (self.clone(), title.clone());
        Pages::deferred(async move {
            let page = source.site.page(&title).await?;
            let documents = source.site.scan(page.text()).with_rendered_tags();
            let targets = documents
                .iter()
                .flat_map(Document::links)
                .filter_map(|link| pick(link.target()?));
            Ok(source.restrict(Pages::from_titles(targets.map(Ok).collect::<Vec<_>>()).unique()))
        })
    }
}
