//! Cutting a dump into chunks of whole pages without parsing it.
//!
//! That works because a `<` in a text is escaped, so that `</page>` is always a tag.

use std::io::Read;
use std::mem;
use std::ops::Range;
use std::sync::Arc;

use memchr::memmem;

use super::chunk::{Chunk, PAGE_END, PAGE_START, line_breaks_in};
use super::revision::{Recency, Revision};
use crate::DumpError;
use crate::input::Bytes;
use crate::xml::Cursor;

/// How many bytes are read at a time, and so about the size of a chunk. It is small enough for a
/// core's cache, and large enough that handing a chunk over costs nothing. Tests use small dumps.
const STEP: usize = if cfg!(test) { 4 << 10 } else { 512 << 10 };
/// A revision beyond this size is taken for damage. By default a wiki allows a page 2 MiB.
const LARGEST_REVISION_MIB: usize = 64;
const REVISION_START: &[u8] = b"<revision";
const REVISION_END: &[u8] = b"</revision>";
const DUMP_END: &[u8] = b"</mediawiki";

/// An iterator over the chunks of a dump. It ends after an error.
pub(super) struct Chunker {
    dump_name: Arc<str>,
    /// The rest of the dump as UTF-8, or `None` once it has all been read.
    unread: Option<Bytes>,
    /// What has been read and is in no chunk yet.
    buffer: Vec<u8>,
    /// The line of the dump that the buffer begins in.
    first_line: usize,
    /// How many lines of older revisions have been dropped from the first page in the buffer.
    dropped_lines: usize,
    has_failed: bool,
}

impl Chunker {
    pub fn new(dump_name: Arc<str>, utf8: Bytes) -> Self {
        Self {
            dump_name,
            unread: Some(utf8),
            buffer: Vec::new(),
            first_line: 1,
            dropped_lines: 0,
            has_failed: false,
        }
    }

    /// Reads the beginning of the dump, and returns what stands before the first page.
    pub fn header_xml(&mut self) -> Result<String, DumpError> {
        self.read_more()?;
        let end = memmem::find(&self.buffer, PAGE_START).unwrap_or(self.buffer.len());
        Ok(String::from_utf8_lossy(&self.buffer[..end]).into_owned())
    }

    fn read_chunk(&mut self) -> Result<Option<Chunk>, DumpError> {
        loop {
            let is_all_read = self.unread.is_none();
            if is_all_read && !self.holds_end_of_dump() {
                return Err(DumpError::cut_off());
            }
            if let Some(end) = self.end_of_chunk() {
                return Ok(Some(self.take_chunk(end)));
            }
            if is_all_read {
                return Ok(None);
            }
            self.drop_older_revisions()?;
            if self.length_since_revision() > LARGEST_REVISION_MIB << 20 {
                let message = format!("no revision ends within {LARGEST_REVISION_MIB} MiB");
                return Err(DumpError::new(message));
            }
            self.read_more()?;
        }
    }

    fn read_more(&mut self) -> Result<(), DumpError> {
        let Some(unread) = &mut self.unread else {
            return Ok(());
        };
        self.buffer.reserve(STEP);
        let length = unread
            .take(STEP as u64)
            .read_to_end(&mut self.buffer)
            .map_err(|error| DumpError::unreadable(&error))?;
        if length < STEP {
            self.unread = None;
        }
        Ok(())
    }

    /// Says whether the buffer holds the closing tag of the dump, with no page after it.
    fn holds_end_of_dump(&self) -> bool {
        let Some(closing_tag) = memmem::rfind(&self.buffer, DUMP_END) else {
            return false;
        };
        memmem::find(&self.buffer[closing_tag..], PAGE_START).is_none()
    }

    /// Returns where the next chunk ends, if the buffer holds a whole page.
    fn end_of_chunk(&self) -> Option<usize> {
        // A page that has lost lines ends its chunk, so that later pages get the right lines.
        let closing_tag = if self.dropped_lines > 0 {
            memmem::find(&self.buffer, PAGE_END)?
        } else {
            memmem::rfind(&self.buffer, PAGE_END)?
        };
        Some(closing_tag + PAGE_END.len())
    }

