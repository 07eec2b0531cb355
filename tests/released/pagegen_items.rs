//! The items of `rwb-pagegen`.

use std::fmt::Debug;
use std::path::Path;

use rwb_core::{Pages, Result, Site};
use rwb_pagegen::Source;
use rwb_wikitext::{Namespace, Title};

implements!(Source: Clone + Debug + Send + Sync + Unpin);

fn source_all_pages(this: &Source, start: &str, end: Option<&str>) -> Result<Pages> {
    Source::all_pages(this, start, end)
}

fn source_with_prefix(this: &Source, prefix: &str) -> Result<Pages> {
    Source::with_prefix(this, prefix)
}

fn source_category_members(this: &Source, category: &Title) -> Pages {
    Source::category_members(this, category)
}

fn source_category_pages(this: &Source, category: &Title, depth: usize) -> Pages {
    Source::category_pages(this, category, depth)
}

fn source_subcategories(this: &Source, category: &Title, depth: usize) -> Pages {
    Source::subcategories(this, category, depth)
}

fn source_in_dump(this: &Source, path: Option<&Path>) -> Result<Pages> {
    Source::in_dump(this, path)
}

fn source_listed_at(this: &Source, url: &str) -> Pages {
    Source::listed_at(this, url)
}

fn source_listed_in_file(this: &Source, path: &Path) -> Result<Pages> {
    Source::listed_in_file(this, path)
}

fn source_referrers(this: &Source, title: &Title) -> Pages {
    Source::referrers(this, title)
}

fn source_backlinks(this: &Source, title: &Title) -> Pages {
    Source::backlinks(this, title)
}

fn source_linked_from(this: &Source, title: &Title) -> Pages {
    Source::linked_from(this, title)
}

fn source_file_users(this: &Source, file: &Title) -> Pages {
    Source::file_users(this, file)
}

fn source_files_on(this: &Source, title: &Title) -> Pages {
    Source::files_on(this, title)
}

fn source_live_changes(this: &Source) -> Pages {
    Source::live_changes(this)
}

fn source_in_log(this: &Source, kind: &str) -> Pages {
    Source::in_log(this, kind)
}

fn source_with_ids(this: &Source, ids: &[u64]) -> Pages {
    Source::with_ids(this, ids)
}

fn source_random_pages(this: &Source) -> Pages {
    Source::random_pages(this)
}

fn source_random_redirects(this: &Source) -> Pages {
    Source::random_redirects(this)
}

fn source_recently_changed(this: &Source) -> Pages {
    Source::recently_changed(this)
}

fn source_new_pages(this: &Source) -> Pages {
    Source::new_pages(this)
}

fn source_search(this: &Source, query: &str) -> Pages {
    Source::search(this, query)
}

fn source_linking_to_url(this: &Source, url: &str) -> Pages {
    Source::linking_to_url(this, url)
}

fn source_with_property(this: &Source, name: &str) -> Pages {
    Source::with_property(this, name)
}

fn source_special_page(this: &Source, name: &str) -> Pages {
    Source::special_page(this, name)
}

fn source_transclusions(this: &Source, template: &Title) -> Pages {
    Source::transclusions(this, template)
}

fn source_edited_by(this: &Source, user: &str) -> Pages {
    Source::edited_by(this, user)
}

fn source_new(site: &Site) -> Source {
    Source::new(site)
}

fn source_namespaces(this: Source, namespaces: impl IntoIterator<Item = Namespace>) -> Source {
    Source::namespaces(this, namespaces)
}

fn source_with_text(this: Source, with_text: bool) -> Source {
    Source::with_text(this, with_text)
}

fn source_site(this: &Source) -> &Site {
    Source::site(this)
}
