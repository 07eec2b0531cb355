//! `category move` and `category remove`.
//!
//! The category's page moves first and leaves a redirect, then the members, and the redirect goes
//! last. Each step looks at what is there, so a run that was cut short finishes when it is run again.

use futures::future::try_join_all;
use rwb::wikitext::{Namespace, Title};
use rwb::{Error, Job, Page, Pages, Report, Result, Site, Source, read_text_file};

use super::banner::Banners;
use super::members::{members_left, report_stuck};
use super::pair::{Pair, check_together};
use super::{Action, Options, batch, history};
use crate::shared::redirects::{RedirectTemplate, category_named};
use crate::shared::refiler::{Refiler, usual_summary};
use crate::shared::setting;
use crate::shared::steering::is_open_to_anyone;
use crate::shared::summary::citing;

/// What all the moves of one run have in common.
pub(super) struct Context<'a> {
    pub site: Site,
    pub options: &'a Options,
    pub redirects: RedirectTemplate,
    pub banners: Banners,
    /// Whether the options pick only some of the members.
    pub is_partial: bool,
}

/// One category that is being moved or removed.
pub(super) struct Renaming<'a> {
    pub context: &'a Context<'a>,
    pub pair: &'a Pair,
    /// The category whose page this one's becomes.
    pub heir: Option<&'a Title>,
}

/// A category's page and its talk page, as they are now.
pub(super) struct CategoryPages {
    pub page: Page,
    pub talk: Option<Page>,
}

pub(super) async fn run(options: &Options, job: &mut Job) -> Result<()> {
    let pairs = read_pairs(options, job).await?;
    check_together(&pairs)?;
    let context = Context::load(options, job).await?;
    let renamings = context.renamings(&pairs);
    try_join_all(renamings.iter().map(Renaming::check)).await?;
    let members = members(options, job, &pairs).await?;

    for renaming in &renamings {
        renaming.move_page(job).await?;
        if options.hist
            && let Some(target) = renaming.pair.targets.first()
        {
            history::post(job, &renaming.pair.old, target).await?;
        }
    }
    let report = job.run(&refiler(options, &pairs), members).await?;
    for renaming in &renamings {
        finish(job, renaming, &pairs, &report).await?;
    }
    if job.pages_read() == 0 {
        tracing::warn!("found no member and no page to move; are the names spelt right?");
    }
    Ok(())
}

async fn read_pairs(options: &Options, job: &mut Job) -> Result<Vec<Pair>> {
    if options.action == Action::Remove {
        return Ok(vec![Pair::new(
            options.source_category(job).await?,
            Vec::new(),
            "-from",
        )]);
    }
    if let Some(path) = &options.pairsfile {
        let text = read_text_file(path)?;
        return batch::parse(&job.site().await?, &text, &path.display().to_string());
    }
    if let Some(name) = &options.pairspage {
        let site = job.site().await?;
        let page = site
            .page(&setting::title(&site, "pairspage", Namespace::MAIN, name)?)
            .await?;
        if is_open_to_anyone(&site, page.title()).await? {
            return Err(Error::usage(
                "it is not edit-protected, so anyone could have added a move",
            )
            .at(page.title()));
        }
        return batch::parse(&site, page.text(), &page.title().to_string());
    }
    let old = options.source_category(job).await?;
    Ok(vec![Pair::new(
        old,
        vec![options.target_category(job).await?],
        "-to",
    )])
}

/// The members that the options pick. They are listed only when they are read.
async fn members(options: &Options, job: &mut Job, pairs: &[Pair]) -> Result<Pages> {
    let source = job.source().await?;
    let members = if job.selection().has_generators() {
        let titles = Source::new(source.site()).with_text(false);
        job.selection()
            .pages(&source, None)?
            .intersect(all_members(&titles, pairs))
    } else {
        job.selection()
            .pages(&source, Some(all_members(&source, pairs)))?
    };
    let pattern = options.title_pattern.clone();
    let leaves_subcategories = options.pagesonly;
    Ok(members.keep(move |entry| match &pattern {
        _ if leaves_subcategories && entry.title().namespace() == Namespace::CATEGORY => Ok(false),
        Some(pattern) => pattern.is_match(&entry.title().to_string()),
        None => Ok(true),
    }))
}