    /// Takes the buffer up to `end` as a chunk. Only the short rest is copied.
    fn take_chunk(&mut self, end: usize) -> Chunk {
        let mut rest = Vec::with_capacity(self.buffer.len() - end + STEP);
        rest.extend_from_slice(&self.buffer[end..]);
        self.buffer.truncate(end);
        let chunk = Chunk {
            xml: mem::replace(&mut self.buffer, rest),
            dump_name: Arc::clone(&self.dump_name),
            first_line: self.first_line,
        };
        self.first_line += line_breaks_in(&chunk.xml) + self.dropped_lines;
        self.dropped_lines = 0;
        chunk
    }

    /// Returns how many bytes have been read since the last whole revision in the buffer.
    fn length_since_revision(&self) -> usize {
        match whole_revisions(&self.buffer).last() {
            Some(last) => self.buffer.len() - last.end,
            None => self.buffer.len(),
        }
    }

    /// Drops the whole revisions of the unfinished page in the buffer that its record has no use
    /// for, since a single history can outgrow any memory.
    fn drop_older_revisions(&mut self) -> Result<(), DumpError> {
        let revisions = whole_revisions(&self.buffer);
        let [first, .., last] = revisions.as_slice() else {
            return Ok(());
        };
        // The gaps go from back to front, so that the earlier ones stay where they are.
        let mut gap_end = last.end;
        for kept in revisions_to_keep(&self.buffer, &revisions)?.iter().rev() {
            self.drop_range(kept.end..gap_end);
            gap_end = kept.start;
        }
        self.drop_range(first.start..gap_end);
        Ok(())
    }

    fn drop_range(&mut self, range: Range<usize>) {
        self.dropped_lines += line_breaks_in(&self.buffer[range.clone()]);
        self.buffer.drain(range);
    }
}

impl Iterator for Chunker {
    type Item = Result<Chunk, DumpError>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.has_failed {
            return None;
        }
        match self.read_chunk() {
            Ok(chunk) => chunk.map(Ok),
            Err(error) => {
                self.has_failed = true;
                let last_line = self.first_line + line_breaks_in(&self.buffer);
                let place = format!("{}:{last_line}", self.dump_name);
                Some(Err(error.at(place)))
            }
        }
    }
}

/// Returns the ranges of the revisions that end in `xml`. Each begins where the one before ends.
fn whole_revisions(xml: &[u8]) -> Vec<Range<usize>> {
    let Some(mut start) = memmem::find(xml, REVISION_START) else {
        return Vec::new();
    };
    let closing_tags = memmem::Finder::new(REVISION_END);
    let mut revisions = Vec::new();
    while let Some(length) = closing_tags.find(&xml[start..]) {
        let end = start + length + REVISION_END.len();
        revisions.push(start..end);
        start = end;
    }
    revisions
}

/// Returns the newest of the `revisions` in `xml` and the one that created the page, in the order
/// in which they stand.
fn revisions_to_keep(
    xml: &[u8],
    revisions: &[Range<usize>],
) -> Result<Vec<Range<usize>>, DumpError> {
    let mut creation = None;
    let mut newest = None;
    let mut newest_recency = Recency::OLDEST;
    for range in revisions {
        let revision_xml = String::from_utf8_lossy(&xml[range.clone()]);
        let revision = Revision::read(&mut Cursor::new(&revision_xml))?;
        if creation.is_none() && revision.created_page() {
            creation = Some(range);
        }
        if revision.recency() >= newest_recency {
            newest = Some(range);
            newest_recency = revision.recency();
        }
    }
    let kept = revisions
        .iter()
        .filter(|&range| creation == Some(range) || newest == Some(range));
    Ok(kept.cloned().collect())
}
