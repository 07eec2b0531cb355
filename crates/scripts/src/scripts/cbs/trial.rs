//! Trying a script on a dump's page, to see whether it is worth reading live.

use futures::FutureExt;
use rwb::wikitext::Title;
use rwb::{Error, Page, Result, Site};

use super::host::{Host, Write};
use super::machine::Task;

/// Fails as soon as the script would change something, or needs more than the page.
struct Rehearsal<'a> {
    site: &'a Site,
    page: &'a Page,
}

/// `site` is one that answers nothing.
pub(super) fn concerns(task: &Task, site: &Site, page: &Page) -> bool {
    task.run(&mut Rehearsal { site, page }, Some(page.title()))
        .now_or_never()
        != Some(Ok(()))
}

impl Host for Rehearsal<'_> {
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
        write
            .applied_to(&page, self.site.largest_page())?
            .map_or(Ok(()), |_| Err(Error::run("it would change")))
    }
}
