//! `category add`.

use rwb::wikitext::Title;
use rwb::{Bot, Job, Outcome, Page, Pages, Policy, Result, Site, Source};

use super::{MESSAGES, Options, given_or_asked};

/// Puts each page in the category.
struct Adder {
    category: Title,
    /// The page whose links name the pages, if no generator does.
    list: Option<Title>,
    sorts_by_last_name: bool,
    creates: bool,
    follows_redirects: bool,
    summary: String,
}

pub(super) async fn run(options: &Options, job: &mut Job) -> Result<()> {
    let category = options.target_category(job).await?;
    let site = job.site().await?;
    let mut list = None;
    if !job.selection().has_generators() {
        let question = "Add it to the pages that which page links to?";
        list = Some(site.title(&given_or_asked(job, None, "-page", question).await?)?);
    }
    let usual = site.translate(
        MESSAGES,
        "category-add",
        &[("category", category.link().into())],
    );
    let adder = Adder {
        category,
        list,
        sorts_by_last_name: options.person,
        creates: options.create,
        follows_redirects: options.redirect == Some(true),
        summary: options.summary_or(|| usual),
    };
    job.run_bot(adder).await
}

impl Bot for Adder {
    async fn treat_page(&self, page: &Page, site: &Site) -> Result<Outcome> {
        let page = match page.redirect_target() {
            Some(target) => site.page(&target).await?,
            None => page.clone(),
        };
        if page.is_redirect() || !(page.exists() || self.creates) {
            return Ok(Outcome::skip("it redirects to a redirect or to nothing"));
        }
        let category = &self.category;
        let document = site.scan(page.text());
        if document.categories().contains(category) || page.title() == category {
            return Ok(Outcome::skip(format!("it is already in {category}")));
        }
        let key = if self.sorts_by_last_name {
            by_last_name(page.title().text())
        } else {
            None
        };
        let text = document.with_category(page.title(), category, key.as_deref());
        Ok(page.edit(text).summary(&self.summary).into())
    }

    fn default_pages(&self, site: &Site) -> Option<Pages> {
        Some(Source::new(site).linked_from(self.list.as_ref()?))
    }

    fn policy(&self) -> Policy {
        Policy::default()
            .missing(self.creates)
            .redirects(self.follows_redirects)
    }
}

/// `Dumas, Alexandre` for `Alexandre Dumas (senior)`. A single name needs no key.
fn by_last_name(title: &str) -> Option<String> {
    let name = match title.rsplit_once(" (") {
        Some((name, _)) if title.ends_with(')') => name,
        _ => title,
    };
    let (first, last) = name.rsplit_once(' ')?;
    Some(format!("{last}, {first}"))
}
