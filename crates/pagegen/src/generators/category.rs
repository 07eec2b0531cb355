//! The members of a category.

use std::collections::{HashSet, VecDeque};
use std::slice;

use async_stream::stream;
use rwb_core::{Listing, Pages, Result};
use rwb_wikitext::{LinkTarget, Namespace, Title};

use super::Flag;
use crate::Source;

pub(super) const CAT: Flag = Flag {
    name: "cat",
    value: "CATEGORY",
    help: "The pages and files in a category; CATEGORY|KEY begins at that sort key",
    open: |source, value| source.walk_named(value, Members::Pages, 0),
};

pub(super) const CATR: Flag = Flag {
    name: "catr",
    value: "CATEGORY",
    help: "The pages and files in a category and in all the categories below it",
    open: |source, value| source.walk_named(value, Members::Pages, usize::MAX),
};

pub(super) const SUBCATS: Flag = Flag {
    name: "subcats",
    value: "CATEGORY",
    help: "The subcategories of a category",
    open: |source, value| source.walk_named(value, Members::Subcategories, 0),
};

pub(super) const SUBCATSR: Flag = Flag {
    name: "subcatsr",
    value: "CATEGORY",
    help: "All the categories below a category",
    open: |source, value| source.walk_named(value, Members::Subcategories, usize::MAX),
};

/// Which of a category's members are wanted.
#[derive(Clone, Copy)]
enum Members {
    /// All but the subcategories, so files too.
    Pages,
    Subcategories,
    All,
}

impl Members {
    /// Returns the value of the API's `cmtype`.
    fn api_types(self) -> &'static str {
        match self {
            Self::Pages => "page|file",
            Self::Subcategories => "subcat",
            Self::All => "page|subcat|file",
        }
    }

    /// Returns whether a member in `namespace` is wanted.
    fn includes(self, namespace: Namespace) -> bool {
        match self {
            Self::Pages => namespace != Namespace::CATEGORY,
            Self::Subcategories => namespace == Namespace::CATEGORY,
            Self::All => true,
        }
    }
}

/// A category of a tree whose members are still to be listed.
struct Pending {
    category: Title,
    /// How many levels below it are to be listed too.
    depth: usize,
    /// The sort key at which its list begins, which is empty for the whole list.
    first_key: String,
}

impl Source {
    /// Lists everything in `category`: pages, files and subcategories.
    pub fn category_members(&self, category: &Title) -> Pages {
        self.members(category, Members::All, "")
    }

    /// Lists the pages and files in `category` and in its subcategories down to `depth` levels
    /// below it.
    pub fn category_pages(&self, category: &Title, depth: usize) -> Pages {
        self.walk(category, Members::Pages, depth, "")
    }

    /// Lists the subcategories of `category`, and theirs down to `depth` levels further.
    pub fn subcategories(&self, category: &Title, depth: usize) -> Pages {
        self.walk(category, Members::Subcategories, depth, "")
    }

    /// Walks the category that an option names, as `CATEGORY`, `CATEGORY|KEY` or `CATEGORY#KEY`.
    fn walk_named(&self, value: &str, kind: Members, depth: usize) -> Result<Pages> {
        let (name, first_key) = value.split_once(['|', '#']).unwrap_or((value, ""));
        let root = self.site.title_in(Namespace::CATEGORY, name)?;
        Ok(self.walk(&root, kind, depth, first_key))
    }

    /// Lists the members of a tree of categories, level by level. Each category is visited once, so
    /// that a loop of categories does no harm.
    fn walk(&self, root: &Title, kind: Members, depth: usize, first_key: &str) -> Pages {
        let source = self.clone();
        let mut seen = HashSet::from([root.clone()]);
        let mut queue = VecDeque::from([Pending {
            category: root.clone(),
            depth,
            first_key: first_key.to_owned(),
        }]);
        let entries = stream! {
            while let Some(Pending { category, depth, first_key }) = queue.pop_front() {
                for await entry in source.members(&category, kind, &first_key) {
                    yield entry;
                }
                if depth == 0 {
                    continue;
                }
                let subcategories = match source.all_subcategories(&category).await {
                    Ok(subcategories) => subcategories,
                    Err(error) => {
                        yield Err(error);
                        continue;
                    }
                };
                for subcategory in subcategories {
                    if seen.insert(subcategory.clone()) {
                        queue.push_back(Pending {
                            category: subcategory,
                            depth: depth - 1,
                            first_key: String::new(),
                        });
                    }
                }
            }
        };
        Pages::new(entries).unique()
    }

    /// Returns the titles of the direct subcategories, whatever this source would leave out.
    async fn all_subcategories(&self, category: &Title) -> Result<Vec<Title>> {
        let unfiltered = Source::new(&self.site).with_text(false);
        let subcategories = unfiltered.members(category, Members::Subcategories, "");
        subcategories.titles().await
    }

    /// Lists the direct members of `category`, from the sort key `first_key` on.
    fn members(&self, category: &Title, kind: Members, first_key: &str) -> Pages {
        let listing = Listing::new("categorymembers", "cm")
            .with("title", category)
            .with("type", kind.api_types());
        // Only the wiki knows how it sorts, so such a list cannot be worked out offline.
        if !first_key.is_empty() {
            return self.list_by_namespace(listing.with("startsortkeyprefix", first_key));
        }
        let link = LinkTarget::Category(category.clone());
        let listing = listing
            .mentioning(slice::from_ref(category))
            .offline(move |page| {
                kind.includes(page.title().namespace()) && page.links().contains(&link)
            });
        self.list_by_namespace(listing)
    }
}
