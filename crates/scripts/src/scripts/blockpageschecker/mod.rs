//! `blockpageschecker`: keeps protection notices true.

mod removal;

use clap::Parser;
use rwb::wikitext::{Edits, Namespace, NamespaceInfo, Span, Template, Title};
use rwb::{
    Bot, Error, Job, Listing, Messages, Outcome, Page, Pages, Policy, Result, Script, Site, Source,
    parse_namespace,
};

use crate::shared::setting;

const MESSAGES: Messages = Messages::new(include_str!("messages.ftl"));

/// Remove protection notices from pages that are no longer protected, and correct those of the wrong level.
///
/// It works on every page that uses one of the notices, unless pages are named.
#[derive(Parser)]
pub(crate) struct Options {
    /// The notices for a page that new accounts cannot edit. The first of each list is the one that corrections use.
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

/// The notices for one action at one level.
struct Notices {
    setting: &'static str,
    action: &'static str,
    level: &'static str,
    /// With their redirects.
    titles: Vec<Title>,
    /// As the operator wrote it.
    usual: Option<String>,
}

struct Checker {
    notices: Vec<Notices>,
    actions: &'static [&'static str],
    shows: bool,
    summary: String,
}

impl Script for Options {
    async fn run(self, job: &mut Job) -> Result<()> {
        let lists = [
            ("semi", "edit", "autoconfirmed", &self.semi),
            ("full", "edit", "sysop", &self.full),
            ("semimove", "move", "autoconfirmed", &self.semimove),
            ("fullmove", "move", "sysop", &self.fullmove),
        ];
        let actions = &["edit", "move"][..=usize::from(self.checks_moves)];
        if let Some([(name, ..), _]) = lists
            .chunks(2)
            .take(actions.len())
            .find(|pair| pair.iter().all(|(.., list)| list.is_none()))
        {
            return Err(setting::missing(
                "blockpageschecker",
                name,
                "the templates of that protection's notices",
            ));
        }
        let (site, mut notices) = (job.site().await?, Vec::new());
        for (setting, action, level, list) in lists {
            let list = list.as_deref().unwrap_or_default();
            let titles = site
                .aliases(&setting::titles(&site, setting, Namespace::TEMPLATE, list)?)
                .await?
                .concat();
            notices.push(Notices {
                setting,
                action,
                level,
                titles,
                usual: setting::names(list).next().map(str::to_owned),
            });
        }
        let listed = [
            ("edit", &self.protectedpages),
            ("move", &self.moveprotected),
        ];
        let listed = listed
            .iter()
            .filter_map(|(action, namespace)| Some(protected(&site, action, namespace.as_ref()?)));
        let listed: Vec<Pages> = listed.collect::<Result<_>>()?;
        let summary = self
            .summary
            .unwrap_or_else(|| site.translate(MESSAGES, "protection-notices", &[]));
        job.run_bot_on(
            Checker {
                notices,
                actions,
                shows: self.show,
                summary,
            },
            |job, source, bot| {
                if listed.is_empty() {
                    job.pages(source, bot.default_pages(&site))
                } else {
                    job.selection().pages(source, Some(Pages::concat(listed)))
                }
            },
        )
        .await
    }
}

fn protected(site: &Site, action: &str, namespace: &str) -> Result<Pages> {
    let namespaces: Vec<Namespace> = match namespace {
        "" => site
            .dialect()
            .namespaces()
            .map(NamespaceInfo::id)
            .filter(|id| id.id() >= 0)
            .collect(),
        name => vec![parse_namespace(site.dialect(), name)?],
    };
    let list = |namespace| {
        site.list(
            Listing::new("allpages", "ap")
                .with("namespace", namespace)
                .with("prtype", action),
        )
    };
    Ok(Pages::concat(
        namespaces.into_iter().map(list).collect::<Vec<_>>(),
    ))
}