fn all_members(source: &Source, pairs: &[Pair]) -> Pages {
    let lists: Vec<Pages> = pairs
        .iter()
        .map(|pair| source.category_members(&pair.old))
        .collect();
    Pages::union(lists)
}

fn refiler(options: &Options, pairs: &[Pair]) -> Refiler {
    let discussions = pairs
        .iter()
        .filter_map(|pair| Some((pair.old.clone(), pair.discussion.clone()?)));
    Refiler {
        discussions: discussions.collect(),
        keys: options.sort_keys(),
        summary: options.summary.clone(),
        asks: false,
        ..Refiler::new(
            pairs
                .iter()
                .map(|pair| (pair.old.clone(), pair.targets.clone())),
        )
    }
}

/// Sees who is left in the old category, and settles what becomes of its name.
async fn finish(
    job: &mut Job,
    renaming: &Renaming<'_>,
    pairs: &[Pair],
    report: &Report,
) -> Result<()> {
    let old = &renaming.pair.old;
    let left = members_left(job, old, pairs, report).await?;
    if !renaming.context.is_partial {
        report_stuck(job, old, &left, report).await?;
    }
    if left.is_empty() && job.simulates() && report.changed() > 0 {
        tracing::info!(
            "Only the wiki can tell whether a template also keeps an edited page in {old}"
        );
    }
    renaming.settle_old_name(job, left.is_empty()).await
}

impl<'a> Context<'a> {
    async fn load(options: &'a Options, job: &mut Job) -> Result<Self> {
        let site = job.site().await?;
        let template = setting::title(
            &site,
            "redirecttemplate",
            Namespace::TEMPLATE,
            &options.redirecttemplate,
        )?;
        Ok(Self {
            redirects: RedirectTemplate::load(&site, template).await?,
            banners: Banners::load(&site, options).await?,
            is_partial: !job.selection().is_empty()
                || options.title_pattern.is_some()
                || options.pagesonly,
            site,
            options,
        })
    }

    /// Of several categories that are merged into one, the first gives it its page.
    fn renamings(&'a self, pairs: &'a [Pair]) -> Vec<Renaming<'a>> {
        let mut renamings: Vec<Renaming<'_>> = Vec::new();
        for pair in pairs {
            let target = pair.only_target();
            let is_taken = renamings.iter().any(|earlier| earlier.heir == target);
            let heir = if is_taken || self.is_partial {
                None
            } else {
                target
            };
            renamings.push(Renaming {
                context: self,
                pair,
                heir,
            });
        }
        renamings
    }

    pub async fn read(&self, category: &Title) -> Result<CategoryPages> {
        let talk = self.site.dialect().talk_page(category);
        let (page, mut talk) = futures::try_join!(self.site.page(category), self.site.pages(talk))?;
        Ok(CategoryPages {
            page,
            talk: talk.pop(),
        })
    }

    /// Whether `page` is a redirect to `title`, or the soft one that some wikis leave after moving
    /// a category, whichever template they use for that.
    pub fn leads_to(&self, page: &Page, title: &Title) -> bool {
        if page.redirect_target().as_ref() == Some(title) {
            return true;
        }
        let document = self.site.scan(page.text());
        let Some(call) = document.templates().next() else {
            return false;
        };
        let named = call
            .parameter("1")
            .and_then(|name| category_named(&self.site, &name.value()));
        call.span().len() == page.text().trim().len() && named.as_ref() == Some(title)
    }
}

impl Renaming<'_> {
    /// The summary of its changes to other pages than the members.
    pub fn summary(&self) -> String {
        self.with_discussion(&self.context.options.summary_or(|| self.usual_summary()))
    }

    pub fn usual_summary(&self) -> String {
        usual_summary(
            &self.context.site,
            std::slice::from_ref(&self.pair.old),
            &self.pair.targets,
        )
    }

    pub fn with_discussion(&self, summary: &str) -> String {
        citing(summary, &self.pair.discussion)
    }

    /// The old category's own page, for the job to treat.
    pub fn old_page(&self) -> Pages {
        Pages::of([self.pair.old.clone()])
    }
}
