//! Which files to check.

use rwb::wikitext::{Document, LinkTarget, Namespace, Title};
use rwb::{Error, Pages, Pattern, Result, Site, Source};

use crate::shared::setting;
use crate::shared::steering::steering_page;

#[derive(clap::Args)]
pub(super) struct Files {
    /// How many files to check; the newest uploads, unless others are named.
    #[arg(long, value_name = "COUNT", default_value = "80")]
    limit: usize,

    /// Pass over so many of them first.
    #[arg(long, value_name = "COUNT", default_value = "0", num_args = 0..=1, default_missing_value = "0")]
    skip: usize,

    /// Check all files, in order from this name on.
    #[arg(long, value_name = "NAME", num_args = 0..=1, default_missing_value = "!", group = "source")]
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

    /// Instead of links, find the names in -page or -url with this pattern, or with its first group.
    #[arg(long, value_name = "PATTERN", value_parser = |source: &str| Pattern::new(source, "s"))]
    regex: Option<Pattern>,
}

impl Files {
    pub async fn list(&self, site: &Site) -> Result<Vec<Title>> {
        let source = Source::new(site)
            .with_text(false)
            .namespaces([Namespace::FILE]);
        let pages = match self {
            Self {
                page: Some(name),
                regex,
                ..
            } => {
                let page = steering_page(site, "page", name).await?;
                let shown = regex.is_none().then(|| source.files_on(page.title()));
                Pages::concat([self.named_in(site, page.text())?].into_iter().chain(shown))
            }
            Self { url: Some(url), .. } => {
                self.named_in(site, &site.fetch(url.as_str()).await?.text()?)?
            }
            Self { regex: Some(_), .. } => return Err(Error::usage("-regex needs -page or -url")),
            Self {
                start: Some(name), ..
            } => source.all_pages(name, None)?,
            Self {
                cat: Some(name), ..
            } => source.category_members(&setting::title(site, "cat", Namespace::CATEGORY, name)?),
            _ => source.in_log("upload"),
        };
        let files = pages
            .keep(|entry| Ok(entry.title().namespace() == Namespace::FILE))
            .unique();
        let titles: Vec<Title> = files
            .limit(self.limit.saturating_add(self.skip))
            .titles()
            .await?
            .into_iter()
            .skip(self.skip)
            .collect();
        // A file may have been renamed since it was uploaded.
        let current = site
            .aliases(&titles)
            .await?
            .into_iter()
            .filter_map(|names| names.into_iter().next());
        Pages::from_titles(current.map(Ok)).unique().titles().await
    }

    fn named_in(&self, site: &Site, text: &str) -> Result<Pages> {
        let linked = |link: rwb::wikitext::Link<'_>| match link.target()? {
            LinkTarget::File(title) | LinkTarget::Page(title) => Some(title),
            _ => None,
        };
        let titles: Vec<Title> = match &self.regex {
            Some(pattern) => pattern
                .first_groups(text)?
                .into_iter()
                .filter_map(|name| site.title_in(Namespace::FILE, name).ok())
                .collect(),
            None => site
                .scan(text)
                .with_rendered_tags()
                .iter()
                .flat_map(Document::links)
                .filter_map(linked)
                .collect(),
        };
        Ok(Pages::from_titles(titles.into_iter().map(Ok)))
    }
}
