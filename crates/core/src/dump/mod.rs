//! MediaWiki's XML dumps and exports, read as a stream on all cores.
//!
//! One thread turns the `input` into UTF-8 and cuts it into `chunks` of whole pages. The other threads parse a chunk
//! each, and their results come out in the dump's order. Only a few chunks are in memory at a time.

mod chunks;
mod header;
mod input;
mod multistream;
mod page;
mod sieve;
#[cfg(test)]
mod tests;

use std::num::NonZero;
use std::sync::Arc;
use std::thread;

use futures::{Stream, StreamExt, TryStreamExt, stream};
use rwb_wikitext::{Dialect, Title};
use tokio::sync::mpsc;

use self::chunks::{Chunk, Chunks};
pub(crate) use self::header::facts_of;
pub(crate) use self::input::{DumpFile, Input};
pub(crate) use self::page::{DumpedPage, Newest};
pub use self::sieve::{Sieve, Trial};
use crate::run::report_reading;
use crate::site::Facts;
use crate::{Error, Result};

/// One pass over a dump whose header has been read.
pub(crate) struct Dump {
    pub facts: Facts,
    name: String,
    gauge: input::Gauge,
    first: Option<Chunk>,
    rest: Chunks,
    start: Option<Title>,
}

impl Dump {
    /// Fails if the beginning already shows that the dump is of no use.
    pub async fn open(input: Input) -> Result<Self> {
        off_thread(move || {
            let (name, gauge) = (input.name.clone(), input.gauge.clone());
            let mut rest = Chunks::new(&name, input.into_utf8().map_err(|error| error.at(&name))?);
            let facts = header::read(&rest.header()?).map_err(|error| error.at(&name))?;
            let first = rest.next().transpose()?;
            first
                .iter()
                .try_for_each(|chunk| chunk.refuse_stubs(&name, &facts.dialect))?;
            Ok(Self {
                facts,
                name,
                gauge,
                first,
                rest,
                start: None,
            })
        })
        .await
    }

    /// Passes over the pages before `start`.
    pub fn starting_at(self, start: Option<Title>) -> Self {
        Self { start, ..self }
    }

    /// What `work` makes of each page, a chunk's worth at a time. It runs on all cores.
    pub fn map_pages<T: Send + 'static>(
        self,
        work: impl Fn(&DumpedPage<'_>) -> Result<Option<T>> + Send + Sync + 'static,
    ) -> impl Stream<Item = Result<Vec<T>>> + Send + Unpin {
        let Self {
            facts,
            name,
            gauge,
            first,
            rest,
            start,
        } = self;
        let shared = Arc::new((name, facts.dialect, work));
        let (sender, mut receiver) = mpsc::channel(1);
        let for_reader = shared.clone();
        // Not one of the runtime's threads, which it would wait for while this one waits for its input.
        let reader = thread::Builder::new().spawn(move || {
            let (name, dialect, _) = &*for_reader;
            send_chunks(
                first.map(Ok).into_iter().chain(rest),
                start,
                name,
                dialect,
                &sender,
            );
        });
        let not_started = reader
            .err()
            .map(|error| Err(Error::run(format!("cannot start a thread: {error}"))));
        let parse = move |chunk: Chunk| {
            let shared = shared.clone();
            off_thread(move || chunk.map_pages(&shared.0, &shared.1, &shared.2))
        };
        stream::iter(not_started)
            .chain(stream::poll_fn(move |context| receiver.poll_recv(context)))
            .map_ok(parse)
            .try_buffered(cores() + 1)
            // Work has begun by now, so the run is cut short rather than wrongly set up.
            .map_err(|error| Error::run(error.to_string()))
            .inspect(move |_| report_reading(gauge.position(), gauge.size))
            .boxed()
    }
}

/// Ends when nobody listens any more.
fn send_chunks(
    chunks: impl Iterator<Item = Result<Chunk>>,
    mut start: Option<Title>,
    name: &str,
    dialect: &Dialect,
    sender: &mpsc::Sender<Result<Chunk>>,
) {
    for chunk in chunks.take_while(|_| !sender.is_closed()) {
        let wanted = match &start {
            Some(title) => chunk
                .and_then(|chunk| chunk.starting_at(title, name, dialect))
                .transpose(),
            None => Some(chunk),
        };
        if let Some(chunk) = wanted {
            start = None;
            sender.blocking_send(chunk).ok();
        }
    }
    if let Some(title) = start {
        sender
            .blocking_send(Err(Error::usage(format!(
                "{name} has no page {title} to start at"
            ))))
            .ok();
    }
}

fn cores() -> usize {
    thread::available_parallelism().map_or(1, NonZero::get)
}

/// Runs `work` on another thread.
pub(crate) async fn off_thread<T: Send + 'static>(
    work: impl FnOnce() -> Result<T> + Send + 'static,
) -> Result<T> {
    tokio::task::spawn_blocking(work)
        .await
        .map_err(|error| Error::run(format!("a thread failed: {error}")))?
}
