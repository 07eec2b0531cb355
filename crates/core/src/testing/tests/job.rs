//! Made-up jobs: groups of every kind of write, on a few titles that keep getting in each other's way.

use std::fs;
use std::path::PathBuf;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use tempfile::TempDir;

use super::{beside, wiki_with};
use crate::change::{Change, Outcome};
use crate::error::Result;
use crate::files::LocalFile;
use crate::run::{Bot, Policy};
use crate::site::{Page, Site};
use crate::testing::MemoryWiki;

const ARTICLES: [&str; 4] = ["Pear", "Plum", "Lime", "Sloe"];
const FILES: [&str; 2] = ["File:Pear.png", "File:Plum.png"];

/// Every title that a job can touch.
pub const TITLES: [&str; 10] = [
    "Pear",
    "Plum",
    "Lime",
    "Sloe",
    "Talk:Pear",
    "Talk:Plum",
    "Talk:Lime",
    "Talk:Sloe",
    "File:Pear.png",
    "File:Plum.png",
];

/// The pages that a job's bot is shown, each of which stands for one group.
const GROUPS: [&str; 4] = ["Group 0", "Group 1", "Group 2", "Group 3"];

/// What a bot does, group by group.
#[derive(Clone, Debug)]
pub struct Job(Vec<Vec<Write>>);

#[derive(Clone, Debug)]
struct Write {
    title: &'static str,
    action: Action,
}

#[derive(Clone, Debug)]
enum Action {
    Append(u8),
    RedirectTo(&'static str),
    Move {
        to: &'static str,
        leaves_redirect: bool,
        with_talk_page: bool,
    },
    Delete,
    Restore,
    Protect(&'static str),
    SetLanguage(&'static str),
    Upload(u8),
    Purge,
    Touch,
}

/// A wiki as every job finds it, with the pictures that a job may upload.
pub struct Orchard {
    pub wiki: MemoryWiki,
    pictures: Vec<LocalFile>,
    folder: TempDir,
}

/// A [`Job`] as a bot.
pub struct JobBot {
    job: Job,
    pictures: Vec<LocalFile>,
}

/// Jobs of up to `most_groups` groups.
pub fn jobs(most_groups: usize) -> impl Strategy<Value = Job> {
    vec(vec(writes(), 1..=3), 1..=most_groups).prop_map(Job)
}

fn writes() -> impl Strategy<Value = Write> {
    let on_article = prop_oneof![
        3 => (0..3u8).prop_map(Action::Append),
        1 => select(&ARTICLES).prop_map(Action::RedirectTo),
        3 => moves(&ARTICLES),
        2 => Just(Action::Delete),
        1 => Just(Action::Restore),
        2 => select(&["sysop", "autoconfirmed", "all"]).prop_map(Action::Protect),
        1 => select(&["de", "en"]).prop_map(Action::SetLanguage),
        1 => select(vec![Action::Purge, Action::Touch]),
    ];
    let on_file = prop_oneof![
        3 => (0..3u8).prop_map(Action::Upload),
        1 => (0..3u8).prop_map(Action::Append),
        1 => moves(&FILES),
        1 => select(vec![Action::Delete, Action::Restore]),
    ];
    let pairs = prop_oneof![
        3 => (select(&ARTICLES), on_article),
        1 => (select(&FILES), on_file),
    ];
    pairs.prop_map(|(title, action)| Write { title, action })
}

fn moves(targets: &'static [&'static str]) -> impl Strategy<Value = Action> {
    (select(targets), any::<bool>(), any::<bool>()).prop_map(
        |(to, leaves_redirect, with_talk_page)| Action::Move {
            to,
            leaves_redirect,
            with_talk_page,
        },
    )
}

impl Job {
    pub fn titles(&self) -> &'static [&'static str] {
        &GROUPS[..self.0.len()]
    }
}

impl Orchard {
    /// Pear is protected and has a talk page and a picture, Plum has two revisions, and Sloe has
    /// been deleted.
    pub async fn new() -> Self {
        let wiki = wiki_with(&[
            ("Pear", "A fruit."),
            ("Talk:Pear", "Is it ripe?"),
            ("Plum", "A drupe."),
            ("Plum", "A purple drupe."),
            ("Sloe", "A sour drupe."),
        ]);
        let folder = tempfile::tempdir().unwrap();
        let mut pictures = Vec::new();
        for number in 0..3u8 {
            let path = folder.path().join(number.to_string());
            fs::write(&path, [number; 8]).unwrap();
            pictures.push(LocalFile::open(path).await.unwrap());
        }
        let orchard = Self {
            wiki,
            pictures,
            folder,
        };
        let beginning = [
            ("Pear", Action::Protect("autoconfirmed")),
            ("File:Pear.png", Action::Upload(0)),
            ("Sloe", Action::Delete),
        ];
        let writes = beginning.map(|(title, action)| Write { title, action });
        let job = Job(vec![writes.into()]);
        let report = orchard.wiki.run(orchard.bot(&job), job.titles()).await;
        assert_eq!(report.unwrap().changed(), 1);
        // That run is not one for a test to undo.
        fs::remove_dir_all(orchard.wiki.state.path()).unwrap();
        orchard
    }

    pub fn bot(&self, job: &Job) -> JobBot {
        JobBot {
            job: job.clone(),
            pictures: self.pictures.clone(),
        }
    }

    pub fn plan_file(&self) -> PathBuf {
        self.folder.path().join("plan")
    }
}

impl Bot for JobBot {
    async fn treat_page(&self, page: &Page, _: &Site) -> Result<Outcome> {
        let number = GROUPS.iter().position(|name| *name == page.title().text());
        let mut changes = Vec::new();
        for write in &self.job.0[number.unwrap()] {
            let page = beside(page, write.title).await?;
            changes.push(self.change(&page, &write.action)?);
        }
        Ok(Outcome::group(changes))
    }

    fn policy(&self) -> Policy {
        Policy::default().missing(true)
    }
}

impl JobBot {
    fn change(&self, page: &Page, action: &Action) -> Result<Change> {
        Ok(match *action {
            Action::Append(line) => page.edit(format!("{}\nLine {line}", page.text())).into(),
            Action::RedirectTo(target) => page.edit(format!("#REDIRECT [[{target}]]")).into(),
            Action::Move {
                to,
                leaves_redirect,
                with_talk_page,
            } => {
                let mut change = page.move_to(page.site().title(to)?, "");
                if !leaves_redirect {
                    change = change.without_redirect();
                }
                if with_talk_page && !FILES.contains(&to) {
                    change = change.with_talk_page();
                }
                change.into()
            }
            Action::Delete => page.delete("").into(),
            Action::Restore => page.restore("").into(),
            Action::Protect(level) => {
                let action = if page.exists() { "edit" } else { "create" };
                page.protect("").restrict(action, level).into()
            }
            Action::SetLanguage(code) => page.set_language(code, "").into(),
            Action::Upload(picture) => {
                let file = self.pictures[usize::from(picture)].clone();
                page.upload(file, "New.").ignoring_all_warnings().into()
            }
            Action::Purge => page.purge().into(),
            Action::Touch => page.null_edit().into(),
        })
    }
}
