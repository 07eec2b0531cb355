//! The templates that say something about a file: licences, tags and neutral ones.

use std::collections::{HashMap, HashSet};
use std::slice;

use rwb::wikitext::{Language, Namespace, Template, Title};
use rwb::{Error, Listing, Page, Result, Site, Source};

use super::Options;
use crate::shared::setting;

const LICENSE_LEVELS: usize = 10;

pub(super) struct Templates {
    licenses: HashSet<Title>,
    pub neutral: Vec<Title>,
    /// Each tag's template, by its other names.
    tags: HashMap<Title, Title>,
}

impl Templates {
    pub async fn read(site: &Site, options: &Options) -> Result<Self> {
        let mut licenses = HashSet::new();
        for category in setting::titles(
            site,
            "licenses",
            Namespace::CATEGORY,
            options.licenses.as_deref().unwrap_or_default(),
        )? {
            let source = Source::new(site)
                .with_text(false)
                .namespaces([Namespace::TEMPLATE]);
            let found = source
                .category_pages(&category, LICENSE_LEVELS)
                .titles()
                .await?;
            // A slip in the name would have every file tagged.
            if found.is_empty() {
                return Err(Error::usage(format!(
                    "-licenses: {category} holds no template"
                )));
            }
            licenses.extend(found);
        }
        let neutral = site
            .aliases(&setting::titles(
                site,
                "neutral",
                Namespace::TEMPLATE,
                &options.neutral,
            )?)
            .await?
            .concat();
        let tags = [
            &options.nolicense,
            &options.nodescription,
            &options.duplicatetag,
            &options.commonstag,
        ];
        let named: Vec<Title> = tags
            .into_iter()
            .flatten()
            .filter_map(|tag| template_of(site, tag))
            .collect();
        let groups = site.aliases(&named).await?.into_iter().zip(named);
        let tags = groups
            .flat_map(|(names, tag)| names.into_iter().map(move |name| (name, tag.clone())))
            .collect();
        Ok(Self {
            licenses,
            neutral,
            tags,
        })
    }

    /// Without messages such as `{{int:filedesc}}`, and the templates of languages.
    pub fn used_on(&self, site: &Site, page: &Page) -> Vec<Title> {
        let matters = |title: &Title| {
            self.licenses.contains(title)
                || !(title.text().contains(':')
                    || Language::new(&title.text().to_lowercase()).is_some())
        };
        let document = site.scan(page.text());
        document
            .templates()
            .filter_map(Template::title)
            .filter(matters)
            .map(|title| self.tags.get(&title).cloned().unwrap_or(title))
            .collect()
    }

    /// Also through a redirect, or inside another template.
    pub async fn has_license(&self, site: &Site, page: &Page, used: &[Title]) -> Result<bool> {
        let is_one = |titles: &[Title]| titles.iter().any(|title| self.licenses.contains(title));
        let included = || {
            site.list(Listing::new("templates", "tl").about(slice::from_ref(page.title())))
                .titles()
        };
        Ok(is_one(used) || (!used.is_empty() && is_one(&included().await?)))
    }
}

pub(super) fn template_of(site: &Site, tag: &str) -> Option<Title> {
    site.scan(tag).templates().next()?.title()
}

pub(super) fn is_tagged(site: &Site, page: &Page, used: &[Title], tag: &str) -> bool {
    page.text().contains(tag) || template_of(site, tag).is_some_and(|title| used.contains(&title))
}
