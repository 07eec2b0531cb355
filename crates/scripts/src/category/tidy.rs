//! `category tidy`: a person files each member of a category more exactly.

use std::fmt::Write;
use std::slice;

use rwb_core::internal::Runner;
use rwb_core::{Error, Page, Pages, Result};
use rwb_pagegen::Source;
use rwb_wikitext::SortKeys;
use rwb_wikitext::Title;

use super::{Options, category};
use crate::job::Job;
use crate::refiler::Refiler;

/// How many characters of a page are shown at first, and how many more each time.
const EXCERPT: usize = 400;
const CHOICES: &str = "A number, [j]ump to another category, [m]ore text, [r]emove, [s]kip, [q]uit, or Enter for this one: ";

pub(super) async fn run(options: &Options, job: &mut Job) -> Result<()> {
    let (origin, source) = (
        options.source_category(job).await?,
        job.source().await?.with_text(false),
    );
    let members = job
        .selection
        .pages(&source, Some(source.category_pages(&origin, 0)))?
        .titles()
        .await?;
    let (site, runner) = (source.site(), job.runner().await?);
    for member in members {
        let Some(targets) = choose(runner, &site.page(&member).await?, &origin).await? else {
            continue;
        };
        // A key that sorts a page to the top of one category rarely suits another.
        let keys = if options.keepsortkey {
            SortKeys::Keep
        } else {
            SortKeys::Drop
        };
        let refiler = Refiler {
            targets: [(origin.clone(), targets)].into(),
            keys,
            summary: options.summary.clone(),
            asks: false,
        };
        runner
            .run(&refiler, Pages::from_titles([Ok(member)]))
            .await?;
    }
    Ok(())
}

/// The category that `page` belongs in, or none if it is to be taken out. `None` if it stays where it is.
async fn choose(runner: &Runner, page: &Page, origin: &Title) -> Result<Option<Vec<Title>>> {
    let (site, mut current, mut shown) = (runner.site(), origin.clone(), EXCERPT);
    let mut is_final_if_leaf = false;
    loop {
        let below = Source::new(site)
            .with_text(false)
            .subcategories(&current, 0)
            .titles()
            .await?;
        if is_final_if_leaf && below.is_empty() {
            break;
        }
        let above = site.categories(slice::from_ref(&current)).await?.concat();
        let mut menu = format!(
            "\n{}\n{}\n\nIn {current}:\n",
            page.title(),
            page.text().chars().take(shown).collect::<String>()
        );
        for (mark, titles) in [("", &below), ("u", &above)] {
            for (number, title) in titles.iter().enumerate() {
                writeln!(menu, "{:>5}  {}", format!("{mark}{number}"), title.text()).ok();
            }
        }
        let no_answer =
            || Error::run("tidy needs an answer for each page, and there is none to read");
        let answer = runner
            .ask(&(menu + CHOICES))
            .await?
            .ok_or_else(no_answer)?
            .to_lowercase();
        let (titles, number) = answer
            .strip_prefix('u')
            .map_or((&below, answer.as_str()), |number| (&above, number));
        let chosen = match answer.as_str() {
            "" => break,
            "s" => return Ok(None),
            "r" => return Ok(Some(Vec::new())),
            "q" => return Err(Error::run("stopped at your request")),
            "j" => category(
                site,
                &runner
                    .ask("To which category? ")
                    .await?
                    .ok_or_else(no_answer)?,
            )
            .inspect_err(|error| tracing::warn!("{error}"))
            .ok(),
            "m" => {
                shown += 2 * EXCERPT;
                None
            }
            _ => number
                .parse()
                .ok()
                .and_then(|number: usize| titles.get(number))
                .cloned(),
        };
        is_final_if_leaf = chosen.is_some();
        current = chosen.unwrap_or(current);
    }
    Ok((current != *origin).then(|| vec![current]))
}
