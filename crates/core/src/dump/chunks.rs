//! Cutting a dump into runs of whole pages without parsing it: in text `<` is escaped, so `</page>` is a tag.

use std::io::Read;
use std::mem;
use std::ops::Range;

use memchr::{memchr_iter, memmem};
use rwb_wikitext::{Dialect, Title};

use super::input::{Bytes, cut_off, unreadable};
use super::page::{DumpedPage, age_of_revision};
use crate::{Error, Result};

/// Small enough for a core's cache, and large enough that handing it over costs nothing.
const STEP: usize = if cfg!(test) { 4 << 10 } else { 512 << 10 };
/// A wiki takes 2 MiB for a page by default.
const LARGEST_REVISION: usize = 64 << 20;
const PAGE_END: &[u8] = b"</page>";
const REVISION_END: &[u8] = b"</revision>";

/// Whole pages.
pub(super) struct Chunk {
    xml: Vec<u8>,
    first_line: usize,
}

pub(super) struct Chunks {
    name: String,
    /// `None` at the end, and after an error.
    input: Option<Bytes>,
    buffer: Vec<u8>,
    /// The line that the buffer begins in.
    line: usize,
}

impl Chunks {
    pub fn new(name: &str, input: Bytes) -> Self {
        Self {
            name: name.to_owned(),
            input: Some(input),
            buffer: Vec::new(),
            line: 1,
        }
    }

    /// What stands before the first page.
    pub fn header(&mut self) -> Result<String> {
        self.fill().map_err(|error| error.at(&self.name))?;
        let end = memmem::find(&self.buffer, b"<page").unwrap_or(self.buffer.len());
        Ok(String::from_utf8_lossy(&self.buffer[..end]).into_owned())
    }

    fn next_chunk(&mut self) -> Result<Option<Chunk>> {
        let mut dropped_lines = 0;
        loop {
            // A page that has lost lines ends its chunk, so that those after it are counted rightly.
            let find = if dropped_lines > 0 {
                memmem::find
            } else {
                memmem::rfind
            };
            let end = find(&self.buffer, PAGE_END).map(|at| at + PAGE_END.len());
            if self.input.is_none() && !self.ends_whole() {
                return Err(cut_off());
            } else if let Some(end) = end {
                let mut rest = Vec::with_capacity(self.buffer.len() - end + STEP);
                rest.extend(self.buffer.drain(end..));
                let chunk = Chunk {
                    xml: mem::replace(&mut self.buffer, rest),
                    first_line: self.line,
                };
                self.line += lines_in(&chunk.xml) + dropped_lines;
                return Ok(Some(chunk));
            } else if self.input.is_none() {
                return Ok(None);
            }
            dropped_lines += self.drop_older_revisions()?;
            if self.buffer.len() > LARGEST_REVISION {
                return Err(Error::usage(format!(
                    "no revision ends within {} MiB",
                    LARGEST_REVISION >> 20
                )));
            }
            self.fill()?;
        }
    }

    fn fill(&mut self) -> Result<()> {
        let Some(input) = &mut self.input else {
            return Ok(());
        };
        self.buffer.reserve(STEP);
        if input
            .take(STEP as u64)
            .read_to_end(&mut self.buffer)
            .map_err(|error| unreadable(&error))?
            < STEP
        {
            self.input = None;
        }
        Ok(())
    }

    fn ends_whole(&self) -> bool {
        memmem::rfind(&self.buffer, b"</mediawiki")
            .is_some_and(|at| memmem::find(&self.buffer[at..], b"<page").is_none())
    }

    /// Keeps only the newest whole revision of a page that has not ended, since one history can outgrow any memory.
    /// Gives the number of lines that went.
    fn drop_older_revisions(&mut self) -> Result<usize> {
        let Some(first) = memmem::find(&self.buffer, b"<revision") else {
            return Ok(0);
        };
        let ends: Vec<usize> = memmem::find_iter(&self.buffer[first..], REVISION_END)
            .map(|at| first + at + REVISION_END.len())
            .collect();
        let [_, .., last] = ends[..] else {
            return Ok(0);
        };
        let spans = [first]
            .into_iter()
            .chain(ends.clone())
            .zip(ends)
            .map(|(start, end)| start..end);
        let with_age = |span: Range<usize>| {
            Ok((
                age_of_revision(&String::from_utf8_lossy(&self.buffer[span.clone()]))?,
                span,
            ))
        };
        let aged = spans.map(with_age).collect::<Result<Vec<_>>>()?;
        let newest = aged
            .into_iter()
            .max_by_key(|(age, _)| *age)
            .map_or(first..last, |(_, span)| span);
        let dropped = lines_in(&self.buffer[first..last]) - lines_in(&self.buffer[newest.clone()]);
        self.buffer.drain(newest.end..last);
        self.buffer.drain(first..newest.start);
        Ok(dropped)
    }
}

impl Iterator for Chunks {
    type Item = Result<Chunk>;

    fn next(&mut self) -> Option<Self::Item> {
        let chunk = self.next_chunk().map_err(|error| {
            let line =
                self.line + lines_in(&mem::replace(&mut self.buffer, b"</mediawiki>".to_vec()));
            self.input = None;
            error.at(format_args!("{}:{line}", self.name))
        });
        chunk.transpose()
    }
}

impl Chunk {
    /// What `work` makes of each page. `name` is the dump's, for errors.
    pub fn map_pages<T>(
        &self,
        name: &str,
        dialect: &Dialect,
        work: &impl Fn(&DumpedPage<'_>) -> Result<Option<T>>,
    ) -> Result<Vec<T>> {
        let place = |at: usize| format!("{name}:{}", self.first_line + lines_in(&self.xml[..at]));
        let xml = simdutf8::compat::from_utf8(&self.xml).map_err(|error| {
            Error::usage("this is not UTF-8 text").at(place(error.valid_up_to()))
        })?;
        let (mut made, mut start) = (Vec::new(), 0);
        for end in memmem::find_iter(&self.xml, PAGE_END).map(|at| at + PAGE_END.len()) {
            let page_start = || start + xml[start..end].find("<page").unwrap_or_default();
            let result = DumpedPage::new(&xml[start..end], dialect).and_then(|page| work(&page));
            made.extend(result.map_err(|error| error.at(place(page_start())))?);
            start = end;
        }
        Ok(made)
    }

    /// The pages from `title` on, if it is one of them.
    pub fn starting_at(
        mut self,
        title: &Title,
        name: &str,
        dialect: &Dialect,
    ) -> Result<Option<Self>> {
        let pages = self.map_pages(name, dialect, &|page| {
            Ok(Some((page.title == *title, page.xml.len())))
        })?;
        let Some(index) = pages.iter().position(|(is_first, _)| *is_first) else {
            return Ok(None);
        };
        let start = pages[..index].iter().map(|(_, length)| length).sum();
        Ok(Some(Self {
            first_line: self.first_line + lines_in(&self.xml[..start]),
            xml: self.xml.split_off(start),
        }))
    }

    /// One page without its text may be a slip of the dump's maker, but not all.
    pub fn refuse_stubs(&self, name: &str, dialect: &Dialect) -> Result<()> {
        let stubs = self.map_pages(name, dialect, &|page| page.is_stub())?;
        if stubs.is_empty() || stubs.contains(&false) {
            return Ok(());
        }
        Err(Error::usage(
            "this is a stub dump, which holds no texts; use one named pages-articles or pages-meta-current",
        )
        .at(name))
    }
}

fn lines_in(bytes: &[u8]) -> usize {
    memchr_iter(b'\n', bytes).count()
}
