//! What a wiki's pages must be after a case.

use std::collections::{BTreeMap, BTreeSet};

use serde::Deserialize;
use sha1::{Digest, Sha1};

use super::{Lists, Pages, same_items};
use crate::{Wiki, picture};

/// The keys of `expect` that speak of pages, which `expect.other` has too.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(in crate::case) struct PageExpectation {
    text: BTreeMap<String, String>,
    has: Lists,
    lacks: Lists,
    missing: Vec<String>,
    once: Lists,
    conserved: Vec<String>,
    categories: Lists,
    same_look: Vec<String>,
    picture: BTreeMap<String, String>,
    protection: Lists,
    may_change: Vec<String>,
}

impl PageExpectation {
    pub fn problems(&self, wiki: &Wiki, before: &Pages, after: &Pages) -> Vec<String> {
        let mut problems = Vec::new();
        self.check_texts(after, &mut problems);
        self.check_places(after, &mut problems);
        self.check_untouched(before, after, &mut problems);
        self.check_looks(wiki, before, after, &mut problems);
        self.check_categories(wiki, after, &mut problems);
        self.check_pictures(wiki, &mut problems);
        self.check_protection(wiki, &mut problems);
        if wiki.has_logged_out_writes() {
            problems.push("something was saved logged out".into());
        }
        problems
    }

    fn check_texts(&self, pages: &Pages, problems: &mut Vec<String>) {
        for (title, wanted) in &self.text {
            let text = pages.get(title).map(String::as_str);
            if text != Some(wanted.trim_end()) {
                problems.push(format!("{title} is {text:?}, not {wanted:?}"));
            }
        }
        for (title, parts) in &self.has {
            let text = pages.get(title);
            for part in parts {
                if !text.is_some_and(|text| text.contains(part)) {
                    problems.push(format!("{title} lacks {part:?}: {text:?}"));
                }
            }
        }
        for (title, parts) in &self.lacks {
            for part in parts {
                if pages.get(title).is_some_and(|text| text.contains(part)) {
                    problems.push(format!("{title} holds {part:?}"));
                }
            }
        }
        for title in &self.missing {
            if pages.contains_key(title) {
                problems.push(format!("{title} exists"));
            }
        }
    }

    fn check_places(&self, pages: &Pages, problems: &mut Vec<String>) {
        for (title, parts) in &self.once {
            for part in parts {
                let places = places(pages, part);
                if places != [title] {
                    problems.push(format!("{part:?} is on {places:?}, not once on {title}"));
                }
            }
        }
        for part in &self.conserved {
            let places = places(pages, part);
            if places.len() != 1 {
                problems.push(format!("{part:?} is on {places:?}, not on one page"));
            }
        }
    }

    fn check_untouched(&self, before: &Pages, after: &Pages, problems: &mut Vec<String>) {
        let named = self.named_titles();
        let titles: BTreeSet<&String> = before.keys().chain(after.keys()).collect();
        for title in titles {
            let as_copy = format!("{}@n", title.trim_end_matches(char::is_numeric));
            let is_named = named.contains(title) || named.contains(&as_copy);
            if !is_named && before.get(title) != after.get(title) {
                problems.push(format!("{title} became {:?}", after.get(title)));
            }
        }
    }

    /// Returns the pages whose text may change. Protecting a page does not change its text.
    fn named_titles(&self) -> BTreeSet<&String> {
        let mut titles = BTreeSet::new();
        titles.extend(self.text.keys());
        titles.extend(self.picture.keys());
        for lists in [&self.has, &self.lacks, &self.once, &self.categories] {
            titles.extend(lists.keys());
        }
        for list in [&self.missing, &self.same_look, &self.may_change] {
            titles.extend(list);
        }
        titles
    }

    fn check_looks(&self, wiki: &Wiki, before: &Pages, after: &Pages, problems: &mut Vec<String>) {
        for title in &self.same_look {
            let old_text = before.get(title).expect("`same_look` names no page");
            let Some(new_text) = after.get(title) else {
                problems.push(format!("{title} is gone"));
                continue;
            };
            if old_text == new_text {
                continue;
            }
            let old = wiki.look(title, old_text);
            let new = wiki.look(title, new_text);
            if old != new {
                problems.push(format!("{title} looked like {old}\nand looks like {new}"));
            }
        }
    }

    fn check_categories(&self, wiki: &Wiki, pages: &Pages, problems: &mut Vec<String>) {
        for (title, wanted) in &self.categories {
            let text = pages.get(title).map_or("", String::as_str);
            let found = categories(wiki, title, text);
            if !same_items(&found, wanted) {
                problems.push(format!("{title} is in {found:?}, not {wanted:?}"));
            }
        }
    }

    fn check_pictures(&self, wiki: &Wiki, problems: &mut Vec<String>) {
        for (title, name) in &self.picture {
            let answer =
                wiki.query(&[("titles", title), ("prop", "imageinfo"), ("iiprop", "sha1")]);
            let wanted = hex::encode(Sha1::digest(picture(name)));
            if answer["pages"][0]["imageinfo"][0]["sha1"] != wanted {
                problems.push(format!("{title} is not the picture {name:?}"));
            }
        }
    }

    fn check_protection(&self, wiki: &Wiki, problems: &mut Vec<String>) {
        for (title, wanted) in &self.protection {
            let found = protection(wiki, title);
            if !same_items(&found, wanted) {
                problems.push(format!("{title} is protected {found:?}, not {wanted:?}"));
            }
        }
    }
}

/// Returns the title of each page that holds `part`, once for each time.
fn places<'a>(pages: &'a Pages, part: &str) -> Vec<&'a String> {
    let mut titles = Vec::new();
    for (title, text) in pages {
        for _ in text.matches(part) {
            titles.push(title);
        }
    }
    titles
}

/// Returns the categories that `text` puts a page in, each as `Name` or `Name|sort key`.
fn categories(wiki: &Wiki, title: &str, text: &str) -> Vec<String> {
    let answer = wiki.api(&[
        ("action", "parse"),
        ("title", title),
        ("text", text),
        ("prop", "categories"),
    ]);
    let mut found = Vec::new();
    for category in answer["parse"]["categories"].as_array().unwrap() {
        let name = category["category"].as_str().unwrap().replace('_', " ");
        found.push(match category["sortkey"].as_str().unwrap() {
            "" => name,
            key => format!("{name}|{key}"),
        });
    }
    found
}

/// Returns a page's restrictions, each as `edit=sysop` or `edit=sysop until 2030-01-31`.
fn protection(wiki: &Wiki, title: &str) -> Vec<String> {
    let answer = wiki.query(&[
        ("titles", title),
        ("prop", "info"),
        ("inprop", "protection"),
    ]);
    let mut found = Vec::new();
    for restriction in answer["pages"][0]["protection"].as_array().unwrap() {
        let action = restriction["type"].as_str().unwrap();
        let level = restriction["level"].as_str().unwrap();
        let expiry = restriction["expiry"].as_str().unwrap();
        found.push(match expiry.split_once('T') {
            Some((day, _)) => format!("{action}={level} until {day}"),
            None => format!("{action}={level}"),
        });
    }
    found
}
