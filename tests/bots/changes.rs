//! A script that makes whatever changes its arguments spell out, on the public items alone.

use futures::TryStreamExt;
use rwb::prelude::*;
use rwb::{Change, ContentModel, Job, LocalFile, Script};

/// Make groups of changes.
#[derive(Parser)]
struct Changes {
    /// Each is a group, such as "append|Pear|Ripe. && move|Pear|Plum|noredirect". The group
    /// "list|Category:Fruit" prints that category's members, and "read|Pear" that page.
    groups: Vec<String>,

    /// The wiki of the titles that begin with @.
    #[arg(long)]
    other: Option<String>,
}

/// The wikis that titles can be on.
struct Wikis {
    own: Site,
    other: Option<Site>,
}

impl Script for Changes {
    const TAKES_PAGES: bool = false;

    async fn run(self, job: &mut Job) -> Result<()> {
        let mut wikis = Wikis {
            own: job.site().await?,
            other: None,
        };
        if let Some(name) = &self.other {
            wikis.other = Some(job.open_wiki(name).await?);
        }
        for group in &self.groups {
            match group.split_once('|') {
                Some(("list", category)) => list(job, &wikis.own, category).await?,
                Some(("read", name)) => job.print(&describe(&wikis.page(name).await?))?,
                _ => save(job, &wikis, group).await?,
            }
        }
        Ok(())
    }
}

impl Wikis {
    async fn page(&self, name: &str) -> Result<Page> {
        match (name.strip_prefix('@'), &self.other) {
            (Some(name), Some(other)) => other.page(&other.title(name)?).await,
            _ => self.own.page(&self.own.title(name)?).await,
        }
    }
}

async fn list(job: &Job, site: &Site, category: &str) -> Result<()> {
    let mut members = Source::new(site).category_members(&site.title(category)?);
    while let Some(member) = members.try_next().await? {
        job.print(&format!("{category} holds {}", member.title()))?;
    }
    Ok(())
}

fn describe(page: &Page) -> String {
    let text = page.exists().then(|| page.text());
    format!("{}: {text:?}, {}", page.title(), page.protection())
}

async fn save(job: &mut Job, wikis: &Wikis, group: &str) -> Result<()> {
    let models = [
        ContentModel::Css,
        ContentModel::Json,
        ContentModel::Lua,
        ContentModel::Wikitext,
    ];
    let policy = Policy::default().missing(true).editing(&models);
    let pages = Pages::of([wikis.own.title("Group")?]);
    job.treat(policy, pages, async |_| {
        let mut changes = Vec::new();
        for write in group.split(" && ") {
            let words: Vec<&str> = write.split('|').collect();
            let [verb, name, rest @ ..] = words.as_slice() else {
                return Err(Error::usage(format!("{write} names no page")));
            };
            changes.push(change(&wikis.page(name).await?, verb, rest).await?);
        }
        Ok(Outcome::group(changes))
    })
    .await?;
    Ok(())
}

async fn change(page: &Page, verb: &str, words: &[&str]) -> Result<Change> {
    const WHY: &str = "Test";
    Ok(match (verb, words) {
        ("edit", [text]) => page.edit(*text).summary(WHY).into(),
        ("append", [line]) => {
            let text = format!("{}\n{line}", page.text());
            page.edit(text.trim_start()).summary(WHY).into()
        }
        ("move", [to, flags @ ..]) => {
            let mut change = page.move_to(page.site().title(to)?, WHY);
            for flag in flags {
                change = match *flag {
                    "noredirect" => change.without_redirect(),
                    "talk" => change.with_talk_page(),
                    _ => change.with_subpages(),
                };
            }
            change.into()
        }
        ("delete", []) => page.delete(WHY).into(),
        ("restore", []) => page.restore(WHY).into(),
        ("protect", wishes) => protect(page, wishes)?,
        ("upload", [path, flags @ ..]) => {
            let mut change = page.upload(LocalFile::open(path).await?, WHY);
            for flag in flags {
                change = match *flag {
                    "chunks" => change.in_chunks_of(1024),
                    "anyway" => change.ignoring_all_warnings(),
                    warning => change.ignoring(warning),
                };
            }
            change.into()
        }
        ("language", [code]) => page.set_language(*code, WHY).into(),

        ("purge", []) => page.purge().updating_links().into(),
        ("touch", []) => page.null_edit().into(),
        _ => return Err(Error::usage(format!("cannot {verb} with {words:?}"))),
    })
}

/// Each of `wishes` is `cascade`, `ACTION=LEVEL` or `ACTION=LEVEL=EXPIRY`.
fn protect(page: &Page, wishes: &[&str]) -> Result<Change> {
    let mut change = page.protect("Test");
    for wish in wishes {
        change = match wish.split('=').collect::<Vec<_>>().as_slice() {
            [action, level] => change.restrict(action, level),
            [action, level, expiry] => {
                let expiry = expiry.parse().map_err(|_| Error::usage("bad expiry"))?;
                change.restrict_until(action, level, expiry)
            }
            _ => change.cascading(true),
        };
    }
    Ok(change.into())
}

fn main() -> ExitCode {
    rwb::run::<Changes>()
}
