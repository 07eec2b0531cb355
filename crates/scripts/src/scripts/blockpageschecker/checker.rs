//! This module compares the notices on one page with that page's protection.

use rwb::wikitext::{Document, Edits, Namespace, Span, Template, Title};
use rwb::{Bot, Error, Outcome, Page, Pages, Policy, Result, Site, Source};

use super::removal;

/// An action is what a page can be protected against.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Action {
    Edit,
    Move,
}

/// A level of protection tells who may still do the action.
#[derive(Clone, Copy)]
pub(super) enum Level {
    /// All but new accounts may.
    Semi,
    /// Only administrators may.
    Full,
}

/// A `NoticeList` holds the templates that announce one level of protection against one action.
pub(super) struct NoticeList {
    /// This is the name of the option that lists them.
    pub setting: &'static str,
    pub action: Action,
    pub level: Level,
    /// These are the templates and their redirects.
    pub titles: Vec<Title>,
    /// A corrected notice gets this name, as the operator wrote it.
    pub first_name: Option<String>,
}

/// The checker is the bot that removes or corrects the notices that are not true.
pub(super) struct Checker {
    pub lists: Vec<NoticeList>,
    /// The notices about these actions are checked.
    pub actions: Vec<Action>,
    pub shows: bool,
    pub summary: String,
}

/// A notice is one use of a listed template on a page.
#[derive(Clone, Copy)]
struct Notice<'a> {
    template: Template<'a>,
    /// This is the action of the first list that has the template.
    action: Action,
}

/// `Corrections` collects what is to be done to the notices on one page.
#[derive(Default)]
struct Corrections {
    renamings: Edits,
    removals: Vec<Span>,
}

impl Action {
    /// Returns MediaWiki's name for the action.
    pub fn name(self) -> &'static str {
        match self {
            Self::Edit => "edit",
            Self::Move => "move",
        }
    }
}

impl Level {
    /// Returns MediaWiki's name for the level.
    fn name(self) -> &'static str {
        match self {
            Self::Semi => "autoconfirmed",
            Self::Full => "sysop",
        }
    }
}

impl NoticeList {
    fn has(&self, template: Template<'_>) -> bool {
        template
            .title()
            .is_some_and(|title| self.titles.contains(&title))
    }

    /// Returns the name that a notice of the wrong level gets.
    fn name_for_correction(&self) -> Result<&str> {
        self.first_name.as_deref().ok_or_else(|| {
            Error::page(format!(
                "its notice is of the wrong level, and the setting {} is missing",
                self.setting
            ))
        })
    }
}

impl Bot for Checker {
    async fn treat_page(&self, page: &Page, site: &Site) -> Result<Outcome> {
        let document = site.scan(page.text());
        let notices = self.own_notices(&document, page);
        if notices.is_empty() {
            let mut outcome = Outcome::skip("its own text holds no notice that can be changed");
            if self.shows {
                outcome = outcome.printing(site.url_of(page.title()));
            }
            return Ok(outcome);
        }
        let mut corrections = Corrections::default();
        for &action in &self.actions {
            let about_action: Vec<Template<'_>> = notices
                .iter()
                .filter(|notice| notice.action == action)
                .map(|notice| notice.template)
                .collect();
            if !about_action.is_empty() {
                self.check(site, page, action, &about_action, &mut corrections)
                    .await?;
            }
        }
        let text = corrections.apply(page.text())?;
        Ok(page.edit(text).summary(&self.summary).into())
    }

    fn default_pages(&self, site: &Site) -> Option<Pages> {
        let source = Source::new(site);
        let mut transclusions = Vec::new();
        for list in &self.lists {
            if self.actions.contains(&list.action) {
                transclusions.extend(list.titles.iter().map(|title| source.transclusions(title)));
            }
        }
        Some(Pages::concat(transclusions))
    }

    fn policy(&self) -> Policy {
        Policy::default().redirects(true)
    }
}

impl Checker {
    /// Returns the notices that are about `page` itself. Those in `<onlyinclude>`, and on a
    /// template those outside `<noinclude>`, are meant for the pages that transclude it.
    fn own_notices<'a>(&self, document: &'a Document<'a>, page: &Page) -> Vec<Notice<'a>> {
        let is_template = page.title().namespace() == Namespace::TEMPLATE;
        let noinclude = document.elements("noinclude");
        let onlyinclude = document.elements("onlyinclude");
        let mut notices = Vec::new();
        for template in document.templates() {
            let is_transcluded =
                is_in(template, &onlyinclude) || (is_template && !is_in(template, &noinclude));
            if template.is_nested() || is_transcluded {
                continue;
            }
            if let Some(list) = self.lists.iter().find(|list| list.has(template)) {
                let action = list.action;
                notices.push(Notice { template, action });
            }
        }
        notices
    }

    /// Adds the corrections of those among `notices` that are wrong about `action`.
    async fn check(
        &self,
        site: &Site,
        page: &Page,
        action: Action,
        notices: &[Template<'_>],
        corrections: &mut Corrections,
    ) -> Result<()> {
        let level = site.protection(page.title(), action.name()).await?;
        let right_list = self
            .lists
            .iter()
            .find(|list| list.action == action && level.as_deref() == Some(list.level.name()));
        if level.is_some() && right_list.is_none() {
            // At a level of the wiki's own, either notice may be the one that it uses.
            return Ok(());
        }
        let mut wrong_notices = notices.to_vec();
        if let Some(list) = right_list {
            wrong_notices.retain(|&notice| !list.has(notice));
        }
        let mut has_right_notice = wrong_notices.len() < notices.len();
        for notice in wrong_notices {
            if self.is_true_otherwise(site, page, notice, action).await? {
                continue;
            }
            if let Some(list) = right_list
                && !has_right_notice
            {
                let name = list.name_for_correction()?;
                corrections.renamings.replace(notice.name_span(), name);
                has_right_notice = true;
            } else {
                corrections.removals.push(notice.span());
            }
        }
        Ok(())
    }

    /// Returns whether a notice that is wrong about `action` is listed for the other action too,
    /// and is right about that.
    async fn is_true_otherwise(
        &self,
        site: &Site,
        page: &Page,
        notice: Template<'_>,
        action: Action,
    ) -> Result<bool> {
        for list in &self.lists {
            if list.action == action || !list.has(notice) {
                continue;
            }
            let level = site.protection(page.title(), list.action.name()).await?;
            if level.as_deref() == Some(list.level.name()) {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

impl Corrections {
    fn apply(self, text: &str) -> Result<String> {
        let mut edits = self.renamings;
        for span in removal::spans(text, self.removals) {
            edits.delete(span);
        }
        Ok(edits.apply(text)?)
    }
}

/// Returns whether `template` begins in one of `spans`.
fn is_in(template: Template<'_>, spans: &[Span]) -> bool {
    let start = template.span().start;
    spans.iter().any(|span| span.contains(&start))
}
