//! This module knows the templates on a file's page: licences, the bot's tags and neutral ones.

use std::collections::{HashMap, HashSet};
use std::slice;

use rwb::wikitext::{Language, Namespace, Template, Title};
use rwb::{Error, Listing, Page, Result, Site, Source};

use super::Options;
use crate::shared::setting;

/// Licences are looked for this many levels of subcategories deep.
const LICENSE_LEVELS: usize = 10;

/// `Templates` holds the templates that the settings name, as the wiki has them.
pub(super) struct Templates {
    licenses: HashSet<Title>,
    /// These say nothing about a licence.
    neutral: Vec<Title>,
    /// This maps every name of a tag's template to the name that the settings use for it.
    tags: HashMap<Title, Title>,
}

impl Templates {
    pub async fn read(site: &Site, options: &Options) -> Result<Self> {
        let licenses = read_licenses(site, options).await?;
        let neutral = setting::titles(site, "neutral", Namespace::TEMPLATE, &options.neutral)?;
        Ok(Self {
            licenses,
            neutral: site.aliases(&neutral).await?.concat(),
            tags: read_tags(site, options).await?,
        })
    }

    pub fn is_neutral(&self, template: &Title) -> bool {
        self.neutral.contains(template)
    }

    /// Returns the templates in the page's text that may say something about the file. A tag has
    /// the name that the settings use for it.
    pub fn used_on(&self, site: &Site, page: &Page) -> Vec<Title> {
        let document = site.scan(page.text());
        let mut used = Vec::new();
        for title in document.templates().filter_map(Template::title) {
            if is_for_translation(&title) && !self.licenses.contains(&title) {
                continue;
            }
            used.push(self.tags.get(&title).cloned().unwrap_or(title));
        }
        used
    }

    /// Returns whether `page`, whose text has the templates `used`, has a licence. That may also
    /// come through a redirect, or from inside another template.
    pub async fn has_license(&self, site: &Site, page: &Page, used: &[Title]) -> Result<bool> {
        if used.is_empty() {
            return Ok(false);
        }
        if self.has_license_among(used) {
            return Ok(true);
        }
        let listing = Listing::new("templates", "tl").about(slice::from_ref(page.title()));
        let transcluded = site.list(listing).titles().await?;
        Ok(self.has_license_among(&transcluded))
    }

    fn has_license_among(&self, templates: &[Title]) -> bool {
        templates.iter().any(|title| self.licenses.contains(title))
    }
}

async fn read_licenses(site: &Site, options: &Options) -> Result<HashSet<Title>> {
    let list = options.licenses.as_deref().unwrap_or_default();
    let source = Source::new(site)
        .with_text(false)
        .namespaces([Namespace::TEMPLATE]);
    let mut licenses = HashSet::new();
    for category in setting::titles(site, "licenses", Namespace::CATEGORY, list)? {
        let pages = source.category_pages(&category, LICENSE_LEVELS);
        let found = pages.titles().await?;
        // A mistake in the category's name would have every file tagged.
        if found.is_empty() {
            return Err(Error::usage(format!(
                "-licenses: {category} holds no template"
            )));
        }
        licenses.extend(found);
    }
    Ok(licenses)
}

async fn read_tags(site: &Site, options: &Options) -> Result<HashMap<Title, Title>> {
    let tags = [
        &options.nolicense,
        &options.nodescription,
        &options.duplicatetag,
        &options.commonstag,
    ];
    let mut templates = Vec::new();
    for tag in tags.into_iter().flatten() {
        templates.extend(template_of(site, tag));
    }
    let mut by_alias = HashMap::new();
    for (template, aliases) in templates.iter().zip(site.aliases(&templates).await?) {
        for alias in aliases {
            by_alias.insert(alias, template.clone());
        }
    }
    Ok(by_alias)
}

/// Returns whether this is a message such as `{{int:filedesc}}`, or a language's template.
fn is_for_translation(template: &Title) -> bool {
    let name = template.text();
    name.contains(':') || Language::new(&name.to_lowercase()).is_some()
}

/// Returns the first template in the wikitext of `tag`.
pub(super) fn template_of(site: &Site, tag: &str) -> Option<Title> {
    site.scan(tag).templates().next()?.title()
}

/// Returns whether `page`, whose text has the templates `used`, has `tag` or the template in it.
pub(super) fn is_tagged(site: &Site, page: &Page, used: &[Title], tag: &str) -> bool {
    page.text().contains(tag) || template_of(site, tag).is_some_and(|title| used.contains(&title))
}
