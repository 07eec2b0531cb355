//! `blockpageschecker` keeps the notices about a page's protection true.

mod checker;
mod removal;

use clap::Parser;
use rwb::wikitext::{Namespace, NamespaceInfo};
use rwb::{Bot, Job, Listing, Messages, Pages, Result, Script, Site, parse_namespace};

use self::checker::{Action, Checker, Level, NoticeList};
use crate::shared::setting;

const MESSAGES: Messages = Messages::new(include_str!("messages.ftl"));

/// Remove protection notices from pages that are no longer protected, and correct those of the
/// wrong level.
///
/// It works on every page that uses one of the notices, unless pages are named.
#[derive(Parser)]
pub(crate) struct Options {
    /// The notices for a page that new accounts cannot edit. The first of each list is the one that
    /// corrections use.
    #[arg(long, value_name = "LIST")]
    semi: Option<String>,

    /// The notices for a page that only administrators can edit.
    #[arg(long, value_name = "LIST")]
    full: Option<String>,

    /// The notices for a page that new accounts cannot move.
    #[arg(long, value_name = "LIST")]
    semimove: Option<String>,

    /// The notices for a page that only administrators can move.
    #[arg(long, value_name = "LIST")]
    fullmove: Option<String>,

    /// Check the notices about moving too.
    #[arg(long = "move")]
    checks_moves: bool,

    /// Work on the pages that are protected against editing, in one namespace or in all.
    #[arg(long, value_name = "NAMESPACE", num_args = 0..=1, default_missing_value = "")]
    protectedpages: Option<String>,

    /// Work on the pages that are protected against moving, likewise.
    #[arg(long, value_name = "NAMESPACE", num_args = 0..=1, default_missing_value = "")]
    moveprotected: Option<String>,

    /// Print the address of each page whose own text holds no notice that can be changed.
    #[arg(long)]
    show: bool,

    /// The edit summary.
    #[arg(long, value_name = "TEXT")]
    summary: Option<String>,
}

impl Script for Options {
    async fn run(self, job: &mut Job) -> Result<()> {
        self.check_settings()?;
        let site = job.site().await?;
        let lists = self.notice_lists(&site).await?;
        let protected = self.protected_pages(&site)?;
        let mut actions = vec![Action::Edit];
        if self.checks_moves {
            actions.push(Action::Move);
        }
        let checker = Checker {
            lists,
            actions,
            shows: self.show,
            summary: self
                .summary
                .unwrap_or_else(|| site.translate(MESSAGES, "protection-notices", &[])),
        };
        job.run_bot_on(checker, |job, source, checker| match protected {
            Some(pages) => job.selection().pages(source, Some(pages)),
            None => job.pages(source, checker.default_pages(&site)),
        })
        .await
    }
}

impl Options {
    /// Fails if an action is to be checked and no notice about it is named.
    fn check_settings(&self) -> Result<()> {
        let missing = if self.semi.is_none() && self.full.is_none() {
            "semi"
        } else if self.checks_moves && self.semimove.is_none() && self.fullmove.is_none() {
            "semimove"
        } else {
            return Ok(());
        };
        let what = "the templates of that protection's notices";
        Err(setting::missing("blockpageschecker", missing, what))
    }

    async fn notice_lists(&self, site: &Site) -> Result<Vec<NoticeList>> {
        let mut lists = Vec::new();
        for (setting, action, level, value) in [
            ("semi", Action::Edit, Level::Semi, &self.semi),
            ("full", Action::Edit, Level::Full, &self.full),
            ("semimove", Action::Move, Level::Semi, &self.semimove),
            ("fullmove", Action::Move, Level::Full, &self.fullmove),
        ] {
            let value = value.as_deref().unwrap_or_default();
            let titles = setting::titles(site, setting, Namespace::TEMPLATE, value)?;
            lists.push(NoticeList {
                setting,
                action,
                level,
                titles: site.aliases(&titles).await?.concat(),
                first_name: setting::names(value).next().map(str::to_owned),
            });
        }
        Ok(lists)
    }

    /// Returns the pages that `-protectedpages` and `-moveprotected` ask for, if either is given.
    fn protected_pages(&self, site: &Site) -> Result<Option<Pages>> {
        let mut lists = Vec::new();
        if let Some(namespace) = &self.protectedpages {
            lists.push(protected_against(site, Action::Edit, namespace)?);
        }
        if let Some(namespace) = &self.moveprotected {
            lists.push(protected_against(site, Action::Move, namespace)?);
        }
        if lists.is_empty() {
            return Ok(None);
        }
        Ok(Some(Pages::concat(lists)))
    }
}

/// Lists the pages that are protected against `action`, in one namespace or, for an empty name, in
/// all.
fn protected_against(site: &Site, action: Action, namespace_name: &str) -> Result<Pages> {
    let namespaces: Vec<Namespace> = if namespace_name.is_empty() {
        let all = site.dialect().namespaces().map(NamespaceInfo::id);
        // `Special` and `Media` have negative numbers, and no pages.
        all.filter(|namespace| namespace.id() >= 0).collect()
    } else {
        vec![parse_namespace(site.dialect(), namespace_name)?]
    };
    let mut lists = Vec::new();
    for namespace in namespaces {
        let listing = Listing::new("allpages", "ap")
            .with("namespace", namespace)
            .with("prtype", action.name());
        lists.push(site.list(listing));
    }
    Ok(Pages::concat(lists))
}
