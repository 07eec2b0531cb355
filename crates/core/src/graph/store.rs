//! The graph's file. `docs/formats.md` describes it.

use std::fmt::Display;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use chrono::{DateTime, Utc};
use redb::{
    ConcurrencyMode, Database, ReadableTable, TableDefinition, TransactionError, WriteTransaction,
};
use rwb_wikitext::{Dialect, Namespace, Title};
use serde::{Deserialize, Serialize};

use crate::clock::Clock;
use crate::error::{Error, Result};
use crate::facts::WikiId;
use crate::files::Scratch;
use crate::site::Site;

const VERSION: u64 = 1;
const CACHE: usize = 64 << 20;

/// Its one row is [`About`], in JSON.
const ABOUT: TableDefinition<(), &str> = TableDefinition::new("about");
/// For each page that exists: its revision, and the [`Edge`]s from it.
pub(super) const PAGES: TableDefinition<&str, (u64, &str)> = TableDefinition::new("pages");
/// For each title that is referred to: the [`Edge`]s to it.
pub(super) const REFERRERS: TableDefinition<&str, &str> = TableDefinition::new("referrers");

/// What a graph is of, and how new it is.
#[derive(Serialize, Deserialize)]
pub(super) struct About {
    rwb_graph: u64,
    pub wiki: WikiId,
    /// The graph holds every change before this time, by the wiki's clock.
    pub as_of: DateTime<Utc>,
    /// Tells the export that it mirrors from any other. A live wiki's graph has none.
    pub export: Option<String>,
}

/// One line of a list: the key of the page at the other end, and a tab if it is only an inclusion.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Edge<'a> {
    pub key: &'a str,
    pub is_inclusion: bool,
}

/// The database that holds a graph.
#[derive(Clone)]
pub(super) struct Store {
    pub database: Arc<Database>,
    path: PathBuf,
}

impl About {
    pub fn new(site: &Site, as_of: DateTime<Utc>, export: Option<String>) -> Self {
        Self {
            rwb_graph: VERSION,
            // However a job came to open it, it is the same wiki's graph.
            wiki: WikiId {
                site: None,
                ..site.id()
            },
            as_of,
            export,
        }
    }
}

impl Store {
    /// Any number of runs can read it while one brings it up to date.
    pub fn open(path: &Path) -> Result<Self> {
        let mut builder = Database::builder();
        builder
            .set_cache_size(CACHE)
            .set_concurrency_mode(ConcurrencyMode::MultiWriter)
            .set_check_integrity_on_open(true);
        let database = builder.create(path).map_err(|error| {
            let hint = "if it is a damaged graph, delete it and it is built anew";
            Error::usage(format!(
                "cannot open {} as a link graph: {error}; {hint}",
                path.display()
            ))
        })?;
        Ok(Self {
            database: database.into(),
            path: path.to_owned(),
        })
    }

    pub fn temporary() -> Result<Self> {
        Ok(Self {
            database: Scratch::database()?.into(),
            path: std::env::temp_dir(),
        })
    }

    /// Waits for any other run that is writing.
    pub async fn begin_write(&self, clock: &Clock) -> Result<WriteTransaction> {
        let mut has_waited = false;
        loop {
            match self.database.try_begin_write() {
                Err(TransactionError::WouldBlock) if has_waited => {}
                Err(TransactionError::WouldBlock) => {
                    tracing::info!("Waiting for another run to update the link graph");
                    has_waited = true;
                }
                result => return result.map_err(self.failure()),
            }
            clock.sleep(Duration::from_millis(200)).await;
        }
    }

    /// `None` if the file holds no graph yet.
    pub fn about(&self, transaction: &WriteTransaction) -> Result<Option<About>> {
        let is_empty = transaction
            .list_tables()
            .map_err(self.failure())?
            .next()
            .is_none();
        let table = transaction.open_table(ABOUT).map_err(self.failure())?;
        let json = table
            .get(())
            .map_err(self.failure())?
            .and_then(|row| serde_json::from_str(row.value()).ok());
        let json: serde_json::Value = json.unwrap_or_default();
        let path = self.path.display();
        match json["rwb_graph"].as_u64() {
            None if is_empty => Ok(None),
            None => Err(Error::usage(format!("{path} is not a link graph of rwb's"))),
            Some(found) if found > VERSION => Err(Error::usage(format!(
                "{path} is a link graph of version {found}, which needs a newer rwb"
            ))),
            Some(_) => serde_json::from_value(json).map_err(self.failure()),
        }
    }

    pub fn commit(&self, transaction: WriteTransaction, about: &About) -> Result<()> {
        let json = serde_json::to_string(about).map_err(self.failure())?;
        transaction
            .open_table(ABOUT)
            .map_err(self.failure())?
            .insert((), json.as_str())
            .map_err(self.failure())?;
        transaction.commit().map_err(self.failure())
    }

    pub fn failure<E: Display>(&self) -> impl Fn(E) -> Error {
        |cause| {
            Error::run(format!(
                "cannot use the link graph in {}: {cause}",
                self.path.display()
            ))
        }
    }

    pub fn path(&self) -> &Path {
        &self.path
    }
}

impl<'a> Edge<'a> {
    pub fn all_in(list: &'a str) -> impl Iterator<Item = Self> {
        list.split_terminator('\n').map(|line| Self {
            key: line.trim_end_matches('\t'),
            is_inclusion: line.ends_with('\t'),
        })
    }

    pub fn list(edges: impl IntoIterator<Item = Self>) -> String {
        edges
            .into_iter()
            .flat_map(|edge| [edge.key, if edge.is_inclusion { "\t\n" } else { "\n" }])
            .collect()
    }
}

/// A letter for the length of the namespace's number, the number and the text, so that keys sort by namespace.
/// `None` for what no page can be called.
pub(super) fn key(title: &Title) -> Option<String> {
    let namespace = u32::try_from(title.namespace().id()).ok()?.to_string();
    let length = ('a'..).nth(namespace.len() - 1)?;
    (!title.text().contains(['\n', '\t'])).then(|| format!("{length}{namespace}{}", title.text()))
}

/// `None` if the wiki no longer has the namespace.
pub(super) fn title(key: &str, dialect: &Dialect) -> Option<Title> {
    let length = key.bytes().next()?.checked_sub(b'a')? + 1;
    let (namespace, text) = key.get(1..)?.split_at_checked(length.into())?;
    dialect.title_of_parts(Namespace::new(namespace.parse().ok()?), text)
}
