//! Spreading the work on a dump over all cores, whatever its format.
//!
//! One thread reads the dump and cuts it into chunks. Other threads work on a chunk each, and their
//! results come out in the dump's order. The reader waits for them, so that only a few chunks are
//! in memory at a time.

use std::num::NonZero;
use std::sync::Arc;
use std::thread;

use futures::StreamExt;
use futures::stream::{self, BoxStream};
use tokio::sync::mpsc;

use crate::DumpError;

/// A stream of chunks, or of what has been made of them.
pub(crate) type Results<T> = BoxStream<'static, Result<T, DumpError>>;

/// What is done with each chunk. It is a trait object so that its callers share compiled code.
pub(crate) type Work<Chunk, T> = Arc<dyn Fn(Chunk) -> Result<T, DumpError> + Send + Sync>;

/// Where the reading thread puts its chunks.
pub(crate) struct Queue<Chunk> {
    sender: mpsc::Sender<Result<Chunk, DumpError>>,
}

impl<Chunk> Queue<Chunk> {
    /// Says whether anyone still waits for chunks. If not, the reader should stop.
    pub fn is_open(&self) -> bool {
        !self.sender.is_closed()
    }

    /// Hands `chunk` over as soon as there is room, or drops it if the queue closes first.
    pub fn push(&self, chunk: Result<Chunk, DumpError>) {
        let _ = self.sender.blocking_send(chunk);
    }
}

/// Starts `read` on a thread of its own, and streams the chunks that it puts in the queue.
pub(crate) fn read_ahead<Chunk: Send + 'static>(
    read: impl FnOnce(&Queue<Chunk>) + Send + 'static,
) -> Results<Chunk> {
    let (sender, mut receiver) = mpsc::channel(1);
    // The runtime waits for its own threads when it shuts down, and this one may be waiting for a
    // pipe that never ends.
    let started = thread::Builder::new().spawn(move || read(&Queue { sender }));
    if let Err(error) = started {
        let error = DumpError::new(format!("cannot start a thread: {error}"));
        return stream::iter([Err(error)]).boxed();
    }
    stream::poll_fn(move |context| receiver.poll_recv(context)).boxed()
}

/// Does `work` on several chunks at once, and streams the results in the order of the chunks.
pub(crate) fn map_in_order<Chunk: Send + 'static, T: Send + 'static>(
    chunks: Results<Chunk>,
    work: Work<Chunk, T>,
) -> Results<T> {
    // An error among the chunks becomes a task too, so that it waits its turn. `try_buffered` would
    // pass it on at once, ahead of the chunks that are still being worked on.
    let tasks = chunks.map(move |chunk| {
        let work = Arc::clone(&work);
        run_blocking(move || work(chunk?))
    });
    tasks.buffered(cores() + 1).boxed()
}

/// Does `work` on one of the threads that the runtime keeps for work that blocks.
pub(crate) async fn run_blocking<T: Send + 'static>(
    work: impl FnOnce() -> Result<T, DumpError> + Send + 'static,
) -> Result<T, DumpError> {
    match tokio::task::spawn_blocking(work).await {
        Ok(result) => result,
        Err(error) => Err(DumpError::new(format!("a thread failed: {error}"))),
    }
}

/// Returns how many threads can run at once.
pub(crate) fn cores() -> usize {
    thread::available_parallelism().map_or(1, NonZero::get)
}
