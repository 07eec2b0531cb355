//! The members of a category.

use rwb_core::{Listing, Pages};
use rwb_wikitext::{LinkTarget, Namespace, Title};

use super::Flag;
use crate::Source;

pub(super) const CAT: Flag = Flag {
    name: "cat",
    value: "CATEGORY",
    help: "The pages and files in a category",
    open: |source, name| Ok(source.category_pages(&source.site.title_in(Namespace::CATEGORY, name)?)),
};

impl Source {
    /// The pages and files in `category`, without its subcategories.
    pub fn category_pages(&self, category: &Title) -> Pages {
        let link = LinkTarget::Category(category.clone());
        let listing = Listing::new("categorymembers", "cm").with("title", category).with("type", "page|file");
        self.list_by_namespace(
            listing.offline(move |page| page.page().title().namespace() != Namespace::CATEGORY && page.has_link(&link)),
        )
    }
}
