//! A script in phases: it asks the API, reads a second wiki, asks the operator, and writes groups.

use futures::TryStreamExt;
use rwb::prelude::*;
use rwb::{Job, Messages, Request, Script};

const MESSAGES: Messages = Messages::new(
    "## en\n\
     copy = Bot: copying from { $url }\n\
     credit = Copied from { $url }, whose history names the authors.\n\
     ## de\n\
     copy = Bot: kopiert von { $url }\n\
     credit = Kopiert von { $url }. Die Versionsgeschichte dort nennt die Autoren.\n",
);

/// Copy the templates that this wiki uses and lacks from a sister wiki.
#[derive(Parser)]
struct Sister {
    /// The sister wiki, as -site would name it.
    #[arg(long, value_name = "WIKI")]
    from: String,
}

impl Script for Sister {
    const TAKES_PAGES: bool = false;

    async fn run(self, job: &mut Job) -> Result<()> {
        let site = job.site().await?;
        let sister = job.open_wiki(&self.from).await?;

        let mut titles = Vec::new();
        for name in wanted_templates(&site).await? {
            titles.push(sister.title_in(Namespace::TEMPLATE, &name)?);
        }
        let mut originals = sister.pages(titles).await?;
        originals.retain(Page::exists);

        for original in &originals {
            job.print(&sister.url_of(original.title()))?;
        }
        if originals.is_empty() || !job.confirm("Does the licence allow copying these?").await? {
            return Ok(());
        }

        for original in &originals {
            let title = site.title_in(Namespace::TEMPLATE, original.title().text())?;
            let policy = Policy::default().missing(true);
            job.treat(policy, Pages::of([title]), async |page| {
                copy(original, page).await
            })
            .await?;
        }
        Ok(())
    }
}

/// The names of the templates that are used and do not exist, without their namespace.
async fn wanted_templates(site: &Site) -> Result<Vec<String>> {
    let request = Request::query()
        .with("list", "querypage")
        .with("qppage", "Wantedtemplates");
    let mut replies = site.query(request);
    let mut names = Vec::new();
    while let Some(reply) = replies.try_next().await? {
        let rows = reply["query"]["querypage"]["results"].as_array();
        for row in rows.into_iter().flatten() {
            if let Some(title) = row["title"].as_str() {
                names.push(site.title(title)?.text().to_owned());
            }
        }
    }
    Ok(names)
}

/// The copy goes with its credit on the talk page, or not at all.
async fn copy(original: &Page, page: &Page) -> Result<Outcome> {
    if page.exists() {
        return Ok(Outcome::skip("someone has created it"));
    }
    let site = page.site();
    let talk_title = site.title(&format!("Template talk:{}", page.title().text()))?;
    let talk = site.page(&talk_title).await?;

    let url = [("url", original.site().url_of(original.title()).into())];
    let summary = site.translate(MESSAGES, "copy", &url);
    let credit = site.translate(MESSAGES, "credit", &url);
    let credited = format!("{}\n\n{credit}", talk.text());
    Ok(Outcome::group([
        talk.edit(credited.trim_start()).summary(&summary),
        page.edit(original.text()).summary(&summary),
    ]))
}

fn main() -> ExitCode {
    rwb::run::<Sister>()
}
