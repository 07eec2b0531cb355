//! `category listify`.

use rwb::wikitext::{Namespace, Title};
use rwb::{Error, Job, Page, Pages, Policy, Result, Site};

use super::{MESSAGES, Options, given_or_asked};
use crate::shared::setting;

pub(super) async fn run(options: &Options, job: &mut Job) -> Result<()> {
    let category = options.source_category(job).await?;
    let name = given_or_asked(
        job,
        options.to.as_deref(),
        "-to",
        "On which page should the list be saved?",
    )
    .await?;
    let site = job.site().await?;
    let target = setting::title(&site, "to", Namespace::MAIN, &name)?;

    let source = job.source().await?.with_text(false);
    let members = match options.recurse {
        Some(depth) => source.category_pages(&category, depth),
        None => source.category_members(&category),
    };
    let mut titles = job
        .selection()
        .pages(&source, Some(members))?
        .titles()
        .await?;
    titles.sort();
    let lines: Vec<String> = titles
        .iter()
        .map(|title| line(options, &site, title))
        .collect();
    let arguments = [
        ("category", category.link().into()),
        ("count", titles.len().into()),
    ];
    let summary = options.summary_or(|| site.translate(MESSAGES, "category-listify", &arguments));

    let treat = async |page: &Page| {
        if titles.is_empty() {
            return Err(Error::page(format!("{category} has no members to list")));
        }
        if page.exists() && !options.append && !options.overwrite {
            return Err(Error::page("it exists; give -append or -overwrite"));
        }
        let kept = if options.append { page.text() } else { "" };
        Ok(page
            .edit(with_list(&site, kept, &lines.join("\n")))
            .summary(&summary)
            .into())
    };
    job.treat(Policy::default().missing(true), Pages::of([target]), treat)
        .await?;
    Ok(())
}

/// `text` with `list` at its end, above its categories.
fn with_list(site: &Site, text: &str, list: &str) -> String {
    let document = site.scan(text);
    let body = &text[..document.footer_start().min(document.visible_end())];
    let (before, after) = text.split_at(body.trim_ascii_end().len());
    let above = if before.is_empty() { "" } else { "\n" };
    let below = if after.starts_with('\n') { "" } else { "\n" };
    [before, above, list, below, after].concat()
}

fn line(options: &Options, site: &Site, title: &Title) -> String {
    let is_shown = options.showimages && title.namespace() == Namespace::FILE;
    let link = if is_shown {
        format!("[[{title}]]")
    } else {
        title.link()
    };
    let prefix = &options.prefix;
    match site.dialect().talk_page(title) {
        Some(talk) if options.talkpages && talk != *title => {
            format!(
                "{prefix} {link} -- [[{talk}|{}]]",
                site.translate(MESSAGES, "talk", &[])
            )
        }
        _ => format!("{prefix} {link}"),
    }
}
