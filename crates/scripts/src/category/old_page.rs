//! What becomes of a moved or removed category's own page and its talk page.

use futures::future::try_join_all;
use rwb_core::internal::Runner;
use rwb_core::{Change, Error, Outcome, Page, Pages, Policy, Result, Site};
use rwb_wikitext::{Namespace, Template, Title};

use super::batch::Pair;
use super::{Options, history};
use crate::summary::links;

pub(super) struct OldPage<'a> {
    options: &'a Options,
    pub pair: &'a Pair,
    site: Site,
    /// The category whose page this one's becomes.
    heir: Option<&'a Title>,
    is_partial: bool,
}

/// A category's page and its talk page, as they are now.
struct Both {
    page: Page,
    talk: Option<Page>,
}

impl<'a> OldPage<'a> {
    /// Refuses the whole batch, before any write, if one of its moves cannot be right.
    pub async fn read_all(
        site: &Site,
        options: &'a Options,
        pairs: &'a [Pair],
        is_partial: bool,
    ) -> Result<Vec<Self>> {
        let soft_redirects = site
            .aliases(&[site.title_in(Namespace::TEMPLATE, "Category redirect")?])
            .await?
            .concat();
        let old_page = |(index, pair): (usize, &'a Pair)| {
            // Of several categories that are merged into one, the first gives it its page.
            let is_first = |target: &&Title| {
                pairs[..index]
                    .iter()
                    .all(|earlier| earlier.targets != [(*target).clone()])
            };
            let heir = pair
                .targets
                .first()
                .filter(|_| pair.targets.len() == 1 && !is_partial)
                .filter(is_first);
            Self {
                options,
                pair,
                site: site.clone(),
                heir,
                is_partial,
            }
        };
        let all: Vec<Self> = pairs.iter().enumerate().map(old_page).collect();
        try_join_all(all.iter().map(|old| old.check(&soft_redirects))).await?;
        Ok(all)
    }

    async fn check(&self, soft_redirects: &[Title]) -> Result<()> {
        let refuse = |reason: String| Err(Error::usage(reason).at(&self.pair.place));
        let (targets, moves) =
            futures::try_join!(self.site.pages(self.pair.targets.clone()), self.moves())?;
        for target in targets {
            let is_soft = self
                .site
                .scan(target.text())
                .templates()
                .filter_map(Template::title)
                .any(|used| soft_redirects.contains(&used));
            // A move back to the old name replaces the redirect that the first move left.
            let is_way_back = self.heir.is_some() && self.leads_to(&target, &self.pair.old);
            if is_soft || (target.is_redirect() && !is_way_back) {
                return refuse(format!(
                    "{} is a redirected category; name the one that it leads to",
                    target.title()
                ));
            }
        }
        match moves {
            Err(reason) if self.options.mvtogether => refuse(format!("{reason}, and -mvtogether was given")),
            Ok(moves)
                if !moves.is_empty()
                    && self.site.account().is_some_and(|account| !account.has_right("move-categorypages")) =>
            {
                refuse(
                    "the account lacks the right move-categorypages, and a copy of the page would lose its history"
                        .to_owned(),
                )
            }
            _ => Ok(()),
        }
    }

    /// Gives the page's new title if it was moved.
    pub async fn move_page(&self, runner: &mut Runner) -> Result<Option<Title>> {
        let moves = self.moves().await?;
        let moved_to = self
            .heir
            .filter(|_| moves.as_ref().is_ok_and(|moves| !moves.is_empty()))
            .cloned();
        match moves {
            Ok(moves) if moves.is_empty() => {}
            Ok(_) => {
                let treat =
                    async |_: &Page| Ok(Outcome::group(self.moves().await?.unwrap_or_default()));
                let report = runner
                    .run_with(any_page().asks(false), self.only_this(), treat)
                    .await?;
                if !report.has_changed(&self.pair.old) {
                    return Err(Error::run(format!(
                        "{} was not moved, so its members stay",
                        self.pair.old
                    )));
                }
            }
            Err(reason) => {
                tracing::info!("Leaving the page {} where it is: {reason}", self.pair.old)
            }
        }
        if let Some(target) = self.pair.targets.first().filter(|_| self.options.hist) {
            history::post(runner, &self.pair.old, target).await?;
        }
        Ok(moved_to)
    }

    /// The moves that are still to be made, or why the page cannot be moved.
    async fn moves(&self) -> Result<Result<Vec<Change>, String>> {
        let Some(heir) = self.heir else {
            return Ok(Ok(Vec::new()));
        };
        let (old, new) = futures::try_join!(self.read(&self.pair.old), self.read(heir))?;
        let reason = self.options.summary_or(|| self.usual_summary());
        let is_free = |to: &Page, from: &Page| !to.exists() || self.leads_to(to, from.title());
        let talk = old
            .talk
            .zip(new.talk)
            .filter(|(from, _)| from.exists() && !from.is_redirect());
        let talk_move = talk
            .as_ref()
            .filter(|(from, to)| is_free(to, from))
            .map(|(from, to)| from.move_to(to.title().clone(), &reason).into());
        Ok(if self.leads_to(&old.page, heir) {
            Ok(Vec::from_iter(talk_move))
        } else if !old.page.exists() || old.page.is_redirect() {
            Ok(Vec::new())
        } else if !is_free(&new.page, &old.page) {
            Err(format!("{heir} exists"))
        } else if talk.is_some() && talk_move.is_none() && !self.options.allowsplit {
            Err(format!(
                "the talk page of {heir} exists, and -allowsplit was not given"
            ))
        } else {
            Ok([old.page.move_to(heir.clone(), reason).into()]
                .into_iter()
                .chain(talk_move)
                .collect())
        })
    }

