//! MediaWiki's export format: the XML of dumps and of `Special:Export`, in any schema from 0.3 to
//! 0.11.
//!
//! The input is turned into UTF-8 (`encoding`), and after its `header` it is cut (`chunker`) into
//! runs of whole pages (`chunk`). Threads then parse each `page` and its revisions (`revision`).

mod chunk;
mod chunker;
mod encoding;
mod header;
mod page;
mod revision;
#[cfg(test)]
mod tests;

use std::fmt;
use std::sync::Arc;

use futures::Stream;
use rwb_wikitext::Title;

use self::chunk::Chunk;
use self::chunker::Chunker;
pub use self::header::{Header, page_url};
pub use self::page::DumpedPage;
use crate::threads::{self, Queue, Results};
use crate::{DumpError, Input, Progress};

/// One pass over an XML dump whose header has been read.
pub struct Dump {
    /// What messages call the dump.
    name: Arc<str>,
    header: Arc<Header>,
    progress: Progress,
    /// The first chunk has been read to check the dump, and waits here until the pass begins.
    first_chunk: Option<Chunk>,
    chunker: Chunker,
    /// The page that the pass begins with, if not the first.
    start: Option<Title>,
}

impl Dump {
    /// Reads the header of `input` and its first pages.
    ///
    /// It fails if those already show that the dump is of no use: if it is no export, holds logs,
    /// or is a stub dump without texts.
    pub async fn open(input: Input) -> Result<Self, DumpError> {
        threads::run_blocking(move || Self::read_beginning(input)).await
    }

    /// Returns what the dump says about its wiki.
    pub fn header(&self) -> &Header {
        &self.header
    }

    /// Returns a gauge of how far the pass has come, which can be kept while the pass runs.
    pub fn progress(&self) -> Progress {
        self.progress.clone()
    }

    /// Passes over the pages that stand before `start`. If the dump lacks that page, the pass
    /// gives only an error.
    #[must_use]
    pub fn starting_at(self, start: Option<Title>) -> Self {
        Self { start, ..self }
    }

    /// Calls `work` with each page, on all cores, and streams what it returns in the dump's order.
    ///
    /// The results come in batches, and a page for which `work` returns `None` adds nothing to its
    /// batch. Dropping the stream ends the pass.
    ///
    /// An error from `work` takes the place of a whole batch, with the dump's name and the page's
    /// line in front. An error in reading the dump comes after the batches read before it.
    pub fn map_pages<T: Send + 'static>(
        self,
        work: impl Fn(&DumpedPage<'_>) -> Result<Option<T>, DumpError> + Send + Sync + 'static,
    ) -> impl Stream<Item = Result<Vec<T>, DumpError>> + Send + Unpin {
        let header = Arc::clone(&self.header);
        threads::map_in_order(
            self.into_chunks(),
            Arc::new(move |chunk: Chunk| chunk.map_pages(header.dialect(), &work)),
        )
    }

    fn read_beginning(input: Input) -> Result<Self, DumpError> {
        let name: Arc<str> = input.name().into();
        let progress = input.progress();
        let utf8 = input
            .unpack()
            .and_then(encoding::to_utf8)
            .map_err(|error| error.at(&name))?;
        let mut chunker = Chunker::new(Arc::clone(&name), utf8);
        let header = chunker
            .header_xml()
            .and_then(|xml| Header::parse(&xml))
            .map_err(|error| error.at(&name))?;
        let first_chunk = chunker.next().transpose()?;
        if let Some(chunk) = &first_chunk {
            chunk.refuse_stubs(header.dialect())?;
        }
        Ok(Self {
            name,
            header: Arc::new(header),
            progress,
            first_chunk,
            chunker,
            start: None,
        })
    }

    /// Starts the thread that reads the rest of the dump.
    fn into_chunks(self) -> Results<Chunk> {
        threads::read_ahead(move |queue| self.read_into(queue))
    }

    fn read_into(mut self, queue: &Queue<Chunk>) {
        if let Some(start) = self.start.take() {
            queue.push(self.skip_to(&start, queue));
        }
        while queue.is_open()
            && let Some(chunk) = self.next_chunk()
        {
            queue.push(chunk);
        }
    }

    /// Reads on to the page `start`, and returns the part of its chunk that begins with it.
    fn skip_to(&mut self, start: &Title, queue: &Queue<Chunk>) -> Result<Chunk, DumpError> {
        while queue.is_open()
            && let Some(chunk) = self.next_chunk()
        {
            if let Some(rest) = chunk?.starting_at(start, self.header.dialect())? {
                return Ok(rest);
            }
        }
        let message = format!("{} has no page {start} to start at", self.name);
        Err(DumpError::new(message))
    }

    fn next_chunk(&mut self) -> Option<Result<Chunk, DumpError>> {
        match self.first_chunk.take() {
            Some(chunk) => Some(Ok(chunk)),
            None => self.chunker.next(),
        }
    }
}

impl fmt::Debug for Dump {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Dump")
            .field("name", &self.name)
            .field("start", &self.start)
            .finish_non_exhaustive()
    }
}
