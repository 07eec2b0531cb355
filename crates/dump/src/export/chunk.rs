//! A run of whole pages, which is what one thread works on at a time.

use std::sync::Arc;

use memchr::{memchr_iter, memmem};
use rwb_wikitext::{Dialect, Title};

use super::DumpedPage;
use super::revision::Text;
use crate::DumpError;

pub(super) const PAGE_START: &[u8] = b"<page";
pub(super) const PAGE_END: &[u8] = b"</page>";

/// The XML of some whole pages, and where it stands in the dump.
pub(super) struct Chunk {
    /// It has not been checked to be UTF-8 yet, so that the threads can share that work.
    pub xml: Vec<u8>,
    pub dump_name: Arc<str>,
    pub first_line: usize,
}

impl Chunk {
    /// Collects what `work` makes of each page.
    pub fn map_pages<T>(
        &self,
        dialect: &Dialect,
        work: &dyn Fn(&DumpedPage<'_>) -> Result<Option<T>, DumpError>,
    ) -> Result<Vec<T>, DumpError> {
        let mut results = Vec::new();
        self.for_each_page(dialect, &mut |page| {
            if let Some(result) = work(page)? {
                results.push(result);
            }
            Ok(())
        })?;
        Ok(results)
    }

    /// Drops the pages before the one with this `title`. It returns `None` if there is no such one.
    pub fn starting_at(
        mut self,
        title: &Title,
        dialect: &Dialect,
    ) -> Result<Option<Self>, DumpError> {
        let mut is_found = false;
        let mut length_before = 0;
        self.for_each_page(dialect, &mut |page| {
            if page.title() == title {
                is_found = true;
            }
            if !is_found {
                length_before += page.xml().len();
            }
            Ok(())
        })?;
        if !is_found {
            return Ok(None);
        }
        self.first_line = self.line_at(length_before);
        self.xml.drain(..length_before);
        Ok(Some(self))
    }

    /// Fails if these pages show that the dump is a stub dump, which leaves out all texts.
    ///
    /// A text that is left out beside others that are there may be a slip of the dump's maker.
    pub fn refuse_stubs(&self, dialect: &Dialect) -> Result<(), DumpError> {
        let mut some_text_is_left_out = false;
        let mut some_text_is_given = false;
        self.for_each_page(dialect, &mut |page| {
            match page.newest_text()? {
                Text::LeftOut => some_text_is_left_out = true,
                Text::Given(text) if !text.is_empty() => some_text_is_given = true,
                // A stub dump writes an empty or a hidden text as any other dump does.
                Text::Given(_) | Text::Hidden => {}
            }
            Ok(())
        })?;
        if some_text_is_left_out && !some_text_is_given {
            let message = "this is a stub dump, which holds no texts; \
                           use one named pages-articles or pages-meta-current";
            return Err(DumpError::new(message).at(&self.dump_name));
        }
        Ok(())
    }

    /// Calls `visit` with each page. An error ends that, and gets the line of its page in front.
    fn for_each_page(
        &self,
        dialect: &Dialect,
        visit: &mut dyn FnMut(&DumpedPage<'_>) -> Result<(), DumpError>,
    ) -> Result<(), DumpError> {
        let xml = simdutf8::compat::from_utf8(&self.xml).map_err(|error| {
            DumpError::new("this is not UTF-8 text").at(self.place_of(error.valid_up_to()))
        })?;
        // The XML of each page begins where that of the one before ends, and so before its tag.
        let mut start = 0;
        for closing_tag in memmem::find_iter(&self.xml, PAGE_END) {
            let end = closing_tag + PAGE_END.len();
            let page_xml = &xml[start..end];
            let visited = DumpedPage::new(page_xml, dialect).and_then(|page| visit(&page));
            if let Err(error) = visited {
                let opening_tag = memmem::find(page_xml.as_bytes(), PAGE_START).unwrap_or(0);
                return Err(error.at(self.place_of(start + opening_tag)));
            }
            start = end;
        }
        Ok(())
    }

    /// Returns `name:line` for the byte at `offset` in this chunk.
    fn place_of(&self, offset: usize) -> String {
        format!("{}:{}", self.dump_name, self.line_at(offset))
    }

    fn line_at(&self, offset: usize) -> usize {
        self.first_line + line_breaks_in(&self.xml[..offset])
    }
}

pub(super) fn line_breaks_in(bytes: &[u8]) -> usize {
    memchr_iter(b'\n', bytes).count()
}