    /// Deletes the page of a category that is empty. One that is not points its readers to the new name.
    /// `promised` are the pages that a simulation has shown being moved into place.
    pub async fn finish(
        &self,
        runner: &mut Runner,
        is_empty: bool,
        promised: &[Title],
    ) -> Result<()> {
        let Both { page, .. } = self.read(&self.pair.old).await?;
        let was_moved_in_show = self.heir.is_some_and(|heir| promised.contains(heir));
        let has_successor = self
            .site
            .pages(self.pair.targets.clone())
            .await?
            .iter()
            .all(|target| target.exists() || promised.contains(target.title()));
        if !page.exists()
            || (!is_empty && (self.is_partial || page.is_redirect() || was_moved_in_show))
            || (is_empty && self.options.nodelete)
        {
            return Ok(());
        } else if !has_successor {
            tracing::info!(
                "Keeping {}, since its text is on no new category's page",
                self.pair.old
            );
            return Ok(());
        } else if is_empty
            && self
                .site
                .account()
                .is_some_and(|account| !account.has_right("delete"))
        {
            tracing::info!(
                "{} is empty, and an administrator can delete it",
                self.pair.old
            );
            return Ok(());
        }
        let treat = async |page: &Page| {
            if is_empty {
                self.deletion(was_moved_in_show).await
            } else {
                Ok(self.redirection(page))
            }
        };
        runner
            .run_with(
                any_page().asks(is_empty && !self.options.batch),
                self.only_this(),
                treat,
            )
            .await
            .map(drop)
    }

    async fn deletion(&self, was_moved_in_show: bool) -> Result<Outcome> {
        let Both { page, talk } = self.read(&self.pair.old).await?;
        let usual = || {
            if self.pair.targets.is_empty() {
                self.site.summary("category-emptied", &[])
            } else {
                self.usual_summary()
            }
        };
        let reason = if self.options.nodelsum {
            usual()
        } else {
            self.options.summary_or(usual)
        };
        let talk_moves =
            was_moved_in_show && self.moves().await?.is_ok_and(|moves| moves.len() > 1);
        let is_left_by_a_move = |talk: &Page| {
            talk.is_redirect() && talk.revision().is_some_and(|only| only.parent().is_none())
        };
        // A discussion that did not move with the page is kept.
        let talk = talk
            .filter(|talk| self.pair.targets.is_empty() || is_left_by_a_move(talk) || talk_moves);
        Ok(Outcome::group(
            [page].iter().chain(&talk).map(|page| page.delete(&reason)),
        ))
    }

    fn redirection(&self, page: &Page) -> Outcome {
        let ([target], Some(word)) = (
            self.pair.targets.as_slice(),
            self.site.dialect().magic_word("redirect").first(),
        ) else {
            return Outcome::unchanged();
        };
        page.edit(format!("{word} {}", target.link()))
            .summary(self.options.summary_or(|| self.usual_summary()))
            .into()
    }

    /// Whether `page` is a redirect to `title`, or the soft one that some wikis leave after moving a category.
    fn leads_to(&self, page: &Page, title: &Title) -> bool {
        let document = self.site.scan(page.text());
        let names_it = |template: Template<'_>| {
            template.parameter("1").is_some_and(|name| {
                super::category(&self.site, &name.value()).as_ref() == Ok(title)
            })
        };
        let is_all_of_it =
            |template: &Template<'_>| template.span().len() == page.text().trim().len();
        document.redirect_target().as_ref() == Some(title)
            || document
                .templates()
                .next()
                .filter(is_all_of_it)
                .is_some_and(names_it)
    }

    async fn read(&self, category: &Title) -> Result<Both> {
        let talk = async {
            futures::future::OptionFuture::from(
                self.site
                    .dialect()
                    .talk_page(category)
                    .map(async |talk| self.site.page(&talk).await),
            )
            .await
            .transpose()
        };
        let (page, talk) = futures::try_join!(self.site.page(category), talk)?;
        Ok(Both { page, talk })
    }

    fn usual_summary(&self) -> String {
        self.site.summary(
            "category-move",
            &[
                ("old", self.pair.old.link().into()),
                ("new", links(&self.pair.targets).into()),
            ],
        )
    }

    fn only_this(&self) -> Pages {
        Pages::from_titles([Ok(self.pair.old.clone())])
    }
}

fn any_page() -> Policy {
    Policy::default().redirects(true)
}
