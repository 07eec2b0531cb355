//! The members of a category.

use std::collections::{HashSet, VecDeque};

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

#[derive(Clone, Copy)]
enum Members {
    Pages,
    Subcategories,
    All,
}

impl Source {
    /// Everything in `category`: pages, files and subcategories.
    pub fn category_members(&self, category: &Title) -> Pages {
        self.members(category, Members::All, "")
    }

    /// The pages and files in `category` and in its subcategories down to `depth` levels below it.
    pub fn category_pages(&self, category: &Title, depth: usize) -> Pages {
        self.walk(category.clone(), Members::Pages, depth, String::new())
    }

    /// The subcategories of `category`, and theirs down to `depth` levels further.
    pub fn subcategories(&self, category: &Title, depth: usize) -> Pages {
        self.walk(
            category.clone(),
            Members::Subcategories,
            depth,
            String::new(),
        )
    }

    fn walk_named(&self, value: &str, kind: Members, depth: usize) -> Result<Pages> {
        let (name, first_key) = value.split_once(['|', '#']).unwrap_or((value, ""));
        Ok(self.walk(
            self.site.title_in(Namespace::CATEGORY, name)?,
            kind,
            depth,
            first_key.to_owned(),
        ))
    }

    /// Level by level, and each category once, so that loops end.
    fn walk(&self, root: Title, kind: Members, depth: usize, first_key: String) -> Pages {
        let (source, titles) = (self.clone(), Source::new(&self.site).with_text(false));
        let mut seen = HashSet::from([root.clone()]);
        let mut queue = VecDeque::from([(root, 0, first_key)]);
        Pages::new(stream! {
            while let Some((category, level, first_key)) = queue.pop_front() {
                for await entry in source.members(&category, kind, &first_key) {
                    yield entry;
                }
                if level < depth {
                    match titles.members(&category, Members::Subcategories, "").titles().await {
                        Ok(below) => queue.extend(below.into_iter().filter(|title| seen.insert(title.clone())).map(|title| (title, level + 1, String::new()))),
                        Err(error) => yield Err(error),
                    }
                }
            }
        })
        .unique()
    }

    fn members(&self, category: &Title, kind: Members, first_key: &str) -> Pages {
        let (types, has_pages, has_categories) = match kind {
            Members::Pages => ("page|file", true, false),
            Members::Subcategories => ("subcat", false, true),
            Members::All => ("page|subcat|file", true, true),
        };
        let listing = Listing::new("categorymembers", "cm")
            .with("title", category)
            .with("type", types);
        if !first_key.is_empty() {
            return self.list_by_namespace(listing.with("startsortkeyprefix", first_key));
        }
        let link = LinkTarget::Category(category.clone());
        self.list_by_namespace(listing.mentioning(std::slice::from_ref(category)).offline(
            move |page| {
                (if page.title().namespace() == Namespace::CATEGORY {
                    has_categories
                } else {
                    has_pages
                }) && page.links().contains(&link)
            },
        ))
    }
}
