//! `category listify`.

use rwb_core::{Error, Page, Pages, Policy, Result, Site};
use rwb_wikitext::{Namespace, Title};

use super::{Options, given_or_asked};
use crate::job::Job;

pub(super) async fn run(options: &Options, job: &mut Job) -> Result<()> {
    let category = options.source_category(job).await?;
    let name = given_or_asked(
        job,
        options.to.as_deref(),
        "-to",
        "On which page should the list be saved?",
    )
    .await?;
    let (site, source) = (job.site().await?, job.source().await?.with_text(false));
    let target = site
        .title(&name)
        .map_err(|error| Error::usage(format!("-to: {error}")))?;
    let members = options.recurse.map_or_else(
        || source.category_members(&category),
        |depth| source.category_pages(&category, depth),
    );
    let mut titles = job
        .selection
        .pages(&source, Some(members))?
        .titles()
        .await?;
    titles.sort();
    let list = titles
        .iter()
        .map(|title| line(options, &site, title))
        .collect::<Vec<_>>()
        .join("\n");
    let summary = options.summary_or(|| {
        site.summary(
            "category-listify",
            &[
                ("category", category.link().into()),
                ("count", titles.len().into()),
            ],
        )
    });
    let treat = async |page: &Page| {
        if titles.is_empty() {
            return Err(Error::page(format!("{category} has no members to list")));
        } else if page.exists() && !options.append && !options.overwrite {
            return Err(Error::page("it exists; give -append or -overwrite"));
        }
        let document = site.scan(if options.append { page.text() } else { "" });
        let (before, after) = document.text().split_at(
            document.text()[..document.footer_start().min(document.visible_end())]
                .trim_ascii_end()
                .len(),
        );
        let gap = if before.is_empty() { "" } else { "\n" };
        Ok(page
            .edit(format!(
                "{before}{gap}{list}{}{after}",
                if after.starts_with('\n') { "" } else { "\n" }
            ))
            .summary(&summary)
            .into())
    };
    job.runner()
        .await?
        .run_with(
            Policy::default().missing(true),
            Pages::from_titles([Ok(target)]),
            treat,
        )
        .await
        .map(drop)
}

fn line(options: &Options, site: &Site, title: &Title) -> String {
    let link = if options.showimages && title.namespace() == Namespace::FILE {
        format!("[[{title}]]")
    } else {
        title.link()
    };
    let talk = site
        .dialect()
        .talk_page(title)
        .filter(|talk| options.talkpages && talk != title);
    let talk = talk
        .map(|talk| format!(" -- [[{talk}|{}]]", site.summary("talk", &[])))
        .unwrap_or_default();
    format!("{} {link}{talk}", options.prefix)
}
