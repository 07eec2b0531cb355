//! This module tries a script on a dump's page, to see whether that is worth reading live.

use futures::FutureExt;
use rwb::wikitext::Title;
use rwb::{Error, Page, Result, Site};

use super::host::{Host, Write};
use super::machine::Task;

/// A `TrialHost` fails as soon as the script would change something, or needs more than the page.
struct TrialHost<'a> {
    site: &'a Site,
    page: &'a Page,
}

/// Returns whether the script may write when it runs for `page`. `site` must refuse every read.
///
/// It is false only if the script comes to its end at once, with no change and no error.
pub(super) fn may_write(task: &Task, site: &Site, page: &Page) -> bool {
    let mut host = TrialHost { site, page };
    let result = task.run(&mut host, Some(page.title())).now_or_never();
    result != Some(Ok(()))
}

impl Host for TrialHost<'_> {
    fn site(&self) -> &Site {
        self.site
    }

    async fn read(&mut self, title: &Title) -> Result<Page> {
        if title == self.page.title() {
            Ok(self.page.clone())
        } else {
            self.site.page(title).await
        }
    }

    async fn write(&mut self, name: &str, write: &Write, _: Option<String>) -> Result<()> {
        let page = self.read(&self.site.title(name)?).await?;
        match write.applied_to(&page, self.site.largest_page())? {
            Some(_) => Err(Error::run("it would change")),
            None => Ok(()),
        }
    }
}
