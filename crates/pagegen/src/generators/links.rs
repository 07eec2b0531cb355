//! Pages by the links to them and from them.

use std::slice;

use rwb_core::{Listing, OfflinePage, Pages};
use rwb_wikitext::{LinkTarget, Namespace, Title};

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
                .mentioning(slice::from_ref(title))
                .offline(move |page| !page.is_redirect() && page.links().contains(&link)),
        )
    }

    /// The pages that `title` links to.
    pub fn linked_from(&self, title: &Title) -> Pages {
        let listing = Listing::new("links", "pl").about(slice::from_ref(title));
        self.list(listing.found_in_text(linked_pages))
    }

    /// The pages that show `file`.
    pub fn file_users(&self, file: &Title) -> Pages {
        let link = LinkTarget::File(file.clone());
        self.list_by_namespace(
            Listing::new("imageusage", "iu")
                .with("title", file)
                .mentioning(slice::from_ref(file))
                .offline(move |page| page.links().contains(&link)),
        )
    }

    /// The files that `title` shows.
    pub fn files_on(&self, title: &Title) -> Pages {
        let listing = Listing::new("images", "im").about(slice::from_ref(title));
        self.list(listing.found_in_text(shown_files))
    }
}

fn linked_pages(page: &OfflinePage<'_>) -> Vec<Title> {
    let mut titles = Vec::new();
    for target in page.links() {
        if let LinkTarget::Page(title) = target {
            titles.push(title);
        }
    }
    titles
}

fn shown_files(page: &OfflinePage<'_>) -> Vec<Title> {
    let mut titles = Vec::new();
    for target in page.links() {
        if let LinkTarget::File(title) = target {
            titles.push(title);
        }
    }
    titles
}
