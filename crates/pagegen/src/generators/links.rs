//! Pages by the links to them and from them.

use std::slice;

use rwb_core::{Listing, OfflinePage, Pages, Result};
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
    /// Lists the pages that link to `title` or to a redirect to it, without those redirects, and
    /// the pages that include it.
    pub fn referrers(&self, title: &Title) -> Pages {
        let source = self.clone();
        let title = title.clone();
        Pages::deferred(async move {
            let mut lists = Vec::new();
            for name in source.title_and_redirects(&title).await? {
                lists.push(source.backlinks(&name));
            }
            if source.site.dialect().is_mediawiki() {
                lists.push(source.transclusions(&title));
            }
            Ok(Pages::union(lists))
        })
    }

    /// Returns `title`, followed by the redirects to it.
    pub(super) async fn title_and_redirects(&self, title: &Title) -> Result<Vec<Title>> {
        let aliases = self.site.aliases(slice::from_ref(title)).await?.concat();
        // If `title` is a redirect, these are its target's, and a use of them is no use of `title`.
        if aliases.first() != Some(title) {
            return Ok(vec![title.clone()]);
        }
        Ok(aliases)
    }

    /// Lists the pages that link to exactly `title`, without redirects.
    pub fn backlinks(&self, title: &Title) -> Pages {
        let link = LinkTarget::Page(title.clone());
        let listing = Listing::new("backlinks", "bl")
            .with("title", title)
            .with("filterredir", "nonredirects")
            .mentioning(slice::from_ref(title))
            .offline(move |page| !page.is_redirect() && page.links().contains(&link));
        self.list_by_namespace(listing)
    }

    /// Lists the pages that `title` links to.
    pub fn linked_from(&self, title: &Title) -> Pages {
        let listing = Listing::new("links", "pl").about(slice::from_ref(title));
        self.list(listing.found_in_text(linked_pages))
    }

    /// Lists the pages that show `file`.
    pub fn file_users(&self, file: &Title) -> Pages {
        let link = LinkTarget::File(file.clone());
        let listing = Listing::new("imageusage", "iu")
            .with("title", file)
            .mentioning(slice::from_ref(file))
            .offline(move |page| page.links().contains(&link));
        self.list_by_namespace(listing)
    }

    /// Lists the files that `title` shows.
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
