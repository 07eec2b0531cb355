//! Cosmetic fixes, with the wiki as the judge of whether a page still looks the same.

use rwb_wikitext::Namespace;
use rwb_wikitext::{Fix, Tidier};

use crate::{Page, Result, Site};

impl Site {
    /// `text`, as the text of `page`, with the fixes of `tidier`.
    ///
    /// If `verifies`, the wiki renders the text before and after, and each fix that should keep the look and does
    /// not is left out; an export cannot. Templates and interface messages are never changed: what matters is how
    /// they look elsewhere.
    #[doc(hidden)]
    pub async fn tidy(
        &self,
        tidier: &Tidier,
        page: &Page,
        text: &str,
        verifies: bool,
    ) -> Result<String> {
        if [Namespace::TEMPLATE, Namespace::MEDIAWIKI].contains(&page.title().namespace()) {
            return Ok(text.to_owned());
        }
        let with = |fixes: &[&'static Fix]| {
            tidier.clone().with_fixes(fixes.iter().copied()).tidy(
                self.dialect(),
                page.title(),
                text,
            )
        };
        let with_all = tidier.tidy(self.dialect(), page.title(), text);
        if !verifies || with_all == text {
            return Ok(with_all);
        }
        let (unseen, mut kept): (Vec<_>, Vec<_>) = tidier.fixes().partition(|fix| fix.keeps_look());
        let mut best = with(&kept);
        let look = async |text: &str| self.backend().look(page, text).await;
        if best == with_all {
            return Ok(best);
        }
        let wanted = look(&best).await?;
        if look(&with_all).await? == wanted {
            return Ok(with_all);
        } else if look(&best).await? != wanted {
            tracing::info!(
                "{} looks different each time that it is rendered, so no fix can be checked",
                page.title()
            );
            return Ok(best);
        }
        for fix in unseen {
            let tried = with(&[kept.as_slice(), &[fix]].concat());
            if tried == best || look(&tried).await? == wanted {
                kept.push(fix);
                best = tried;
            } else {
                tracing::info!(
                    "Leaving the fix {} out of {}, since readers would see it",
                    fix.id(),
                    page.title()
                );
            }
        }
        Ok(best)
    }
}
