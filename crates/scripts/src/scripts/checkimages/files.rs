//! This module lists the files to check.

use rwb::wikitext::{LinkTarget, Namespace, Title};
use rwb::{Error, Pages, Pattern, Result, Site, Source};

use crate::shared::setting;
use crate::shared::steering::steering_page;

// These are the options that choose the files. This is no doc comment, since clap would take that
// for the script's help.
#[derive(clap::Args)]
pub(super) struct Files {
    /// How many files to check; the newest uploads, unless others are named.
    #[arg(long, value_name = "COUNT", default_value = "80")]
    limit: usize,

    /// Pass over so many of them first.
    #[arg(
        long,
        value_name = "COUNT",
        default_value = "0",
        num_args = 0..=1,
        default_missing_value = "0"
    )]
    skip: usize,

    /// Check all files, in order from this name on.
    #[arg(
        long,
        value_name = "NAME",
        num_args = 0..=1,
        default_missing_value = "!",
        group = "source"
    )]
    start: Option<String>,

    /// Check the files in this category.
    #[arg(long, value_name = "CATEGORY", group = "source")]
    cat: Option<String>,

    /// Check the files that this page shows or links to.
    #[arg(long, value_name = "TITLE", group = "source")]
    page: Option<String>,

    /// Check the files that the text at this URL links to.
    #[arg(long, value_name = "URL", group = "source")]
    url: Option<String>,

    /// Instead of links, find the names in -page or -url with this pattern, or with its first
    /// group.
    #[arg(long, value_name = "PATTERN", value_parser = |source: &str| Pattern::new(source, "s"))]
    regex: Option<Pattern>,
}

impl Files {
    /// Returns the present titles of the files to check, each once.
    pub async fn list(&self, site: &Site) -> Result<Vec<Title>> {
        let listed = self.source_pages(site).await?;
        let files = listed
            .keep(|entry| Ok(entry.title().namespace() == Namespace::FILE))
            .unique()
            .limit(self.limit.saturating_add(self.skip));
        let titles: Vec<Title> = files.titles().await?.into_iter().skip(self.skip).collect();

        // A file may have been renamed since it was uploaded. Its first alias is its present title.
        let aliases = site.aliases(&titles).await?;
        let present = aliases
            .into_iter()
            .filter_map(|names| names.into_iter().next());
        Pages::from_titles(present.map(Ok)).unique().titles().await
    }

    /// Returns the pages that the options name, which may not all be files.
    async fn source_pages(&self, site: &Site) -> Result<Pages> {
        let source = Source::new(site)
            .with_text(false)
            .namespaces([Namespace::FILE]);
        if let Some(name) = &self.page {
            let page = steering_page(site, "page", name).await?;
            let mut lists = vec![self.named_in(site, page.text())?];
            if self.regex.is_none() {
                lists.push(source.files_on(page.title()));
            }
            return Ok(Pages::concat(lists));
        }
        if let Some(url) = &self.url {
            let text = site.fetch(url.as_str()).await?.text()?;
            return self.named_in(site, &text);
        }
        if self.regex.is_some() {
            return Err(Error::usage("-regex needs -page or -url"));
        }
        if let Some(name) = &self.start {
            return source.all_pages(name, None);
        }
        if let Some(name) = &self.cat {
            let category = setting::title(site, "cat", Namespace::CATEGORY, name)?;
            return Ok(source.category_members(&category));
        }
        Ok(source.in_log("upload"))
    }

    /// Returns the pages that `-regex` finds in `text`, or else those that it links to.
    fn named_in(&self, site: &Site, text: &str) -> Result<Pages> {
        let titles = match &self.regex {
            Some(pattern) => matching_titles(site, pattern, text)?,
            None => linked_titles(site, text),
        };
        Ok(Pages::from_titles(titles.into_iter().map(Ok)))
    }
}

fn matching_titles(site: &Site, pattern: &Pattern, text: &str) -> Result<Vec<Title>> {
    let mut titles = Vec::new();
    for name in pattern.first_groups(text)? {
        if let Ok(title) = site.title_in(Namespace::FILE, name) {
            titles.push(title);
        }
    }
    Ok(titles)
}

fn linked_titles(site: &Site, text: &str) -> Vec<Title> {
    let mut titles = Vec::new();
    for part in site.scan(text).with_rendered_tags() {
        for link in part.links() {
            if let Some(LinkTarget::File(title) | LinkTarget::Page(title)) = link.target() {
                titles.push(title);
            }
        }
    }
    titles
}