impl Bot for Checker {
    async fn treat_page(&self, page: &Page, site: &Site) -> Result<Outcome> {
        let document = site.scan(page.text());
        // What a template holds outside <noinclude> is meant for the pages that use it.
        let own: Option<Vec<Span>> = (page.title().namespace() == Namespace::TEMPLATE)
            .then(|| document.elements("noinclude"));
        let passed_on = document.elements("onlyinclude");
        let is_own = |used: &Template<'_>| {
            !used.is_nested()
                && !passed_on
                    .iter()
                    .any(|span| span.contains(&used.span().start))
                && own
                    .as_ref()
                    .is_none_or(|own| own.iter().any(|span| span.contains(&used.span().start)))
        };
        let kind_of = |used: Template<'_>| {
            used.title().and_then(|title| {
                self.notices
                    .iter()
                    .find(|kind| kind.titles.contains(&title))
            })
        };
        let found: Vec<(Template<'_>, &Notices)> = document
            .templates()
            .filter(is_own)
            .filter_map(|used| Some((used, kind_of(used)?)))
            .collect();
        if found.is_empty() {
            let outcome = Outcome::skip("its own text holds no notice that can be changed");
            return Ok(if self.shows {
                outcome.printing(site.url_of(page.title()))
            } else {
                outcome
            });
        }
        let (mut edits, mut stale) = (Edits::new(), Vec::new());
        for &action in self.actions {
            let about: Vec<_> = found
                .iter()
                .filter(|(_, kind)| kind.action == action)
                .collect();
            let level = if about.is_empty() {
                None
            } else {
                site.protection(page.title(), action).await?
            };
            let right = self
                .notices
                .iter()
                .find(|kind| kind.action == action && Some(kind.level) == level.as_deref());
            let is_right = |used: &Template<'_>| {
                right
                    .zip(used.title())
                    .is_some_and(|(right, title)| right.titles.contains(&title))
            };
            let mut is_told = about.iter().any(|(used, _)| is_right(used));
            // At a level of the wiki's own, either notice may be the one that it uses.
            for (used, _) in about
                .iter()
                .filter(|(used, _)| !is_right(used) && right.is_some() == level.is_some())
            {
                if self.is_true_otherwise(site, page, *used, action).await? {
                    continue;
                }
                match right.filter(|_| !std::mem::replace(&mut is_told, true)) {
                    Some(Notices {
                        usual: Some(name), ..
                    }) => edits.replace(used.name_span(), name),
                    Some(right) => {
                        return Err(Error::page(format!(
                            "its notice is of the wrong level, and the setting {} is missing",
                            right.setting
                        )));
                    }
                    None => stale.push(used.span()),
                }
            }
        }
        for span in removal::spans(page.text(), stale) {
            edits.delete(span);
        }
        Ok(page
            .edit(edits.apply(page.text())?)
            .summary(&self.summary)
            .into())
    }

    fn default_pages(&self, site: &Site) -> Option<Pages> {
        let users = self
            .notices
            .iter()
            .filter(|kind| self.actions.contains(&kind.action))
            .flat_map(|kind| &kind.titles)
            .map(|title| Source::new(site).transclusions(title));
        Some(Pages::concat(users.collect::<Vec<_>>()))
    }

    fn policy(&self) -> Policy {
        Policy::default().redirects(true)
    }
}

impl Checker {
    /// Whether a notice that is wrong about `action` is listed for the other too, and is right about that.
    async fn is_true_otherwise(
        &self,
        site: &Site,
        page: &Page,
        used: Template<'_>,
        action: &str,
    ) -> Result<bool> {
        let lists_it = |kind: &&Notices| {
            kind.action != action
                && used
                    .title()
                    .is_some_and(|title| kind.titles.contains(&title))
        };
        for kind in self.notices.iter().filter(lists_it) {
            if site.protection(page.title(), kind.action).await?.as_deref() == Some(kind.level) {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
