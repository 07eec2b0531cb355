//! Cosmetic fixes, with the wiki as the judge of whether a page still looks the same.

use rwb_wikitext::{Fix, Namespace, Tidier};

use super::Page;
use crate::error::Result;

impl Page {
    /// `text`, as the text of this page, with the fixes of `tidier` and no check of the result.
    ///
    /// Templates and interface messages are never changed, since what matters is how they look
    /// elsewhere. Nor is anything but wikitext.
    pub fn tidy(&self, tidier: &Tidier, text: &str) -> String {
        let is_included =
            [Namespace::TEMPLATE, Namespace::MEDIAWIKI].contains(&self.title().namespace());
        if is_included || !self.is_wikitext() {
            return text.to_owned();
        }
        tidier.tidy(self.site().dialect(), self.title(), text)
    }

    /// Does what [`tidy`](Self::tidy) does, and has the wiki render the text before and after.
    /// Each fix that should keep the look and does not is left out. An export cannot check.
    pub async fn tidy_verified(&self, tidier: &Tidier, text: &str) -> Result<String> {
        let with_all = self.tidy(tidier, text);
        if with_all == text {
            return Ok(with_all);
        }
        let (unseen, mut kept): (Vec<_>, Vec<_>) = tidier.fixes().partition(|fix| fix.keeps_look());
        let mut best = self.tidy_with(tidier, &kept, text);
        if best == with_all {
            return Ok(best);
        }
        let wanted = self.look(&best).await?;
        if self.look(&with_all).await? == wanted {
            return Ok(with_all);
        }
        let title = self.title();
        if self.look(&best).await? != wanted {
            tracing::info!(
                "{title} looks different each time that it is rendered, so no fix can be checked"
            );
            return Ok(best);
        }

        for fix in unseen {
            kept.push(fix);
            let tried = self.tidy_with(tidier, &kept, text);
            if tried == best || self.look(&tried).await? == wanted {
                best = tried;
            } else {
                kept.pop();
                tracing::info!(
                    "Leaving the fix {} out of {title}, since readers would see it",
                    fix.id()
                );
            }
        }
        Ok(best)
    }

    fn tidy_with(&self, tidier: &Tidier, fixes: &[&'static Fix], text: &str) -> String {
        self.tidy(&tidier.clone().with_fixes(fixes.iter().copied()), text)
    }

    async fn look(&self, text: &str) -> Result<Option<String>> {
        self.site().backend().look(&self.data, text).await
    }
}
