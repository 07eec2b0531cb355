//! `category tidy`: a person files each member of a category more exactly.

use std::slice;

use rwb::wikitext::Title;
use rwb::{Error, Job, Page, Pages, Result, Source};

use super::{Options, category};
use crate::shared::refiler::Refiler;

/// How many characters of a page are shown at first. Each `m` adds twice as many.
const EXCERPT: usize = 400;
const CHOICES: &str = "A number, [j]ump to another category, [m]ore text, [r]emove, [s]kip, [q]uit, or Enter for this one:";

/// Where the operator wants a page.
enum Choice {
    Into(Title),
    Out,
    Stay,
}

/// A category with the ones below it and above it, which the operator picks from by number.
struct Menu {
    category: Title,
    below: Vec<Title>,
    above: Vec<Title>,
}

pub(super) async fn run(options: &Options, job: &mut Job) -> Result<()> {
    let origin = options.source_category(job).await?;
    let source = job.source().await?.with_text(false);
    let members = job
        .selection()
        .pages(&source, Some(source.category_pages(&origin, 0)))?;
    for member in members.titles().await? {
        let targets = match choose(job, &source.site().page(&member).await?, &origin).await? {
            Choice::Into(target) if target != origin => vec![target],
            Choice::Out => Vec::new(),
            Choice::Into(_) | Choice::Stay => continue,
        };
        let refiler = Refiler {
            keys: options.sort_keys(),
            summary: options.summary.clone(),
            asks: false,
            ..Refiler::new([(origin.clone(), targets)])
        };
        job.run(&refiler, Pages::of([member])).await?;
    }
    Ok(())
}

async fn choose(job: &mut Job, page: &Page, origin: &Title) -> Result<Choice> {
    let mut menu = Menu::of(page, origin.clone()).await?;
    let mut shown = EXCERPT;
    loop {
        let excerpt: String = page.text().chars().take(shown).collect();
        let question = format!(
            "\n{}\n{excerpt}\n\n{}\n{CHOICES}",
            page.title(),
            menu.lines().join("\n")
        );
        let picked = match ask(job, &question).await?.to_lowercase().as_str() {
            "" => return Ok(Choice::Into(menu.category)),
            "s" => return Ok(Choice::Stay),
            "r" => return Ok(Choice::Out),
            "q" => return Err(Error::run("stopped at your request")),
            "j" => {
                let named = category(page.site(), &ask(job, "To which category?").await?);
                named.inspect_err(|error| tracing::warn!("{error}")).ok()
            }
            "m" => {
                shown += 2 * EXCERPT;
                None
            }
            number => menu.pick(number).cloned(),
        };
        if let Some(picked) = picked {
            menu = Menu::of(page, picked).await?;
            if menu.below.is_empty() {
                return Ok(Choice::Into(menu.category));
            }
        }
    }
}

async fn ask(job: &mut Job, question: &str) -> Result<String> {
    let answer = job.ask(question).await?;
    answer
        .ok_or_else(|| Error::run("tidy needs an answer for each page, and there is none to read"))
}

impl Menu {
    /// The menu of `category` on the wiki of `page`.
    async fn of(page: &Page, category: Title) -> Result<Self> {
        let site = page.site();
        Ok(Self {
            below: Source::new(site)
                .with_text(false)
                .subcategories(&category, 0)
                .titles()
                .await?,
            above: site.categories(slice::from_ref(&category)).await?.concat(),
            category,
        })
    }

    fn lines(&self) -> Vec<String> {
        let mut lines = vec![format!("In {}:", self.category)];
        for (mark, titles) in [("", &self.below), ("u", &self.above)] {
            for (number, title) in titles.iter().enumerate() {
                lines.push(format!(
                    "{:>5}  {}",
                    format!("{mark}{number}"),
                    title.text()
                ));
            }
        }
        lines
    }

    /// The category that an answer such as `2` or `u0` means.
    fn pick(&self, answer: &str) -> Option<&Title> {
        match answer.strip_prefix('u') {
            Some(number) => self.above.get(number.parse::<usize>().ok()?),
            None => self.below.get(answer.parse::<usize>().ok()?),
        }
    }
}
